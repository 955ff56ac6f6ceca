//! A line `name = value` or `name[key] = value`, as PHP reads it.

use super::prepare::{Entry, Flaw, bracketed, is_space, line, skip_spaces};

/// The entry, and the text from the comment or line end that follows it.
pub(super) fn entry(text: &str) -> Result<(Entry, &str), Flaw> {
    let end = text
        .find(['=', '[', ';', '\r', '\n'])
        .ok_or(Flaw::NoEquals)?;
    let (name, mut rest) = (text[..end].trim_end(), &text[end..]);
    let mut full_name = name.to_owned();
    if let Some(inside) = rest.strip_prefix('[') {
        let (key, after) = bracketed(inside)?;
        full_name.extend(["[", key, "]"]);
        rest = skip_spaces(after);
        if !rest.starts_with('=') && line(rest).contains('=') {
            return Err(Flaw::AfterBracket);
        }
    }
    let rest = rest.strip_prefix('=').ok_or(Flaw::NoEquals)?;
    if name.contains('"') {
        return Err(Flaw::QuotedName);
    }
    let (value, rest) = match quoted(skip_spaces(rest))? {
        Some(quoted) => quoted,
        None => as_typed(rest)?,
    };
    Ok((Entry::new(&full_name, value)?, rest))
}

/// A value that has nothing outside quotes, and what follows it. Several pieces are joined.
fn quoted(text: &str) -> Result<Option<(String, &str)>, Flaw> {
    let (mut value, mut rest) = (String::new(), text);
    loop {
        if let Some(inside) = rest.strip_prefix('"') {
            rest = double_quoted(inside, &mut value)?;
        } else if let Some(inside) = rest.strip_prefix('\'') {
            let (piece, after) = inside.split_once('\'').ok_or(Flaw::OpenQuote)?;
            value.push_str(piece);
            rest = after;
        } else {
            break;
        }
        rest = skip_spaces(rest);
    }
    if at_end(rest) {
        return Ok(Some((value, rest)));
    }
    // A forgotten quote pairs with one on a later line, and then that line goes on.
    if text[..text.len() - rest.len()].contains(['\r', '\n']) {
        return Err(Flaw::OpenQuote);
    }
    Ok(None)
}

/// A value with text outside quotes, and what follows it. Its quotes stay, and a `;` between two of
/// them starts no comment.
fn as_typed(text: &str) -> Result<(String, &str), Flaw> {
    let whole_line = line(text);
    let mut rest = whole_line;
    loop {
        let (words, after) = rest.split_at(bare_length(rest));
        check_bare(words)?;
        let Some(length) = quoted_length(after) else {
            let (value, rest) = text.split_at(whole_line.len() - after.len());
            return Ok((value.trim().to_owned(), rest));
        };
        if after.starts_with('"') && has_variable(&after[..length]) {
            return Err(Flaw::Variable);
        }
        rest = &after[length..];
    }
}

fn at_end(text: &str) -> bool {
    matches!(
        skip_spaces(text).chars().next(),
        None | Some(';' | '\r' | '\n')
    )
}

/// The length of the unquoted words at the start of a line's rest. An apostrophe (`O'Brien`), a quote
/// after a backslash and a quote with no partner (`5"`) are ordinary characters.
fn bare_length(text: &str) -> usize {
    let mut previous = ' ';
    for (at, c) in text.char_indices() {
        let is_ordinary = previous == '\\' || c == '\'' && previous.is_alphanumeric();
        if c == ';' || !is_ordinary && quoted_length(&text[at..]).is_some() {
            return at;
        }
        previous = c;
    }
    text.len()
}

/// If a line's rest starts with a quote that has a partner, the length of the piece with both quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let mut partners = text.match_indices(quote).skip(1).map(|(at, _)| at);
    let partner = partners.find(|at| quote == '\'' || !text[..*at].ends_with('\\'))?;
    Some(partner + 1)
}

fn has_variable(text: &str) -> bool {
    let mut starts = text.match_indices("${");
    starts.any(|(at, _)| !text[..at].ends_with('\\'))
}

fn check_bare(words: &str) -> Result<(), Flaw> {
    let lone_hash = words
        .match_indices('#')
        .any(|(at, _)| words[..at].ends_with(is_space) && words[at + 1..].starts_with(is_space));
    if lone_hash {
        Err(Flaw::Hash)
    } else if words.contains("${") {
        Err(Flaw::Variable)
    } else {
        Ok(())
    }
}

/// Appends a piece in double quotes, and returns what follows it. Only `\"`, `\\` and `\$` are
/// escapes, and `\"` at the end of a line closes the piece, so that `"C:\app\"` is a folder.
fn double_quoted<'t>(text: &'t str, value: &mut String) -> Result<&'t str, Flaw> {
    let mut chars = text.chars();
    loop {
        let c = chars.next().ok_or(Flaw::OpenQuote)?;
        let rest = chars.as_str();
        match c {
            '"' => return Ok(rest),
            '$' if rest.starts_with('{') => return Err(Flaw::Variable),
            '\\' if closes_line(rest) => value.push(c),
            '\\' if rest.starts_with(['"', '\\', '$']) => value.extend(chars.next()),
            _ => value.push(c),
        }
    }
}

fn closes_line(text: &str) -> bool {
    let after_quote = text.strip_prefix('"');
    after_quote.is_some_and(|rest| rest.is_empty() || rest.starts_with(['\r', '\n']))
}
