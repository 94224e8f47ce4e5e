//! Declared notations, compiled: productions to print by, and an LR automaton to read by.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grammar {
    pub notations: Vec<Notation>,
    pub productions: Vec<Production>,
    pub terminals: Vec<Terminal>,
    pub rules: Vec<Rule>,
    pub states: Vec<State>,
    /// How a comment opens, and how it closes if not with its line. A last one that opens with
    /// nothing is no comment, and is for this crate's own use.
    pub comments: Vec<(String, Option<String>)>,
    pub open_programs: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notation {
    pub name: String,
    pub ty: u32,
    pub productions: Vec<u32>,
    /// The tokens of its productions, in every spelling.
    pub terminals: Vec<u32>,
    /// The state where reading starts. An auxiliary notation has none, nor one that only prints.
    pub start: Option<u32>,
    /// The production that only groups, such as `"(" t ")" -> t`.
    pub brackets: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Production {
    pub items: Vec<Item>,
    pub holes: Vec<Hole>,
    pub meaning: Meaning,
    /// False for a production that only prints.
    pub readable: bool,
    pub grouping: Grouping,
}

/// What the automaton decided about a production, which tells the printer where to put brackets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grouping {
    /// What would be read as part of this production if it came next.
    pub absorbs: Vec<Follower>,
    /// The productions that cannot begin this one's last hole, since this one would end first.
    pub ends_before: Vec<u32>,
    /// The productions that bracket this one where it directly follows another hole.
    pub bracketed_in: Vec<u32>,
}

/// What comes after a hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Follower {
    Terminal(u32),
    /// Another hole of this production.
    HoleOf(u32),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Item {
    Token(Spelling),
    /// An index into the production's holes, which are in the order of the text.
    Hole(u32),
}

/// Fixed text as it prints, spaces included, and its first terminal unless it is blank.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Spelling {
    pub text: String,
    pub terminal: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hole {
    pub ty: u32,
    pub reading: Reading,
    /// For a repetition, what stands between two elements.
    pub separator: Option<Spelling>,
    /// The holes whose names are bound in this one, innermost last.
    pub binders: Vec<u32>,
}

/// How a hole is read; for a repetition, how each element is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reading {
    Notation(u32),
    Number,
    Identifier,
    Quoted,
    /// A use of a bound name, kept as a string.
    Name,
    /// A use of a bound name, kept as a de Bruijn index.
    Index,
    /// As any value of its type, in a production that only prints.
    Unwritten,
}

/// The value that a production stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Meaning {
    Hole(u32),
    /// `_`, in a production that only prints.
    Any,
    Construct(u32, Vec<Meaning>),
    /// In decimal.
    Int(String),
    String(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Terminal {
    End,
    Identifier,
    Number,
    Quoted,
    /// Stands for a hole that no text can fill.
    Unwritten,
    Fixed(String),
}

impl Terminal {
    /// Every grammar's terminals begin with these, so that their numbers are known.
    pub const FIRST: [Terminal; 5] =
        [Self::End, Self::Identifier, Self::Number, Self::Quoted, Self::Unwritten];
    pub const END: u32 = 0;
    pub const IDENTIFIER: u32 = 1;
    pub const NUMBER: u32 = 2;
    pub const QUOTED: u32 = 3;
    pub const UNWRITTEN: u32 = 4;
}

/// One way to spell a production, or to go on with a repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rule {
    pub nonterminal: u32,
    /// The number of its symbols.
    pub length: u32,
    pub builds: Builds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Builds {
    /// `absent` has a bit for each repetition of the production, set if it has no element.
    Production {
        production: u32,
        absent: u32,
    },
    FirstElement,
    NextElement,
    Program,
}

/// Both tables are sorted: by terminal, and by nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct State {
    pub actions: Vec<(u32, Action)>,
    pub gotos: Vec<(u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Action {
    Shift(u32),
    Reduce(u32),
    /// The terminal would continue a chain of `nonassoc` operators.
    Unchained,
}

impl Grammar {
    pub fn notation(&self, notation: u32) -> &Notation {
        &self.notations[notation as usize]
    }

    pub fn production(&self, production: u32) -> &Production {
        &self.productions[production as usize]
    }
}

impl Production {
    /// Whether its text shows every part of its meaning: it has no `_`, and no line or column.
    pub fn shows_all(&self) -> bool {
        fn has_wildcard(meaning: &Meaning) -> bool {
            *meaning == Meaning::Any
                || matches!(meaning, Meaning::Construct(_, parts) if parts.iter().any(has_wildcard))
        }
        let written = self.items.iter().filter(|item| matches!(item, Item::Hole(_)));
        written.count() == self.holes.len() && !has_wildcard(&self.meaning)
    }

    /// Whether this hole holds the whole value.
    pub(super) fn hands_on(&self, hole: usize) -> bool {
        self.meaning == Meaning::Hole(hole as u32) && self.holes[hole].separator.is_none()
    }
}

impl State {
    pub fn action(&self, terminal: u32) -> Option<Action> {
        look_up(&self.actions, terminal)
    }

    pub fn goto(&self, nonterminal: u32) -> Option<u32> {
        look_up(&self.gotos, nonterminal)
    }
}

fn look_up<Value: Copy>(table: &[(u32, Value)], key: u32) -> Option<Value> {
    let place = table.binary_search_by_key(&key, |entry| entry.0).ok()?;
    Some(table[place].1)
}
