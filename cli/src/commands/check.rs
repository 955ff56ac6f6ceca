//! `reqsieve check`.

use std::io::{IsTerminal, Write};

use crate::failure::{Failure, describe_warning};
use crate::input::InputOptions;
use crate::language::LanguageOptions;
use crate::output::Printer;
use crate::rules::RuleOptions;

/// Run rules on an input, and print the clean values or every error
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reqsieve check --rules signup.toml signup.http
  reqsieve check --rules order.toml orders.jsonl > results.jsonl
  reqsieve check --format env --rule 'PORT=default:8080|port'

Exit status: 0 valid, 1 invalid or unreadable input, 2 bad rules, configuration or usage.")]
pub(crate) struct Check {
    #[command(flatten)]
    rules: RuleOptions,

    /// Refuse rules that have any warning
    #[arg(long)]
    deny_warnings: bool,

    #[command(flatten)]
    language: LanguageOptions,

    #[command(flatten)]
    input: InputOptions,
}

impl Check {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        let registry = self.language.registry()?;
        let registry = registry.with_deny_warnings(self.deny_warnings);
        let rules = self.rules.compile(self.input.encoding, &registry)?;
        if rules.needs_database() {
            return Err(Failure::new(
                "these rules need a database, as `unique` and `exists` do, and `check` has none; `lint` and `export` take them",
            ));
        }
        if std::io::stderr().is_terminal() {
            for warning in rules.warnings() {
                // A warning that cannot be printed is no reason to stop.
                let _ = write!(anstream::stderr(), "{}", describe_warning(&warning.into()));
            }
        }
        printer.speak(self.language.lang.clone(), registry.messages().clone());
        self.input.for_each(printer, |cx, _, printer| {
            printer.clean(rules.check(cx)?);
            Ok(())
        })
    }
}
