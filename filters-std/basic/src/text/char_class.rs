//! The character classes of `chars`, `has`, `keep` and `remove`.

use regex_syntax::hir::ClassUnicode;
use reqsieve_core::plugin::*;

use super::char_set::{CharSet, class_between, class_of, known_class};

/// A class of characters, in any script.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::Pipeline;
/// use reqsieve::filters::{CharClass, has};
///
/// let rule = Pipeline::new(has([CharClass::Upper, CharClass::Digit]))?;
/// assert!(rule.check("Sea7").is_ok() && rule.check("sea7").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum CharClass {
    /// Letters, and the marks that combine with them.
    Letter,
    /// Lower-case letters.
    Lower,
    /// Upper-case letters.
    Upper,
    /// `0` to `9`.
    Digit,
    /// `0` to `9`, `a` to `f` and `A` to `F`.
    Hex,
    /// White space, with tabs and line ends.
    Space,
    /// Punctuation and symbols.
    Punct,
    /// Control characters, with tabs and line ends.
    Control,
    /// Every assigned character that is neither white space nor a control character.
    Graph,
    /// [`Graph`](Self::Graph), and the spaces that stay within a line.
    Print,
}

impl CharClass {
    fn members(self) -> ClassUnicode {
        known_class(match self {
            Self::Letter => r"[\pL\pM]",
            Self::Lower => r"\p{Ll}",
            Self::Upper => r"[\p{Lu}\p{Lt}]",
            Self::Digit => "[0-9]",
            Self::Hex => "[0-9A-Fa-f]",
            Self::Space => r"\s",
            Self::Punct => r"[\pP\pS]",
            Self::Control => r"\p{Cc}",
            Self::Graph => r"[^\s\p{Cc}\p{Cn}]",
            Self::Print => r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]",
        })
    }
}

/// The characters that [`chars`](crate::chars), [`has`](crate::has), [`keep`](crate::keep) and
/// [`remove`](crate::remove) work with. One [`CharClass`], or an array of them, converts to it.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::Pipeline;
/// use reqsieve::filters::{CharClass, CharClasses, keep};
///
/// let rule = Pipeline::new(keep(CharClasses::new([CharClass::Digit]).also("+")))?;
/// assert_eq!(rule.check("+1 (202) 555")?.as_str(), Some("+1202555"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
pub struct CharClasses {
    #[serde(default)]
    classes: Vec<CharClass>,
    #[serde(default)]
    ascii: bool,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    also: String,
}

impl CharClasses {
    /// The characters of these classes.
    pub fn new(classes: impl IntoIterator<Item = CharClass>) -> Self {
        Self {
            classes: classes.into_iter().collect(),
            ..Self::default()
        }
    }

    /// Narrows the classes to ASCII.
    #[must_use]
    pub fn ascii(mut self) -> Self {
        self.ascii = true;
        self
    }

    /// Adds these characters, ASCII or not.
    #[must_use]
    pub fn also(mut self, characters: &str) -> Self {
        self.also.push_str(characters);
        self
    }

    /// Each class, and then the added characters if there are any.
    pub(crate) fn parts(&self) -> Result<Vec<ClassUnicode>, RuleError> {
        let mut parts: Vec<_> = self.classes.iter().map(|class| class.members()).collect();
        if self.ascii {
            parts
                .iter_mut()
                .for_each(|part| part.intersect(&class_between('\0', '\x7F')));
        }
        parts.extend((!self.also.is_empty()).then(|| class_of(&self.also)));
        if parts.is_empty() {
            return Err(RuleError::new(
                "name a class, such as `letter`, or give `also=\"…\"`",
            ));
        }
        Ok(parts)
    }

    pub(crate) fn union(&self) -> Result<CharSet, RuleError> {
        let mut all = ClassUnicode::empty();
        self.parts()?.iter().for_each(|part| all.union(part));
        Ok(CharSet::new(all))
    }

    /// The class behind one of the [`parts`](Self::parts), unless that is the added characters.
    pub(crate) fn class(&self, part: usize) -> Option<CharClass> {
        self.classes.get(part).copied()
    }
}

impl From<CharClass> for CharClasses {
    fn from(class: CharClass) -> Self {
        Self::new([class])
    }
}

impl<const N: usize> From<[CharClass; N]> for CharClasses {
    fn from(classes: [CharClass; N]) -> Self {
        Self::new(classes)
    }
}
