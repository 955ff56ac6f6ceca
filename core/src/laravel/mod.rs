//! Laravel's dialect: all that core knows of Laravel.
//!
//! The dialect is no second engine. It trims input in a step in front of each field
//! ([`middleware`]), finds filters by Laravel's spellings, and reads and words messages as Laravel
//! does. Where a verdict differs, the filter asks `FieldInfo::dialect`.

mod file;
mod keys;
pub(crate) mod middleware;
pub(crate) mod placeholders;
mod templates;

pub(crate) use file::Translation;
pub(crate) use keys::Keys;
pub(crate) use templates::*;

/// Whether Laravel takes `written` for the rule `name`. It calls a PHP method of that name in camel
/// case, and PHP ignores the case of methods, so `notIn`, `not-in` and `NOTIN` are all `not_in`.
pub(crate) fn is_spelling_of(written: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let kept = text.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
        kept.map(|byte| byte.to_ascii_lowercase())
    }
    letters(written).eq(letters(name))
}
