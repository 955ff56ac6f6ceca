//! What a step tells the search for mistakes in rules.

use std::fmt::Display;
use std::ops::{Bound, RangeBounds};

use super::{FieldInfo, Kinds};
use crate::Number;

/// The values of some quantity that a step allows.
#[derive(Debug)]
pub(crate) struct Allowed {
    pub(crate) quantity: &'static str,
    pub(crate) min: Bound<Number<'static>>,
    pub(crate) max: Bound<Number<'static>>,
}

/// Takes what a step knows about possible mistakes: see
/// [`Validator::lint`](super::Validator::lint).
///
/// Misspelt fields, and filters that do not suit the field's [kinds](super::Filter::takes), are
/// found without it.
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct MinWords {
///     min: usize,
/// }
///
/// impl Validator for MinWords {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(value.text()?.split_whitespace().count() >= self.min)
///     }
///
///     fn lint(&self, lint: &mut Lint<'_>) {
///         if self.min == 0 {
///             lint.warn("every text has at least 0 words; remove this step");
///         }
///     }
/// }
///
/// register!(Filter::validator::<MinWords>("min_words"));
///
/// assert_eq!(Pipeline::new("min_words:0")?.warnings().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Lint<'l> {
    info: &'l FieldInfo,
    pub(crate) warnings: Vec<String>,
    pub(crate) takes: Option<Kinds>,
    pub(crate) allowed: Vec<Allowed>,
    pub(crate) exact_words: Vec<String>,
    pub(crate) keywords: Vec<&'static str>,
}

impl<'l> Lint<'l> {
    pub(crate) fn new(info: &'l FieldInfo) -> Self {
        Self {
            info,
            warnings: Vec::new(),
            takes: None,
            allowed: Vec::new(),
            exact_words: Vec::new(),
            keywords: Vec::new(),
        }
    }

    /// What this field's steps have declared.
    pub fn info(&self) -> &'l FieldInfo {
        self.info
    }

    /// The step works, but almost surely not as its author meant. Say how to fix it; the field and
    /// the position are added.
    pub fn warn(&mut self, cause: impl Display) -> &mut Self {
        self.warnings.push(cause.to_string());
        self
    }

    /// With these arguments, the step takes fewer kinds than its [filter](super::Filter::takes).
    pub fn takes(&mut self, kinds: Kinds) -> &mut Self {
        self.takes = Some(kinds);
        self
    }

    /// The step passes only values whose `quantity` is in this range. Two steps that name the same
    /// quantity and leave no room between them get a warning. `min` and `max` name `"size"`.
    pub fn allows<'n>(
        &mut self,
        quantity: &'static str,
        range: impl RangeBounds<Number<'n>>,
    ) -> &mut Self {
        let owned = |end: Bound<&Number<'_>>| end.map(|number| number.view().into_owned());
        self.allowed.push(Allowed {
            quantity,
            min: owned(range.start_bound()),
            max: owned(range.end_bound()),
        });
        self
    }

    /// These arguments are used exactly as written, so a space beside a comma, as in `in:a, b`,
    /// gets a warning unless it is in quotes.
    pub fn exact_words(&mut self, words: impl IntoIterator<Item: AsRef<str>>) -> &mut Self {
        self.exact_words
            .extend(words.into_iter().map(|word| word.as_ref().to_owned()));
        self
    }

    /// An argument that was taken for a [field](super::FieldPath) could also have been one of these words, as
    /// `tomorrow` can in `after`. If no such field is declared, a near miss gets a warning.
    pub fn keywords(&mut self, words: &[&'static str]) -> &mut Self {
        self.keywords.extend(words);
        self
    }
}
