//! Salvages the declarations that have a syntax error, so that each costs only itself.
//!
//! The checker reads what is salvaged like any other declaration. [`Lost`] tells it which of its
//! findings may be mere consequences.

use std::cell::RefCell;
use std::collections::HashSet;
use std::ops::Range;

use skel_runtime::Peak;

use super::ast::*;
use super::build::Builder;
use super::docs::Docs;
use super::errors::is_misspelled;
use super::patch::Patch;
use super::scan::{KEYWORDS, Scan, TokenKind};
use super::{Parsed, limits};
use crate::{Diagnostic, Span};

/// How often one declaration is parsed again, and how many bytes in all for one file.
const MOST_ATTEMPTS: usize = 32;
const MOST_BYTES: usize = 200_000;
/// A header is worth a few attempts even when those bytes are spent.
const SHORT: usize = 500;

/// What the broken declarations of a module might have said.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lost {
    /// Their text.
    pub spans: Vec<Span>,
    /// Those whose type is not to be trusted.
    pub doubtful: Vec<Span>,
    /// Every token of theirs, in lower case.
    pub words: HashSet<String>,
    /// The names that they seem to declare, and that were not salvaged.
    pub names: HashSet<String>,
    /// Whether a whole file, or the end of one, is missing.
    pub is_anything: bool,
}

impl Lost {
    pub fn anything() -> Self {
        Lost { is_anything: true, ..Lost::default() }
    }

    pub fn append(&mut self, other: Lost) {
        self.spans.extend(other.spans);
        self.doubtful.extend(other.doubtful);
        self.words.extend(other.words);
        self.names.extend(other.names);
        self.is_anything |= other.is_anything;
    }

    pub fn holds(&self, span: Span) -> bool {
        self.spans.iter().any(|it| it.holds(span))
    }

    pub fn doubts(&self, span: Span) -> bool {
        self.doubtful.iter().any(|it| it.holds(span))
    }

    /// Whether `error` is about broken text, or rests on a type that was guessed.
    pub fn explains(&self, error: &Diagnostic) -> bool {
        error.span().is_some_and(|span| self.holds(span))
            || error.labels().any(|(span, _)| self.doubts(span))
    }
}

/// Adds what can be had of the broken declarations of `parsed`.
pub(super) fn recover(scan: &Scan, parsed: &mut Parsed) {
    let broken = std::mem::take(&mut parsed.broken);
    let mut salvager = Salvager { scan, parsed, bytes_left: MOST_BYTES };
    broken.into_iter().for_each(|tokens| salvager.recover(tokens));
    parsed.file.declarations.sort_by_key(|declaration| declaration.span.start);
}

struct Salvager<'a> {
    scan: &'a Scan<'a>,
    parsed: &'a mut Parsed,
    bytes_left: usize,
}

/// A declaration, unless it went to the extras, and where its text had to be changed.
type Salvaged = (Option<Declaration>, Vec<u32>);

