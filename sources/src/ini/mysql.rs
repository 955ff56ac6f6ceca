//! A line `name = value`, as MySQL reads it in an option file.

use super::prepare::{Entry, Flaw, line};

/// The entry, and the text from the line end that follows it.
pub(super) fn entry(text: &str) -> Result<(Entry, &str), Flaw> {
    let (whole_line, rest) = text.split_at(line(text).len());
    let statement = without_comment(whole_line);
    let entry = match statement.split_once('=') {
        Some((name, value)) => Entry::new(name, unescaped(without_quotes(value.trim())))?,
        // A switch that is named is on.
        None => Entry::new(statement, "1".to_owned())?,
    };
    Ok((entry, rest))
}

/// The line up to the first `#` outside quotes.
fn without_comment(line: &str) -> &str {
    let mut open_quote = None;
    let mut characters = line.char_indices();
    while let Some((at, character)) = characters.next() {
        match (character, open_quote) {
            ('#', None) => return &line[..at],
            ('"' | '\'', None) => open_quote = Some(character),
            ('\\', Some(_)) => _ = characters.next(),
            (_, Some(quote)) if character == quote => open_quote = None,
            _ => {}
        }
    }
    line
}

fn without_quotes(value: &str) -> &str {
    let inside = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(value)
}

/// A backslash that starts none of MySQL's escapes stays.
fn unescaped(value: &str) -> String {
    let mut text = String::with_capacity(value.len());
    let mut characters = value.chars();
    while let Some(character) = characters.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        match characters.next() {
            Some('b') => text.push('\u{8}'),
            Some('n') => text.push('\n'),
            Some('r') => text.push('\r'),
            Some('s') => text.push(' '),
            Some('t') => text.push('\t'),
            Some(plain @ ('\\' | '"' | '\'')) => text.push(plain),
            Some(other) => text.extend(['\\', other]),
            None => text.push('\\'),
        }
    }
    text
}
