//! What an editor asks about a semantics, whether it has errors or not.
//!
//! This is the front end's side of the language server, and changes with it.

mod completion;
mod description;
mod fixes;
mod grammar;
mod structure;
mod text;

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use indexmap::IndexSet;

use crate::core::{IndexVec, Semantics};
use crate::front::check::{Checked, Index, Input, LIBRARY, Occurrence, Target, check};
use crate::front::load::{Parses, put_in_order, read, to_core};
use crate::front::syntax::scan::is_letter;
use crate::front::typed::{Heading, Program, Ty, TypeName, Types};
use crate::{Diagnostic, Files, Instance, Loaded, Request, Sources, Span, schema};

pub use crate::front::format::format_edits;
pub use crate::front::load::{LIBRARY_TEXT, identity};
pub use completion::Completion;
pub use description::{Call, Description, Kind};
pub use fixes::MissingRules;
pub use structure::{Item, Region};
pub use text::{Declared, Lexeme, Outline, is_name_of, lexemes};

/// A semantics with its imports and its instance, checked as far as it can be.
/// Make it and ask it inside [`crate::with_stack`].
pub struct Analysis {
    sources: Sources,
    /// Of each source. The library has none.
    paths: Vec<Option<PathBuf>>,
    looked_for: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
    /// In the order of the text.
    mentions: Vec<Mention>,
    input: Input,
    index: Index,
    program: Program,
    /// Looking inside a type may make new ones, so the names of types are kept apart.
    types: RefCell<Types>,
    headings: IndexVec<TypeName, Heading>,
    members: IndexVec<TypeName, IndexSet<String>>,
}

/// What one analysis of a semantics leaves to the next.
#[derive(Default)]
pub struct Cache {
    parses: Parses,
    /// The [`grammar::basis`] that last gave a grammar without a fault.
    sound_grammar: Option<String>,
}

/// Something that has a name, in one [`Analysis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(Target);

/// A name in the text.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Mention {
    pub span: Span,
    pub symbol: Symbol,
    /// A symbol may be declared several times: by an instance, or in each alternative of a pattern.
    pub declares: bool,
    ty: Ty,
}

impl Analysis {
    /// Nothing if `path` or the instance that is named is not there.
    pub fn new(
        files: &dyn Files,
        path: &Path,
        instance: Instance,
        cache: &mut Cache,
    ) -> Option<Analysis> {
        let (request, mut loaded) = (Request { instance, expression: None }, Loaded::default());
        let input = read(files, path, &request, Some(&mut cache.parses), &mut loaded)?;
        let Checked { program, types, diagnostics, index } =
            check(&input, &mut loaded.sources, Some(Index::default()));
        let Loaded { sources, diagnostics: earlier, paths: looked_for, .. } = loaded;
        let library = input.modules[LIBRARY].files[0];
        let paths = (0..).map_while(|file| {
            let name = sources.files.get(file as usize).ok()?.name();
            Some((file != library).then(|| identity(Path::new(name))))
        });
        let members = types.declarations.iter().map(|declaration| {
            declaration.members().into_iter().flat_map(|members| members.keys().cloned()).collect()
        });
        let mut analysis = Analysis {
            paths: paths.collect(),
            looked_for: looked_for.iter().map(|path| identity(path)).collect(),
            diagnostics: [earlier, diagnostics].concat(),
            mentions: Vec::new(),
            index: index?,
            headings: types.declarations.iter().map(|it| it.heading.clone()).collect(),
            members: members.collect(),
            types: RefCell::new(types),
            sources,
            input,
            program,
        };
        analysis.gather_mentions();
        if !analysis.has_errors() {
            let late = analysis.late_errors(cache);
            analysis.diagnostics.extend(late);
        }
        put_in_order(&mut analysis.diagnostics);
        Some(analysis)
    }

    /// Those of [`crate::load`].
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The names that are used, and declared nowhere.
    pub fn unknown_names(&self) -> impl Iterator<Item = &str> {
        self.index.unknown.iter().map(String::as_str)
    }

    /// The number and the absolute path of every file but the library.
    pub fn files(&self) -> impl Iterator<Item = (u32, &Path)> {
        (0..).zip(&self.paths).filter_map(|(file, path)| Some((file, path.as_deref()?)))
    }

    pub fn path(&self, file: u32) -> Option<&Path> {
        self.paths.get(file as usize)?.as_deref()
    }

    pub fn library_file(&self) -> u32 {
        self.input.modules[LIBRARY].files[0]
    }

