//! Programs with what they should print, run on all the processors.

mod expectation;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use skel_lang::core::Semantics;
use skel_lang::interpreter::Observer;
use skel_lang::{Interpreter, with_stack};
use skel_runtime::text::{Syntax, Tree};
use skel_runtime::{Found, Halt, Input, Interface, Job, Meter, Options, Report, Status};

pub use expectation::{Expectation, Transcript};

use crate::Coverage;
use crate::coverage::probed;
use crate::search::Trail;

/// The text of a program.
#[derive(Clone, Debug)]
pub struct Example {
    /// For messages.
    pub name: String,
    pub text: String,
    pub syntax: Syntax,
    /// Its standard input.
    pub input: String,
}

/// What runs the examples.
#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub interface: &'a Interface,
    pub engine: Engine<'a>,
    pub options: &'a Options,
}

#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Engine<'a> {
    Direct(&'a Semantics),
    Generated(fn(Job<'_>, &mut Meter, &mut Found<'_>)),
}

/// What a thread reports of one example: its position, its transcript and the rules that it reached.
type Done = (usize, Transcript, Vec<u32>);

const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

impl Example {
    /// The program, or the message that says why it is none.
    pub fn read(&self, interface: &Interface) -> Result<Tree, String> {
        let program = interface.schema.read(interface.program, &self.text, self.syntax);
        program.map_err(|error| error.render(&self.name, &self.text, false))
    }
}

impl Runner<'_> {
    /// A transcript for each example, but for those that an interrupt kept from starting.
    /// `coverage` needs the direct engine. `progress` is shown how many are done.
    pub fn run(
        &self,
        examples: &[&Example],
        mut coverage: Option<&mut Coverage>,
        progress: &mut dyn FnMut(usize),
    ) -> Vec<Option<Transcript>> {
        let probed = match self.engine {
            Engine::Direct(semantics) if coverage.is_some() => Some(probed(semantics)),
            _ => None,
        };
        let runner =
            Runner { engine: probed.as_ref().map_or(self.engine, Engine::Direct), ..*self };
        let mut transcripts = vec![None; examples.len()];
        let mut waiting = Vec::from_iter(examples.iter().copied().enumerate());
        let processors = thread::available_parallelism().map_or(1, usize::from);
        for threads in [processors.min(examples.len()), 1] {
            let (next, (sender, receiver)) = (AtomicUsize::new(0), mpsc::channel());
            thread::scope(|scope| {
                for sender in vec![sender; threads.min(waiting.len())] {
                    let (next, waiting) = (&next, &waiting);
                    scope.spawn(move || with_stack(|| runner.work(waiting, next, &sender)));
                }
                loop {
                    match receiver.recv_timeout(BETWEEN_REPORTS) {
                        Ok((position, transcript, rules)) => {
                            transcripts[position] = Some(transcript);
                            coverage.iter_mut().for_each(|it| it.reach(rules.iter().copied()));
                        }
                        Err(mpsc::RecvTimeoutError::Timeout) => {}
                        Err(mpsc::RecvTimeoutError::Disconnected) => break,
                    }
                    progress(transcripts.iter().flatten().count());
                }
            });
            // The memory limit is the whole process's, so another example may have been to blame.
            waiting.retain(|&(position, _)| {
                let transcript = transcripts[position].as_ref();
                threads > 1 && transcript.is_some_and(|it| it.limit == Some(Halt::Memory))
            });
        }
        transcripts
    }

    fn work(&self, examples: &[(usize, &Example)], next: &AtomicUsize, done: &mpsc::Sender<Done>) {
        let (mut interpreter, mut trail) = (None, Trail::new());
        let is_interrupted = || self.options.interrupt.is_some_and(|it| it.load(Ordering::Relaxed));
        while !is_interrupted()
            && let Some(&(position, example)) = examples.get(next.fetch_add(1, Ordering::Relaxed))
        {
            trail.clear();
            let transcript = self.transcript(example, &mut |job, meter, found| match self.engine {
                Engine::Generated(engine) => engine(job, meter, found),
                Engine::Direct(semantics) => {
                    let interpreter =
                        interpreter.get_or_insert_with(|| Interpreter::new(semantics));
                    interpreter.observe(job, meter, found, Some(&mut trail as &mut dyn Observer));
                }
            });
            // The receiver outlives the threads.
            let _ = done.send((position, transcript, trail.rules().collect()));
        }
    }

    fn transcript(&self, example: &Example, engine: &mut skel_runtime::Engine<'_>) -> Transcript {
        let mut options = self.options.clone();
        options.input = Some(Input::from(example.input.as_str()));
        let report = example.read(self.interface).and_then(|program| {
            self.interface.run(&program, &options, engine).map_err(|error| error.to_string())
        });
        report.map_or_else(Transcript::unreadable, |report| transcript_of(&report))
    }
}

fn transcript_of(report: &Report) -> Transcript {
    let written = report.output.clone().unwrap_or_default();
    let (mut output, mut error) = (written.standard, written.error);
    let results = report.results.iter().filter(|result| !result.is_empty());
    output.extend(results.map(|result| format!("{result}\n")));
    let mut complaint = report.complaint();
    if let Some(Halt::Refused(message)) = &report.halt {
        error.push_str(message);
        complaint = None;
    }
    let limit = report.halt.clone().filter(|_| report.status() == Status::Limit);
    Transcript { output, error, status: report.exit_code(), complaint, limit, is_readable: true }
}
