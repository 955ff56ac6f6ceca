//! Sets of characters, with a table for ASCII in front of Unicode's properties.

use std::fmt;

use unicode_general_category::get_general_category;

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
pub struct CharSet {
    ascii: ByteSet,
    is_member: Box<dyn Fn(char) -> bool + Send + Sync>,
}

impl CharSet {
    /// The characters that pass a test.
    pub fn new(is_member: impl Fn(char) -> bool + Send + Sync + 'static) -> Self {
        Self::of(Box::new(is_member))
    }

    fn of(is_member: Box<dyn Fn(char) -> bool + Send + Sync>) -> Self {
        let mut ascii = ByteSet::of(b"");
        for byte in 0..0x80_u8 {
            ascii.0[usize::from(byte)] = is_member(byte.into());
        }
        Self { ascii, is_member }
    }

    /// Whether the character is in the set.
    #[inline]
    pub fn has(&self, c: char) -> bool {
        if c.is_ascii() {
            self.ascii.has(c as u8)
        } else {
            (self.is_member)(c)
        }
    }

    /// Whether every character is in the set.
    #[inline]
    pub fn has_all(&self, text: &str) -> bool {
        self.ascii.has_all(text.as_bytes()) || text.chars().all(|c| self.has(c))
    }
}

impl Default for CharSet {
    fn default() -> Self {
        Self::new(|_| false)
    }
}

impl fmt::Debug for CharSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CharSet").finish_non_exhaustive()
    }
}

/// Unicode's general categories, in the groups that the filters tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharGroup {
    /// `L` and `M`.
    LetterOrMark,
    /// `N`.
    Number,
    /// `P` and `S`.
    PunctuationOrSymbol,
    /// `Z` and `C`.
    Other,
}

impl CharGroup {
    /// The group of a character.
    pub fn of(c: char) -> Self {
        match get_general_category(c).abbreviation().as_bytes() {
            [b'L' | b'M', ..] => Self::LetterOrMark,
            [b'N', ..] => Self::Number,
            [b'P' | b'S', ..] => Self::PunctuationOrSymbol,
            _ => Self::Other,
        }
    }
}