    /// Every file that was read or looked for.
    pub fn looked_for(&self) -> &[PathBuf] {
        &self.looked_for
    }

    pub fn text(&self, file: u32) -> &str {
        self.sources.whole(file)
    }

    pub fn slice(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    /// In the order of the text.
    pub fn mentions(&self) -> &[Mention] {
        &self.mentions
    }

    pub fn mentions_in(&self, file: u32) -> &[Mention] {
        let start = |file| self.mentions.partition_point(|it| it.span.file < file);
        &self.mentions[start(file)..start(file + 1)]
    }

    pub fn mentions_of(&self, symbol: Symbol) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |it| it.symbol == symbol)
    }

    /// The name that holds `offset`, or ends there.
    pub fn mention_at(&self, file: u32, offset: u32) -> Option<&Mention> {
        let mentions = self.mentions_in(file);
        let earlier = &mentions[..mentions.partition_point(|it| it.span.start <= offset)];
        earlier.last().filter(|it| offset <= it.span.end)
    }

    /// Where `symbol` is declared: by the semantics first, and then by its instance.
    pub fn declarations_of(&self, symbol: Symbol) -> Vec<Span> {
        if let Target::File(file) = symbol.0 {
            return vec![Span { file, start: 0, end: 0 }];
        }
        let declarations = self.mentions_of(symbol).filter(|it| it.declares);
        let mut spans = Vec::from_iter(declarations.map(|it| it.span));
        spans.sort_by_key(|span| self.module_of(span.file));
        spans
    }

    /// Whether `file` is the instance, or is included in it.
    pub fn is_instance(&self, file: u32) -> bool {
        self.input.instance == Some(self.module_of(file))
    }

    /// The core, in which a term that has an error is unspecified. Other errors leave none.
    pub fn core(&self) -> Option<(Semantics, Sources)> {
        let mut sources = self.index.is_sound.then(|| self.sources.clone())?;
        let semantics = self.lower(&mut sources).ok()?;
        Some((semantics, sources))
    }

    fn lower(&self, sources: &mut Sources) -> Result<Semantics, Diagnostic> {
        to_core(&self.input, (&self.program, self.types.borrow().clone()), true, sources)
    }

    /// Those that only lowering and the grammar show. The grammar takes as long as all the rest.
    fn late_errors(&self, cache: &mut Cache) -> Vec<Diagnostic> {
        let semantics = match self.lower(&mut Sources::default()) {
            Ok(semantics) => semantics,
            Err(error) => return vec![error],
        };
        let text = Some(grammar::basis(&self.input, &self.sources, &semantics));
        if cache.sound_grammar != text {
            if let Err(errors) = schema(&semantics) {
                return errors;
            }
            cache.sound_grammar = text;
        }
        Vec::new()
    }

    fn gather_mentions(&mut self) {
        let mut occurrences = std::mem::take(&mut self.index.occurrences);
        let includes = self.input.modules.iter().flat_map(|module| &module.extras.includes);
        occurrences.extend(includes.filter_map(|include| {
            let path = identity(&self.path(include.span.file)?.with_file_name(&include.text));
            let target = Target::File(self.files().find(|(_, other)| *other == path)?.0);
            Some(Occurrence { span: include.span, target, declares: false, ty: Ty::ERROR })
        }));
        // The parser makes up names for operators, `if` and `;`, and holes in broken text.
        occurrences.retain(|it| match (it.target, self.slice(it.span)) {
            (_, "") => false,
            (Target::File(_), _) => true,
            (Target::Local(_), text) => text.starts_with(is_letter),
            (target, text) => self.name(Symbol(target)) == text,
        });
        occurrences.sort_by_key(|it| it.span);
        occurrences.dedup_by_key(|it| it.span);
        // The notation of a type has the type's name.
        let notations = self.program.notations.iter().filter(|it| it.principal);
        let types: HashMap<Target, Target> = notations
            .filter_map(|it| occurrences.binary_search_by_key(&it.span, |it| it.span).ok())
            .map(|at| (Target::Notation(occurrences[at].span), occurrences[at].target))
            .collect();
        let mention = |Occurrence { span, target, declares, ty }| Mention {
            span,
            symbol: Symbol(*types.get(&target).unwrap_or(&target)),
            declares,
            ty,
        };
        self.mentions = occurrences.into_iter().map(mention).collect();
    }

    /// The last, if a file is included in several.
    fn module_of(&self, file: u32) -> usize {
        let mut modules = self.input.modules.iter();
        modules.rposition(|module| module.files.contains(&file)).unwrap_or(self.input.semantics)
    }
}
