//! The commands, one to a file.

mod check;
mod export;
mod filters;
mod lint;
mod page;
mod parse;

use crate::failure::Failure;
use crate::output::Printer;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Check(check::Check),
    Lint(lint::Lint),
    Parse(parse::Parse),
    Page(page::Page),
    Filters(filters::Filters),
    Export(export::Export),
}

impl Command {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        match self {
            Self::Check(command) => command.run(printer),
            Self::Lint(command) => command.run(printer),
            Self::Parse(command) => command.run(printer),
            Self::Page(command) => command.run(printer),
            Self::Export(command) => command.run(printer),
            Self::Filters(command) => command.run(printer),
        }
    }
}
