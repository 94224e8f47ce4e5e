//! Rules as LaTeX, on `mathpartir`. Every character of the user's goes through [`escape`].

use askama::Template;

use super::{Document, Formula, Piece, Rule, Section, Style, paragraphs};

const MACROS: &str = include_str!("../../templates/rules/macros.tex");
const TABLE_MACROS: &str = include_str!("../../templates/rules/table.tex");

/// Past this many characters a rule may not fit on a page, so it is set as paragraphs, which break.
const BOXED_LIMIT: usize = 900;

/// A longer word gets places where a line may break.
const UNBROKEN_LIMIT: usize = 24;

/// How `pdflatex` writes what is outside ASCII, in math mode.
const SYMBOLS: &str = "\
    α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu \
    ν nu ξ xi π pi ρ rho σ sigma ς varsigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma \
    Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega → to ← leftarrow ↔ leftrightarrow \
    ⇒ Rightarrow ⇐ Leftarrow ⇔ Leftrightarrow ↦ mapsto ⇓ Downarrow ⇑ Uparrow ↓ downarrow ↑ uparrow \
    ⊸ multimap ⟨ langle ⟩ rangle ⌊ lfloor ⌋ rfloor ⌈ lceil ⌉ rceil ≠ neq ≤ leq ≥ geq ≡ equiv \
    ≈ approx × times ÷ div · cdot ∘ circ • bullet ± pm ⊕ oplus ⊗ otimes ∧ wedge ∨ vee ¬ neg \
    ∀ forall ∃ exists ∈ in ∉ notin ∪ cup ∩ cap ⊂ subset ⊆ subseteq ∅ emptyset ⊢ vdash ⊨ models \
    ⊤ top ⊥ bot ∞ infty ∥ parallel □ square ◇ Diamond ⋆ star … ldots † dagger ⋄ diamond ° circ ◁ triangleleft ▷ triangleright";

/// Tokens that stand for one symbol.
const LIGATURES: [(&str, &str); 7] = [
    ("->", r"{\to}"),
    ("<-", r"{\leftarrow}"),
    ("=>", r"{\Rightarrow}"),
    ("<=", r"{\leq}"),
    (">=", r"{\geq}"),
    ("→*", r"\to^{*}"),
    ("−", "{-}"),
];

#[derive(Template)]
#[template(path = "rules/document.tex", escape = "none")]
struct Frame<'a> {
    document: &'a Document,
}

pub(super) fn document(document: &Document) -> String {
    Frame { document }.to_string()
}

pub(super) fn fragment(document: &Document) -> String {
    let sections = document
        .sections
        .iter()
        .map(|section| format!("\n% {}\n{}", name(&section.name), rules(section)));
    let (macros, sections) = (macros(document), String::from_iter(sections));
    format!("% Needs \\usepackage{{amssymb,mathpartir}}.\n{macros}{sections}")
}

fn macros(document: &Document) -> String {
    let has_table = document.sections.iter().any(|section| section.is_table);
    [MACROS, if has_table { TABLE_MACROS } else { "" }].concat()
}

fn rules(section: &Section) -> String {
    if section.is_table {
        return section.rules.iter().map(transition).collect();
    }
    let mut latex = String::new();
    for run in section.rules.chunk_by(|one, next| is_boxed(one) && is_boxed(next)) {
        if is_boxed(&run[0]) {
            let boxes: Vec<String> = run.iter().map(boxed).collect();
            latex += &format!(
                "\\begin{{mathparpagebreakable}}\n{}\\end{{mathparpagebreakable}}\n",
                boxes.join("\\and\n")
            );
        } else {
            latex += &long(&run[0], &math(&run[0].conclusion));
        }
    }
    latex
}

fn long(rule: &Rule, conclusion: &str) -> String {
    let premises = Vec::from_iter(rule.premises.iter().map(|it| format!("${}$", math(it))));
    format!(
        "\\skellongrule{{{}}}\n  {{{}}}\n  {{${conclusion}$}}\n",
        title(rule),
        premises.join("\\skelgap\n   "),
    )
}

