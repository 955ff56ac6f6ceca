//! `escape_formula`.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use super::trim::is_trimmed;
use crate::text::text_rewrite;

text_rewrite!(EscapeFormula, escaped);

/// What starts a formula. Spreadsheets in East Asian locales also take the full-width forms.
const SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

fn escaped(text: &str) -> Cow<'_, str> {
    // A spreadsheet may trim a cell as it imports it.
    let visible = text.trim_start_matches(|c: char| is_trimmed(c) || c.is_control());
    match text.starts_with(['\t', '\r']) || visible.starts_with(SIGNS) {
        true => Cow::Owned(format!("'{text}")),
        false => Cow::Borrowed(text),
    }
}

define_filters! {
    /// Puts `'` before text that starts with a tab or a carriage return, or whose first visible
    /// character is `=`, `+`, `-` or `@`, so that a spreadsheet does not run it.
    pub fn escape_formula();
    Filter::sanitizer::<EscapeFormula>("escape_formula")
        .changes(Kinds::TEXT)
        .examples(&[
            cleans("escape_formula", "=1+1", "'=1+1"),
            cleans("escape_formula", "\n =1+1", "'\n =1+1"),
            cleans("escape_formula", "a=b", "a=b"),
        ]);
}
