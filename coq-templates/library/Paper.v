(** The paper's style: what a certificate shows of its steps ([implements]), and why that is enough.
    Nothing here needs to be trusted. *)

From Skel Require Import Runs Trees.

(** The small-step semantics. *)
Record machine (s : signature) := {
  step_of : forall p, call s p -> call s p -> Prop;
  (** The results in a configuration whose subject is a [Ret]. *)
  answer_of : forall p, call s p -> option (result s p);
  (** Replaces the subject by a [Ret]. *)
  finish : forall p, call s p -> result s p -> call s p;
  size : forall p, call s p -> nat;
  rule : forall p, call s p -> tree s p
}.

Section Paper.
  Variables (s : signature) (m : machine s).

  Let step := step_of s m.
  Let answer := answer_of s m.

  Definition tree_of p (c : call s p) : tree s p :=
    match answer p c with Some r => Return s p r | None => rule s m p c end.

  (** [t] passes its finished calls and its filters, and one step leaves it for [next]. *)
  Fixpoint exits p (next : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => False
    | Return _ _ r => answer p next = Some r
    | Tail _ _ c => next = c
    | Pause _ _ t => tree_of p next = t
    | Call _ _ q d k => match answer q d with Some r => exits p next (k r) | None => False end
    | Guard _ _ P t => P /\ exits p next t
    | Any _ _ A k => exists a, exits p next (k a)
    | Or _ _ a b => exits p next a \/ exits p next b
    end.

  (** [u] is [t] after one step of a call that is evaluated in place. *)
  Fixpoint inner p (t u : tree s p) : Prop :=
    match t, u with
    | Call _ _ q d k, Call _ _ q' d' k' =>
        (exists e, step q d e /\ u = Call s p q e k) \/
        match answer q d, answer q' d' with
        | Some r, Some r' => inner p (k r) (k' r')
        | _, _ => False
        end
    | Or _ _ a b, Or _ _ a' b' => (b' = b /\ inner p a a') \/ (a' = a /\ inner p b b')
    | _, _ => False
    end.

  Definition explained p (c next : call s p) : Prop :=
    answer p c = None /\
    (exits p next (tree_of p c) \/ inner p (tree_of p c) (tree_of p next)).

  (** A configuration, as a function of a smaller one that steps inside it. *)
  Definition frame q p (K : call s q -> call s p) : Prop :=
    forall d, size s m q d < size s m p (K d) /\
              forall e, step q d e -> step p (K d) (K e).

  (** The configuration [c], which stands at [t], has every step that [t] asks for. *)
  Fixpoint walks p (c : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ _ | Tail _ _ _ | Pause _ _ _ => exists next, step p c next /\ exits p next t
    | Call _ _ q d k =>
        exists K, frame q p K /\ K d = c /\ forall e r, walks p (K (finish s m q e r)) (k r)
    | Guard _ _ P t => P -> walks p c t
    | Any _ _ A k => forall a, walks p c (k a)
    | Or _ _ a b => walks p c a /\ walks p c b
    end.

  Definition covered p (c : call s p) : Prop :=
    match answer p c with
    | Some r => finish s m p c r = c
    | None => walks p c (rule s m p c)
    end.

  Record implements : Prop := {
    every_step_explained : forall p c next, step p c next -> explained p c next;
    every_rule_covered : forall p c, covered p c
  }.

  Definition converges p (c : call s p) (r : result s p) : Prop :=
    exists last, star (step p) c last /\ answer p last = Some r.

  Definition terminates p : call s p -> Prop := Acc (fun next c => step p c next).

  Definition runs : runs s := Build_runs s tree_of
    (fun p c r => exists last, let last := finish s m p last r in
                               star (step p) c last /\ answer p last = Some r)
    (fun p => forever (step p)) terminates.

  Hypothesis steps : implements.

  Lemma finished_stops p c r next : answer p c = Some r -> ~ step p c next.
  Proof.
    intros finished one. destruct (every_step_explained steps p c next one) as [running _].
    rewrite running in finished. discriminate finished.
  Qed.

  Lemma finished_converges p c r : answer p c = Some r -> converges p c r.
  Proof. intro finished. exact (ex_intro _ c (conj (star_refl _ c) finished)). Qed.

  Lemma converges_back p c next r : star (step p) c next -> converges p next r -> converges p c r.
  Proof.
    intros run (last & rest & finished).
    exact (ex_intro _ last (conj (star_trans _ _ _ _ run rest) finished)).
  Qed.

  Lemma finished_or_walks p c :
    (exists r, answer p c = Some r /\ tree_of p c = Return s p r) \/ walks p c (tree_of p c).
  Proof.
    generalize (every_rule_covered steps p c). unfold covered, tree_of.
    destruct (answer p c) as [r |]; intro covers.
    - left. exists r. split; exact eq_refl.
    - right. exact covers.
  Qed.

  Lemma finish_answer p c r : answer p c = Some r -> finish s m p c r = c.
  Proof.
    intro finished. generalize (every_rule_covered steps p c). unfold covered.
    rewrite finished. exact (fun same => same).
  Qed.

  Lemma frame_runs q p K d e : frame q p K -> star (step q) d e -> star (step p) (K d) (K e).
  Proof. intro framed. apply star_map. intro c. exact (proj2 (framed c)). Qed.

  (** A call that converges takes its frame to where the rule goes on. *)
  Lemma pass_call p c q d k r : walks p c (Call s p q d k) -> converges q d r ->
    exists next, star (step p) c next /\ walks p next (k r).
  Proof.
    intros (K & framed & <- & rest) (last & run & finished). exists (K last). split.
    - exact (frame_runs q p K d last framed run).
    - rewrite <- (finish_answer q last r finished). apply rest.
  Qed.

  (** * A big step gives a run *)

  Lemma walk_converges p r t : forall c, walks p c t -> yields s converges p r t -> converges p c r.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
    - intros [].
    - intros <-. destruct walk as (next & one & finished).
      exact (converges_back p c next _ (star_one _ _ _ one) (finished_converges _ _ _ finished)).
    - destruct walk as (next & one & <-). exact (converges_back p c next r (star_one _ _ _ one)).
    - intro gives. destruct walk as (next & one & <-).
      apply (converges_back p c next r (star_one _ _ _ one)).
      destruct (finished_or_walks p next) as [(given & finished & same) | rest].
      + simpl in gives. rewrite same in gives. destruct gives.
        exact (finished_converges _ _ _ finished).
      + exact (IH next rest gives).
    - intros (given & called & gives).
      destruct (pass_call p c q d k given walk called) as (next & run & rest).
      exact (converges_back p c next r run (IH given next rest gives)).
    - intros [holds gives]. exact (IH c (walk holds) gives).
    - intros [a gives]. exact (IH a c (walk a) gives).
    - intros [gives | gives]; [exact (IHl c (proj1 walk) gives) | exact (IHu c (proj2 walk) gives)].
  Qed.

  Lemma converges_closed : closed s runs converges.
  Proof.
    intros p c r. simpl. destruct (finished_or_walks p c) as [(given & finished & same) | walk].
    - rewrite same. intros <-. exact (finished_converges _ _ _ finished).
    - exact (walk_converges p r _ c walk).
  Qed.

  (** * A run gives a big step *)

  (** Converges in fewer than [n] steps. *)
  Fixpoint within n p (c : call s p) (r : result s p) : Prop :=
    match n with
    | 0 => False
    | S n => answer p c = Some r \/ exists next, step p c next /\ within n p next r
    end.

  Lemma within_more n : forall p c r, within n p c r -> within (S n) p c r.
  Proof.
    induction n as [| n IH]; intros p c r; [intros [] |].
    intros [finished | (next & one & rest)]; [left; exact finished | right].
    exact (ex_intro _ next (conj one (IH _ _ _ rest))).
  Qed.

  Lemma exit_yields (E : judgement s) p next r t :
    (forall q d given, answer q d = Some given -> E q d given) ->
    E p next r -> yields s E p r (tree_of p next) -> exits p next t -> yields s E p r t.
  Proof.
    intros finishes whole gives.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; simpl.
    - intros [].
    - intro finished. unfold tree_of in gives. rewrite finished in gives. exact gives.
    - intros <-. exact whole.
    - intros <-. exact gives.
    - generalize (finishes q d).
      destruct (answer q d) as [given |]; [| intros _ []].
      intros called leaves. exists given. exact (conj (called _ eq_refl) (IH _ leaves)).
    - intros [holds leaves]. exact (conj holds (IH leaves)).
    - intros [a leaves]. exists a. exact (IH a leaves).
    - intros [leaves | leaves]; [left; exact (IHl leaves) | right; exact (IHu leaves)].
  Qed.

  Lemma within_finished n q d r given : answer q d = Some r -> within n q d given -> given = r.
  Proof.
    intro finished. destruct n as [| n]; [intros [] |]. intros [same | (next & one & _)].
    - rewrite finished in same. injection same as ->. exact eq_refl.
    - destruct (finished_stops q d r next finished one).
  Qed.

  Lemma inner_yields n p r t :
    forall u, inner p t u -> yields s (within n) p r u -> yields s (within (S n)) p r t.
  Proof.
    pose proof (fun t => yields_more s _ _ p r t (within_more n)) as more.
    induction t as [| | | | q d k IH | | | l IHl v IHv]; try (intros u []; fail);
      intros [| | | | q' d' k' | | | l' v']; try (intros []; fail).
    - intros [(e & one & ->) | passes] (given & called & gives).
      + exists given. exact (conj (or_intror (ex_intro _ e (conj one called))) (more _ gives)).
      + destruct (answer q d) as [old |] eqn:before; [| destruct passes].
        destruct (answer q' d') as [new |] eqn:after; [| destruct passes].
        rewrite (within_finished n q' d' new given after called) in gives.
        exists old. exact (conj (or_introl before) (IH old _ passes gives)).
    - intros [[-> moves] | [-> moves]] [gives | gives].
      + left. exact (IHl _ moves gives).
      + right. exact (more _ gives).
      + left. exact (more _ gives).
      + right. exact (IHv _ moves gives).
  Qed.

  Lemma within_yields n : forall p c r, within (S n) p c r -> yields s (within n) p r (tree_of p c).
  Proof.
    assert (finished_yields : forall E p c r, answer p c = Some r -> yields s E p r (tree_of p c)).
    { unfold tree_of. intros E p c r ->. exact eq_refl. }
    induction n as [| n IH]; intros p c r [finished | (next & one & rest)];
      try exact (finished_yields _ p c r finished); [destruct rest |].
    destruct (every_step_explained steps p c next one) as [_ [leaves | moves]].
    - refine (exit_yields (within (S n)) p next r _ (fun q d given => @or_introl _ _) rest _ leaves).
      exact (yields_more s _ _ p r _ (within_more n) (IH p next r rest)).
    - exact (inner_yields n p r _ _ moves (IH p next r rest)).
  Qed.

  Lemma converges_evaluates p c r : converges p c r -> evaluates s runs p c r.
  Proof.
    assert (bounded : forall n p c r, within n p c r -> evaluates s runs p c r).
    { intro n. induction n as [| n IH]; intros q d given run; [destruct run |].
      exact (evaluates_closed s runs q d given
        (yields_more s _ _ q _ _ IH (within_yields n q d _ run))). }
    intros (last & run & finished).
    enough (exists n, within n p c r) as [n short] by exact (bounded n _ _ _ short).
    induction run as [c | c next last one _ IH].
    - exists 1. left. exact finished.
    - destruct (IH finished) as [n rest]. exists (S n). right. exists next. exact (conj one rest).
  Qed.

  (** * Divergence gives an infinite run *)

  Section Divergence.
  Variable stalls : forall p, call s p -> Prop.
  Hypothesis stalls_again : perpetual s runs stalls.

  (** [c] runs to a configuration that holds a diverging call, or is one. *)
  Inductive heads p (c : call s p) : Prop :=
  | heads_for q d (K : call s q -> call s p) :
      stalls q d -> (forall d e, step q d e -> step p (K d) (K e)) ->
      star (step p) c (K d) -> heads p c.

  Definition advances p c : Prop := exists next, step p c next /\ heads p next.

  Lemma heads_back p c next : star (step p) c next -> heads p next -> heads p c.
  Proof.
    intros run [q d K stalled lift rest].
    exact (heads_for p c q d K stalled lift (star_trans _ _ _ _ run rest)).
  Qed.

  Lemma stalls_heads p c : stalls p c -> heads p c.
  Proof.
    intro stalled. exact (heads_for p c p c (fun c => c) stalled (fun _ _ one => one)
      (star_refl _ _)).
  Qed.

  Lemma advances_inside q p K d :
    (forall d e, step q d e -> step p (K d) (K e)) -> advances q d -> advances p (K d).
  Proof.
    intros lift (next & one & [o e J stalled deeper run]). exists (K next).
    split; [exact (lift _ _ one) |].
    exact (heads_for p _ o e (fun e => K (J e)) stalled (fun _ _ one => lift _ _ (deeper _ _ one))
             (star_map K lift _ _ run)).
  Qed.

  (** Either [c] has stepped on its way to a diverging call, or it holds a smaller one. *)
  Inductive unfolds p (c : call s p) : Prop :=
  | unfolds_later : advances p c -> unfolds p c
  | unfolds_here q d K : stalls q d -> frame q p K -> K d = c -> unfolds p c.

  Lemma unfolds_heads p c : unfolds p c -> heads p c.
  Proof.
    intros [(next & one & rest) | q d K stalled framed <-].
    - exact (heads_back p c next (star_one _ _ _ one) rest).
    - exact (heads_for p _ q d K stalled (fun d => proj2 (framed d)) (star_refl _ _)).
  Qed.

  Lemma unfolds_back p c next : star (step p) c next -> unfolds p next -> unfolds p c.
  Proof.
    intros [same | first second last one run] rest; [exact rest |].
    apply unfolds_later. exists second.
    exact (conj one (heads_back p _ _ run (unfolds_heads p _ rest))).
  Qed.

  Lemma hangs_walks p c : comes_to s runs stalls p (tree_of p c) -> walks p c (tree_of p c).
  Proof.
    destruct (finished_or_walks p c) as [(r & _ & ->) | walk]; [intros [] | exact (fun _ => walk)].
  Qed.

  Lemma walk_unfolds p t : forall c, walks p c t -> comes_to s runs stalls p t -> unfolds p c.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
    - intros [].
    - intros [].
    - intro stalled. destruct walk as (next & one & <-).
      apply unfolds_later. exists next. exact (conj one (stalls_heads p next stalled)).
    - intro path. destruct walk as (next & one & <-).
      exact (unfolds_back p c next (star_one _ _ _ one) (IH next (hangs_walks p next path) path)).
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
    induction n as [| n IH]; intros p c small diverging; [inversion small |].
    pose proof (stalls_again p c diverging) as path.
    destruct (walk_unfolds p _ c (hangs_walks p c path) path) as [later | q d K stalled framed <-].
    - exact later.
    - apply (advances_inside q p K d (fun d => proj2 (framed d))).
      exact (IH q d (le_chains _ _ _ (proj1 (framed d)) (le_S_n _ _ small)) stalled).
  Qed.

  Lemma heads_advances p c : heads p c -> advances p c.
  Proof.
    intros [q d K stalled lift run]. remember (K d) as goal eqn:same.
    destruct run as [c | c next goal one run]; rewrite same in *.
    - exact (advances_inside q p K d lift (stalls_advances _ q d (le_n _) stalled)).
    - exists next. exact (conj one (heads_for p next q d K stalled lift run)).
  Qed.

  Lemma stalls_forever p c : stalls p c -> forever (step p) c.
  Proof.
    intro stalled. exact (forever_from _ (heads p) (heads_advances p) c (stalls_heads p c stalled)).
  Qed.
  End Divergence.

  (** * A call terminates if those that it makes do *)

  (** Every run from the tree ends, however the steps of its calls interleave. *)
  Inductive ends p (t : tree s p) : Prop :=
  | ends_if : (forall u, inner p t u -> ends p u) ->
              (forall next, exits p next t -> terminates p next) -> ends p t.

  Lemma ends_terminates p t : ends p t -> forall c, tree_of p c = t -> terminates p c.
  Proof.
    induction 1 as [t _ IH leaving]. intros c <-. constructor. intros next one.
    destruct (every_step_explained steps p c next one) as [_ [leaves | moves]].
    - exact (leaving next leaves).
    - exact (IH _ moves next eq_refl).
  Qed.

  Lemma ends_exit p t next : ends p t -> exits p next t -> terminates p next.
  Proof. intros [_ leaving]. apply leaving. Qed.

  Lemma ends_or p l : ends p l -> forall u, ends p u -> ends p (Or s p l u).
  Proof.
    induction 1 as [l _ IHl leaving_l]. induction 1 as [u moving_u IHu leaving_u]. constructor.
    - intros [| | | | | | | l' u']; try (intros []; fail). intros [[-> moves] | [-> moves]].
      + exact (IHl l' moves u (ends_if p u moving_u leaving_u)).
      + exact (IHu u' moves).
    - intros next [leaves | leaves]; [exact (leaving_l next leaves) | exact (leaving_u next leaves)].
  Qed.

  Lemma ends_past p t : ends p t ->
    forall q d k r, answer q d = Some r -> k r = t -> ends p (Call s p q d k).
  Proof.
    induction 1 as [t _ IH leaving]. intros q d k r finished <-. constructor.
    - intros [| | | | q' d' k' | | |]; try (intros []; fail). intros [(e & one & _) | passes].
      + destruct (finished_stops q d r e finished one).
      + rewrite finished in passes.
        destruct (answer q' d') as [r' |] eqn:after; [| destruct passes].
        exact (IH _ passes q' d' k' r' after eq_refl).
    - intro next. simpl. rewrite finished. apply leaving.
  Qed.

  Lemma ends_call p q k d : terminates q d ->
    (forall r, converges q d r -> ends p (k r)) -> ends p (Call s p q d k).
  Proof.
    induction 1 as [d _ IH]. intro rest. destruct (answer q d) as [r |] eqn:state.
    - exact (ends_past p _ (rest r (finished_converges q d r state)) q d k r state eq_refl).
    - constructor.
      + intros [| | | | q' d' k' | | |]; try (intros []; fail). intros [(e & one & ->) | passes].
        * apply (IH e one). intros r run.
          exact (rest r (converges_back q d e r (star_one _ _ _ one) run)).
        * rewrite state in passes. destruct passes.
      + intro next. simpl. rewrite state. intros [].
  Qed.

  Lemma safe_ends p t : safe s runs p t -> ends p t.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu];
      intro known; try (constructor; [intros u []; fail | intro next]).
    - intros [].
    - intro finished. constructor. intros after one.
      destruct (finished_stops p next given after finished one).
    - intros ->. exact known.
    - exact (ends_terminates p t (IH known) next).
    - apply (ends_call p q k d (proj1 known)).
      exact (fun r run => IH r (proj2 known r (converges_evaluates q d r run))).
    - intros [holds leaves]. exact (ends_exit p t next (IH (known holds)) leaves).
    - intros [a leaves]. exact (ends_exit p (k a) next (IH a (known a)) leaves).
    - exact (ends_or p l (IHl (proj1 known)) u (IHu (proj2 known))).
  Qed.

  Theorem is_adequate : adequate s runs.
  Proof.
    split.
    - intros p c r. split.
      + intro big. destruct (big _ converges_closed) as (last & run & finished).
        exists last. rewrite (finish_answer p last r finished). exact (conj run finished).
      + intros [last run]. exact (converges_evaluates p c r (ex_intro _ _ run)).
    - exact stalls_forever.
    - exact (fun p c known => ends_terminates p _ (safe_ends p _ known) c eq_refl).
    - exact (fun p => ending_not_forever (step p)).
  Qed.
End Paper.
