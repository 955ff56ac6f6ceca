//! A line `name = value` and the lines that continue it, as Python's `configparser` reads them.

use super::prepare::{Entry, Flaw, indentation, line};

/// The entry, and the text from the line end that follows it. `indent` is that of its first line.
pub(super) fn entry(text: &str, indent: usize) -> Result<(Entry, &str), Flaw> {
    let (first_line, mut rest) = text.split_at(line(text).len());
    let Some((name, value)) = first_line.split_once(['=', ':']) else {
        return Ok((Entry::new(first_line, String::new())?, rest));
    };
    let mut value = value.trim().to_owned();
    while let Some(below) = after_line_end(rest) {
        let (next_line, after) = below.split_at(line(below).len());
        let content = next_line.trim();
        if !content.starts_with(['#', ';']) {
            if !content.is_empty() && indentation(next_line) <= indent {
                break;
            }
            value.extend(["\n", content]);
        }
        rest = after;
    }
    value.truncate(value.trim_end().len());
    Ok((Entry::new(name, value)?, rest))
}

fn after_line_end(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n")
        .or_else(|| text.strip_prefix(['\r', '\n']))
}
