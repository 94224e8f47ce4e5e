//! The page of `skel explore` in Chromium.

use serde_json::json;

use crate::stepper::browse;
use crate::support::Folder;

const RING: &str = r#"
type state = | A | B | C | Done string | Lost
val step ((x: state), (word: string)) : state =
  match x with | A -> B | B -> branch C or Lost end | C -> branch B or print word; Done word end end
val main ((x: state), (word: string)) : state =
  match x with | Done _ -> x | _ -> main (step (x, word), word) end"#;

fn page(semantics: &str, program: &str, options: &[&str]) -> Folder {
    let folder = Folder::with(&[("<i>ring.sk", semantics)]);
    folder
        .skel(&[&["explore", "<i>ring.sk", "-e", program, "--html", "page.html"], options].concat())
        .success();
    folder
}

#[test]
fn a_click_a_button_or_a_key_shows_a_state() {
    let script = r##"
        const clickOn = (id) => {
            const { x, y, width, height } = byId(`state-${id}`).getBoundingClientRect();
            document.elementFromPoint(x + width / 2, y + height / 2).dispatchEvent(new MouseEvent("click", { bubbles: true }));
        };
        const moves = [
            () => {}, () => clickOn(2), () => press("ArrowRight"), () => press("ArrowUp"), () => byId("final").click(),
            () => byId("before").firstChild.click(), () => byId("stuck").click(), () => byId("cycle").click(),
        ];
        const states = moves.map((move) => (move(), text("#title, #text, #result").join(" ; ")));
        clickOn(3);
        return { states, trace: text("#nodes .trace text"), edges: text("#edges path").length, cut: text("#cut") };"##;
    let expected = json!({
        "states": [
            r#"State 0 ; main A | "w" | ε ; "#,
            r#"State 2, on a cycle ; main C | "w" | ε ; "#,
            r#"State 3, stuck ; main Lost | "w" | ε ; "#,
            r#"State 1, on a cycle ; main B | "w" | ε ; "#,
            r#"State 5, final ; return Done "w" | ε ; Done "w""#,
            r#"State 4 ; main Done "w" | "w" | ε ; "#,
            r#"State 3, stuck ; main Lost | "w" | ε ; "#,
            r#"State 1, on a cycle ; main B | "w" | ε ; "#,
        ],
        "trace": ["0", "1"],
        "edges": 6,
        "cut": [],
    });
    assert_eq!(browse(&page(RING, r#"(A, "w")"#, &[]), &[], script), expected);
}

#[test]
fn a_wide_graph_opens_on_its_start_and_a_lone_state_has_its_text() {
    let tree = "val main (n: int) : () = let True = lt (n, 128) in branch main (2 * n) or main (2 * n + 1) end";
    let script = r##"
        const [view, start] = ["picture", "state-0"].map((id) => byId(id).getBoundingClientRect());
        return [Math.abs(start.left + start.right - view.left - view.right) < 40, text("#captions text"), text("#size")];"##;
    let expected = json!([true, ["main 1 | ε"], ["255 states and 254 transitions"]]);
    assert_eq!(browse(&page(tree, "1", &[]), &[], script), expected);
}

#[test]
fn the_users_text_stays_text() {
    let word = "\"</script><!--<b id=loose>λ😀&amp;\"";
    let script = r##"
        byId("state-2").dispatchEvent(new MouseEvent("click"));
        const next = text("#next button")[1];
        byId("final").click();
        return [text("h1")[0], text("#result")[0], next, text("b, i").length];"##;
    let seen = browse(&page(RING, &format!("(A, {word})"), &[]), &[], script);
    let next = format!("4  writes {word}  main Done {word} | {word} | ε");
    assert_eq!(seen, json!(["<i>ring", format!("Done {word}"), next, 0]));
}

#[test]
fn a_cut_graph_says_so_keeps_the_way_to_a_stuck_state_and_fits_a_narrow_dark_screen() {
    let tree = "val main (n: int) : () = let True = lt (n, 512) in branch main (2 * n) or main (2 * n + 1) end";
    let script = r##"
        document.documentElement.style.width = "340px";
        byId("stuck").click();
        const places = [...byId("nodes").children].map((it) => it.getAttribute("transform"));
        return [
            text("#cut")[0], new Set(places).size, text("#nodes .trace").length, text("#text")[0], text("#nodes .cut").length > 0,
            byId("final").disabled, document.body.scrollWidth <= 340, getComputedStyle(document.body).backgroundColor,
        ];"##;
    let cut = "Note: the graph is cut to 40 of its 1,023 states; `--draw` raises the limit. A dashed state may have more successors.";
    let dark = ["--blink-settings=preferredColorScheme=0"];
    let seen = browse(&page(tree, "1", &["--draw", "40"]), &dark, script);
    assert_eq!(seen, json!([cut, 40, 9, "main 512 | ε", true, true, true, "rgb(21, 23, 27)"]));
}
