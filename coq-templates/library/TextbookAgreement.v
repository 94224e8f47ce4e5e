(** Steps that follow the trees, in the textbook style, are adequate. Nothing here needs to be
    trusted. *)

From Skel Require Import Runs Trees Textbook.

Section Agreement.
  Variables (s : signature) (m : machine s).
  Hypothesis steps : implements s m.

  Let step := step_of s m.
  Let outcome := outcome_of s m.
  Let parted := parted_of s m.
  Let Done := Finished s (ending s m).
  Let Around := Enclosing s (ending s m).
  Let Ruled := Running s (ending s m).
  Let runs := runs s m.
  Let evaluates := evaluates s runs.

  (** * A big step gives a run *)

  Definition converges : judgement s := fun p c r =>
    exists last z, star (step p) c last /\ view_of s m p last = Done p z /\ outcome p z = r.

  Lemma converges_back p c next r : star (step p) c next -> converges p next r -> converges p c r.
  Proof.
    intros run (last & z & rest & finished). exists last, z.
    exact (conj (star_trans _ _ _ _ run rest) finished).
  Qed.

  Lemma finished_converges p c z : view_of s m p c = Done p z -> converges p c (outcome p z).
  Proof. intro looks. exists c, z. exact (conj (star_refl _ _) (conj looks eq_refl)). Qed.

  Lemma twins_converge p c d r : twins s m p c d -> converges p d r -> converges p c r.
  Proof.
    intros alike (last & z & run & finished & <-). revert c alike.
    induction run as [d | d e last one _ IH]; intros c alike.
    - exact (finished_converges p c z (eq_trans (proj1 alike) finished)).
    - destruct (twins_step steps p c d e alike one) as (next & first & rest).
      exact (converges_back p c next _ (star_one _ _ _ first) (IH finished next rest)).
  Qed.

  Lemma closure_converges p c d r :
    view_of s m p c = Around p d -> converges p d r -> converges p c r.
  Proof.
    intros looks whole. generalize whole. destruct whole as (last & z & run & finished & same).
    revert c looks. induction run as [d | d e last one run IH]; intros c looks whole;
      (destruct (closure_follows steps p c d looks) as [(next & first & alike) | [[t running] lift]];
       [exact (converges_back p c next r (star_one _ _ _ first)
         (twins_converge p _ d r alike whole)) |]).
    - rewrite running in finished. discriminate finished.
    - destruct (lift e one) as (next & first & inside).
      apply (converges_back p c next r (star_one _ _ _ first)), (IH finished next inside).
      exists last, z. exact (conj run (conj finished same)).
  Qed.

  (** A call that converges takes its frame to where the rule goes on. *)
  Lemma pass_call p c q d k r : walks s m p c (Call s p q d k) -> converges q d r ->
    exists next, star (step p) c next /\ walks s m p next (k r).
  Proof.
    intros (K & framed & <- & rest) (last & z & run & finished & <-). exists (K last). split.
    - exact (lifts_run q p K d last run (frame_lifts steps q p d K framed)).
    - rewrite <- (covers steps q last _ finished). apply rest.
  Qed.

  Lemma either_outcome p z r : outcome p z = r \/ parted p r = z -> outcome p z = r.
  Proof. intros [same | <-]; [exact same | exact (outcome_parted s m steps p r)]. Qed.

  Lemma walk_converges p r t :
    forall c, walks s m p c t -> yields s converges p r t -> converges p c r.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
    - intros [].
    - intros <-. destruct walk as (next & one & z & finished & same).
      rewrite <- (either_outcome p z _ same).
      exact (converges_back p c next _ (star_one _ _ _ one) (finished_converges p next z finished)).
    - intro called. destruct walk as (next & one & lands).
      apply (converges_back p c next r (star_one _ _ _ one)).
      destruct lands as [-> | looks];
        [exact called | exact (closure_converges p next d r looks called)].
    - intro gives. destruct walk as (next & one & looks).
      exact (converges_back p c next r (star_one _ _ _ one)
        (IH next (covers steps p next _ looks) gives)).
    - intros (given & called & gives).
      destruct (pass_call p c q d k given walk called) as (next & run & rest).
      exact (converges_back p c next r run (IH given next rest gives)).
    - intros [holds gives]. exact (IH c (walk holds) gives).
    - intros [a gives]. exact (IH a c (walk a) gives).
    - intros [gives | gives]; [exact (IHl c (proj1 walk) gives) | exact (IHu c (proj2 walk) gives)].
  Qed.

  Lemma converges_closed : closed s runs converges.
  Proof.
    intros p c r. simpl. unfold tree_of. destruct (view_of s m p c) as [z | d | t] eqn:looks.
    - intros <-. exact (finished_converges p c z looks).
    - exact (closure_converges p c d r looks).
    - exact (walk_converges p r t c (covers steps p c _ looks)).
  Qed.

  (** * A run gives a big step *)

  Lemma evaluates_view p c r v : view_of s m p c = v ->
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

  Lemma only_yields (E : judgement s) p r u t :
    (forall q d given, E q d given -> evaluates q d given) ->
    forall n, only s m p u n t -> yields s E p r t -> yields s E p r u.
  Proof.
    intro real. induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl v IHv];
      intros n alone; try (destruct alone; fail).
    - intros [].
    - destruct n as [| n]; [destruct alone; exact (fun gives => gives) |].
      intros (given & called & gives). simpl in alone.
      destruct (view_of s m q d) as [z | |] eqn:looks; [| destruct alone ..].
      destruct (proj1 (evaluates_view q d given _ looks) (real _ _ _ called)).
      exact (IH _ n alone gives).
    - intros [holds gives]. exact (IH n (alone holds) gives).
    - intros [a gives]. exact (IH a n (alone a) gives).
    - intros [gives | gives]; [exact (IHl n (proj1 alone) gives) | exact (IHv n (proj2 alone) gives)].
  Qed.

  (** [next] evaluates to [r], and so does all that steps to it. *)
  Definition inherited : judgement s := fun p next r =>
    evaluates p next r /\ forall c, step p c next -> evaluates p c r.

  Lemma moves_yields p next r t : yields s inherited p r (tree_of s m p next) -> evaluates p next r ->
    moves s m p next t -> yields s evaluates p r t.
  Proof.
    intros gives whole. pose proof (fun v looks => proj1 (evaluates_view p next r v looks) whole)
      as seen.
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
      + destruct (view_of s m q d) as [z | |] eqn:looks; [| destruct passes ..]. exists (outcome q z).
        exact (conj (proj2 (evaluates_view q d _ _ looks) eq_refl) (IH _ passes)).
    - intros [holds move]. exact (conj holds (IH move)).
    - intros [a move]. exists a. exact (IH a move).
    - intros [move | move]; [left; exact (IHl move) | right; exact (IHu move)].
  Qed.

  Lemma inherited_closed : closed s runs inherited.
  Proof.
    intros p next r gives.
    assert (whole : evaluates p next r).
    { exact (evaluates_closed s runs p next r
        (yields_more s inherited _ p r _ (fun _ _ _ => @proj1 _ _) gives)). }
    split; [exact whole |]. intros c one. apply (evaluates_view p c r _ eq_refl).
    destruct (view_of s m p c) as [z | d | t] eqn:looks.
    - destruct (finished_stops steps p c z next looks one).
    - pose proof (enclose_looks steps p c d looks) as around. revert gives. simpl. unfold tree_of.
      destruct (closure_moves steps p c d next looks one) as [x y | x y _ move | x z].
      + rewrite around. intros [inside _]. exact (proj2 (evaluates_view p _ r _ (around x y)) inside).
      + rewrite around. intros [_ back]. exact (back x move).
      + rewrite (finish_looks steps). exact (proj2 (evaluates_view p _ r _ (finish_looks steps p x z))).
    - exact (moves_yields p next r t gives whole (running_moves steps p c t next looks one)).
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
    | heads_inside p q d K : lifts s m q p d K -> heads q d -> heads p (K d)
    | heads_enclosed p c d : view_of s m p c = Around p d -> heads p d -> heads p c
    | heads_twin p c d : twins s m p c d -> heads p d -> heads p c.

    Definition advances p c : Prop := exists next, step p c next /\ heads p next.

    Lemma advances_heads p c : advances p c -> heads p c.
    Proof. intros (next & one & rest). exact (heads_later p c next one rest). Qed.

    Lemma advances_inside p q d K : lifts s m q p d K -> advances q d -> advances p (K d).
    Proof.
      intros lift (e & one & rest). destruct (lifts_on q p d e K lift one) as [first others].
      exists (K e). exact (conj first (heads_inside p q e K others rest)).
    Qed.

    Lemma advances_enclosed p c d : view_of s m p c = Around p d -> advances p d -> advances p c.
    Proof.
      intros looks inside. destruct (closure_follows steps p c d looks)
        as [(next & one & alike) | [_ lift]].
      - exists next. exact (conj one (heads_twin p next d alike (advances_heads p d inside))).
      - destruct inside as (e & one & rest). destruct (lift e one) as (next & first & around).
        exists next. exact (conj first (heads_enclosed p next e around rest)).
    Qed.

    (** Either [c] has stepped on its way to a diverging call, or it holds a smaller one. *)
    Inductive unfolds p (c : call s p) : Prop :=
    | unfolds_later : advances p c -> unfolds p c
    | unfolds_here q d K : stalls q d -> frame s m q p d K -> K d = c -> unfolds p c.

    Lemma unfolds_heads p c : unfolds p c -> heads p c.
    Proof.
      intros [later | q d K stalled framed <-]; [exact (advances_heads p c later) |].
      exact (heads_inside p q d K (frame_lifts steps q p d K framed) (heads_here q d stalled)).
    Qed.

    Lemma unfolds_back p c last : star (step p) c last -> unfolds p last -> unfolds p c.
    Proof.
      induction 1 as [c | c next last one _ IH]; intro rest; [exact rest |].
      apply unfolds_later. exists next. exact (conj one (unfolds_heads p next (IH rest))).
    Qed.

    Lemma walk_unfolds p t : forall c, walks s m p c t -> comes_to s runs stalls p t -> unfolds p c.
    Proof.
      induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros c walk.
      - intros [].
      - intros [].
      - intro stalled. apply (heads_here p d) in stalled. destruct walk as (next & one & lands).
        apply unfolds_later. exists next. split; [exact one |].
        destruct lands as [-> | looks];
          [exact stalled | exact (heads_enclosed p next d looks stalled)].
      - intro path. destruct walk as (next & one & looks).
        exact (unfolds_back p c next (star_one _ _ _ one)
          (IH next (covers steps p next _ looks) path)).
      - intros [stalled | (given & called & path)].
        + destruct walk as (K & framed & same & _).
          exact (unfolds_here p c q d K stalled framed same).
        + destruct (pass_call p c q d k given walk (called _ converges_closed))
            as (next & run & rest).
          exact (unfolds_back p c next run (IH given next rest path)).
      - intros [holds path]. exact (IH c (walk holds) path).
      - intros [a path]. exact (IH a c (walk a) path).
      - intros [path | path]; [exact (IHl c (proj1 walk) path) | exact (IHu c (proj2 walk) path)].
    Qed.

    Lemma stalls_advances n : forall p c, size s m p c < n -> stalls p c -> advances p c.
    Proof.
      induction n as [| n IH]; intros p c small stalled; [inversion small |].
      apply le_S_n in small. generalize (stalls_again p c stalled). simpl. unfold tree_of.
      destruct (view_of s m p c) as [z | d | t] eqn:looks; intro path; [destruct path | |].
      - destruct (covers steps p c _ looks) as [same laws]. rewrite <- same in small.
        apply (advances_enclosed p c d looks).
        exact (IH p d (le_chains _ _ _ (proj1 (proj2 (laws c d))) small) path).
      - destruct (walk_unfolds p t c (covers steps p c _ looks) path)
          as [later | q d K inner framed <-].
        + exact later.
        + apply (advances_inside p q d K (frame_lifts steps q p d K framed)).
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
      - destruct (twins_step steps p c d e alike one) as (next & first & again).
        exists next. exact (conj first (heads_twin p next e again rest)).
    Qed.
  End Divergence.

  (** * A call terminates if those that it makes do *)

  Lemma finished_terminates p c z : view_of s m p c = Done p z -> terminates s m p c.
  Proof.
    intro looks. constructor. intros next one. destruct (finished_stops steps p c z next looks one).
  Qed.

  Lemma twins_terminate p d : terminates s m p d -> forall c, twins s m p d c -> terminates s m p c.
  Proof.
    induction 1 as [d _ IH]. intros c alike. constructor. intros next one.
    destruct (twins_step steps p d c next alike one) as (e & first & rest).
    exact (IH e first next rest).
  Qed.

  Lemma closure_terminates p d :
    terminates s m p d -> forall c, view_of s m p c = Around p d -> terminates s m p c.
  Proof.
    induction 1 as [d stops IH]. intros c looks. constructor. intros next one.
    pose proof (enclose_looks steps p c d looks) as around.
    destruct (closure_moves steps p c d next looks one) as [x y | x y _ move | x z].
    - apply (twins_terminate p _ (Acc_intro _ stops)).
      unfold twins. rewrite !around. split; [exact eq_refl | discriminate].
    - exact (IH _ move _ (around c _)).
    - exact (finished_terminates p _ z (finish_looks steps p c z)).
  Qed.

  (** Every step from [t] leads to a configuration that terminates. *)
  Definition ends p (t : tree s p) : Prop := forall next, moves s m p next t -> terminates s m p next.

  Lemma only_ends p u t : ends p u -> forall n, only s m p u n t -> ends p t.
  Proof.
    intro stops. induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl v IHv];
      intros n alone next; try (destruct alone; fail).
    - intros [].
    - destruct n as [| n]; [destruct alone; apply stops |]. simpl in alone |- *.
      destruct (view_of s m q d) as [z | |] eqn:looks; [| destruct alone ..].
      intros [(e & _ & one & _) | passes]; [destruct (finished_stops steps q d z e looks one) |].
      exact (IH _ n alone next passes).
    - intros [holds move]. exact (IH n (alone holds) next move).
    - intros [a move]. exact (IH a n (alone a) next move).
    - intros [move | move];
        [exact (IHl n (proj1 alone) next move) | exact (IHv n (proj2 alone) next move)].
  Qed.

  Lemma running_terminates p c t : view_of s m p c = Ruled p t -> ends p t -> terminates s m p c.
  Proof.
    intros looks stops. constructor.
    exact (fun next one => stops next (running_moves steps p c t next looks one)).
  Qed.

  Lemma call_ends p q k d : terminates s m q d ->
    (forall r, evaluates q d r -> ends p (k r)) -> ends p (Call s p q d k).
  Proof.
    induction 1 as [d _ IH]. intros rest next [(e & n & one & alone) | passes].
    - unfold tree_of in alone.
      destruct (view_of s m p next) as [| | t] eqn:looks; [destruct alone .. |].
      refine (running_terminates p next t looks (only_ends p _ t (IH e one _) n alone)).
      exact (fun r big => rest r (evaluates_back q d e r (star_one _ _ _ one) big)).
    - destruct (view_of s m q d) as [z | |] eqn:looks; [| destruct passes ..].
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
    - intros [move | move];
        [exact (IHl (proj1 known) next move) | exact (IHu (proj2 known) next move)].
  Qed.

  Theorem is_adequate : adequate s runs.
  Proof.
    split.
    - intros p c r. split.
      + intro big. destruct (big _ converges_closed) as (last & z & run & finished & <-). simpl.
        rewrite (parted_outcome s m steps), <- (proj2 (finish_laws s m steps p c last z)).
        rewrite (run_keeps steps p c last run), (covers steps p last _ finished). exact run.
      + intro run. apply (evaluates_back p c _ r run).
        exact (proj2 (evaluates_view p _ r _ (finish_looks steps p c _))
          (outcome_parted s m steps p r)).
    - intros stalls again p c stalled.
      exact (forever_from _ _ (heads_advances stalls again p) c (heads_here stalls p c stalled)).
    - intros p c. simpl. unfold tree_of.
      destruct (view_of s m p c) as [z | d | t] eqn:looks; intro known.
      + exact (finished_terminates p c z looks).
      + exact (closure_terminates p d known c looks).
      + exact (running_terminates p c t looks (safe_ends p t known)).
    - exact (fun p => ending_not_forever (step p)).
  Qed.
End Agreement.
