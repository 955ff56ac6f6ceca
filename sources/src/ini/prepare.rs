//! Rewrites INI text of any dialect into the plain form that rust-ini reads the same way.
//!
//! Left alone, rust-ini joins an indented comment or a bare word to the next key, continues a line
//! after a backslash, ends a key at a colon and knows no comment after a value. So each statement
//! becomes one line, `[section]` or `key="value"`, with no comment and all punctuation escaped.

use super::{IniDialect, mysql, php, python};
use crate::encoding::line_after;

/// What is wrong with a line. No message repeats the file's text, which may be a secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("the line has no `=`; write `name = value`, or start a comment with `;`")]
    NoEquals,
    #[error("there is no name before the `=`")]
    NoName,
    #[error("a name cannot hold a double quote")]
    QuotedName,
    #[error("a `[` is not closed by `]`")]
    OpenBracket,
    #[error("only `=` may follow `name[key]`; brackets do not nest")]
    AfterBracket,
    #[error("a quote is not closed")]
    OpenQuote,
    #[error("` # ` may or may not start a comment; quote the value, or start the comment with `;`")]
    Hash,
    #[error("`${{…}}` is not expanded; put the value in single quotes to keep it as text")]
    Variable,
}

pub(super) struct Entry {
    name: String,
    value: String,
}

impl Entry {
    pub(super) fn new(name: &str, value: String) -> Result<Self, Flaw> {
        match name.trim_end() {
            "" => Err(Flaw::NoName),
            name => Ok(Self {
                name: name.to_owned(),
                value,
            }),
        }
    }
}

/// The rewritten text, or the first flaw and its line.
pub(super) fn prepare(text: &str, dialect: IniDialect) -> Result<String, (usize, Flaw)> {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    loop {
        // Files that were joined together have byte-order marks in the middle.
        let statement = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let skipped = &rest[..rest.len() - statement.len()];
        let indent = indentation(skipped.rsplit(['\r', '\n']).next().unwrap_or_default());
        let is_include = dialect != IniDialect::Php && statement.starts_with("!include");
        let next = if statement.is_empty() {
            return Ok(out);
        } else if is_include || statement.starts_with([';', '#']) {
            Ok(&statement[line(statement).len()..])
        } else if let Some(inside) = statement.strip_prefix('[') {
            section(inside, &mut out)
        } else {
            entry(statement, dialect, indent, &mut out)
        };
        rest = next.map_err(|flaw| (line_after(&text[..text.len() - statement.len()]), flaw))?;
    }
}

/// How many spaces and tabs the line starts with.
pub(super) fn indentation(line: &str) -> usize {
    line.chars().take_while(|c| is_space(*c)).count()
}

/// The text up to the first line end.
pub(super) fn line(text: &str) -> &str {
    &text[..text.find(['\r', '\n']).unwrap_or(text.len())]
}

pub(super) fn skip_spaces(text: &str) -> &str {
    text.trim_start_matches(is_space)
}

pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\r' | '\n')
}

fn section<'t>(text: &'t str, out: &mut String) -> Result<&'t str, Flaw> {
    let (name, rest) = bracketed(text)?;
    out.push('[');
    escape(name, out);
    out.push_str("]\n");
    Ok(rest)
}

fn entry<'t>(
    text: &'t str,
    dialect: IniDialect,
    indent: usize,
    out: &mut String,
) -> Result<&'t str, Flaw> {
    let (entry, rest) = match dialect {
        IniDialect::Php => php::entry(text)?,
        IniDialect::MySql => mysql::entry(text)?,
        IniDialect::Python => python::entry(text, indent)?,
    };
    escape(&entry.name, out);
    out.push_str("=\"");
    escape(&entry.value, out);
    out.push_str("\"\n");
    Ok(rest)
}

/// Splits the text after a `[` into the name, without its quotes, and what follows the `]`.
pub(super) fn bracketed(text: &str) -> Result<(&str, &str), Flaw> {
    let until = |text, close: char| {
        let end = str::find(text, [close, '\r', '\n'])?;
        let (inside, rest) = str::split_at(text, end);
        Some((inside, rest.strip_prefix(close)?))
    };
    let text = skip_spaces(text);
    let quoted = ['"', '\''].into_iter().find_map(|quote| {
        let (name, rest) = until(text.strip_prefix(quote)?, quote)?;
        Some((name, skip_spaces(rest).strip_prefix(']')?))
    });
    quoted
        .or_else(|| until(text, ']').map(|(name, rest)| (name.trim_end(), rest)))
        .ok_or(Flaw::OpenBracket)
}

fn escape(text: &str, out: &mut String) {
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\r' => out.push_str("\\r"),
            _ if c.is_ascii_punctuation() => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
}
