//! Patterns in ECMAScript's syntax, which JSON Schema and HTML use.

use std::fmt::Write;

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look};
use reqsieve_filters_basic::__shared::{write_literal, write_member};

use super::modifiers::Modifiers;
use super::translate::{Target, translate};

/// A class of more ranges than this would drown the schema.
const MAX_RANGES: usize = 16;

/// A pattern that matches the same texts under the flags `u` and `v`, if a plain one does.
pub(crate) fn ecma_pattern(body: &str, flags: &str) -> Option<String> {
    let translation = translate(body, Modifiers::parse(flags).ok()?, Target::Linear).ok()?;
    let hir = regex_syntax::parse(&translation.regex)
        .ok()
        .filter(|_| translation.needs.is_none())?;
    let mut out = String::new();
    write(&hir, &mut out)?;
    Some(out)
}

fn write(hir: &Hir, out: &mut String) -> Option<()> {
    match hir.kind() {
        HirKind::Empty => {}
        HirKind::Literal(literal) => str::from_utf8(&literal.0)
            .ok()?
            .chars()
            .for_each(|c| write_literal(c, out)),
        HirKind::Class(Class::Unicode(class)) => write_class(class, out)?,
        HirKind::Look(Look::Start) => out.push('^'),
        HirKind::Look(Look::End) => out.push('$'),
        // Validators disagree on what ends a word or a line.
        HirKind::Look(_) | HirKind::Class(Class::Bytes(_)) => return None,
        HirKind::Capture(capture) => write(&capture.sub, out)?,
        HirKind::Concat(parts) => parts.iter().try_for_each(|part| write(part, out))?,
        HirKind::Alternation(parts) => write_group(parts, out)?,
        HirKind::Repetition(repetition) => {
            match repetition.sub.kind() {
                HirKind::Class(_) | HirKind::Alternation(_) => write(&repetition.sub, out)?,
                _ => write_group(std::slice::from_ref(&repetition.sub), out)?,
            }
            match (repetition.min, repetition.max) {
                (0, None) => out.write_char('*'),
                (1, None) => out.write_char('+'),
                (0, Some(1)) => out.write_char('?'),
                (min, None) => write!(out, "{{{min},}}"),
                (min, Some(max)) if min == max => write!(out, "{{{min}}}"),
                (min, Some(max)) => write!(out, "{{{min},{max}}}"),
            }
            .ok()?;
        }
    }
    Some(())
}

fn write_group(alternatives: &[Hir], out: &mut String) -> Option<()> {
    for (at, alternative) in alternatives.iter().enumerate() {
        out.push_str(if at == 0 { "(?:" } else { "|" });
        write(alternative, out)?;
    }
    out.push(')');
    Some(())
}

fn write_class(class: &ClassUnicode, out: &mut String) -> Option<()> {
    let mut class = class.clone();
    let is_negated = class.ranges().last()?.end() == char::MAX;
    if is_negated {
        class.negate();
    }
    if class.ranges().is_empty() {
        out.push_str(r"[\s\S]");
        return Some(());
    }
    if class.ranges().len() > MAX_RANGES {
        return None;
    }
    out.push_str(if is_negated { "[^" } else { "[" });
    for range in class.iter() {
        write_member(range.start(), out);
        if range.end() != range.start() {
            out.push('-');
            write_member(range.end(), out);
        }
    }
    out.push(']');
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modifiers_are_spelt_out() {
        let ecma = |body, flags| ecma_pattern(body, flags);
        assert_eq!(
            ecma(r"^[A-Z]{3}-\d{5}$", "").unwrap(),
            "^[A-Z]{3}-[0-9]{5}$"
        );
        assert_eq!(
            ecma(r"^(ab|c)\. [(-]+", "ix").unwrap(),
            r"^(?:[Aa][Bb]|[Cc])\.[\x28\-]+"
        );
        assert_eq!(ecma("a.", "").unwrap(), r"a[^\x0A]");
        assert_eq!(ecma("^a$", "m"), None);
        assert_eq!(ecma("(?=a)b", ""), None);
        assert_eq!(ecma(r"\w", "u"), None);
    }
}
