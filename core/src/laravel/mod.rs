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

/// Whether Laravel has this rule, and so would pass over any argument that it does not need. Apps
/// have many such, as in `string:255`. Rules that take a list have no argument to spare.
pub(crate) fn ignores_spare_arguments(rule: &str) -> bool {
    const RULES: &str = "accepted alpha alpha_dash alpha_num ascii bail between boolean confirmed \
        date decimal declined digits digits_between distinct exclude exclude_with file filled gt gte \
        hex_color image in_array integer ip ipv4 ipv6 json list lowercase lt lte mac_address max \
        max_digits min min_digits missing multiple_of nullable numeric present prohibited \
        prohibited_if_accepted prohibited_if_declined required required_if_accepted \
        required_if_declined same size sometimes string ulid uppercase";
    RULES.split(' ').any(|name| name == rule)
}

/// Whether Laravel takes `written` for the rule `name`. It calls a PHP method of that name in camel
/// case, and PHP ignores the case of methods, so `notIn`, `not-in` and `NOTIN` are all `not_in`.
pub(crate) fn is_spelling_of(written: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        let kept = text.bytes().filter(|byte| !matches!(byte, b'_' | b'-'));
        kept.map(|byte| byte.to_ascii_lowercase())
    }
    letters(written).eq(letters(name))
}
