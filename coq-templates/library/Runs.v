(** The two notions of a run that the theorems are stated with. *)

Section Runs.
  Context {A : Type} (step : A -> A -> Prop).

  (** Any finite number of steps. *)
  Inductive star : A -> A -> Prop :=
  | star_refl a : star a a
  | star_step a b c : step a b -> star b c -> star a c.

  (** An infinite sequence of steps. *)
  CoInductive forever : A -> Prop :=
  | forever_step a b : step a b -> forever b -> forever a.

  Lemma star_trans a b c : star a b -> star b c -> star a c.
  Proof.
    induction 1 as [a | a next b first _ IH]; intro rest.
    - exact rest.
    - exact (star_step _ _ _ first (IH rest)).
  Qed.

  Lemma star_one a b : step a b -> star a b.
  Proof. intro one. exact (star_step _ _ _ one (star_refl _)). Qed.
End Runs.

Lemma star_map {A B} {R : A -> A -> Prop} {S : B -> B -> Prop} (K : A -> B) :
  (forall a b, R a b -> S (K a) (K b)) -> forall a b, star R a b -> star S (K a) (K b).
Proof.
  intros lift a b. induction 1 as [a | a next b first _ IH].
  - apply star_refl.
  - exact (star_step _ _ _ _ (lift _ _ first) IH).
Qed.
