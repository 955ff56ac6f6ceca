//! `alpha`, `alpha_num` and `alpha_dash`.

use reqsieve_core::plugin::*;

use super::NOT_TEXT;
use super::char_set::{ByteSet, CharGroup};
use crate::laravel::text_or_number;

const LETTERS: usize = 0;
const AND_DIGITS: usize = 1;
const AND_DASHES: usize = 2;

static ASCII: [ByteSet; 3] = [
    ByteSet::letters(),
    ByteSet::alphanumeric(),
    ByteSet::alphanumeric().and(b"-_"),
];

fn is_in(set: usize, c: char) -> bool {
    if c.is_ascii() {
        return ASCII[set].has(c as u8);
    }
    match CharGroup::of(c) {
        CharGroup::LetterOrMark => true,
        CharGroup::Number => set != LETTERS,
        CharGroup::PunctuationOrSymbol | CharGroup::Other => false,
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Alpha<const SET: usize> {
    #[serde(default)]
    ascii: bool,
}

impl<const SET: usize> Validator for Alpha<SET> {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        let text = &*text_or_number(value, scope)?;
        if ASCII[SET].has_all(text.as_bytes()) {
            return ensure(!text.is_empty());
        }
        ensure(!text.is_ascii() && text.chars().all(|c| is_in(SET, c)))?;
        match self.ascii {
            true => Err(Fault::case("ascii")),
            false => Ok(()),
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        if self.ascii {
            description
                .case("ascii")
                .pattern(["^[A-Za-z]+$", "^[A-Za-z0-9]+$", r"^[A-Za-z0-9_\-]+$"][SET]);
        } else {
            description.pattern(
                [
                    r"^[\p{L}\p{M}]+$",
                    r"^[\p{L}\p{M}\p{N}]+$",
                    r"^[\p{L}\p{M}\p{N}_\-]+$",
                ][SET],
            );
        }
    }
}

reqsieve_core::built_in_builder! {
    /// What [`alpha`], [`alpha_num`] and [`alpha_dash`] make.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::alpha};
    ///
    /// let rule = Pipeline::new(alpha().ascii())?;
    /// assert!(rule.check("Bonn").is_ok() && rule.check("Köln").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct AlphaRule(Alpha<LETTERS>);
    /// Takes only the letters A to Z, in either case, and the digits 0 to 9 where digits pass.
    fn ascii();
}

define_filters! {
    /// Letters of any script, with their accents.
    pub fn alpha() -> AlphaRule;
    Filter::validator::<Alpha<LETTERS>>("alpha")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} may only contain letters")
        .cases(&[NOT_TEXT, ("ascii", "{field} may only contain the letters A-Z")])
        .examples(&[accepts("alpha", "école"), rejects("alpha", "a1"), rejects("alpha:ascii", "école")]);

    /// Letters and digits of any script.
    pub fn alpha_num() -> AlphaRule;
    Filter::validator::<Alpha<AND_DIGITS>>("alpha_num")
        .takes(Kinds::TEXT)
        .message("{field} may only contain letters and digits")
        .cases(&[NOT_TEXT, ("ascii", "{field} may only contain the letters A-Z and the digits 0-9")])
        .examples(&[accepts("alpha_num", "Zoë2"), rejects("alpha_num", "a-1"), rejects("alpha_num:ascii", "٣")]);

    /// As `alpha_num`, and also `-` and `_`.
    pub fn alpha_dash() -> AlphaRule;
    Filter::validator::<Alpha<AND_DASHES>>("alpha_dash")
        .takes(Kinds::TEXT)
        .message("{field} may only contain letters, digits, dashes and underscores")
        .cases(&[NOT_TEXT, ("ascii", "{field} may only contain the letters A-Z, the digits 0-9, dashes and underscores")])
        .examples(&[accepts("alpha_dash", "a_b-1"), rejects("alpha_dash", "a b"), rejects("alpha_dash:ascii", "é")]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sets_agree_with_the_regex_crate() {
        for (set, class) in [
            (LETTERS, r"[\pL\pM]"),
            (AND_DIGITS, r"[\pL\pM\pN]"),
            (AND_DASHES, r"[\pL\pM\pN_-]"),
        ] {
            let regex = regex::Regex::new(class).unwrap();
            for c in '\0'..='\u{FFFF}' {
                assert_eq!(
                    is_in(set, c),
                    regex.is_match(c.encode_utf8(&mut [0; 4])),
                    "{c:?}"
                );
            }
        }
    }
}
