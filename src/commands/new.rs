//! `skel new`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use skel_codegen::output::Update;

use crate::failure::{Failure, Outcome};
use crate::target::{Target, With, bundled_hint, bundled_name};
use crate::terminal;

/// Copy a bundled semantics to DIR/NAME.sk, with all that it needs and a sample program
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel new mylang --from imp")]
pub struct New {
    /// The folder to make, or to add to
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// A name from `skel list`
    #[arg(long, value_name = "NAME")]
    from: String,
}

impl New {
    pub fn run(self) -> Outcome {
        let unknown = || {
            Failure::new(format!(
                "no bundled semantics is called `{}`; {}",
                self.from,
                bundled_hint(&self.from)
            ))
        };
        let bundled = skel_semantics::find(&self.from).ok_or_else(unknown)?;
        let target = Target::bundled(bundled);
        target.load(&With::default().request())?;

        // The files keep their places, since they may name each other by path.
        let copy_of = |path: &Path| self.folder.join(bundled_name(path));
        let program = Path::new(Path::new(bundled.sample).file_name().unwrap_or_default());
        let sample =
            (program.to_owned(), bundled.file(bundled.sample).unwrap_or_default().to_vec());
        let mut files: Vec<_> = target
            .files()
            .into_iter()
            .chain([sample])
            .map(|(path, bytes)| (copy_of(&path), bytes))
            .collect();
        // Machines of one family share modules, and may share a folder.
        files.retain(|(path, bytes)| {
            *path == copy_of(&target.path) || !std::fs::read(path).is_ok_and(|old| old == *bytes)
        });
        let update = Update::create(files)?;
        update.apply()?;

        terminal::print(
            &update.stale().map(|path| format!("{}\n", path.display())).collect::<String>(),
        )?;
        let quoted = |path: &Path| {
            shlex::try_quote(&copy_of(path).to_string_lossy()).unwrap_or_default().into_owned()
        };
        terminal::say(format!("try: skel run {} {}", quoted(&target.path), quoted(program)));
        Ok(ExitCode::SUCCESS)
    }
}
