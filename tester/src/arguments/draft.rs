//! Decides the parts of an argument as a run looks at them, and takes decisions back.
//!
//! A run is a function of the decisions so far. So to try another value for the latest part, the
//! run starts again, and is given the same decisions in the same order up to that one.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use fastrand::Rng;
use rustc_hash::FxHasher;
use skel_lang::interpreter::{Oracle, Value};
use skel_runtime::{Array, Map, Store};

use super::atoms::name_number;
use super::sorts::{Kind, SortId, Sorts};
use super::{Head, Sketch, Taste};

pub(crate) struct Draft {
    sorts: Rc<Sorts>,
    state: RefCell<State>,
}

/// How to decide the parts that the guide leaves open.
#[derive(Clone, Copy)]
pub(crate) enum Policy {
    /// The simplest first, and then every other that keeps the whole within this cost.
    Systematic(u32),
    /// If it `repairs`, what the guide has decided may be taken back too.
    Random { taste: Taste, repairs: bool },
}

struct State {
    guide: Sketch,
    policy: Policy,
    rng: Rng,
    /// The parts that this run has come to. The fields of one follow each other.
    places: Vec<Place>,
    decisions: Vec<Decision>,
    /// How many of them this run has used.
    used: usize,
    /// How many of them bear on a discard, if not all.
    relevant: Option<usize>,
    /// Whether the systematic search has left out any value.
    is_partial: bool,
}

#[derive(Clone, Copy)]
struct Place {
    sort: SortId,
    room: u32,
    /// Its position in the guide, if that has decided it.
    guide: Option<usize>,
    /// Its decision, and the place of its first field.
    decided: Option<(usize, usize)>,
}

struct Decision {
    head: Head,
    cost: u32,
    place: Place,
    rival: Option<Head>,
    /// The other heads with their costs, the next one last. They are listed when first needed.
    others: Option<Vec<(Head, u32)>>,
}

/// After this many decisions, every part is the simplest. Else `eq (x, S x)` could go on for ever.
const MOST_DECISIONS: usize = 1000;
/// How many other forms a random attempt tries for one part.
const OTHER_FORMS: usize = 6;

impl Draft {
    pub fn new(sorts: Rc<Sorts>, seed: u64) -> Rc<Draft> {
        let state = State {
            guide: Sketch::open(&sorts, 0),
            policy: Policy::Systematic(0),
            rng: Rng::with_seed(seed),
            places: Vec::new(),
            decisions: Vec::new(),
            used: 0,
            relevant: None,
            is_partial: false,
        };
        Rc::new(Draft { sorts, state: RefCell::new(state) })
    }

    /// Forgets all decisions, and follows `guide` from now on.
    pub fn follow(&self, guide: Sketch, policy: Policy) {
        let mut state = self.state.borrow_mut();
        (state.guide, state.policy, state.is_partial) = (guide, policy, false);
        state.decisions.clear();
    }

    /// The tuple of the arguments for a new run.
    pub fn arguments(self: &Rc<Self>) -> Value {
        let mut state = self.state.borrow_mut();
        let root = state.guided_place(&self.sorts, 0);
        state.places.clear();
        state.places.push(root);
        (state.used, state.relevant) = (0, None);
        Value::lazy(self.clone(), 0)
    }

    /// Says that what this run looks at from here on has no bearing on whether it is discarded.
    pub fn settle(&self) {
        let mut state = self.state.borrow_mut();
        state.relevant = Some(state.used);
    }

    /// Changes the latest decision that can still be changed, and tells whether there is one.
    pub fn advance(&self) -> bool {
        let mut state = self.state.borrow_mut();
        let used = state.used;
        state.advance(&self.sorts, used)
    }

    /// The same after a discard. It sometimes goes further back, since the fault may lie there.
    pub fn retreat(&self) -> bool {
        let mut state = self.state.borrow_mut();
        let mut kept = state.relevant.unwrap_or(state.used);
        while kept > 1 && state.rng.u8(..8) == 0 {
            kept -= state.rng.usize(1..kept.min(5));
        }
        state.advance(&self.sorts, kept)
    }

    pub fn is_partial(&self) -> bool {
        self.state.borrow().is_partial
    }

    /// How many parts the latest run looked at.
    pub fn looked_at(&self) -> usize {
        self.state.borrow().used
    }

    /// Equal for two runs that looked at the same.
    pub fn fingerprint(&self) -> u64 {
        let (state, mut hasher) = (self.state.borrow(), FxHasher::default());
        for decision in &state.decisions[..state.used] {
            match &decision.head {
                // This hasher ignores leading zeros.
                Head::Form(form) => (form + 1).hash(&mut hasher),
                Head::Atom(Value::Int(number)) => (1, number).hash(&mut hasher),
                Head::Atom(Value::Float(number)) => (1, number).hash(&mut hasher),
                Head::Atom(Value::String(text)) => (1, text).hash(&mut hasher),
                Head::Atom(_) | Head::Open(_) => {}
            }
        }
        hasher.finish()
    }

