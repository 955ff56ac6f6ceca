//! The `reqsieve` program as a library, so that it can be built with your own filters.
//!
//! Name each plugin crate with `use my_plugin as _;`, and call [`run`]:
//!
//! ```no_run
//! fn main() -> std::process::ExitCode {
//!     reqsieve_cli::run()
//! }
//! ```

mod commands;
mod failure;
mod input;
mod language;
mod output;
mod rules;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::output::{Mode, Printer};

/// Try reqsieve's rules on requests and files
#[derive(Parser)]
#[command(
    name = "reqsieve",
    version,
    after_help = "\
Examples:
  reqsieve check --rules signup.toml signup.http
  echo 'age=34' | reqsieve check --format query --rule 'age=required|integer|min:13'
  reqsieve filters between

Exit status: 0 valid, 1 invalid or unreadable input, 2 bad rules, configuration or usage."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,

    /// How to print [default: text on a terminal, else json]
    #[arg(long, global = true, value_name = "MODE", display_order = 100)]
    output: Option<Mode>,
}

/// Runs the program on the process's arguments, with every filter that is linked into it.
///
/// The status is 0 for valid input, 1 for invalid or unreadable input, and 2 for bad rules,
/// configuration or usage.
#[must_use = "return it from `main`"]
pub fn run() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => {
            // There is nowhere left to tell of a failure to print.
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let mut printer = Printer::new(arguments.output);
    let result = arguments.command.run(&mut printer);
    match printer.flush().and(result) {
        Ok(()) => ExitCode::from(u8::from(printer.has_refused())),
        Err(failure) => {
            failure.tell();
            ExitCode::from(2)
        }
    }
}
