//! A third-party crate with a filter, `palindrome` or `palindrome:ignore_case`, and a source, [`Device`].

mod device;

use reqsieve_core::plugin::*;

pub use device::Device;

/// The filter's arguments, and what [`palindrome`] makes.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Palindrome {
    #[serde(default)]
    ignore_case: bool,
}

impl Validator for Palindrome {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        let same = |(a, b): (char, char)| {
            a == b || (self.ignore_case && a.to_lowercase().eq(b.to_lowercase()))
        };
        ensure(text.chars().zip(text.chars().rev()).all(same))
    }
}

define_builder! {
    impl Palindrome as "palindrome";
    /// Takes `Level` too.
    fn ignore_case();
}

define_filters! {
    /// Text that reads the same in both directions.
    pub fn palindrome() -> Palindrome;
    Filter::validator::<Palindrome>("palindrome")
        .takes(Kinds::TEXT)
        .message("{field} must read the same backwards")
        .examples(&[accepts("palindrome:ignore_case", "Level"), rejects("palindrome", "Level")]);
}