    /// What the latest run looked at.
    pub fn sketch(&self) -> Sketch {
        let mut sketch = Sketch::default();
        self.state.borrow().write(&self.sorts, 0, &mut sketch);
        sketch
    }
}

impl Oracle for Draft {
    fn decide(self: Rc<Self>, number: u32, rival: Option<&Value>) -> Value {
        let (sort, head, first) = self.state.borrow_mut().decide(&self.sorts, number, rival);
        let form = match head {
            Head::Form(form) => &self.sorts[sort].forms[form],
            Head::Atom(atom) => return atom,
            Head::Open(_) => unreachable!("a decision leaves nothing open"),
        };
        let field = |index: usize| Value::lazy(self.clone(), (first + index) as u32);
        let inner = || (form.rank > 0).then(|| field(0).decided().clone());
        match self.sorts[sort].kind {
            Kind::Map => Value::Map(match inner() {
                Some(Value::Map(mut map)) => {
                    map.insert(field(1), field(2));
                    map
                }
                _ => Map::new(),
            }),
            Kind::Array => Value::Array(match inner() {
                Some(Value::Array(mut array)) => {
                    array.push(field(1));
                    array
                }
                _ => Array::new(),
            }),
            Kind::Store => Value::Store(Store::new()),
            Kind::Variant | Kind::Atom(_) => Value::build(form.rank, form.fields.len(), field),
        }
    }
}

impl State {
    /// Gives the sort of a place, its head, and the place of its first field.
    fn decide(&mut self, sorts: &Sorts, at: u32, rival: Option<&Value>) -> (SortId, Head, usize) {
        let place = self.places[at as usize];
        if self.used == self.decisions.len() {
            let rival = rival.and_then(|rival| head_of(sorts, place.sort, rival));
            let head = self.first_head(sorts, place, rival.as_ref());
            self.decisions.push(Decision { head, cost: 0, place, rival, others: None });
        }
        let (head, first) = (self.decisions[self.used].head.clone(), self.places.len());
        self.places[at as usize].decided = Some((self.used, first));
        self.used += 1;
        if let Head::Form(form) = head {
            self.add_fields(sorts, place, form);
        }
        (place.sort, head, first)
    }

    fn first_head(&mut self, sorts: &Sorts, place: Place, rival: Option<&Head>) -> Head {
        if let Some(position) = place.guide {
            return self.guide.parts()[position].head.clone();
        }
        let taste = match self.policy {
            Policy::Random { taste, .. } if self.used < MOST_DECISIONS => Some(taste),
            _ => None,
        };
        match (sorts[place.sort].kind, taste, rival) {
            (Kind::Atom(atom), None, _) => Head::Atom(atom.simplest()),
            (Kind::Atom(atom), Some(taste), _) => {
                Head::Atom(sorts.atoms.random(atom, atom_of(rival), &taste, &mut self.rng))
            }
            (_, None, _) => Head::Form(0),
            (_, _, Some(rival)) if self.rng.u8(..8) > 0 => rival.clone(),
            (_, Some(taste), _) => {
                let form = taste.form(sorts, (place.sort, place.room), |_| true, &mut self.rng);
                Head::Form(form.unwrap_or(0))
            }
        }
    }

    fn add_fields(&mut self, sorts: &Sorts, place: Place, number: usize) {
        let is_followed = |&at: &usize| self.guide.parts()[at].head == Head::Form(number);
        let form = &sorts[place.sort].forms[number];
        if let Some(position) = place.guide.filter(is_followed) {
            let mut field = position + 1;
            for _ in &form.fields {
                self.places.push(self.guided_place(sorts, field));
                field = self.guide.extent(field).end;
            }
            return;
        }
        let side_room = match self.policy {
            Policy::Random { taste, .. } => taste.side_room,
            Policy::Systematic(_) => 0,
        };
        let (mut left, mut branches) = (place.room.saturating_sub(1), form.branches);
        let is_flat = sorts[place.sort].forms.iter().all(|form| form.branches == 0);
        for field in &form.fields {
            let room = match (field.is_recursive, is_flat) {
                (false, true) => self.rng.u32(place.room / 2..=place.room),
                (false, _) => self.rng.u32(..=side_room),
                (true, _) => {
                    // The first of several random cuts, so that no field is favoured.
                    branches -= 1;
                    let room = (0..branches).map(|_| self.rng.u32(..=left)).min().unwrap_or(left);
                    left -= room;
                    room
                }
            };
            self.places.push(Place { sort: field.sort, room, guide: None, decided: None });
        }
    }

