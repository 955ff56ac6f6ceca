//! Examples of a filter, as data.

use std::fmt;

use crate::Value;

/// A rule, an input, and what comes of them. The field under test is called `v`.
///
/// ```
/// use reqsieve::{Registry, plugin::*};
///
/// cleans("trim", " a ", "a").verify(Registry::global())?;
/// rejects("max:2", "[1, 2, 3]").json().verify(Registry::global())?;
/// assert!(accepts("email", "ann").verify(Registry::global()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Example {
    pub(crate) rule: &'static str,
    pub(crate) input: &'static str,
    pub(crate) input_kind: InputKind,
    pub(crate) expected: Claim,
    pub(crate) runs: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum InputKind {
    Text,
    Json,
    Document,
    File(&'static [u8]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Accepted,
    Rejected,
    Cleaned(&'static str),
}

/// `rule` accepts the text `input`.
pub const fn accepts(rule: &'static str, input: &'static str) -> Example {
    Example {
        rule,
        input,
        input_kind: InputKind::Text,
        expected: Claim::Accepted,
        runs: true,
    }
}

/// `rule` refuses the text `input`.
pub const fn rejects(rule: &'static str, input: &'static str) -> Example {
    Example {
        expected: Claim::Rejected,
        ..accepts(rule, input)
    }
}

/// `rule` turns the text `input` into the text `output`.
pub const fn cleans(rule: &'static str, input: &'static str, output: &'static str) -> Example {
    Example {
        expected: Claim::Cleaned(output),
        ..accepts(rule, input)
    }
}

impl Example {
    /// Input and output are JSON values instead of text.
    #[must_use]
    pub const fn json(mut self) -> Self {
        self.input_kind = InputKind::Json;
        self
    }

    /// Input and output are whole JSON objects, in which the rule is for the field `v`.
    #[must_use]
    pub const fn document(mut self) -> Self {
        self.input_kind = InputKind::Document;
        self
    }

    /// The input is the name of an upload with this content.
    #[must_use]
    pub const fn file(mut self, content: &'static [u8]) -> Self {
        self.input_kind = InputKind::File(content);
        self
    }

    /// The example needs something from outside, such as a database or a named type, so
    /// [`verify`](Self::verify) does not run it.
    #[must_use]
    pub const fn illustration(mut self) -> Self {
        self.runs = false;
        self
    }

    /// The rule string.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// Whether the input passes.
    pub fn passes(&self) -> bool {
        !matches!(self.expected, Claim::Rejected)
    }

    fn show(&self, text: &str) -> String {
        match self.input_kind {
            InputKind::Text => Value::from(text).to_string(),
            InputKind::Json | InputKind::Document => text.to_owned(),
            InputKind::File(_) => format!("the file {text}"),
        }
    }
}

impl fmt::Display for Example {
    /// Such as `max:3 rejects "abcd"`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (rule, input) = (self.rule, self.show(self.input));
        match self.expected {
            Claim::Accepted => write!(f, "{rule} accepts {input}"),
            Claim::Rejected => write!(f, "{rule} rejects {input}"),
            Claim::Cleaned(output) => {
                write!(f, "{rule} turns {input} into {}", self.show(output))
            }
        }
    }
}
