//! Classes of characters, as the `regex` crate knows them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// The characters of a bracketed class in the `regex` crate's syntax, if it is one.
pub(super) fn parse_class(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        // The parser writes a class of one character as a literal.
        HirKind::Literal(literal) => Some(class_of(str::from_utf8(&literal.0).ok()?)),
        _ => None,
    }
}

/// The characters of a class that is written in this crate's source.
pub(super) fn known_class(class: &'static str) -> ClassUnicode {
    parse_class(class).expect("the classes in this crate's source are well-formed")
}

/// The characters that `text` holds.
pub(super) fn class_of(text: &str) -> ClassUnicode {
    ClassUnicode::new(text.chars().map(|c| ClassUnicodeRange::new(c, c)))
}

/// The characters from `first` to `last`.
pub(super) fn class_between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}
