//! Regular expressions, compiled to the tables that the runtime follows.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use skel_runtime::text::annex::{Recogniser, Stage};

use crate::{Diagnostic, Span};

/// The memory that each step of compiling may take.
const MAX_BYTES: usize = 8 << 20;
const MAX_STAGES: usize = 4_000;

/// `what` is how a message calls the declaration.
pub(super) fn compile(pattern: &str, what: &str, span: Span) -> Result<Recogniser, Diagnostic> {
    let refusal =
        |why: &str, label: &str| Diagnostic::error(format!("{what} {why}")).at(span, label);
    let expression = regex_syntax::parse(pattern).map_err(|error| {
        let label = match &error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            _ => String::new(),
        };
        refusal("is not a regular expression", &label)
    })?;
    if !expression.properties().look_set().is_empty() {
        return Err(refusal("looks at the text around it", "")
            .note(r"`^`, `$` and `\b` have no use here: a token is always matched whole"));
    }
    match table(&expression).map(without_dead_ends) {
        None => Err(refusal("is too large", "")
            .note("counted repetitions, such as `{1,64}`, of wide classes are the usual cause")),
        Some(stages) if stages.is_empty() => Err(refusal("matches no text", "")),
        Some(stages) if stages[0].accepts => Err(refusal("matches the empty text", "")
            .note("it must take at least one character: write `+` for `*`, or drop a `?`")),
        Some(stages) => Ok(Recogniser { stages }),
    }
}

/// One of the shortest texts that both match.
pub(super) fn common_text(one: &Recogniser, other: &Recogniser) -> Option<String> {
    // For each pair of stages, the pair and the byte that first led to it.
    let mut reached = IndexMap::from([((0, 0), (0, 0))]);
    let mut number = 0;
    loop {
        let (&(ours, theirs), _) = reached.get_index(number)?;
        let (ours, theirs) = (&one.stages[ours as usize], &other.stages[theirs as usize]);
        if ours.accepts && theirs.accepts {
            break;
        }
        let mut moves = Vec::new();
        for &(first, last, next) in &ours.edges {
            for edge in &theirs.edges {
                let bytes = first.max(edge.0)..=last.min(edge.1);
                moves
                    .extend(bytes.min_by_key(|&byte| oddness(byte)).map(|it| (it, (next, edge.2))));
            }
        }
        moves.sort_by_key(|&(byte, _)| oddness(byte));
        for (byte, pair) in moves {
            reached.entry(pair).or_insert((number, byte));
        }
        number += 1;
    }
    let mut bytes = VecDeque::new();
    while number > 0 {
        bytes.push_front(reached[number].1);
        number = reached[number].0;
    }
    Some(String::from_utf8_lossy(bytes.make_contiguous()).into_owned())
}

/// Which bytes make the plainest example.
fn oddness(byte: u8) -> [bool; 3] {
    [byte.is_ascii_lowercase(), byte.is_ascii_alphanumeric(), byte.is_ascii_graphic()].map(|is| !is)
}

/// Nothing if it would be too large.
fn table(expression: &Hir) -> Option<Vec<Stage>> {
    let config = (thompson::Config::new().nfa_size_limit(Some(MAX_BYTES)))
        .which_captures(thompson::WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(expression).ok()?;
    let config = dense::Config::new()
        .match_kind(if is_lazy(expression) { MatchKind::LeftmostFirst } else { MatchKind::All })
        .start_kind(StartKind::Anchored)
        .accelerate(false)
        .dfa_size_limit(Some(MAX_BYTES))
        .determinize_size_limit(Some(MAX_BYTES));
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()?;
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).ok()?;
    let (mut states, mut stages) = (IndexSet::from([start]), Vec::new());
    while let Some(&state) = states.get_index(stages.len()) {
        let mut edges: Vec<(u8, u8, u32)> = Vec::new();
        for byte in u8::MIN..=u8::MAX {
            let next = states.insert_full(dfa.next_state(state, byte)).0 as u32;
            match edges.last_mut() {
                Some(edge) if edge.2 == next => edge.1 = byte,
                _ => edges.push((byte, byte, next)),
            }
        }
        stages.push(Stage { accepts: dfa.is_match_state(dfa.next_eoi_state(state)), edges });
        if states.len() > MAX_STAGES {
            return None;
        }
    }
    Some(stages)
}

fn is_lazy(expression: &Hir) -> bool {
    matches!(expression.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || expression.kind().subs().iter().any(is_lazy)
}

/// Keeps the stages from which something is accepted, in their order.
fn without_dead_ends(stages: Vec<Stage>) -> Vec<Stage> {
    let mut sources = vec![Vec::new(); stages.len()];
    for (number, stage) in stages.iter().enumerate() {
        stage.edges.iter().for_each(|edge| sources[edge.2 as usize].push(number));
    }
    let mut pending: Vec<usize> = (0..stages.len()).filter(|&it| stages[it].accepts).collect();
    let mut live = IndexSet::new();
    while let Some(number) = pending.pop() {
        if live.insert(number) {
            pending.extend(&sources[number]);
        }
    }
    live.sort();
    let renumber = |&(first, last, next): &(u8, u8, u32)| {
        Some((first, last, live.get_index_of(&(next as usize))? as u32))
    };
    let keep = |Stage { accepts, edges }: &Stage| Stage {
        accepts: *accepts,
        edges: edges.iter().filter_map(renumber).collect(),
    };
    live.iter().map(|&number| keep(&stages[number])).collect()
}
