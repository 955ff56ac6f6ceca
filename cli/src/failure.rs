//! What ends the program with status 2, and how a mistake in rules is shown.

use std::fmt::Display;
use std::io::Write;

use reqsieve::{Report, RuleError};

use crate::output::text::{BAD, DIM, NAME, WARNING, escaped};

/// An error or a warning in rules, and its line in their file if that is known.
pub(crate) struct Mistake {
    pub(crate) error: RuleError,
    pub(crate) line: Option<usize>,
}

impl From<RuleError> for Mistake {
    fn from(error: RuleError) -> Self {
        Self { error, line: None }
    }
}

impl Mistake {
    fn describe(&self) -> String {
        let line = self
            .line
            .map(|line| format!("   {DIM}={DIM:#} on line {line}\n"));
        lines(self.error.cause()) + &place(&self.error) + &line.unwrap_or_default()
    }
}

/// A fault that is not the input's.
pub(crate) enum Failure {
    Rule(Mistake),
    /// A bad value in the environment or in an `.ini` namespace, or a namespace that is not there.
    Configuration(Report),
    Other(String),
    Several(Vec<Failure>),
}

impl Failure {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self::Other(cause.to_string())
    }

    pub(crate) fn tell(&self) {
        // There is nowhere left to tell of a failure to print.
        let _ = write!(anstream::stderr(), "{}", self.describe());
    }

    fn describe(&self) -> String {
        let text = match self {
            Self::Rule(mistake) => mistake.describe(),
            Self::Configuration(report) => lines(&format!("bad configuration: {report}")),
            Self::Other(cause) => lines(cause),
            Self::Several(all) => return all.iter().map(Self::describe).collect(),
        };
        format!("{BAD}error:{BAD:#} {text}")
    }
}

impl From<RuleError> for Failure {
    fn from(error: RuleError) -> Self {
        Self::Rule(error.into())
    }
}

pub(crate) fn describe_warning(warning: &Mistake) -> String {
    format!("{WARNING}warning:{WARNING:#} {}", warning.describe())
}

fn lines(text: &str) -> String {
    text.lines().map(|line| escaped(line) + "\n").collect()
}

/// The file, the field, and the rule with a mark under the mistake.
fn place(error: &RuleError) -> String {
    let file = error.file().map(|file| escaped(&file.to_string_lossy()));
    let field = error
        .field()
        .map(|field| format!("field `{NAME}{}{NAME:#}`", escaped(field)));
    let character = error
        .position()
        .map(|position| format!("at character {}", position + 1));
    let parts: Vec<String> = [file, field, character].into_iter().flatten().collect();
    if parts.is_empty() {
        return String::new();
    }
    let mut out = format!("  {DIM}-->{DIM:#} {}\n", parts.join(", "));
    if let Some((rule, position)) = error.rule().zip(error.position()) {
        let before: String = rule.chars().take(position).collect();
        let indent = " ".repeat(crate::output::text::width(&escaped(&before)));
        let word = rule
            .chars()
            .skip(position)
            .take_while(|c| c.is_ascii_alphanumeric() || *c == '_');
        let mark = "^".repeat(word.count().max(1));
        out += &format!("   {DIM}|{DIM:#} {}\n", escaped(rule));
        out += &format!("   {DIM}|{DIM:#} {indent}{BAD}{mark}{BAD:#}\n");
    }
    out
}
