//! `replace`.

use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;

#[derive(Deserialize, Serialize)]
struct Replace {
    from: String,
    to: String,
}

impl Sanitizer for Replace {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        value.map_text(|text| {
            let mut rewrite = Rewrite::new(text);
            for (at, found) in text.match_indices(&self.from) {
                rewrite.replace(at..at + found.len()).push_str(&self.to);
            }
            rewrite.finish()
        });
        Ok(())
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.from.is_empty() {
            return Err(RuleError::new(
                "the text to replace is empty; write a space as \" \"",
            ));
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

define_filters! {
    /// Replaces each occurrence of one text by another, in one pass.
    ///
    /// # Rule arguments
    /// - `from`: The text to look for.
    /// - `to`: The text to put in its place.
    pub fn replace(from: impl Into<String>, to: impl Into<String>)
        => Replace { from: from.into(), to: to.into() };
    Filter::sanitizer::<Replace>("replace")
        .changes(Kinds::TEXT)
        .examples(&[cleans("replace:-,_", "a-b-c", "a_b_c"), cleans("replace:\",\",\"\"", "1,000", "1000")]);
}
