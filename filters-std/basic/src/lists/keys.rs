//! `array_keys`, `required_array_keys` and `in_array_keys`. A list's keys are its indexes.

use reqsieve_core::plugin::*;

use crate::laravel::is_laravel;

fn has_key(value: &Value<'_>, key: &str) -> bool {
    match value {
        Value::Map(map) => map.get(key).is_some(),
        Value::List(_) => !key.contains('.') && !value.get(key).is_absent(),
        _ => false,
    }
}

pub(crate) fn has_only_keys(value: &Value<'_>, keys: &[String]) -> bool {
    let is_listed = |key: &str| keys.iter().any(|listed| listed == key);
    match value {
        Value::Map(map) => map.iter().all(|(key, _)| is_listed(key)),
        Value::List(list) => (0..list.len()).all(|index| is_listed(&index.to_string())),
        _ => false,
    }
}

#[derive(Deserialize, Serialize)]
struct OnlyKeys {
    keys: Vec<String>,
}

impl Validator for OnlyKeys {
    fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
        if has_only_keys(value, &self.keys) {
            return Ok(());
        }
        if !is_laravel(scope.info()) {
            return Err(Fault::new());
        }
        // For the placeholder `:unexpected`.
        let sent: Vec<String> = match value.as_map() {
            Some(map) => map.iter().map(|(key, _)| key.to_owned()).collect(),
            None => (0..value.entry_count().unwrap_or(0))
                .map(|index| index.to_string())
                .collect(),
        };
        let unexpected = sent.into_iter().filter(|key| !self.keys.contains(key));
        Err(Fault::new().with("unexpected", unexpected.collect::<List<'_>>()))
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_only_keys(&self.keys, description);
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(&self.keys);
    }
}

#[derive(Deserialize, Serialize)]
struct AllKeys {
    keys: Vec<String>,
}

impl Validator for AllKeys {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(self.keys.iter().all(|key| has_key(value, key)))
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("required", listed(&self.keys));
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(&self.keys);
    }
}

#[derive(Deserialize, Serialize)]
struct AnyKey {
    keys: Vec<String>,
}

impl Validator for AnyKey {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(self.keys.iter().any(|key| has_key(value, key)))
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(&self.keys);
    }
}

/// The arguments of all three rules.
fn on_keys(keys: impl IntoIterator<Item: Into<String>>) -> AllKeys {
    AllKeys {
        keys: keys.into_iter().map(Into::into).collect(),
    }
}

fn listed(keys: &[String]) -> List<'_> {
    keys.iter().map(String::as_str).collect()
}

pub(crate) fn describe_only_keys(keys: &[String], description: &mut Description<'_>) {
    description.keyword("propertyNames", Map::from_iter([("enum", listed(keys))]));
}

define_filters! {
    /// A map that has no other keys than these.
    ///
    /// # Rule arguments
    /// - `keys`: The keys that are allowed.
    pub fn array_keys(keys: impl IntoIterator<Item: Into<String>>) => on_keys(keys);
    Filter::validator::<OnlyKeys>("array_keys")
        .takes(Kinds::CONTAINER)
        .message("{field} may only have these keys: {keys}")
        .examples(&[accepts("array_keys:a,b", r#"{"a": 1}"#).json(), rejects("array_keys:a,b", r#"{"c": 1}"#).json()]);

    /// A map that has each of these keys.
    ///
    /// # Rule arguments
    /// - `keys`: The keys that are needed.
    pub fn required_array_keys(keys: impl IntoIterator<Item: Into<String>>) => on_keys(keys);
    Filter::validator::<AllKeys>("required_array_keys")
        .takes(Kinds::CONTAINER)
        .message("{field} must have these keys: {keys}")
        .examples(&[
            accepts("required_array_keys:a", r#"{"a": null, "b": 1}"#).json(),
            rejects("required_array_keys:a,b", r#"{"a": 1}"#).json(),
        ]);

    /// A map that has at least one of these keys.
    ///
    /// # Rule arguments
    /// - `keys`: The keys to look for.
    pub fn in_array_keys(keys: impl IntoIterator<Item: Into<String>>) => on_keys(keys);
    Filter::validator::<AnyKey>("in_array_keys")
        .takes(Kinds::CONTAINER)
        .message("{field} must have at least one of these keys: {keys}")
        .examples(&[accepts("in_array_keys:a,b", r#"{"b": 1}"#).json(), rejects("in_array_keys:a,b", r#"{"c": 1}"#).json()]);
}
