(** What Skel's standard library means. Each function has its name in Skel, and one that may have
    no result gives an [option]. [ModelFacts] has lemmas about them. *)

From Coq Require Import Bool BinNat BinInt Ascii String List.
From Coq Require DecimalString.
Import ListNotations.
Local Open Scope Z_scope.
Set Warnings "-register-all".

(** * Equality and order

    Values are compared as trees. Each type that a semantics compares has an encoding, in which a
    constructor's label is its place in its type. *)

Inductive data := Node (label : Z) (parts : list data).

(** A list is below those that it begins. *)
Definition lexicographic {A} (compare : A -> A -> comparison) :=
  fix lists (xs ys : list A) : comparison :=
    match xs, ys with
    | [], [] => Eq
    | [], _ :: _ => Lt
    | _ :: _, [] => Gt
    | x :: xs, y :: ys => match compare x y with Eq => lists xs ys | other => other end
    end.

Fixpoint compare (a b : data) : comparison :=
  let (m, xs) := a in
  let (n, ys) := b in
  match m ?= n with Eq => lexicographic compare xs ys | other => other end.

Definition eq {A} (encode : A -> data) (a b : A) : bool :=
  match compare (encode a) (encode b) with Eq => true | _ => false end.

Definition lt {A} (encode : A -> data) (a b : A) : bool :=
  match compare (encode a) (encode b) with Lt => true | _ => false end.

Definition encode_list {A} (encode : A -> data) (xs : list A) : data :=
  Node 0 (List.map encode xs).

Definition encode_pair {A B} (first : A -> data) (second : B -> data) (pair : A * B) : data :=
  let (a, b) := pair in Node 0 [first a; second b].

(** * Integers *)

Definition int := Z.
Definition encode_int (n : int) : data := Node n [].

Definition int_add := Z.add.
Definition int_sub := Z.sub.
Definition int_mul := Z.mul.
Definition int_div (a b : Z) : option Z := if b =? 0 then None else Some (Z.div a b).
Definition int_mod (a b : Z) : option Z := if b =? 0 then None else Some (Z.modulo a b).
Definition int_pow (a n : Z) : option Z := if n <? 0 then None else Some (Z.pow a n).
Definition int_shift_left (a n : Z) : option Z := if n <? 0 then None else Some (Z.shiftl a n).
Definition int_shift_right (a n : Z) : option Z := if n <? 0 then None else Some (Z.shiftr a n).
Definition int_and := Z.land.
Definition int_xor := Z.lxor.
Definition int_bit_length (a : Z) : Z := if a =? 0 then 0 else Z.log2 (Z.abs a) + 1.

(** * Arrays *)

Definition array (A : Type) := list A.
Definition encode_array {A} (encode : A -> data) : array A -> data := encode_list encode.

Definition array_empty {A} : array A := [].
Definition array_length {A} (xs : array A) : Z := Z.of_nat (length xs).
Definition within {A} (xs : array A) (i : Z) : bool := (0 <=? i) && (i <? array_length xs).

Definition array_get {A} (xs : array A) (i : Z) : option A :=
  if within xs i then nth_error xs (Z.to_nat i) else None.

Fixpoint replace {A} (xs : list A) (i : nat) (new : A) : list A :=
  match xs, i with
  | [], _ => []
  | _ :: rest, O => new :: rest
  | x :: rest, S i => x :: replace rest i new
  end.

Definition array_set {A} (xs : array A) (i : Z) (x : A) : option (array A) :=
  if within xs i then Some (replace xs (Z.to_nat i) x) else None.

Definition array_push {A} (xs : array A) (x : A) : array A := xs ++ [x].

Definition array_pop {A} (xs : array A) : option (array A * A) :=
  match rev' xs with [] => None | x :: before => Some (rev' before, x) end.

(** * Strings

    A string is its bytes in UTF-8, whose order is that of the code points. *)

