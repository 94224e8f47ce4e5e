//! The bundled Lox: programs that state their own output, and every error of the language.

use std::fs;

use crate::support::{Folder, Output, REPOSITORY, skel};

/// Each program that fails while it runs, with its message and line.
const RUNTIME_ERRORS: &[(&str, &str, usize)] = &[
    ("\"a\nb\";\nghost;", "Undefined variable 'ghost'.", 3),
    ("ghost\n=\n1;", "Undefined variable 'ghost'.", 1),
    ("ghost =\nother;", "Undefined variable 'other'.", 2),
    ("1\n+\n\"1\";", "Operands must be two numbers or two strings.", 2),
    ("\"a\"\n>=\n\"b\";", "Operands must be numbers.", 2),
    ("\n-\nnil;", "Operand must be a number.", 2),
    ("7(\n1\n)\n;", "Can only call functions and classes.", 3),
    ("7(ghost);", "Undefined variable 'ghost'.", 1),
    ("fun f(a) {}\nf(1, 2);", "Expected 1 arguments but got 2.", 2),
    ("clock(1);", "Expected 0 arguments but got 1.", 1),
    ("class A {}\nA(1, 2);", "Expected 0 arguments but got 2.", 2),
    ("class A { init(a) {} } class B < A {}\nB();", "Expected 1 arguments but got 0.", 2),
    ("class A { init() {\nnil(); } }\nA();", "Can only call functions and classes.", 2),
    ("clock.\nx;", "Only instances have properties.", 2),
    ("class A {} A.\nx = ghost;", "Only instances have fields.", 2),
    ("class A {} A().\nx(ghost);", "Undefined property 'x'.", 2),
    ("var A;\nclass B <\nA {}", "Superclass must be a class.", 3),
];

/// Each program that the resolver refuses, with the token and the message. All are on line 2.
const STATIC_ERRORS: &[(&str, &str, &str)] = &[
    ("a + b\n= 1;", "=", "Invalid assignment target."),
    ("(a.b)\n= 1;", "=", "Invalid assignment target."),
    ("class A { f() { this\n= 1; } }", "=", "Invalid assignment target."),
    ("{ fun a() {}\nclass a {} }", "a", "Already a variable with this name in this scope."),
    ("fun f(a) {\nvar a; }", "a", "Already a variable with this name in this scope."),
    ("{ var a; { var a = 1 +\na; } }", "a", "Can't read local variable in its own initializer."),
    ("{ if (false)\nreturn; }", "return", "Can't return from top-level code."),
    ("class A { init() {\nreturn nil; } }", "return", "Can't return a value from an initializer."),
    ("fun f() {\nthis; }", "this", "Can't use 'this' outside of a class."),
    ("fun f() {\nsuper.f; }", "super", "Can't use 'super' outside of a class."),
    (
        "class B < A { f() { class C { g() {\nsuper.g; } } } }",
        "super",
        "Can't use 'super' in a class with no superclass.",
    ),
    ("class A <\nA {}", "A", "A class can't inherit from itself."),
];

const SYNTAX_ERRORS: &[&str] = &[
    "print 1.;",
    "print 1 | 2;",
    "print \"open;",
    "var nil;",
    "a.class;",
    "a orb;",
    "f(1,);",
    "fun f() 1;",
    "if (a) var b;",
    "for (;;) class A {}",
    "class B < A { f() { (super).f; } }",
];

#[test]
fn programs_print_what_they_expect_on_every_engine() {
    let folder = Folder::new();
    folder.skel(&["new", ".", "--from", "lox"]).success();
    let files = ["semantics/lox/programs", "tests/e2e/lox"]
        .iter()
        .flat_map(|programs| fs::read_dir(format!("{REPOSITORY}/{programs}")).unwrap());
    for file in files {
        let path = file.unwrap().path();
        let expected = expectation(&fs::read_to_string(&path).unwrap());
        assert_ne!(expected.stdout, "");
        for semantics in ["lox", "lox.sk"] {
            let arguments = ["run", semantics, path.to_str().unwrap()];
            assert_eq!(folder.skel(&arguments), expected, "{arguments:?}");
            let mut stepped = folder.skel(&[&arguments[..], &["--small-step"]].concat());
            // The number of steps follows the program's own error.
            stepped.stderr.truncate(expected.stderr.len());
            assert_eq!(stepped, expected, "{arguments:?} by small steps");
        }
    }
}

