(** The textbook style: what a certificate shows of its steps ([implements]), and what follows for
    frames and closures. Nothing here needs to be trusted. *)

From Skel Require Import Runs Trees.

(** What the subject of a configuration is: a [Ret], a closure around [inside], or any other. *)
Variant view (s : signature) (ending : procedure s -> Type) (p : procedure s) : Type :=
| Finished (z : ending p)
| Enclosing (inside : call s p)
| Running (t : tree s p).

Record machine (s : signature) := {
  step_of : forall p, call s p -> call s p -> Prop;
  (** The states of a finished configuration, and the fields of its [Ret]. *)
  ending : procedure s -> Type;
  outcome_of : forall p, ending p -> result s p;
  parted_of : forall p, result s p -> ending p;
  (** Each of these three keeps just the environments of the first configuration. *)
  finish_of : forall p, call s p -> ending p -> call s p;
  under_of : forall p, call s p -> call s p -> call s p;
  enclose_of : forall p, call s p -> call s p -> call s p;
  size : forall p, call s p -> nat;
  view_of : forall p, call s p -> view s ending p
}.

(** Solves the equations between constructors in the context, or finds one absurd. *)
Ltac unify_patterns :=
  repeat match goal with
         | H : ?a = ?a |- _ => clear H
         | H : ?x = _ |- _ => subst x
         | H : _ = ?x |- _ => subst x
         | H : _ = _ |- _ => discriminate H
         | H : _ = _ |- _ => injection H; clear H; intros
         end.

(** Proves [only]: the patterns of the arm that has the call exclude those of the others. *)
Ltac exclude_others :=
  hnf;
  lazymatch goal with
  | |- True => exact I
  | |- _ /\ _ => split; exclude_others
  | |- _ = _ => exact eq_refl
  | |- forall _ : _ = _, _ => intro; unify_patterns; exclude_others
  | |- forall _, _ =>
      let H := fresh in intro H; first [exfalso; eapply H; exact eq_refl | exclude_others]
  end.

