//! Definitions with a meaning: the standard model, instances in Skel and in Coq, and proofs on them.

use super::project::{compile_all, develop};
use super::{fixture, procedures};
use crate::support::Folder;

const CLOSED: &str = "Closed under the global context\n";

#[test]
fn a_typed_calculus_is_proved_sound_with_no_parameter_left() {
    let folder = Folder::new();
    let listing = folder.skel(&["certify", &fixture("typed.sk"), "--instance", "-o", "out"]);
    assert_eq!(procedures(&listing.success()), ["eval", "eval_all"]);
    assert!(!folder.read("out/Definitions.v").contains("Parameter"));
    assert_eq!(develop(&folder, "Soundness.v"), CLOSED);
}

#[test]
fn miniml_takes_an_instance_in_coq_whose_environments_hold_values() {
    let folder = Folder::new();
    let arguments = ["certify", "miniml", "--types", &fixture("MiniTypes.v"), "-o", "out"];
    insta::assert_snapshot!(folder.skel(&arguments).success(), @r"
    finite_eval       no axiom
    div_forever_eval  no axiom
    infinite_eval     Classical_Prop.classic
    These stay parameters: int, lookup, extend, eq_ident, int_add, int_sub, int_mul, eq_int, lt_int.
    ");
    assert_eq!(develop(&folder, "Mini.v"), CLOSED);
}

const SCOPES: &str = "type env\ntype frame\ntype value = | Closure env | Number int
type binding = | Bound value | Later env\n";

#[test]
fn coq_types_may_join_variants_into_one_block() {
    let types = "From Coq Require Import List. (* Frames. *)
        Definition env : Type := list frame.\nDefinition frame := nat * binding.";
    let folder = Folder::with(&[("scopes.sk", SCOPES), ("Types.v", types)]);
    let note = folder.skel(&["coq", "scopes.sk", "--types", "Types.v", "-o", "out"]).stderr;
    assert_eq!(note, "These stay parameters: int.\n");
    let usage = "From Scopes Require Import Definitions.
        Module Mine. Definition int := nat. Include Syntax. End Mine. Import Mine.
        Check Closure (cons (1, Bound (Number 2)) nil).";
    folder.write("out/Usage.v", usage);
    compile_all(&folder, &["Definitions.v", "Lemmas.v", "Usage.v"]);
}

#[test]
fn wrong_coq_types_are_refused() {
    let refusal = |types: &str| {
        let folder = Folder::with(&[("scopes.sk", SCOPES), ("Types.v", types)]);
        folder.skel(&["coq", "scopes.sk", "--types", "Types.v", "-o", "out"]).failure(1)
    };
    let refusals = [
        "Definition envy := nat.",
        "Definition value := nat.",
        "Definition int := nat.",
        "Definition env (A : Type) := list A.",
        "Definition env := list frame. Definition frame := option env.",
        "Definition env := nat",
    ];
    let refusals = refusals.map(|types| refusal(types).trim_end().to_owned());
    insta::assert_snapshot!(refusals.join("\n"), @r"
    error: the file of Coq types defines no type of the semantics
     = write `Definition NAME := TYPE.` for any of: env, frame, int
    error: the Coq type `value` has a definition already
    error: the Coq type `int` has literals, so it cannot be defined here
     = define it in your module, or take the library's with `--instance`
    error: the Coq type `env` must be written `Definition env := TYPE.`
    error: the Coq types `env` and `frame` are defined by each other
     = a type may recur only through a variant of the semantics
    error: the file of Coq types ends inside a sentence or a comment
    ");
}

#[test]
fn induction_reaches_through_collections_and_other_types() {
    let semantics =
        "type tree = | Leaf | Named map<string, forest> | Heap store<tree> | Row array<tree>
        type forest = | Forest list<option<(int, tree)>>
        val same (a: forest) (b: forest) : bool = eq (a, b)
        type nat = | Zero | Next nat
        #procedure even
        val even (n: nat) : () = match n with | Zero -> () | Next m -> odd m end
        val odd (n: nat) : () = let Next m = n in even m";
    let usage = "From Trees Require Import Definitions Derived Lemmas.
        Module Usage (Import Given : Semantics).
        Module Facts := Lemmas Given. Module Steps := StepLemmas Given. Import Facts Steps.
        Check (tree_induction : forall (P : tree -> Prop) (Q : forest -> Prop), P Leaf ->
          (forall m, ModelFacts.all_entries (fun _ => True) Q m -> P (Named m)) ->
          (forall s, ModelFacts.all_cells P s -> P (Heap s)) ->
          (forall ts, List.Forall P ts -> P (Row ts)) ->
          (forall l, all_list_option_int_tree P l -> Q (Forest l)) -> forall t, P t).
        Goal forall P n t, all_list_option_int_tree P
          (Cons_option_int_tree (Some_int_tree (Pair_int_tree n t)) Nil_option_int_tree) -> P t.
        Proof. intros P n t [first _]. exact first. Qed.
        Fixpoint parity n := match n with Zero => true | Next m => negb (parity m) end.
        Goal (forall n, bs_even n -> parity n = true) /\\ (forall n, bs_odd n -> parity n = false).
        Proof. apply bs_even_mutual_induction; simpl; try intros m _ ->; reflexivity. Qed.
        Check tree_mutual_induction. Check step_odd_induction.
        End Usage.";
    let folder = Folder::with(&[("trees.sk", semantics)]);
    let note = folder.skel(&["coq", "trees.sk", "--instance", "-o", "out"]).stderr;
    assert_eq!(note, "These stay parameters: eq_forest.\n");
    folder.write("out/Usage.v", usage);
    let files = ["Model.v", "ModelFacts.v", "Definitions.v", "Derived.v", "Lemmas.v", "Usage.v"];
    compile_all(&folder, &files);
}
