//! The character classes of `chars`, `has`, `keep` and `remove`.

use reqsieve_core::plugin::*;
use unicode_general_category::{GeneralCategory, get_general_category};

use super::char_set::{CharGroup, CharSet};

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
    fn has(self, c: char) -> bool {
        let is = |category| get_general_category(c) == category;
        match self {
            Self::Letter => CharGroup::of(c) == CharGroup::LetterOrMark,
            Self::Lower => is(GeneralCategory::LowercaseLetter),
            Self::Upper => {
                is(GeneralCategory::UppercaseLetter) || is(GeneralCategory::TitlecaseLetter)
            }
            Self::Digit => c.is_ascii_digit(),
            Self::Hex => c.is_ascii_hexdigit(),
            Self::Space => c.is_whitespace(),
            Self::Punct => CharGroup::of(c) == CharGroup::PunctuationOrSymbol,
            Self::Control => c.is_control(),
            Self::Graph => {
                !(c.is_whitespace() || c.is_control() || is(GeneralCategory::Unassigned))
            }
            Self::Print => Self::Graph.has(c) || is(GeneralCategory::SpaceSeparator),
        }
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
    pub(crate) fn parts(&self) -> Result<Vec<CharSet>, RuleError> {
        let (mut parts, only_ascii) = (Vec::new(), self.ascii);
        for &class in &self.classes {
            parts.push(CharSet::new(move |c| {
                (c.is_ascii() || !only_ascii) && class.has(c)
            }));
        }
        if !self.also.is_empty() {
            let also = self.also.clone();
            parts.push(CharSet::new(move |c| also.contains(c)));
        }
        if parts.is_empty() {
            return Err(RuleError::new(
                "name a class, such as `letter`, or give `also=\"…\"`",
            ));
        }
        Ok(parts)
    }

    pub(crate) fn union(&self) -> Result<CharSet, RuleError> {
        let parts = self.parts()?;
        Ok(CharSet::new(move |c| parts.iter().any(|part| part.has(c))))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_agree_with_the_regex_crate() {
        // The planes from 4 to 13 are empty.
        let every_character: String = ('\0'..=char::MAX)
            .filter(|c| !('\u{40000}'..'\u{E0000}').contains(c))
            .collect();
        for (class, pattern) in [
            (CharClass::Letter, r"[\pL\pM]+"),
            (CharClass::Lower, r"\p{Ll}+"),
            (CharClass::Upper, r"[\p{Lu}\p{Lt}]+"),
            (CharClass::Space, r"\s+"),
            (CharClass::Punct, r"[\pP\pS]+"),
            (CharClass::Control, r"\p{Cc}+"),
            (CharClass::Graph, r"[^\s\p{Cc}\p{Cn}]+"),
            (CharClass::Print, r"[[^\s\p{Cc}\p{Cn}]\p{Zs}]+"),
        ] {
            let regex = regex::Regex::new(pattern).unwrap();
            let matches = regex.find_iter(&every_character);
            let expected = matches.flat_map(|run| run.as_str().chars());
            let members = every_character.chars().filter(|c| class.has(*c));
            assert!(members.eq(expected), "{class:?}");
        }
    }
}
