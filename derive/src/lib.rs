//! The derive macro of reqsieve. Use it through the `reqsieve` crate.

mod attributes;
mod expand;
mod mistakes;
mod table;

/// Implements `Sieve` for a struct or an enum. The trait has an example.
///
/// A field's Rust type says whether it must be sent and what it converts to. `#[sieve(...)]` adds:
///
/// | On a field | Meaning |
/// |---|---|
/// | `trim`, `between(1, 5)`, `integer().strict()` | A filter of `reqsieve::filters`. They run in order. |
/// | `my_plugin::slug()` | Any other filter, by its path |
/// | `rule = "trim\|min:3"` | A rule string, or any expression that makes a `Rule` |
/// | `each(...)` | Filters, label and messages for the entries of a list or map |
/// | `keys(...)` | Filters for the keys of a map |
/// | `from = "get"` | The namespace to read from |
/// | `default = 20` | Replaces an absent, null or blank value, and goes through the filters |
/// | `default` | `Default::default()` for such a value, unchecked |
/// | `label = "..."`, `message = "..."`, `messages(min = "...")` | Wording |
/// | `example = "9780306406157"` | A value for API documents, of any type that serializes |
/// | `check = function` | A `fn(&FieldType) -> Verdict`, run once the filters have passed |
/// | `async_check = function` | An `async fn(&FieldType, &State) -> Verdict`, with or without the state, run last |
/// | `from_str`, `serde` | Reads the type through its `FromStr` or its `Deserialize` |
/// | `show_error` | With `from_str`: the parser's own error is the message |
/// | `rename = "..."`, `flatten`, `skip` | As in serde |
///
/// | On a struct | Meaning |
/// |---|---|
/// | `check = function` | A `fn(&Self) -> Result<(), Blame>`, run once every field has passed |
/// | `async_check = function` | The same as an `async fn`, with or without a `&State`, run last |
/// | `unknown = "reject"` | Refuses input that the struct has no field for |
/// | `from = "get"`, `messages(...)` | For each of its fields |
/// | `blankable` | Each of its text fields may be blank |
/// | `rename_all = "..."`, `default` | As in serde |
/// | `strict` | Makes errors of the compiler's warnings about the attributes, on any type |
/// | `crate = path` | Where `reqsieve` is, if not at `::reqsieve` |
/// | `utoipa` | Implements utoipa's `ToSchema` and `IntoParams`, on any type. It needs the feature `utoipa`. |
///
/// The compiler warns of a filter that cannot take its field's type, a field name that the struct
/// lacks, bounds that cross or are no numbers, and a namespace under another library's name. These
/// warnings belong to the lint `deprecated`.
///
/// Doc comments become descriptions in OpenAPI documents.
///
/// A newtype or an enum takes filters, wording, checks, `from_str` and `serde` as a field does.
/// On a type, `show_error` also goes with serde's `try_from`.
///
/// serde's attributes are honoured, but for `remote` and the two `_identifier` ones, which are
/// compile errors.
#[proc_macro_derive(Sieve, attributes(sieve, serde))]
pub fn derive_sieve(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::derive(&syn::parse_macro_input!(input)).into()
}

/// Implements `Validate` for a type that derives `Sieve`, so that its rules can run on a value that is
/// filled already. It has no attributes of its own. The trait has an example.
///
/// Each field's type must implement `Validate` too, unless the field is skipped or is read through
/// serde or `FromStr`. Such a field needs `Serialize` or `Display` if it has filters.
#[proc_macro_derive(Validate, attributes(sieve, serde))]
pub fn derive_validate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::filled::derive(&syn::parse_macro_input!(input)).into()
}