fn transition(rule: &Rule) -> String {
    let (state, next) = (math(&rule.conclusion), math(&rule.next));
    if !is_boxed(rule) {
        return long(rule, &format!("{state}\\to\n   {next}"));
    }
    let premises = Vec::from_iter(rule.premises.iter().map(|it| format!("${}$", math(it))));
    let conditions =
        if premises.is_empty() { String::new() } else { format!("if {}", premises.join(",\n   ")) };
    let counts = match rule.counts.is_empty() {
        true => String::new(),
        false => format!("\\skelgap{{\\footnotesize${}$}}", math(&rule.counts)),
    };
    let name = rule_name(rule);
    format!(
        "\\skeltransition{{{name}}}\n  {{${state}$}}\n  {{${next}${counts}}}\n  {{{conditions}}}\n"
    )
}

fn title(rule: &Rule) -> String {
    match rule.counts.is_empty() {
        true => rule_name(rule),
        false => format!("{}\\ ${}$", rule_name(rule), math(&rule.counts)),
    }
}

/// What follows `_` in a short name from the source is a subscript.
fn rule_name(rule: &Rule) -> String {
    match rule.name.split_once('_') {
        Some((stem, index)) if rule.is_named && width(&rule.name) <= UNBROKEN_LIMIT => {
            format!("{}$_{{\\mbox{{\\scriptsize\\upshape {}}}}}$", escape(stem), escape(index))
        }
        _ => name(&rule.name),
    }
}

fn is_boxed(rule: &Rule) -> bool {
    let counts: usize = rule.counts.iter().map(|piece| width(&piece.text)).sum();
    let pieces = rule.premises.iter().chain([&rule.conclusion, &rule.next]).flatten();
    rule.name.len() + counts <= 2 * UNBROKEN_LIMIT
        && pieces.map(|piece| width(&piece.text)).sum::<usize>() <= BOXED_LIMIT
}

fn boxed(rule: &Rule) -> String {
    let fitted = |formula: &Formula| format!("\\skelformula{{{}}}", math(formula));
    let premises: Vec<String> = rule.premises.iter().map(fitted).collect();
    // With a space for its premises, an axiom keeps its line.
    let premises = if premises.is_empty() { " ".to_owned() } else { premises.join(" \\\\\n   ") };
    format!("\\inferrule[{}]\n  {{{premises}}}\n  {{{}}}\n", title(rule), fitted(&rule.conclusion))
}

fn math(formula: &Formula) -> String {
    let mut latex = String::new();
    let mut line_start = 0;
    for piece in formula {
        latex += &math_piece(piece);
        // TeX reads a file by lines, into a buffer of fixed size.
        if latex.len() - line_start > 2000 {
            latex += "%\n";
            line_start = latex.len();
        }
    }
    latex
}

fn math_piece(piece: &Piece) -> String {
    let (stem, index, primes) = piece.stem_index_primes();
    let styled = |command: &str| {
        let parts = chunks(stem).map(|chunk| format!("\\skel{command}{{{}}}", escape(&chunk)));
        parts.collect::<Vec<_>>().join("\\allowbreak%\n")
    };
    match piece.style {
        Style::Space => "\\skelspace ".to_owned(),
        Style::LongArrow if stem.ends_with('*') => r"\longrightarrow^{*}".to_owned(),
        Style::LongArrow => r"{\longrightarrow}".to_owned(),
        Style::Keyword => styled("keyword"),
        Style::Constructor => styled("constructor"),
        Style::Function => styled("function"),
        Style::Literal
            if stem.len() <= UNBROKEN_LIMIT && stem.bytes().all(|byte| byte.is_ascii_digit()) =>
        {
            stem.to_owned()
        }
        Style::Literal => styled("literal"),
        Style::Subscript => {
            format!("_{{\\skelfunction{{{}}}}}", escape(&chunks(stem).next().unwrap_or_default()))
        }
        Style::Variable => {
            let is_letter = stem.len() == 1 && stem.bytes().all(|byte| byte.is_ascii_alphabetic());
            let stem = if is_letter { stem.to_owned() } else { styled("variable") };
            if index.is_empty() {
                format!("{stem}{primes}")
            } else {
                format!("{stem}{primes}_{{{index}}}")
            }
        }
        Style::Symbol => match LIGATURES.iter().find(|(token, _)| *token == stem) {
            Some((_, latex)) => (*latex).to_owned(),
            None => chunks(stem)
                .map(|chunk| chunk.chars().map(math_character).collect::<String>())
                .collect::<Vec<_>>()
                .join("\\allowbreak%\n"),
        },
    }
}

