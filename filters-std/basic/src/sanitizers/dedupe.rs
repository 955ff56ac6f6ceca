//! `dedupe`.

use std::collections::HashSet;
use std::hash::{BuildHasher, Hash, Hasher, RandomState};

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Dedupe {}

/// An entry that can go into a set.
#[derive(PartialEq)]
struct Fingerprinted<'a> {
    fingerprint: u64,
    value: Value<'a>,
}

impl Eq for Fingerprinted<'_> {}

impl Hash for Fingerprinted<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

/// Equal values have equal fingerprints, whatever the order of a map's keys.
fn fingerprint(value: &Value<'_>, keys: &RandomState) -> u64 {
    match value {
        Value::Bool(flag) => keys.hash_one(flag),
        Value::Number(number) => keys.hash_one(number),
        Value::Text(text) => keys.hash_one(text),
        Value::List(list) => list.iter().fold(1, |so_far, entry| {
            keys.hash_one((so_far, fingerprint(&entry, keys)))
        }),
        Value::Map(map) => {
            let entries = map
                .iter()
                .map(|(key, entry)| keys.hash_one((key, fingerprint(&entry, keys))));
            entries.fold(2, u64::wrapping_add)
        }
        Value::File(upload) => keys.hash_one((upload.name(), upload.size())),
        _ => 0,
    }
}

/// Whether each entry is the first of its value.
fn is_first(list: &List<'_>) -> Vec<bool> {
    let (keys, mut seen) = (RandomState::new(), HashSet::with_capacity(list.len()));
    list.iter()
        .map(|value| {
            seen.insert(Fingerprinted {
                fingerprint: fingerprint(&value, &keys),
                value,
            })
        })
        .collect()
}

impl Sanitizer for Dedupe {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        if let Value::List(list) = value
            && list.len() > 1
            && let is_first = is_first(list)
            && is_first.contains(&false)
        {
            let mut is_first = is_first.into_iter();
            list.to_mut().retain(|_| is_first.next() == Some(true));
        }
        Ok(())
    }
}

define_filters! {
    /// Drops each entry of a list that equals an earlier one, in type and value.
    pub fn dedupe();
    Filter::sanitizer::<Dedupe>("dedupe")
        .changes(Kinds::LIST)
        .examples(&[
            cleans("dedupe", r#"["a", "b", "a"]"#, r#"["a", "b"]"#).json(),
            cleans("dedupe", r#"[1, "1", 1.0, [2], [2]]"#, r#"[1, "1", [2]]"#).json(),
        ]);
}
