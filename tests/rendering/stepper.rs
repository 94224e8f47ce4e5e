//! The stepper in Chromium. A test adds a script to the page, which acts as a user would and writes
//! down what it sees.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, run};

const STACK: &str = r#"
type op = | Push int | Add | Say string
#counter push, add
#peak height
#procedure run
val run ((code: list<op>), (stack: list<int>)) : list<int> =
  #measure height (list_length stack);
  match code with
  | [] -> stack
  | [Push n, ..code] -> #count push; run (code, [n, ..stack])
  | [Add, ..code] -> let [a, b, ..rest] = stack in #count add; run (code, [a + b, ..rest])
  | [Say _, ..code] -> run (code, stack) (* </script><b id="loose"> *)
  end
val main (code: list<op>) : list<int> = run (code, [])
"#;

const HELPERS: &str = r##"
const text = (selector) => [...document.querySelectorAll(selector)].map((it) => it.textContent);
const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
const enter = (id, value, event) => { byId(id).value = value; byId(id).dispatchEvent(new Event(event)); };
const seen = () => [byId("number").value, ...text("#rule, #parts div")].join(" ; ");
"##;

/// What the body of a JavaScript function returns, once `page.html` has loaded.
pub fn browse(folder: &Folder, flags: &[&str], script: &str) -> Value {
    let probe = format!(
        "<script>{HELPERS} document.title = encodeURIComponent(JSON.stringify((() => {{ {script} }})()));</script></body>"
    );
    folder.write("probed.html", folder.read("page.html").replace("</body>", &probe));
    let mut chromium = Command::new(which::which("chromium").expect("chromium is on PATH"));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update", "--dump-dom"]);
    // Chromium does not start as root with its sandbox.
    if run(Command::new("id").arg("-u")).stdout.trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display()));
    let page = run(chromium.args(flags).arg(folder.path("probed.html"))).success();
    let title = page.split_once("<title>").and_then(|(_, rest)| rest.split_once("</title>"));
    serde_json::from_str(&percent_decoded(title.unwrap().0)).expect("the script ran to its end")
}

fn percent_decoded(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap());
    for piece in pieces {
        bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
        bytes.extend(&piece.as_bytes()[2..]);
    }
    String::from_utf8(bytes).unwrap()
}

fn stack_page(program: &str) -> Folder {
    let folder = Folder::with(&[("<i>stack.sk", STACK)]);
    folder.skel(&["run", "<i>stack.sk", "-e", program, "--peaks", "--html", "page.html"]);
    folder
}

#[test]
fn buttons_keys_and_the_slider_move_through_the_run() {
    let script = r##"
        const moves = [
            () => {}, () => byId("forward").click(), () => press("ArrowRight"), () => byId("back").click(),
            () => press("End"), () => press("ArrowRight"), () => press("ArrowLeft"), () => enter("slider", 2, "input"),
            () => byId("rows").rows[3].click(),
        ];
        const states = moves.map((move) => (move(), seen()));
        return { states, gauges: text("#gauges tr"), marks: text("#parts mark"), ending: text("#ending *") };"##;
    let expected = json!({
        "states": [
            "0 ; start ; [Push 1, Push 2, Add] ; []",
            "1 ; push ; [Push 2, Add] ; [1]",
            "2 ; push ; [Add] ; [2, 1]",
            "1 ; push ; [Push 2, Add] ; [1]",
            "4 ; Run ; Ret_run [3]",
            "4 ; Run ; Ret_run [3]",
            "3 ; add ; [] ; [3]",
            "2 ; push ; [Add] ; [2, 1]",
            "3 ; add ; [] ; [3]",
        ],
        "gauges": ["push2", "add1", "peak height2"],
        "marks": ["[]", "[3]"],
        "ending": ["Result", "[3]"],
    });
    assert_eq!(browse(&stack_page("[Push 1, Push 2, Add]"), &[], script), expected);
}

#[test]
fn the_users_text_stays_text_and_a_stuck_run_says_why() {
    let said = "Say \"</script><!--<b id=loose>λ😀&amp;\"";
    let folder = stack_page(&format!("[Say \"😁\", {said}, Add]"));
    let script = r##"
        press("ArrowRight");
        return [seen(), text("h1")[0], text("#source")[0].slice(-29), text("b, i").length, text("#ending pre")[0]];"##;
    let seen = browse(&folder, &[], script);
    assert_eq!(seen[0], format!("1 ; Run ; [{said}, Add] ; []"));
    assert_eq!(seen[1], "<i>stack");
    assert_eq!(seen[2], "(* </script><b id=\"loose\"> *)");
    assert_eq!(seen[3], 0);
    let report = seen[4].as_str().unwrap();
    assert!(report.starts_with("error: stuck in rule `Add` of `run`"), "{report}");
    assert!(report.ends_with("= stack = []"), "{report}");
}

