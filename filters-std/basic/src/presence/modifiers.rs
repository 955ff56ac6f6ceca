//! Rules that hold wherever they stand: `nullable`, `sometimes`, `optional`, `bail`, `blankable`,
//! `secret`, `default`, `default_list`.

use reqsieve_core::plugin::*;
use serde::de::{Deserializer, Error};

/// Defines a modifier without arguments that calls one method of the `Declaration`.
macro_rules! switch {
    ($filter:ident, $name:ident) => {
        #[derive(Deserialize, Serialize)]
        struct $filter {}

        impl Modifier for $filter {
            fn declare(&self, declaration: &mut Declaration<'_>) {
                declaration.$name();
            }
        }
    };
}

switch!(Nullable, nullable);
switch!(Sometimes, sometimes);
switch!(Optional, optional);
switch!(Bail, bail);
switch!(Blankable, blankable);
switch!(Secret, secret);

#[derive(Deserialize, Serialize)]
struct DefaultValue {
    #[serde(deserialize_with = "given")]
    default: Literal,
}

fn given<'de, D: Deserializer<'de>>(from: D) -> Result<Literal, D::Error> {
    literal(Operand::deserialize(from)?)
}

fn all_given<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Literal>, D::Error> {
    Vec::deserialize(from)?.into_iter().map(literal).collect()
}

fn literal<E: Error>(operand: Operand<Literal>) -> Result<Literal, E> {
    match operand {
        Operand::Given(literal) => Ok(literal),
        Operand::Field(_) => Err(E::custom(
            "a default cannot come from the request; put text with braces in quotes",
        )),
    }
}

#[derive(Deserialize, Serialize)]
struct DefaultList {
    #[serde(default, deserialize_with = "all_given")]
    entries: Vec<Literal>,
}

impl Modifier for DefaultList {
    fn declare(&self, declaration: &mut Declaration<'_>) {
        let entries = self.entries.iter().map(|entry| entry.value().clone());
        declaration.default_value(Value::List(entries.collect()));
    }
}

impl Modifier for DefaultValue {
    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.default_value(self.default.value().clone());
    }
}

define_filters! {
    /// Null skips the field's checks.
    pub fn nullable();
    Filter::modifier::<Nullable>("nullable")
        .examples(&[accepts("nullable|integer", "null").json(), rejects("nullable|required", "null").json()]);

    /// An absent field skips all its rules, `required` too.
    pub fn sometimes();
    Filter::modifier::<Sometimes>("sometimes")
        .examples(&[accepts("sometimes|required", "{}").document(), rejects("sometimes|required", "")]);

    /// As `sometimes`, for a list or map: the rules of its children count only where it is one. So
    /// `address.city` may be `required`, and yet there need be no address.
    pub fn optional();
    Filter::modifier::<Optional>("optional")
        .examples(&[accepts("optional|present|object", "{}").document(), rejects("optional|object", "null").json()]);

    /// The field's first failure ends it.
    pub fn bail();
    Filter::modifier::<Bail>("bail")
        .examples(&[accepts("bail|min:3|alpha", "abc"), rejects("bail|min:3|alpha", "1")]);

    /// Blank text is an ordinary value, which is checked and kept, and which satisfies `required`.
    pub fn blankable();
    Filter::modifier::<Blankable>("blankable")
        .examples(&[cleans("blankable|required", "", ""), rejects("blankable|min:1", "")]);

    /// Keeps the field's value and its rules' arguments out of every report, `Debug` output and
    /// export. A message that would show one only says that the field is not valid.
    pub fn secret();
    Filter::modifier::<Secret>("secret")
        .examples(&[accepts("secret|equals:sesame", "sesame"), rejects("secret|equals:sesame", "barley")]);

    /// Replaces an absent, null or blank value, and then goes through the steps.
    ///
    /// # Rule arguments
    /// - `default`: The value to use. It cannot come from another field.
    pub fn default<'a>(value: impl Into<Value<'a>>) => DefaultValue { default: Literal::new(value) };
    Filter::modifier::<DefaultValue>("default")
        .examples(&[cleans("default:5|integer", "null", "5").json(), rejects("default:5|integer", "many")]);

    /// As `default`, with a list.
    ///
    /// # Rule arguments
    /// - `entries`: The entries of the list. By default none.
    pub fn default_list<'a>(entries: impl IntoIterator<Item: Into<Value<'a>>>)
        => DefaultList { entries: entries.into_iter().map(Literal::new).collect() };
    Filter::modifier::<DefaultList>("default_list")
        .examples(&[
            cleans("default_list:1,2|each:(integer)", "null", "[1,2]").json(),
            cleans("default_list|list", "null", "[]").json(),
        ]);
}
