(** An instance of MiniML, on top of what [skel coq miniml --types MiniTypes.v] writes. *)

From Miniml Require Import Runs Definitions Derived Theorems.

Module Mine.
  Definition int := nat.
  Include Syntax.

  Definition decide (test : Datatypes.bool) : bool := if test then True_ else False_.
  Definition lookup (r : env) (x : ident) (v : value) := r x = Some v.
  Definition extend (r : env) (x : ident) (v : value) (more : env) :=
    more = fun y => if Nat.eqb x y then Some v else r y.
  Definition int_add (a b c : int) := c = a + b.
  Definition int_sub (a b c : int) := c = a - b.
  Definition int_mul (a b c : int) := c = a * b.
  Definition eq_ident (a b : ident) (same : bool) := same = decide (Nat.eqb a b).
  Definition eq_int (a b : int) (same : bool) := same = decide (Nat.eqb a b).
  Definition lt_int (a b : int) (less : bool) := less = decide (Nat.ltb a b).
  Include BigStep.
  Include SmallStep.
End Mine.

Module Agree := Theorems Mine.
Import Mine.

Theorem a_call_steps_to_its_result (r : env) :
  exists last,
    star step_eval (r, App' (Fun' 0 (Plus' (Var' 0) (Num' 1))) (Num' 2)) (last, Ret_eval (Int' 3)).
Proof.
  apply (Agree.finite_eval r (App (Fun 0 (Plus (Var 0) (Num 1))) (Num 2)) (Int 3)).
  repeat econstructor.
Qed.

Print Assumptions a_call_steps_to_its_result.
