//! The option `--native`, with the part of the command line that the interpreter is to get.

use std::ffi::OsString;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use skel_runtime::{Options, cli};

/// It must come before the options that it copies, since parsing those takes their values away.
pub struct Native {
    pub is_wanted: bool,
    /// The options of the run and its program, as they were given.
    pub arguments: Vec<OsString>,
}

impl FromArgMatches for Native {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let wanted = cli::Program::augment_args(Options::augment_args(Command::new("run")));
        let mut arguments = Vec::new();
        for argument in wanted.get_arguments() {
            let id = argument.get_id().as_str();
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            for value in matches.get_raw(id).into_iter().flatten().map(OsString::from) {
                let takes_value = argument.get_action().takes_values();
                arguments.extend(match (argument.get_long(), argument.get_short()) {
                    (Some(long), _) if takes_value => {
                        vec![OsString::from_iter([format!("--{long}=").into(), value])]
                    }
                    (Some(long), _) => vec![format!("--{long}").into()],
                    (None, Some(short)) => vec![format!("-{short}").into(), value],
                    (None, None) => vec!["--".into(), value],
                });
            }
        }
        Ok(Native { is_wanted: matches.get_flag("native"), arguments })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Native::from_arg_matches(matches).map(|native| *self = native)
    }
}

impl Args for Native {
    fn augment_args(command: Command) -> Command {
        let help = "Run on the generated interpreter, which Cargo builds once and the cache keeps";
        let flag = Arg::new("native").long("native").action(ArgAction::SetTrue).help(help);
        command.arg(flag.conflicts_with_all(["trace", "html"]))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Native::augment_args(command)
    }
}
