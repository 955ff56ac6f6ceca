//! `reqsieve lint`.

use reqsieve::Encoding;

use crate::failure::Failure;
use crate::output::Printer;
use crate::rules::RuleOptions;

/// Print the likely mistakes in rules that load
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reqsieve lint --rules signup.toml
  reqsieve lint --rule 'due=date|after:tomorow'

Exit status: 0 no warnings, 1 warnings, 2 bad rules or usage.")]
pub(crate) struct Lint {
    #[command(flatten)]
    rules: RuleOptions,

    /// The encoding of a rule file that is neither UTF-8 nor marked UTF-16
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl Lint {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        // Strict rules would stop at their first warning.
        let rules = self.rules.read(self.encoding)?;
        let rules = rules.strict(false).deny_warnings(false).build()?;
        printer.warnings(&rules.warnings());
        Ok(())
    }
}
