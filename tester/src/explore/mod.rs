//! Visits each state of a semantics' abstract machine once, breadth first.

mod graph;
mod heap;
mod interner;
mod nodes;
mod outputs;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use skel_lang::Diagnostic;
use skel_lang::core::{ConstructorId, Entry, Semantics, TypeId};
use skel_lang::interpreter::{Caller, Sample, Value};
use skel_runtime::text::{Schema, Tree};
use skel_runtime::{Bookmark, Halt, Int, Meter, ToTree};
use skel_transform::{Derivation, Machine};

pub use graph::{Graph, Lasso, StateId};
pub use outputs::Outputs;

use interner::Interner;

/// A machine whose run of `main` is one sequence of transitions.
pub struct Explorer<'a> {
    semantics: Semantics,
    machine: &'a Machine,
    entry: Entry,
}

/// The states that were reached.
pub struct Exploration {
    pub graph: Graph,
    /// What ended the search before it had seen them all.
    pub halt: Option<Halt>,
    states: Vec<Value>,
    ranks: Ranks,
    state_type: TypeId,
    answer_type: TypeId,
}

/// How a run can end well.
pub enum Ending {
    Result(Tree),
    Exit(u8),
}

/// The constructors of a final state.
#[derive(Clone, Copy)]
struct Ranks {
    ret: usize,
    empty: usize,
    /// One more than the machine has, for a run that has exited.
    exit: usize,
}

struct Search {
    interner: Interner,
    /// For each node of the interner, one more than the state whose key it is, or zero.
    states_by_key: Vec<u32>,
    states: Vec<Value>,
    /// What a state has read and how many names it has made, unless that is nothing.
    bookmarks: FxHashMap<StateId, Bookmark>,
    distinct_bookmarks: IndexSet<Bookmark>,
    graph: Graph,
}

/// States and nodes are numbered in 32 bits, and a step adds far fewer than this.
const MOST_NODES: usize = 1 << 31;

impl<'a> Explorer<'a> {
    /// `derivation` must be a machine for the whole run, of a semantics with an entry.
    pub fn new(derivation: &'a Derivation) -> Option<Self> {
        let (machine, entry) = (derivation.machine()?, derivation.original().entry?);
        let explorer = Explorer { semantics: derivation.small_step(), machine, entry };
        machine.calls.contains_key(&entry.function).then_some(explorer)
    }

    /// It has the types of the states.
    pub fn semantics(&self) -> &Semantics {
        &self.semantics
    }

    /// `parameters` are as in a [`skel_runtime::Job`]. `progress` is shown the graph now and then.
    /// Fails if a run meets something that has no definition.
    pub fn explore(
        &self,
        program: &Tree,
        parameters: &[Option<Tree>],
        meter: &mut Meter,
        progress: &mut dyn FnMut(&Graph),
    ) -> Result<Exploration, Diagnostic> {
        let mut caller = Caller::new(&self.semantics, parameters);
        let (stack, functions) =
            (self.machine.stack_of(self.entry.function), &self.semantics.functions);
        let ranks = Ranks {
            ret: self.rank(stack.ret),
            empty: self.rank(stack.empty),
            exit: self.semantics.constructors_of(self.machine.state).len(),
        };
        let program = caller.value(program);
        let mut fields = match functions[self.entry.function].parameters.len() {
            1 => vec![program],
            _ => program.fields().to_vec(),
        };
        fields.push(Value::Bare(ranks.empty));
        let first = Value::construct(self.rank(self.machine.calls[&self.entry.function]), fields);

        let mut search = Search::new();
        search.reach(first, Bookmark::default());
        let has_effects = functions.iter().any(|it| it.builtin().is_some_and(|it| it.is_effect()));
        // While a choice is open, nothing is written out, and all input can be read again.
        let _choice = meter.choice();
        let mut successors = Vec::new();
        while let Some(id) = search.graph.next_to_expand() {
            let state = search.states[id].clone();
            if ranks.is_final(&state) {
                search.graph.expand(&mut successors, true);
                continue;
            }
            if search.states_by_key.len() > MOST_NODES {
                meter.halt::<()>(Halt::Memory);
            }
            if meter.step().is_none() {
                break;
            }
            if has_effects {
                meter.rewind(search.bookmarks.get(&id).copied().unwrap_or_default());
            }
            caller.call(self.machine.step, [state], meter);
            while let Some(next) = ranks.next_state(&mut caller, meter) {
                let (mut bookmark, mut text) = (Bookmark::default(), None);
                if has_effects {
                    let output = meter.output();
                    text = search.graph.label(output.standard + &output.error);
                    bookmark = if ranks.is_final(&next) { bookmark } else { meter.bookmark() };
                }
                successors.push((search.reach(next, bookmark) as u32, text));
            }
            if meter.is_halted() {
                break;
            }
            search.graph.expand(&mut successors, false);
            if id.is_multiple_of(256) {
                progress(&search.graph);
            }
        }
        match meter.halted().cloned() {
            Some(halt) if !halt.is_limit() => {
                Err(caller.failure().unwrap_or_else(|| Diagnostic::error(halt)))
            }
            halt => Ok(Exploration {
                graph: search.graph,
                states: search.states,
                state_type: self.machine.state,
                answer_type: self.entry.answer,
                ranks,
                halt,
            }),
        }
    }

