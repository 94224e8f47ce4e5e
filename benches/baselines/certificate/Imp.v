(* The baseline of the benchmark `certify`: the same theorems about imp, in one file, from the
   prototype of the generator, which spells out the whole simulation for each path. *)
Require Import Prelude.
Set Warnings "-non-recursive,-non-full-mutual".
Unset Elimination Schemes.
Section Certificate.
Variable t_ident : Type.
Variable t_numeral : Type.
Variable t_boolean : Type.
Variable t_value : Type.
Variable t_state : Type.
Inductive t_expr : Type :=
| C_Iconst : t_numeral -> t_expr
| C_Bconst : t_boolean -> t_expr
| C_Var : t_ident -> t_expr
| C_Plus : t_expr -> t_expr -> t_expr
| C_Equal : t_expr -> t_expr -> t_expr
| C_Not : t_expr -> t_expr
with t_stmt : Type :=
| C_Skip : t_stmt
| C_Assign : t_ident -> t_expr -> t_stmt
| C_Seq : t_stmt -> t_stmt -> t_stmt
| C_If : t_expr -> t_stmt -> t_stmt -> t_stmt
| C_While : t_expr -> t_stmt -> t_stmt.
Variable f_of_numeral : t_numeral -> t_value -> Prop.
Variable f_of_boolean : t_boolean -> t_value -> Prop.
Variable f_add : t_value -> t_value -> t_value -> Prop.
Variable f_equal : t_value -> t_value -> t_value -> Prop.
Variable f_negate : t_value -> t_value -> Prop.
Variable f_is_true : t_value -> Prop.
Variable f_is_false : t_value -> Prop.
Variable f_read : t_state -> t_ident -> t_value -> Prop.
Variable f_write : t_state -> t_ident -> t_value -> t_state -> Prop.

(** * The big-step semantics *)
Inductive bs_eval : t_state -> t_expr -> t_state -> t_value -> Prop :=
| bs_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value) :
    f_of_numeral v_n v_v ->
    bs_eval v_s (C_Iconst v_n) v_s v_v
| bs_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value) :
    f_of_boolean v_b v_v ->
    bs_eval v_s (C_Bconst v_b) v_s v_v
| bs_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value) :
    f_read v_s v_x v_v ->
    bs_eval v_s (C_Var v_x) v_s v_v
| bs_eval'Plus'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    bs_eval v_s1 v_e2 v_s2 v_v2 ->
    f_add v_v1 v_v2 v_v ->
    bs_eval v_s (C_Plus v_e1 v_e2) v_s2 v_v
| bs_eval'Equal'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    bs_eval v_s1 v_e2 v_s2 v_v2 ->
    f_equal v_v1 v_v2 v_v ->
    bs_eval v_s (C_Equal v_e1 v_e2) v_s2 v_v
| bs_eval'Not'1 (v_s : t_state) (v_e1 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    f_negate v_v1 v_v ->
    bs_eval v_s (C_Not v_e1) v_s1 v_v
with bs_exec : t_state -> t_stmt -> t_state -> Prop :=
| bs_exec'Skip'1 (v_s : t_state) :
    bs_exec v_s C_Skip v_s
| bs_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : t_expr) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_write v_s1 v_x v_v v_r1 ->
    bs_exec v_s (C_Assign v_x v_e) v_r1
| bs_exec'Seq'1 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_r1 : t_state) :
    bs_exec v_s v_c1 v_s1 ->
    bs_exec v_s1 v_c2 v_r1 ->
    bs_exec v_s (C_Seq v_c1 v_c2) v_r1
| bs_exec'If'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    bs_exec v_s1 v_c1 v_r1 ->
    bs_exec v_s (C_If v_e v_c1 v_c2) v_r1
| bs_exec'If'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_r2 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    bs_exec v_s1 v_c2 v_r2 ->
    bs_exec v_s (C_If v_e v_c1 v_c2) v_r2
| bs_exec'While'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    bs_exec v_s1 v_c1 v_s2 ->
    bs_exec v_s2 (C_While v_e v_c1) v_r1 ->
    bs_exec v_s (C_While v_e v_c1) v_r1
| bs_exec'While'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    bs_exec v_s (C_While v_e v_c1) v_s1.
CoInductive div_eval : t_state -> t_expr -> Prop :=
| div_eval'Plus'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) :
    div_eval v_s v_e1 ->
    div_eval v_s (C_Plus v_e1 v_e2)
| div_eval'Plus'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    div_eval v_s1 v_e2 ->
    div_eval v_s (C_Plus v_e1 v_e2)
| div_eval'Equal'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) :
    div_eval v_s v_e1 ->
    div_eval v_s (C_Equal v_e1 v_e2)
| div_eval'Equal'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    div_eval v_s1 v_e2 ->
    div_eval v_s (C_Equal v_e1 v_e2)
| div_eval'Not'1 (v_s : t_state) (v_e1 : t_expr) :
    div_eval v_s v_e1 ->
    div_eval v_s (C_Not v_e1)
with div_exec : t_state -> t_stmt -> Prop :=
| div_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : t_expr) :
    div_eval v_s v_e ->
    div_exec v_s (C_Assign v_x v_e)
| div_exec'Seq'1 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) :
    div_exec v_s v_c1 ->
    div_exec v_s (C_Seq v_c1 v_c2)
| div_exec'Seq'2 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) :
    bs_exec v_s v_c1 v_s1 ->
    div_exec v_s1 v_c2 ->
    div_exec v_s (C_Seq v_c1 v_c2)
| div_exec'If'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) :
    div_eval v_s v_e ->
    div_exec v_s (C_If v_e v_c1 v_c2)
| div_exec'If'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    div_exec v_s1 v_c1 ->
    div_exec v_s (C_If v_e v_c1 v_c2)
| div_exec'If'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    div_exec v_s1 v_c2 ->
    div_exec v_s (C_If v_e v_c1 v_c2)
| div_exec'While'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) :
    div_eval v_s v_e ->
    div_exec v_s (C_While v_e v_c1)
| div_exec'While'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    div_exec v_s1 v_c1 ->
    div_exec v_s (C_While v_e v_c1)
| div_exec'While'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    bs_exec v_s1 v_c1 v_s2 ->
    div_exec v_s2 (C_While v_e v_c1) ->
    div_exec v_s (C_While v_e v_c1).

(** * The small-step semantics *)
Inductive x_expr : Type :=
| E_Iconst : t_numeral -> x_expr
| E_Bconst : t_boolean -> x_expr
| E_Var : t_ident -> x_expr
| E_Plus : x_expr -> x_expr -> x_expr
| E_Equal : x_expr -> x_expr -> x_expr
| E_Not : x_expr -> x_expr
| E_Ret_eval : t_state -> t_value -> x_expr
with x_stmt : Type :=
| E_Skip : x_stmt
| E_Assign : t_ident -> x_expr -> x_stmt
| E_Seq : x_stmt -> x_stmt -> x_stmt
| E_If : x_expr -> x_stmt -> x_stmt -> x_stmt
| E_While : x_expr -> x_stmt -> x_stmt
| E_While1 : t_state -> x_expr -> x_expr -> x_stmt -> x_stmt
| E_While2 : t_state -> x_stmt -> x_expr -> x_stmt -> x_stmt
| E_Ret_exec : t_state -> x_stmt.
Fixpoint inj_expr (a : t_expr) {struct a} : x_expr := match a  with
  | C_Iconst u0 => E_Iconst u0
  | C_Bconst u0 => E_Bconst u0
  | C_Var u0 => E_Var u0
  | C_Plus u0 u1 => E_Plus (inj_expr u0) (inj_expr u1)
  | C_Equal u0 u1 => E_Equal (inj_expr u0) (inj_expr u1)
  | C_Not u0 => E_Not (inj_expr u0)
  end
with inj_stmt (a : t_stmt) {struct a} : x_stmt := match a  with
  | C_Skip => E_Skip
  | C_Assign u0 u1 => E_Assign u0 (inj_expr u1)
  | C_Seq u0 u1 => E_Seq (inj_stmt u0) (inj_stmt u1)
  | C_If u0 u1 u2 => E_If (inj_expr u0) (inj_stmt u1) (inj_stmt u2)
  | C_While u0 u1 => E_While (inj_expr u0) (inj_stmt u1)
  end.
Definition conf_eval : Type := (t_state * x_expr)%type.
Definition conf_exec : Type := (t_state * x_stmt)%type.
Inductive step_eval : conf_eval -> conf_eval -> Prop :=
| step_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value) :
    f_of_numeral v_n v_v ->
    step_eval (v_s, (E_Iconst v_n)) (v_s, (E_Ret_eval v_s v_v))
| step_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value) :
    f_of_boolean v_b v_v ->
    step_eval (v_s, (E_Bconst v_b)) (v_s, (E_Ret_eval v_s v_v))
| step_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value) :
    f_read v_s v_x v_v ->
    step_eval (v_s, (E_Var v_x)) (v_s, (E_Ret_eval v_s v_v))
| step_eval'Plus'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_s, v_e1) (v_z1, v_z2) ->
    step_eval (v_s, (E_Plus v_e1 v_e2)) (v_z1, (E_Plus v_z2 v_e2))
| step_eval'Plus'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr) :
    step_eval (v_s1, v_e2) (v_z3, v_z4) ->
    step_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) v_e2)) (v_s, (E_Plus (E_Ret_eval v_z3 v_v1) v_z4))
| step_eval'Plus'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    f_add v_v1 v_v2 v_v ->
    step_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2))) (v_s, (E_Ret_eval v_s2 v_v))
| step_eval'Equal'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_s, v_e1) (v_z1, v_z2) ->
    step_eval (v_s, (E_Equal v_e1 v_e2)) (v_z1, (E_Equal v_z2 v_e2))
| step_eval'Equal'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr) :
    step_eval (v_s1, v_e2) (v_z3, v_z4) ->
    step_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) v_e2)) (v_s, (E_Equal (E_Ret_eval v_z3 v_v1) v_z4))
| step_eval'Equal'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    f_equal v_v1 v_v2 v_v ->
    step_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2))) (v_s, (E_Ret_eval v_s2 v_v))
| step_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_s, v_e1) (v_z1, v_z2) ->
    step_eval (v_s, (E_Not v_e1)) (v_z1, (E_Not v_z2))
| step_eval'Not'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value) :
    f_negate v_v1 v_v ->
    step_eval (v_s, (E_Not (E_Ret_eval v_s1 v_v1))) (v_s, (E_Ret_eval v_s1 v_v))
with step_exec : conf_exec -> conf_exec -> Prop :=
| step_exec'Skip'1 (v_s : t_state) :
    step_exec (v_s, E_Skip) (v_s, (E_Ret_exec v_s))
| step_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : x_expr) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_s, v_e) (v_z1, v_z2) ->
    step_exec (v_s, (E_Assign v_x v_e)) (v_z1, (E_Assign v_x v_z2))
| step_exec'Assign'2 (v_s : t_state) (v_x : t_ident) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    f_write v_s1 v_x v_v v_r1 ->
    step_exec (v_s, (E_Assign v_x (E_Ret_eval v_s1 v_v))) (v_s, (E_Ret_exec v_r1))
| step_exec'Seq'1 (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt) :
    step_exec (v_s, v_c1) (v_z1, v_z2) ->
    step_exec (v_s, (E_Seq v_c1 v_c2)) (v_z1, (E_Seq v_z2 v_c2))
| step_exec'Seq'2 (v_s : t_state) (v_s1 : t_state) (v_c2 : x_stmt) :
    step_exec (v_s, (E_Seq (E_Ret_exec v_s1) v_c2)) (v_s1, v_c2)
| step_exec'If'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_s, v_e) (v_z1, v_z2) ->
    step_exec (v_s, (E_If v_e v_c1 v_c2)) (v_z1, (E_If v_z2 v_c1 v_c2))
| step_exec'If'2 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt) :
    f_is_true v_v ->
    step_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2)) (v_s1, v_c1)
| step_exec'If'3 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt) :
    f_is_false v_v ->
    step_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2)) (v_s1, v_c2)
| step_exec'While'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
    step_exec (v_s, (E_While v_e v_c1)) (v_s, (E_While1 v_s v_e v_e v_c1))
| step_exec'While1'1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr) :
    step_eval (v_w1, v_w2) (v_z1, v_z2) ->
    step_exec (v_s, (E_While1 v_w1 v_w2 v_e v_c1)) (v_s, (E_While1 v_z1 v_z2 v_e v_c1))
| step_exec'While1'2 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt) :
    f_is_true v_v ->
    step_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1)) (v_s, (E_While2 v_s1 v_c1 v_e v_c1))
| step_exec'While1'3 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt) :
    f_is_false v_v ->
    step_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1)) (v_s, (E_Ret_exec v_s1))
| step_exec'While2'1 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt) :
    step_exec (v_w3, v_w4) (v_z1, v_z2) ->
    step_exec (v_s, (E_While2 v_w3 v_w4 v_e v_c1)) (v_s, (E_While2 v_z1 v_z2 v_e v_c1))
