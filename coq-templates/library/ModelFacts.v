(** Lemmas about the standard library. No theorem of the certificate uses them. *)

From Coq Require Import Bool BinNat BinInt Znat Ascii String List Lia.
From Skel Require Import Model.
Import ListNotations.
Local Open Scope Z_scope.

(** * Induction through a collection

    These are transparent, so that a [Fixpoint] may pass itself to them. *)

Definition every {A} {P : A -> Prop} (each : forall a, P a) :=
  fix all (xs : list A) : Forall P xs :=
    match xs with [] => Forall_nil P | x :: rest => Forall_cons x (each x) (all rest) end.

Definition all_entries {K V} (P : K -> Prop) (Q : V -> Prop) (m : map K V) : Prop :=
  Forall (fun entry => P (fst entry) /\ Q (snd entry)) m.

Definition every_entry {K V} {P : K -> Prop} {Q : V -> Prop} (key : forall k, P k)
    (value : forall v, Q v) (m : map K V) : all_entries P Q m :=
  every (fun entry => match entry return P (fst entry) /\ Q (snd entry) with
                      | (k, v) => conj (key k) (value v)
                      end) m.

Definition all_cells {A} (P : A -> Prop) (s : store A) : Prop :=
  forall l x, store_get s l = Some x -> P x.

Section Cells.
  Context {A : Type} {P : A -> Prop}.
  Let holds (all : cells A) := forall l x, cell all l = Some x -> P x.
  Let holds_here (here : option A) := match here with Some x => P x | None => True end.

  Lemma no_cell : holds NoCell.
  Proof. discriminate. Qed.

  Lemma more_cells here even odd :
    holds_here here -> holds even -> holds odd -> holds (Cells here even odd).
  Proof. intros H E O [l | l |] x found; [exact (O l x found) | exact (E l x found) |].
    simpl in found. subst here. exact H. Qed.

  Lemma stored_cells next all : holds all -> all_cells P (Store next all).
  Proof. intros H l x. simpl. destruct (l <? next)%positive; [apply H | discriminate]. Qed.

  Definition every_cell (each : forall a, P a) (s : store A) : all_cells P s :=
    let (next, all) return all_cells P s := s in
    stored_cells next all ((fix below (all : cells A) : holds all :=
      match all with
      | NoCell => no_cell
      | Cells here even odd =>
          more_cells here even odd
            (match here return holds_here here with Some x => each x | None => I end)
            (below even) (below odd)
      end) all).
End Cells.

(** * Equality and order *)

Fixpoint data_induction (P : data -> Prop) (node : forall n xs, Forall P xs -> P (Node n xs))
    (a : data) : P a :=
  let (n, xs) return P a := a in node n xs (every (data_induction P node) xs).

Lemma compare_eq a : forall b, compare a b = Eq <-> a = b.
Proof.
  induction a as [m xs IH] using data_induction. intros [n ys]. simpl.
  assert (lists : lexicographic compare xs ys = Eq <-> xs = ys).
  { revert ys. induction IH as [| x xs first _ rest]; intros [| y ys]; simpl; try easy.
    specialize (first y). specialize (rest ys). split.
    - destruct (compare x y); try discriminate. intro same. f_equal; tauto.
    - intros [= -> ->]. rewrite (proj2 first eq_refl). tauto. }
  split.
  - destruct (Z.compare_spec m n); try discriminate. intro same. f_equal; tauto.
  - intros [= -> ->]. rewrite Z.compare_refl. tauto.
Qed.

Lemma compare_refl a : compare a a = Eq.
Proof. now apply compare_eq. Qed.

Lemma compare_antisym a : forall b, compare b a = CompOpp (compare a b).
Proof.
  induction a as [m xs IH] using data_induction. intros [n ys]. simpl.
  rewrite (Z.compare_antisym m n). destruct (m ?= n); try reflexivity. simpl.
  revert ys. induction IH as [| x xs first _ rest]; intros [| y ys]; try reflexivity. simpl.
  rewrite first. destruct (compare x y); try reflexivity. apply rest.
Qed.

