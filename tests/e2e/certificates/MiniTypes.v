(** For [skel coq miniml --types]: an environment is a function, which holds values. *)

Definition ident := nat.
Definition env := ident -> option value.