| step_exec'While2'2 (v_s : t_state) (v_w3 : t_state) (v_s2 : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
    step_exec (v_s, (E_While2 v_w3 (E_Ret_exec v_s2) v_e v_c1)) (v_s2, (E_While v_e v_c1)).

(** * Injections and filters *)
Definition View_expr (a : t_expr) (b : x_expr) : Prop := match b  with
  | E_Iconst u0 => a = C_Iconst u0 /\ True
  | E_Bconst u0 => a = C_Bconst u0 /\ True
  | E_Var u0 => a = C_Var u0 /\ True
  | E_Plus u0 u1 => exists o0 o1, a = C_Plus o0 o1 /\ u0 = inj_expr o0 /\ u1 = inj_expr o1 /\ True
  | E_Equal u0 u1 => exists o0 o1, a = C_Equal o0 o1 /\ u0 = inj_expr o0 /\ u1 = inj_expr o1 /\ True
  | E_Not u0 => exists o0, a = C_Not o0 /\ u0 = inj_expr o0 /\ True
  | E_Ret_eval u0 u1 => False
  end.
Lemma viewc_Iconst (u0 : t_numeral) :
  View_expr (C_Iconst u0) (E_Iconst u0).
Proof. exact (conj eq_refl I). Qed.
Lemma viewc_Bconst (u0 : t_boolean) :
  View_expr (C_Bconst u0) (E_Bconst u0).
Proof. exact (conj eq_refl I). Qed.
Lemma viewc_Var (u0 : t_ident) :
  View_expr (C_Var u0) (E_Var u0).
Proof. exact (conj eq_refl I). Qed.
Lemma viewc_Plus (u0 : t_expr) (u1 : t_expr) :
  View_expr (C_Plus u0 u1) (E_Plus (inj_expr u0) (inj_expr u1)).
Proof. exact (ex_intro _ u0 (ex_intro _ u1 (conj eq_refl (conj eq_refl (conj eq_refl I))))). Qed.
Lemma viewc_Equal (u0 : t_expr) (u1 : t_expr) :
  View_expr (C_Equal u0 u1) (E_Equal (inj_expr u0) (inj_expr u1)).
Proof. exact (ex_intro _ u0 (ex_intro _ u1 (conj eq_refl (conj eq_refl (conj eq_refl I))))). Qed.
Lemma viewc_Not (u0 : t_expr) :
  View_expr (C_Not u0) (E_Not (inj_expr u0)).
Proof. exact (ex_intro _ u0 (conj eq_refl (conj eq_refl I))). Qed.
Lemma view_expr (a : t_expr) (b : x_expr) :
  b = inj_expr a -> View_expr a b.
Proof. intros ->.
  exact (match a return View_expr a (inj_expr a) with
  | C_Iconst u0 => viewc_Iconst u0
  | C_Bconst u0 => viewc_Bconst u0
  | C_Var u0 => viewc_Var u0
  | C_Plus u0 u1 => viewc_Plus u0 u1
  | C_Equal u0 u1 => viewc_Equal u0 u1
  | C_Not u0 => viewc_Not u0
  end). Qed.
Definition Inj_expr (a : t_expr) := forall b, inj_expr a = inj_expr b -> a = b.
Definition View_stmt (a : t_stmt) (b : x_stmt) : Prop := match b  with
  | E_Skip => a = C_Skip /\ True
  | E_Assign u0 u1 => exists o1, a = C_Assign u0 o1 /\ u1 = inj_expr o1 /\ True
  | E_Seq u0 u1 => exists o0 o1, a = C_Seq o0 o1 /\ u0 = inj_stmt o0 /\ u1 = inj_stmt o1 /\ True
  | E_If u0 u1 u2 => exists o0 o1 o2, a = C_If o0 o1 o2 /\ u0 = inj_expr o0 /\ u1 = inj_stmt o1 /\ u2 = inj_stmt o2 /\ True
  | E_While u0 u1 => exists o0 o1, a = C_While o0 o1 /\ u0 = inj_expr o0 /\ u1 = inj_stmt o1 /\ True
  | E_While1 u0 u1 u2 u3 => False
  | E_While2 u0 u1 u2 u3 => False
  | E_Ret_exec u0 => False
  end.
Lemma viewc_Skip  :
  View_stmt C_Skip E_Skip.
Proof. exact (conj eq_refl I). Qed.
Lemma viewc_Assign (u0 : t_ident) (u1 : t_expr) :
  View_stmt (C_Assign u0 u1) (E_Assign u0 (inj_expr u1)).
Proof. exact (ex_intro _ u1 (conj eq_refl (conj eq_refl I))). Qed.
Lemma viewc_Seq (u0 : t_stmt) (u1 : t_stmt) :
  View_stmt (C_Seq u0 u1) (E_Seq (inj_stmt u0) (inj_stmt u1)).
Proof. exact (ex_intro _ u0 (ex_intro _ u1 (conj eq_refl (conj eq_refl (conj eq_refl I))))). Qed.
Lemma viewc_If (u0 : t_expr) (u1 : t_stmt) (u2 : t_stmt) :
  View_stmt (C_If u0 u1 u2) (E_If (inj_expr u0) (inj_stmt u1) (inj_stmt u2)).
Proof. exact (ex_intro _ u0 (ex_intro _ u1 (ex_intro _ u2 (conj eq_refl (conj eq_refl (conj eq_refl (conj eq_refl I))))))). Qed.
Lemma viewc_While (u0 : t_expr) (u1 : t_stmt) :
  View_stmt (C_While u0 u1) (E_While (inj_expr u0) (inj_stmt u1)).
Proof. exact (ex_intro _ u0 (ex_intro _ u1 (conj eq_refl (conj eq_refl (conj eq_refl I))))). Qed.
Lemma view_stmt (a : t_stmt) (b : x_stmt) :
  b = inj_stmt a -> View_stmt a b.
Proof. intros ->.
  exact (match a return View_stmt a (inj_stmt a) with
  | C_Skip => viewc_Skip
  | C_Assign u0 u1 => viewc_Assign u0 u1
  | C_Seq u0 u1 => viewc_Seq u0 u1
  | C_If u0 u1 u2 => viewc_If u0 u1 u2
  | C_While u0 u1 => viewc_While u0 u1
  end). Qed.
Definition Inj_stmt (a : t_stmt) := forall b, inj_stmt a = inj_stmt b -> a = b.
Lemma injective_C_Iconst (u0 : t_numeral) :
  Inj_expr (C_Iconst u0).
Proof. intros b Q.
  destruct (view_expr b (E_Iconst u0) Q) as (-> & _).
  exact eq_refl. Qed.
Lemma injective_C_Bconst (u0 : t_boolean) :
  Inj_expr (C_Bconst u0).
Proof. intros b Q.
  destruct (view_expr b (E_Bconst u0) Q) as (-> & _).
  exact eq_refl. Qed.
Lemma injective_C_Var (u0 : t_ident) :
  Inj_expr (C_Var u0).
Proof. intros b Q.
  destruct (view_expr b (E_Var u0) Q) as (-> & _).
  exact eq_refl. Qed.
Lemma injective_C_Plus (u0 : t_expr) (u1 : t_expr)(Iu0 : Inj_expr u0) (Iu1 : Inj_expr u1) :
  Inj_expr (C_Plus u0 u1).
Proof. intros b Q.
  destruct (view_expr b (E_Plus (inj_expr u0) (inj_expr u1)) Q) as (ou0 & ou1 & -> & Qu0 & Qu1 & _).
  destruct (Iu0 ou0 Qu0).
  destruct (Iu1 ou1 Qu1).
  exact eq_refl. Qed.
Lemma injective_C_Equal (u0 : t_expr) (u1 : t_expr)(Iu0 : Inj_expr u0) (Iu1 : Inj_expr u1) :
  Inj_expr (C_Equal u0 u1).
Proof. intros b Q.
  destruct (view_expr b (E_Equal (inj_expr u0) (inj_expr u1)) Q) as (ou0 & ou1 & -> & Qu0 & Qu1 & _).
  destruct (Iu0 ou0 Qu0).
  destruct (Iu1 ou1 Qu1).
  exact eq_refl. Qed.
Lemma injective_C_Not (u0 : t_expr)(Iu0 : Inj_expr u0) :
  Inj_expr (C_Not u0).
Proof. intros b Q.
  destruct (view_expr b (E_Not (inj_expr u0)) Q) as (ou0 & -> & Qu0 & _).
  destruct (Iu0 ou0 Qu0).
  exact eq_refl. Qed.
Lemma injective_C_Skip  :
  Inj_stmt C_Skip.
Proof. intros b Q.
  destruct (view_stmt b E_Skip Q) as (-> & _).
  exact eq_refl. Qed.
Lemma injective_C_Assign (u0 : t_ident) (u1 : t_expr)(Iu1 : Inj_expr u1) :
  Inj_stmt (C_Assign u0 u1).
Proof. intros b Q.
  destruct (view_stmt b (E_Assign u0 (inj_expr u1)) Q) as (ou1 & -> & Qu1 & _).
  destruct (Iu1 ou1 Qu1).
  exact eq_refl. Qed.
Lemma injective_C_Seq (u0 : t_stmt) (u1 : t_stmt)(Iu0 : Inj_stmt u0) (Iu1 : Inj_stmt u1) :
  Inj_stmt (C_Seq u0 u1).
Proof. intros b Q.
  destruct (view_stmt b (E_Seq (inj_stmt u0) (inj_stmt u1)) Q) as (ou0 & ou1 & -> & Qu0 & Qu1 & _).
  destruct (Iu0 ou0 Qu0).
  destruct (Iu1 ou1 Qu1).
  exact eq_refl. Qed.
Lemma injective_C_If (u0 : t_expr) (u1 : t_stmt) (u2 : t_stmt)(Iu0 : Inj_expr u0) (Iu1 : Inj_stmt u1) (Iu2 : Inj_stmt u2) :
  Inj_stmt (C_If u0 u1 u2).
Proof. intros b Q.
  destruct (view_stmt b (E_If (inj_expr u0) (inj_stmt u1) (inj_stmt u2)) Q) as (ou0 & ou1 & ou2 & -> & Qu0 & Qu1 & Qu2 & _).
  destruct (Iu0 ou0 Qu0).
  destruct (Iu1 ou1 Qu1).
  destruct (Iu2 ou2 Qu2).
  exact eq_refl. Qed.
Lemma injective_C_While (u0 : t_expr) (u1 : t_stmt)(Iu0 : Inj_expr u0) (Iu1 : Inj_stmt u1) :
  Inj_stmt (C_While u0 u1).
Proof. intros b Q.
  destruct (view_stmt b (E_While (inj_expr u0) (inj_stmt u1)) Q) as (ou0 & ou1 & -> & Qu0 & Qu1 & _).
  destruct (Iu0 ou0 Qu0).
  destruct (Iu1 ou1 Qu1).
  exact eq_refl. Qed.
Fixpoint injective_expr (a : t_expr) {struct a} : Inj_expr a := match a return Inj_expr a with
  | C_Iconst u0 => injective_C_Iconst u0
  | C_Bconst u0 => injective_C_Bconst u0
  | C_Var u0 => injective_C_Var u0
  | C_Plus u0 u1 => injective_C_Plus u0 u1 (injective_expr u0) (injective_expr u1)
  | C_Equal u0 u1 => injective_C_Equal u0 u1 (injective_expr u0) (injective_expr u1)
  | C_Not u0 => injective_C_Not u0 (injective_expr u0)
  end
with injective_stmt (a : t_stmt) {struct a} : Inj_stmt a := match a return Inj_stmt a with
  | C_Skip => injective_C_Skip
  | C_Assign u0 u1 => injective_C_Assign u0 u1 (injective_expr u1)
  | C_Seq u0 u1 => injective_C_Seq u0 u1 (injective_stmt u0) (injective_stmt u1)
  | C_If u0 u1 u2 => injective_C_If u0 u1 u2 (injective_expr u0) (injective_stmt u1) (injective_stmt u2)
  | C_While u0 u1 => injective_C_While u0 u1 (injective_expr u0) (injective_stmt u1)
  end.

(** * Big-step implies small-step *)
Definition K_eval'Plus'1 (v_e2 : x_expr) (c : conf_eval) : conf_eval := let '(v_s, v_e1) := c in (v_s, (E_Plus v_e1 v_e2)).
Lemma mono_K_eval'Plus'1 (v_e2 : x_expr) :
  mono step_eval step_eval (K_eval'Plus'1 v_e2).
Proof. intros [v_s v_e1] [v_z1 v_z2] H.
  exact (step_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 H). Qed.
Definition K_eval'Plus'2 (v_s : t_state) (v_v1 : t_value) (c : conf_eval) : conf_eval := let '(v_s1, v_e2) := c in (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) v_e2)).
Lemma mono_K_eval'Plus'2 (v_s : t_state) (v_v1 : t_value) :
  mono step_eval step_eval (K_eval'Plus'2 v_s v_v1).
Proof. intros [v_s1 v_e2] [v_z3 v_z4] H.
  exact (step_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H). Qed.
Definition K_eval'Equal'1 (v_e2 : x_expr) (c : conf_eval) : conf_eval := let '(v_s, v_e1) := c in (v_s, (E_Equal v_e1 v_e2)).
Lemma mono_K_eval'Equal'1 (v_e2 : x_expr) :
  mono step_eval step_eval (K_eval'Equal'1 v_e2).
Proof. intros [v_s v_e1] [v_z1 v_z2] H.
  exact (step_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 H). Qed.
Definition K_eval'Equal'2 (v_s : t_state) (v_v1 : t_value) (c : conf_eval) : conf_eval := let '(v_s1, v_e2) := c in (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) v_e2)).
Lemma mono_K_eval'Equal'2 (v_s : t_state) (v_v1 : t_value) :
  mono step_eval step_eval (K_eval'Equal'2 v_s v_v1).
Proof. intros [v_s1 v_e2] [v_z3 v_z4] H.
  exact (step_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H). Qed.
Definition K_eval'Not'1  (c : conf_eval) : conf_eval := let '(v_s, v_e1) := c in (v_s, (E_Not v_e1)).
Lemma mono_K_eval'Not'1  :
  mono step_eval step_eval K_eval'Not'1.
Proof. intros [v_s v_e1] [v_z1 v_z2] H.
  exact (step_eval'Not'1 v_s v_e1 v_z1 v_z2 H). Qed.
Definition K_exec'Assign'1 (v_x : t_ident) (c : conf_eval) : conf_exec := let '(v_s, v_e) := c in (v_s, (E_Assign v_x v_e)).
Lemma mono_K_exec'Assign'1 (v_x : t_ident) :
  mono step_eval step_exec (K_exec'Assign'1 v_x).
Proof. intros [v_s v_e] [v_z1 v_z2] H.
  exact (step_exec'Assign'1 v_s v_x v_e v_z1 v_z2 H). Qed.
Definition K_exec'Seq'1 (v_c2 : x_stmt) (c : conf_exec) : conf_exec := let '(v_s, v_c1) := c in (v_s, (E_Seq v_c1 v_c2)).
Lemma mono_K_exec'Seq'1 (v_c2 : x_stmt) :
  mono step_exec step_exec (K_exec'Seq'1 v_c2).
Proof. intros [v_s v_c1] [v_z1 v_z2] H.
  exact (step_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 H). Qed.
Definition K_exec'If'1 (v_c1 : x_stmt) (v_c2 : x_stmt) (c : conf_eval) : conf_exec := let '(v_s, v_e) := c in (v_s, (E_If v_e v_c1 v_c2)).
Lemma mono_K_exec'If'1 (v_c1 : x_stmt) (v_c2 : x_stmt) :
  mono step_eval step_exec (K_exec'If'1 v_c1 v_c2).
Proof. intros [v_s v_e] [v_z1 v_z2] H.
  exact (step_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 H). Qed.
Definition K_exec'While1'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (c : conf_eval) : conf_exec := let '(v_w1, v_w2) := c in (v_s, (E_While1 v_w1 v_w2 v_e v_c1)).
Lemma mono_K_exec'While1'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  mono step_eval step_exec (K_exec'While1'1 v_s v_e v_c1).
Proof. intros [v_w1 v_w2] [v_z1 v_z2] H.
  exact (step_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 H). Qed.
Definition K_exec'While2'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (c : conf_exec) : conf_exec := let '(v_w3, v_w4) := c in (v_s, (E_While2 v_w3 v_w4 v_e v_c1)).
Lemma mono_K_exec'While2'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  mono step_exec step_exec (K_exec'While2'1 v_s v_e v_c1).
Proof. intros [v_w3 v_w4] [v_z1 v_z2] H.
  exact (step_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 H). Qed.
Definition Fw_eval (a0 : t_state) (a1 : t_expr) (b0 : t_state) (b1 : t_value) : Prop := exists (j0 : t_state), star step_eval (a0, (inj_expr a1)) (j0, (E_Ret_eval b0 b1)).
Definition Fw_exec (a0 : t_state) (a1 : t_stmt) (b0 : t_state) : Prop := exists (j0 : t_state), star step_exec (a0, (inj_stmt a1)) (j0, (E_Ret_exec b0)).
Lemma fw_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value)(H0 : f_of_numeral v_n v_v) :
  Fw_eval v_s (C_Iconst v_n) v_s v_v.
Proof. exists v_s.
  exact
    (star_step conf_eval step_eval (v_s, (E_Iconst v_n)) (v_s, (E_Ret_eval v_s v_v)) (v_s, (E_Ret_eval v_s v_v)) (step_eval'Iconst'1 v_s v_n v_v H0)
    (star_refl conf_eval step_eval (v_s, (E_Ret_eval v_s v_v)))). Qed.
Lemma fw_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value)(H0 : f_of_boolean v_b v_v) :
  Fw_eval v_s (C_Bconst v_b) v_s v_v.
Proof. exists v_s.
  exact
    (star_step conf_eval step_eval (v_s, (E_Bconst v_b)) (v_s, (E_Ret_eval v_s v_v)) (v_s, (E_Ret_eval v_s v_v)) (step_eval'Bconst'1 v_s v_b v_v H0)
    (star_refl conf_eval step_eval (v_s, (E_Ret_eval v_s v_v)))). Qed.
Lemma fw_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value)(H0 : f_read v_s v_x v_v) :
  Fw_eval v_s (C_Var v_x) v_s v_v.
Proof. exists v_s.
  exact
    (star_step conf_eval step_eval (v_s, (E_Var v_x)) (v_s, (E_Ret_eval v_s v_v)) (v_s, (E_Ret_eval v_s v_v)) (step_eval'Var'1 v_s v_x v_v H0)
    (star_refl conf_eval step_eval (v_s, (E_Ret_eval v_s v_v)))). Qed.
Lemma fw_eval'Plus'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H0 : Fw_eval v_s v_e1 v_s1 v_v1) (H1 : Fw_eval v_s1 v_e2 v_s2 v_v2) (H2 : f_add v_v1 v_v2 v_v) :
  Fw_eval v_s (C_Plus v_e1 v_e2) v_s2 v_v.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H1 as (j1_0 & R1).
  exists j0_0.
  exact
    (star_trans conf_eval step_eval (v_s, (E_Plus (inj_expr v_e1) (inj_expr v_e2))) (j0_0, (E_Plus (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Ret_eval v_s2 v_v)) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Plus'1 (inj_expr v_e2)) (mono_K_eval'Plus'1 (inj_expr v_e2)) (v_s, (inj_expr v_e1)) (j0_0, (E_Ret_eval v_s1 v_v1)) R0)
    (star_trans conf_eval step_eval (j0_0, (E_Plus (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Plus (E_Ret_eval j1_0 v_v1) (E_Ret_eval v_s2 v_v2))) (j0_0, (E_Ret_eval v_s2 v_v)) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Plus'2 j0_0 v_v1) (mono_K_eval'Plus'2 j0_0 v_v1) (v_s1, (inj_expr v_e2)) (j1_0, (E_Ret_eval v_s2 v_v2)) R1)
    (star_step conf_eval step_eval (j0_0, (E_Plus (E_Ret_eval j1_0 v_v1) (E_Ret_eval v_s2 v_v2))) (j0_0, (E_Ret_eval v_s2 v_v)) (j0_0, (E_Ret_eval v_s2 v_v)) (step_eval'Plus'3 j0_0 j1_0 v_v1 v_s2 v_v2 v_v H2)
    (star_refl conf_eval step_eval (j0_0, (E_Ret_eval v_s2 v_v)))))). Qed.
Lemma fw_eval'Equal'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H0 : Fw_eval v_s v_e1 v_s1 v_v1) (H1 : Fw_eval v_s1 v_e2 v_s2 v_v2) (H2 : f_equal v_v1 v_v2 v_v) :
  Fw_eval v_s (C_Equal v_e1 v_e2) v_s2 v_v.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H1 as (j1_0 & R1).
  exists j0_0.
  exact
    (star_trans conf_eval step_eval (v_s, (E_Equal (inj_expr v_e1) (inj_expr v_e2))) (j0_0, (E_Equal (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Ret_eval v_s2 v_v)) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Equal'1 (inj_expr v_e2)) (mono_K_eval'Equal'1 (inj_expr v_e2)) (v_s, (inj_expr v_e1)) (j0_0, (E_Ret_eval v_s1 v_v1)) R0)
    (star_trans conf_eval step_eval (j0_0, (E_Equal (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Equal (E_Ret_eval j1_0 v_v1) (E_Ret_eval v_s2 v_v2))) (j0_0, (E_Ret_eval v_s2 v_v)) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Equal'2 j0_0 v_v1) (mono_K_eval'Equal'2 j0_0 v_v1) (v_s1, (inj_expr v_e2)) (j1_0, (E_Ret_eval v_s2 v_v2)) R1)
    (star_step conf_eval step_eval (j0_0, (E_Equal (E_Ret_eval j1_0 v_v1) (E_Ret_eval v_s2 v_v2))) (j0_0, (E_Ret_eval v_s2 v_v)) (j0_0, (E_Ret_eval v_s2 v_v)) (step_eval'Equal'3 j0_0 j1_0 v_v1 v_s2 v_v2 v_v H2)
    (star_refl conf_eval step_eval (j0_0, (E_Ret_eval v_s2 v_v)))))). Qed.
Lemma fw_eval'Not'1 (v_s : t_state) (v_e1 : t_expr) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value)(H0 : Fw_eval v_s v_e1 v_s1 v_v1) (H1 : f_negate v_v1 v_v) :
  Fw_eval v_s (C_Not v_e1) v_s1 v_v.
Proof. pose proof H0 as (j0_0 & R0).
  exists j0_0.
  exact
    (star_trans conf_eval step_eval (v_s, (E_Not (inj_expr v_e1))) (j0_0, (E_Not (E_Ret_eval v_s1 v_v1))) (j0_0, (E_Ret_eval v_s1 v_v)) (star_map conf_eval conf_eval step_eval step_eval K_eval'Not'1 mono_K_eval'Not'1 (v_s, (inj_expr v_e1)) (j0_0, (E_Ret_eval v_s1 v_v1)) R0)
    (star_step conf_eval step_eval (j0_0, (E_Not (E_Ret_eval v_s1 v_v1))) (j0_0, (E_Ret_eval v_s1 v_v)) (j0_0, (E_Ret_eval v_s1 v_v)) (step_eval'Not'2 j0_0 v_s1 v_v1 v_v H1)
    (star_refl conf_eval step_eval (j0_0, (E_Ret_eval v_s1 v_v))))). Qed.
Lemma fw_exec'Skip'1 (v_s : t_state) :
  Fw_exec v_s C_Skip v_s.
Proof. exists v_s.
  exact
    (star_step conf_exec step_exec (v_s, E_Skip) (v_s, (E_Ret_exec v_s)) (v_s, (E_Ret_exec v_s)) (step_exec'Skip'1 v_s)
    (star_refl conf_exec step_exec (v_s, (E_Ret_exec v_s)))). Qed.
Lemma fw_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : t_expr) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H0 : Fw_eval v_s v_e v_s1 v_v) (H1 : f_write v_s1 v_x v_v v_r1) :
  Fw_exec v_s (C_Assign v_x v_e) v_r1.
Proof. pose proof H0 as (j0_0 & R0).
  exists j0_0.
  exact
    (star_trans conf_exec step_exec (v_s, (E_Assign v_x (inj_expr v_e))) (j0_0, (E_Assign v_x (E_Ret_eval v_s1 v_v))) (j0_0, (E_Ret_exec v_r1)) (star_map conf_eval conf_exec step_eval step_exec (K_exec'Assign'1 v_x) (mono_K_exec'Assign'1 v_x) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (j0_0, (E_Assign v_x (E_Ret_eval v_s1 v_v))) (j0_0, (E_Ret_exec v_r1)) (j0_0, (E_Ret_exec v_r1)) (step_exec'Assign'2 j0_0 v_x v_s1 v_v v_r1 H1)
    (star_refl conf_exec step_exec (j0_0, (E_Ret_exec v_r1))))). Qed.
Lemma fw_exec'Seq'1 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_r1 : t_state)(H0 : Fw_exec v_s v_c1 v_s1) (H1 : Fw_exec v_s1 v_c2 v_r1) :
  Fw_exec v_s (C_Seq v_c1 v_c2) v_r1.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H1 as (j1_0 & R1).
  exists j1_0.
  exact
    (star_trans conf_exec step_exec (v_s, (E_Seq (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))) (j1_0, (E_Ret_exec v_r1)) (star_map conf_exec conf_exec step_exec step_exec (K_exec'Seq'1 (inj_stmt v_c2)) (mono_K_exec'Seq'1 (inj_stmt v_c2)) (v_s, (inj_stmt v_c1)) (j0_0, (E_Ret_exec v_s1)) R0)
    (star_step conf_exec step_exec (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c2)) (j1_0, (E_Ret_exec v_r1)) (step_exec'Seq'2 j0_0 v_s1 (inj_stmt v_c2))
    (star_trans conf_exec step_exec (v_s1, (inj_stmt v_c2)) (j1_0, (E_Ret_exec v_r1)) (j1_0, (E_Ret_exec v_r1)) R1
    (star_refl conf_exec step_exec (j1_0, (E_Ret_exec v_r1)))))). Qed.
Lemma fw_exec'If'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H0 : Fw_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (H3 : Fw_exec v_s1 v_c1 v_r1) :
  Fw_exec v_s (C_If v_e v_c1 v_c2) v_r1.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H3 as (j3_0 & R3).
  exists j3_0.
  exact
    (star_trans conf_exec step_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (j3_0, (E_Ret_exec v_r1)) (star_map conf_eval conf_exec step_eval step_exec (K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (mono_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c1)) (j3_0, (E_Ret_exec v_r1)) (step_exec'If'2 j0_0 v_s1 v_v (inj_stmt v_c1) (inj_stmt v_c2) H2)
    (star_trans conf_exec step_exec (v_s1, (inj_stmt v_c1)) (j3_0, (E_Ret_exec v_r1)) (j3_0, (E_Ret_exec v_r1)) R3
    (star_refl conf_exec step_exec (j3_0, (E_Ret_exec v_r1)))))). Qed.
Lemma fw_exec'If'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_r2 : t_state)(H0 : Fw_eval v_s v_e v_s1 v_v) (H4 : f_is_false v_v) (H5 : Fw_exec v_s1 v_c2 v_r2) :
  Fw_exec v_s (C_If v_e v_c1 v_c2) v_r2.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H5 as (j5_0 & R5).
  exists j5_0.
  exact
    (star_trans conf_exec step_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (j5_0, (E_Ret_exec v_r2)) (star_map conf_eval conf_exec step_eval step_exec (K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (mono_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c2)) (j5_0, (E_Ret_exec v_r2)) (step_exec'If'3 j0_0 v_s1 v_v (inj_stmt v_c1) (inj_stmt v_c2) H4)
    (star_trans conf_exec step_exec (v_s1, (inj_stmt v_c2)) (j5_0, (E_Ret_exec v_r2)) (j5_0, (E_Ret_exec v_r2)) R5
    (star_refl conf_exec step_exec (j5_0, (E_Ret_exec v_r2)))))). Qed.
