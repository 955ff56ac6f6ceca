use std::borrow::Cow;

use reqsieve_core::plugin::*;

use crate::scalar;

/// The flag of [`php_domain`].
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
/// use reqsieve::{Pipeline, filters::php_domain};
///
/// let rule = Pipeline::new(php_domain().hostname())?;
/// assert!(rule.check("a-b.example").is_ok() && rule.check("a_b.example").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
#[must_use]
pub struct PhpDomainRule {
    hostname: bool,
}

fn is_domain(text: &str) -> bool {
    let name = text.strip_suffix('.').unwrap_or(text);
    let fits = |label: &str| (1..=63).contains(&label.len());
    text.is_empty() || (name.len() <= 253 && name.split('.').all(fits))
}

/// The last label may end in a hyphen if the root's dot follows it.
pub(super) fn is_hostname(text: &str) -> bool {
    let name = text.strip_suffix('.').unwrap_or(text);
    is_domain(text)
        && text
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte))
        && !(text.is_empty() || text.starts_with('-') || text.ends_with('-'))
        && !(name.contains("-.") || name.contains(".-"))
}

// A number can pass, and then comes out as text.
impl Sanitizer for PhpDomainRule {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let passes = if self.hostname {
            is_hostname
        } else {
            is_domain
        };
        ensure(passes(&scalar::text(value)?))?;
        scalar::rewrite(value, |text| Cow::Borrowed(text))
    }
}

reqsieve_core::built_in_builder! {
    impl PhpDomainRule as "php_domain";
    /// Allows only letters, digits and inner hyphens in a label.
    fn hostname();
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_DOMAIN`. Without the flag `hostname` it checks only the lengths of
    /// the name and its labels. Prefer `hostname`.
    pub fn php_domain() -> PhpDomainRule;
    Filter::sanitizer::<PhpDomainRule>("php_domain")
        .takes(Kinds::SCALAR).gives(Kinds::TEXT)
        .message("{field} must be a domain name")
        .examples(&[
            accepts("php_domain", "a b!.example"),
            rejects("php_domain", "a..example"),
            rejects("php_domain:hostname", "a_b.example"),
        ]);
}
