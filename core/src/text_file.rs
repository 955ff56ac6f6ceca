//! Files as people save them: byte-order marks, UTF-16, any line ends.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use toml::de::{DeTable, DeValue};

use crate::{JsonText, Number, RuleError, Value};

/// The bytes are neither UTF-8 nor marked UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct TextError {
    /// Counted from 1.
    line: usize,
}

impl std::fmt::Display for TextError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let line = self.line;
        write!(
            f,
            "line {line} is not UTF-8 text: save the file as UTF-8, or as UTF-16 with a byte-order mark"
        )
    }
}

/// Reads UTF-8 with or without a byte-order mark, and UTF-16 with one. Nothing is guessed.
fn decode_unicode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes)?.into(),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => match std::str::from_utf8(rest) {
            Ok(text) => Cow::Borrowed(text),
            Err(error) => return Err(error_after(&rest[..error.valid_up_to()])),
        },
    };
    // Unmarked UTF-16 is often valid UTF-8, with a zero beside each letter.
    match text.find('\0') {
        Some(at) => Err(error_after(&text.as_bytes()[..at])),
        None => Ok(text),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| error_after(text.as_bytes()))?);
    }
    if odd.is_empty() {
        Ok(text)
    } else {
        Err(error_after(text.as_bytes()))
    }
}

fn error_after(read: &[u8]) -> TextError {
    TextError {
        line: 1 + read.iter().filter(|byte| **byte == b'\n').count(),
    }
}

/// The two syntaxes of rule files and message files.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Syntax {
    Toml,
    Json,
}

impl Syntax {
    /// By the file's extension.
    pub(crate) fn of(path: &Path) -> Result<Self, RuleError> {
        let extension = path
            .extension()
            .map(|extension| extension.to_string_lossy().to_ascii_lowercase());
        match extension.as_deref() {
            Some("toml") => Ok(Self::Toml),
            Some("json") => Ok(Self::Json),
            _ => Err(RuleError::new("the file's name must end in .toml or .json")),
        }
    }

    /// The line of the entry that these keys and indexes lead to, counted from 1.
    pub(crate) fn line_of(self, text: &str, path: &[&str]) -> Option<usize> {
        let text = tidied(text);
        let offset = match self {
            Self::Toml => offset_in_toml(&text, path)?,
            Self::Json => JsonText::parse(&text).ok()?.offset_of(path)?,
        };
        Some(1 + text.get(..offset)?.matches('\n').count())
    }

    pub(crate) fn parse(self, text: &str) -> Result<Value<'static>, RuleError> {
        let text = tidied(text);
        match self {
            Self::Toml => toml::from_str(&text).map_err(|error| {
                let span = error.span().unwrap_or(text.len()..text.len());
                syntax_error(error.to_string().trim_end(), &text, span)
            }),
            Self::Json if text.trim().is_empty() => Err(RuleError::new("the file is empty")),
            Self::Json => {
                let json = JsonText::parse(&text).map_err(|error| {
                    let at = error.offset;
                    syntax_error(&format!("invalid JSON: {error}"), &text, at..at)
                })?;
                json.to_value_with(as_in_toml).map_err(RuleError::new)
            }
        }
    }
}

/// Without a byte-order mark, and with one kind of line end.
fn tidied(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}')
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

fn offset_in_toml(text: &str, path: &[&str]) -> Option<usize> {
    let root = DeValue::Table(DeTable::parse(text).ok()?.into_inner());
    let (mut container, mut offset) = (&root, 0);
    for key in path {
        (container, offset) = match container {
            DeValue::Table(table) => {
                let (key, entry) = table.iter().find(|(own, _)| own.get_ref() == key)?;
                (entry.get_ref(), key.span().start)
            }
            list => {
                let entry = list.get(key.parse::<usize>().ok()?)?;
                (entry.get_ref(), entry.span().start)
            }
        };
    }
    Some(offset)
}