Lemma fw_exec'While'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state)(H0 : Fw_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (H3 : Fw_exec v_s1 v_c1 v_s2) (H4 : Fw_exec v_s2 (C_While v_e v_c1) v_r1) :
  Fw_exec v_s (C_While v_e v_c1) v_r1.
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H3 as (j3_0 & R3).
  pose proof H4 as (j4_0 & R4).
  exists j4_0.
  exact
    (star_step conf_exec step_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (step_exec'While'1 v_s (inj_expr v_e) (inj_stmt v_c1))
    (star_trans conf_exec step_exec (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (star_map conf_eval conf_exec step_eval step_exec (K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (step_exec'While1'2 v_s j0_0 v_s1 v_v (inj_expr v_e) (inj_stmt v_c1) H2)
    (star_trans conf_exec step_exec (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (star_map conf_exec conf_exec step_exec step_exec (K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s1, (inj_stmt v_c1)) (j3_0, (E_Ret_exec v_s2)) R3)
    (star_step conf_exec step_exec (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (v_s2, (E_While (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (step_exec'While2'2 v_s j3_0 v_s2 (inj_expr v_e) (inj_stmt v_c1))
    (star_trans conf_exec step_exec (v_s2, (E_While (inj_expr v_e) (inj_stmt v_c1))) (j4_0, (E_Ret_exec v_r1)) (j4_0, (E_Ret_exec v_r1)) R4
    (star_refl conf_exec step_exec (j4_0, (E_Ret_exec v_r1))))))))). Qed.
Lemma fw_exec'While'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value)(H0 : Fw_eval v_s v_e v_s1 v_v) (H5 : f_is_false v_v) :
  Fw_exec v_s (C_While v_e v_c1) v_s1.
Proof. pose proof H0 as (j0_0 & R0).
  exists v_s.
  exact
    (star_step conf_exec step_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_Ret_exec v_s1)) (step_exec'While'1 v_s (inj_expr v_e) (inj_stmt v_c1))
    (star_trans conf_exec step_exec (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_Ret_exec v_s1)) (star_map conf_eval conf_exec step_eval step_exec (K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_Ret_exec v_s1)) (v_s, (E_Ret_exec v_s1)) (step_exec'While1'3 v_s j0_0 v_s1 v_v (inj_expr v_e) (inj_stmt v_c1) H5)
    (star_refl conf_exec step_exec (v_s, (E_Ret_exec v_s1)))))). Qed.
Fixpoint fw_eval (a0 : t_state) (a1 : t_expr) (b0 : t_state) (b1 : t_value) (H : bs_eval a0 a1 b0 b1) {struct H} : Fw_eval a0 a1 b0 b1 :=
  match H in bs_eval a0 a1 b0 b1 return Fw_eval a0 a1 b0 b1 with
  | bs_eval'Iconst'1 v_s v_n v_v H0 => fw_eval'Iconst'1 v_s v_n v_v H0
  | bs_eval'Bconst'1 v_s v_b v_v H0 => fw_eval'Bconst'1 v_s v_b v_v H0
  | bs_eval'Var'1 v_s v_x v_v H0 => fw_eval'Var'1 v_s v_x v_v H0
  | bs_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => fw_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v (fw_eval v_s v_e1 v_s1 v_v1 H0) (fw_eval v_s1 v_e2 v_s2 v_v2 H1) H2
  | bs_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => fw_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v (fw_eval v_s v_e1 v_s1 v_v1 H0) (fw_eval v_s1 v_e2 v_s2 v_v2 H1) H2
  | bs_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v H0 H1 => fw_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v (fw_eval v_s v_e1 v_s1 v_v1 H0) H1
  end
with fw_exec (a0 : t_state) (a1 : t_stmt) (b0 : t_state) (H : bs_exec a0 a1 b0) {struct H} : Fw_exec a0 a1 b0 :=
  match H in bs_exec a0 a1 b0 return Fw_exec a0 a1 b0 with
  | bs_exec'Skip'1 v_s => fw_exec'Skip'1 v_s
  | bs_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 H0 H1 => fw_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 (fw_eval v_s v_e v_s1 v_v H0) H1
  | bs_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 H0 H1 => fw_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 (fw_exec v_s v_c1 v_s1 H0) (fw_exec v_s1 v_c2 v_r1 H1)
  | bs_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 H0 H2 H3 => fw_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 (fw_eval v_s v_e v_s1 v_v H0) H2 (fw_exec v_s1 v_c1 v_r1 H3)
  | bs_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 H0 H4 H5 => fw_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 (fw_eval v_s v_e v_s1 v_v H0) H4 (fw_exec v_s1 v_c2 v_r2 H5)
  | bs_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4 => fw_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 (fw_eval v_s v_e v_s1 v_v H0) H2 (fw_exec v_s1 v_c1 v_s2 H3) (fw_exec v_s2 (C_While v_e v_c1) v_r1 H4)
  | bs_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H5 => fw_exec'While'2 v_s v_e v_c1 v_s1 v_v (fw_eval v_s v_e v_s1 v_v H0) H5
  end.

(** * Extended big-step, and its inversion *)
Inductive ev_eval : t_state -> x_expr -> t_state -> t_value -> Prop :=
| evret_eval (a0 : t_state) (b0 : t_state) (b1 : t_value) :
    ev_eval a0 (E_Ret_eval b0 b1) b0 b1
| ev_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value) :
    f_of_numeral v_n v_v ->
    ev_eval v_s (E_Iconst v_n) v_s v_v
| ev_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value) :
    f_of_boolean v_b v_v ->
    ev_eval v_s (E_Bconst v_b) v_s v_v
| ev_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value) :
    f_read v_s v_x v_v ->
    ev_eval v_s (E_Var v_x) v_s v_v
| ev_eval'Plus'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    ev_eval v_s1 v_e2 v_s2 v_v2 ->
    f_add v_v1 v_v2 v_v ->
    ev_eval v_s (E_Plus v_e1 v_e2) v_s2 v_v
| ev_eval'Equal'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    ev_eval v_s1 v_e2 v_s2 v_v2 ->
    f_equal v_v1 v_v2 v_v ->
    ev_eval v_s (E_Equal v_e1 v_e2) v_s2 v_v
| ev_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    f_negate v_v1 v_v ->
    ev_eval v_s (E_Not v_e1) v_s1 v_v
with ev_exec : t_state -> x_stmt -> t_state -> Prop :=
| evret_exec (a0 : t_state) (b0 : t_state) :
    ev_exec a0 (E_Ret_exec b0) b0
| ev_exec'Skip'1 (v_s : t_state) :
    ev_exec v_s E_Skip v_s
| ev_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : x_expr) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_write v_s1 v_x v_v v_r1 ->
    ev_exec v_s (E_Assign v_x v_e) v_r1
| ev_exec'Seq'1 (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_r1 : t_state) :
    ev_exec v_s v_c1 v_s1 ->
    ev_exec v_s1 v_c2 v_r1 ->
    ev_exec v_s (E_Seq v_c1 v_c2) v_r1
| ev_exec'If'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_r1 ->
    ev_exec v_s (E_If v_e v_c1 v_c2) v_r1
| ev_exec'If'2 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_r2 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    ev_exec v_s1 v_c2 v_r2 ->
    ev_exec v_s (E_If v_e v_c1 v_c2) v_r2
| ev_exec'While'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    ev_exec v_s (E_While v_e v_c1) v_r1
| ev_exec'While'2 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    ev_exec v_s (E_While v_e v_c1) v_s1
| ev_exec'While1'1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    ev_exec v_s (E_While1 v_w1 v_w2 v_e v_c1) v_r1
| ev_exec'While1'2 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_false v_v ->
    ev_exec v_s (E_While1 v_w1 v_w2 v_e v_c1) v_s1
| ev_exec'While2'1 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) (v_s2 : t_state) (v_r1 : t_state) :
    ev_exec v_w3 v_w4 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    ev_exec v_s (E_While2 v_w3 v_w4 v_e v_c1) v_r1.
Inductive Ev_eval'Iconst (v_s : t_state) (v_n : t_numeral) : t_state -> t_value -> Prop :=
| Ev_eval'Iconst'1 (v_v : t_value) :
    f_of_numeral v_n v_v ->
    Ev_eval'Iconst v_s v_n v_s v_v.
Inductive Ev_eval'Bconst (v_s : t_state) (v_b : t_boolean) : t_state -> t_value -> Prop :=
| Ev_eval'Bconst'1 (v_v : t_value) :
    f_of_boolean v_b v_v ->
    Ev_eval'Bconst v_s v_b v_s v_v.
Inductive Ev_eval'Var (v_s : t_state) (v_x : t_ident) : t_state -> t_value -> Prop :=
| Ev_eval'Var'1 (v_v : t_value) :
    f_read v_s v_x v_v ->
    Ev_eval'Var v_s v_x v_s v_v.
Inductive Ev_eval'Plus (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) : t_state -> t_value -> Prop :=
| Ev_eval'Plus'1 (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    ev_eval v_s1 v_e2 v_s2 v_v2 ->
    f_add v_v1 v_v2 v_v ->
    Ev_eval'Plus v_s v_e1 v_e2 v_s2 v_v.
Inductive Ev_eval'Equal (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) : t_state -> t_value -> Prop :=
| Ev_eval'Equal'1 (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    ev_eval v_s1 v_e2 v_s2 v_v2 ->
    f_equal v_v1 v_v2 v_v ->
    Ev_eval'Equal v_s v_e1 v_e2 v_s2 v_v.
Inductive Ev_eval'Not (v_s : t_state) (v_e1 : x_expr) : t_state -> t_value -> Prop :=
| Ev_eval'Not'1 (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    f_negate v_v1 v_v ->
    Ev_eval'Not v_s v_e1 v_s1 v_v.
Inductive Ev_exec'Skip (v_s : t_state) : t_state -> Prop :=
| Ev_exec'Skip'1  :
    Ev_exec'Skip v_s v_s.
Inductive Ev_exec'Assign (v_s : t_state) (v_x : t_ident) (v_e : x_expr) : t_state -> Prop :=
| Ev_exec'Assign'1 (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_write v_s1 v_x v_v v_r1 ->
    Ev_exec'Assign v_s v_x v_e v_r1.
Inductive Ev_exec'Seq (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) : t_state -> Prop :=
| Ev_exec'Seq'1 (v_s1 : t_state) (v_r1 : t_state) :
    ev_exec v_s v_c1 v_s1 ->
    ev_exec v_s1 v_c2 v_r1 ->
    Ev_exec'Seq v_s v_c1 v_c2 v_r1.
Inductive Ev_exec'If (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) : t_state -> Prop :=
| Ev_exec'If'1 (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_r1 ->
    Ev_exec'If v_s v_e v_c1 v_c2 v_r1
| Ev_exec'If'2 (v_s1 : t_state) (v_v : t_value) (v_r2 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    ev_exec v_s1 v_c2 v_r2 ->
    Ev_exec'If v_s v_e v_c1 v_c2 v_r2.
Inductive Ev_exec'While (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) : t_state -> Prop :=
| Ev_exec'While'1 (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    Ev_exec'While v_s v_e v_c1 v_r1
| Ev_exec'While'2 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    Ev_exec'While v_s v_e v_c1 v_s1.
Inductive Ev_exec'While1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) : t_state -> Prop :=
| Ev_exec'While1'1 (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    Ev_exec'While1 v_s v_w1 v_w2 v_e v_c1 v_r1
| Ev_exec'While1'2 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_false v_v ->
    Ev_exec'While1 v_s v_w1 v_w2 v_e v_c1 v_s1.
Inductive Ev_exec'While2 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) : t_state -> Prop :=
| Ev_exec'While2'1 (v_s2 : t_state) (v_r1 : t_state) :
    ev_exec v_w3 v_w4 v_s2 ->
    ev_exec v_s2 (E_While v_e v_c1) v_r1 ->
    Ev_exec'While2 v_s v_w3 v_w4 v_e v_c1 v_r1.
Definition Inv_eval (a0 : t_state) (a1 : x_expr) (b0 : t_state) (b1 : t_value) : Prop := match a1  with
  | E_Iconst u0 => Ev_eval'Iconst a0 u0 b0 b1
  | E_Bconst u0 => Ev_eval'Bconst a0 u0 b0 b1
  | E_Var u0 => Ev_eval'Var a0 u0 b0 b1
  | E_Plus u0 u1 => Ev_eval'Plus a0 u0 u1 b0 b1
  | E_Equal u0 u1 => Ev_eval'Equal a0 u0 u1 b0 b1
  | E_Not u0 => Ev_eval'Not a0 u0 b0 b1
  | E_Ret_eval u0 u1 => b0 = u0 /\ b1 = u1 /\ True
  end.
Lemma inv_eval (a0 : t_state) (a1 : x_expr) (b0 : t_state) (b1 : t_value) (H : ev_eval a0 a1 b0 b1) :
  Inv_eval a0 a1 b0 b1.
Proof. exact (match H in ev_eval a0 a1 b0 b1 return Inv_eval a0 a1 b0 b1 with
  | evret_eval a0 b0 b1 => (conj eq_refl (conj eq_refl I))
  | ev_eval'Iconst'1 v_s v_n v_v H0 => Ev_eval'Iconst'1 v_s v_n v_v H0
  | ev_eval'Bconst'1 v_s v_b v_v H0 => Ev_eval'Bconst'1 v_s v_b v_v H0
  | ev_eval'Var'1 v_s v_x v_v H0 => Ev_eval'Var'1 v_s v_x v_v H0
  | ev_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => Ev_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2
  | ev_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => Ev_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2
  | ev_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v H0 H1 => Ev_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v H0 H1
  end). Qed.
Lemma invret_eval (a0 : t_state) (b0 : t_state) (b1 : t_value)(c0 : t_state) (c1 : t_value) (H : ev_eval a0 (E_Ret_eval b0 b1) c0 c1) :
  c0 = b0 /\ c1 = b1 /\ True.
Proof. exact (inv_eval a0 (E_Ret_eval b0 b1) c0 c1 H). Qed.
Definition Inv_exec (a0 : t_state) (a1 : x_stmt) (b0 : t_state) : Prop := match a1  with
  | E_Skip => Ev_exec'Skip a0 b0
  | E_Assign u0 u1 => Ev_exec'Assign a0 u0 u1 b0
  | E_Seq u0 u1 => Ev_exec'Seq a0 u0 u1 b0
  | E_If u0 u1 u2 => Ev_exec'If a0 u0 u1 u2 b0
  | E_While u0 u1 => Ev_exec'While a0 u0 u1 b0
  | E_While1 u0 u1 u2 u3 => Ev_exec'While1 a0 u0 u1 u2 u3 b0
  | E_While2 u0 u1 u2 u3 => Ev_exec'While2 a0 u0 u1 u2 u3 b0
  | E_Ret_exec u0 => b0 = u0 /\ True
  end.
Lemma inv_exec (a0 : t_state) (a1 : x_stmt) (b0 : t_state) (H : ev_exec a0 a1 b0) :
  Inv_exec a0 a1 b0.
Proof. exact (match H in ev_exec a0 a1 b0 return Inv_exec a0 a1 b0 with
  | evret_exec a0 b0 => (conj eq_refl I)
  | ev_exec'Skip'1 v_s => Ev_exec'Skip'1 v_s
  | ev_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 H0 H1 => Ev_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 H0 H1
  | ev_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 H0 H1 => Ev_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 H0 H1
  | ev_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 H0 H2 H3 => Ev_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 H0 H2 H3
  | ev_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 H0 H4 H5 => Ev_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 H0 H4 H5
  | ev_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4 => Ev_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4
  | ev_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H5 => Ev_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H5
  | ev_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4 => Ev_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4
  | ev_exec'While1'2 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v H0 H5 => Ev_exec'While1'2 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v H0 H5
  | ev_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_s2 v_r1 H3 H4 => Ev_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_s2 v_r1 H3 H4
  end). Qed.
Lemma invret_exec (a0 : t_state) (b0 : t_state)(c0 : t_state) (H : ev_exec a0 (E_Ret_exec b0) c0) :
  c0 = b0 /\ True.
Proof. exact (inv_exec a0 (E_Ret_exec b0) c0 H). Qed.

(** * Extended big-step implies big-step *)
Definition Dn_eval (a0 : t_state) (a1 : x_expr) (b0 : t_state) (b1 : t_value) : Prop := forall oa1, a1 = inj_expr oa1 -> bs_eval a0 oa1 b0 b1.
Definition Dn_exec (a0 : t_state) (a1 : x_stmt) (b0 : t_state) : Prop := forall oa1, a1 = inj_stmt oa1 -> bs_exec a0 oa1 b0.
Lemma dn_eval'Ret_eval (a0 : t_state) (u0 : t_state) (u1 : t_value) (b0 : t_state) (b1 : t_value) :
  Dn_eval a0 (E_Ret_eval u0 u1) b0 b1.
Proof. exact (fun t Q => False_ind _ (view_expr t (E_Ret_eval u0 u1) Q)). Qed.
Lemma dn_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value)(H0 : f_of_numeral v_n v_v) :
  Dn_eval v_s (E_Iconst v_n) v_s v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Iconst v_n) Q) as (-> & _).
  pose proof H0 as B0.
  exact (bs_eval'Iconst'1 v_s v_n v_v B0). Qed.
Lemma dn_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value)(H0 : f_of_boolean v_b v_v) :
  Dn_eval v_s (E_Bconst v_b) v_s v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Bconst v_b) Q) as (-> & _).
  pose proof H0 as B0.
  exact (bs_eval'Bconst'1 v_s v_b v_v B0). Qed.
Lemma dn_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value)(H0 : f_read v_s v_x v_v) :
  Dn_eval v_s (E_Var v_x) v_s v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Var v_x) Q) as (-> & _).
  pose proof H0 as B0.
  exact (bs_eval'Var'1 v_s v_x v_v B0). Qed.
Lemma dn_eval'Plus'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H0 : Dn_eval v_s v_e1 v_s1 v_v1) (H1 : Dn_eval v_s1 v_e2 v_s2 v_v2) (H2 : f_add v_v1 v_v2 v_v) :
  Dn_eval v_s (E_Plus v_e1 v_e2) v_s2 v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Plus v_e1 v_e2) Q) as (o_e1 & o_e2 & -> & -> & -> & _).
  pose proof (H0 o_e1 eq_refl) as B0.
  pose proof (H1 o_e2 eq_refl) as B1.
  pose proof H2 as B2.
  exact (bs_eval'Plus'1 v_s o_e1 o_e2 v_s1 v_v1 v_s2 v_v2 v_v B0 B1 B2). Qed.
Lemma dn_eval'Equal'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H0 : Dn_eval v_s v_e1 v_s1 v_v1) (H1 : Dn_eval v_s1 v_e2 v_s2 v_v2) (H2 : f_equal v_v1 v_v2 v_v) :
  Dn_eval v_s (E_Equal v_e1 v_e2) v_s2 v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Equal v_e1 v_e2) Q) as (o_e1 & o_e2 & -> & -> & -> & _).
  pose proof (H0 o_e1 eq_refl) as B0.
  pose proof (H1 o_e2 eq_refl) as B1.
  pose proof H2 as B2.
  exact (bs_eval'Equal'1 v_s o_e1 o_e2 v_s1 v_v1 v_s2 v_v2 v_v B0 B1 B2). Qed.
Lemma dn_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value)(H0 : Dn_eval v_s v_e1 v_s1 v_v1) (H1 : f_negate v_v1 v_v) :
  Dn_eval v_s (E_Not v_e1) v_s1 v_v.
Proof. intros t Q.
  destruct (view_expr t (E_Not v_e1) Q) as (o_e1 & -> & -> & _).
  pose proof (H0 o_e1 eq_refl) as B0.
  pose proof H1 as B1.
  exact (bs_eval'Not'1 v_s o_e1 v_s1 v_v1 v_v B0 B1). Qed.
Lemma dn_exec'While1 (a0 : t_state) (u0 : t_state) (u1 : x_expr) (u2 : x_expr) (u3 : x_stmt) (b0 : t_state) :
  Dn_exec a0 (E_While1 u0 u1 u2 u3) b0.
Proof. exact (fun t Q => False_ind _ (view_stmt t (E_While1 u0 u1 u2 u3) Q)). Qed.
Lemma dn_exec'While2 (a0 : t_state) (u0 : t_state) (u1 : x_stmt) (u2 : x_expr) (u3 : x_stmt) (b0 : t_state) :
  Dn_exec a0 (E_While2 u0 u1 u2 u3) b0.
Proof. exact (fun t Q => False_ind _ (view_stmt t (E_While2 u0 u1 u2 u3) Q)). Qed.
Lemma dn_exec'Ret_exec (a0 : t_state) (u0 : t_state) (b0 : t_state) :
  Dn_exec a0 (E_Ret_exec u0) b0.
Proof. exact (fun t Q => False_ind _ (view_stmt t (E_Ret_exec u0) Q)). Qed.
Lemma dn_exec'Skip'1 (v_s : t_state) :
  Dn_exec v_s E_Skip v_s.
Proof. intros t Q.
  destruct (view_stmt t E_Skip Q) as (-> & _).
  exact (bs_exec'Skip'1 v_s). Qed.
Lemma dn_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : x_expr) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H0 : Dn_eval v_s v_e v_s1 v_v) (H1 : f_write v_s1 v_x v_v v_r1) :
  Dn_exec v_s (E_Assign v_x v_e) v_r1.
