//! `chars` and `has`.

use reqsieve_core::plugin::*;

use super::char_set::CharSet;
use super::joiners::joins_members;
use super::{CharClass, CharClasses, NOT_TEXT};

#[derive(Deserialize, Serialize)]
#[serde(transparent)]
struct Chars {
    classes: CharClasses,
    #[serde(skip)]
    allowed: CharSet,
}

impl Validator for Chars {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        if self.allowed.has_all(text) {
            return Ok(());
        }
        let mut others = text.match_indices(|c| !self.allowed.has(c));
        ensure(others.all(|(at, _)| joins_members(&self.allowed, text, at)))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        self.allowed = self.classes.union()?;
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string").partial();
    }
}

#[derive(Deserialize, Serialize)]
#[serde(transparent)]
struct Has {
    classes: CharClasses,
    #[serde(skip)]
    wanted: Vec<CharSet>,
}

impl Validator for Has {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        let Some(lacking) = self
            .wanted
            .iter()
            .position(|set| !text.contains(|c| set.has(c)))
        else {
            return Ok(());
        };
        Err(Fault::case(match self.classes.class(lacking) {
            Some(CharClass::Letter) => "letter",
            Some(CharClass::Lower) => "lower",
            Some(CharClass::Upper) => "upper",
            Some(CharClass::Digit) => "digit",
            Some(CharClass::Punct) => "punct",
            Some(_) => "",
            None => "also",
        }))
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        self.wanted = self.classes.parts()?;
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string").partial();
    }
}

define_filters! {
    /// Text made only of characters of these classes. An invisible joiner passes as part of an emoji,
    /// or of a word in a script that is spelled with it, such as Persian or Sinhala.
    ///
    /// # Rule arguments
    /// - `classes`: Any of `letter`, `lower`, `upper`, `digit` (0-9), `hex`, `space`, `punct`
    ///   (punctuation and symbols), `control`, `graph` and `print`. They cover every script. By
    ///   default none, which needs `also`.
    /// - `ascii`: Narrows the classes to ASCII.
    /// - `also`: More characters that pass, as in `also="-_"`. By default none.
    pub fn chars(classes: impl Into<CharClasses>) => classes.into();
    Filter::validator::<Chars>("chars")
        .takes(Kinds::TEXT)
        .message("{field} contains a character that is not allowed")
        .cases(&[NOT_TEXT])
        .examples(&[
            accepts("chars:letter,space,also=\"-'\"", "Zoë O'Neil-Lee"),
            rejects("chars:letter,ascii", "Zoë"),
            rejects("chars:hex", "0x1"),
        ]);

    /// Text with a character of each of these classes.
    ///
    /// # Rule arguments
    /// - `classes`: The classes of `chars`. By default none, which needs `also`.
    /// - `ascii`: Narrows the classes to ASCII.
    /// - `also`: Characters that count as one more class. By default none.
    pub fn has(classes: impl Into<CharClasses>) => classes.into();
    Filter::validator::<Has>("has")
        .takes(Kinds::TEXT)
        .message("{field} must contain a character of each kind: {classes}")
        .cases(&[
            NOT_TEXT,
            ("letter", "{field} must contain a letter"),
            ("lower", "{field} must contain a lower-case letter"),
            ("upper", "{field} must contain an upper-case letter"),
            ("digit", "{field} must contain a digit"),
            ("punct", "{field} must contain a punctuation mark or symbol"),
            ("also", "{field} must contain one of these characters: {also}"),
        ])
        .examples(&[
            accepts("has:upper,digit,punct", "Tr1cky-pass"),
            rejects("has:upper,digit,punct", "Tr1ckypass"),
            rejects("has:digit,also=\"!?\"", "pass-1"),
        ]);
}