Lemma compare_trans a : forall b c, compare a b = Lt -> compare b c = Lt -> compare a c = Lt.
Proof.
  induction a as [m xs IH] using data_induction. intros [n ys] [o zs]. simpl.
  destruct (Z.compare_spec m n), (Z.compare_spec n o), (Z.compare_spec m o); try easy; try lia.
  revert ys zs. induction IH as [| x xs first _ rest]; intros [| y ys] [| z zs]; try easy. simpl.
  destruct (compare x y) eqn:xy; try discriminate.
  - apply compare_eq in xy as ->. destruct (compare y z); try easy. apply rest.
  - destruct (compare y z) eqn:yz; try discriminate.
    + apply compare_eq in yz as <-. now rewrite xy.
    + now rewrite (first y z xy yz).
Qed.

Definition alone {A} (encode : A -> data) (a : A) : Prop := forall b, encode a = encode b -> a = b.

(** [Lemmas] proves this of the encodings of a semantics. *)
Definition injective {A} (encode : A -> data) : Prop := forall a, alone encode a.

Definition part (i : nat) (a : data) : data := let (_, xs) := a in nth i xs (Node 0 []).

Lemma injective_int : injective encode_int.
Proof. now intros a b [= ->]. Qed.

Lemma injective_location : injective encode_location.
Proof. now intros a b [= ->]. Qed.

Lemma alone_list {A} {f : A -> data} xs : Forall (alone f) xs -> alone (encode_list f) xs.
Proof.
  induction 1 as [| x xs first _ rest]; intros [| y ys] same; try easy.
  injection same as head tail. f_equal; [now apply first | apply rest].
  unfold encode_list. now rewrite tail.
Qed.

Lemma alone_pair {A B} {f : A -> data} {g : B -> data} a b :
  alone f a -> alone g b -> alone (encode_pair f g) (a, b).
Proof. intros first second [c d] [= left right]. f_equal; auto. Qed.

Definition injective_array {A} {f : A -> data} (each : forall a, alone f a) (xs : array A) :
  alone (encode_array f) xs := alone_list xs (every each xs).

Definition injective_map {K V} {f : K -> data} {g : V -> data} (key : forall k, alone f k)
    (value : forall v, alone g v) (m : map K V) : alone (encode_map f g) m :=
  alone_list m (every (fun entry => match entry return alone (encode_pair f g) entry with
                                    | (k, v) => alone_pair k v (key k) (value v)
                                    end) m).

Lemma of_bytes_bytes text : of_bytes (bytes text) = text.
Proof.
  induction text as [| b rest IH]; [reflexivity |].
  change (String (to_byte (of_byte b)) (of_bytes (bytes rest)) = String b rest).
  unfold to_byte, of_byte. now rewrite IH, N2Z.id, ascii_N_embedding.
Qed.

Lemma injective_string : injective encode_string.
Proof.
  intros a b same. rewrite <- (of_bytes_bytes a), <- (of_bytes_bytes b).
  f_equal. exact (injective_array injective_int _ _ same).
Qed.

Lemma eq_int a b : eq encode_int a b = (a =? b).
Proof. unfold eq. simpl. rewrite Z.eqb_compare. now destruct (a ?= b). Qed.

Lemma lt_int a b : lt encode_int a b = (a <? b).
Proof. unfold lt, Z.ltb. simpl. now destruct (a ?= b). Qed.

