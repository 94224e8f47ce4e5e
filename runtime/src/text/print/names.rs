//! Names for de Bruijn indices, and for the binders that they point at.
//!
//! A binder keeps the name that the value gives it, unless that would capture a variable. Which
//! binders would is only known once their bodies are printed, and then the text is printed again.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet, VecDeque};

use super::super::annex::SortId;
use super::super::binding::Bound;
use super::super::lexicon::Lexicon;
use super::super::scope::Scope;
use super::super::tree::{Node, NodeId, Tree};

pub(super) struct Names<'a> {
    tree: &'a Tree,
    lexicon: &'a Lexicon<'a>,
    is_open: bool,
    pub scope: Scope<'a>,
    /// How many binders have been named, which numbers them.
    named: usize,
    /// The binders that cannot keep their names.
    pub capturing: HashSet<usize>,
    /// For each binder that is being printed with a new name in it, the names still to come.
    spellings: Vec<VecDeque<Name<'a>>>,
    supplies: HashMap<(SortId, Role), Supply>,
    strings: OnceCell<HashSet<&'a str>>,
}

#[derive(Clone)]
pub(super) struct Name<'a> {
    bound: Bound,
    pub text: Cow<'a, str>,
    number: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Role {
    Bound,
    Free,
}

/// Names that the value does not use.
#[derive(Default)]
struct Supply {
    names: Vec<String>,
    tried: usize,
}

/// After this many tries in a row, a class is taken to have no more names.
const PATIENCE: usize = 100;

impl Name<'_> {
    pub fn is_new(&self) -> bool {
        matches!(self.text, Cow::Owned(_))
    }
}

impl<'a> Names<'a> {
    pub fn new(
        tree: &'a Tree,
        lexicon: &'a Lexicon<'a>,
        is_open: bool,
        capturing: HashSet<usize>,
    ) -> Self {
        Names {
            tree,
            lexicon,
            is_open,
            scope: Scope::default(),
            named: 0,
            capturing,
            spellings: Vec::new(),
            supplies: HashMap::new(),
            strings: OnceCell::new(),
        }
    }

    /// Names the binders of one phrase. New names go by depth.
    pub fn name_all(&mut self, binders: Vec<Bound>) -> Vec<Name<'a>> {
        let mut next: HashMap<SortId, usize> = HashMap::new();
        let name = |bound: Bound| {
            self.named += 1;
            let terminal = self.lexicon.annex.terminal(bound.sort);
            let own = bound.name(self.tree).filter(|name| {
                self.lexicon.is_token(terminal, name) && !self.capturing.contains(&self.named)
            });
            let text = own.map(Cow::Borrowed).unwrap_or_else(|| {
                let rank = next.entry(bound.sort).or_insert(self.scope.depth(bound.sort));
                loop {
                    let name = self.supplied(bound.sort, Role::Bound, *rank);
                    *rank += 1;
                    if self.scope.index(bound.sort, &name).is_none() {
                        break Cow::Owned(name);
                    }
                }
            });
            Name { bound, text, number: self.named }
        };
        binders.into_iter().map(name).collect()
    }

    pub fn bind(&mut self, name: Name<'a>) {
        self.scope.bind_numbered(name.bound.sort, name.text, name.number);
    }

    /// The name of an index. Any binder that hides it is noted.
    pub fn of_index(&mut self, sort: SortId, index: usize) -> Cow<'a, str> {
        let name = self.scope.name(sort, index).cloned().unwrap_or_else(|| {
            let loose = index - self.scope.depth(sort);
            Cow::Owned(match self.is_open {
                true if loose <= self.tree.ids().len() => self.supplied(sort, Role::Free, loose),
                true => format!("y{loose}"),
                false => format!("#{loose}"),
            })
        });
        while let Some(binder) = self.scope.unhide(sort, &name, index) {
            self.capturing.insert(binder);
        }
        name
    }

    pub fn begin_binder(&mut self, mut names: Vec<Name<'a>>) {
        names.retain(|name| name.bound.name(self.tree).is_some());
        self.spellings.push(names.into());
    }

    pub fn end_binder(&mut self) {
        self.spellings.pop();
    }

    /// The name that this string has in the binder that is being printed, if that renames any.
    pub fn spelling(&mut self, id: NodeId) -> Option<Cow<'a, str>> {
        let names = self.spellings.last_mut()?;
        names.front().filter(|name| name.bound.node == Some(id))?;
        names.pop_front().map(|name| name.text)
    }

    fn supplied(&mut self, sort: SortId, role: Role, rank: usize) -> String {
        let (tree, lexicon) = (self.tree, self.lexicon);
        let strings = self.strings.get_or_init(|| {
            let nodes = tree.ids().map(|id| tree.node(id));
            let string = |node: &'a Node| match node {
                Node::String(text) => Some(text.as_str()),
                _ => None,
            };
            nodes.filter_map(string).collect()
        });
        let supply = self.supplies.entry((sort, role)).or_default();
        let mut failures = 0;
        while supply.names.len() <= rank {
            let (name, is_token) = candidate(lexicon, sort, role, supply.tried);
            supply.tried += 1;
            failures += usize::from(!is_token);
            if (is_token || failures > PATIENCE) && !strings.contains(name.as_str()) {
                supply.names.push(name);
            }
        }
        supply.names[rank].clone()
    }
}

/// A name with this number, and whether it is read as one of its sort.
fn candidate(lexicon: &Lexicon, sort: SortId, role: Role, number: usize) -> (String, bool) {
    let terminal = lexicon.annex.terminal(sort);
    let class = lexicon.annex.class(terminal);
    // A sort that is not a class shares its tokens with others, and is told apart by its initial.
    let own = sort.map(|sort| &lexicon.annex.sorts[sort as usize].name);
    let own = own.filter(|name| class.is_none_or(|class| class.name != **name));
    let initial = own.and_then(|name| name.chars().next());
    let plain = match (role, initial) {
        (Role::Bound, _) => format!("{}{number}", initial.unwrap_or('x')),
        (Role::Free, None) => format!("y{number}"),
        (Role::Free, Some(initial)) => format!("y{initial}{number}"),
    };
    let is_token = |name: &String| lexicon.is_token(terminal, name);
    let Some(class) = class.filter(|_| !is_token(&plain)) else {
        let is_token = is_token(&plain);
        return (plain, is_token);
    };
    let number = 2 * number + usize::from(role == Role::Free);
    let stem = &class.example[..class.example.char_indices().last().map_or(0, |(at, _)| at)];
    let endings = [number.to_string(), letters(number), letters(number).to_uppercase()];
    let mut names = [&class.example, stem]
        .into_iter()
        .flat_map(|start| endings.iter().map(move |ending| format!("{start}{ending}")));
    names.find(is_token).map_or((plain, false), |name| (name, true))
}

/// `a`, `b`, … `z`, `ba`, `bb`, …
fn letters(number: usize) -> String {
    let last = char::from(b'a' + (number % 26) as u8);
    if number < 26 { last.to_string() } else { format!("{}{last}", letters(number / 26)) }
}
