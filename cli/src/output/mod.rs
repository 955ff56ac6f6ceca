//! Standard output, for people or for programs.

mod json;
pub(crate) mod text;

use std::fmt;
use std::io::{self, IsTerminal, Write};

use reqsieve::{Messages, Report, Value};

use crate::failure::{Failure, Mistake, describe_warning};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Mode {
    Text,
    Json,
}

/// How many results there have been.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    good: u64,
    refused: u64,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} valid, {} invalid", self.good, self.refused)
    }
}

/// Collects results, and writes them out on [`flush`](Self::flush).
pub(crate) struct Printer {
    mode: Mode,
    language: Option<String>,
    messages: Messages,
    /// The line of a `jsonl` input that results are about.
    line: Option<usize>,
    pending: String,
    tally: Tally,
    is_closed: bool,
}

impl Printer {
    pub(crate) fn new(mode: Option<Mode>) -> Self {
        let by_default = if io::stdout().is_terminal() {
            Mode::Text
        } else {
            Mode::Json
        };
        Self {
            mode: mode.unwrap_or(by_default),
            language: None,
            messages: Messages::new(),
            line: None,
            pending: String::new(),
            tally: Tally::default(),
            is_closed: false,
        }
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    /// Words every refusal in this language, whatever the request asked for.
    pub(crate) fn speak(&mut self, language: Option<String>, messages: Messages) {
        (self.language, self.messages) = (language, messages);
    }

    pub(crate) fn at_line(&mut self, line: Option<usize>) {
        self.line = line;
    }

    /// Prints the values of an input that passed its rules.
    pub(crate) fn clean(&mut self, values: Value<'_>) {
        self.tally.good += 1;
        self.pending += &match self.mode {
            Mode::Json => json::clean(values),
            Mode::Text => text::clean(&values, self.line),
        };
    }

    /// Prints a value as JSON: compact, or laid out for a person.
    pub(crate) fn value(&mut self, value: &Value<'_>) {
        self.tally.good += 1;
        self.pending += &match self.mode {
            Mode::Json => format!("{value}\n"),
            Mode::Text => text::value(value, self.line),
        };
    }

    /// Prints why an input is refused, and makes the exit status 1.
    pub(crate) fn refusal(&mut self, report: Report) {
        self.tally.refused += 1;
        let report = match self.language.as_deref() {
            Some(language) => report.worded(&self.messages, Some(language)),
            None => report,
        };
        self.pending += &match self.mode {
            Mode::Json => json::refusal(&report, self.line),
            Mode::Text => text::refusal(&report, self.line),
        };
    }

    /// Prints the likely mistakes in rules. If there are any, the exit status is 1.
    pub(crate) fn warnings(&mut self, warnings: &[Mistake]) {
        self.tally.refused += u64::from(!warnings.is_empty());
        self.pending += &match self.mode {
            Mode::Json => json::warnings(warnings),
            Mode::Text if warnings.is_empty() => "no warnings\n".to_owned(),
            Mode::Text => warnings.iter().map(describe_warning).collect(),
        };
    }

    /// Prints text as it is. In text mode, styles in it are dropped where there is no terminal.
    pub(crate) fn text(&mut self, text: &str) {
        self.pending += text;
    }

    pub(crate) fn tally(&self) -> Tally {
        self.tally
    }

    pub(crate) fn has_refused(&self) -> bool {
        self.tally.refused > 0
    }

    pub(crate) fn is_full(&self) -> bool {
        self.pending.len() >= 64 << 10
    }

    /// Whether the reader of the output has gone, as `head` does. That is no failure.
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub(crate) fn flush(&mut self) -> Result<(), Failure> {
        let bytes = self.pending.as_bytes();
        let written = match self.mode {
            Mode::Json => io::stdout().write_all(bytes),
            Mode::Text => anstream::stdout().write_all(bytes),
        };
        self.pending.clear();
        match written.and_then(|()| io::stdout().flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_closed = true,
            Err(error) => {
                return Err(Failure::new(format_args!(
                    "the output cannot be written: {error}"
                )));
            }
            Ok(()) => {}
        }
        Ok(())
    }
}