Section Order.
  Context {K : Type} {encode : K -> data}.

  Lemma eq_same a : eq encode a a = true.
  Proof. unfold eq. now rewrite compare_refl. Qed.

  Lemma eq_spec (distinct : injective encode) a b : reflect (a = b) (eq encode a b).
  Proof.
    apply iff_reflect. split; [intros ->; apply eq_same |]. unfold eq.
    destruct (compare _ _) eqn:same; try discriminate. intros _. now apply distinct, compare_eq.
  Qed.

  Lemma lt_irreflexive a : lt encode a a = false.
  Proof. unfold lt. now rewrite compare_refl. Qed.

  Lemma lt_trans a b c : lt encode a b = true -> lt encode b c = true -> lt encode a c = true.
  Proof.
    unfold lt. destruct (compare (encode a) (encode b)) eqn:ab; try discriminate.
    destruct (compare (encode b) (encode c)) eqn:bc; try discriminate.
    now rewrite (compare_trans _ _ _ ab bc).
  Qed.

  Lemma lt_total (distinct : injective encode) a b :
    lt encode a b = true \/ a = b \/ lt encode b a = true.
  Proof.
    unfold lt. rewrite (compare_antisym (encode a) (encode b)).
    destruct (compare (encode a) (encode b)) eqn:ab; auto.
    right. left. now apply distinct, compare_eq.
  Qed.

  (** * Maps *)

  Context {V : Type}.
  Implicit Type m : map K V.

  Lemma map_find_empty k : map_find encode (map_empty : map K V) k = None.
  Proof. reflexivity. Qed.

  Lemma map_find_set m k v key :
    map_find encode (map_set encode m k v) key =
    if eq encode key k then Some v else map_find encode m key.
  Proof.
    induction m as [| [j w] rest IH]; [reflexivity |]. simpl.
    destruct (compare (encode k) (encode j)) eqn:order; simpl; [| reflexivity |].
    - apply compare_eq in order. unfold eq. rewrite order. now destruct (compare _ _).
    - rewrite IH. unfold eq. destruct (compare (encode key) (encode k)) eqn:same; try reflexivity.
      apply compare_eq in same. now rewrite same, order.
  Qed.

  Lemma map_find_remove m k key :
    map_find encode (map_remove encode m k) key =
    if eq encode key k then None else map_find encode m key.
  Proof.
    induction m as [| [j w] rest IH]; simpl; [now destruct (eq encode key k) |].
    destruct (eq encode k j) eqn:same; simpl; rewrite IH; unfold eq in *.
    - destruct (compare (encode k) (encode j)) eqn:kj; try discriminate.
      apply compare_eq in kj. rewrite kj. now destruct (compare (encode key) (encode j)).
    - destruct (compare (encode key) (encode k)) eqn:found; try reflexivity.
      apply compare_eq in found. rewrite found. now destruct (compare (encode k) (encode j)).
  Qed.

  Lemma map_find_set_same m k v : map_find encode (map_set encode m k v) k = Some v.
  Proof. now rewrite map_find_set, eq_same. Qed.

  Lemma map_find_set_other (distinct : injective encode) m k v key :
    key <> k -> map_find encode (map_set encode m k v) key = map_find encode m key.
  Proof. rewrite map_find_set. now destruct (eq_spec distinct key k). Qed.

  Lemma map_find_in (distinct : injective encode) m k v :
    map_find encode m k = Some v -> In (k, v) m.
  Proof.
    induction m as [| [j w] rest IH]; simpl; [discriminate |].
    destruct (eq_spec distinct k j) as [-> | _]; [intros [= ->] |]; auto.
  Qed.

  (** True of every map that a run builds. *)
  Fixpoint ordered m : Prop :=
    match m with
    | [] => True
    | (k, _) :: rest => Forall (fun entry => lt encode k (fst entry) = true) rest /\ ordered rest
    end.

  Lemma Forall_map_set (P : K * V -> Prop) m k v :
    Forall P m -> P (k, v) -> Forall P (map_set encode m k v).
  Proof.
    induction 1 as [| [j w] rest first others IH]; simpl; [| destruct (compare _ _)]; auto.
  Qed.

  Lemma ordered_set m k v : ordered m -> ordered (map_set encode m k v).
  Proof.
    induction m as [| [j w] rest IH]; simpl; [auto |]. intros [below others].
    destruct (compare (encode k) (encode j)) eqn:order; simpl; repeat split; auto.
    - apply compare_eq in order. unfold lt. now rewrite order.
    - assert (first : lt encode k j = true) by (unfold lt; now rewrite order).
      constructor; [exact first |]. revert below. apply Forall_impl.
      intro entry. now apply lt_trans.
    - apply Forall_map_set; [exact below |]. unfold lt. simpl. now rewrite compare_antisym, order.
  Qed.

  Lemma ordered_remove m k : ordered m -> ordered (map_remove encode m k).
  Proof.
    induction m as [| [j w] rest IH]; simpl; [auto |]. intros [below others].
    destruct (eq encode k j); simpl; auto. split; auto.
    exact (incl_Forall (incl_filter _ _) below).
  Qed.
End Order.

(** * Integers *)

Lemma int_div_mod a b q r :
  int_div a b = Some q -> int_mod a b = Some r -> a = b * q + r /\ (0 <= r < b \/ b < r <= 0).
Proof.
  unfold int_div, int_mod. destruct (Z.eqb_spec b 0) as [| nonzero]; [discriminate |].
  intros [= <-] [= <-]. split; [now apply Z.div_mod | now apply Z.mod_bound_or].
Qed.

(** * Arrays *)

