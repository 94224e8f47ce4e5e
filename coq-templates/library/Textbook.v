(** The textbook style: what a certificate shows of its steps ([implements]), and why that is
    enough. Nothing here needs to be trusted. *)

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

  Let evaluates := evaluates s runs.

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

  Lemma enclose_looks p c d : look p c = Around p d -> forall x y, look p (enclose p x y) = Around p y.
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

  Lemma twins_step p c d e : twins p c d -> step p d e -> exists next, step p c next /\ twins p next e.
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
      + apply (closure_steps p c d _ looks). rewrite <- (proj1 (covers p d _ inside)). apply gives_way.
      + unfold twins. rewrite around, inside. split; [exact eq_refl | discriminate].
    - right. split; [exists t; exact eq_refl |]. intros e one.
      rewrite <- (run_keeps p d e (star_one _ _ _ one)) in one |- *.
      eexists. split; [| apply (around c)]. apply (closure_steps p c d _ looks), steps_inside; [| exact one].
      intros x y ->. rewrite around in inside. discriminate inside.
  Qed.

  (** * A big step gives a run *)

  Definition converges : judgement s := fun p c r =>
    exists last z, star (step p) c last /\ look p last = Done p z /\ outcome p z = r.

  Lemma converges_back p c next r : star (step p) c next -> converges p next r -> converges p c r.
  Proof.
    intros run (last & z & rest & finished). exists last, z.
    exact (conj (star_trans _ _ _ _ run rest) finished).
  Qed.

  Lemma finished_converges p c z : look p c = Done p z -> converges p c (outcome p z).
  Proof. intro looks. exists c, z. exact (conj (star_refl _ _) (conj looks eq_refl)). Qed.

  Lemma twins_converge p c d r : twins p c d -> converges p d r -> converges p c r.
  Proof.
    intros alike (last & z & run & finished & <-). revert c alike.
    induction run as [d | d e last one _ IH]; intros c alike.
    - exact (finished_converges p c z (eq_trans (proj1 alike) finished)).
    - destruct (twins_step p c d e alike one) as (next & first & rest).
      exact (converges_back p c next _ (star_one _ _ _ first) (IH finished next rest)).
  Qed.

  Lemma closure_converges p c d r : look p c = Around p d -> converges p d r -> converges p c r.
  Proof.
    intros looks whole. generalize whole. destruct whole as (last & z & run & finished & same).
    revert c looks. induction run as [d | d e last one run IH]; intros c looks whole;
      (destruct (closure_follows p c d looks) as [(next & first & alike) | [[t running] lift]];
       [exact (converges_back p c next r (star_one _ _ _ first) (twins_converge p _ d r alike whole)) |]).
    - rewrite running in finished. discriminate finished.
    - destruct (lift e one) as (next & first & inside).
      apply (converges_back p c next r (star_one _ _ _ first)), (IH finished next inside).
      exists last, z. exact (conj run (conj finished same)).
  Qed.

  (** A call that converges takes its frame to where the rule goes on. *)
  Lemma pass_call p c q d k r : walks p c (Call s p q d k) -> converges q d r ->
    exists next, star (step p) c next /\ walks p next (k r).
  Proof.
    intros (K & framed & <- & rest) (last & z & run & finished & <-). exists (K last). split.
    - exact (lifts_run q p K d last run (frame_lifts q p d K framed)).
    - rewrite <- (covers q last _ finished). apply rest.
  Qed.

  Lemma either_outcome p z r : outcome p z = r \/ parted p r = z -> outcome p z = r.
  Proof. intros [same | <-]; [exact same | exact (outcome_parted steps p r)]. Qed.

  Lemma walk_converges p r t : forall c, walks p c t -> yields s converges p r t -> converges p c r.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
    - intros [].
    - intros <-. destruct walk as (next & one & z & finished & same).
      rewrite <- (either_outcome p z _ same).
      exact (converges_back p c next _ (star_one _ _ _ one) (finished_converges p next z finished)).
    - intro called. destruct walk as (next & one & lands).
      apply (converges_back p c next r (star_one _ _ _ one)).
      destruct lands as [-> | looks]; [exact called | exact (closure_converges p next d r looks called)].
    - intro gives. destruct walk as (next & one & looks).
      exact (converges_back p c next r (star_one _ _ _ one) (IH next (covers p next _ looks) gives)).
    - intros (given & called & gives).
      destruct (pass_call p c q d k given walk called) as (next & run & rest).
      exact (converges_back p c next r run (IH given next rest gives)).
    - intros [holds gives]. exact (IH c (walk holds) gives).
    - intros [a gives]. exact (IH a c (walk a) gives).
    - intros [gives | gives]; [exact (IHl c (proj1 walk) gives) | exact (IHu c (proj2 walk) gives)].
  Qed.

  Lemma converges_closed : closed s runs converges.
  Proof.
    intros p c r. simpl. unfold tree_of. destruct (look p c) as [z | d | t] eqn:looks.
    - intros <-. exact (finished_converges p c z looks).
    - exact (closure_converges p c d r looks).
    - exact (walk_converges p r t c (covers p c _ looks)).
  Qed.

  (** * A run gives a big step *)

  Lemma evaluates_view p c r v : look p c = v ->
    evaluates p c r <->
    match v with
    | Finished _ _ _ z => outcome p z = r
    | Enclosing _ _ _ d => evaluates p d r
    | Running _ _ _ t => yields s evaluates p r t
    end.
  Proof.
    intro looks. generalize (conj (evaluates_yields s runs p c r) (evaluates_closed s runs p c r)).
    simpl. unfold tree_of. rewrite looks. destruct v; exact (fun both => both).
  Qed.

  Lemma only_yields (E : judgement s) p r u t : (forall q d given, E q d given -> evaluates q d given) ->
    forall n, only p u n t -> yields s E p r t -> yields s E p r u.
  Proof.
    intro real. induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl v IHv];
      intros n alone; try (destruct alone; fail).
    - intros [].
    - destruct n as [| n]; [destruct alone; exact (fun gives => gives) |].
      intros (given & called & gives). simpl in alone.
      destruct (look q d) as [z | |] eqn:looks; [| destruct alone ..].
      destruct (proj1 (evaluates_view q d given _ looks) (real _ _ _ called)).
      exact (IH _ n alone gives).
    - intros [holds gives]. exact (IH n (alone holds) gives).
    - intros [a gives]. exact (IH a n (alone a) gives).
    - intros [gives | gives]; [exact (IHl n (proj1 alone) gives) | exact (IHv n (proj2 alone) gives)].
  Qed.

  (** [next] evaluates to [r], and so does all that steps to it. *)
  Definition inherited : judgement s := fun p next r =>
    evaluates p next r /\ forall c, step p c next -> evaluates p c r.

  Lemma moves_yields p next r t : yields s inherited p r (tree_of p next) -> evaluates p next r ->
    moves p next t -> yields s evaluates p r t.
  Proof.
    intros gives whole. pose proof (fun v looks => proj1 (evaluates_view p next r v looks) whole) as seen.
    induction t as [| given | d | t _ | q d k IH | P t IH | A k IH | l IHl u IHu].
    - intros [].
    - intros (z & looks & same). rewrite <- (either_outcome p z _ same). exact (seen _ looks).
    - intros [<- | looks]; [exact whole | exact (seen _ looks)].
    - exact (seen (Ruled p t)).
    - intros [(e & n & one & alone) | passes].
      + destruct (only_yields inherited p r _ _ (fun _ _ _ => @proj1 _ _) n alone gives)
          as (given & [_ back] & rest).
        exists given. split; [exact (back d one) |].
        exact (yields_more s inherited _ p r _ (fun _ _ _ => @proj1 _ _) rest).
      + destruct (look q d) as [z | |] eqn:looks; [| destruct passes ..]. exists (outcome q z).
        exact (conj (proj2 (evaluates_view q d _ _ looks) eq_refl) (IH _ passes)).
    - intros [holds move]. exact (conj holds (IH move)).
    - intros [a move]. exists a. exact (IH a move).
    - intros [move | move]; [left; exact (IHl move) | right; exact (IHu move)].
  Qed.

  Lemma inherited_closed : closed s runs inherited.
  Proof.
    intros p next r gives.
    assert (whole : evaluates p next r).
    { exact (evaluates_closed s runs p next r (yields_more s inherited _ p r _ (fun _ _ _ => @proj1 _ _) gives)). }
    split; [exact whole |]. intros c one. apply (evaluates_view p c r _ eq_refl).
    destruct (look p c) as [z | d | t] eqn:looks.
    - destruct (finished_stops p c z next looks one).
    - pose proof (enclose_looks p c d looks) as around. revert gives. simpl. unfold tree_of.
      destruct (closure_moves p c d next looks one) as [x y | x y _ move | x z].
      + rewrite around. intros [inside _]. exact (proj2 (evaluates_view p _ r _ (around x y)) inside).
      + rewrite around. intros [_ back]. exact (back x move).
      + rewrite finish_looks. exact (proj2 (evaluates_view p _ r _ (finish_looks p x z))).
    - exact (moves_yields p next r t gives whole (running_moves p c t next looks one)).
  Qed.

  Lemma evaluates_back p c last r : star (step p) c last -> evaluates p last r -> evaluates p c r.
  Proof.
    induction 1 as [c | c next last one _ IH]; intro big; [exact big |].
    exact (proj2 (IH big _ inherited_closed) c one).
  Qed.

  (** * Divergence gives an infinite run *)

  Section Divergence.
    Variable stalls : forall p, call s p -> Prop.
    Hypothesis stalls_again : perpetual s runs stalls.

    (** [c] runs to a configuration that holds a diverging call, or is one. *)
    Inductive heads : forall p, call s p -> Prop :=
    | heads_here p c : stalls p c -> heads p c
    | heads_later p c next : step p c next -> heads p next -> heads p c
    | heads_inside p q d K : lifts q p d K -> heads q d -> heads p (K d)
    | heads_enclosed p c d : look p c = Around p d -> heads p d -> heads p c
    | heads_twin p c d : twins p c d -> heads p d -> heads p c.

    Definition advances p c : Prop := exists next, step p c next /\ heads p next.

    Lemma advances_heads p c : advances p c -> heads p c.
    Proof. intros (next & one & rest). exact (heads_later p c next one rest). Qed.

    Lemma advances_inside p q d K : lifts q p d K -> advances q d -> advances p (K d).
    Proof.
      intros lift (e & one & rest). destruct (lifts_on q p d e K lift one) as [first others].
      exists (K e). exact (conj first (heads_inside p q e K others rest)).
    Qed.

    Lemma advances_enclosed p c d : look p c = Around p d -> advances p d -> advances p c.
    Proof.
      intros looks inside. destruct (closure_follows p c d looks) as [(next & one & alike) | [_ lift]].
      - exists next. exact (conj one (heads_twin p next d alike (advances_heads p d inside))).
      - destruct inside as (e & one & rest). destruct (lift e one) as (next & first & around).
        exists next. exact (conj first (heads_enclosed p next e around rest)).
    Qed.

    (** Either [c] has stepped on its way to a diverging call, or it holds a smaller one. *)
    Inductive unfolds p (c : call s p) : Prop :=
    | unfolds_later : advances p c -> unfolds p c
    | unfolds_here q d K : stalls q d -> frame q p d K -> K d = c -> unfolds p c.

    Lemma unfolds_heads p c : unfolds p c -> heads p c.
    Proof.
      intros [later | q d K stalled framed <-]; [exact (advances_heads p c later) |].
      exact (heads_inside p q d K (frame_lifts q p d K framed) (heads_here q d stalled)).
    Qed.

    Lemma unfolds_back p c last : star (step p) c last -> unfolds p last -> unfolds p c.
    Proof.
      induction 1 as [c | c next last one _ IH]; intro rest; [exact rest |].
      apply unfolds_later. exists next. exact (conj one (unfolds_heads p next (IH rest))).
    Qed.

    Lemma walk_unfolds p t : forall c, walks p c t -> comes_to s runs stalls p t -> unfolds p c.
    Proof.
      induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
      - intros [].
      - intros [].
      - intro stalled. apply (heads_here p d) in stalled. destruct walk as (next & one & lands).
        apply unfolds_later. exists next. split; [exact one |].
        destruct lands as [-> | looks]; [exact stalled | exact (heads_enclosed p next d looks stalled)].
      - intro path. destruct walk as (next & one & looks).
        exact (unfolds_back p c next (star_one _ _ _ one) (IH next (covers p next _ looks) path)).
      - intros [stalled | (given & called & path)].
        + destruct walk as (K & framed & same & _). exact (unfolds_here p c q d K stalled framed same).
        + destruct (pass_call p c q d k given walk (called _ converges_closed)) as (next & run & rest).
          exact (unfolds_back p c next run (IH given next rest path)).
      - intros [holds path]. exact (IH c (walk holds) path).
      - intros [a path]. exact (IH a c (walk a) path).
      - intros [path | path]; [exact (IHl c (proj1 walk) path) | exact (IHu c (proj2 walk) path)].
    Qed.

    Lemma stalls_advances n : forall p c, size s m p c < n -> stalls p c -> advances p c.
    Proof.
      induction n as [| n IH]; intros p c small stalled; [inversion small |].
      apply le_S_n in small. generalize (stalls_again p c stalled). simpl. unfold tree_of.
      destruct (look p c) as [z | d | t] eqn:looks; intro path; [destruct path | |].
      - destruct (covers p c _ looks) as [same laws]. rewrite <- same in small.
        apply (advances_enclosed p c d looks).
        exact (IH p d (le_chains _ _ _ (proj1 (proj2 (laws c d))) small) path).
      - destruct (walk_unfolds p t c (covers p c _ looks) path) as [later | q d K inner framed <-].
        + exact later.
        + apply (advances_inside p q d K (frame_lifts q p d K framed)).
          exact (IH q d (le_chains _ _ _ (proj1 (framed d)) small) inner).
    Qed.

    Lemma heads_advances p c : heads p c -> advances p c.
    Proof.
      induction 1 as [p c stalled | p c next one rest _ | p q d K lift _ IH | p c d looks _ IH
                     | p c d alike _ (e & one & rest)].
      - exact (stalls_advances _ p c (le_n _) stalled).
      - exists next. exact (conj one rest).
      - exact (advances_inside p q d K lift IH).
      - exact (advances_enclosed p c d looks IH).
      - destruct (twins_step p c d e alike one) as (next & first & again).
        exists next. exact (conj first (heads_twin p next e again rest)).
    Qed.
  End Divergence.

  (** * A call terminates if those that it makes do *)

  Lemma finished_terminates p c z : look p c = Done p z -> terminates p c.
  Proof. intro looks. constructor. intros next one. destruct (finished_stops p c z next looks one). Qed.

  Lemma twins_terminate p d : terminates p d -> forall c, twins p d c -> terminates p c.
  Proof.
    induction 1 as [d _ IH]. intros c alike. constructor. intros next one.
    destruct (twins_step p d c next alike one) as (e & first & rest). exact (IH e first next rest).
  Qed.

  Lemma closure_terminates p d : terminates p d -> forall c, look p c = Around p d -> terminates p c.
  Proof.
    induction 1 as [d stops IH]. intros c looks. constructor. intros next one.
    pose proof (enclose_looks p c d looks) as around.
    destruct (closure_moves p c d next looks one) as [x y | x y _ move | x z].
    - apply (twins_terminate p _ (Acc_intro _ stops)).
      unfold twins. rewrite !around. split; [exact eq_refl | discriminate].
    - exact (IH _ move _ (around c _)).
    - exact (finished_terminates p _ z (finish_looks p c z)).
  Qed.

  (** Every step from [t] leads to a configuration that terminates. *)
  Definition ends p (t : tree s p) : Prop := forall next, moves p next t -> terminates p next.

  Lemma only_ends p u t : ends p u -> forall n, only p u n t -> ends p t.
  Proof.
    intro stops. induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl v IHv];
      intros n alone next; try (destruct alone; fail).
    - intros [].
    - destruct n as [| n]; [destruct alone; apply stops |]. simpl in alone |- *.
      destruct (look q d) as [z | |] eqn:looks; [| destruct alone ..].
      intros [(e & _ & one & _) | passes]; [destruct (finished_stops q d z e looks one) |].
      exact (IH _ n alone next passes).
    - intros [holds move]. exact (IH n (alone holds) next move).
    - intros [a move]. exact (IH a n (alone a) next move).
    - intros [move | move]; [exact (IHl n (proj1 alone) next move) | exact (IHv n (proj2 alone) next move)].
  Qed.

  Lemma running_terminates p c t : look p c = Ruled p t -> ends p t -> terminates p c.
  Proof.
    intros looks stops. constructor. exact (fun next one => stops next (running_moves p c t next looks one)).
  Qed.

  Lemma call_ends p q k d : terminates q d ->
    (forall r, evaluates q d r -> ends p (k r)) -> ends p (Call s p q d k).
  Proof.
    induction 1 as [d _ IH]. intros rest next [(e & n & one & alone) | passes].
    - unfold tree_of in alone. destruct (look p next) as [| | t] eqn:looks; [destruct alone .. |].
      refine (running_terminates p next t looks (only_ends p _ t (IH e one _) n alone)).
      exact (fun r big => rest r (evaluates_back q d e r (star_one _ _ _ one) big)).
    - destruct (look q d) as [z | |] eqn:looks; [| destruct passes ..].
      exact (rest _ (proj2 (evaluates_view q d _ _ looks) eq_refl) next passes).
  Qed.

  Lemma safe_ends p t : safe s runs p t -> ends p t.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros known next.
    - intros [].
    - intros (z & looks & _). exact (finished_terminates p next z looks).
    - intros [-> | looks]; [exact known | exact (closure_terminates p d known next looks)].
    - exact (fun looks => running_terminates p next t looks (IH known)).
    - exact (call_ends p q k d (proj1 known) (fun r big => IH r (proj2 known r big)) next).
    - intros [holds move]. exact (IH (known holds) next move).
    - intros [a move]. exact (IH a (known a) next move).
    - intros [move | move]; [exact (IHl (proj1 known) next move) | exact (IHu (proj2 known) next move)].
  Qed.

  Theorem is_adequate : adequate s runs.
  Proof.
    split.
    - intros p c r. split.
      + intro big. destruct (big _ converges_closed) as (last & z & run & finished & <-). simpl.
        rewrite (parted_outcome steps), <- (proj2 (finish_laws steps p c last z)).
        rewrite (run_keeps p c last run), (covers p last _ finished). exact run.
      + intro run. apply (evaluates_back p c _ r run).
        exact (proj2 (evaluates_view p _ r _ (finish_looks p c _)) (outcome_parted steps p r)).
    - intros stalls again p c stalled.
      exact (forever_from _ _ (heads_advances stalls again p) c (heads_here stalls p c stalled)).
    - intros p c. simpl. unfold tree_of. destruct (look p c) as [z | d | t] eqn:looks; intro known.
      + exact (finished_terminates p c z looks).
      + exact (closure_terminates p d known c looks).
      + exact (running_terminates p c t looks (safe_ends p t known)).
    - exact (fun p => ending_not_forever (step p)).
  Qed.
End Textbook.