Definition string := String.string.
Definition of_byte (b : ascii) : Z := Z.of_N (N_of_ascii b).
Definition to_byte (n : Z) : ascii := ascii_of_N (Z.to_N n).
Definition bytes (text : string) : list Z := List.map of_byte (list_ascii_of_string text).
Definition of_bytes (all : list Z) : string := string_of_list_ascii (List.map to_byte all).
Definition encode_string (text : string) : data := encode_list encode_int (bytes text).

(** The bytes of each code point. All but the first have the form 10xxxxxx. *)
Fixpoint characters (text : string) : list string :=
  match text with
  | EmptyString => []
  | String b rest =>
      match characters rest with
      | (String (Ascii _ _ _ _ _ _ false true) _ as more) :: others => String b more :: others
      | others => String b EmptyString :: others
      end
  end.

Definition code_point (character : string) : Z :=
  match bytes character with
  | [] => 0
  | [only] => only
  | first :: rest =>
      fold_left (fun code b => code * 64 + b mod 64) rest (first mod 2 ^ (6 - array_length rest))
  end.

Definition character (code : Z) : string :=
  let digit n := 128 + (code / 64 ^ n) mod 64 in
  of_bytes
    (if code <? 0x80 then [code]
     else if code <? 0x800 then [0xC0 + code / 64; digit 0]
     else if code <? 0x10000 then [0xE0 + code / 64 ^ 2; digit 1; digit 0]
     else [0xF0 + code / 64 ^ 3; digit 2; digit 1; digit 0]).

Definition string_concat : string -> string -> string := String.append.
Definition string_length (text : string) : Z := array_length (characters text).
Definition string_code_points (text : string) : list Z := List.map code_point (characters text).

Definition string_slice (text : string) (from to : Z) : option string :=
  if (0 <=? from) && (from <=? to) && (to <=? string_length text)
  then Some (String.concat "" (skipn (Z.to_nat from) (firstn (Z.to_nat to) (characters text))))
  else None.

Definition string_code_point (text : string) (i : Z) : option Z :=
  option_map code_point (array_get (characters text) i).

Definition between (low high n : Z) : bool := (low <=? n) && (n <=? high).

Definition string_of_code_point (code : Z) : option string :=
  if between 0 0xD7FF code || between 0xE000 0x10FFFF code then Some (character code) else None.

Definition string_find (text part : string) : option Z :=
  option_map (fun start => string_length (substring 0 start text)) (index 0 part text).

(** [skip] bytes of a separator are still to come. *)
Fixpoint pieces (separator : string) (skip : nat) (text : string) : list string :=
  match text, skip with
  | EmptyString, _ => [EmptyString]
  | String _ rest, S fewer => pieces separator fewer rest
  | String b rest, O =>
      if prefix separator text
      then EmptyString :: pieces separator (pred (String.length separator)) rest
      else let others := pieces separator O rest in String b (hd EmptyString others) :: tl others
  end.

Definition string_split (text separator : string) : list string :=
  match separator with EmptyString => characters text | _ => pieces separator O text end.

Definition string_repeat (text : string) (times : Z) : option string :=
  if times <? 0 then None else Some (Z.iter times (String.append text) EmptyString).

Fixpoint after_spaces (all : list Z) : list Z :=
  match all with
  | b :: rest => if (b =? 32) || between 9 13 b then after_spaces rest else all
  | [] => []
  end.

Definition string_trim (text : string) : string :=
  of_bytes (rev' (after_spaces (rev' (after_spaces (bytes text))))).

Definition string_upper (text : string) : string :=
  of_bytes (List.map (fun b => if between 97 122 b then b - 32 else b) (bytes text)).

Definition string_lower (text : string) : string :=
  of_bytes (List.map (fun b => if between 65 90 b then b + 32 else b) (bytes text)).

Definition int_to_string (n : Z) : string := DecimalString.NilZero.string_of_int (Z.to_int n).

