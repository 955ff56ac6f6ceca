//! The flags of the sanitizers that strip and encode.

use reqsieve_core::plugin::*;

use super::rewrite::Treatment;

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Flags {
    strip_low: bool,
    strip_high: bool,
    strip_backtick: bool,
    encode_low: bool,
    encode_high: bool,
    encode_amp: bool,
    pub(super) no_encode_quotes: bool,
    pub(super) empty_string_null: bool,
}

impl Flags {
    /// Strips the character if a flag says so, and else gives it the other treatment.
    pub(super) fn strip_or(&self, character: char, other: Treatment) -> Treatment {
        let strips = match character {
            ..' ' => self.strip_low,
            '`' => self.strip_backtick,
            '\x7F'.. => self.strip_high,
            _ => false,
        };
        if strips { Treatment::Strip } else { other }
    }

    /// What the `strip_*` and `encode_*` flags together make of a character.
    pub(super) fn treatment(&self, character: char) -> Treatment {
        let encodes = match character {
            ..' ' => self.encode_low,
            '&' => self.encode_amp,
            '\x7F'.. => self.encode_high,
            _ => false,
        };
        self.strip_or(
            character,
            if encodes {
                Treatment::Reference
            } else {
                Treatment::Keep
            },
        )
    }
}

reqsieve_core::built_in_builder! {
    /// The flags of [`php_sanitize_string`](super::php_sanitize_string) and its relatives. As in
    /// PHP, each takes them all and ignores those that its description does not name.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::php_unsafe_raw};
    ///
    /// let rule = Pipeline::new(php_unsafe_raw().strip_backtick())?;
    /// assert_eq!(rule.check("`ls`")?.as_str(), Some("ls"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct PhpTextRule(Flags);
    /// Removes the characters below the space.
    fn strip_low();
    /// Removes DEL and everything outside ASCII.
    fn strip_high();
    /// Removes backticks.
    fn strip_backtick();
    /// Writes the characters below the space as references such as `&#10;`.
    fn encode_low();
    /// Writes DEL and each *byte* outside ASCII as a reference.
    fn encode_high();
    /// Writes `&` as `&#38;`.
    fn encode_amp();
    /// Leaves single and double quotes as they are.
    fn no_encode_quotes();
    /// Gives null instead of empty text.
    fn empty_string_null();
}