Proof. intros t Q.
  destruct (view_stmt t (E_Assign v_x v_e) Q) as (o_e & -> & -> & _).
  pose proof (H0 o_e eq_refl) as B0.
  pose proof H1 as B1.
  exact (bs_exec'Assign'1 v_s v_x o_e v_s1 v_v v_r1 B0 B1). Qed.
Lemma dn_exec'Seq'1 (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_r1 : t_state)(H0 : Dn_exec v_s v_c1 v_s1) (H1 : Dn_exec v_s1 v_c2 v_r1) :
  Dn_exec v_s (E_Seq v_c1 v_c2) v_r1.
Proof. intros t Q.
  destruct (view_stmt t (E_Seq v_c1 v_c2) Q) as (o_c1 & o_c2 & -> & -> & -> & _).
  pose proof (H0 o_c1 eq_refl) as B0.
  pose proof (H1 o_c2 eq_refl) as B1.
  exact (bs_exec'Seq'1 v_s o_c1 o_c2 v_s1 v_r1 B0 B1). Qed.
Lemma dn_exec'If'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H0 : Dn_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (H3 : Dn_exec v_s1 v_c1 v_r1) :
  Dn_exec v_s (E_If v_e v_c1 v_c2) v_r1.
Proof. intros t Q.
  destruct (view_stmt t (E_If v_e v_c1 v_c2) Q) as (o_e & o_c1 & o_c2 & -> & -> & -> & -> & _).
  pose proof (H0 o_e eq_refl) as B0.
  pose proof H2 as B2.
  pose proof (H3 o_c1 eq_refl) as B3.
  exact (bs_exec'If'1 v_s o_e o_c1 o_c2 v_s1 v_v v_r1 B0 B2 B3). Qed.
Lemma dn_exec'If'2 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_r2 : t_state)(H0 : Dn_eval v_s v_e v_s1 v_v) (H4 : f_is_false v_v) (H5 : Dn_exec v_s1 v_c2 v_r2) :
  Dn_exec v_s (E_If v_e v_c1 v_c2) v_r2.
Proof. intros t Q.
  destruct (view_stmt t (E_If v_e v_c1 v_c2) Q) as (o_e & o_c1 & o_c2 & -> & -> & -> & -> & _).
  pose proof (H0 o_e eq_refl) as B0.
  pose proof H4 as B4.
  pose proof (H5 o_c2 eq_refl) as B5.
  exact (bs_exec'If'2 v_s o_e o_c1 o_c2 v_s1 v_v v_r2 B0 B4 B5). Qed.
Lemma dn_exec'While'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) (v_r1 : t_state)(H0 : Dn_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (H3 : Dn_exec v_s1 v_c1 v_s2) (H4 : Dn_exec v_s2 (E_While v_e v_c1) v_r1) :
  Dn_exec v_s (E_While v_e v_c1) v_r1.
Proof. intros t Q.
  destruct (view_stmt t (E_While v_e v_c1) Q) as (o_e & o_c1 & -> & -> & -> & _).
  pose proof (H0 o_e eq_refl) as B0.
  pose proof H2 as B2.
  pose proof (H3 o_c1 eq_refl) as B3.
  pose proof (H4 (C_While o_e o_c1) eq_refl) as B4.
  exact (bs_exec'While'1 v_s o_e o_c1 v_s1 v_v v_s2 v_r1 B0 B2 B3 B4). Qed.
Lemma dn_exec'While'2 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_s1 : t_state) (v_v : t_value)(H0 : Dn_eval v_s v_e v_s1 v_v) (H5 : f_is_false v_v) :
  Dn_exec v_s (E_While v_e v_c1) v_s1.
Proof. intros t Q.
  destruct (view_stmt t (E_While v_e v_c1) Q) as (o_e & o_c1 & -> & -> & -> & _).
  pose proof (H0 o_e eq_refl) as B0.
  pose proof H5 as B5.
  exact (bs_exec'While'2 v_s o_e o_c1 v_s1 v_v B0 B5). Qed.
Fixpoint dn_eval (a0 : t_state) (a1 : x_expr) (b0 : t_state) (b1 : t_value) (H : ev_eval a0 a1 b0 b1) {struct H} : Dn_eval a0 a1 b0 b1 :=
  match H in ev_eval a0 a1 b0 b1 return Dn_eval a0 a1 b0 b1 with
  | evret_eval a0 b0 b1 => dn_eval'Ret_eval a0 b0 b1 b0 b1
  | ev_eval'Iconst'1 v_s v_n v_v H0 => dn_eval'Iconst'1 v_s v_n v_v H0
  | ev_eval'Bconst'1 v_s v_b v_v H0 => dn_eval'Bconst'1 v_s v_b v_v H0
  | ev_eval'Var'1 v_s v_x v_v H0 => dn_eval'Var'1 v_s v_x v_v H0
  | ev_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => dn_eval'Plus'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v (dn_eval v_s v_e1 v_s1 v_v1 H0) (dn_eval v_s1 v_e2 v_s2 v_v2 H1) H2
  | ev_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v H0 H1 H2 => dn_eval'Equal'1 v_s v_e1 v_e2 v_s1 v_v1 v_s2 v_v2 v_v (dn_eval v_s v_e1 v_s1 v_v1 H0) (dn_eval v_s1 v_e2 v_s2 v_v2 H1) H2
  | ev_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v H0 H1 => dn_eval'Not'1 v_s v_e1 v_s1 v_v1 v_v (dn_eval v_s v_e1 v_s1 v_v1 H0) H1
  end
with dn_exec (a0 : t_state) (a1 : x_stmt) (b0 : t_state) (H : ev_exec a0 a1 b0) {struct H} : Dn_exec a0 a1 b0 :=
  match H in ev_exec a0 a1 b0 return Dn_exec a0 a1 b0 with
  | evret_exec a0 b0 => dn_exec'Ret_exec a0 b0 b0
  | ev_exec'Skip'1 v_s => dn_exec'Skip'1 v_s
  | ev_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 H0 H1 => dn_exec'Assign'1 v_s v_x v_e v_s1 v_v v_r1 (dn_eval v_s v_e v_s1 v_v H0) H1
  | ev_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 H0 H1 => dn_exec'Seq'1 v_s v_c1 v_c2 v_s1 v_r1 (dn_exec v_s v_c1 v_s1 H0) (dn_exec v_s1 v_c2 v_r1 H1)
  | ev_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 H0 H2 H3 => dn_exec'If'1 v_s v_e v_c1 v_c2 v_s1 v_v v_r1 (dn_eval v_s v_e v_s1 v_v H0) H2 (dn_exec v_s1 v_c1 v_r1 H3)
  | ev_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 H0 H4 H5 => dn_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v v_r2 (dn_eval v_s v_e v_s1 v_v H0) H4 (dn_exec v_s1 v_c2 v_r2 H5)
  | ev_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4 => dn_exec'While'1 v_s v_e v_c1 v_s1 v_v v_s2 v_r1 (dn_eval v_s v_e v_s1 v_v H0) H2 (dn_exec v_s1 v_c1 v_s2 H3) (dn_exec v_s2 (E_While v_e v_c1) v_r1 H4)
  | ev_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H5 => dn_exec'While'2 v_s v_e v_c1 v_s1 v_v (dn_eval v_s v_e v_s1 v_v H0) H5
  | ev_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v v_s2 v_r1 H0 H2 H3 H4 => dn_exec'While1 v_s v_w1 v_w2 v_e v_c1 v_r1
  | ev_exec'While1'2 v_s v_w1 v_w2 v_e v_c1 v_s1 v_v H0 H5 => dn_exec'While1 v_s v_w1 v_w2 v_e v_c1 v_s1
  | ev_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_s2 v_r1 H3 H4 => dn_exec'While2 v_s v_w3 v_w4 v_e v_c1 v_r1
  end.

(** * A small step followed by an extended big step *)
Definition Evc_eval (b0 : t_state) (b1 : t_value) (c : conf_eval) : Prop := let '(a0, a1) := c in ev_eval a0 a1 b0 b1.
Definition Cat_eval (c d : conf_eval) : Prop := forall b0 b1, Evc_eval b0 b1 d -> Evc_eval b0 b1 c.
Definition Evc_exec (b0 : t_state) (c : conf_exec) : Prop := let '(a0, a1) := c in ev_exec a0 a1 b0.
Definition Cat_exec (c d : conf_exec) : Prop := forall b0, Evc_exec b0 d -> Evc_exec b0 c.
Lemma cat_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value)(H0 : f_of_numeral v_n v_v) :
  Cat_eval (v_s, (E_Iconst v_n)) (v_s, (E_Ret_eval v_s v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Iconst'1 v_s v_n v_v H0). Qed.
Lemma cat_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value)(H0 : f_of_boolean v_b v_v) :
  Cat_eval (v_s, (E_Bconst v_b)) (v_s, (E_Ret_eval v_s v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Bconst'1 v_s v_b v_v H0). Qed.
Lemma cat_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value)(H0 : f_read v_s v_x v_v) :
  Cat_eval (v_s, (E_Var v_x)) (v_s, (E_Ret_eval v_s v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Var'1 v_s v_x v_v H0). Qed.
Lemma cat_eval'Plus'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_s, v_e1) (v_z1, v_z2)) :
  Cat_eval (v_s, (E_Plus v_e1 v_e2)) (v_z1, (E_Plus v_z2 v_e2)).
Proof. intros b0 b1 G.
  destruct ((inv_eval v_z1 (E_Plus v_z2 v_e2) b0 b1 G) : Ev_eval'Plus v_z1 v_z2 v_e2 b0 b1) as [p_s1 p_v1 p_s2 p_v2 p_v G0 G1 G2].
  exact (ev_eval'Plus'1 v_s v_e1 v_e2 p_s1 p_v1 p_s2 p_v2 p_v (H0 p_s1 p_v1 G0) G1 G2). Qed.
Lemma cat_eval'Plus'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr)(H1 : Cat_eval (v_s1, v_e2) (v_z3, v_z4)) :
  Cat_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) v_e2)) (v_s, (E_Plus (E_Ret_eval v_z3 v_v1) v_z4)).
Proof. intros b0 b1 G.
  destruct ((inv_eval v_s (E_Plus (E_Ret_eval v_z3 v_v1) v_z4) b0 b1 G) : Ev_eval'Plus v_s (E_Ret_eval v_z3 v_v1) v_z4 b0 b1) as [p_s1 p_v1 p_s2 p_v2 p_v G0 G1 G2].
  pose proof (invret_eval _ _ _ _ _ G0) as (-> & -> & _).
  exact (ev_eval'Plus'1 v_s (E_Ret_eval v_s1 v_v1) v_e2 v_s1 v_v1 p_s2 p_v2 p_v (evret_eval v_s v_s1 v_v1) (H1 p_s2 p_v2 G1) G2). Qed.
Lemma cat_eval'Plus'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H2 : f_add v_v1 v_v2 v_v) :
  Cat_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2))) (v_s, (E_Ret_eval v_s2 v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s2 v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Plus'1 v_s (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2) v_s1 v_v1 v_s2 v_v2 v_v (evret_eval v_s v_s1 v_v1) (evret_eval v_s1 v_s2 v_v2) H2). Qed.
Lemma cat_eval'Equal'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_s, v_e1) (v_z1, v_z2)) :
  Cat_eval (v_s, (E_Equal v_e1 v_e2)) (v_z1, (E_Equal v_z2 v_e2)).
Proof. intros b0 b1 G.
  destruct ((inv_eval v_z1 (E_Equal v_z2 v_e2) b0 b1 G) : Ev_eval'Equal v_z1 v_z2 v_e2 b0 b1) as [p_s1 p_v1 p_s2 p_v2 p_v G0 G1 G2].
  exact (ev_eval'Equal'1 v_s v_e1 v_e2 p_s1 p_v1 p_s2 p_v2 p_v (H0 p_s1 p_v1 G0) G1 G2). Qed.
Lemma cat_eval'Equal'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr)(H1 : Cat_eval (v_s1, v_e2) (v_z3, v_z4)) :
  Cat_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) v_e2)) (v_s, (E_Equal (E_Ret_eval v_z3 v_v1) v_z4)).
Proof. intros b0 b1 G.
  destruct ((inv_eval v_s (E_Equal (E_Ret_eval v_z3 v_v1) v_z4) b0 b1 G) : Ev_eval'Equal v_s (E_Ret_eval v_z3 v_v1) v_z4 b0 b1) as [p_s1 p_v1 p_s2 p_v2 p_v G0 G1 G2].
  pose proof (invret_eval _ _ _ _ _ G0) as (-> & -> & _).
  exact (ev_eval'Equal'1 v_s (E_Ret_eval v_s1 v_v1) v_e2 v_s1 v_v1 p_s2 p_v2 p_v (evret_eval v_s v_s1 v_v1) (H1 p_s2 p_v2 G1) G2). Qed.
Lemma cat_eval'Equal'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H2 : f_equal v_v1 v_v2 v_v) :
  Cat_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2))) (v_s, (E_Ret_eval v_s2 v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s2 v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Equal'1 v_s (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2) v_s1 v_v1 v_s2 v_v2 v_v (evret_eval v_s v_s1 v_v1) (evret_eval v_s1 v_s2 v_v2) H2). Qed.
Lemma cat_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_s, v_e1) (v_z1, v_z2)) :
  Cat_eval (v_s, (E_Not v_e1)) (v_z1, (E_Not v_z2)).
Proof. intros b0 b1 G.
  destruct ((inv_eval v_z1 (E_Not v_z2) b0 b1 G) : Ev_eval'Not v_z1 v_z2 b0 b1) as [p_s1 p_v1 p_v G0 G1].
  exact (ev_eval'Not'1 v_s v_e1 p_s1 p_v1 p_v (H0 p_s1 p_v1 G0) G1). Qed.
Lemma cat_eval'Not'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value)(H1 : f_negate v_v1 v_v) :
  Cat_eval (v_s, (E_Not (E_Ret_eval v_s1 v_v1))) (v_s, (E_Ret_eval v_s1 v_v)).
Proof. intros b0 b1 G.
  pose proof (invret_eval v_s v_s1 v_v b0 b1 G) as (-> & -> & _).
  exact (ev_eval'Not'1 v_s (E_Ret_eval v_s1 v_v1) v_s1 v_v1 v_v (evret_eval v_s v_s1 v_v1) H1). Qed.
Lemma cat_exec'Skip'1 (v_s : t_state) :
  Cat_exec (v_s, E_Skip) (v_s, (E_Ret_exec v_s)).
Proof. intros b0 G.
  pose proof (invret_exec v_s v_s b0 G) as (-> & _).
  exact (ev_exec'Skip'1 v_s). Qed.
Lemma cat_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_s, v_e) (v_z1, v_z2)) :
  Cat_exec (v_s, (E_Assign v_x v_e)) (v_z1, (E_Assign v_x v_z2)).
Proof. intros b0 G.
  destruct ((inv_exec v_z1 (E_Assign v_x v_z2) b0 G) : Ev_exec'Assign v_z1 v_x v_z2 b0) as [p_s1 p_v p_r1 G0 G1].
  exact (ev_exec'Assign'1 v_s v_x v_e p_s1 p_v p_r1 (H0 p_s1 p_v G0) G1). Qed.
Lemma cat_exec'Assign'2 (v_s : t_state) (v_x : t_ident) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H1 : f_write v_s1 v_x v_v v_r1) :
  Cat_exec (v_s, (E_Assign v_x (E_Ret_eval v_s1 v_v))) (v_s, (E_Ret_exec v_r1)).
Proof. intros b0 G.
  pose proof (invret_exec v_s v_r1 b0 G) as (-> & _).
  exact (ev_exec'Assign'1 v_s v_x (E_Ret_eval v_s1 v_v) v_s1 v_v v_r1 (evret_eval v_s v_s1 v_v) H1). Qed.
Lemma cat_exec'Seq'1 (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt)(H0 : Cat_exec (v_s, v_c1) (v_z1, v_z2)) :
  Cat_exec (v_s, (E_Seq v_c1 v_c2)) (v_z1, (E_Seq v_z2 v_c2)).
Proof. intros b0 G.
  destruct ((inv_exec v_z1 (E_Seq v_z2 v_c2) b0 G) : Ev_exec'Seq v_z1 v_z2 v_c2 b0) as [p_s1 p_r1 G0 G1].
  exact (ev_exec'Seq'1 v_s v_c1 v_c2 p_s1 p_r1 (H0 p_s1 G0) G1). Qed.
Lemma cat_exec'Seq'2 (v_s : t_state) (v_s1 : t_state) (v_c2 : x_stmt) :
  Cat_exec (v_s, (E_Seq (E_Ret_exec v_s1) v_c2)) (v_s1, v_c2).
Proof. intros b0 G.
  rename G into G1.
  exact (ev_exec'Seq'1 v_s (E_Ret_exec v_s1) v_c2 v_s1 b0 (evret_exec v_s v_s1) G1). Qed.
Lemma cat_exec'If'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_s, v_e) (v_z1, v_z2)) :
  Cat_exec (v_s, (E_If v_e v_c1 v_c2)) (v_z1, (E_If v_z2 v_c1 v_c2)).
Proof. intros b0 G.
  destruct ((inv_exec v_z1 (E_If v_z2 v_c1 v_c2) b0 G) : Ev_exec'If v_z1 v_z2 v_c1 v_c2 b0) as [p_s1 p_v p_r1 G0 G2 G3 | p_s1 p_v p_r2 G0 G4 G5].
  exact (ev_exec'If'1 v_s v_e v_c1 v_c2 p_s1 p_v p_r1 (H0 p_s1 p_v G0) G2 G3).
  exact (ev_exec'If'2 v_s v_e v_c1 v_c2 p_s1 p_v p_r2 (H0 p_s1 p_v G0) G4 G5). Qed.
Lemma cat_exec'If'2 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt)(H2 : f_is_true v_v) :
  Cat_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2)) (v_s1, v_c1).
Proof. intros b0 G.
  rename G into G3.
  exact (ev_exec'If'1 v_s (E_Ret_eval v_s1 v_v) v_c1 v_c2 v_s1 v_v b0 (evret_eval v_s v_s1 v_v) H2 G3). Qed.
Lemma cat_exec'If'3 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt)(H4 : f_is_false v_v) :
  Cat_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2)) (v_s1, v_c2).
Proof. intros b0 G.
  rename G into G5.
  exact (ev_exec'If'2 v_s (E_Ret_eval v_s1 v_v) v_c1 v_c2 v_s1 v_v b0 (evret_eval v_s v_s1 v_v) H4 G5). Qed.
Lemma cat_exec'While'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  Cat_exec (v_s, (E_While v_e v_c1)) (v_s, (E_While1 v_s v_e v_e v_c1)).
Proof. intros b0 G.
  destruct ((inv_exec v_s (E_While1 v_s v_e v_e v_c1) b0 G) : Ev_exec'While1 v_s v_s v_e v_e v_c1 b0) as [p_s1 p_v p_s2 p_r1 G0 G2 G3 G4 | p_s1 p_v G0 G5].
  exact (ev_exec'While'1 v_s v_e v_c1 p_s1 p_v p_s2 p_r1 G0 G2 G3 G4).
  exact (ev_exec'While'2 v_s v_e v_c1 p_s1 p_v G0 G5). Qed.
Lemma cat_exec'While1'1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr)(H0 : Cat_eval (v_w1, v_w2) (v_z1, v_z2)) :
  Cat_exec (v_s, (E_While1 v_w1 v_w2 v_e v_c1)) (v_s, (E_While1 v_z1 v_z2 v_e v_c1)).
Proof. intros b0 G.
  destruct ((inv_exec v_s (E_While1 v_z1 v_z2 v_e v_c1) b0 G) : Ev_exec'While1 v_s v_z1 v_z2 v_e v_c1 b0) as [p_s1 p_v p_s2 p_r1 G0 G2 G3 G4 | p_s1 p_v G0 G5].
  exact (ev_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 p_s1 p_v p_s2 p_r1 (H0 p_s1 p_v G0) G2 G3 G4).
  exact (ev_exec'While1'2 v_s v_w1 v_w2 v_e v_c1 p_s1 p_v (H0 p_s1 p_v G0) G5). Qed.
Lemma cat_exec'While1'2 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt)(H2 : f_is_true v_v) :
  Cat_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1)) (v_s, (E_While2 v_s1 v_c1 v_e v_c1)).
Proof. intros b0 G.
  destruct ((inv_exec v_s (E_While2 v_s1 v_c1 v_e v_c1) b0 G) : Ev_exec'While2 v_s v_s1 v_c1 v_e v_c1 b0) as [p_s2 p_r1 G3 G4].
  exact (ev_exec'While1'1 v_s v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1 v_s1 v_v p_s2 p_r1 (evret_eval v_w1 v_s1 v_v) H2 G3 G4). Qed.
Lemma cat_exec'While1'3 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt)(H5 : f_is_false v_v) :
  Cat_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1)) (v_s, (E_Ret_exec v_s1)).
