//! Mistakes in declarations, and declarations that serve nothing.

use insta::assert_snapshot;

use crate::front::load::tests::messages;

#[test]
fn unknown_names_get_a_suggestion_and_cause_nothing_else() {
    let text = "
        type value
        val double (number: valu) : value = doubel (nubmer, Nill)
        val user (v: value) : value = double (v, v)";
    assert_snapshot!(messages(text), @r"
    error: unknown type `valu`
      ┌─ semantics.sk:3:29
      │
    3 │         val double (number: valu) : value = doubel (nubmer, Nill)
      │                             ^^^^ did you mean `value`?

    error: unknown term `doubel`
      ┌─ semantics.sk:3:45
      │
    3 │         val double (number: valu) : value = doubel (nubmer, Nill)
      │                                             ^^^^^^ did you mean `double`?

    error: unknown term `nubmer`
      ┌─ semantics.sk:3:53
      │
    3 │         val double (number: valu) : value = doubel (nubmer, Nill)
      │                                                     ^^^^^^ did you mean `number`?

    error: unknown constructor `Nill`
      ┌─ semantics.sk:3:61
      │
    3 │         val double (number: valu) : value = doubel (nubmer, Nill)
      │                                                             ^^^^ did you mean `Nil`?
    ");
}

#[test]
fn a_name_is_declared_once_in_its_name_space() {
    let text = "
        type t = | A | A
        type t<a, a>
        val t : ()
        val t : ()";
    assert_snapshot!(messages(text), @r"
    error: the constructor `A` is declared twice
      ┌─ semantics.sk:2:24
      │
    2 │         type t = | A | A
      │                    -   ^ declared again here
      │                    │    
      │                    first declared here

    error: the type `t` is declared twice
      ┌─ semantics.sk:3:14
      │
    2 │         type t = | A | A
      │              - first declared here
    3 │         type t<a, a>
      │              ^ declared again here

    error: the type parameter `a` is declared twice
      ┌─ semantics.sk:3:19
      │
    3 │         type t<a, a>
      │                -  ^ declared again here
      │                │   
      │                first declared here

    error: the term `t` is declared twice
      ┌─ semantics.sk:5:13
      │
    4 │         val t : ()
      │             - first declared here
    5 │         val t : ()
      │             ^ declared again here
    ");
}

#[test]
fn types_take_their_number_of_arguments() {
    let text = "
        type box<a> = | Empty
        val a : box
        val b<t> : t<int>
        val c : box<int> = Empty<int, int>";
    assert_snapshot!(messages(text), @r"
    error: `box` takes 1 type argument
      ┌─ semantics.sk:3:17
      │
    2 │         type box<a> = | Empty
      │              --- declared here
    3 │         val a : box
      │                 ^^^ given no type arguments

    error: the type parameter `t` takes no type arguments
      ┌─ semantics.sk:4:20
      │
    4 │         val b<t> : t<int>
      │                    ^

    error: `Empty` takes 1 type argument
      ┌─ semantics.sk:5:28
      │
    2 │         type box<a> = | Empty
      │              --- declared here
      ·
    5 │         val c : box<int> = Empty<int, int>
      │                            ^^^^^ given 2 type arguments
    ");
}

#[test]
fn a_parameter_spells_out_its_type() {
    let text = "val f ((x: int), y) : int = x";
    assert_snapshot!(messages(text), @r"
    error: this parameter needs a type
      ┌─ semantics.sk:1:18
      │
    1 │ val f ((x: int), y) : int = x
      │                  ^ write it as `(pattern : type)`
    ");
}

#[test]
fn aliases_may_not_be_circular() {
    let text = "
        type a = (b, b)
        type b = list<a>
        type int = int
        val x : a = 1";
    assert_snapshot!(messages(text), @r"
    error: the alias `a` is defined by itself, through `b`
      ┌─ semantics.sk:2:14
      │
    2 │         type a = (b, b)
      │              ^
    3 │         type b = list<a>
      │              - part of the cycle
      │
      = only a variant or a record can be recursive

    error: the alias `int` is defined by itself
      ┌─ semantics.sk:4:14
      │
    4 │         type int = int
      │              ^^^
      │
      = the library's type is `std::int`
    ");
}

#[test]
fn constants_may_not_be_circular() {
    let text = r"
        type nat = | Z | S nat
        val even : nat = S odd
        val odd : nat = S even
        type stream = (next: () -> stream)
        val fine : stream = (next = \ (_: ()) -> fine)";
    assert_snapshot!(messages(text), @r"
    error: the constant `even` is defined by itself, through `odd`
      ┌─ semantics.sk:3:13
      │
    3 │         val even : nat = S odd
      │             ^^^^
    4 │         val odd : nat = S even
      │             --- part of the cycle
      │
      = only a function can be recursive
    ");
}

#[test]
fn polymorphic_recursion_is_refused_where_a_type_grows() {
    let text = "
        type nest<a> = | Flat a | Deep nest<(a, a)>
        val grow<a> (x: a) : () = again [x]
        val again<b> (x: b) : () = grow x
        val swap<a, b> ((x: a), (y: b)) : () = swap (y, x); swap (1, 2)";
    assert_snapshot!(messages(text), @r"
    error: `nest` is used recursively at ever larger types
      ┌─ semantics.sk:2:35
      │
    2 │         type nest<a> = | Flat a | Deep nest<(a, a)>
      │                                   ^^^^ polymorphic recursion
      │
      = a copy is made for each list of type arguments, so there must be finitely many

    error: `again` is used recursively at ever larger types
      ┌─ semantics.sk:3:35
      │
    3 │         val grow<a> (x: a) : () = again [x]
      │                                   ^^^^^ polymorphic recursion
      │
      = a copy is made for each list of type arguments, so there must be finitely many
    ");
}

#[test]
fn a_hook_matches_its_last_parameter_once_for_each_constructor() {
    let text = "
        type nat = | Z | S nat
        hook f (n : nat, m : nat) matching n : unit =
        | Z -> ()
        | Z -> ()";
    assert_snapshot!(messages(text), @r"
    error: a hook matches on its last parameter
      ┌─ semantics.sk:3:44
      │
    3 │         hook f (n : nat, m : nat) matching n : unit =
      │                                            ^ `n` is not the last parameter

    error: this hook already has a rule for this case
      ┌─ semantics.sk:5:11
      │
    5 │         | Z -> ()
      │           ^
      │
      = a hook has one rule for a constructor: join the two with `branch … or … end`
    ");
}

#[test]
fn gauges_and_procedures_must_be_declared() {
    let text = "
        #counter beta
        #procedure filter, zero
        val filter : () -> ()
        val zero : int = 0
        val f () : () = #count betta; #measure size 1";
    assert_snapshot!(messages(text), @r"
    error: `filter` cannot be a procedure
      ┌─ semantics.sk:3:20
      │
    3 │         #procedure filter, zero
      │                    ^^^^^^ it is not defined by the semantics
    4 │         val filter : () -> ()
      │             ------ declared here

    error: `zero` cannot be a procedure
      ┌─ semantics.sk:3:28
      │
    3 │         #procedure filter, zero
      │                            ^^^^ it is not a function
    4 │         val filter : () -> ()
    5 │         val zero : int = 0
      │             ---- declared here

    error: unknown counter `betta`
      ┌─ semantics.sk:6:32
      │
    6 │         val f () : () = #count betta; #measure size 1
      │                                ^^^^^ did you mean `beta`?
      │
      = `#counter betta` declares it

    error: unknown peak `size`
      ┌─ semantics.sk:6:48
      │
    6 │         val f () : () = #count betta; #measure size 1
      │                                                ^^^^
      │
      = `#peak size` declares it
    ");
}

#[test]
fn a_program_warns_of_what_it_never_uses() {
    let text = "
        #counter idle
        type spare
        val loop (n: int) : int = loop n
        val _later : int = 1
        (** For [skel eval]. *)
        val sample : int = 2
        val main (n: int) : int = n";
    assert_snapshot!(messages(text), @r"
    warning: the counter `idle` is never used
      ┌─ semantics.sk:2:18
      │
    2 │         #counter idle
      │                  ^^^^
      │
      = if that is meant, give it a documentation comment or a name that starts with `_`

    warning: the type `spare` is never used
      ┌─ semantics.sk:3:14
      │
    3 │         type spare
      │              ^^^^^
      │
      = if that is meant, give it a documentation comment or a name that starts with `_`

    warning: the term `loop` is never used
      ┌─ semantics.sk:4:13
      │
    4 │         val loop (n: int) : int = loop n
      │             ^^^^
      │
      = if that is meant, give it a documentation comment or a name that starts with `_`
    ");
}

#[test]
fn a_library_warns_only_of_what_is_unspecified() {
    let text = "
        type offered = | A
        val needless : int
        val export (n: int) : int = n";
    assert_snapshot!(messages(text), @r"
    warning: the term `needless` is never used
      ┌─ semantics.sk:3:13
      │
    3 │         val needless : int
      │             ^^^^^^^^
      │
      = if that is meant, give it a documentation comment or a name that starts with `_`
    ");
}