Section Arrays.
  Context {A : Type}.
  Implicit Type xs : array A.

  Lemma array_get_nth xs i :
    array_get xs i = if i <? 0 then None else nth_error xs (Z.to_nat i).
  Proof.
    unfold array_get, within, array_length. rewrite Z.leb_antisym.
    destruct (Z.ltb_spec i 0); [reflexivity |]. simpl.
    destruct (Z.ltb_spec i (Z.of_nat (length xs))); [reflexivity |].
    symmetry. apply nth_error_None. lia.
  Qed.

  Lemma array_length_push xs x : array_length (array_push xs x) = array_length xs + 1.
  Proof.
    unfold array_length, array_push. induction xs as [| y xs IH]; [reflexivity |].
    cbn [app length]. lia.
  Qed.

  Lemma array_get_push xs x i :
    array_get (array_push xs x) i = if i =? array_length xs then Some x else array_get xs i.
  Proof.
    rewrite !array_get_nth. unfold array_push, array_length.
    destruct (Z.ltb_spec i 0), (Z.eqb_spec i (Z.of_nat (length xs))) as [-> | other];
      try reflexivity; try lia.
    - now rewrite Nat2Z.id, nth_error_app2, PeanoNat.Nat.sub_diag.
    - assert (differs : Z.to_nat i <> length xs) by lia. clear other. revert differs.
      generalize (Z.to_nat i). induction xs as [| y xs IH]; intros [| n] differs; simpl in *; auto.
      + easy.
      + now destruct n.
  Qed.

  Lemma array_get_set xs ys i x j :
    array_set xs i x = Some ys -> array_get ys j = if j =? i then Some x else array_get xs j.
  Proof.
    unfold array_set, within, array_length.
    destruct (Z.leb_spec 0 i), (Z.ltb_spec i (Z.of_nat (length xs))); try discriminate.
    intros [= <-]. rewrite !array_get_nth.
    assert (replaced : forall (zs : list A) m n, (m < length zs)%nat ->
      nth_error (replace zs m x) n = if Nat.eqb n m then Some x else nth_error zs n).
    { induction zs as [| z zs IH]; intros [| m] [| n] inside; simpl in *; try easy. apply IH. lia. }
    rewrite replaced by lia.
    destruct (Z.ltb_spec j 0), (Z.eqb_spec j i), (PeanoNat.Nat.eqb_spec (Z.to_nat j) (Z.to_nat i));
      try reflexivity; lia.
  Qed.

  Lemma array_pop_push xs x : array_pop (array_push xs x) = Some (xs, x).
  Proof.
    unfold array_pop, array_push, rev'. rewrite <- rev_alt, rev_unit.
    now rewrite <- rev_alt, rev_involutive.
  Qed.
End Arrays.

(** * Stores *)

Section Stores.
  Context {A : Type}.
  Implicit Type s t : store A.

  Lemma cell_write (x : A) l : forall all k,
    cell (write all l x) k = if (k =? l)%positive then Some x else cell all k.
  Proof.
    induction l as [l IH | l IH |]; intros [| here even odd] [k | k |]; simpl; try reflexivity;
      apply IH.
  Qed.

  Lemma store_get_empty l : store_get (store_empty : store A) l = None.
  Proof. simpl. now destruct (l <? 1)%positive. Qed.

  Lemma store_alloc_fresh s x t l : store_alloc s x = (t, l) -> store_get s l = None.
  Proof. destruct s. intros [= _ <-]. simpl. now rewrite Pos.ltb_irrefl. Qed.

  Lemma store_get_alloc s x t l k :
    store_alloc s x = (t, l) ->
    store_get t k = if (k =? l)%positive then Some x else store_get s k.
  Proof.
    destruct s as [next all]. intros [= <- <-]. simpl. rewrite cell_write.
    destruct (Pos.eqb_spec k next), (Pos.ltb_spec k next), (Pos.ltb_spec k (Pos.succ next));
      try reflexivity; lia.
  Qed.

  Lemma store_get_set s l x t k :
    store_set s l x = Some t ->
    store_get t k = if (k =? l)%positive then Some x else store_get s k.
  Proof.
    destruct s as [next all]. unfold store_set. simpl.
    destruct (l <? next)%positive eqn:inside; [destruct (cell all l) |]; try discriminate.
    intros [= <-]. simpl. rewrite cell_write.
    destruct (Pos.eqb_spec k l) as [-> | _]; [now rewrite inside | reflexivity].
  Qed.
End Stores.