#[test]
fn a_runtime_error_gives_its_message_and_line() {
    for (program, message, line) in RUNTIME_ERRORS {
        let expected = failing("before\n".to_owned(), message, *line);
        assert_eq!(lox(&format!("print \"before\"; {program} print 0;")), expected, "{program}");
    }
}

#[test]
fn the_resolver_refuses_a_program_before_it_prints() {
    for (program, token, message) in STATIC_ERRORS {
        let expected = format!("error: [line 2] Error at '{token}': {message}\n");
        assert_eq!(refusal(program), expected, "{program}");
    }
}

#[test]
fn a_syntax_error_points_at_its_line() {
    for program in SYNTAX_ERRORS {
        let error = refusal(&format!("\n{program}"));
        assert!(error.starts_with("error: ") && error.contains(":2:"), "{program}: {error}");
    }
}

#[test]
fn a_function_has_up_to_255_parameters_and_a_call_as_many_arguments() {
    let program = |parameters: usize, arguments: usize| {
        let list = |prefix, count| Vec::from_iter((0..count).map(|n| format!("{prefix}{n}")));
        let [parameters, arguments] = [list("p", parameters), list("", arguments)];
        let body = "print p0; print p254;";
        format!("fun f({}) {{ {body} }} f({});", parameters.join(",\n"), arguments.join(",\n"))
    };
    assert_eq!(lox(&program(255, 255)).success(), "0\n254\n");
    let too_many =
        |line, what| format!("error: [line {line}] Error: Can't have more than 255 {what}.\n");
    assert_eq!(refusal(&program(300, 1)), too_many(256, "parameters"));
    assert_eq!(refusal(&program(1, 256)), too_many(256, "arguments"));
}

#[test]
fn a_program_may_be_empty() {
    for program in ["", "// and no line end"] {
        assert_eq!(lox(program).success(), "");
    }
}

#[test]
fn a_loop_over_calls_and_objects_keeps_nothing() {
    let program = "class Box { init(n) { this.n = n; } get() { return this.n; } }
                   var n = 0;
                   while (n < 50000) { var box = Box(n); n = box.get() + 1; }
                   print n;";
    assert_eq!(skel(&["run", "lox", "-e", program, "--memory", "16M"]).success(), "50000\n");
}

#[test]
fn the_rules_show_no_trace_of_the_monad() {
    let rules = skel(&["rules", "lox", "--procedures", "--hide-propagation"]).success();
    assert!(rules.contains("⟨while (e) body, env, s⟩"), "{rules}");
    for leftover in ["bind", "apply", "λ", "inspect", "Raised exn"] {
        assert!(!rules.contains(leftover), "{leftover} in {rules}");
    }
}

fn lox(program: &str) -> Output {
    Folder::with(&[("program.lox", program)]).skel(&["run", "lox", "program.lox"])
}

/// Why a program is bad input, which must be known before anything is printed.
fn refusal(program: &str) -> String {
    let output = lox(&format!("print 1; {program}"));
    assert_eq!(output.stdout, "", "{program}");
    output.failure(1)
}

/// What the `// expect` comments of a program say.
fn expectation(program: &str) -> Output {
    let printed = program.lines().filter_map(|line| Some(line.split_once("// expect:")?.1));
    let printed = printed.map(|text| text.strip_prefix(' ').unwrap_or(text).to_owned() + "\n");
    let stdout = printed.collect();
    let error = program
        .lines()
        .zip(1..)
        .find_map(|(text, line)| Some((text.split_once("// expect runtime error: ")?.1, line)));
    match error {
        Some((message, line)) => failing(stdout, message, line),
        None => Output { code: Some(0), stdout, stderr: String::new() },
    }
}

fn failing(stdout: String, message: &str, line: usize) -> Output {
    Output { code: Some(70), stdout, stderr: format!("{message}\n[line {line}]\n") }
}
