//! Plain names that stand once read as `form_urlencoded` reads them, and no name upsets the
//! reading of dots and gaps that rules ask for.
#![no_main]

use std::sync::LazyLock;

use reqsieve::{Form, RuleSet, Source};

static RULES: LazyLock<RuleSet> = LazyLock::new(|| {
    let rules = RuleSet::builder().field("a", "list").field("a.*.b", "integer").field("b", "object");
    rules.build().expect("sound rules")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let form = Form::query(bytes);
    let Ok(contents) = form.read() else { return };
    assert!(RULES.check(&form).err().is_none_or(|report| report.status() < 500));
    let ours = contents.unchecked().as_map().expect("a map");
    let theirs: Vec<_> = form_urlencoded::parse(bytes).collect();
    if ours.len() == theirs.len() && theirs.iter().all(|(name, _)| !name.ends_with(']') && name != "_charset_") {
        for (name, value) in theirs.iter().filter(|(name, value)| !name.contains('\u{FFFD}') && !value.contains('\u{FFFD}')) {
            assert_eq!(ours.get(name).expect("the name").as_str(), Some(&**value));
        }
    }
});
