//! What a Laravel app does to a request before it validates: `TrimStrings`, and then
//! `ConvertEmptyStringsToNull`. In that dialect it is the first step of every field.

use crate::Value;

/// Whether a field at the top of the input keeps its spaces.
pub(crate) fn is_password(name: &str) -> bool {
    ["password", "password_confirmation", "current_password"].contains(&name)
}

/// Cleans a text, or every text within a list or map. Says whether anything changed.
pub(crate) fn clean(value: &mut Value<'_>, trims: bool) -> bool {
    if let Value::Text(text) = value {
        let length = text.len();
        let kept = if trims { trimmed(text).len() } else { length };
        if kept == 0 {
            *value = Value::Null;
        } else if kept < length {
            value.map_text(|text| trimmed(text).into());
        }
        return kept == 0 || kept < length;
    }
    let mut has_changed = false;
    for position in 0..value.entry_count().unwrap_or(0) {
        let mut entry = value.entry(position);
        if clean(&mut entry, trims) {
            value.set_entry(position, entry);
            has_changed = true;
        }
    }
    has_changed
}

pub(crate) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| !c.is_ascii_graphic() && (c.is_whitespace() || is_invisible(c)))
}

/// The characters beside white space that Laravel trims: NUL, fillers, joiners and format marks.
fn is_invisible(c: char) -> bool {
    matches!(
        u32::from(c),
        0 | 0xAD
            | 0x34F
            | 0x61C
            | 0x115F..=0x1160
            | 0x17B4..=0x17B5
            | 0x180E
            | 0x200B..=0x200F
            | 0x2060..=0x2065
            | 0x206A..=0x206F
            | 0x2800
            | 0x3164
            | 0xFEFF
            | 0xFFA0
            | 0x1D159
            | 0x1D173..=0x1D17A
            | 0xE0020
    )
}