Proof. intros b0 G.
  pose proof (invret_exec v_s v_s1 b0 G) as (-> & _).
  exact (ev_exec'While1'2 v_s v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1 v_s1 v_v (evret_eval v_w1 v_s1 v_v) H5). Qed.
Lemma cat_exec'While2'1 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt)(H3 : Cat_exec (v_w3, v_w4) (v_z1, v_z2)) :
  Cat_exec (v_s, (E_While2 v_w3 v_w4 v_e v_c1)) (v_s, (E_While2 v_z1 v_z2 v_e v_c1)).
Proof. intros b0 G.
  destruct ((inv_exec v_s (E_While2 v_z1 v_z2 v_e v_c1) b0 G) : Ev_exec'While2 v_s v_z1 v_z2 v_e v_c1 b0) as [p_s2 p_r1 G3 G4].
  exact (ev_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 p_s2 p_r1 (H3 p_s2 G3) G4). Qed.
Lemma cat_exec'While2'2 (v_s : t_state) (v_w3 : t_state) (v_s2 : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  Cat_exec (v_s, (E_While2 v_w3 (E_Ret_exec v_s2) v_e v_c1)) (v_s2, (E_While v_e v_c1)).
Proof. intros b0 G.
  rename G into G4.
  exact (ev_exec'While2'1 v_s v_w3 (E_Ret_exec v_s2) v_e v_c1 v_s2 b0 (evret_exec v_w3 v_s2) G4). Qed.
Fixpoint cat_eval (c d : conf_eval) (H : step_eval c d) {struct H} : Cat_eval c d :=
  match H in step_eval c d return Cat_eval c d with
  | step_eval'Iconst'1 v_s v_n v_v H0 => cat_eval'Iconst'1 v_s v_n v_v H0
  | step_eval'Bconst'1 v_s v_b v_v H0 => cat_eval'Bconst'1 v_s v_b v_v H0
  | step_eval'Var'1 v_s v_x v_v H0 => cat_eval'Var'1 v_s v_x v_v H0
  | step_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => cat_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 (cat_eval (v_s, v_e1) (v_z1, v_z2) H0)
  | step_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => cat_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 (cat_eval (v_s1, v_e2) (v_z3, v_z4) H1)
  | step_eval'Plus'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => cat_eval'Plus'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2
  | step_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => cat_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 (cat_eval (v_s, v_e1) (v_z1, v_z2) H0)
  | step_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => cat_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 (cat_eval (v_s1, v_e2) (v_z3, v_z4) H1)
  | step_eval'Equal'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => cat_eval'Equal'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2
  | step_eval'Not'1 v_s v_e1 v_z1 v_z2 H0 => cat_eval'Not'1 v_s v_e1 v_z1 v_z2 (cat_eval (v_s, v_e1) (v_z1, v_z2) H0)
  | step_eval'Not'2 v_s v_s1 v_v1 v_v H1 => cat_eval'Not'2 v_s v_s1 v_v1 v_v H1
  end
with cat_exec (c d : conf_exec) (H : step_exec c d) {struct H} : Cat_exec c d :=
  match H in step_exec c d return Cat_exec c d with
  | step_exec'Skip'1 v_s => cat_exec'Skip'1 v_s
  | step_exec'Assign'1 v_s v_x v_e v_z1 v_z2 H0 => cat_exec'Assign'1 v_s v_x v_e v_z1 v_z2 (cat_eval (v_s, v_e) (v_z1, v_z2) H0)
  | step_exec'Assign'2 v_s v_x v_s1 v_v v_r1 H1 => cat_exec'Assign'2 v_s v_x v_s1 v_v v_r1 H1
  | step_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 H0 => cat_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 (cat_exec (v_s, v_c1) (v_z1, v_z2) H0)
  | step_exec'Seq'2 v_s v_s1 v_c2 => cat_exec'Seq'2 v_s v_s1 v_c2
  | step_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 H0 => cat_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 (cat_eval (v_s, v_e) (v_z1, v_z2) H0)
  | step_exec'If'2 v_s v_s1 v_v v_c1 v_c2 H2 => cat_exec'If'2 v_s v_s1 v_v v_c1 v_c2 H2
  | step_exec'If'3 v_s v_s1 v_v v_c1 v_c2 H4 => cat_exec'If'3 v_s v_s1 v_v v_c1 v_c2 H4
  | step_exec'While'1 v_s v_e v_c1 => cat_exec'While'1 v_s v_e v_c1
  | step_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 H0 => cat_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 (cat_eval (v_w1, v_w2) (v_z1, v_z2) H0)
  | step_exec'While1'2 v_s v_w1 v_s1 v_v v_e v_c1 H2 => cat_exec'While1'2 v_s v_w1 v_s1 v_v v_e v_c1 H2
  | step_exec'While1'3 v_s v_w1 v_s1 v_v v_e v_c1 H5 => cat_exec'While1'3 v_s v_w1 v_s1 v_v v_e v_c1 H5
  | step_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 H3 => cat_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 (cat_exec (v_w3, v_w4) (v_z1, v_z2) H3)
  | step_exec'While2'2 v_s v_w3 v_s2 v_e v_c1 => cat_exec'While2'2 v_s v_w3 v_s2 v_e v_c1
  end.
Lemma finite_eval (a0 : t_state) (a1 : t_expr) (b0 : t_state) (b1 : t_value) :
  bs_eval a0 a1 b0 b1 <-> exists (j0 : t_state), star step_eval (a0, (inj_expr a1)) (j0, (E_Ret_eval b0 b1)).
Proof. split.
  exact (fw_eval a0 a1 b0 b1).
  intros (j0 & R).
  pose proof (star_back conf_eval step_eval (Evc_eval b0 b1) (fun c d s => (cat_eval c d s b0 b1)) _ _ R (evret_eval j0 b0 b1)) as G.
  pose proof (dn_eval a0 (inj_expr a1) b0 b1 G a1 eq_refl) as F.
  exact F. Qed.
Lemma finite_exec (a0 : t_state) (a1 : t_stmt) (b0 : t_state) :
  bs_exec a0 a1 b0 <-> exists (j0 : t_state), star step_exec (a0, (inj_stmt a1)) (j0, (E_Ret_exec b0)).
Proof. split.
  exact (fw_exec a0 a1 b0).
  intros (j0 & R).
  pose proof (star_back conf_exec step_exec (Evc_exec b0) (fun c d s => (cat_exec c d s b0)) _ _ R (evret_exec j0 b0)) as G.
  pose proof (dn_exec a0 (inj_stmt a1) b0 G a1 eq_refl) as F.
  exact F. Qed.

(** * Divergence implies an infinite run *)
Fixpoint size_expr (a : x_expr) {struct a} : nat := match a  with
  | E_Iconst u0 => S (0)
  | E_Bconst u0 => S (0)
  | E_Var u0 => S (0)
  | E_Plus u0 u1 => S (0 + size_expr u0 + size_expr u1)
  | E_Equal u0 u1 => S (0 + size_expr u0 + size_expr u1)
  | E_Not u0 => S (0 + size_expr u0)
  | E_Ret_eval u0 u1 => S (0)
  end
with size_stmt (a : x_stmt) {struct a} : nat := match a  with
  | E_Skip => S (0)
  | E_Assign u0 u1 => S (0 + size_expr u1)
  | E_Seq u0 u1 => S (0 + size_stmt u0 + size_stmt u1)
  | E_If u0 u1 u2 => S (0 + size_expr u0 + size_stmt u1 + size_stmt u2)
  | E_While u0 u1 => S (0 + size_expr u0 + size_stmt u1)
  | E_While1 u0 u1 u2 u3 => S (0 + size_expr u1 + size_expr u2 + size_stmt u3)
  | E_While2 u0 u1 u2 u3 => S (0 + size_stmt u1 + size_expr u2 + size_stmt u3)
  | E_Ret_exec u0 => S (0)
  end.
Inductive hook : Set := hook_eval | hook_exec.
Definition conf (h : hook) : Type := match h with
  | hook_eval => conf_eval
  | hook_exec => conf_exec
  end.
Definition step (h : hook) : conf h -> conf h -> Prop := match h with
  | hook_eval => step_eval
  | hook_exec => step_exec
  end.
Definition size (h : hook) : conf h -> nat := match h with
  | hook_eval => fun c : conf_eval => let '(a0, a1) := c in (0 + size_expr a1)
  | hook_exec => fun c : conf_exec => let '(a0, a1) := c in (0 + size_stmt a1)
  end.
Inductive Div_eval : conf_eval -> Prop := Divi_eval (a0 : t_state) (a1 : t_expr) : div_eval a0 a1 -> Div_eval (a0, (inj_expr a1)).
Inductive Div_exec : conf_exec -> Prop := Divi_exec (a0 : t_state) (a1 : t_stmt) : div_exec a0 a1 -> Div_exec (a0, (inj_stmt a1)).
Definition Div (h : hook) : conf h -> Prop := match h with
  | hook_eval => Div_eval
  | hook_exec => Div_exec
  end.
Lemma size_K_eval'Plus'1 (v_e2 : x_expr) (v_s : t_state) (v_e1 : x_expr) :
  size hook_eval (v_s, v_e1) < size hook_eval (K_eval'Plus'1 v_e2 (v_s, v_e1)).
Proof. exact (lt_conf (0 + (size_expr v_e1)) 0 ((0 + (size_expr v_e1)) + (size_expr v_e2)) (le_take (size_expr v_e1) (0 + ((0 + (size_expr v_e1)) + (size_expr v_e2))) (0 + ((0 + 0) + (size_expr v_e2))) 0 (take_r (size_expr v_e1) ((0 + (size_expr v_e1)) + (size_expr v_e2)) ((0 + 0) + (size_expr v_e2)) 0 (take_l (size_expr v_e1) (0 + (size_expr v_e1)) (0 + 0) (size_expr v_e2) (take_r (size_expr v_e1) (size_expr v_e1) 0 0 (take_here (size_expr v_e1))))) (le_0_n (0 + ((0 + 0) + (size_expr v_e2)))))). Qed.
Lemma size_K_eval'Plus'2 (v_s : t_state) (v_v1 : t_value) (v_s1 : t_state) (v_e2 : x_expr) :
  size hook_eval (v_s1, v_e2) < size hook_eval (K_eval'Plus'2 v_s v_v1 (v_s1, v_e2)).
Proof. exact (lt_conf (0 + (size_expr v_e2)) 0 ((0 + (S 0)) + (size_expr v_e2)) (le_take (size_expr v_e2) (0 + ((0 + (S 0)) + (size_expr v_e2))) (0 + ((0 + (S 0)) + 0)) 0 (take_r (size_expr v_e2) ((0 + (S 0)) + (size_expr v_e2)) ((0 + (S 0)) + 0) 0 (take_r (size_expr v_e2) (size_expr v_e2) 0 (0 + (S 0)) (take_here (size_expr v_e2)))) (le_0_n (0 + ((0 + (S 0)) + 0))))). Qed.
Lemma size_K_eval'Equal'1 (v_e2 : x_expr) (v_s : t_state) (v_e1 : x_expr) :
  size hook_eval (v_s, v_e1) < size hook_eval (K_eval'Equal'1 v_e2 (v_s, v_e1)).
Proof. exact (lt_conf (0 + (size_expr v_e1)) 0 ((0 + (size_expr v_e1)) + (size_expr v_e2)) (le_take (size_expr v_e1) (0 + ((0 + (size_expr v_e1)) + (size_expr v_e2))) (0 + ((0 + 0) + (size_expr v_e2))) 0 (take_r (size_expr v_e1) ((0 + (size_expr v_e1)) + (size_expr v_e2)) ((0 + 0) + (size_expr v_e2)) 0 (take_l (size_expr v_e1) (0 + (size_expr v_e1)) (0 + 0) (size_expr v_e2) (take_r (size_expr v_e1) (size_expr v_e1) 0 0 (take_here (size_expr v_e1))))) (le_0_n (0 + ((0 + 0) + (size_expr v_e2)))))). Qed.
Lemma size_K_eval'Equal'2 (v_s : t_state) (v_v1 : t_value) (v_s1 : t_state) (v_e2 : x_expr) :
  size hook_eval (v_s1, v_e2) < size hook_eval (K_eval'Equal'2 v_s v_v1 (v_s1, v_e2)).
Proof. exact (lt_conf (0 + (size_expr v_e2)) 0 ((0 + (S 0)) + (size_expr v_e2)) (le_take (size_expr v_e2) (0 + ((0 + (S 0)) + (size_expr v_e2))) (0 + ((0 + (S 0)) + 0)) 0 (take_r (size_expr v_e2) ((0 + (S 0)) + (size_expr v_e2)) ((0 + (S 0)) + 0) 0 (take_r (size_expr v_e2) (size_expr v_e2) 0 (0 + (S 0)) (take_here (size_expr v_e2)))) (le_0_n (0 + ((0 + (S 0)) + 0))))). Qed.
Lemma size_K_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) :
  size hook_eval (v_s, v_e1) < size hook_eval (K_eval'Not'1 (v_s, v_e1)).
Proof. exact (lt_conf (0 + (size_expr v_e1)) 0 (0 + (size_expr v_e1)) (le_take (size_expr v_e1) (0 + (0 + (size_expr v_e1))) (0 + (0 + 0)) 0 (take_r (size_expr v_e1) (0 + (size_expr v_e1)) (0 + 0) 0 (take_r (size_expr v_e1) (size_expr v_e1) 0 0 (take_here (size_expr v_e1)))) (le_0_n (0 + (0 + 0))))). Qed.
Lemma size_K_exec'Assign'1 (v_x : t_ident) (v_s : t_state) (v_e : x_expr) :
  size hook_eval (v_s, v_e) < size hook_exec (K_exec'Assign'1 v_x (v_s, v_e)).
Proof. exact (lt_conf (0 + (size_expr v_e)) 0 (0 + (size_expr v_e)) (le_take (size_expr v_e) (0 + (0 + (size_expr v_e))) (0 + (0 + 0)) 0 (take_r (size_expr v_e) (0 + (size_expr v_e)) (0 + 0) 0 (take_r (size_expr v_e) (size_expr v_e) 0 0 (take_here (size_expr v_e)))) (le_0_n (0 + (0 + 0))))). Qed.
Lemma size_K_exec'Seq'1 (v_c2 : x_stmt) (v_s : t_state) (v_c1 : x_stmt) :
  size hook_exec (v_s, v_c1) < size hook_exec (K_exec'Seq'1 v_c2 (v_s, v_c1)).
Proof. exact (lt_conf (0 + (size_stmt v_c1)) 0 ((0 + (size_stmt v_c1)) + (size_stmt v_c2)) (le_take (size_stmt v_c1) (0 + ((0 + (size_stmt v_c1)) + (size_stmt v_c2))) (0 + ((0 + 0) + (size_stmt v_c2))) 0 (take_r (size_stmt v_c1) ((0 + (size_stmt v_c1)) + (size_stmt v_c2)) ((0 + 0) + (size_stmt v_c2)) 0 (take_l (size_stmt v_c1) (0 + (size_stmt v_c1)) (0 + 0) (size_stmt v_c2) (take_r (size_stmt v_c1) (size_stmt v_c1) 0 0 (take_here (size_stmt v_c1))))) (le_0_n (0 + ((0 + 0) + (size_stmt v_c2)))))). Qed.
Lemma size_K_exec'If'1 (v_c1 : x_stmt) (v_c2 : x_stmt) (v_s : t_state) (v_e : x_expr) :
  size hook_eval (v_s, v_e) < size hook_exec (K_exec'If'1 v_c1 v_c2 (v_s, v_e)).
Proof. exact (lt_conf (0 + (size_expr v_e)) 0 (((0 + (size_expr v_e)) + (size_stmt v_c1)) + (size_stmt v_c2)) (le_take (size_expr v_e) (0 + (((0 + (size_expr v_e)) + (size_stmt v_c1)) + (size_stmt v_c2))) (0 + (((0 + 0) + (size_stmt v_c1)) + (size_stmt v_c2))) 0 (take_r (size_expr v_e) (((0 + (size_expr v_e)) + (size_stmt v_c1)) + (size_stmt v_c2)) (((0 + 0) + (size_stmt v_c1)) + (size_stmt v_c2)) 0 (take_l (size_expr v_e) ((0 + (size_expr v_e)) + (size_stmt v_c1)) ((0 + 0) + (size_stmt v_c1)) (size_stmt v_c2) (take_l (size_expr v_e) (0 + (size_expr v_e)) (0 + 0) (size_stmt v_c1) (take_r (size_expr v_e) (size_expr v_e) 0 0 (take_here (size_expr v_e)))))) (le_0_n (0 + (((0 + 0) + (size_stmt v_c1)) + (size_stmt v_c2)))))). Qed.
Lemma size_K_exec'While1'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_w1 : t_state) (v_w2 : x_expr) :
  size hook_eval (v_w1, v_w2) < size hook_exec (K_exec'While1'1 v_s v_e v_c1 (v_w1, v_w2)).
Proof. exact (lt_conf (0 + (size_expr v_w2)) 0 (((0 + (size_expr v_w2)) + (size_expr v_e)) + (size_stmt v_c1)) (le_take (size_expr v_w2) (0 + (((0 + (size_expr v_w2)) + (size_expr v_e)) + (size_stmt v_c1))) (0 + (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1))) 0 (take_r (size_expr v_w2) (((0 + (size_expr v_w2)) + (size_expr v_e)) + (size_stmt v_c1)) (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1)) 0 (take_l (size_expr v_w2) ((0 + (size_expr v_w2)) + (size_expr v_e)) ((0 + 0) + (size_expr v_e)) (size_stmt v_c1) (take_l (size_expr v_w2) (0 + (size_expr v_w2)) (0 + 0) (size_expr v_e) (take_r (size_expr v_w2) (size_expr v_w2) 0 0 (take_here (size_expr v_w2)))))) (le_0_n (0 + (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1)))))). Qed.
Lemma size_K_exec'While2'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_w3 : t_state) (v_w4 : x_stmt) :
  size hook_exec (v_w3, v_w4) < size hook_exec (K_exec'While2'1 v_s v_e v_c1 (v_w3, v_w4)).
Proof. exact (lt_conf (0 + (size_stmt v_w4)) 0 (((0 + (size_stmt v_w4)) + (size_expr v_e)) + (size_stmt v_c1)) (le_take (size_stmt v_w4) (0 + (((0 + (size_stmt v_w4)) + (size_expr v_e)) + (size_stmt v_c1))) (0 + (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1))) 0 (take_r (size_stmt v_w4) (((0 + (size_stmt v_w4)) + (size_expr v_e)) + (size_stmt v_c1)) (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1)) 0 (take_l (size_stmt v_w4) ((0 + (size_stmt v_w4)) + (size_expr v_e)) ((0 + 0) + (size_expr v_e)) (size_stmt v_c1) (take_l (size_stmt v_w4) (0 + (size_stmt v_w4)) (0 + 0) (size_expr v_e) (take_r (size_stmt v_w4) (size_stmt v_w4) 0 0 (take_here (size_stmt v_w4)))))) (le_0_n (0 + (((0 + 0) + (size_expr v_e)) + (size_stmt v_c1)))))). Qed.
Definition Un_eval (a0 : t_state) (a1 : t_expr) : Prop := unfolds hook conf step size Div hook_eval (a0, (inj_expr a1)).
Definition Un_exec (a0 : t_state) (a1 : t_stmt) : Prop := unfolds hook conf step size Div hook_exec (a0, (inj_stmt a1)).
Lemma un_eval'Plus'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (D : div_eval v_s v_e1) :
  Un_eval v_s (C_Plus v_e1 v_e2).
Proof. exact (unfolds_frame hook conf step size Div hook_eval (v_s, (E_Plus (inj_expr v_e1) (inj_expr v_e2))) hook_eval (v_s, (inj_expr v_e1)) (K_eval'Plus'1 (inj_expr v_e2)) (Divi_eval v_s v_e1 D) (mono_K_eval'Plus'1 (inj_expr v_e2)) (size_K_eval'Plus'1 (inj_expr v_e2) v_s (inj_expr v_e1)) 
    (star_refl conf_eval step_eval (v_s, (E_Plus (inj_expr v_e1) (inj_expr v_e2))))). Qed.
