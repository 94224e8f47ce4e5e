(** What a certificate has to show of its semantics, in any style. Nothing here needs to be trusted.

    Each rule is written out as a tree. The certificate shows that the trees say what the big-step
    rules say ([describes]), and that the steps follow the trees, from which the file of its style
    draws that they are [adequate]. Both take one line of proof for each path. The three theorems
    follow from the two. *)

From Skel Require Import Runs.

(** Procedures that call each other, with their arguments and results as extended terms. *)
Record signature := {
  procedure : Type;
  call : procedure -> Type;
  result : procedure -> Type
}.

Inductive tree (s : signature) (p : procedure s) : Type :=
| Fail
| Return (r : result s p)
  (** A tail call. *)
| Tail (c : call s p)
  (** A step leads to a new constructor, whose rule is [t]. *)
| Pause (t : tree s p)
  (** A call that the rule waits for. *)
| Call (q : procedure s) (d : call s q) (k : result s q -> tree s p)
| Guard (P : Prop) (t : tree s p)
| Any (A : Type) (k : A -> tree s p)
| Or (left right : tree s p).

(** Stands in a proof for a step that the derived semantics lacks. *)
Variant missing_step : Prop := NoStep.

(** All that the theorems need to know of a small-step semantics. *)
Record runs (s : signature) := {
  tree_of : forall p, call s p -> tree s p;
  converges : forall p, call s p -> result s p -> Prop;
  runs_forever : forall p, call s p -> Prop;
  terminates : forall p, call s p -> Prop
}.

(** The big-step semantics. *)
Record source (s : signature) := {
  arguments : procedure s -> Type;
  values : procedure s -> Type;
  inject_arguments : forall p, arguments p -> call s p;
  inject_values : forall p, values p -> result s p;
  big_step : forall p, arguments p -> values p -> Prop;
  diverges : forall p, arguments p -> Prop
}.

Definition injective {A B} (f : A -> B) : Prop := forall a b, f a = f b -> a = b.

(** Tuples are injected part by part. *)
Definition same (A : Type) (a : A) : A := a.
Definition both {A B C D} (f : A -> C) (g : B -> D) (ab : A * B) : C * D :=
  let (a, b) := ab in (f a, g b).

Lemma same_injective A : injective (same A).
Proof. exact (fun a b equal => equal). Qed.

Lemma both_injective {A B C D} {f : A -> C} {g : B -> D} :
  injective f -> injective g -> injective (both f g).
Proof.
  intros first second [a b] [c d] equal.
  exact (f_equal2 pair (first a c (f_equal fst equal)) (second b d (f_equal snd equal))).
Qed.

