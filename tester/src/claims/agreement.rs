//! That two semantics give the same results, output and exit status on every program.
//!
//! They need not share a type. A program is made for the first, and reaches the second as text.

use std::rc::Rc;

use skel_lang::Diagnostic;
use skel_lang::core::{Entry, Semantics};
use skel_lang::interpreter::{Caller, Observer, Value};
use skel_runtime::text::{Schema, Syntax, Tree};
use skel_runtime::{Halt, Meter, Output, Settings, ToTree};

use super::binders::Binders;
use super::{
    Claim, Failing, Fault, Language, Looping, Stop, Verdict, Witness, begin, is_out_of_fuel,
    refusal,
};
use crate::arguments::{Draft, Sorts};
use crate::coverage::probed;
use crate::search::{Trail, search};
use crate::{Budget, Coverage, Finding, Progress};

/// Two semantics, each with a `main`.
pub struct Agreement<'a> {
    languages: [Language<'a>; 2],
    entries: [Entry; 2],
    sorts: Rc<Sorts>,
}

/// One of the two, ready to run.
struct Side<'a> {
    language: Language<'a>,
    entry: Entry,
    binders: Binders<'a>,
    caller: Caller<'a>,
    is_other: bool,
}

/// All the ways in which a run can end, as far as its fuel went.
struct Behaviour {
    endings: Vec<Ending>,
    is_out_of_fuel: bool,
    refusal: Option<String>,
}

struct Ending {
    output: Output,
    /// The result with its text, or else an exit status.
    end: Result<(Value, String), u8>,
}

struct Run<'a> {
    agreement: &'a Agreement<'a>,
    sides: [Side<'a>; 2],
}

/// A run with more different endings, or a longer result, is taken for one that ran out of fuel.
const MOST_ENDINGS: usize = 256;
const LONGEST_RESULT: usize = 20_000;

impl<'a> Agreement<'a> {
    pub fn new(languages: [Language<'a>; 2]) -> Result<Self, Diagnostic> {
        let [Some(entry), Some(other)] = languages.map(|it| it.semantics.entry) else {
            return Err(Diagnostic::error("two semantics are compared by their `main`"));
        };
        let semantics = languages[0].semantics;
        let sorts =
            Sorts::new(semantics, entry.function, &[entry.program]).map_err(|obstacle| {
                let headline = "cannot make programs for `main`".to_owned();
                let place = (headline, semantics.functions[entry.function].span);
                refusal(semantics, place, &[("program".to_owned(), entry.program)], obstacle)
            })?;
        Ok(Agreement { languages, entries: [entry, other], sorts: Rc::new(sorts) })
    }

    /// Looks for a program on which they differ. `coverage` is of the first.
    pub fn test(
        &self,
        budget: &Budget,
        coverage: &mut Coverage,
        progress: &mut Progress<'_>,
    ) -> Result<Finding, Fault> {
        let probed = self.languages.map(|language| probed(language.semantics));
        let mut run = Run { agreement: self, sides: self.sides([&probed[0], &probed[1]]) };
        search(&mut run, self.sorts.clone(), budget, coverage, progress)
    }

    fn sides<'b>(&'b self, semantics: [&'b Semantics; 2]) -> [Side<'b>; 2] {
        [0, 1].map(|side| {
            let language = self.languages[side];
            Side {
                language,
                entry: self.entries[side],
                binders: Binders::new(&language.interface.schema),
                caller: Caller::new(semantics[side], language.parameters),
                is_other: side == 1,
            }
        })
    }
}

impl Claim for Run<'_> {
    fn counters(&self) -> usize {
        self.sides.iter().map(|side| side.language.semantics.counters.len()).max().unwrap_or(0)
    }