Lemma un_eval'Plus'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value)(H0 : Fw_eval v_s v_e1 v_s1 v_v1) (D : div_eval v_s1 v_e2) :
  Un_eval v_s (C_Plus v_e1 v_e2).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_frame hook conf step size Div hook_eval (v_s, (E_Plus (inj_expr v_e1) (inj_expr v_e2))) hook_eval (v_s1, (inj_expr v_e2)) (K_eval'Plus'2 j0_0 v_v1) (Divi_eval v_s1 v_e2 D) (mono_K_eval'Plus'2 j0_0 v_v1) (size_K_eval'Plus'2 j0_0 v_v1 v_s1 (inj_expr v_e2)) 
    (star_trans conf_eval step_eval (v_s, (E_Plus (inj_expr v_e1) (inj_expr v_e2))) (j0_0, (E_Plus (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Plus (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Plus'1 (inj_expr v_e2)) (mono_K_eval'Plus'1 (inj_expr v_e2)) (v_s, (inj_expr v_e1)) (j0_0, (E_Ret_eval v_s1 v_v1)) R0)
    (star_refl conf_eval step_eval (j0_0, (E_Plus (E_Ret_eval v_s1 v_v1) (inj_expr v_e2)))))). Qed.
Lemma un_eval'Equal'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (D : div_eval v_s v_e1) :
  Un_eval v_s (C_Equal v_e1 v_e2).
Proof. exact (unfolds_frame hook conf step size Div hook_eval (v_s, (E_Equal (inj_expr v_e1) (inj_expr v_e2))) hook_eval (v_s, (inj_expr v_e1)) (K_eval'Equal'1 (inj_expr v_e2)) (Divi_eval v_s v_e1 D) (mono_K_eval'Equal'1 (inj_expr v_e2)) (size_K_eval'Equal'1 (inj_expr v_e2) v_s (inj_expr v_e1)) 
    (star_refl conf_eval step_eval (v_s, (E_Equal (inj_expr v_e1) (inj_expr v_e2))))). Qed.
Lemma un_eval'Equal'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value)(H0 : Fw_eval v_s v_e1 v_s1 v_v1) (D : div_eval v_s1 v_e2) :
  Un_eval v_s (C_Equal v_e1 v_e2).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_frame hook conf step size Div hook_eval (v_s, (E_Equal (inj_expr v_e1) (inj_expr v_e2))) hook_eval (v_s1, (inj_expr v_e2)) (K_eval'Equal'2 j0_0 v_v1) (Divi_eval v_s1 v_e2 D) (mono_K_eval'Equal'2 j0_0 v_v1) (size_K_eval'Equal'2 j0_0 v_v1 v_s1 (inj_expr v_e2)) 
    (star_trans conf_eval step_eval (v_s, (E_Equal (inj_expr v_e1) (inj_expr v_e2))) (j0_0, (E_Equal (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (j0_0, (E_Equal (E_Ret_eval v_s1 v_v1) (inj_expr v_e2))) (star_map conf_eval conf_eval step_eval step_eval (K_eval'Equal'1 (inj_expr v_e2)) (mono_K_eval'Equal'1 (inj_expr v_e2)) (v_s, (inj_expr v_e1)) (j0_0, (E_Ret_eval v_s1 v_v1)) R0)
    (star_refl conf_eval step_eval (j0_0, (E_Equal (E_Ret_eval v_s1 v_v1) (inj_expr v_e2)))))). Qed.
Lemma un_eval'Not'1 (v_s : t_state) (v_e1 : t_expr) (D : div_eval v_s v_e1) :
  Un_eval v_s (C_Not v_e1).
Proof. exact (unfolds_frame hook conf step size Div hook_eval (v_s, (E_Not (inj_expr v_e1))) hook_eval (v_s, (inj_expr v_e1)) K_eval'Not'1 (Divi_eval v_s v_e1 D) mono_K_eval'Not'1 (size_K_eval'Not'1 v_s (inj_expr v_e1)) 
    (star_refl conf_eval step_eval (v_s, (E_Not (inj_expr v_e1))))). Qed.
Lemma un_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : t_expr) (D : div_eval v_s v_e) :
  Un_exec v_s (C_Assign v_x v_e).
Proof. exact (unfolds_frame hook conf step size Div hook_exec (v_s, (E_Assign v_x (inj_expr v_e))) hook_eval (v_s, (inj_expr v_e)) (K_exec'Assign'1 v_x) (Divi_eval v_s v_e D) (mono_K_exec'Assign'1 v_x) (size_K_exec'Assign'1 v_x v_s (inj_expr v_e)) 
    (star_refl conf_exec step_exec (v_s, (E_Assign v_x (inj_expr v_e))))). Qed.
Lemma un_exec'Seq'1 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (D : div_exec v_s v_c1) :
  Un_exec v_s (C_Seq v_c1 v_c2).
Proof. exact (unfolds_frame hook conf step size Div hook_exec (v_s, (E_Seq (inj_stmt v_c1) (inj_stmt v_c2))) hook_exec (v_s, (inj_stmt v_c1)) (K_exec'Seq'1 (inj_stmt v_c2)) (Divi_exec v_s v_c1 D) (mono_K_exec'Seq'1 (inj_stmt v_c2)) (size_K_exec'Seq'1 (inj_stmt v_c2) v_s (inj_stmt v_c1)) 
    (star_refl conf_exec step_exec (v_s, (E_Seq (inj_stmt v_c1) (inj_stmt v_c2))))). Qed.
Lemma un_exec'Seq'2 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state)(H0 : Fw_exec v_s v_c1 v_s1) (D : div_exec v_s1 v_c2) :
  Un_exec v_s (C_Seq v_c1 v_c2).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_tail hook conf step size Div hook_exec (v_s, (E_Seq (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c2)) (Divi_exec v_s1 v_c2 D) 
    (star_trans conf_exec step_exec (v_s, (E_Seq (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))) (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))) (star_map conf_exec conf_exec step_exec step_exec (K_exec'Seq'1 (inj_stmt v_c2)) (mono_K_exec'Seq'1 (inj_stmt v_c2)) (v_s, (inj_stmt v_c1)) (j0_0, (E_Ret_exec v_s1)) R0)
    (star_refl conf_exec step_exec (j0_0, (E_Seq (E_Ret_exec v_s1) (inj_stmt v_c2))))) (step_exec'Seq'2 j0_0 v_s1 (inj_stmt v_c2))). Qed.
Lemma un_exec'If'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (D : div_eval v_s v_e) :
  Un_exec v_s (C_If v_e v_c1 v_c2).
Proof. exact (unfolds_frame hook conf step size Div hook_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) hook_eval (v_s, (inj_expr v_e)) (K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (Divi_eval v_s v_e D) (mono_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (size_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2) v_s (inj_expr v_e)) 
    (star_refl conf_exec step_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))))). Qed.
Lemma un_exec'If'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value)(H0 : Fw_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (D : div_exec v_s1 v_c1) :
  Un_exec v_s (C_If v_e v_c1 v_c2).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_tail hook conf step size Div hook_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c1)) (Divi_exec v_s1 v_c1 D) 
    (star_trans conf_exec step_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (star_map conf_eval conf_exec step_eval step_exec (K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (mono_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_refl conf_exec step_exec (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))))) (step_exec'If'2 j0_0 v_s1 v_v (inj_stmt v_c1) (inj_stmt v_c2) H2)). Qed.
Lemma un_exec'If'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value)(H0 : Fw_eval v_s v_e v_s1 v_v) (H4 : f_is_false v_v) (D : div_exec v_s1 v_c2) :
  Un_exec v_s (C_If v_e v_c1 v_c2).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_tail hook conf step size Div hook_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (v_s1, (inj_stmt v_c2)) (Divi_exec v_s1 v_c2 D) 
    (star_trans conf_exec step_exec (v_s, (E_If (inj_expr v_e) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))) (star_map conf_eval conf_exec step_eval step_exec (K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (mono_K_exec'If'1 (inj_stmt v_c1) (inj_stmt v_c2)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_refl conf_exec step_exec (j0_0, (E_If (E_Ret_eval v_s1 v_v) (inj_stmt v_c1) (inj_stmt v_c2))))) (step_exec'If'3 j0_0 v_s1 v_v (inj_stmt v_c1) (inj_stmt v_c2) H4)). Qed.
Lemma un_exec'While'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (D : div_eval v_s v_e) :
  Un_exec v_s (C_While v_e v_c1).
Proof. exact (unfolds_frame hook conf step size Div hook_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) hook_eval (v_s, (inj_expr v_e)) (K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (Divi_eval v_s v_e D) (mono_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (size_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1) v_s (inj_expr v_e)) 
    (star_step conf_exec step_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (step_exec'While'1 v_s (inj_expr v_e) (inj_stmt v_c1))
    (star_refl conf_exec step_exec (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1)))))). Qed.
Lemma un_exec'While'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value)(H0 : Fw_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (D : div_exec v_s1 v_c1) :
  Un_exec v_s (C_While v_e v_c1).
Proof. pose proof H0 as (j0_0 & R0).
  exact (unfolds_frame hook conf step size Div hook_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) hook_exec (v_s1, (inj_stmt v_c1)) (K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (Divi_exec v_s1 v_c1 D) (mono_K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (size_K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1) v_s1 (inj_stmt v_c1)) 
    (star_step conf_exec step_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (step_exec'While'1 v_s (inj_expr v_e) (inj_stmt v_c1))
    (star_trans conf_exec step_exec (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (star_map conf_eval conf_exec step_eval step_exec (K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (step_exec'While1'2 v_s j0_0 v_s1 v_v (inj_expr v_e) (inj_stmt v_c1) H2)
    (star_refl conf_exec step_exec (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1)))))))). Qed.
Lemma un_exec'While'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state)(H0 : Fw_eval v_s v_e v_s1 v_v) (H2 : f_is_true v_v) (H3 : Fw_exec v_s1 v_c1 v_s2) (D : div_exec v_s2 (C_While v_e v_c1)) :
  Un_exec v_s (C_While v_e v_c1).