/// In a file `1.50` is `1.5`, in either syntax. Only a number that an `f64` would change keeps its
/// spelling.
fn as_in_toml(number: Number<'_>) -> Number<'static> {
    match number.as_i64() {
        Some(integer) => integer.into(),
        None if number.spelling().parse::<u64>().is_err() && number.is_held_by_f64() => {
            number.to_f64().into()
        }
        None => number.into_owned(),
    }
}

/// Adds the likely cause, where the parser stopped at something that comes with pasted text.
fn syntax_error(error: &str, text: &str, span: Range<usize>) -> RuleError {
    let start = text.floor_char_boundary(span.start);
    let found = &text[start..text.ceil_char_boundary(span.end.max(start + 1))];
    let line = text[..start]
        .rfind('\n')
        .map_or(text, |end| &text[end + 1..]);
    let is_invisible =
        |c: &char| !c.is_ascii() && c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}');
    let advice = if line.starts_with("```") {
        "remove the Markdown fence, ```".to_owned()
    } else if let Some(space) = found.chars().find(is_invisible) {
        format!(
            "there is an invisible U+{:04X} here: use an ordinary space",
            u32::from(space)
        )
    } else if found.starts_with(['“', '”', '„', '‘', '’']) {
        "use straight quotes, not curly ones".to_owned()
    } else if text[start..].starts_with("//") || text[start..].starts_with("/*") {
        "JSON has no comments, and those of TOML start with `#`".to_owned()
    } else if found.starts_with([']', '}']) && text[..start].trim_end().ends_with(',') {
        "remove the trailing comma".to_owned()
    } else {
        return RuleError::new(error);
    };
    RuleError::new(format_args!("{error}; {advice}"))
}

/// Writes a table with a section for each table in it and one line for each of their entries.
/// Unlike the toml crate's own layout, that keeps the entries in their order.
pub(crate) fn to_toml(table: &Value<'_>) -> Result<String, RuleError> {
    let line = |text: &mut String, (key, value): (&str, Value<'_>)| {
        let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
        if !key.is_empty() && key.bytes().all(is_bare) {
            text.push_str(key);
        } else {
            text.push_str(&Value::from(key).to_string().replace('\x7F', "\\u007F"));
        }
        text.push_str(" = ");
        let written =
            serde::Serialize::serialize(&value, toml::ser::ValueSerializer::new(text)).map(drop);
        text.push('\n');
        written.map_err(|error| RuleError::new(error).in_field(key))
    };
    let (mut text, mut sections) = (String::new(), String::new());
    for (key, value) in table.as_map().into_iter().flat_map(crate::Map::iter) {
        if let Value::Map(entries) = &value {
            sections.extend(["\n[", key, "]\n"]);
            entries
                .iter()
                .try_for_each(|entry| line(&mut sections, entry))?;
        } else {
            line(&mut text, (key, value))?;
        }
    }
    Ok(text + &sections)
}

/// Reads a TOML or JSON file, chosen by extension, and makes something of it.
pub(crate) fn load<T>(
    path: &Path,
    make: impl FnOnce(Value<'static>) -> Result<T, RuleError>,
) -> Result<T, RuleError> {
    let read = || {
        let syntax = Syntax::of(path)?;
        let bytes = std::fs::read(path).map_err(RuleError::new)?;
        syntax.parse(&decode_unicode(&bytes).map_err(RuleError::new)?)
    };
    read().and_then(make).map_err(|error| error.in_file(path))
}

/// Refuses a file that a later release wrote.
pub(crate) fn check_version(version: &Value<'_>) -> Result<(), RuleError> {
    match version.as_number().and_then(Number::as_i64) {
        Some(1) => Ok(()),
        Some(_) => Err(RuleError::new(format_args!(
            "version {version} is not known: this release reads version 1"
        ))),
        None => Err(RuleError::new(format_args!(
            "version {version} is not an integer: write 1, without quotes or a decimal point"
        ))),
    }
}