    fn guided_place(&self, sorts: &Sorts, position: usize) -> Place {
        let part = &self.guide.parts()[position];
        let (room, guide) = match (&part.head, self.policy) {
            (Head::Open(room), _) => (*room, None),
            (_, Policy::Random { repairs: true, .. }) => {
                (self.guide.extra(sorts, position) / 2, Some(position))
            }
            _ => (0, Some(position)),
        };
        Place { sort: part.sort, room, guide, decided: None }
    }

    fn advance(&mut self, sorts: &Sorts, kept: usize) -> bool {
        self.decisions.truncate(kept);
        while let Some(mut decision) = self.decisions.pop() {
            let mut others = match decision.others.take() {
                Some(others) => others,
                None => self.other_heads(sorts, &decision),
            };
            if let Some((head, cost)) = others.pop() {
                self.decisions.push(Decision { head, cost, others: Some(others), ..decision });
                return true;
            }
        }
        false
    }

    /// For the decision that comes after all those that are kept.
    fn other_heads(&mut self, sorts: &Sorts, decision: &Decision) -> Vec<(Head, u32)> {
        let is_guided = decision.place.guide.is_some();
        let mut heads = vec![(decision.head.clone(), 0)];
        match self.policy {
            Policy::Systematic(most) if !is_guided => self.list(sorts, decision, most, &mut heads),
            Policy::Random { taste, repairs } if repairs || !is_guided => {
                self.draw(sorts, decision, taste, &mut heads);
            }
            _ => {}
        }
        heads.reverse();
        heads.pop();
        heads
    }

    fn list(&mut self, sorts: &Sorts, of: &Decision, most: u32, heads: &mut Vec<(Head, u32)>) {
        let left = most - self.decisions.iter().map(|decision| decision.cost).sum::<u32>();
        let sort = &sorts[of.place.sort];
        if let Kind::Atom(atom) = sort.kind {
            let earlier = self.decisions.iter().filter_map(|it| atom_of(Some(&it.head)));
            let names = earlier.filter_map(name_number).max().map_or(0, |last| last + 1);
            let listed = sorts.atoms.listed(atom, atom_of(of.rival.as_ref()), names);
            for (atom, cost) in listed.into_iter().filter(|(_, cost)| *cost <= left) {
                add_new(heads, Head::Atom(atom), cost);
            }
            self.is_partial = true;
        }
        for (number, form) in sort.forms.iter().enumerate().skip(1) {
            heads.extend((form.extra <= left).then_some((Head::Form(number), form.extra)));
            self.is_partial |= form.extra > left;
        }
    }

    fn draw(&mut self, sorts: &Sorts, of: &Decision, taste: Taste, heads: &mut Vec<(Head, u32)>) {
        let Place { sort, room, .. } = of.place;
        of.rival.iter().for_each(|rival| add_new(heads, rival.clone(), 0));
        if let Kind::Atom(atom) = sorts[sort].kind {
            // An atom that is compared with nothing is seldom at fault.
            for _ in 0..if of.rival.is_some() { 3 } else { 1 } {
                let rival = atom_of(of.rival.as_ref());
                add_new(
                    heads,
                    Head::Atom(sorts.atoms.random(atom, rival, &taste, &mut self.rng)),
                    0,
                );
            }
        }
        while heads.len() <= OTHER_FORMS {
            let is_new = |form| heads.iter().all(|(head, _)| *head != Head::Form(form));
            let Some(form) = taste.form(sorts, (sort, room), is_new, &mut self.rng) else { break };
            heads.push((Head::Form(form), 0));
        }
    }

    fn write(&self, sorts: &Sorts, at: usize, sketch: &mut Sketch) {
        let Place { sort, decided, .. } = self.places[at];
        let Some((decision, first)) = decided else {
            return sketch.push(sort, Head::Open(0), |_| {});
        };
        let head = &self.decisions[decision].head;
        sketch.push(sort, head.clone(), |sketch| {
            if let Head::Form(form) = head {
                let fields = first..first + sorts[sort].forms[*form].fields.len();
                fields.for_each(|field| self.write(sorts, field, sketch));
            }
        });
    }
}

/// The head that would make a value of this sort begin as `value` does.
fn head_of(sorts: &Sorts, sort: SortId, value: &Value) -> Option<Head> {
    let forms = &sorts[sort].forms;
    match sorts[sort].kind {
        Kind::Atom(_) => Some(Head::Atom(value.clone())),
        Kind::Variant => forms.iter().position(|form| form.rank == value.rank()).map(Head::Form),
        Kind::Map | Kind::Array | Kind::Store => None,
    }
}

fn atom_of(head: Option<&Head>) -> Option<&Value> {
    match head? {
        Head::Atom(atom) => Some(atom),
        Head::Form(_) | Head::Open(_) => None,
    }
}

fn add_new(heads: &mut Vec<(Head, u32)>, head: Head, cost: u32) {
    if heads.iter().all(|(other, _)| *other != head) {
        heads.push((head, cost));
    }
}
