//! The part of a graph that is drawn, as Graphviz text and as a page that holds all that it needs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use askama::Template;
use serde::Serialize;
use skel_runtime::terminal::visible;
use skel_tester::explore::StateId;

use super::{Findings, States};
use crate::failure::{Failure, Outcome};
use crate::progress::grouped;

#[derive(Serialize)]
pub struct Drawing {
    #[serde(skip)]
    name: String,
    #[serde(skip)]
    size: String,
    #[serde(skip)]
    cut: Option<String>,
    /// In order.
    states: Vec<State>,
}

#[derive(Serialize)]
struct State {
    id: StateId,
    /// The steps from the start.
    depth: usize,
    parent: Option<StateId>,
    kind: Kind,
    text: String,
    #[serde(skip)]
    brief: String,
    result: Option<String>,
    /// Those that are drawn, each with what the transition writes.
    successors: Vec<(StateId, String)>,
    /// Whether it may have others.
    is_cut: bool,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Plain,
    Final,
    Stuck,
    /// It is on the cycle that the report shows.
    Cycle,
}

#[derive(Template)]
#[template(path = "graph.html")]
struct Page<'a> {
    name: &'a str,
    size: &'a str,
    cut: Option<&'a str>,
    /// JSON with no `<` in it, so that it cannot end its element.
    data: &'a str,
}

/// The bytes of each component of a state.
const ON_THE_PAGE: usize = 2000;
const IN_A_BOX: usize = 60;

impl Drawing {
    /// Takes the states nearest to the start, and as much of the report's traces as fills half.
    pub fn new(name: &str, findings: &Findings<'_>, states: &States<'_>, most: usize) -> Drawing {
        let (exploration, graph) = (findings.exploration, &findings.exploration.graph);
        let cycle = BTreeSet::from_iter(findings.lasso.iter().flat_map(|it| &it.cycle).copied());
        let lasso = findings.lasso.as_ref().map(|it| [&it.stem[..], &it.cycle].concat());
        let to_result = graph.finals().first().map(|&state| graph.trace_to(state));
        let mut chosen = BTreeSet::<StateId>::new();
        for trace in findings.to_stuck.iter().chain(&lasso).chain(&to_result) {
            if chosen.len() + trace.len() <= most / 2 {
                chosen.extend(trace);
            }
        }
        for state in 0..graph.states() {
            if chosen.len() < most {
                chosen.insert(state);
            }
        }
        let mut depths = BTreeMap::<StateId, usize>::new();
        let drawn = chosen.iter().map(|&id| {
            let below = graph.parent(id).and_then(|parent| depths.get(&parent)).map(|it| it + 1);
            let depth = below.unwrap_or_else(|| graph.trace_to(id).len() - 1);
            depths.insert(id, depth);
            let successors = graph.successors(id).filter(|(target, _)| chosen.contains(target));
            let successors =
                Vec::from_iter(successors.map(|(target, text)| (target, text.to_owned())));
            let result = states.end(exploration, id).map(|end| end.to_string());
            State {
                id,
                depth,
                parent: graph.parent(id),
                kind: match &result {
                    Some(_) => Kind::Final,
                    None if graph.stuck().binary_search(&id).is_ok() => Kind::Stuck,
                    None if cycle.contains(&id) => Kind::Cycle,
                    None => Kind::Plain,
                },
                text: states.text(exploration, id, ON_THE_PAGE),
                brief: states.text(exploration, id, IN_A_BOX),
                is_cut: result.is_none() && id >= graph.expanded()
                    || successors.len() < graph.successors(id).count(),
                result,
                successors,
            }
        });
        let (shown, all) = (grouped(chosen.len()), grouped(graph.states()));
        let cut = match &exploration.halt {
            _ if chosen.len() < graph.states() => Some(format!(
                "the graph is cut to {shown} of its {all} states; `--draw` raises the limit"
            )),
            Some(_) => Some("the graph is cut where the search stopped".to_owned()),
            None => None,
        };
        Drawing { name: name.to_owned(), size: findings.size(), cut, states: drawn.collect() }
    }

    pub fn cut(&self) -> Option<&str> {
        self.cut.as_deref()
    }

    pub fn to_dot(&self) -> String {
        let mut dot = format!("digraph {} {{\n", quoted(&self.name));
        dot.push_str("  node [shape=box, style=rounded, fontname=monospace]\n");
        // Writing to a string cannot fail.
        if let Some(cut) = &self.cut {
            let _ = writeln!(dot, "  label={}\n  labelloc=t", quoted(cut));
        }
        for State { id, kind, brief, is_cut, .. } in &self.states {
            let look = match kind {
                Kind::Plain => "",
                Kind::Final => ", color=forestgreen, peripheries=2",
                Kind::Stuck => ", color=red, penwidth=3",
                Kind::Cycle => ", color=darkorange, penwidth=2",
            };
            let cut = if *is_cut { ", style=\"rounded,dashed\"" } else { "" };
            let _ = writeln!(dot, "  {id} [label={}{look}{cut}]", quoted(brief));
        }
        for State { id, successors, .. } in &self.states {
            for (target, written) in successors {
                let label = (!written.is_empty()).then(|| format!(" [label={}]", quoted(written)));
                let _ = writeln!(dot, "  {id} -> {target}{}", label.unwrap_or_default());
            }
        }
        dot + "}\n"
    }

    pub fn to_html(&self) -> Outcome<String> {
        let data = &serde_json::to_string(self).map_err(Failure::new)?.replace('<', "\\u003c");
        Page { name: &self.name, size: &self.size, cut: self.cut(), data }
            .render()
            .map_err(Failure::new)
    }
}

/// A string of Graphviz, which gives a meaning to a backslash and to an entity, and limits its length.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 1000;
    let cut = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    let text =
        visible(&format!("{text:.LONGEST$}{cut}")).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;").replace('\r', "").replace('\n', "\\n"))
}
