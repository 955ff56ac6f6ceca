//! `escape_formula`.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use crate::text::text_rewrite;

text_rewrite!(EscapeFormula, escaped);

fn escaped(text: &str) -> Cow<'_, str> {
    match text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        true => Cow::Owned(format!("'{text}")),
        false => Cow::Borrowed(text),
    }
}

define_filters! {
    /// Puts `'` before text that starts with `=`, `+`, `-`, `@`, a tab or a carriage return, so
    /// that a spreadsheet does not run it.
    pub fn escape_formula();
    Filter::sanitizer::<EscapeFormula>("escape_formula")
        .changes(Kinds::TEXT)
        .examples(&[
            cleans("escape_formula", "=1+1", "'=1+1"),
            cleans("escape_formula", "a=b", "a=b"),
        ]);
}