Definition int_of_string (text : string) : option Z :=
  let unsigned digits := option_map Z.of_uint (DecimalString.NilZero.uint_of_string digits) in
  match text with
  | String "-" digits => option_map Z.opp (unsigned digits)
  | String "+" digits => unsigned digits
  | _ => unsigned text
  end.

(** * Maps

    A map is the list of its entries, by rising key. *)

Definition map (K V : Type) := list (K * V).

Definition encode_map {K V} (key : K -> data) (value : V -> data) : map K V -> data :=
  encode_list (encode_pair key value).

Definition map_empty {K V} : map K V := [].
Definition map_size {K V} (m : map K V) : Z := array_length m.
Definition map_to_list {K V} (m : map K V) : list (K * V) := m.
Definition map_first {K V} (m : map K V) : option (K * V) := hd_error m.
Definition map_last {K V} (m : map K V) : option (K * V) := hd_error (rev' m).

Section Keys.
  Context {K V : Type} (encode : K -> data).

  Fixpoint map_find (m : map K V) (key : K) : option V :=
    match m with
    | [] => None
    | (k, v) :: rest => if eq encode key k then Some v else map_find rest key
    end.

  Fixpoint map_set (m : map K V) (key : K) (value : V) : map K V :=
    match m with
    | [] => [(key, value)]
    | (k, v) :: rest =>
        match compare (encode key) (encode k) with
        | Lt => (key, value) :: m
        | Eq => (key, value) :: rest
        | Gt => (k, v) :: map_set rest key value
        end
    end.

  Definition map_remove (m : map K V) (key : K) : map K V :=
    filter (fun entry => negb (eq encode key (fst entry))) m.

  Definition map_before (m : map K V) (key : K) : option (K * V) :=
    find (fun entry => lt encode (fst entry) key) (rev' m).

  Definition map_after (m : map K V) (key : K) : option (K * V) :=
    find (fun entry => lt encode key (fst entry)) m.
End Keys.

(** * Stores

    A location is the number of its cell, from 1, and the way to that cell in a binary tree. *)

Definition location := positive.
Definition encode_location (l : location) : data := encode_int (Zpos l).

Inductive cells (A : Type) := NoCell | Cells (here : option A) (even odd : cells A).
Arguments NoCell {A}.
Arguments Cells {A}.

Fixpoint cell {A} (all : cells A) (l : location) : option A :=
  match all, l with
  | NoCell, _ => None
  | Cells here _ _, xH => here
  | Cells _ even _, xO rest => cell even rest
  | Cells _ _ odd, xI rest => cell odd rest
  end.

Fixpoint write {A} (all : cells A) (l : location) (x : A) : cells A :=
  let '(here, even, odd) :=
    match all with NoCell => (None, NoCell, NoCell) | Cells h e o => (h, e, o) end in
  match l with
  | xH => Cells (Some x) even odd
  | xO rest => Cells here (write even rest x) odd
  | xI rest => Cells here even (write odd rest x)
  end.

Inductive store (A : Type) := Store (next : location) (all : cells A).
Arguments Store {A}.

Definition store_empty {A} : store A := Store xH NoCell.

Definition store_alloc {A} (s : store A) (x : A) : store A * location :=
  let (next, all) := s in (Store (Pos.succ next) (write all next x), next).

Definition store_get {A} (s : store A) (l : location) : option A :=
  let (next, all) := s in if (l <? next)%positive then cell all l else None.

Definition store_swap {A} (s : store A) (l : location) (x : A) : option (store A * A) :=
  let (next, all) := s in option_map (fun old => (Store next (write all l x), old)) (store_get s l).

Definition store_set {A} (s : store A) (l : location) (x : A) : option (store A) :=
  option_map fst (store_swap s l x).

(** * The run

    A relation speaks of results alone: output leaves no trace, and what ends the run has none. *)

Definition measuring := false.
Definition print (text : string) := tt.
Definition print_error (text : string) := tt.
Definition refuse {A} (message : string) : option A := None.
Definition end_run (status : Z) : option unit := None.