    fn judge(
        &mut self,
        draft: &Rc<Draft>,
        fuel: u64,
        meter: &mut Meter,
        trail: &mut Trail,
    ) -> Result<Verdict, Stop> {
        let [first, second] = &mut self.sides;
        let program = draft.arguments().fields()[0].clone();
        if !first.binders.is_readable(&program, first.entry.program.raw()) {
            return Ok(Verdict::Discarded);
        }
        let ours = first.run(program.clone(), fuel, meter, Some(trail))?;
        draft.settle();
        let tree = program.to_tree(first.schema(), first.entry.program.raw());
        let text = text_for_both(&tree, first, second);
        let Some(translated) = second.read(&text) else {
            return Ok(Verdict::Discarded);
        };
        let mut behaviours = [ours, second.run(translated, fuel, meter, Some(trail))?];
        match verdict(&self.sides, &behaviours) {
            Verdict::Fails(_) => {}
            other => return Ok(other),
        }
        // The text may not say all that the value does, such as the lines that its parts are on.
        let first = &mut self.sides[0];
        let Some(reread) = first.read(&text) else {
            return Ok(Verdict::Discarded);
        };
        behaviours[0] = first.run(reread, fuel, meter, None)?;
        Ok(verdict(&self.sides, &behaviours))
    }

    fn witness(
        &mut self,
        arguments: &Value,
        fuel: u64,
        settings: Settings,
    ) -> Option<(Verdict, Witness)> {
        let mut sides = self.agreement.sides(self.agreement.languages.map(|it| it.semantics));
        let [first, second] = &mut sides;
        let (schema, ty) = (first.schema(), first.entry.program.raw());
        let tree = arguments.fields()[0].to_tree(schema, ty);
        let arguments =
            vec![("program".to_owned(), schema.print(&tree, ty, first.language.syntax))];
        let mut meter = Meter::new(self.counters(), 0, settings);
        let text = text_for_both(&tree, first, second);
        let ours = first.run(first.read(&text)?, fuel, &mut meter, None).ok()?;
        let theirs = second.run(second.read(&text)?, fuel, &mut meter, None).ok()?;
        let behaviours = [ours, theirs];
        let shown = [0, 1].map(|side| behaviours[side].describe());
        Some((verdict(&sides, &behaviours), Witness { arguments, behaviours: Some(shown) }))
    }
}

/// A program of `first`, in the notation, or in constructors if one side has none.
fn text_for_both(program: &Tree, first: &Side<'_>, second: &Side<'_>) -> (String, Syntax) {
    let is_written =
        |side: &Side<'_>| side.schema().types[side.entry.program.index()].notation.is_some();
    let syntax = match is_written(first) && is_written(second) {
        true => Syntax::Notation,
        false => Syntax::Constructors,
    };
    (first.schema().print(program, first.entry.program.raw(), syntax), syntax)
}