/// Braces make each an ordinary symbol, so that the notation alone decides the spacing.
fn math_character(character: char) -> String {
    match (character, symbol(character)) {
        ('(' | ')' | '[' | ']', _) => character.to_string(),
        ('{' | '}', _) => format!("\\{character}"),
        ('+' | '-' | '*' | '/' | '=' | '<' | '>' | '|' | ':' | ';' | ',' | '.' | '!' | '?', _) => {
            format!("{{{character}}}")
        }
        (_, Some(command)) => format!("{{\\{command}}}"),
        _ => format!("\\skelfunction{{{}}}", escape(&character.to_string())),
    }
}

/// A name or a word in text mode.
fn name(text: &str) -> String {
    chunks(text).map(|chunk| escape(&chunk)).collect::<Vec<_>>().join("\\allowbreak%\n")
}

/// Running text, on short lines of the file.
fn prose(text: &str) -> String {
    let words: Vec<String> = text.split_whitespace().map(name).collect();
    words.chunks(12).map(|line| line.join(" ")).collect::<Vec<_>>().join("\n")
}

/// Text that prints as itself, in any of the standard fonts.
fn escape(text: &str) -> String {
    let escaped = |character: char| match (character, symbol(character)) {
        ('#' | '%' | '&' | '_', _) => format!("\\{character}"),
        ('<' | '>' | '|', _) => format!("\\ensuremath{{{character}}}"),
        ('\\' | '{' | '}' | '$' | '^' | '~' | '"', _) => {
            format!("{{\\upshape\\mdseries\\ttfamily\\symbol{{{}}}}}", character as u32)
        }
        ('-' | '`' | '\'' | '[' | ']', _) => format!("{{{character}}}"),
        (' ', _) => "\\ ".to_owned(),
        ('₀'..='₉', _) => format!("\\ensuremath{{{{}}_{}}}", character as u32 - '₀' as u32),
        (_, Some(command)) => format!("\\ensuremath{{\\{command}}}"),
        _ if is_in_fonts(character) => character.to_string(),
        _ => format!("{{[U+{:04X}]}}", character as u32),
    };
    text.chars().map(escaped).collect()
}

fn is_in_fonts(character: char) -> bool {
    matches!(character, ' '..='~' | 'À'..='ÿ' | '–' | '—' | '‘' | '’' | '“' | '”')
        && !"ÐðÞþ".contains(character)
}

fn symbol(character: char) -> Option<&'static str> {
    let (_, after) = SYMBOLS.split_once(character).filter(|_| !character.is_ascii())?;
    after.split_whitespace().next()
}

/// About how many letters wide the text prints.
fn width(text: &str) -> usize {
    text.chars()
        .map(|character| if is_in_fonts(character) || symbol(character).is_some() { 1 } else { 9 })
        .sum()
}

fn chunks(text: &str) -> impl Iterator<Item = String> {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(move || {
        let mut chunk = String::from(characters.next()?);
        while width(&chunk) < UNBROKEN_LIMIT && characters.peek().is_some() {
            chunk.extend(characters.next());
        }
        Some(chunk)
    })
}
