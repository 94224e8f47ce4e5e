(** An ordinary development on top of what [skel coq imp] writes. *)

From Imp Require Import Runs Definitions Derived Theorems.

(** An instance: variables are numbered, and every value is a number. *)
Module Numbers.
  Definition ident := nat.
  Definition numeral := nat.
  Definition boolean := bool.
  Definition value := nat.
  Definition state := nat -> nat.
  Include Syntax.

  Definition of_numeral (n : numeral) (v : value) := v = n.
  Definition of_boolean (b : boolean) (v : value) := v = if b then 1 else 0.
  Definition add (a b v : value) := v = a + b.
  Definition equal (a b v : value) := v = if Nat.eqb a b then 1 else 0.
  Definition negate (a v : value) := v = 1 - a.
  Definition is_true (v : value) := v <> 0.
  Definition is_false (v : value) := v = 0.
  Definition read (s : state) (x : ident) (v : value) := v = s x.
  Definition write (s : state) (x : ident) (v : value) (t : state) :=
    t = fun y => if Nat.eqb x y then v else s y.
  Include BigStep.
  Include SmallStep.
End Numbers.

Module Agree := Theorems Numbers.
Import Numbers.

Theorem expressions_are_deterministic s e s1 v1 :
  bs_eval s e s1 v1 -> forall s2 v2, bs_eval s e s2 v2 -> s1 = s2 /\ v1 = v2.
Proof.
  induction 1; intros last other again; inversion again; subst; clear again;
    repeat match goal with
           | IH : forall _ _, bs_eval ?s ?e _ _ -> _, second : bs_eval ?s ?e _ _ |- _ =>
               destruct (IH _ _ second) as [<- <-]; clear IH
           end;
    unfold of_numeral, of_boolean, read, add, equal, negate in *; subst; split; reflexivity.
Qed.

(** A fact about the big-step semantics carries over to the small-step one. *)
Theorem a_loop_steps_forever s :
  forever step_exec (s, While' (Bconst' true) Skip').
Proof.
  apply (Agree.div_forever_exec s (While (Bconst true) Skip)). cofix again.
  eapply div_exec_While_3; [| | apply bs_exec_Skip | exact again].
  - apply bs_eval_Bconst. reflexivity.
  - discriminate.
Qed.

Print Assumptions expressions_are_deterministic.
Print Assumptions a_loop_steps_forever.
