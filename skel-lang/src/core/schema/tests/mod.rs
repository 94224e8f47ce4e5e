//! Reading and printing, from the text of a semantics to the text of a program and back.

mod ambiguity;
mod binders;
mod constructors;
mod layout;
mod notations;
mod random_notations;
mod round_trip;
mod tokens;

use skel_runtime::text::{Schema, Syntax, Tree};

/// A semantics, seen at the type that it calls `program`.
struct Language {
    schema: Schema,
    ty: u32,
}

const LAMBDA: &str = r#"
    type program = | Var string | Lam (string, program) | App (program, program)
    #comment "--"
    #comment "(*" "*)"
    #notation program =
    | 0 "\\" / "λ" t:binders -> t
    | left 1 f a -> App (f, a)
    | 0 "let " x " = " t " in " u[x] -> App (Lam (x, u), t)
    | ^x -> Var x
    | "(" t ")" -> t
    #notation binders : program =
    | x ". " body[x] -> Lam (x, body)
    | x body:binders[x] -> Lam (x, body)
"#;

/// Every kind of operator at once, with no parentheses declared.
const OPERATORS: &str = r#"
    type program =
    | N int | V string | Neg program | Not program | Fact program | Deref program
    | Sub (program, program) | Mul (program, program) | Pow (program, program)
    | Less (program, program) | App (program, program) | Index (program, program)
    | When (program, program) | If (program, program, program) | Pick (program, program, program)
    | Block list<program> | Cases (program, list<case>)
    type case = | Case (string, program)
    #notation program =
    | n -> N n
    | x -> V x
    | 0 "if " c " then " t -> When (c, t)
    | 1 "if " c " then " t " else " e -> If (c, t, e)
    | 0 "case " e " of " {cases " | "} -> Cases (e, cases)
    | right 2 c " ? " t " : " e -> Pick (c, t, e)
    | 3 "not " e -> Not e
    | nonassoc 4 a "<" b -> Less (a, b)
    | left 5 a "-" b -> Sub (a, b)
    | left 6 a "*" b -> Mul (a, b)
    | 7 "-" e -> Neg e
    | right 8 a "**" b -> Pow (a, b)
    | left 9 f a -> App (f, a)
    | 10 e "!" -> Fact e
    | 10 e ".[" i "]" -> Index (e, i)
    | 11 "@" e -> Deref e
    | "{" {items "; "} "}" -> Block items
    #notation case =
    | 0 x " => " e -> Case (x, e)
    #comment "--"
    #comment "(*" "*)"
"#;

/// Precedence by auxiliary notations, as a textbook grammar has it.
const STRATIFIED: &str = r#"
    type program = | N int | Add (program, program) | Mul (program, program)
    #notation program =
    | a " + " b:product -> Add (a, b)
    | p:product -> p
    #notation product : program =
    | a:product " * " b:atom -> Mul (a, b)
    | a:atom -> a
    #notation atom : program =
    | "(" e ")" -> e
    | n -> N n
"#;

/// Values as a type of their own, which terms include with no token.
const VALUES: &str = r#"
    type program = | Val value | App (program, program) | Pair (program, program)
    type value = | Var string | Lam (string, program) | Text string
    #open_programs
    #notation program =
    | v -> Val v
    | left 2 f a -> App (f, a)
    | right 1 a ", " b -> Pair (a, b)
    | "(" t ")" -> t
    #notation value =
    | ^x -> Var x
    | s:quoted -> Text s
    | 0 "fun " x " -> " t[x] -> Lam (x, t)
"#;

fn load(declarations: &str) -> crate::Loaded {
    crate::load_text(&format!("{declarations}\nval main (p: program) : program = p"))
}

fn errors(loaded: &crate::Loaded) -> String {
    let errors = loaded.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    errors.map(|error| error.render(&loaded.sources, false)).collect()
}

impl Language {
    #[track_caller]
    fn new(declarations: &str) -> Self {
        let loaded = load(declarations);
        assert_eq!(errors(&loaded), "");
        let semantics = loaded.semantics.unwrap();
        // What generated code embeds is the same schema.
        let schema = Schema::from_json(&crate::schema(&semantics).unwrap().to_json());
        Language { schema, ty: semantics.entry.unwrap().program.raw() }
    }

    #[track_caller]
    fn read(&self, text: &str, syntax: Syntax) -> Tree {
        let tree = self.schema.read(self.ty, text, syntax);
        tree.unwrap_or_else(|error| panic!("{}", error.render("program", text, false)))
    }

    fn print(&self, tree: &Tree, syntax: Syntax) -> String {
        self.schema.print(tree, self.ty, syntax)
    }

    /// What a text in the notation means, in constructor syntax.
    #[track_caller]
    fn meaning(&self, text: &str) -> String {
        self.print(&self.read(text, Syntax::Notation), Syntax::Constructors)
    }

    #[track_caller]
    fn tidied(&self, text: &str) -> String {
        self.print(&self.read(text, Syntax::Notation), Syntax::Notation)
    }

    /// How a value in constructor syntax prints in the notation.
    #[track_caller]
    fn written(&self, term: &str) -> String {
        self.print(&self.read(term, Syntax::Constructors), Syntax::Notation)
    }

    #[track_caller]
    fn mistake(&self, text: &str, syntax: Syntax) -> String {
        self.schema.read(self.ty, text, syntax).unwrap_err().render("program", text, false)
    }

    /// The messages for several texts, a line each.
    #[track_caller]
    fn mistakes(&self, texts: &[&str], syntax: Syntax) -> String {
        let line = |text: &&str| {
            let error = self.schema.read(self.ty, text, syntax).unwrap_err();
            format!(
                "{}⟦{}⟧{}\n    {error}\n",
                &text[..error.range.start],
                &text[error.range.clone()],
                &text[error.range.end..]
            )
        };
        texts.iter().map(line).collect()
    }
}