Proof. pose proof H0 as (j0_0 & R0).
  pose proof H3 as (j3_0 & R3).
  exact (unfolds_tail hook conf step size Div hook_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (v_s2, (E_While (inj_expr v_e) (inj_stmt v_c1))) (Divi_exec v_s2 (C_While v_e v_c1) D) 
    (star_step conf_exec step_exec (v_s, (E_While (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (step_exec'While'1 v_s (inj_expr v_e) (inj_stmt v_c1))
    (star_trans conf_exec step_exec (v_s, (E_While1 v_s (inj_expr v_e) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (star_map conf_eval conf_exec step_eval step_exec (K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While1'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s, (inj_expr v_e)) (j0_0, (E_Ret_eval v_s1 v_v)) R0)
    (star_step conf_exec step_exec (v_s, (E_While1 j0_0 (E_Ret_eval v_s1 v_v) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (step_exec'While1'2 v_s j0_0 v_s1 v_v (inj_expr v_e) (inj_stmt v_c1) H2)
    (star_trans conf_exec step_exec (v_s, (E_While2 v_s1 (inj_stmt v_c1) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1))) (star_map conf_exec conf_exec step_exec step_exec (K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (mono_K_exec'While2'1 v_s (inj_expr v_e) (inj_stmt v_c1)) (v_s1, (inj_stmt v_c1)) (j3_0, (E_Ret_exec v_s2)) R3)
    (star_refl conf_exec step_exec (v_s, (E_While2 j3_0 (E_Ret_exec v_s2) (inj_expr v_e) (inj_stmt v_c1)))))))) (step_exec'While2'2 v_s j3_0 v_s2 (inj_expr v_e) (inj_stmt v_c1))). Qed.
Lemma un_eval (c : conf_eval) (D : Div_eval c) :
  unfolds hook conf step size Div hook_eval c.
Proof. destruct D as [a0 a1 D].
  exact (match D in div_eval a0 a1 return Un_eval a0 a1 with
  | div_eval'Plus'1 v_s v_e1 v_e2 D => un_eval'Plus'1 v_s v_e1 v_e2 D
  | div_eval'Plus'2 v_s v_e1 v_e2 v_s1 v_v1 H0 D => un_eval'Plus'2 v_s v_e1 v_e2 v_s1 v_v1 (fw_eval v_s v_e1 v_s1 v_v1 H0) D
  | div_eval'Equal'1 v_s v_e1 v_e2 D => un_eval'Equal'1 v_s v_e1 v_e2 D
  | div_eval'Equal'2 v_s v_e1 v_e2 v_s1 v_v1 H0 D => un_eval'Equal'2 v_s v_e1 v_e2 v_s1 v_v1 (fw_eval v_s v_e1 v_s1 v_v1 H0) D
  | div_eval'Not'1 v_s v_e1 D => un_eval'Not'1 v_s v_e1 D
  end). Qed.
Lemma un_exec (c : conf_exec) (D : Div_exec c) :
  unfolds hook conf step size Div hook_exec c.
Proof. destruct D as [a0 a1 D].
  exact (match D in div_exec a0 a1 return Un_exec a0 a1 with
  | div_exec'Assign'1 v_s v_x v_e D => un_exec'Assign'1 v_s v_x v_e D
  | div_exec'Seq'1 v_s v_c1 v_c2 D => un_exec'Seq'1 v_s v_c1 v_c2 D
  | div_exec'Seq'2 v_s v_c1 v_c2 v_s1 H0 D => un_exec'Seq'2 v_s v_c1 v_c2 v_s1 (fw_exec v_s v_c1 v_s1 H0) D
  | div_exec'If'1 v_s v_e v_c1 v_c2 D => un_exec'If'1 v_s v_e v_c1 v_c2 D
  | div_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v H0 H2 D => un_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v (fw_eval v_s v_e v_s1 v_v H0) H2 D
  | div_exec'If'3 v_s v_e v_c1 v_c2 v_s1 v_v H0 H4 D => un_exec'If'3 v_s v_e v_c1 v_c2 v_s1 v_v (fw_eval v_s v_e v_s1 v_v H0) H4 D
  | div_exec'While'1 v_s v_e v_c1 D => un_exec'While'1 v_s v_e v_c1 D
  | div_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H2 D => un_exec'While'2 v_s v_e v_c1 v_s1 v_v (fw_eval v_s v_e v_s1 v_v H0) H2 D
  | div_exec'While'3 v_s v_e v_c1 v_s1 v_v v_s2 H0 H2 H3 D => un_exec'While'3 v_s v_e v_c1 v_s1 v_v v_s2 (fw_eval v_s v_e v_s1 v_v H0) H2 (fw_exec v_s1 v_c1 v_s2 H3) D
  end). Qed.
Definition un (h : hook) : forall c : conf h, Div h c -> unfolds hook conf step size Div h c := match h with
  | hook_eval => un_eval
  | hook_exec => un_exec
  end.
Lemma div_forever_eval (a0 : t_state) (a1 : t_expr) :
  div_eval a0 a1 -> forever step_eval (a0, (inj_expr a1)).
Proof. exact (fun D => diverges_forever hook conf step size Div un hook_eval _ (Divi_eval a0 a1 D)). Qed.
Lemma div_forever_exec (a0 : t_state) (a1 : t_stmt) :
  div_exec a0 a1 -> forever step_exec (a0, (inj_stmt a1)).
Proof. exact (fun D => diverges_forever hook conf step size Div un hook_exec _ (Divi_exec a0 a1 D)). Qed.

(** * An infinite run implies divergence *)
Inductive cfg : Type := cfg_eval (c : conf_eval) | cfg_exec (c : conf_exec).
Inductive gstep : cfg -> cfg -> Prop :=
| gstep_eval c d : step_eval c d -> gstep (cfg_eval c) (cfg_eval d)
| gstep_exec c d : step_exec c d -> gstep (cfg_exec c) (cfg_exec d).
Inductive At_eval'Iconst (v_s : t_state) (v_n : t_numeral) : nat -> cfg -> Prop :=.
Inductive At_eval'Bconst (v_s : t_state) (v_b : t_boolean) : nat -> cfg -> Prop :=.
Inductive At_eval'Var (v_s : t_state) (v_x : t_ident) : nat -> cfg -> Prop :=.
Inductive At_eval'Plus (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) : nat -> cfg -> Prop :=
| At_eval'Plus'1  :
    At_eval'Plus v_s v_e1 v_e2 0 (cfg_eval (v_s, v_e1))
| At_eval'Plus'2 (v_s1 : t_state) (v_v1 : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    At_eval'Plus v_s v_e1 v_e2 1 (cfg_eval (v_s1, v_e2)).
Inductive At_eval'Equal (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) : nat -> cfg -> Prop :=
| At_eval'Equal'1  :
    At_eval'Equal v_s v_e1 v_e2 0 (cfg_eval (v_s, v_e1))
| At_eval'Equal'2 (v_s1 : t_state) (v_v1 : t_value) :
    ev_eval v_s v_e1 v_s1 v_v1 ->
    At_eval'Equal v_s v_e1 v_e2 1 (cfg_eval (v_s1, v_e2)).
Inductive At_eval'Not (v_s : t_state) (v_e1 : x_expr) : nat -> cfg -> Prop :=
| At_eval'Not'1  :
    At_eval'Not v_s v_e1 0 (cfg_eval (v_s, v_e1)).
Inductive At_exec'Skip (v_s : t_state) : nat -> cfg -> Prop :=.
Inductive At_exec'Assign (v_s : t_state) (v_x : t_ident) (v_e : x_expr) : nat -> cfg -> Prop :=
| At_exec'Assign'1  :
    At_exec'Assign v_s v_x v_e 0 (cfg_eval (v_s, v_e)).
Inductive At_exec'Seq (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) : nat -> cfg -> Prop :=
| At_exec'Seq'1  :
    At_exec'Seq v_s v_c1 v_c2 0 (cfg_exec (v_s, v_c1))
| At_exec'Seq'2 (v_s1 : t_state) :
    ev_exec v_s v_c1 v_s1 ->
    At_exec'Seq v_s v_c1 v_c2 1 (cfg_exec (v_s1, v_c2)).
Inductive At_exec'If (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) : nat -> cfg -> Prop :=
| At_exec'If'1  :
    At_exec'If v_s v_e v_c1 v_c2 0 (cfg_eval (v_s, v_e))
| At_exec'If'2 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    At_exec'If v_s v_e v_c1 v_c2 3 (cfg_exec (v_s1, v_c1))
| At_exec'If'3 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    At_exec'If v_s v_e v_c1 v_c2 5 (cfg_exec (v_s1, v_c2)).
Inductive At_exec'While (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) : nat -> cfg -> Prop :=
| At_exec'While'1  :
    At_exec'While v_s v_e v_c1 0 (cfg_eval (v_s, v_e))
| At_exec'While'2 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    At_exec'While v_s v_e v_c1 3 (cfg_exec (v_s1, v_c1))
| At_exec'While'3 (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) :
    ev_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    At_exec'While v_s v_e v_c1 4 (cfg_exec (v_s2, (E_While v_e v_c1))).
Inductive At_exec'While1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) : nat -> cfg -> Prop :=
| At_exec'While1'1  :
    At_exec'While1 v_s v_w1 v_w2 v_e v_c1 0 (cfg_eval (v_w1, v_w2))
| At_exec'While1'2 (v_s1 : t_state) (v_v : t_value) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_true v_v ->
    At_exec'While1 v_s v_w1 v_w2 v_e v_c1 3 (cfg_exec (v_s1, v_c1))
| At_exec'While1'3 (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) :
    ev_eval v_w1 v_w2 v_s1 v_v ->
    f_is_true v_v ->
    ev_exec v_s1 v_c1 v_s2 ->
    At_exec'While1 v_s v_w1 v_w2 v_e v_c1 4 (cfg_exec (v_s2, (E_While v_e v_c1))).
Inductive At_exec'While2 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) : nat -> cfg -> Prop :=
| At_exec'While2'1  :
    At_exec'While2 v_s v_w3 v_w4 v_e v_c1 3 (cfg_exec (v_w3, v_w4))
| At_exec'While2'2 (v_s2 : t_state) :
    ev_exec v_w3 v_w4 v_s2 ->
    At_exec'While2 v_s v_w3 v_w4 v_e v_c1 4 (cfg_exec (v_s2, (E_While v_e v_c1))).
Definition reach_eval (i : nat) (e : cfg) (c : conf_eval) : Prop := let '(a0, a1) := c in match a1  with
  | E_Iconst u0 => At_eval'Iconst a0 u0 i e
  | E_Bconst u0 => At_eval'Bconst a0 u0 i e
  | E_Var u0 => At_eval'Var a0 u0 i e
  | E_Plus u0 u1 => At_eval'Plus a0 u0 u1 i e
  | E_Equal u0 u1 => At_eval'Equal a0 u0 u1 i e
  | E_Not u0 => At_eval'Not a0 u0 i e
  | E_Ret_eval u0 u1 => False
  end.
Definition reach_exec (i : nat) (e : cfg) (c : conf_exec) : Prop := let '(a0, a1) := c in match a1  with
  | E_Skip => At_exec'Skip a0 i e
  | E_Assign u0 u1 => At_exec'Assign a0 u0 u1 i e
  | E_Seq u0 u1 => At_exec'Seq a0 u0 u1 i e
  | E_If u0 u1 u2 => At_exec'If a0 u0 u1 u2 i e
  | E_While u0 u1 => At_exec'While a0 u0 u1 i e
  | E_While1 u0 u1 u2 u3 => At_exec'While1 a0 u0 u1 u2 u3 i e
  | E_While2 u0 u1 u2 u3 => At_exec'While2 a0 u0 u1 u2 u3 i e
  | E_Ret_exec u0 => False
  end.
Definition rank_eval  (c : conf_eval) : nat := let '(a0, a1) := c in match a1  with
  | E_Iconst u0 => 2
  | E_Bconst u0 => 2
  | E_Var u0 => 2
  | E_Plus u0 u1 => 4
  | E_Equal u0 u1 => 4
  | E_Not u0 => 3
  | E_Ret_eval u0 u1 => 0
  end.
Definition rank_exec  (c : conf_exec) : nat := let '(a0, a1) := c in match a1  with
  | E_Skip => 1
  | E_Assign u0 u1 => 2
  | E_Seq u0 u1 => 2
  | E_If u0 u1 u2 => 6
  | E_While u0 u1 => 7
  | E_While1 u0 u1 u2 u3 => 6
  | E_While2 u0 u1 u2 u3 => 3
  | E_Ret_exec u0 => 0
  end.
Definition live_eval  (c : conf_eval) : Prop := let '(a0, a1) := c in match a1  with
  | E_Iconst u0 => True
  | E_Bconst u0 => True
  | E_Var u0 => True
  | E_Plus u0 u1 => True
  | E_Equal u0 u1 => True
  | E_Not u0 => True
  | E_Ret_eval u0 u1 => False
  end.
Definition live_exec  (c : conf_exec) : Prop := let '(a0, a1) := c in match a1  with
  | E_Skip => True
  | E_Assign u0 u1 => True
  | E_Seq u0 u1 => True
  | E_If u0 u1 u2 => True
  | E_While u0 u1 => True
  | E_While1 u0 u1 u2 u3 => True
  | E_While2 u0 u1 u2 u3 => True
  | E_Ret_exec u0 => False
  end.
Definition reach (i : nat) (c e : cfg) : Prop := match c with | cfg_eval c => reach_eval i e c | cfg_exec c => reach_exec i e c end.
Definition rank (c : cfg) : nat := match c with | cfg_eval c => rank_eval  c | cfg_exec c => rank_exec  c end.
Definition live (c : cfg) : Prop := match c with | cfg_eval c => live_eval  c | cfg_exec c => live_exec  c end.
Lemma step_live (c d : cfg) (H : gstep c d) :
  live c.
Proof. destruct H as [c d H | c d H].
  exact (match H in step_eval c d return live (cfg_eval c) with
  | step_eval'Iconst'1 v_s v_n v_v H0 => I
  | step_eval'Bconst'1 v_s v_b v_v H0 => I
  | step_eval'Var'1 v_s v_x v_v H0 => I
  | step_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => I
  | step_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => I
  | step_eval'Plus'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => I
  | step_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => I
  | step_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => I
  | step_eval'Equal'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => I
  | step_eval'Not'1 v_s v_e1 v_z1 v_z2 H0 => I
  | step_eval'Not'2 v_s v_s1 v_v1 v_v H1 => I
  end).
  exact (match H in step_exec c d return live (cfg_exec c) with
  | step_exec'Skip'1 v_s => I
  | step_exec'Assign'1 v_s v_x v_e v_z1 v_z2 H0 => I
  | step_exec'Assign'2 v_s v_x v_s1 v_v v_r1 H1 => I
  | step_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 H0 => I
  | step_exec'Seq'2 v_s v_s1 v_c2 => I
  | step_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 H0 => I
  | step_exec'If'2 v_s v_s1 v_v v_c1 v_c2 H2 => I
  | step_exec'If'3 v_s v_s1 v_v v_c1 v_c2 H4 => I
  | step_exec'While'1 v_s v_e v_c1 => I
  | step_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 H0 => I
  | step_exec'While1'2 v_s v_w1 v_s1 v_v v_e v_c1 H2 => I
  | step_exec'While1'3 v_s v_w1 v_s1 v_v v_e v_c1 H5 => I
  | step_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 H3 => I
  | step_exec'While2'2 v_s v_w3 v_s2 v_e v_c1 => I
  end). Qed.
Lemma final_eval (a0 : t_state) (b0 : t_state) (b1 : t_value) :
  final gstep (cfg_eval (a0, (E_Ret_eval b0 b1))).
Proof. exact (step_live (cfg_eval (a0, (E_Ret_eval b0 b1)))). Qed.
Lemma final_exec (a0 : t_state) (b0 : t_state) :
  final gstep (cfg_exec (a0, (E_Ret_exec b0))).
Proof. exact (step_live (cfg_exec (a0, (E_Ret_exec b0)))). Qed.
Lemma kind_eval'Iconst'1 (v_s : t_state) (v_n : t_numeral) (v_v : t_value)(H0 : f_of_numeral v_n v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Iconst v_n))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Iconst v_n))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))) (final_eval v_s v_s v_v)). Qed.
Lemma kind_eval'Bconst'1 (v_s : t_state) (v_b : t_boolean) (v_v : t_value)(H0 : f_of_boolean v_b v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Bconst v_b))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Bconst v_b))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))) (final_eval v_s v_s v_v)). Qed.
Lemma kind_eval'Var'1 (v_s : t_state) (v_x : t_ident) (v_v : t_value)(H0 : f_read v_s v_x v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Var v_x))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Var v_x))) (cfg_eval (v_s, (E_Ret_eval v_s v_v))) (final_eval v_s v_s v_v)). Qed.
Lemma kind_eval'Plus'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_s, v_e1) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus v_e1 v_e2))) (cfg_eval (v_z1, (E_Plus v_z2 v_e2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus v_e1 v_e2))) (cfg_eval (v_z1, (E_Plus v_z2 v_e2))) 0 (cfg_eval (v_s, v_e1)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_eval'Plus'1 v_s v_e1 v_e2) (gstep_eval (v_s, v_e1) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_eval'Plus v_z1 v_z2 v_e2 i e) as [ | p_s1 p_v1 G0].
  exact eq_refl.
  exact (or_introl (At_eval'Plus'2 v_s v_e1 v_e2 p_s1 p_v1 ((cat_eval (v_s, v_e1) (v_z1, v_z2) H0) p_s1 p_v1 G0))). Qed.
Lemma kind_eval'Plus'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr)(H1 : step_eval (v_s1, v_e2) (v_z3, v_z4)) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) v_e2))) (cfg_eval (v_s, (E_Plus (E_Ret_eval v_z3 v_v1) v_z4))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) v_e2))) (cfg_eval (v_s, (E_Plus (E_Ret_eval v_z3 v_v1) v_z4))) 1 (cfg_eval (v_s1, v_e2)) (cfg_eval (v_z3, v_z4)) (lt_eval 1 7 eq_refl) (At_eval'Plus'2 v_s (E_Ret_eval v_s1 v_v1) v_e2 v_s1 v_v1 (evret_eval v_s v_s1 v_v1)) (gstep_eval (v_s1, v_e2) (v_z3, v_z4) H1) _).
  intros i e G.
  destruct (G : At_eval'Plus v_s (E_Ret_eval v_z3 v_v1) v_z4 i e) as [ | p_s1 p_v1 G0].
  exact (or_intror (final_eval v_s v_z3 v_v1)).
  pose proof (invret_eval _ _ _ _ _ G0) as (-> & -> & _).
  exact eq_refl. Qed.
Lemma kind_eval'Plus'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H2 : f_add v_v1 v_v2 v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2)))) (cfg_eval (v_s, (E_Ret_eval v_s2 v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Plus (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2)))) (cfg_eval (v_s, (E_Ret_eval v_s2 v_v))) (final_eval v_s v_s2 v_v)). Qed.
Lemma kind_eval'Equal'1 (v_s : t_state) (v_e1 : x_expr) (v_e2 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_s, v_e1) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal v_e1 v_e2))) (cfg_eval (v_z1, (E_Equal v_z2 v_e2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal v_e1 v_e2))) (cfg_eval (v_z1, (E_Equal v_z2 v_e2))) 0 (cfg_eval (v_s, v_e1)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_eval'Equal'1 v_s v_e1 v_e2) (gstep_eval (v_s, v_e1) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_eval'Equal v_z1 v_z2 v_e2 i e) as [ | p_s1 p_v1 G0].
  exact eq_refl.
  exact (or_introl (At_eval'Equal'2 v_s v_e1 v_e2 p_s1 p_v1 ((cat_eval (v_s, v_e1) (v_z1, v_z2) H0) p_s1 p_v1 G0))). Qed.
Lemma kind_eval'Equal'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_e2 : x_expr) (v_z3 : t_state) (v_z4 : x_expr)(H1 : step_eval (v_s1, v_e2) (v_z3, v_z4)) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) v_e2))) (cfg_eval (v_s, (E_Equal (E_Ret_eval v_z3 v_v1) v_z4))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) v_e2))) (cfg_eval (v_s, (E_Equal (E_Ret_eval v_z3 v_v1) v_z4))) 1 (cfg_eval (v_s1, v_e2)) (cfg_eval (v_z3, v_z4)) (lt_eval 1 7 eq_refl) (At_eval'Equal'2 v_s (E_Ret_eval v_s1 v_v1) v_e2 v_s1 v_v1 (evret_eval v_s v_s1 v_v1)) (gstep_eval (v_s1, v_e2) (v_z3, v_z4) H1) _).
  intros i e G.
  destruct (G : At_eval'Equal v_s (E_Ret_eval v_z3 v_v1) v_z4 i e) as [ | p_s1 p_v1 G0].
  exact (or_intror (final_eval v_s v_z3 v_v1)).
  pose proof (invret_eval _ _ _ _ _ G0) as (-> & -> & _).
  exact eq_refl. Qed.
Lemma kind_eval'Equal'3 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_s2 : t_state) (v_v2 : t_value) (v_v : t_value)(H2 : f_equal v_v1 v_v2 v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2)))) (cfg_eval (v_s, (E_Ret_eval v_s2 v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Equal (E_Ret_eval v_s1 v_v1) (E_Ret_eval v_s2 v_v2)))) (cfg_eval (v_s, (E_Ret_eval v_s2 v_v))) (final_eval v_s v_s2 v_v)). Qed.
Lemma kind_eval'Not'1 (v_s : t_state) (v_e1 : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_s, v_e1) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Not v_e1))) (cfg_eval (v_z1, (E_Not v_z2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_eval (v_s, (E_Not v_e1))) (cfg_eval (v_z1, (E_Not v_z2))) 0 (cfg_eval (v_s, v_e1)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_eval'Not'1 v_s v_e1) (gstep_eval (v_s, v_e1) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_eval'Not v_z1 v_z2 i e) as [].
  exact eq_refl. Qed.
Lemma kind_eval'Not'2 (v_s : t_state) (v_s1 : t_state) (v_v1 : t_value) (v_v : t_value)(H1 : f_negate v_v1 v_v) :
  kind cfg gstep reach rank 7 (cfg_eval (v_s, (E_Not (E_Ret_eval v_s1 v_v1)))) (cfg_eval (v_s, (E_Ret_eval v_s1 v_v))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_eval (v_s, (E_Not (E_Ret_eval v_s1 v_v1)))) (cfg_eval (v_s, (E_Ret_eval v_s1 v_v))) (final_eval v_s v_s1 v_v)). Qed.
Lemma kind_exec'Skip'1 (v_s : t_state) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, E_Skip)) (cfg_exec (v_s, (E_Ret_exec v_s))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_exec (v_s, E_Skip)) (cfg_exec (v_s, (E_Ret_exec v_s))) (final_exec v_s v_s)). Qed.
Lemma kind_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : x_expr) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_s, v_e) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_Assign v_x v_e))) (cfg_exec (v_z1, (E_Assign v_x v_z2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_exec (v_s, (E_Assign v_x v_e))) (cfg_exec (v_z1, (E_Assign v_x v_z2))) 0 (cfg_eval (v_s, v_e)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_exec'Assign'1 v_s v_x v_e) (gstep_eval (v_s, v_e) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_exec'Assign v_z1 v_x v_z2 i e) as [].
  exact eq_refl. Qed.
Lemma kind_exec'Assign'2 (v_s : t_state) (v_x : t_ident) (v_s1 : t_state) (v_v : t_value) (v_r1 : t_state)(H1 : f_write v_s1 v_x v_v v_r1) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_Assign v_x (E_Ret_eval v_s1 v_v)))) (cfg_exec (v_s, (E_Ret_exec v_r1))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_exec (v_s, (E_Assign v_x (E_Ret_eval v_s1 v_v)))) (cfg_exec (v_s, (E_Ret_exec v_r1))) (final_exec v_s v_r1)). Qed.
Lemma kind_exec'Seq'1 (v_s : t_state) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt)(H0 : step_exec (v_s, v_c1) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_Seq v_c1 v_c2))) (cfg_exec (v_z1, (E_Seq v_z2 v_c2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_exec (v_s, (E_Seq v_c1 v_c2))) (cfg_exec (v_z1, (E_Seq v_z2 v_c2))) 0 (cfg_exec (v_s, v_c1)) (cfg_exec (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_exec'Seq'1 v_s v_c1 v_c2) (gstep_exec (v_s, v_c1) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_exec'Seq v_z1 v_z2 v_c2 i e) as [ | p_s1 G0].
  exact eq_refl.
  exact (or_introl (At_exec'Seq'2 v_s v_c1 v_c2 p_s1 ((cat_exec (v_s, v_c1) (v_z1, v_z2) H0) p_s1 G0))). Qed.
Lemma kind_exec'Seq'2 (v_s : t_state) (v_s1 : t_state) (v_c2 : x_stmt) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_Seq (E_Ret_exec v_s1) v_c2))) (cfg_exec (v_s1, v_c2)).
Proof. exact (kind_tail cfg gstep reach rank 7 (cfg_exec (v_s, (E_Seq (E_Ret_exec v_s1) v_c2))) (cfg_exec (v_s1, v_c2)) 1 (At_exec'Seq'2 v_s (E_Ret_exec v_s1) v_c2 v_s1 (evret_exec v_s v_s1))). Qed.
Lemma kind_exec'If'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) (v_c2 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_s, v_e) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_If v_e v_c1 v_c2))) (cfg_exec (v_z1, (E_If v_z2 v_c1 v_c2))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_exec (v_s, (E_If v_e v_c1 v_c2))) (cfg_exec (v_z1, (E_If v_z2 v_c1 v_c2))) 0 (cfg_eval (v_s, v_e)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_exec'If'1 v_s v_e v_c1 v_c2) (gstep_eval (v_s, v_e) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_exec'If v_z1 v_z2 v_c1 v_c2 i e) as [ | p_s1 p_v G0 G2 | p_s1 p_v G0 G4].
  exact eq_refl.
  exact (or_introl (At_exec'If'2 v_s v_e v_c1 v_c2 p_s1 p_v ((cat_eval (v_s, v_e) (v_z1, v_z2) H0) p_s1 p_v G0) G2)).
  exact (or_introl (At_exec'If'3 v_s v_e v_c1 v_c2 p_s1 p_v ((cat_eval (v_s, v_e) (v_z1, v_z2) H0) p_s1 p_v G0) G4)). Qed.
Lemma kind_exec'If'2 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt)(H2 : f_is_true v_v) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2))) (cfg_exec (v_s1, v_c1)).
Proof. exact (kind_tail cfg gstep reach rank 7 (cfg_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2))) (cfg_exec (v_s1, v_c1)) 3 (At_exec'If'2 v_s (E_Ret_eval v_s1 v_v) v_c1 v_c2 v_s1 v_v (evret_eval v_s v_s1 v_v) H2)). Qed.
Lemma kind_exec'If'3 (v_s : t_state) (v_s1 : t_state) (v_v : t_value) (v_c1 : x_stmt) (v_c2 : x_stmt)(H4 : f_is_false v_v) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2))) (cfg_exec (v_s1, v_c2)).
Proof. exact (kind_tail cfg gstep reach rank 7 (cfg_exec (v_s, (E_If (E_Ret_eval v_s1 v_v) v_c1 v_c2))) (cfg_exec (v_s1, v_c2)) 5 (At_exec'If'3 v_s (E_Ret_eval v_s1 v_v) v_c1 v_c2 v_s1 v_v (evret_eval v_s v_s1 v_v) H4)). Qed.
Lemma kind_exec'While'1 (v_s : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While v_e v_c1))) (cfg_exec (v_s, (E_While1 v_s v_e v_e v_c1))).
Proof. refine (kind_new cfg gstep reach rank 7 (cfg_exec (v_s, (E_While v_e v_c1))) (cfg_exec (v_s, (E_While1 v_s v_e v_e v_c1))) (lt_eval 6 7 eq_refl) _).
  intros i e G.
  destruct (G : At_exec'While1 v_s v_s v_e v_e v_c1 i e) as [ | p_s1 p_v G0 G2 | p_s1 p_v p_s2 G0 G2 G3].
  exact (At_exec'While'1 v_s v_e v_c1).
  exact (At_exec'While'2 v_s v_e v_c1 p_s1 p_v G0 G2).
  exact (At_exec'While'3 v_s v_e v_c1 p_s1 p_v p_s2 G0 G2 G3). Qed.
Lemma kind_exec'While1'1 (v_s : t_state) (v_w1 : t_state) (v_w2 : x_expr) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_expr)(H0 : step_eval (v_w1, v_w2) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 v_w2 v_e v_c1))) (cfg_exec (v_s, (E_While1 v_z1 v_z2 v_e v_c1))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 v_w2 v_e v_c1))) (cfg_exec (v_s, (E_While1 v_z1 v_z2 v_e v_c1))) 0 (cfg_eval (v_w1, v_w2)) (cfg_eval (v_z1, v_z2)) (lt_eval 0 7 eq_refl) (At_exec'While1'1 v_s v_w1 v_w2 v_e v_c1) (gstep_eval (v_w1, v_w2) (v_z1, v_z2) H0) _).
  intros i e G.
  destruct (G : At_exec'While1 v_s v_z1 v_z2 v_e v_c1 i e) as [ | p_s1 p_v G0 G2 | p_s1 p_v p_s2 G0 G2 G3].
  exact eq_refl.
  exact (or_introl (At_exec'While1'2 v_s v_w1 v_w2 v_e v_c1 p_s1 p_v ((cat_eval (v_w1, v_w2) (v_z1, v_z2) H0) p_s1 p_v G0) G2)).
  exact (or_introl (At_exec'While1'3 v_s v_w1 v_w2 v_e v_c1 p_s1 p_v p_s2 ((cat_eval (v_w1, v_w2) (v_z1, v_z2) H0) p_s1 p_v G0) G2 G3)). Qed.
Lemma kind_exec'While1'2 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt)(H2 : f_is_true v_v) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1))) (cfg_exec (v_s, (E_While2 v_s1 v_c1 v_e v_c1))).
Proof. refine (kind_new cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1))) (cfg_exec (v_s, (E_While2 v_s1 v_c1 v_e v_c1))) (lt_eval 3 6 eq_refl) _).
  intros i e G.
  destruct (G : At_exec'While2 v_s v_s1 v_c1 v_e v_c1 i e) as [ | p_s2 G3].
  exact (At_exec'While1'2 v_s v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1 v_s1 v_v (evret_eval v_w1 v_s1 v_v) H2).
  exact (At_exec'While1'3 v_s v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1 v_s1 v_v p_s2 (evret_eval v_w1 v_s1 v_v) H2 G3). Qed.
Lemma kind_exec'While1'3 (v_s : t_state) (v_w1 : t_state) (v_s1 : t_state) (v_v : t_value) (v_e : x_expr) (v_c1 : x_stmt)(H5 : f_is_false v_v) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1))) (cfg_exec (v_s, (E_Ret_exec v_s1))).
Proof. exact (kind_ret cfg gstep reach rank 7 (cfg_exec (v_s, (E_While1 v_w1 (E_Ret_eval v_s1 v_v) v_e v_c1))) (cfg_exec (v_s, (E_Ret_exec v_s1))) (final_exec v_s v_s1)). Qed.
Lemma kind_exec'While2'1 (v_s : t_state) (v_w3 : t_state) (v_w4 : x_stmt) (v_e : x_expr) (v_c1 : x_stmt) (v_z1 : t_state) (v_z2 : x_stmt)(H3 : step_exec (v_w3, v_w4) (v_z1, v_z2)) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While2 v_w3 v_w4 v_e v_c1))) (cfg_exec (v_s, (E_While2 v_z1 v_z2 v_e v_c1))).
Proof. refine (kind_site cfg gstep reach rank 7 (cfg_exec (v_s, (E_While2 v_w3 v_w4 v_e v_c1))) (cfg_exec (v_s, (E_While2 v_z1 v_z2 v_e v_c1))) 3 (cfg_exec (v_w3, v_w4)) (cfg_exec (v_z1, v_z2)) (lt_eval 3 7 eq_refl) (At_exec'While2'1 v_s v_w3 v_w4 v_e v_c1) (gstep_exec (v_w3, v_w4) (v_z1, v_z2) H3) _).
  intros i e G.
  destruct (G : At_exec'While2 v_s v_z1 v_z2 v_e v_c1 i e) as [ | p_s2 G3].
  exact eq_refl.
  exact (or_introl (At_exec'While2'2 v_s v_w3 v_w4 v_e v_c1 p_s2 ((cat_exec (v_w3, v_w4) (v_z1, v_z2) H3) p_s2 G3))). Qed.
Lemma kind_exec'While2'2 (v_s : t_state) (v_w3 : t_state) (v_s2 : t_state) (v_e : x_expr) (v_c1 : x_stmt) :
  kind cfg gstep reach rank 7 (cfg_exec (v_s, (E_While2 v_w3 (E_Ret_exec v_s2) v_e v_c1))) (cfg_exec (v_s2, (E_While v_e v_c1))).
Proof. exact (kind_tail cfg gstep reach rank 7 (cfg_exec (v_s, (E_While2 v_w3 (E_Ret_exec v_s2) v_e v_c1))) (cfg_exec (v_s2, (E_While v_e v_c1))) 4 (At_exec'While2'2 v_s v_w3 (E_Ret_exec v_s2) v_e v_c1 v_s2 (evret_exec v_w3 v_s2))). Qed.
Lemma classify (c d : cfg) (H : gstep c d) :
  kind cfg gstep reach rank 7 c d.
Proof. destruct H as [c d H | c d H].
  exact (match H in step_eval c d return kind cfg gstep reach rank 7 (cfg_eval c) (cfg_eval d) with
  | step_eval'Iconst'1 v_s v_n v_v H0 => kind_eval'Iconst'1 v_s v_n v_v H0
  | step_eval'Bconst'1 v_s v_b v_v H0 => kind_eval'Bconst'1 v_s v_b v_v H0
  | step_eval'Var'1 v_s v_x v_v H0 => kind_eval'Var'1 v_s v_x v_v H0
  | step_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => kind_eval'Plus'1 v_s v_e1 v_e2 v_z1 v_z2 H0
  | step_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => kind_eval'Plus'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1
  | step_eval'Plus'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => kind_eval'Plus'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2
  | step_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 H0 => kind_eval'Equal'1 v_s v_e1 v_e2 v_z1 v_z2 H0
  | step_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1 => kind_eval'Equal'2 v_s v_s1 v_v1 v_e2 v_z3 v_z4 H1
  | step_eval'Equal'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2 => kind_eval'Equal'3 v_s v_s1 v_v1 v_s2 v_v2 v_v H2
  | step_eval'Not'1 v_s v_e1 v_z1 v_z2 H0 => kind_eval'Not'1 v_s v_e1 v_z1 v_z2 H0
  | step_eval'Not'2 v_s v_s1 v_v1 v_v H1 => kind_eval'Not'2 v_s v_s1 v_v1 v_v H1
  end).
  exact (match H in step_exec c d return kind cfg gstep reach rank 7 (cfg_exec c) (cfg_exec d) with
  | step_exec'Skip'1 v_s => kind_exec'Skip'1 v_s
  | step_exec'Assign'1 v_s v_x v_e v_z1 v_z2 H0 => kind_exec'Assign'1 v_s v_x v_e v_z1 v_z2 H0
  | step_exec'Assign'2 v_s v_x v_s1 v_v v_r1 H1 => kind_exec'Assign'2 v_s v_x v_s1 v_v v_r1 H1
  | step_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 H0 => kind_exec'Seq'1 v_s v_c1 v_c2 v_z1 v_z2 H0
  | step_exec'Seq'2 v_s v_s1 v_c2 => kind_exec'Seq'2 v_s v_s1 v_c2
  | step_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 H0 => kind_exec'If'1 v_s v_e v_c1 v_c2 v_z1 v_z2 H0
  | step_exec'If'2 v_s v_s1 v_v v_c1 v_c2 H2 => kind_exec'If'2 v_s v_s1 v_v v_c1 v_c2 H2
  | step_exec'If'3 v_s v_s1 v_v v_c1 v_c2 H4 => kind_exec'If'3 v_s v_s1 v_v v_c1 v_c2 H4
  | step_exec'While'1 v_s v_e v_c1 => kind_exec'While'1 v_s v_e v_c1
  | step_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 H0 => kind_exec'While1'1 v_s v_w1 v_w2 v_e v_c1 v_z1 v_z2 H0
  | step_exec'While1'2 v_s v_w1 v_s1 v_v v_e v_c1 H2 => kind_exec'While1'2 v_s v_w1 v_s1 v_v v_e v_c1 H2
  | step_exec'While1'3 v_s v_w1 v_s1 v_v v_e v_c1 H5 => kind_exec'While1'3 v_s v_w1 v_s1 v_v v_e v_c1 H5
  | step_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 H3 => kind_exec'While2'1 v_s v_w3 v_w4 v_e v_c1 v_z1 v_z2 H3
  | step_exec'While2'2 v_s v_w3 v_s2 v_e v_c1 => kind_exec'While2'2 v_s v_w3 v_s2 v_e v_c1
  end). Qed.
Definition Loop_eval (a0 : t_state) (a1 : t_expr) : Prop := ~ SN gstep (cfg_eval (a0, (inj_expr a1))).
Definition Loop_exec (a0 : t_state) (a1 : t_stmt) : Prop := ~ SN gstep (cfg_exec (a0, (inj_stmt a1))).
Inductive Next_eval : t_state -> t_expr -> Prop :=
| Next_eval'Plus'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) :
    Loop_eval v_s v_e1 ->
    Next_eval v_s (C_Plus v_e1 v_e2)
