//! Why a text cannot be read as JSON.

use std::fmt;

/// What the parser found, or needed and did not find.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum JsonProblem {
    End,
    Value,
    Key,
    Colon,
    Separator,
    Number,
    Escape,
    Control,
    Trailing,
    TooDeep,
    // Only a `JsonText` has the others.
    TooLong,
    HalfPair,
    HugeNumber,
    RepeatedKey(Box<str>),
}

/// Why a [`JsonText`](super::JsonText) cannot be read, and where.
///
/// ```
/// use reqsieve::JsonText;
///
/// let error = JsonText::parse("[1,\n 2 3]").unwrap_err();
/// assert_eq!((error.line(), error.column()), (2, 4));
/// assert_eq!(error.to_string(), "expected `,` or a closing bracket at line 2 column 4");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JsonError {
    pub(crate) problem: JsonProblem,
    /// In bytes.
    pub(crate) offset: usize,
    line: usize,
    column: usize,
}

impl JsonError {
    #[cold]
    pub(super) fn new(problem: JsonProblem, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        Self {
            problem,
            offset,
            line: 1 + before.matches('\n').count(),
            column: 1 + line.chars().count(),
        }
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The character in that line, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    #[doc(hidden)]
    pub fn __problem(&self) -> &JsonProblem {
        &self.problem
    }
}

impl fmt::Display for JsonError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = match &self.problem {
            JsonProblem::End => "EOF before the value is complete",
            JsonProblem::Value => "expected value",
            JsonProblem::Key => "key must be a string",
            JsonProblem::Colon => "expected `:`",
            JsonProblem::Separator => "expected `,` or a closing bracket",
            JsonProblem::Number => "invalid number",
            JsonProblem::Escape => "invalid escape",
            JsonProblem::Control => "line end or control character in a string",
            JsonProblem::Trailing => "trailing characters",
            JsonProblem::TooDeep => "nested too deep",
            JsonProblem::TooLong => "the text is longer than 1 GiB",
            JsonProblem::HalfPair => "half a surrogate pair",
            JsonProblem::HugeNumber => "number out of range",
            JsonProblem::RepeatedKey(key) => &format!("the key `{key}` stands twice, first"),
        };
        write!(f, "{problem} at line {} column {}", self.line, self.column)
    }
}

impl std::error::Error for JsonError {}
