use std::borrow::Cow;

use reqsieve_core::plugin::*;
use unicode_normalization::{UnicodeNormalization, is_nfc, is_nfkc};

#[derive(Deserialize, Serialize)]
struct Normalize {
    #[serde(default)]
    form: NormalForm,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
enum NormalForm {
    #[default]
    Nfc,
    Nfkc,
}

impl Sanitizer for Normalize {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        value.map_text(|text| match self.form {
            _ if text.is_ascii() => Cow::Borrowed(text),
            NormalForm::Nfc if !is_nfc(text) => text.nfc().collect(),
            NormalForm::Nfkc if !is_nfkc(text) => text.nfkc().collect(),
            _ => Cow::Borrowed(text),
        });
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.rewrites_text();
    }
}

/// Unlike the filter, a typed rule does not write out the default form.
#[derive(Clone, Debug, Default, Serialize)]
struct NormalizeArguments {
    form: Option<NormalForm>,
}

reqsieve_core::built_in_builder! {
    /// What [`normalize`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, filters::normalize};
    ///
    /// let rule = Pipeline::new(normalize().nfkc())?;
    /// assert_eq!(rule.check("ﬁne")?.as_str(), Some("fine"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct NormalizeRule(NormalizeArguments);
    /// Uses the form NFKC, which also unfolds ligatures and full-width letters.
    fn nfkc() => form = Some(NormalForm::Nfkc);
}

define_filters! {
    /// Gives text that looks the same one Unicode spelling.
    ///
    /// # Rule arguments
    /// - `form`: `nfc`, or `nfkc`, which also unfolds ligatures, full-width letters and the like.
    ///   By default `nfc`.
    pub fn normalize() -> NormalizeRule;
    Filter::sanitizer::<Normalize>("normalize")
        .changes(Kinds::TEXT)
        .examples(&[cleans("normalize", "e\u{301}", "\u{E9}"), cleans("normalize:nfkc", "ﬁｖｅ", "five"), accepts("normalize", "ﬁｖｅ")]);
}
