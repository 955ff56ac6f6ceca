//! `keep` and `remove`.

use reqsieve_core::plugin::*;

use super::rewrite::Rewrite;
use crate::text::CharClasses;
use crate::text::char_set::CharSet;
use crate::text::joiners::{is_dependent, joins_members};

#[derive(Deserialize, Serialize)]
#[serde(transparent)]
struct Select<const KEEP: bool> {
    classes: CharClasses,
    #[serde(skip)]
    set: CharSet,
}

impl<const KEEP: bool> Sanitizer for Select<KEEP> {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        value.map_text(|text| {
            let mut rewrite = Rewrite::new(text);
            let mut is_base_dropped = false;
            for (at, character) in text.char_indices() {
                let is_wanted =
                    self.set.has(character) == KEEP || KEEP && joins_members(&self.set, text, at);
                if !is_dependent(character) {
                    is_base_dropped = !is_wanted;
                }
                if !is_wanted || is_base_dropped {
                    rewrite.replace(at..at + character.len_utf8());
                }
            }
            rewrite.finish()
        });
        Ok(())
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        self.set = self.classes.union()?;
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

define_filters! {
    /// Drops all characters but those that `chars` takes. The accents of a dropped letter, and the
    /// invisible parts of a dropped emoji, go with it.
    ///
    /// # Rule arguments
    /// - `classes`: The classes of `chars`. By default none, which needs `also`.
    /// - `ascii`: Narrows the classes to ASCII.
    /// - `also`: More characters to keep. By default none.
    pub fn keep(classes: impl Into<CharClasses>) => classes.into();
    Filter::sanitizer::<Select<true>>("keep")
        .changes(Kinds::TEXT)
        .examples(&[cleans("keep:digit,also=+", "+1 (555) 010", "+1555010"), cleans("keep:letter,ascii", "a1é-B", "aB")]);

    /// Drops these characters, each with its accents and, for an emoji, its invisible parts.
    ///
    /// # Rule arguments
    /// - `classes`: The classes of `chars`. By default none, which needs `also`.
    /// - `ascii`: Narrows the classes to ASCII.
    /// - `also`: More characters to drop. By default none.
    pub fn remove(classes: impl Into<CharClasses>) => classes.into();
    Filter::sanitizer::<Select<false>>("remove")
        .changes(Kinds::TEXT)
        .examples(&[cleans("remove:space,control", "a b\u{7}\tc", "abc")]);
}