#[test]
fn a_long_run_is_cut_and_any_step_is_reached_without_drawing_the_rest() {
    let folder = Folder::new();
    let program = "i := 0; while not (i = 20000) do i := i + 1 end";
    let arguments = ["run", "imp", "-e", program, "--small-step"];
    let output = folder.skel(&[&arguments[..], &["--html", "page.html"]].concat());
    let cut = "the page is cut before step 100001; `--steps 100001..` makes a page from there on";
    assert!(output.stderr.starts_with(&format!("note: {cut}\n")), "{output:?}");
    assert_eq!(output.success(), "{i = 20000}\n");
    let script = r##"
        enter("number", 77777, "change");
        return [text("#parts div").join(" | "), text("#cut, #total"), document.querySelectorAll("*").length < 200];"##;
    let line = folder.skel(&[&arguments[..], &["--trace", "--steps", "77777"]].concat());
    let line = line.success().replace(['⟦', '⟧', '\n'], "");
    let configuration = &line[line.find('{').unwrap()..];
    let expected = json!([configuration, ["100000", format!("Note: {cut}.")], true]);
    assert_eq!(browse(&folder, &[], script), expected);
}

#[test]
fn the_page_fits_a_narrow_screen_and_follows_dark_mode() {
    let folder =
        stack_page(&format!("[{}Add]", "Say \"a_long_word_that_cannot_be_broken\", ".repeat(9)));
    // A headless window has a least width, so the page's own is narrowed.
    let script = r##"
        const root = document.documentElement;
        root.style.width = "340px";
        const widest = Math.max(...[...document.querySelectorAll("nav *, section")].map((it) => it.getBoundingClientRect().right));
        return [widest <= 340, document.body.scrollWidth <= 340, getComputedStyle(document.body).backgroundColor];"##;
    assert_eq!(browse(&folder, &[], script), json!([true, true, "rgb(250, 250, 248)"]));
    let dark = ["--blink-settings=preferredColorScheme=0"];
    assert_eq!(browse(&folder, &dark, script), json!([true, true, "rgb(21, 23, 27)"]));
}

#[test]
fn each_component_of_a_configuration_is_named() {
    let folder = Folder::new();
    let script = r##"
        const named = () => text("#mode, #parts > *").join(" ; ");
        press("ArrowRight");
        const first = named();
        press("End");
        return [first, named()];"##;
    let seen = |style| {
        folder
            .skel(&["run", "miniml", "-e", "1 + 2", "--style", style, "--html", "page.html"])
            .success();
        browse(&folder, &[], script)
    };
    let machine = [
        "eval ; env: list<(string, value)> ; [] ; e: expr ; 1 ; stack ; (□ + 2, []) · ε",
        "return ; value ; 3 ; stack ; ε",
    ];
    assert_eq!(seen("machine"), json!(machine));
    assert_eq!(seen("textbook")[1], " ; env: list<(string, value)> ; [] ; e: expr ; 3");
}

#[test]
fn a_long_text_is_put_together_from_earlier_rows() {
    let program = Vec::from_iter((0..600).map(|n| format!("x := {n}"))).join("; ");
    let folder = Folder::with(&[("long.imp", &program)]);
    folder.skel(&["run", "imp", "long.imp", "--steps", "..200", "--html", "page.html"]).success();
    let script = r##"enter("number", 151, "change"); return text("#parts div")[1];"##;
    let rest = &program[program.find("x := 50;").unwrap()..];
    assert_eq!(browse(&folder, &[], script), format!("{}…", &rest[..4000]));
}

#[test]
fn output_appears_with_the_step_that_wrote_it() {
    let semantics = "type t = | Say (string, t) | Stop
        val go (t: t) : () = match t with | Say (s, t) -> print s; go t | Stop -> () end
        val main (t: t) : () = go t";
    let folder = Folder::with(&[("a.sk", semantics)]);
    let program = r#"Say ("<b>", Say ("c", Stop))"#;
    folder.skel(&["run", "a.sk", "-e", program, "--html", "page.html"]).success();
    let script = r##"return [0, 1, 2].map((row) => (enter("slider", row, "input"), text("#output pre")[0]));"##;
    assert_eq!(browse(&folder, &[], script), json!(["", "<b>", "<b>c"]));
}
