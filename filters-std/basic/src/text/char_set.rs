//! Sets of characters, with a table for ASCII in front of Unicode's ranges.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

/// The characters of a bracketed class in the `regex` crate's syntax, if it is one.
pub fn parse_class(class: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        // The parser writes a class of one character as a literal.
        HirKind::Literal(literal) => Some(class_of(str::from_utf8(&literal.0).ok()?)),
        _ => None,
    }
}

/// The characters of a class that is written in the filters' source.
pub fn known_class(class: &'static str) -> ClassUnicode {
    parse_class(class).expect("the classes in the filters' source are well-formed")
}

/// The characters that `text` holds.
pub fn class_of(text: &str) -> ClassUnicode {
    ClassUnicode::new(text.chars().map(|c| ClassUnicodeRange::new(c, c)))
}

/// The characters from `first` to `last`.
pub fn class_between(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

/// A set of bytes that is built while compiling.
#[derive(Debug)]
pub struct ByteSet([bool; 256]);

impl ByteSet {
    /// Exactly these bytes.
    pub const fn of(bytes: &[u8]) -> Self {
        Self([false; 256]).and(bytes)
    }

    /// The ASCII letters.
    pub const fn letters() -> Self {
        Self::of(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz")
    }

    /// The ASCII letters and digits.
    pub const fn alphanumeric() -> Self {
        Self::letters().and(b"0123456789")
    }

    /// These bytes too.
    pub const fn and(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0[*byte as usize] = true;
            bytes = rest;
        }
        self
    }

    /// Whether the byte is in the set.
    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }

    /// Whether every byte is in the set. It reads them all, since short input is quicker to
    /// finish than to branch on.
    #[inline]
    pub fn has_all(&self, bytes: &[u8]) -> bool {
        bytes.iter().fold(true, |all, &byte| all & self.has(byte))
    }

    /// The leading bytes that are in the set, and the rest.
    #[inline]
    pub fn split<'a>(&self, bytes: &'a [u8]) -> (&'a [u8], &'a [u8]) {
        let end = bytes.iter().position(|&byte| !self.has(byte));
        bytes.split_at(end.unwrap_or(bytes.len()))
    }
}

/// The hexadecimal digits of both cases.
pub static HEX: ByteSet = ByteSet::of(b"0123456789ABCDEFabcdef");

/// A set of characters.
#[derive(Debug)]
pub struct CharSet {
    ascii: ByteSet,
    all: ClassUnicode,
}

impl CharSet {
    /// The characters of a class.
    pub fn new(all: ClassUnicode) -> Self {
        let ranges = all.iter().flat_map(|range| range.start()..=range.end());
        let ascii: String = ranges.take_while(char::is_ascii).collect();
        let ascii = ByteSet::of(ascii.as_bytes());
        Self { ascii, all }
    }

    /// The set for a class that is written in the filters' source.
    pub fn known(class: &'static str) -> Self {
        Self::new(known_class(class))
    }

    /// Whether the character is in the set.
    #[inline]
    pub fn has(&self, c: char) -> bool {
        if c.is_ascii() {
            return self.ascii.has(c as u8);
        }
        let ranges = self.all.ranges();
        let next = ranges.partition_point(|range| range.end() < c);
        ranges.get(next).is_some_and(|range| range.start() <= c)
    }

    /// Whether every character is in the set.
    #[inline]
    pub fn has_all(&self, text: &str) -> bool {
        self.ascii.has_all(text.as_bytes()) || text.chars().all(|c| self.has(c))
    }
}

impl Default for CharSet {
    fn default() -> Self {
        Self::new(ClassUnicode::empty())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn agrees_with_the_regex_crate() {
        let set = CharSet::known(r"[\pL\pM\pN_-]");
        let regex = regex::Regex::new(r"^[\pL\pM\pN_-]*$").unwrap();
        proptest!(|(text in "[ -~]{0,3}.?")| {
            prop_assert_eq!(set.has_all(&text), regex.is_match(&text));
        });
    }
}