Section Obligations.
  Variables (s : signature) (m : runs s).

  (** * Big steps *)

  Definition judgement := forall p, call s p -> result s p -> Prop.

  (** Some path of [t] gives [r], if calls mean [E]. *)
  Fixpoint yields (E : judgement) p (r : result s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => False
    | Return _ _ given => given = r
    | Tail _ _ c => E p c r
    | Pause _ _ t => yields E p r t
    | Call _ _ q d k => exists given, E q d given /\ yields E p r (k given)
    | Guard _ _ P t => P /\ yields E p r t
    | Any _ _ A k => exists a, yields E p r (k a)
    | Or _ _ a b => yields E p r a \/ yields E p r b
    end.

  Definition closed (E : judgement) : Prop := forall p c r, yields E p r (tree_of s m p c) -> E p c r.

  (** The big-step meaning of the trees, as a least fixed point. *)
  Definition evaluates : judgement := fun p c r => forall E, closed E -> E p c r.

  Lemma yields_more (E F : judgement) p r t :
    (forall q d given, E q d given -> F q d given) -> yields E p r t -> yields F p r t.
  Proof.
    intro more. induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu].
    - intros [].
    - exact (fun same => same).
    - apply more.
    - exact IH.
    - intros (given & called & gives). exists given. exact (conj (more _ _ _ called) (IH _ gives)).
    - intros [holds gives]. exact (conj holds (IH gives)).
    - intros [a gives]. exists a. exact (IH a gives).
    - intros [gives | gives]; [left; exact (IHl gives) | right; exact (IHu gives)].
  Qed.

  Lemma evaluates_closed p c r : yields evaluates p r (tree_of s m p c) -> evaluates p c r.
  Proof.
    intros gives E unfolds. apply unfolds.
    exact (yields_more evaluates E p r _ (fun q d given called => called E unfolds) gives).
  Qed.

  Lemma evaluates_yields p c r : evaluates p c r -> yields evaluates p r (tree_of s m p c).
  Proof.
    intro big. apply (big (fun p c r => yields evaluates p r (tree_of s m p c))).
    intros q d given. apply yields_more. exact evaluates_closed.
  Qed.

  (** * Steps *)

  (** Some path of [t] comes to a call of which [S] holds. *)
  Fixpoint comes_to (S : forall p, call s p -> Prop) p (t : tree s p) : Prop :=
    match t with
    | Fail _ _ | Return _ _ _ => False
    | Tail _ _ c => S p c
    | Pause _ _ t => comes_to S p t
    | Call _ _ q d k => S q d \/ exists given, evaluates q d given /\ comes_to S p (k given)
    | Guard _ _ P t => P /\ comes_to S p t
    | Any _ _ A k => exists a, comes_to S p (k a)
    | Or _ _ a b => comes_to S p a \/ comes_to S p b
    end.

  (** Each call of which [S] holds comes to another. *)
  Definition perpetual (S : forall p, call s p -> Prop) : Prop :=
    forall p c, S p c -> comes_to S p (tree_of s m p c).

  (** Every call that [t] comes to terminates. *)
  Fixpoint safe p (t : tree s p) : Prop :=
    match t with
    | Fail _ _ | Return _ _ _ => True
    | Tail _ _ c => terminates s m p c
    | Pause _ _ t => safe p t
    | Call _ _ q d k => terminates s m q d /\ forall r, evaluates q d r -> safe p (k r)
    | Guard _ _ P t => P -> safe p t
    | Any _ _ A k => forall a, safe p (k a)
    | Or _ _ a b => safe p a /\ safe p b
    end.

  Record adequate : Prop := {
    converges_evaluates : forall p c r, evaluates p c r <-> converges s m p c r;
    perpetual_runs : forall S, perpetual S -> forall p c, S p c -> runs_forever s m p c;
    safe_terminates : forall p c, safe p (tree_of s m p c) -> terminates s m p c;
    terminates_stops : forall p c, terminates s m p c -> ~ runs_forever s m p c
  }.

  (** * The source *)

  Variable b : source s.

  Definition stalls p (c : call s p) : Prop :=
    exists a, c = inject_arguments s b p a /\ diverges s b p a.

  Definition hangs := comes_to stalls.

  Definition endless p (a : arguments s b p) : Prop := ~ terminates s m p (inject_arguments s b p a).

  (** Each path of [t] stays among source terms, and is a path of the source: it ends in [gives],
      and each endless call on it shows [goes_on]. *)
  Fixpoint faithful p (gives : values s b p -> Prop) (goes_on : Prop) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ r => exists v, r = inject_values s b p v /\ gives v
    | Tail _ _ c =>
        exists a, c = inject_arguments s b p a /\ (endless p a -> goes_on) /\
          forall v, big_step s b p a v -> gives v
    | Pause _ _ t => faithful p gives goes_on t
    | Call _ _ q d k =>
        exists a, d = inject_arguments s b q a /\ (endless q a -> goes_on) /\
          forall v, big_step s b q a v -> faithful p gives goes_on (k (inject_values s b q v))
    | Guard _ _ P t => P -> faithful p gives goes_on t
    | Any _ _ A k => forall a, faithful p gives goes_on (k a)
    | Or _ _ l r => faithful p gives goes_on l /\ faithful p gives goes_on r
    end.

  (** [goes_on] is one layer of [diverges], over a call that is endless. *)
  Record describes (goes_on : forall p, arguments s b p -> Prop) : Prop := {
    values_injective : forall p, injective (inject_values s b p);
    big_step_evaluates : forall p a v,
      big_step s b p a v -> evaluates p (inject_arguments s b p a) (inject_values s b p v);
    divergence_hangs : forall p a,
      diverges s b p a -> hangs p (tree_of s m p (inject_arguments s b p a));
    every_rule_faithful : forall p a,
      faithful p (big_step s b p a) (goes_on p a) (tree_of s m p (inject_arguments s b p a));
    going_on_diverges : (forall p a, endless p a -> goes_on p a) ->
      forall p a, endless p a -> diverges s b p a
  }.

  (** * The theorems *)

  Variable goes_on : forall p, arguments s b p -> Prop.
  Hypothesis rules : describes goes_on.
  Hypothesis steps : adequate.

  (** On source terms, a big step of the source. *)
  Definition sound : judgement := fun p c r => forall a,
    c = inject_arguments s b p a -> exists v, r = inject_values s b p v /\ big_step s b p a v.

  Lemma faithful_yields p gives on r t :
    faithful p gives on t -> yields sound p r t -> exists v, r = inject_values s b p v /\ gives v.
  Proof.
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu].
    - intros _ [].
    - intros known <-. exact known.
    - intros (a & same & _ & rest) called. destruct (called a same) as (v & -> & big).
      exists v. exact (conj eq_refl (rest v big)).
    - exact IH.
    - intros (a & same & _ & rest) (given & called & path).
      destruct (called a same) as (v & -> & big). exact (IH _ (rest v big) path).
    - intros rest [holds path]. exact (IH (rest holds) path).
    - intros rest [a path]. exact (IH a (rest a) path).
    - intros [first second] [path | path]; [exact (IHl first path) | exact (IHu second path)].
  Qed.

  Lemma evaluates_sound p c r : evaluates p c r -> sound p c r.
  Proof.
    intro big. apply big. intros q d given path a ->.
    exact (faithful_yields q _ _ given _ (every_rule_faithful _ rules q a) path).
  Qed.

  Theorem finite p a v :
    big_step s b p a v <-> converges s m p (inject_arguments s b p a) (inject_values s b p v).
  Proof.
    destruct (converges_evaluates steps p (inject_arguments s b p a) (inject_values s b p v))
      as [runs back].
    split; [exact (fun big => runs (big_step_evaluates _ rules p a v big)) |].
    intro run. destruct (evaluates_sound p _ _ (back run) a eq_refl) as (w & same & big).
    rewrite (values_injective _ rules p v w same). exact big.
  Qed.

  Theorem div_forever p a : diverges s b p a -> runs_forever s m p (inject_arguments s b p a).
  Proof.
    intro diverging. apply (perpetual_runs steps stalls).
    - intros q d (c & -> & again). exact (divergence_hangs _ rules q c again).
    - exists a. exact (conj eq_refl diverging).
  Qed.

  Hypothesis double_negation : forall P : Prop, ~ ~ P -> P.

  Lemma faithful_safe p gives on t : ~ on -> faithful p gives on t -> safe p t.
  Proof.
    intro never.
    assert (stops : forall q a, (endless q a -> on) -> terminates s m q (inject_arguments s b q a)).
    { intros q a shows. apply double_negation. intro going. exact (never (shows going)). }
    induction t as [| given | d | t IH | q d k IH | P t IH | A k IH | l IHl u IHu].
    - exact (fun _ => I).
    - exact (fun _ => I).
    - intros (a & -> & shows & _). exact (stops p a shows).
    - exact IH.
    - intros (a & -> & shows & rest). split; [exact (stops q a shows) |]. intros r called.
      destruct (evaluates_sound q _ r called a eq_refl) as (v & -> & big). exact (IH _ (rest v big)).
    - exact (fun rest holds => IH (rest holds)).
    - exact (fun rest a => IH a (rest a)).
    - intros [first second]. exact (conj (IHl first) (IHu second)).
  Qed.

  Theorem infinite p a : diverges s b p a <-> runs_forever s m p (inject_arguments s b p a).
  Proof.
    split; [apply div_forever |]. intro run. apply (going_on_diverges _ rules).
    - intros q c going. apply double_negation. intro never. apply going, (safe_terminates steps).
      exact (faithful_safe q _ _ _ never (every_rule_faithful _ rules q c)).
    - intro stops. exact (terminates_stops steps p _ stops run).
  Qed.
