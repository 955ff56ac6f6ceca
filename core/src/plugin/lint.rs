//! What a step tells the search for mistakes in rules.

use std::fmt::Display;
use std::ops::{Bound, RangeBounds};

use super::{FieldInfo, FieldPath, Kinds, Literal};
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
    pub(crate) own_order: Option<&'static str>,
    pub(crate) sized_against: Option<FieldPath>,
    pub(crate) looked_for: Vec<(FieldPath, Literal)>,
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
            own_order: None,
            sized_against: None,
            looked_for: Vec::new(),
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

    /// The step passes only text that has an order of its own, such as a date. A step that
    /// [compares its length](Self::compares_size_with) with another field's gets a warning, which
    /// ends in this `advice`.
    ///
    /// ```
    /// # use reqsieve::plugin::Lint;
    /// fn lint(lint: &mut Lint<'_>) {
    ///     lint.has_own_order("compare grades with `better_than`");
    /// }
    /// ```
    pub fn has_own_order(&mut self, advice: &'static str) -> &mut Self {
        self.own_order = Some(advice);
        self
    }

    /// The step compares the value's size with that of another field, and measures text by its
    /// length. That gets a warning if either field [has its own order](Self::has_own_order).
    ///
    /// ```
    /// # use reqsieve::plugin::{FieldPath, Lint};
    /// fn lint(shorter: &FieldPath, lint: &mut Lint<'_>) {
    ///     lint.compares_size_with(shorter);
    /// }
    /// ```
    pub fn compares_size_with(&mut self, other: &FieldPath) -> &mut Self {
        self.sized_against = Some(other.clone());
        self
    }

    /// The step asks whether another field has this value. It gets a warning if that field's own
    /// rules never let it have the value.
    ///
    /// ```
    /// # use reqsieve::plugin::{FieldPath, Lint, Literal};
    /// fn lint(country: &FieldPath, lint: &mut Lint<'_>) {
    ///     lint.looks_for(country, &Literal::new("DE"));
    /// }
    /// ```
    pub fn looks_for(&mut self, other: &FieldPath, value: &Literal) -> &mut Self {
        self.looked_for.push((other.clone(), value.clone()));
        self
    }
}
