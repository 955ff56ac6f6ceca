//! `reqsieve lint`.

use std::path::{Path, PathBuf};

use reqsieve::__private::{RuleFile, decode_text};
use reqsieve::{Encoding, Registry, RuleError, RuleSet, RuleSetBuilder};

use crate::failure::{Failure, Mistake};
use crate::output::Printer;
use crate::rules;

/// Print every error in rules, and the likely mistakes in those that load
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reqsieve lint rules/*.toml
  reqsieve lint --rule 'due=date|after:tomorow'

Exit status: 0 no warnings, 1 warnings, 2 bad rules or usage.")]
#[command(group = clap::ArgGroup::new("given").args(["files", "rules", "rule"]).required(true).multiple(true))]
pub(crate) struct Lint {
    /// Rule files, TOML or JSON
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// A rule file, as for the other commands (repeat for more)
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,

    /// One field's rule, such as 'age=required|integer|min:13' (repeat for more fields)
    #[arg(long, value_name = "FIELD=RULE", value_parser = rules::field_and_rule, conflicts_with_all = ["files", "rules"])]
    rule: Vec<(String, String)>,

    /// The encoding of a rule file that is neither UTF-8 nor marked UTF-16
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

/// The warnings about rules that load, or else all their errors.
type Findings = Result<Vec<Mistake>, Vec<Failure>>;

impl Lint {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        let files = self.rules.iter().chain(&self.files);
        let mut all: Vec<_> = files.map(|path| self.of_file(path)).collect();
        if !self.rule.is_empty() {
            all.push(self.of_arguments());
        }
        let some_load = all.iter().any(Result::is_ok);
        let (mut warnings, mut errors) = (Vec::new(), Vec::new());
        for findings in all {
            match findings {
                Ok(found) => warnings.extend(found),
                Err(found) => errors.extend(found),
            }
        }
        if some_load {
            printer.warnings(&warnings);
        }
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Failure::Several(errors))
        }
    }

    fn of_file(&self, path: &Path) -> Findings {
        let file = self.taken_apart(path);
        let rules = rules::read(path, self.encoding).and_then(|rules| Ok(compile(rules)?));
        let first = match rules {
            Ok(rules) => {
                let with_line = |error: RuleError| Mistake {
                    line: file.as_ref().and_then(|file| file.line_of(&error)),
                    error,
                };
                return Ok(rules.warnings().into_iter().map(with_line).collect());
            }
            Err(first) => first,
        };
        let errors = file.iter().flat_map(|file| file.errors(Registry::global()));
        let errors = errors.map(|(error, line)| Failure::Rule(Mistake { error, line }));
        Err(or_only(first, errors.collect()))
    }

    fn taken_apart(&self, path: &Path) -> Option<RuleFile> {
        let bytes = std::fs::read(path).ok()?;
        let text = decode_text(&bytes, None).or_else(|_| decode_text(&bytes, self.encoding));
        RuleFile::new(path, &text.ok()?)
    }

    fn of_arguments(&self) -> Findings {
        let first = match compile(rules::of_fields(&self.rule)) {
            Ok(rules) => return Ok(rules.warnings().into_iter().map(Mistake::from).collect()),
            Err(first) => first,
        };
        let each_alone = self.rule.chunks(1).map(rules::of_fields).map(compile);
        let errors = each_alone.filter_map(Result::err).map(Failure::from);
        Err(or_only(first.into(), errors.collect()))
    }
}

/// Strict rules would stop at their first warning.
fn compile(rules: RuleSetBuilder) -> Result<RuleSet, RuleError> {
    rules.strict(false).deny_warnings(false).build()
}

/// The errors of the parts, or if no part has one, the error of the whole.
fn or_only(of_whole: Failure, of_parts: Vec<Failure>) -> Vec<Failure> {
    if of_parts.is_empty() {
        vec![of_whole]
    } else {
        of_parts
    }
}