| Next_eval'Plus'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    Loop_eval v_s1 v_e2 ->
    Next_eval v_s (C_Plus v_e1 v_e2)
| Next_eval'Equal'1 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) :
    Loop_eval v_s v_e1 ->
    Next_eval v_s (C_Equal v_e1 v_e2)
| Next_eval'Equal'2 (v_s : t_state) (v_e1 : t_expr) (v_e2 : t_expr) (v_s1 : t_state) (v_v1 : t_value) :
    bs_eval v_s v_e1 v_s1 v_v1 ->
    Loop_eval v_s1 v_e2 ->
    Next_eval v_s (C_Equal v_e1 v_e2)
| Next_eval'Not'1 (v_s : t_state) (v_e1 : t_expr) :
    Loop_eval v_s v_e1 ->
    Next_eval v_s (C_Not v_e1)
with Next_exec : t_state -> t_stmt -> Prop :=
| Next_exec'Assign'1 (v_s : t_state) (v_x : t_ident) (v_e : t_expr) :
    Loop_eval v_s v_e ->
    Next_exec v_s (C_Assign v_x v_e)
| Next_exec'Seq'1 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) :
    Loop_exec v_s v_c1 ->
    Next_exec v_s (C_Seq v_c1 v_c2)
| Next_exec'Seq'2 (v_s : t_state) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) :
    bs_exec v_s v_c1 v_s1 ->
    Loop_exec v_s1 v_c2 ->
    Next_exec v_s (C_Seq v_c1 v_c2)
| Next_exec'If'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) :
    Loop_eval v_s v_e ->
    Next_exec v_s (C_If v_e v_c1 v_c2)
| Next_exec'If'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    Loop_exec v_s1 v_c1 ->
    Next_exec v_s (C_If v_e v_c1 v_c2)
| Next_exec'If'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_c2 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_false v_v ->
    Loop_exec v_s1 v_c2 ->
    Next_exec v_s (C_If v_e v_c1 v_c2)
| Next_exec'While'1 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) :
    Loop_eval v_s v_e ->
    Next_exec v_s (C_While v_e v_c1)
| Next_exec'While'2 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    Loop_exec v_s1 v_c1 ->
    Next_exec v_s (C_While v_e v_c1)
| Next_exec'While'3 (v_s : t_state) (v_e : t_expr) (v_c1 : t_stmt) (v_s1 : t_state) (v_v : t_value) (v_s2 : t_state) :
    bs_eval v_s v_e v_s1 v_v ->
    f_is_true v_v ->
    bs_exec v_s1 v_c1 v_s2 ->
    Loop_exec v_s2 (C_While v_e v_c1) ->
    Next_exec v_s (C_While v_e v_c1).
Lemma next_eval'Iconst (v_s : t_state) (v_n : t_numeral) (i : nat) (e : cfg) :
  At_eval'Iconst v_s v_n i e -> ~ SN gstep e -> Next_eval v_s (C_Iconst v_n).
Proof. intros G L.
  destruct G as []. Qed.
Lemma next_eval'Bconst (v_s : t_state) (v_b : t_boolean) (i : nat) (e : cfg) :
  At_eval'Bconst v_s v_b i e -> ~ SN gstep e -> Next_eval v_s (C_Bconst v_b).
Proof. intros G L.
  destruct G as []. Qed.
Lemma next_eval'Var (v_s : t_state) (v_x : t_ident) (i : nat) (e : cfg) :
  At_eval'Var v_s v_x i e -> ~ SN gstep e -> Next_eval v_s (C_Var v_x).
Proof. intros G L.
  destruct G as []. Qed.
Lemma next_eval'Plus (v_s : t_state) (o_e1 : t_expr) (o_e2 : t_expr) (i : nat) (e : cfg) :
  At_eval'Plus v_s (inj_expr o_e1) (inj_expr o_e2) i e -> ~ SN gstep e -> Next_eval v_s (C_Plus o_e1 o_e2).
Proof. intros G L.
  destruct G as [ | v_s1 v_v1 H0].
  exact (Next_eval'Plus'1 v_s o_e1 o_e2 L).
  pose proof ((dn_eval v_s (inj_expr o_e1) v_s1 v_v1 H0) o_e1 eq_refl) as B0.
  exact (Next_eval'Plus'2 v_s o_e1 o_e2 v_s1 v_v1 B0 L). Qed.
Lemma next_eval'Equal (v_s : t_state) (o_e1 : t_expr) (o_e2 : t_expr) (i : nat) (e : cfg) :
  At_eval'Equal v_s (inj_expr o_e1) (inj_expr o_e2) i e -> ~ SN gstep e -> Next_eval v_s (C_Equal o_e1 o_e2).
Proof. intros G L.
  destruct G as [ | v_s1 v_v1 H0].
  exact (Next_eval'Equal'1 v_s o_e1 o_e2 L).
  pose proof ((dn_eval v_s (inj_expr o_e1) v_s1 v_v1 H0) o_e1 eq_refl) as B0.
  exact (Next_eval'Equal'2 v_s o_e1 o_e2 v_s1 v_v1 B0 L). Qed.
Lemma next_eval'Not (v_s : t_state) (o_e1 : t_expr) (i : nat) (e : cfg) :
  At_eval'Not v_s (inj_expr o_e1) i e -> ~ SN gstep e -> Next_eval v_s (C_Not o_e1).
Proof. intros G L.
  destruct G as [].
  exact (Next_eval'Not'1 v_s o_e1 L). Qed.
Lemma next_eval (a0 : t_state) (a1 : t_expr) (L : Loop_eval a0 a1) :
  Next_eval a0 a1.
Proof. destruct (endless_call cfg gstep reach rank 7 classify (cfg_eval (a0, (inj_expr a1))) L) as (i & e & G & M).
  clear L.
  exact (match a1 return reach i (cfg_eval (a0, (inj_expr a1))) e -> ~ SN gstep e -> Next_eval a0 a1 with
  | C_Iconst u0 => next_eval'Iconst a0 u0 i e
  | C_Bconst u0 => next_eval'Bconst a0 u0 i e
  | C_Var u0 => next_eval'Var a0 u0 i e
  | C_Plus u0 u1 => next_eval'Plus a0 u0 u1 i e
  | C_Equal u0 u1 => next_eval'Equal a0 u0 u1 i e
  | C_Not u0 => next_eval'Not a0 u0 i e
  end G M). Qed.
Lemma next_exec'Skip (v_s : t_state) (i : nat) (e : cfg) :
  At_exec'Skip v_s i e -> ~ SN gstep e -> Next_exec v_s C_Skip.
Proof. intros G L.
  destruct G as []. Qed.
Lemma next_exec'Assign (v_s : t_state) (v_x : t_ident) (o_e : t_expr) (i : nat) (e : cfg) :
  At_exec'Assign v_s v_x (inj_expr o_e) i e -> ~ SN gstep e -> Next_exec v_s (C_Assign v_x o_e).
Proof. intros G L.
  destruct G as [].
  exact (Next_exec'Assign'1 v_s v_x o_e L). Qed.
Lemma next_exec'Seq (v_s : t_state) (o_c1 : t_stmt) (o_c2 : t_stmt) (i : nat) (e : cfg) :
  At_exec'Seq v_s (inj_stmt o_c1) (inj_stmt o_c2) i e -> ~ SN gstep e -> Next_exec v_s (C_Seq o_c1 o_c2).
Proof. intros G L.
  destruct G as [ | v_s1 H0].
  exact (Next_exec'Seq'1 v_s o_c1 o_c2 L).
  pose proof ((dn_exec v_s (inj_stmt o_c1) v_s1 H0) o_c1 eq_refl) as B0.
  exact (Next_exec'Seq'2 v_s o_c1 o_c2 v_s1 B0 L). Qed.
Lemma next_exec'If (v_s : t_state) (o_e : t_expr) (o_c1 : t_stmt) (o_c2 : t_stmt) (i : nat) (e : cfg) :
  At_exec'If v_s (inj_expr o_e) (inj_stmt o_c1) (inj_stmt o_c2) i e -> ~ SN gstep e -> Next_exec v_s (C_If o_e o_c1 o_c2).
Proof. intros G L.
  destruct G as [ | v_s1 v_v H0 H2 | v_s1 v_v H0 H4].
  exact (Next_exec'If'1 v_s o_e o_c1 o_c2 L).
  pose proof ((dn_eval v_s (inj_expr o_e) v_s1 v_v H0) o_e eq_refl) as B0.
  pose proof H2 as B2.
  exact (Next_exec'If'2 v_s o_e o_c1 o_c2 v_s1 v_v B0 B2 L).
  pose proof ((dn_eval v_s (inj_expr o_e) v_s1 v_v H0) o_e eq_refl) as B0.
  pose proof H4 as B4.
  exact (Next_exec'If'3 v_s o_e o_c1 o_c2 v_s1 v_v B0 B4 L). Qed.
Lemma next_exec'While (v_s : t_state) (o_e : t_expr) (o_c1 : t_stmt) (i : nat) (e : cfg) :
  At_exec'While v_s (inj_expr o_e) (inj_stmt o_c1) i e -> ~ SN gstep e -> Next_exec v_s (C_While o_e o_c1).
Proof. intros G L.
  destruct G as [ | v_s1 v_v H0 H2 | v_s1 v_v v_s2 H0 H2 H3].
  exact (Next_exec'While'1 v_s o_e o_c1 L).
  pose proof ((dn_eval v_s (inj_expr o_e) v_s1 v_v H0) o_e eq_refl) as B0.
  pose proof H2 as B2.
  exact (Next_exec'While'2 v_s o_e o_c1 v_s1 v_v B0 B2 L).
  pose proof ((dn_eval v_s (inj_expr o_e) v_s1 v_v H0) o_e eq_refl) as B0.
  pose proof H2 as B2.
  pose proof ((dn_exec v_s1 (inj_stmt o_c1) v_s2 H3) o_c1 eq_refl) as B3.
  exact (Next_exec'While'3 v_s o_e o_c1 v_s1 v_v v_s2 B0 B2 B3 L). Qed.
Lemma next_exec (a0 : t_state) (a1 : t_stmt) (L : Loop_exec a0 a1) :
  Next_exec a0 a1.
Proof. destruct (endless_call cfg gstep reach rank 7 classify (cfg_exec (a0, (inj_stmt a1))) L) as (i & e & G & M).
  clear L.
  exact (match a1 return reach i (cfg_exec (a0, (inj_stmt a1))) e -> ~ SN gstep e -> Next_exec a0 a1 with
  | C_Skip => next_exec'Skip a0 i e
  | C_Assign u0 u1 => next_exec'Assign a0 u0 u1 i e
  | C_Seq u0 u1 => next_exec'Seq a0 u0 u1 i e
  | C_If u0 u1 u2 => next_exec'If a0 u0 u1 u2 i e
  | C_While u0 u1 => next_exec'While a0 u0 u1 i e
  end G M). Qed.
CoFixpoint loop_eval (a0 : t_state) (a1 : t_expr) (L : Loop_eval a0 a1) : div_eval a0 a1 :=
  match next_eval a0 a1 L in Next_eval a0 a1 return div_eval a0 a1 with
  | Next_eval'Plus'1 v_s v_e1 v_e2 L => div_eval'Plus'1 v_s v_e1 v_e2 (loop_eval v_s v_e1 L)
  | Next_eval'Plus'2 v_s v_e1 v_e2 v_s1 v_v1 H0 L => div_eval'Plus'2 v_s v_e1 v_e2 v_s1 v_v1 H0 (loop_eval v_s1 v_e2 L)
  | Next_eval'Equal'1 v_s v_e1 v_e2 L => div_eval'Equal'1 v_s v_e1 v_e2 (loop_eval v_s v_e1 L)
  | Next_eval'Equal'2 v_s v_e1 v_e2 v_s1 v_v1 H0 L => div_eval'Equal'2 v_s v_e1 v_e2 v_s1 v_v1 H0 (loop_eval v_s1 v_e2 L)
  | Next_eval'Not'1 v_s v_e1 L => div_eval'Not'1 v_s v_e1 (loop_eval v_s v_e1 L)
  end
with loop_exec (a0 : t_state) (a1 : t_stmt) (L : Loop_exec a0 a1) : div_exec a0 a1 :=
  match next_exec a0 a1 L in Next_exec a0 a1 return div_exec a0 a1 with
  | Next_exec'Assign'1 v_s v_x v_e L => div_exec'Assign'1 v_s v_x v_e (loop_eval v_s v_e L)
  | Next_exec'Seq'1 v_s v_c1 v_c2 L => div_exec'Seq'1 v_s v_c1 v_c2 (loop_exec v_s v_c1 L)
  | Next_exec'Seq'2 v_s v_c1 v_c2 v_s1 H0 L => div_exec'Seq'2 v_s v_c1 v_c2 v_s1 H0 (loop_exec v_s1 v_c2 L)
  | Next_exec'If'1 v_s v_e v_c1 v_c2 L => div_exec'If'1 v_s v_e v_c1 v_c2 (loop_eval v_s v_e L)
  | Next_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v H0 H2 L => div_exec'If'2 v_s v_e v_c1 v_c2 v_s1 v_v H0 H2 (loop_exec v_s1 v_c1 L)
  | Next_exec'If'3 v_s v_e v_c1 v_c2 v_s1 v_v H0 H4 L => div_exec'If'3 v_s v_e v_c1 v_c2 v_s1 v_v H0 H4 (loop_exec v_s1 v_c2 L)
  | Next_exec'While'1 v_s v_e v_c1 L => div_exec'While'1 v_s v_e v_c1 (loop_eval v_s v_e L)
  | Next_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H2 L => div_exec'While'2 v_s v_e v_c1 v_s1 v_v H0 H2 (loop_exec v_s1 v_c1 L)
  | Next_exec'While'3 v_s v_e v_c1 v_s1 v_v v_s2 H0 H2 H3 L => div_exec'While'3 v_s v_e v_c1 v_s1 v_v v_s2 H0 H2 H3 (loop_exec v_s2 (C_While v_e v_c1) L)
  end.
Lemma infinite_eval (a0 : t_state) (a1 : t_expr) :
  div_eval a0 a1 <-> forever step_eval (a0, (inj_expr a1)).
Proof. exact (conj (div_forever_eval a0 a1) (fun F => loop_eval a0 a1 (forever_not_SN conf_eval cfg step_eval gstep cfg_eval gstep_eval _ F))). Qed.
Lemma infinite_exec (a0 : t_state) (a1 : t_stmt) :
  div_exec a0 a1 <-> forever step_exec (a0, (inj_stmt a1)).
Proof. exact (conj (div_forever_exec a0 a1) (fun F => loop_exec a0 a1 (forever_not_SN conf_exec cfg step_exec gstep cfg_exec gstep_exec _ F))). Qed.
End Certificate.
Print Assumptions finite_eval.
Print Assumptions finite_exec.
Print Assumptions div_forever_eval.
Print Assumptions div_forever_exec.
Print Assumptions infinite_eval.
Print Assumptions infinite_exec.
