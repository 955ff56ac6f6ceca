//! Plain text within a pattern in ECMAScript's syntax, which JSON Schema and HTML use.

/// A pattern for any one of these texts.
pub(crate) fn ecma_literals(texts: &[String]) -> String {
    let escaped = |text: &String| {
        let mut out = String::new();
        text.chars().for_each(|c| write_literal(c, &mut out));
        out
    };
    format!(
        "(?:{})",
        texts.iter().map(escaped).collect::<Vec<_>>().join("|")
    )
}

/// Writes a character that stands for itself.
pub fn write_literal(c: char, out: &mut String) {
    if r"^$\.*+?()[]{}|".contains(c) {
        out.push('\\');
    }
    if c.is_ascii_control() {
        write_member(c, out)
    } else {
        out.push(c)
    }
}

/// Writes a member of a class.
///
/// Under `v`, most punctuation in a class must be escaped, and under `u` most must not be.
pub fn write_member(c: char, out: &mut String) {
    match c {
        '0'..='9' | 'A'..='Z' | 'a'..='z' | '_' | ' ' | '\u{100}'.. => out.push(c),
        '-' => out.push_str(r"\-"),
        _ => out.push_str(&format!(r"\x{:02X}", u32::from(c))),
    }
}
