(** What the replay of a derivation is built from. Nothing here needs to be trusted. *)

From Coq Require BinInt String.

Definition int_equal := BinInt.Z.eq_dec.
Definition string_equal := String.string_dec.

Lemma apply_equal {A B} {f g : A -> B} {a b : A} : f = g -> a = b -> f a = g b.
Proof. intros -> ->. exact eq_refl. Qed.

Lemma cast {P Q : Prop} : P = Q -> P -> Q.
Proof. intros ->. exact (fun holds => holds). Qed.

(** A test that failed on some terms would pass on the patterns, so the two differ. *)
Lemma differ {terms patterns : bool} : terms = patterns -> terms = false -> patterns = true -> False.
Proof. intros -> ->. discriminate. Qed.
