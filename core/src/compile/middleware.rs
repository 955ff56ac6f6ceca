//! What a Laravel app does to a request before it validates: `TrimStrings`, and then
//! `ConvertEmptyStringsToNull`. In that dialect it is the first step of every field.

use crate::plugin::{Declaration, Description, Sanitizer, Scope, Verdict};
use crate::{Kind, Value};

/// Fields at the top of the input that keep their spaces.
const PASSWORDS: [&str; 3] = ["password", "password_confirmation", "current_password"];

pub(super) struct Middleware {
    pub(super) trims: bool,
}

impl Sanitizer for Middleware {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let is_password =
            || matches!(&scope.place.path()[..], [name] if PASSWORDS.contains(&&*name.text()));
        match value {
            Value::Text(text) if !text.is_empty() && trimmed(text).len() == text.len() => {}
            Value::Text(_) => _ = clean(value, self.trims && !is_password()),
            // Declared children have this step themselves.
            _ if scope.place.node.is_container => {}
            _ => _ = clean(value, self.trims),
        }
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        // Only a presence step is called for blank text.
        declaration.presence().role.null_is_checked = true;
        for kind in [Kind::Bool, Kind::Number, Kind::File] {
            declaration.passes(kind);
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.trims();
    }
}

/// Cleans a text, or every text within a list or map. Says whether anything changed.
fn clean(value: &mut Value<'_>, trims: bool) -> bool {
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

fn trimmed(text: &str) -> &str {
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