fn verdict(sides: &[Side<'_>; 2], behaviours: &[Behaviour; 2]) -> Verdict {
    let [ours, theirs] = behaviours;
    let are_same = |ours: &Ending, theirs: &Ending| {
        ours.output == theirs.output
            && match (&ours.end, &theirs.end) {
                (Ok((our, our_text)), Ok((their, their_text))) => {
                    our_text == their_text
                        || sides[0].reads_as(their_text, our)
                        || sides[1].reads_as(our_text, their)
                }
                (ours, theirs) => ours.as_ref().err() == theirs.as_ref().err(),
            }
    };
    // An ending of one is missing from the other only if that one has shown all its own.
    let we_have_more = !theirs.is_out_of_fuel
        && !ours.endings.iter().all(|our| theirs.endings.iter().any(|their| are_same(our, their)));
    let they_have_more = !ours.is_out_of_fuel
        && !theirs.endings.iter().all(|their| ours.endings.iter().any(|our| are_same(our, their)));
    match (ours.is_out_of_fuel, theirs.is_out_of_fuel) {
        _ if we_have_more || they_have_more => Verdict::Fails(Failing::AtOnce),
        (true, true) => Verdict::OutOfFuel(Looping::Wholly),
        (true, _) | (_, true) => Verdict::OutOfFuel(Looping::OneSided),
        _ if ours.endings.is_empty() => Verdict::Discarded,
        _ => Verdict::Holds,
    }
}

impl<'a> Side<'a> {
    fn schema(&self) -> &'a Schema {
        &self.language.interface.schema
    }

    fn read(&self, (text, syntax): &(String, Syntax)) -> Option<Value> {
        let program = self.schema().read(self.entry.program.raw(), text, *syntax);
        Some(self.caller.value(&program.ok()?))
    }

    fn run(
        &mut self,
        program: Value,
        fuel: u64,
        meter: &mut Meter,
        mut trail: Option<&mut Trail>,
    ) -> Result<Behaviour, Stop> {
        let (schema, main, answer) = (self.schema(), self.entry.function, self.entry.answer.raw());
        trail.iter_mut().for_each(|trail| trail.is_of_other = self.is_other);
        begin(meter, fuel);
        match self.language.semantics.functions[main].parameters.len() {
            1 => self.caller.call(main, [program], meter),
            _ => self.caller.call(main, program.fields().to_vec(), meter),
        }
        let (mut endings, mut is_too_much) = (Vec::<Ending>::new(), false);
        while !is_too_much {
            let observer = trail.as_deref_mut().map(|it| it as &mut dyn Observer);
            let end = match self.caller.next_result(meter, observer) {
                Some([only]) => Ok(only.take()),
                Some(several) => Ok(Value::construct(0, several.to_vec())),
                None => match meter.take_exit() {
                    Some(status) => Err(status),
                    None => break,
                },
            };
            let end = end.map(|value| {
                let tree = value.to_tree(schema, answer);
                (value, schema.print_brief(&tree, answer, self.language.syntax, LONGEST_RESULT))
            });
            let ending = Ending { output: meter.output(), end };
            is_too_much = endings.len() == MOST_ENDINGS || ending.text().len() > LONGEST_RESULT;
            let is_known = |it: &Ending| it.output == ending.output && it.text() == ending.text();
            if !is_too_much && !endings.iter().any(is_known) {
                endings.push(ending);
            }
        }
        let refusal = match meter.halted() {
            Some(Halt::Refused(message)) => Some(message.clone()),
            _ => None,
        };
        let is_out_of_fuel = is_out_of_fuel(meter, &self.caller, self.is_other)? || is_too_much;
        Ok(Behaviour { endings, is_out_of_fuel, refusal })
    }

    /// Whether `text` is this side's `result`, but for the names of bound variables.
    fn reads_as(&self, text: &str, result: &Value) -> bool {
        let answer = self.entry.answer.raw();
        let read = |syntax| self.schema().read(answer, text, syntax).ok();
        let tree = read(self.language.syntax).or_else(|| read(Syntax::Constructors));
        tree.is_some_and(|tree| self.binders.are_alike(&self.caller.value(&tree), result, answer))
    }
}

impl Ending {
    fn text(&self) -> String {
        match &self.end {
            Ok((_, text)) => text.clone(),
            Err(status) => format!("exit status {status}"),
        }
    }
}

impl Behaviour {
    fn describe(&self) -> String {
        let endings = self.endings.iter().map(|ending| {
            let Output { standard, error, .. } = &ending.output;
            let written = [("output", standard), ("error output", error)].into_iter();
            let written = written.filter(|(_, text)| !text.is_empty());
            let parts = written.map(|(stream, text)| format!("{stream} {text:?}"));
            let parts = parts.chain([ending.text()]).filter(|part| !part.is_empty());
            Vec::from_iter(parts).join(", then ")
        });
        let mut endings = Vec::from_iter(endings);
        endings.extend(self.refusal.iter().map(|message| format!("refuses it: {message}")));
        endings.extend(self.is_out_of_fuel.then(|| "out of fuel".to_owned()));
        if endings.is_empty() { "stuck".to_owned() } else { endings.join("  or  ") }
    }
}
