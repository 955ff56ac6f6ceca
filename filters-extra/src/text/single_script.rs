use reqsieve_core::plugin::*;
use unicode_security::mixed_script::AugmentedScriptSet;

#[derive(Deserialize, Serialize)]
struct SingleScript;

impl Validator for SingleScript {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let text = value.text()?;
        ensure(text.is_ascii() || !AugmentedScriptSet::for_str(text).is_empty())
    }
}

define_filters! {
    /// Text in one writing system, as Unicode's UTS 39 defines it, so that no letter is a
    /// look-alike from another alphabet. Digits and punctuation go with any; Japanese and Korean
    /// each count as one.
    pub fn single_script();
    Filter::validator::<SingleScript>("single_script")
        .takes(Kinds::TEXT)
        .message("{field} must not mix alphabets")
        .examples(&[accepts("single_script", "Иван-42"), accepts("single_script", "東京タワー"), rejects("single_script", "p\u{430}ypal")]);
}