Section Textbook.
  Variables (s : signature) (m : machine s).

  Let step := step_of s m.
  Let outcome := outcome_of s m.
  Let parted := parted_of s m.
  Let finish := finish_of s m.
  Let under := under_of s m.
  Let enclose := enclose_of s m.
  Let look := view_of s m.
  Let Done := Finished s (ending s m).
  Let Around := Enclosing s (ending s m).
  Let Ruled := Running s (ending s m).

  Definition tree_of p (c : call s p) : tree s p :=
    match look p c with
    | Finished _ _ _ z => Return s p (outcome p z)
    | Enclosing _ _ _ d => Tail s p d
    | Running _ _ _ t => t
    end.

  (** Every path of [t] passes [n] finished calls, and then comes to [u]. *)
  Fixpoint only p (u : tree s p) (n : nat) (t : tree s p) {struct t} : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ _ | Tail _ _ _ | Pause _ _ _ => False
    | Call _ _ q d k =>
        match n, look q d with
        | 0, _ => t = u
        | S n, Finished _ _ _ z => only p u n (k (outcome q z))
        | _, _ => False
        end
    | Guard _ _ P t => P -> only p u n t
    | Any _ _ A k => forall a, only p u n (k a)
    | Or _ _ a b => only p u n a /\ only p u n b
    end.

  (** [t] passes its finished calls and its filters, and then steps a call or leaves, for [next]. *)
  Fixpoint moves p (next : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => False
    | Return _ _ r => exists z, look p next = Done p z /\ (outcome p z = r \/ parted p r = z)
    | Tail _ _ c => next = c \/ look p next = Around p c
    | Pause _ _ t => look p next = Ruled p t
    | Call _ _ q d k =>
        (exists e n, step q d e /\ only p (Call s p q e k) n (tree_of p next)) \/
        match look q d with Finished _ _ _ z => moves p next (k (outcome q z)) | _ => False end
    | Guard _ _ P t => P /\ moves p next t
    | Any _ _ A k => exists a, moves p next (k a)
    | Or _ _ a b => moves p next a \/ moves p next b
    end.

  (** The three steps of a closure, from what is inside it, under the environments of [c]. *)
  Variant closure_step p (c : call s p) : call s p -> call s p -> Prop :=
  | gives_way d e : closure_step p c (enclose p d e) (enclose p c e)
  | steps_inside d e : (forall x y, d <> enclose p x y) -> step p d (under p d e) ->
      closure_step p c d (enclose p c (under p d e))
  | goes_away d z : closure_step p c (finish p d z) (finish p c z).

  Definition explained p (c next : call s p) : Prop :=
    under p c next = next /\
    match look p c with
    | Finished _ _ _ _ => False
    | Enclosing _ _ _ d => closure_step p c d next
    | Running _ _ _ t => moves p next t
    end.

  (** A configuration, as a function of a smaller one that steps under the environments of [d]. *)
  Definition frame q p (d : call s q) (K : call s q -> call s p) : Prop :=
    forall x, size s m q x < size s m p (K x) /\
              forall y, step q (under q d x) (under q d y) -> step p (K x) (K y).

  (** The configuration [c], which stands at [t], has every step that [t] asks for. *)
  Fixpoint walks p (c : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ r =>
        exists next, step p c next /\
          exists z, look p next = Done p z /\ (outcome p z = r \/ parted p r = z)
    | Tail _ _ d => exists next, step p c next /\ (next = d \/ look p next = Around p d)
    | Pause _ _ t => exists next, step p c next /\ look p next = Ruled p t
    | Call _ _ q d k =>
        exists K, frame q p d K /\ K d = c /\
          forall e z, walks p (K (finish q e z)) (k (outcome q z))
    | Guard _ _ P t => P -> walks p c t
    | Any _ _ A k => forall a, walks p c (k a)
    | Or _ _ a b => walks p c a /\ walks p c b
    end.

  Definition has_closures p : Prop := forall c d,
    look p (enclose p c d) = Around p d /\ size s m p d < size s m p (enclose p c d) /\
    forall next, closure_step p c d next -> step p (enclose p c d) next.

  Definition covered p (c : call s p) : Prop :=
    match look p c with
    | Finished _ _ _ z => finish p c z = c
    | Enclosing _ _ _ d => enclose p c d = c /\ has_closures p
    | Running _ _ _ t => walks p c t
    end.

  Record implements : Prop := {
    every_step_explained : forall p c next, step p c next -> explained p c next;
    every_rule_covered : forall p c, covered p c;
    under_laws : forall p c x y, under p c c = c /\ under p (under p c x) y = under p c y;
    finish_laws : forall p c x z,
      look p (finish p c z) = Done p z /\ finish p (under p c x) z = finish p c z;
    outcome_parted : forall p r, outcome p (parted p r) = r;
    parted_outcome : forall p z, parted p (outcome p z) = z
  }.

  Definition terminates p : call s p -> Prop := Acc (fun next c => step p c next).

  Definition runs : runs s := Build_runs s tree_of
    (fun p c r => star (step p) c (finish p c (parted p r))) (fun p => forever (step p)) terminates.

  Hypothesis steps : implements.

  (** * What each view says *)

  Lemma finish_looks p c z : look p (finish p c z) = Done p z.
  Proof. exact (proj1 (finish_laws steps p c c z)). Qed.

  Lemma finished_stops p c z next : look p c = Done p z -> ~ step p c next.
  Proof.
    intros looks one. generalize (proj2 (every_step_explained steps p c next one)).
    rewrite looks. exact (fun never => never).
  Qed.

  Lemma running_moves p c t next : look p c = Ruled p t -> step p c next -> moves p next t.
  Proof.
    intros looks one. generalize (proj2 (every_step_explained steps p c next one)).
    rewrite looks. exact (fun move => move).
  Qed.

  Lemma closure_moves p c d next : look p c = Around p d -> step p c next -> closure_step p c d next.
  Proof.
    intros looks one. generalize (proj2 (every_step_explained steps p c next one)).
    rewrite looks. exact (fun move => move).
  Qed.

  Lemma covers p c v : look p c = v ->
    match v with
    | Finished _ _ _ z => finish p c z = c
    | Enclosing _ _ _ d => enclose p c d = c /\ has_closures p
    | Running _ _ _ t => walks p c t
    end.
  Proof. intros <-. exact (every_rule_covered steps p c). Qed.

  Lemma enclose_looks p c d :
    look p c = Around p d -> forall x y, look p (enclose p x y) = Around p y.
  Proof. exact (fun looks x y => proj1 (proj2 (covers p c _ looks) x y)). Qed.

  Lemma closure_steps p c d next : look p c = Around p d -> closure_step p c d next -> step p c next.
  Proof.
    intros looks move. destruct (covers p c _ looks) as [same laws]. rewrite <- same.
    exact (proj2 (proj2 (laws c d)) next move).
  Qed.

  Lemma run_keeps p c last : star (step p) c last -> under p c last = last.
  Proof.
    induction 1 as [c | c next last one _ IH]; [exact (proj1 (under_laws steps p c c c)) |].
    rewrite <- (proj2 (under_laws steps p c next last)).
    rewrite (proj1 (every_step_explained steps p c next one)). exact IH.
  Qed.

  (** [K] has each step that [d] comes to. *)
  Definition lifts q p (d : call s q) (K : call s q -> call s p) : Prop :=
    forall x y, star (step q) d x -> step q x y -> step p (K x) (K y).

  Lemma frame_lifts q p d K : frame q p d K -> lifts q p d K.
  Proof.
    intros framed x y run one. apply (framed x).
    rewrite (run_keeps q d x run), (run_keeps q d y (star_trans _ _ _ _ run (star_one _ _ _ one))).
    exact one.
  Qed.

  Lemma lifts_on q p d e K : lifts q p d K -> step q d e -> step p (K d) (K e) /\ lifts q p e K.
  Proof.
    intros lift one. split; [exact (lift d e (star_refl _ _) one) |].
    exact (fun x y run => lift x y (star_step _ _ _ _ one run)).
  Qed.

  Lemma lifts_run q p K d e : star (step q) d e -> lifts q p d K -> star (step p) (K d) (K e).
  Proof.
    induction 1 as [d | d next e one _ IH]; intro lift; [apply star_refl |].
    destruct (lifts_on q p d next K lift one) as [first rest].
    exact (star_step _ _ _ _ first (IH rest)).
  Qed.

  (** * A closure does what its term does *)

  (** The two differ just in environments that neither reads. *)
  Definition twins p (c d : call s p) : Prop :=
    look p c = look p d /\ forall t, look p d <> Ruled p t.

  Lemma twins_swap p c d : twins p c d -> twins p d c.
  Proof. intros [same idle]. split; [exact (eq_sym same) | rewrite same; exact idle]. Qed.

  Lemma twins_step p c d e :
    twins p c d -> step p d e -> exists next, step p c next /\ twins p next e.
  Proof.
    intros [same idle] one. destruct (look p d) as [z | inside | t] eqn:looks.
    - destruct (finished_stops p d z e looks one).
    - pose proof (closure_steps p c inside) as has. pose proof (enclose_looks p d _ looks) as around.
      destruct (closure_moves p d _ e looks one) as [x y | x y open move | x z]; eexists.
      + split; [exact (has _ same (gives_way p c x y)) |].
        unfold twins. rewrite !around. split; [exact eq_refl | discriminate].
      + split; [exact (has _ same (steps_inside p c x y open move)) |].
        unfold twins. rewrite !around. split; [exact eq_refl | discriminate].
      + split; [exact (has _ same (goes_away p c x z)) |].
        unfold twins. rewrite !finish_looks. split; [exact eq_refl | discriminate].
    - destruct (idle t eq_refl).
  Qed.

  (** Either [c] takes a step to be a twin of [d], or it has each step of [d]. *)
  Lemma closure_follows p c d : look p c = Around p d ->
    (exists next, step p c next /\ twins p next d) \/
    (exists t, look p d = Ruled p t) /\
    forall e, step p d e -> exists next, step p c next /\ look p next = Around p e.
  Proof.
    intro looks. pose proof (enclose_looks p c d looks) as around.
    destruct (look p d) as [z | e | t] eqn:inside.
    - left. exists (finish p c z). split.
      + apply (closure_steps p c d _ looks). rewrite <- (covers p d _ inside). apply goes_away.
      + unfold twins. rewrite finish_looks, inside. split; [exact eq_refl | discriminate].
    - left. exists (enclose p c e). split.
      + apply (closure_steps p c d _ looks). rewrite <- (proj1 (covers p d _ inside)).
        apply gives_way.
      + unfold twins. rewrite around, inside. split; [exact eq_refl | discriminate].
    - right. split; [exists t; exact eq_refl |]. intros e one.
      rewrite <- (run_keeps p d e (star_one _ _ _ one)) in one |- *.
      eexists. split; [| apply (around c)].
      apply (closure_steps p c d _ looks), steps_inside; [| exact one].
      intros x y ->. rewrite around in inside. discriminate inside.
  Qed.
End Textbook.

Arguments finish_looks {s m}.
Arguments finished_stops {s m}.
Arguments running_moves {s m}.
Arguments closure_moves {s m}.
Arguments covers {s m}.
Arguments enclose_looks {s m}.
Arguments run_keeps {s m}.
Arguments frame_lifts {s m}.
Arguments lifts_on {s m}.
Arguments lifts_run {s m}.
Arguments twins_step {s m}.
Arguments closure_follows {s m}.
