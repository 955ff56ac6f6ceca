//! Values as keys of a hash set, so that many are compared in linear time.

use reqsieve_core::plugin::*;

/// Which values count as one.
#[derive(Clone, Copy, Default)]
pub(crate) struct Equality {
    /// A number differs from the text that spells it.
    pub(crate) strict: bool,
    pub(crate) ignore_case: bool,
    /// As to PHP's `==`, every spelling of a number is that number: `01`, `1.0`, `1e0`.
    pub(crate) any_spelling: bool,
}

/// A value reduced to what an [`Equality`] compares.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Null,
    Bool(bool),
    Number(Number<'static>),
    Text(String),
    List(Vec<Identity>),
    /// Sorted by key.
    Map(Vec<(String, Identity)>),
    /// An upload, by its name and size.
    File(String, u64),
}

impl Equality {
    pub(crate) fn identity(self, value: &Value<'_>) -> Identity {
        match value {
            Value::Bool(flag) => Identity::Bool(*flag),
            Value::Number(number) => Identity::Number(number.view().into_owned()),
            Value::Text(text) => {
                match Number::parse(text)
                    .filter(|_| !self.strict && (self.any_spelling || is_shortest(text)))
                {
                    Some(number) => Identity::Number(number.into_owned()),
                    None if self.ignore_case => Identity::Text(case_folded(text).collect()),
                    None => Identity::Text(text.to_string()),
                }
            }
            Value::List(list) => {
                Identity::List(list.iter().map(|entry| self.identity(&entry)).collect())
            }
            Value::Map(map) => {
                let mut pairs: Vec<_> = map
                    .iter()
                    .map(|(key, entry)| (key.to_owned(), self.identity(&entry)))
                    .collect();
                pairs.sort_unstable_by(|left, right| left.0.cmp(&right.0));
                Identity::Map(pairs)
            }
            Value::File(file) => Identity::File(file.name().to_owned(), file.size()),
            _ => Identity::Null,
        }
    }
}

/// Whether numeric text is its number's one shortest spelling, so that `1.10` and `01` stay apart
/// from `1.1` and `1`.
fn is_shortest(text: &str) -> bool {
    let padded = matches!(
        text.trim_start_matches('-').as_bytes(),
        [b'+' | b'.', ..] | [b'0', b'0'..=b'9', ..]
    );
    let trailing = text.contains('.') && text.ends_with(['0', '.']);
    !(padded || trailing || text == "-0" || text.contains(['e', 'E']))
}

/// The text without letter case. The way through upper case also joins `ß` with `ss`, and `ς` with `σ`.
pub(super) fn case_folded(text: &str) -> impl Iterator<Item = char> {
    text.chars()
        .flat_map(char::to_uppercase)
        .flat_map(char::to_lowercase)
}
