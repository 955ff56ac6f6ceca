//! [`Sieve`](crate::Sieve) for the types of other crates: one file and one cargo feature a crate.

#[cfg(any(feature = "chrono", feature = "time"))]
mod calendar;
#[cfg(feature = "chrono")]
mod chrono;
#[cfg(feature = "indexmap")]
mod indexmap;
#[cfg(any(feature = "chrono", feature = "jiff", feature = "time"))]
mod iso;
#[cfg(feature = "jiff")]
mod jiff;
#[cfg(feature = "rust_decimal")]
mod rust_decimal;
#[cfg(feature = "serde_json")]
mod serde_json;
#[cfg(feature = "time")]
mod time;

/// What `serde_json` makes of a value. What that is depends on the cargo features that the
/// application has turned on, in `serde_json` and in the type's crate, so it is asked and not copied.
#[cfg(any(feature = "rust_decimal", feature = "time"))]
fn through_serde_json<T: serde::de::DeserializeOwned>(value: &crate::Value<'_>) -> Option<T> {
    match value.as_str() {
        Some(text) => ::serde_json::from_value(text.into()).ok(),
        None => ::serde_json::from_str(&value.to_string()).ok(),
    }
}

/// Whether a field is held to what `serde_json` takes. One whose value may be a default, or what a
/// filter has made, is not.
#[cfg(any(feature = "chrono", feature = "rust_decimal", feature = "time"))]
fn is_exact(scope: &crate::plugin::Scope<'_>) -> bool {
    let mut steps = scope.place.node.steps.iter();
    scope.is_exact()
        && scope.info().default.is_none()
        && steps.all(|step| step.origin.is_implied() || !step.changes)
}

/// A field that must be sent, with a type rule of its own. Unlike a filter that a type implies,
/// this rule runs on exact input too.
#[cfg(any(feature = "chrono", feature = "rust_decimal", feature = "time"))]
fn required_with(action: fn() -> crate::plugin::Action) -> crate::Field {
    let mut field = crate::typed::singles::required("");
    field.implied.native = Some(crate::rule::Native {
        filter: None,
        action,
    });
    field
}