    fn rank(&self, constructor: ConstructorId) -> usize {
        let siblings =
            self.semantics.constructors_of(self.semantics.constructors[constructor].owner);
        siblings.iter().take_while(|&&sibling| sibling != constructor).count()
    }
}

impl Exploration {
    /// The machine's state, unless the run has exited.
    pub fn state(&self, id: StateId) -> Option<Sample> {
        let state = &self.states[id];
        (state.rank() != self.ranks.exit).then(|| state.clone().into_sample(self.state_type))
    }

    /// What the state ends its run with, if it is final.
    pub fn ending(&self, id: StateId, schema: &Schema) -> Option<Ending> {
        let state = Some(&self.states[id]).filter(|state| self.ranks.is_final(state))?;
        let answer = match state.fields() {
            [Value::Int(status)] if state.rank() == self.ranks.exit => {
                return Some(Ending::Exit(status.to_usize()? as u8));
            }
            [answer, _] => answer.clone(),
            fields => Value::construct(0, fields[..fields.len() - 1].to_vec()),
        };
        Some(Ending::Result(answer.to_tree(schema, self.answer_type.raw())))
    }
}

impl Ranks {
    fn is_final(&self, state: &Value) -> bool {
        state.rank() == self.exit
            || state.rank() == self.ret
                && matches!(state.fields().last(), Some(Value::Bare(rank)) if *rank == self.empty)
    }

    /// An exit ends its own run, and none of the others.
    fn next_state(&self, caller: &mut Caller<'_>, meter: &mut Meter) -> Option<Value> {
        match caller.next_result(meter, None) {
            Some(results) => Some(results[0].take()),
            None => {
                let status = Int::small(meter.take_exit()?.into());
                Some(Value::construct(self.exit, [Value::Int(status)]))
            }
        }
    }
}

impl Search {
    fn new() -> Search {
        Search {
            interner: Interner::new(),
            states_by_key: Vec::new(),
            states: Vec::new(),
            bookmarks: FxHashMap::default(),
            distinct_bookmarks: IndexSet::new(),
            graph: Graph::default(),
        }
    }

    fn reach(&mut self, state: Value, bookmark: Bookmark) -> StateId {
        let has_bookmark = bookmark != Bookmark::default();
        let tag = has_bookmark.then(|| self.distinct_bookmarks.insert_full(bookmark).0);
        let key = self.interner.key(&state, tag);
        if self.states_by_key.len() <= key.node {
            self.states_by_key.resize(key.node + 1, 0);
        }
        if self.states_by_key[key.node] == 0 {
            let id = self.graph.add_state();
            self.states_by_key[key.node] = id as u32 + 1;
            self.states.push(if key.is_exact {
                self.interner.node(key.node).clone()
            } else {
                state
            });
            self.bookmarks.extend(has_bookmark.then_some((id, bookmark)));
        }
        self.states_by_key[key.node] as usize - 1
    }
}
