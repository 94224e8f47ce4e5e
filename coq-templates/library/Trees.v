(** What a certificate has to show of its semantics. Nothing here needs to be trusted.

    Each rule is written out as a tree. The certificate shows that the small-step relation walks
    these trees ([implements]), and that they say what the big-step rules say ([describes]). Both
    take one line of proof for each path. [Agreement] draws the theorems from the two. *)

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
  (** A call that is evaluated in place. *)
| Call (q : procedure s) (d : call s q) (k : result s q -> tree s p)
| Guard (P : Prop) (t : tree s p)
| Any (A : Type) (k : A -> tree s p)
| Or (left right : tree s p).

(** Stands in a proof for a step that the derived semantics lacks. *)
Variant missing_step : Prop := NoStep.

(** The small-step semantics. *)
Record machine (s : signature) := {
  step : forall p, call s p -> call s p -> Prop;
  (** The results in a configuration whose subject is a [Ret]. *)
  answer : forall p, call s p -> option (result s p);
  (** Replaces the subject by a [Ret]. *)
  finish : forall p, call s p -> result s p -> call s p;
  size : forall p, call s p -> nat;
  rule : forall p, call s p -> tree s p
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
  Variables (s : signature) (m : machine s).

  Definition tree_of p (c : call s p) : tree s p :=
    match answer s m p c with Some r => Return s p r | None => rule s m p c end.

  (** * Steps *)

  (** [t] passes its finished calls and its filters, and one step leaves it for [next]. *)
  Fixpoint exits p (next : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => False
    | Return _ _ r => answer s m p next = Some r
    | Tail _ _ c => next = c
    | Pause _ _ t => tree_of p next = t
    | Call _ _ q d k => match answer s m q d with Some r => exits p next (k r) | None => False end
    | Guard _ _ P t => P /\ exits p next t
    | Any _ _ A k => exists a, exits p next (k a)
    | Or _ _ a b => exits p next a \/ exits p next b
    end.

  (** [u] is [t] after one step of a call that is evaluated in place. *)
  Fixpoint inner p (t u : tree s p) : Prop :=
    match t, u with
    | Call _ _ q d k, Call _ _ q' d' k' =>
        (exists e, step s m q d e /\ u = Call s p q e k) \/
        match answer s m q d, answer s m q' d' with
        | Some r, Some r' => inner p (k r) (k' r')
        | _, _ => False
        end
    | Or _ _ a b, Or _ _ a' b' => (b' = b /\ inner p a a') \/ (a' = a /\ inner p b b')
    | _, _ => False
    end.

  Definition explained p (c next : call s p) : Prop :=
    answer s m p c = None /\
    (exits p next (tree_of p c) \/ inner p (tree_of p c) (tree_of p next)).

  (** A configuration, as a function of a smaller one that steps inside it. *)
  Definition frame q p (K : call s q -> call s p) : Prop :=
    forall d, size s m q d < size s m p (K d) /\
              forall e, step s m q d e -> step s m p (K d) (K e).

  (** The configuration [c], which stands at [t], has every step that [t] asks for. *)
  Fixpoint walks p (c : call s p) (t : tree s p) : Prop :=
    match t with
    | Fail _ _ => True
    | Return _ _ _ | Tail _ _ _ | Pause _ _ _ => exists next, step s m p c next /\ exits p next t
    | Call _ _ q d k =>
        exists K, frame q p K /\ K d = c /\ forall e r, walks p (K (finish s m q e r)) (k r)
    | Guard _ _ P t => P -> walks p c t
    | Any _ _ A k => forall a, walks p c (k a)
    | Or _ _ a b => walks p c a /\ walks p c b
    end.

  Definition covered p (c : call s p) : Prop :=
    match answer s m p c with
    | Some r => finish s m p c r = c
    | None => walks p c (rule s m p c)
    end.

  Record implements : Prop := {
    every_step_explained : forall p c next, step s m p c next -> explained p c next;
    every_rule_covered : forall p c, covered p c
  }.

  Definition converges p (c : call s p) (r : result s p) : Prop :=
    exists last, star (step s m p) c last /\ answer s m p last = Some r.

  (** [stated] says that [c] converges to [r], in the words of the theorem. *)
  Definition spells p (c : call s p) (r : result s p) (stated : Prop) : Prop :=
    (forall last, star (step s m p) c (finish s m p last r) -> stated) /\
    (stated -> converges p c r).

  Definition terminates p : call s p -> Prop := Acc (fun next c => step s m p c next).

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

  Definition closed (E : judgement) : Prop := forall p c r, yields E p r (tree_of p c) -> E p c r.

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

  Lemma evaluates_closed p c r : yields evaluates p r (tree_of p c) -> evaluates p c r.
  Proof.
    intros gives E unfolds. apply unfolds.
    exact (yields_more evaluates E p r _ (fun q d given called => called E unfolds) gives).
  Qed.

  Variable b : source s.

  Definition stalls p (c : call s p) : Prop :=
    exists a, c = inject_arguments s b p a /\ diverges s b p a.

  (** Some path of [t] comes to a call that diverges. *)
  Fixpoint hangs p (t : tree s p) : Prop :=
    match t with
    | Fail _ _ | Return _ _ _ => False
    | Tail _ _ c => stalls p c
    | Pause _ _ t => hangs p t
    | Call _ _ q d k => stalls q d \/ exists given, evaluates q d given /\ hangs p (k given)
    | Guard _ _ P t => P /\ hangs p t
    | Any _ _ A k => exists a, hangs p (k a)
    | Or _ _ a b => hangs p a \/ hangs p b
    end.

  Definition endless p (a : arguments s b p) : Prop := ~ terminates p (inject_arguments s b p a).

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
      diverges s b p a -> hangs p (tree_of p (inject_arguments s b p a));
    every_rule_faithful : forall p a,
      faithful p (big_step s b p a) (goes_on p a) (tree_of p (inject_arguments s b p a));
    going_on_diverges : (forall p a, endless p a -> goes_on p a) ->
      forall p a, endless p a -> diverges s b p a
  }.
End Obligations.

(** * Sizes

    A frame's size is a sum that holds the size of each argument of its call, and at least a one. *)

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
