//! The plural rules of Unicode's CLDR.

use fixed_decimal::Decimal;
use icu_locale_core::LanguageIdentifier;
use icu_plurals::PluralRules;

pub(super) struct Plurals(PluralRules);

impl Plurals {
    /// `None` for a language that makes no difference between counts, or that CLDR does not know.
    pub(super) fn of(language: &str) -> Option<Self> {
        let language: LanguageIdentifier = language.parse().ok()?;
        let rules = PluralRules::try_new_cardinal((&language).into()).ok()?;
        Some(Self(rules)).filter(|plurals| plurals.forms() > 1)
    }

    /// How many of zero, one, two, few, many and other the language has. A message gives a form for
    /// each of those, in that order.
    pub(super) fn forms(&self) -> usize {
        self.0.categories().count()
    }

    /// `None` if the text is not a number.
    pub(super) fn form_of(&self, count: &str) -> Option<usize> {
        let category = self.0.category_for(&count.parse::<Decimal>().ok()?);
        self.0.categories().position(|own| own == category)
    }
}