impl Salvager<'_> {
    fn recover(&mut self, tokens: Range<usize>) {
        let scan = self.scan;
        let (span, keyword) = (scan.extent(tokens.clone()), scan.word(tokens.start));
        let strays = strays(scan, tokens.clone());
        let equals = tokens.clone().find(|&at| matches!(scan.word(at), "=" | ":="));
        let is_import = matches!(keyword, "open" | "require" | "#include");
        // A declaration may be sound, and only followed by one whose keyword is wrong.
        let salvaged = match strays.first() {
            Some(&stray) if stray == tokens.start => None,
            stray => (stray.and_then(|&end| self.salvage(tokens.start..end, 1)))
                .or_else(|| self.salvage(tokens.clone(), if is_import { 0 } else { MOST_ATTEMPTS }))
                .or_else(|| self.salvage(tokens.start..equals? + 1, 2)),
        };

        let lost = &mut self.parsed.extras.lost;
        lost.spans.push(span);
        lost.words
            .extend(tokens.clone().map(|at| Peak::declared(scan.word(at)).name.to_lowercase()));
        lost.is_anything |=
            (is_import && salvaged.is_none()) || strays.iter().any(|&at| loses_a_file(scan, at));
        let declaring = if keyword == "type" { Some(&tokens.start) } else { strays.first() };
        let members = (declaring.map_or(tokens.end, |&at| at)..tokens.end).filter(|&at| {
            scan.word(at).starts_with(char::is_uppercase) || scan.word(at + 1) == ":"
        });
        let is_header_sound = salvaged.as_ref().is_some_and(|(_, changes)| {
            let body = equals.map_or(u32::MAX, |equals| scan.tokens[equals].span.end);
            changes.iter().all(|&change| change >= body)
        });
        let may_lose_name =
            matches!(keyword, "type" | "val" | "hook" | "#parameter") && !is_header_sound;
        let name = (tokens.clone().skip(1))
            .find(|&at| may_lose_name && scan.tokens[at].kind == TokenKind::Word);
        let headings = strays.iter().flat_map(|&at| [at, at + 1]).chain(name);
        let mut names: HashSet<&str> = members.chain(headings).map(|at| scan.word(at)).collect();

        let (declaration, changes) = salvaged.unwrap_or_default();
        if keyword == "type" || !is_header_sound {
            lost.doubtful.push(span);
        }
        if let Some(mut declaration) = declaration {
            if let DeclarationKind::Type(declared) = &mut declaration.kind {
                for member in distrust(&mut declared.definition, &changes, span) {
                    names.remove(member.as_str());
                }
            }
            self.parsed.file.declarations.push(declaration);
        }
        lost.names.extend(names.into_iter().map(str::to_owned));
    }

    fn salvage(&mut self, tokens: Range<usize>, attempts: usize) -> Option<Salvaged> {
        limits::check_tokens(self.scan, tokens.clone()).ok()?;
        let mut patch = Patch::new(self.scan, tokens);
        for _ in 0..attempts {
            if patch.bytes() > SHORT {
                self.bytes_left = self.bytes_left.checked_sub(patch.bytes())?;
            }
            let goes_on = match patch.parse() {
                Err(fault) => patch.mend(fault),
                Ok(tree) => {
                    let extras = RefCell::default();
                    match Builder::new(self.scan, &extras).declaration(&tree) {
                        Err(error) => patch.drop_within(error.span()?),
                        Ok(mut declaration) => {
                            let mut docs = Docs::new(self.scan);
                            declaration.iter_mut().for_each(|it| docs.attach(it, &tree));
                            self.parsed.extras.append(extras.into_inner());
                            return Some((declaration, patch.changes().collect()));
                        }
                    }
                }
            };
            if !goes_on {
                break;
            }
        }
        None
    }
}

/// The tokens that are laid out like the start of a declaration, give or take a space, and are none.
fn strays(scan: &Scan, tokens: Range<usize>) -> Vec<usize> {
    let margin = scan.column(scan.tokens[tokens.start].span);
    let is_stray = |&at: &usize| {
        let token = scan.tokens[at];
        match token.kind {
            _ if at == tokens.start => !scan.starts_declaration(at),
            TokenKind::UnclosedComment => true,
            TokenKind::Word if KEYWORDS.contains(&scan.word(at)) && scan.word(at) != "let" => false,
            TokenKind::Directive if !is_misspelled(scan, at) => false,
            TokenKind::Word | TokenKind::Directive => {
                scan.starts_line(token.span) && scan.column(token.span) <= margin + 1
            }
            _ => false,
        }
    };
    tokens.clone().filter(is_stray).collect()
}

/// Whether a stray token hides the rest of the file, or may be meant to read another.
fn loses_a_file(scan: &Scan, stray: usize) -> bool {
    let word = scan.word(stray).to_lowercase();
    let is_near = |known: &str| word.len() < 10 && strsim::osa_distance(known, &word) <= 1;
    scan.tokens[stray].kind == TokenKind::UnclosedComment
        || (["open", "require", "#include", "import", "use"].into_iter().any(is_near)
            && scan.tokens.get(stray + 1).is_some_and(|next| !scan.starts_line(next.span)))
}

/// Makes a hole of each type that was changed, and gives the members that are kept.
fn distrust(definition: &mut TypeDefinition, changes: &[u32], span: Span) -> Vec<String> {
    let span = Span { start: span.end, ..span };
    let name = Name { text: String::new(), span };
    let path = Path { module: None, name: name.clone(), span };
    let hole = Type { kind: TypeKind::Named(path, Vec::new()), span };
    let mut end = u32::MAX;
    let mut is_changed = |name: &Name| {
        let own = name.span.start..std::mem::replace(&mut end, name.span.start);
        changes.iter().any(|change| own.contains(change))
    };
    match definition {
        TypeDefinition::Variant(cases) => {
            for case in cases.iter_mut().rev().filter(|case| is_changed(&case.name)) {
                case.argument = Some(hole.clone());
            }
            // It stands for those that are lost, so that no match seems to cover the type.
            cases.push(ConstructorDeclaration { name, argument: None, doc: String::new() });
            cases.iter().map(|case| case.name.text.clone()).collect()
        }
        TypeDefinition::Record(fields) => {
            for field in fields.iter_mut().rev().filter(|field| is_changed(&field.name)) {
                field.ty = hole.clone();
            }
            fields.iter().map(|field| field.name.text.clone()).collect()
        }
        _ if changes.is_empty() => Vec::new(),
        _ => {
            *definition = TypeDefinition::Alias(hole);
            Vec::new()
        }
    }
}
