//! `json`.

use std::fmt;

use reqsieve_core::plugin::*;
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};

use crate::text::text_check;

text_check!(
    Json as cast,
    |text| serde_json::from_str::<Discarded>(text).is_ok(),
    |description| {
        description.keyword("contentMediaType", "application/json");
    }
);

/// A value that is read and dropped. Unlike `IgnoredAny` it is really read, so that what passes
/// here does not fail later on its depth or on half a surrogate pair.
struct Discarded;

impl<'de> Deserialize<'de> for Discarded {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_any(Self)
    }
}

macro_rules! drop_scalars {
    ($($visit:ident($($scalar:ty)?))*) => {$(
        fn $visit<E>(self $(, _: $scalar)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Discarded {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a JSON value")
    }

    drop_scalars!(visit_unit() visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_f64(f64) visit_str(&str));

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        while entries.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self, A::Error> {
        while entries.next_entry::<Self, Self>()?.is_some() {}
        Ok(self)
    }
}

define_filters! {
    /// Text that holds one JSON value, nested less than 128 deep. It stays text.
    pub fn json();
    Filter::validator::<Json>("json")
        .takes(Kinds::TEXT)
        .message("{field} must be text that holds valid JSON")
        .examples(&[
            accepts("json", r#"{"a": [1, -2.5, null, true]}"#),
            rejects("json", "{a: 1}"),
            rejects("json", r#""\ud800""#),
        ]);
}
