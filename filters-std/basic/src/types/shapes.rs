//! The type rules that convert nothing.

use reqsieve_core::plugin::*;

use crate::lists::{describe_only_keys, has_only_keys};

#[derive(Deserialize, Serialize)]
struct Text {}

impl Validator for Text {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.as_str().is_some())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Text).passes(Kind::Text);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "string");
    }
}

#[derive(Deserialize, Serialize)]
struct Array {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    keys: Vec<String>,
}

impl Validator for Array {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.entry_count().is_some())?;
        if self.keys.is_empty() || has_only_keys(value, &self.keys) {
            Ok(())
        } else {
            Err(Fault::case("keys"))
        }
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Map);
        if self.keys.is_empty() {
            declaration
                .kind(Kind::List)
                .passes(Kind::List)
                .passes(Kind::Map);
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", vec!["array".into(), "object".into()]);
        if !self.keys.is_empty() {
            describe_only_keys(&self.keys, description);
        }
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(&self.keys);
    }
}

#[derive(Deserialize, Serialize)]
struct IsList {}

impl Validator for IsList {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.as_list().is_some())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::List).passes(Kind::List);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "array");
    }
}

#[derive(Deserialize, Serialize)]
struct Object {}

impl Validator for Object {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.as_map().is_some())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Map).passes(Kind::Map);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "object");
    }
}

#[derive(Deserialize, Serialize)]
struct Scalar {}

impl Validator for Scalar {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(matches!(
            value,
            Value::Text(_) | Value::Number(_) | Value::Bool(_)
        ))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration
            .type_rule()
            .passes(Kind::Text)
            .passes(Kind::Number)
            .passes(Kind::Bool);
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword(
            "type",
            vec!["string".into(), "number".into(), "boolean".into()],
        );
    }
}

#[derive(Deserialize, Serialize)]
struct Null {}

impl Validator for Null {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(value.is_null())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule();
    }

    fn describe(&self, description: &mut Description<'_>) {
        description.keyword("type", "null");
    }
}

define_filters! {
    /// Text.
    pub fn string();
    Filter::validator::<Text>("string")
        .takes(Kinds::TEXT)
        .message("{field} must be text")
        .examples(&[accepts("string", "5"), rejects("string", "5").json()]);

    /// A list or a map.
    ///
    /// In Rust, [`array_keys`](crate::array_keys) limits the keys.
    ///
    /// # Rule arguments
    /// - `keys`: The only keys that it may have. By default any.
    pub fn array();
    Filter::validator::<Array>("array")
        .takes(Kinds::CONTAINER)
        .message("{field} must be a list or an object")
        .cases(&[("keys", "{field} may only have these keys: {keys}")])
        .examples(&[
            accepts("array", "[1]").json(),
            rejects("array", "1").json(),
            rejects("array:a,b", r#"{"c": 1}"#).json(),
        ]);

    /// A list. In a query or form, one value is a list of one.
    pub fn list();
    Filter::validator::<IsList>("list")
        .takes(Kinds::LIST)
        .message("{field} must be a list")
        .examples(&[accepts("list", "[1]").json(), rejects("list", r#"{"a": 1}"#).json()]);

    /// A map.
    pub fn object();
    Filter::validator::<Object>("object")
        .takes(Kinds::MAP)
        .message("{field} must be an object")
        .examples(&[accepts("object", r#"{"a": 1}"#).json(), rejects("object", "[1]").json()]);

    /// Text, a number or a boolean.
    pub fn scalar();
    Filter::validator::<Scalar>("scalar")
        .takes(Kinds::SCALAR)
        .message("{field} must be a single value")
        .examples(&[accepts("scalar", "true").json(), rejects("scalar", "[1]").json()]);

    /// Null, or blank text, which becomes null.
    pub fn null();
    Filter::validator::<Null>("null")
        .takes(Kinds::NULL)
        .message("{field} must be null")
        .examples(&[accepts("null", "null").json(), rejects("null", "0").json()]);
}
