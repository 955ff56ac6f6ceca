//! Rewriting text one character at a time.

use std::borrow::Cow;
use std::fmt::Write;

/// What is done with a character.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Treatment {
    Keep,
    Strip,
    /// `&#38;`, for each byte.
    Reference,
    /// `%26`, for each byte.
    Percent,
    /// `&amp;`, by this name.
    Entity(&'static str),
    Replace(&'static str),
}

/// Asks about each character, with the text that follows it. Copies only if something changes.
pub(super) fn rewrite(text: &str, treatment_of: impl Fn(char, &str) -> Treatment) -> Cow<'_, str> {
    let (mut output, mut done) = (String::new(), 0);
    for (at, character) in text.char_indices() {
        let end = at + character.len_utf8();
        let treatment = treatment_of(character, &text[end..]);
        if treatment == Treatment::Keep {
            continue;
        }
        output.push_str(&text[done..at]);
        done = end;
        let mut bytes = text[at..end].bytes();
        // Writing to a `String` cannot fail.
        let _ = match treatment {
            Treatment::Keep | Treatment::Strip => Ok(()),
            Treatment::Reference => bytes.try_for_each(|byte| write!(output, "&#{byte};")),
            Treatment::Percent => bytes.try_for_each(|byte| write!(output, "%{byte:02X}")),
            Treatment::Entity(name) => write!(output, "&{name};"),
            Treatment::Replace(new) => output.write_str(new),
        };
    }
    if output.is_empty() {
        Cow::Borrowed(&text[done..])
    } else {
        Cow::Owned(output + &text[done..])
    }
}
