use reqsieve_core::plugin::*;

use crate::scalar;

/// The option of [`php_mac`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_mac};
///
/// let rule = Pipeline::new(php_mac().separator(':'))?;
/// assert!(rule.check("00:00:5e:00:53:01").is_ok());
/// assert!(rule.check("00-00-5e-00-53-01").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpMacRule {
    separator: Option<char>,
}

/// Each notation's separator, digits in a group, and length.
const NOTATIONS: [(char, usize, usize); 3] = [(':', 2, 17), ('-', 2, 17), ('.', 4, 14)];

impl Validator for PhpMacRule {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = scalar::text(value)?;
        ensure(NOTATIONS.into_iter().any(|(separator, digits, length)| {
            let is_group = |group: &str| {
                group.len() == digits && group.bytes().all(|byte| byte.is_ascii_hexdigit())
            };
            self.separator.is_none_or(|wanted| wanted == separator)
                && text.len() == length
                && text.split(separator).all(is_group)
        }))
    }
}

reqsieve_core::built_in_builder! {
    impl PhpMacRule as "php_mac";
    /// Allows only this one of `:`, `-` and `.`. By default any of them.
    fn separator(separator: char);
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_MAC`. Prefer `mac_address`.
    pub fn php_mac() -> PhpMacRule;
    Filter::validator::<PhpMacRule>("php_mac")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a MAC address")
        .examples(&[
            accepts("php_mac", "0123.4567.89ab"),
            rejects("php_mac:separator=-", "01:23:45:67:89:ab"),
        ]);
}