End Obligations.

(** * Infinite runs *)

Lemma forever_from {A} (step : A -> A -> Prop) (P : A -> Prop) :
  (forall a, P a -> exists next, step a next /\ P next) -> forall a, P a -> forever step a.
Proof.
  intro advances. cofix again. intros a ahead. destruct (advances a ahead) as (next & one & rest).
  exact (forever_step _ a next one (again next rest)).
Qed.

Lemma ending_not_forever {A} (step : A -> A -> Prop) a :
  Acc (fun next a => step a next) a -> ~ forever step a.
Proof.
  induction 1 as [a _ IH]. intro run. destruct run as [a next one rest]. exact (IH next one rest).
Qed.

(** * Sizes

    A frame's size is a sum that holds the size of each argument of its call, and at least a one. *)

Lemma le_chains a b c : a <= b -> b <= c -> a <= c.
Proof. intros first. induction 1 as [| c _ IH]; [exact first | exact (le_S _ _ IH)]. Qed.

Inductive sum := Leaf (n : nat) | Plus (left right : sum).
Inductive route := Here | Left (rest : route) | Right (rest : route).

Fixpoint total (e : sum) : nat :=
  match e with Leaf n => n | Plus a b => total a + total b end.

(** The leaf at the end of a route, and the sum without it. *)
Fixpoint take (to : route) (e : sum) : nat * sum :=
  match to, e with
  | Here, Leaf n => (n, Leaf 0)
  | Left to, Plus a b => (fst (take to a), Plus (snd (take to a)) b)
  | Right to, Plus a b => (fst (take to b), Plus a (snd (take to b)))
  | _, _ => (0, e)
  end.

Inductive routes := Nowhere | Visit (first : route) (rest : routes).

Fixpoint taken (all : routes) (e : sum) : nat :=
  match all with
  | Nowhere => 0
  | Visit to rest => fst (take to e) + taken rest (snd (take to e))
  end.

Lemma plus_associates a b c : a + b + c = a + (b + c).
Proof. induction a as [| a IH]; [exact eq_refl | exact (f_equal S IH)]. Qed.

Lemma plus_swaps a b c : a + (b + c) = b + (a + c).
Proof.
  induction a as [| a IH]; [exact eq_refl |].
  exact (eq_trans (f_equal S IH) (plus_n_Sm _ _)).
Qed.

Lemma take_total to : forall e, total e = fst (take to e) + total (snd (take to e)).
Proof.
  induction to as [| to IH | to IH]; intros [n | a b]; try exact eq_refl; simpl.
  - apply plus_n_O.
  - rewrite (IH a). apply plus_associates.
  - rewrite (IH b). apply plus_swaps.
Qed.

Lemma taken_bounded all : forall e, taken all e <= total e.
Proof.
  induction all as [| to rest IH]; intro e; [apply le_0_n |].
  rewrite (take_total to e). simpl.
  induction (fst (take to e)) as [| n smaller]; [apply IH | exact (le_n_S _ _ smaller)].
Qed.
