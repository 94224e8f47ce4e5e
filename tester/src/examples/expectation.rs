//! What a program did, and what it should have done, as two texts to compare.

use skel_runtime::text::Schema;
use skel_runtime::{Halt, Status};

/// What `skel run` would show of a program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transcript {
    /// What it wrote, and then its results.
    pub output: String,
    /// What it wrote to standard error, or refused the program with.
    pub error: String,
    pub status: u8,
    /// What `skel` itself has to say, which no expected file holds.
    pub complaint: Option<String>,
    pub limit: Option<Halt>,
    pub is_readable: bool,
}

#[derive(Clone, Debug)]
pub struct Expectation(Source);

#[derive(Clone, Debug)]
enum Source {
    /// The text of a transcript.
    File(String),
    Comments(Comments),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Comments {
    output: String,
    /// Texts that the error output must hold.
    errors: Vec<String>,
    status: Option<u8>,
    is_refused: bool,
}

impl Transcript {
    pub(super) fn unreadable(message: String) -> Transcript {
        Transcript {
            output: String::new(),
            error: String::new(),
            status: Status::Failed.exit_code(),
            complaint: Some(message),
            limit: None,
            is_readable: false,
        }
    }

    /// As an expected file has it: the output, then any error output, then any status but 0.
    pub fn text(&self) -> String {
        lines(&self.output, "") + &self.ending()
    }

    fn ending(&self) -> String {
        lines(&self.error, "[error] ") + &exit(self.status)
    }
}

impl Expectation {
    pub fn of_file(text: &str) -> Expectation {
        Expectation(Source::File(lines(text, "")))
    }

    /// What the comments of a program expect, if they expect anything.
    pub fn in_comments(program: &str, schema: &Schema) -> Option<Expectation> {
        let declared =
            schema.grammar.comments.iter().map(|(open, close)| (&**open, close.as_deref()));
        let declared = declared.filter(|(open, _)| !open.is_empty());
        let syntaxes = Vec::from_iter(declared.chain([("(*", Some("*)"))]));
        let mut comments = Comments::default();
        for line in program.lines() {
            let mut bodies = syntaxes.iter().flat_map(|&(open, close)| {
                line.match_indices(open).map(move |(start, _)| {
                    let rest = line[start + open.len()..].trim_start();
                    let closed = close.and_then(|close| rest.split_once(close));
                    closed.map_or(rest, |(body, _)| body.trim_end())
                })
            });
            bodies.find_map(|body| comments.read(body));
        }
        (comments != Comments::default()).then_some(Expectation(Source::Comments(comments)))
    }

    /// The text that `transcript` should have had, unless it has it.
    pub fn correction(&self, transcript: &Transcript) -> Option<String> {
        let expected = match &self.0 {
            Source::File(text) => text.clone(),
            Source::Comments(comments) => comments.text_for(transcript),
        };
        (expected != transcript.text() || transcript.limit.is_some()).then_some(expected)
    }
}

impl Comments {
    fn read(&mut self, comment: &str) -> Option<()> {
        if comment.trim_end() == "expect stuck" {
            self.status = Some(Status::Stuck.exit_code());
        } else if let Some(rest) = comment.strip_prefix("expect") {
            let (kind, text) = rest.split_once(':')?;
            let text = text.strip_prefix(' ').unwrap_or(text);
            match kind {
                "" => self.output.extend([text, "\n"]),
                " exit" => self.status = Some(text.trim().parse().ok()?),
                " error" | " runtime error" => self.errors.push(text.trim_end().to_owned()),
                _ => return None,
            }
        } else {
            // The book's mark of a static error, perhaps after the line that it is reported on.
            let is_marked = match comment.strip_prefix("[line ") {
                Some(rest) => rest.split_once("] ")?.1.starts_with("Error"),
                None => comment.starts_with("Error at "),
            };
            is_marked.then_some(())?;
            self.is_refused = true;
        }
        Some(())
    }

    /// Comments say less than a transcript does, and whatever fits them stays as it is.
    fn text_for(&self, transcript: &Transcript) -> String {
        let refused = self.is_refused.then_some(Status::Failed.exit_code());
        let status = refused.or(self.status).or(self.errors.is_empty().then_some(0));
        let errors = if self.is_refused { &[][..] } else { &self.errors };
        let said = [&transcript.error, transcript.complaint.as_deref().unwrap_or_default()];
        let fits = status.map_or(transcript.status != 0, |status| status == transcript.status)
            && errors.iter().all(|error| said.iter().any(|said| said.contains(error)));
        let ending = match fits {
            true => transcript.ending(),
            false => {
                let exit = status.map_or("[exit with an error]\n".to_owned(), exit);
                lines(&errors.join("\n"), "[error] ") + &exit
            }
        };
        if self.is_refused { ending } else { self.output.clone() + &ending }
    }
}

/// Each line with `prefix`, and with the same line end.
fn lines(text: &str, prefix: &str) -> String {
    text.lines().flat_map(|line| [prefix, line, "\n"]).collect()
}

fn exit(status: u8) -> String {
    if status == 0 { String::new() } else { format!("[exit {status}]\n") }
}
