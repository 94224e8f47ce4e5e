(** The abstract machine: what a certificate shows of its transitions ([implements]), and why that
    is enough. Nothing here needs to be trusted. *)

From Skel Require Import Runs Trees.

(** What a state has still to do: a rule or the rest of one, and then a stack. *)
Variant task (s : signature) (stack : procedure s -> Type) : Type :=
| Idle
| Task (p : procedure s) (t : tree s p) (below : stack p).

Record machine (s : signature) := {
  state : Type;
  step_of : state -> state -> Prop;
  stack : procedure s -> Type;
  empty : forall p, stack p;
  call_state : forall p, call s p -> stack p -> state;
  return_state : forall p, result s p -> stack p -> state;
  rule : forall p, call s p -> tree s p;
  task_of : state -> task s stack
}.

Section Machine.
  Variables (s : signature) (m : machine s).

  Let state := state s m.
  Let stack := stack s m.
  Let step := step_of s m.
  Let start := call_state s m.
  Let give := return_state s m.
  Let look := task_of s m.

  (** [top] is [below] with a frame for [k], or else the call of [q] is a tail call. *)
  Definition waits p q (k : result s q -> tree s p) (top : stack q) (below : stack p) : Prop :=
    (forall r, look (give q r top) = Task s _ p (k r) below) \/
    (forall r, exists same, k r = Return s p same /\ give q r top = give p same below).

  (** [t] passes its filters, and comes to the call or the results that [next] has. *)
  Fixpoint moves p (below : stack p) (next : state) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => False
    | Return _ _ r => next = give p r below
    | Tail _ _ c => next = start p c below
    | Pause _ _ t => moves p below next t
    | Call _ _ q d k => exists top, next = start q d top /\ waits p q k top below
    | Guard _ _ P t => P /\ moves p below next t
    | Any _ _ A k => exists a, moves p below next (k a)
    | Or _ _ a b => moves p below next a \/ moves p below next b
    end.

  Definition explained (x next : state) : Prop :=
    match look x with Idle _ _ => False | Task _ _ p t below => moves p below next t end.

  (** The state [x] has every transition that [t] asks for. *)
  Fixpoint walks p (below : stack p) (x : state) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ _ | Tail _ _ _ | Call _ _ _ _ _ => exists next, step x next /\ moves p below next t
    | Pause _ _ t => walks p below x t
    | Guard _ _ P t => P -> walks p below x t
    | Any _ _ A k => forall a, walks p below x (k a)
    | Or _ _ a b => walks p below x a /\ walks p below x b
    end.

  Definition covered (x : state) : Prop :=
    match look x with Idle _ _ => True | Task _ _ p t below => walks p below x t end.

  Record implements : Prop := {
    every_step_explained : forall x next, step x next -> explained x next;
    every_state_covered : forall x, covered x;
    call_looks : forall p c below, look (start p c below) = Task s _ p (rule s m p c) below;
    final_looks : forall p r, look (give p r (empty s m p)) = Idle s _;
    final_injective : forall p, injective (fun r => give p r (empty s m p))
  }.

  Definition ends : state -> Prop := Acc (fun next x => step x next).

  (** A call terminates if it does under any stack that ends on each of its results. *)
  Definition runs : runs s := Build_runs s (rule s m)
    (fun p c r => star step (start p c (empty s m p)) (give p r (empty s m p)))
    (fun p c => forever step (start p c (empty s m p)))
    (fun p c => forall below,
       (forall r, (forall E, (forall q d given, yields s E q given (rule s m q d) -> E q d given) ->
                             E p c r) -> ends (give p r below)) ->
       ends (start p c below)).

  Let evaluates := evaluates s runs.

  Hypothesis steps : implements.

  Lemma task_walks x p t below : look x = Task s _ p t below -> walks p below x t.
  Proof.
    intro looks. generalize (every_state_covered steps x). unfold covered. rewrite looks.
    exact (fun walk => walk).
  Qed.

  Lemma task_moves x p t below next :
    look x = Task s _ p t below -> step x next -> moves p below next t.
  Proof.
    intros looks one. generalize (every_step_explained steps x next one). unfold explained.
    rewrite looks. exact (fun move => move).
  Qed.

  Lemma final_stops p r next : ~ step (give p r (empty s m p)) next.
  Proof.
    intro one. generalize (every_step_explained steps _ next one). unfold explained.
    rewrite (final_looks steps). exact (fun never => never).
  Qed.

  (** * A big step gives a run *)

  Definition returns : judgement s :=
    fun p c r => forall below, star step (start p c below) (give p r below).

  Lemma walk_returns p r below t : forall x,
    walks p below x t -> yields s returns p r t -> star step x (give p r below).
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros x walk.
    - intros [].
    - intros <-. destruct walk as (next & one & ->). exact (star_one _ _ _ one).
    - intro called. destruct walk as (next & one & ->). exact (star_step _ _ _ _ one (called below)).
    - exact (IH x walk).
    - intros (given & called & gives). destruct walk as (next & one & top & -> & waiting).
      apply (star_step _ _ _ _ one), (star_trans _ _ _ _ (called top)).
      destruct waiting as [frame | tail].
      + exact (IH given _ (task_walks _ _ _ _ (frame given)) gives).
      + destruct (tail given) as (same & last & ->). rewrite last in gives. destruct gives.
        apply star_refl.
    - intros [holds gives]. exact (IH x (walk holds) gives).
    - intros [a gives]. exact (IH a x (walk a) gives).
    - intros [gives | gives]; [exact (IHl x (proj1 walk) gives) | exact (IHu x (proj2 walk) gives)].
  Qed.

  Lemma evaluates_returns p c r : evaluates p c r -> returns p c r.
  Proof.
    intro big. apply big. intros q d given gives below.
    exact (walk_returns q given below _ _ (task_walks _ _ _ _ (call_looks steps q d below)) gives).
  Qed.

  (** * A run gives a big step *)

  Section Run.
    Variable last : state.
    Hypothesis last_looks : look last = Idle s _.

    (** Comes to [last] in fewer than [n] transitions. *)
    Fixpoint within n (x : state) : Prop :=
      match n with 0 => False | S n => x = last \/ exists next, step x next /\ within n next end.

    Lemma within_more n : forall x, within n x -> within (S n) x.
    Proof.
      induction n as [| n IH]; intro x; [intros [] |].
      intros [same | (next & one & rest)]; [left; exact same | right].
      exact (ex_intro _ next (conj one (IH _ rest))).
    Qed.

    Lemma within_yields n : forall x p t below, look x = Task s _ p t below -> within n x ->
      exists r, yields s evaluates p r t /\ within n (give p r below).
    Proof.
      induction n as [| n outer]; intros x p t below looks; [intros [] |].
      intros [-> | (next & one & run)]; [rewrite last_looks in looks; discriminate looks |].
      enough (exists r, yields s evaluates p r t /\ within n (give p r below)) as (r & gives & rest)
        by exact (ex_intro _ r (conj gives (within_more n _ rest))).
      generalize (task_moves _ _ _ _ _ looks one). clear looks one.
      induction t as [| given | d | t IH | q d k _ | P t IH | A k IH | l IHl u IHu].
      - intros [].
      - intros ->. exists given. exact (conj eq_refl run).
      - intros ->. destruct (outer _ _ _ _ (call_looks steps p d below) run) as (r & gives & rest).
        exists r. exact (conj (evaluates_closed s runs p d r gives) rest).
      - exact IH.
      - intros (top & -> & waiting).
        destruct (outer _ _ _ _ (call_looks steps q d top) run) as (given & called & back).
        apply (evaluates_closed s runs) in called. destruct waiting as [frame | tail].
        + destruct (outer _ _ _ _ (frame given) back) as (r & gives & rest).
          exists r. exact (conj (ex_intro _ given (conj called gives)) rest).
        + destruct (tail given) as (r & final & same). rewrite same in back.
          exists r. split; [| exact back]. exists given. rewrite final. exact (conj called eq_refl).
      - intros [holds move]. destruct (IH move) as (r & gives & rest).
        exists r. exact (conj (conj holds gives) rest).
      - intros [a move]. destruct (IH a move) as (r & gives & rest).
        exists r. exact (conj (ex_intro _ a gives) rest).
      - intros [move | move].
        + destruct (IHl move) as (r & gives & rest). exists r. exact (conj (or_introl gives) rest).
        + destruct (IHu move) as (r & gives & rest). exists r. exact (conj (or_intror gives) rest).
    Qed.
  End Run.

  Lemma run_within x last : star step x last -> exists n, within last n x.
  Proof.
    induction 1 as [x | x next last one _ [n rest]].
    - exists 1. left. exact eq_refl.
    - exists (S n). right. exists next. exact (conj one rest).
  Qed.

  Lemma run_evaluates p c r : converges s runs p c r -> evaluates p c r.
  Proof.
    intro run. destruct (run_within _ _ run) as [n short].
    destruct (within_yields _ (final_looks steps p r) n _ _ _ _ (call_looks steps p c _) short)
      as (given & gives & rest).
    destruct n as [| n]; [destruct rest |]. destruct rest as [same | (next & one & _)].
    - rewrite <- (final_injective steps p given r same). exact (evaluates_closed s runs p c _ gives).
    - destruct (final_stops p given next one).
  Qed.

  (** * Divergence gives an infinite run *)

  Section Divergence.
    Variable stalls : forall p, call s p -> Prop.
    Hypothesis stalls_again : perpetual s runs stalls.

    Definition heads (x : state) : Prop :=
      exists q d top, stalls q d /\ star step x (start q d top).

    Definition advances (x : state) : Prop := exists next, step x next /\ heads next.

    Lemma walk_advances p below t : forall x,
      walks p below x t -> comes_to s runs stalls p t -> advances x.
    Proof.
      induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu]; intros x walk.
      - intros [].
      - intros [].
      - intro stalled. destruct walk as (next & one & ->). eexists. split; [exact one |].
        exists p, d, below. exact (conj stalled (star_refl _ _)).
      - exact (IH x walk).
      - destruct walk as (next & one & top & -> & waiting). intro path. eexists. split; [exact one |].
        destruct path as [stalled | (given & called & path)].
        + exists q, d, top. exact (conj stalled (star_refl _ _)).
        + destruct waiting as [frame | tail].
          * destruct (IH given _ (task_walks _ _ _ _ (frame given)) path)
              as (after & two & o & e & far & stalled & run).
            exists o, e, far. split; [exact stalled |].
            exact (star_trans _ _ _ _ (evaluates_returns q d given called top)
              (star_step _ _ _ _ two run)).
          * destruct (tail given) as (r & final & _). rewrite final in path. destruct path.
      - intros [holds path]. exact (IH x (walk holds) path).
      - intros [a path]. exact (IH a x (walk a) path).
      - intros [path | path]; [exact (IHl x (proj1 walk) path) | exact (IHu x (proj2 walk) path)].
    Qed.

    Lemma heads_advances x : heads x -> advances x.
    Proof.
      intros (q & d & top & stalled & run). remember (start q d top) as goal eqn:same.
      destruct run as [x | x next goal one run]; rewrite same in *.
      - exact (walk_advances q top _ _ (task_walks _ _ _ _ (call_looks steps q d top))
                 (stalls_again q d stalled)).
      - exists next. split; [exact one |]. exists q, d, top. exact (conj stalled run).
    Qed.
  End Divergence.

  (** * A call terminates if those that it makes do *)

  Lemma safe_ends p below t : safe s runs p t ->
    (forall r, yields s evaluates p r t -> ends (give p r below)) ->
    forall next, moves p below next t -> ends next.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu];
      intros known rest next.
    - intros [].
    - intros ->. exact (rest given eq_refl).
    - intros ->. exact (known below rest).
    - exact (IH known rest next).
    - intros (top & -> & waiting). apply (proj1 known top). intros given called.
      assert (after : forall r, yields s evaluates p r (k given) -> ends (give p r below))
        by exact (fun r gives => rest r (ex_intro _ given (conj called gives))).
      destruct waiting as [frame | tail].
      + constructor. intros next one.
        exact (IH given (proj2 known given called) after next
          (task_moves _ _ _ _ _ (frame given) one)).
      + destruct (tail given) as (r & final & ->). apply after. rewrite final. exact eq_refl.
    - intros [holds move].
      exact (IH (known holds) (fun r gives => rest r (conj holds gives)) next move).
    - intros [a move]. exact (IH a (known a) (fun r gives => rest r (ex_intro _ a gives)) next move).
    - intros [move | move].
      + exact (IHl (proj1 known) (fun r gives => rest r (or_introl gives)) next move).
      + exact (IHu (proj2 known) (fun r gives => rest r (or_intror gives)) next move).
  Qed.

  Theorem is_adequate : adequate s runs.
  Proof.
    split.
    - intros p c r. exact (conj (fun big => evaluates_returns p c r big _) (run_evaluates p c r)).
    - intros stalls again p c stalled. apply (forever_from _ _ (heads_advances stalls again)).
      exists p, c, (empty s m p). exact (conj stalled (star_refl _ _)).
    - intros p c known below rest. constructor. intros next one.
      refine (safe_ends p below _ known _ next
        (task_moves _ _ _ _ _ (call_looks steps p c below) one)).
      exact (fun r gives => rest r (evaluates_closed s runs p c r gives)).
    - intros p c stops. apply ending_not_forever, stops. intros r _. constructor.
      intros next one. destruct (final_stops p r next one).
  Qed.
End Machine.
