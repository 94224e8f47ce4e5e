(** Type soundness of [typed.sk], on top of what [skel coq typed.sk --instance] writes. *)

From Typed Require Model ModelFacts.
From Typed Require Import Runs Instance Lemmas.
Import Language.
Module Facts := Lemmas Language.
Import Facts.

(** A function of type [Arrow a b] takes each value of [a] to one of [b]. *)
Fixpoint inhabits (t : ty) (v : value) : Prop :=
  match t, v with
  | Number, Int _ => True
  | Arrow a b, Closure x body env =>
      forall given, inhabits a given ->
      exists result,
        bs_eval (Model.map_set Model.encode_string env x given) body result /\ inhabits b result
  | Product ts, Values vs => all_inhabit ts vs
  | _, _ => False
  end
with all_inhabit (ts : list_ty) (vs : list_value) : Prop :=
  match ts, vs with
  | Nil_ty, Nil_value => True
  | Cons_ty t ts, Cons_value v vs => inhabits t v /\ all_inhabit ts vs
  | _, _ => False
  end.

Definition fits (context : map_string_ty) (env : map_string_value) : Prop :=
  forall x t, Model.map_find Model.encode_string context x = Some t ->
  exists v, Model.map_find Model.encode_string env x = Some v /\ inhabits t v.

Lemma fits_set context env x t v :
  fits context env -> inhabits t v ->
  fits (Model.map_set Model.encode_string context x t) (Model.map_set Model.encode_string env x v).
Proof.
  intros before typed y u. rewrite !ModelFacts.map_find_set.
  destruct (Model.eq Model.encode_string y x); [intros [= <-]; eauto | apply before].
Qed.

Lemma equal_types a b : eq_ty a b True_ -> a = b.
Proof. unfold eq_ty. now destruct (ModelFacts.eq_spec injective_ty a b). Qed.

Definition sound (e : expr) : Prop :=
  forall context t env, infer context e t -> fits context env ->
  exists v, bs_eval env e v /\ inhabits t v.

(** Evaluates the part [e], which has a type, by the induction hypothesis about it. *)
Ltac evaluate e v runs typed :=
  match goal with
  | IH : sound e, has_type : infer ?context e _, ok : fits ?context _ |- _ =>
      destruct (IH _ _ _ has_type ok) as (v & runs & typed)
  end.

Lemma all_sound parts : all_list_expr sound parts ->
  forall context ts env, infer_all context parts ts -> fits context env ->
  exists vs, bs_eval_all (EvalAll env parts) vs /\ all_inhabit ts vs.
Proof.
  induction parts as [| e rest others]; intros IH context ts env typing ok; inversion typing; subst.
  - exists Nil_value. split; [now constructor | exact I].
  - destruct IH as [first later]. evaluate e v runs typed.
    edestruct (others later) as (vs & all_run & all_typed); [eassumption .. |].
    exists (Cons_value v vs). split; [now econstructor; eauto | now split].
Qed.

(** A well-typed term is not stuck, and its value has its type. *)
Theorem soundness e : sound e.
Proof.
  induction e as [n | a b IHa IHb | x | x a body IH | f a IHf IHa | parts IH | a IH]
    using expr_induction; intros context t env typing ok; inversion typing; subst.
  - exists (Int n). split; constructor.
  - evaluate a v runs typed. evaluate b w also_runs also_typed.
    destruct v, w; try contradiction.
    eexists. split; [eapply bs_eval_Plus; eauto; reflexivity | exact I].
  - match goal with found : map_find_string_ty _ _ _ |- _ => revert found end.
    unfold map_find_string_ty. destruct (Model.map_find Model.encode_string context x) eqn:found;
      intros [= ->].
    destruct (ok _ _ found) as (v & bound & typed). exists v. split; [| exact typed].
    constructor. unfold map_find_string_value. now rewrite bound.
  - exists (Closure x body env). split; [constructor |]. intros given typed.
    unfold map_set_string_ty in *. subst. eapply IH; [eassumption | now apply fits_set].
  - evaluate f closure runs typed. evaluate a v also_runs also_typed.
    match goal with same : eq_ty _ _ _ |- _ => apply equal_types in same as -> end.
    destruct closure; try contradiction. destruct (typed v also_typed) as (result & call & good).
    exists result. split; [| exact good]. eapply bs_eval_App; eauto; reflexivity.
  - edestruct (all_sound parts IH) as (vs & runs & typed); [eassumption .. |].
    exists (Values vs). split; [now constructor | exact typed].
  - evaluate a v runs typed. destruct v as [| | [| first rest]]; try contradiction.
    exists first. split; [eapply bs_eval_First; eauto | apply typed].
Qed.

(** By the certificate, the derived small steps of a closed term reach that value too. *)
Corollary steps_reach_a_value e t :
  infer Model.map_empty e t ->
  exists v env, inhabits t v /\
    star step_eval (Model.map_empty, inject_expr e) (env, Ret_eval (inject_value v)).
Proof.
  intro typing. destruct (soundness e _ _ Model.map_empty typing) as (v & runs & typed); [easy |].
  apply Proved.finite_eval in runs as [env steps]. eauto.
Qed.

Print Assumptions steps_reach_a_value.
