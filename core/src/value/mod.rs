//! The value that sources produce and filters work on.

pub(crate) mod convert;
mod cost;
mod de;
mod decimal;
pub(crate) mod deserializer;
#[doc(hidden)]
pub(crate) mod document;
pub(crate) mod json;
mod list;
mod map;
mod number;
pub(crate) mod ser;
mod shared;
pub(crate) mod spool;
mod text;
mod upload;

use std::borrow::Cow;
use std::mem::ManuallyDrop;

pub(crate) use cost::Address;
pub use decimal::SignificantDigits;
pub use list::List;
pub use map::Map;
pub(crate) use map::Pair;
pub use number::Number;
pub(crate) use number::ShortNumber;
pub(crate) use text::{is_blank, spelled_bool};
pub use upload::Upload;

use crate::fault::Fault;
use crate::path;

/// A piece of a request. It borrows from its source wherever it can.
///
/// It displays as compact JSON in which every number keeps all its digits.
///
/// ```
/// use reqsieve::{Json, RuleSet};
///
/// let rules = RuleSet::builder().field("tags.*", "trim").build()?;
/// let body = Json::new(br#"{"tags":[" sea ","whale"]}"#);
/// let clean = rules.check(&body)?;
/// assert_eq!(clean.get("tags.0").as_str(), Some("sea"));
/// assert!(clean.get("title").is_absent());
/// assert_eq!(clean.to_string(), r#"{"tags":["sea","whale"]}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Nothing was sent. Only presence rules see this.
    #[default]
    Absent,
    /// JSON's `null`; also what blank text becomes.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A JSON number, or text that a type rule converted.
    Number(Number<'a>),
    /// Text.
    Text(Cow<'a, str>),
    /// Entries in order.
    List(List<'a>),
    /// Entries by name.
    Map(Map<'a>),
    /// An uploaded file.
    File(Upload),
    /// Something was sent that cannot be read. Reading the field is an error.
    Unreadable(Flaw),
}

/// The type of a value, or the type that a rule declares for its field.
///
/// ```
/// use reqsieve::{Kind, Value};
///
/// assert_eq!(Value::from("7").kind(), Some(Kind::Text));
/// assert_eq!(Value::from(7).kind(), Some(Kind::Number));
/// assert_eq!(Value::Null.kind(), None);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `true` or `false`.
    Bool,
    /// Any number.
    Number,
    /// Text.
    Text,
    /// Entries in order.
    List,
    /// Entries by name.
    Map,
    /// An uploaded file.
    File,
}

/// Why one field of an otherwise sound input cannot be read.
///
/// ```
/// use reqsieve::{Flaw, Json, Source, Value};
///
/// let body = Json::new(br#"{"role":"user","role":"admin"}"#);
/// assert_eq!(body.read()?.unchecked().get("role"), Value::Unreadable(Flaw::RepeatedKey));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Flaw {
    /// Its bytes are not text in the input's encoding.
    Encoding,
    /// Its key stands twice in one JSON object.
    RepeatedKey,
    /// Its name is used both plain and with brackets.
    MixedName,
}

impl Flaw {
    pub(crate) fn code(self) -> &'static str {
        match self {
            Self::Encoding => "invalid_encoding",
            Self::RepeatedKey => "repeated_key",
            Self::MixedName => "mixed_name",
        }
    }
}

impl<'a> Value<'a> {
    /// The type; `None` for an absent, null or unreadable value.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Self::Absent | Self::Null | Self::Unreadable(_) => None,
            Self::Bool(_) => Some(Kind::Bool),
            Self::Number(_) => Some(Kind::Number),
            Self::Text(_) => Some(Kind::Text),
            Self::List(_) => Some(Kind::List),
            Self::Map(_) => Some(Kind::Map),
            Self::File(_) => Some(Kind::File),
        }
    }

    /// The text, or the spelling of a number that was sent as text. A JSON number has none.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Number(number) => number.sent_text(),
            _ => None,
        }
    }

    /// [`as_str`](Self::as_str) for filters.
    ///
    /// # Errors
    /// Any other type is a fault. Its case is `type`.
    #[inline]
    pub fn text(&self) -> Result<&str, Fault> {
        self.as_str().ok_or_else(|| Fault::case("type"))
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(flag) => Some(*flag),
            _ => None,
        }
    }

    /// The boolean that this is or spells: true/false, on/off, yes/no or 1/0, in any case.
    #[inline]
    pub fn to_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(flag) => Some(*flag),
            Self::Number(number) => number
                .as_i64()
                .filter(|n| matches!(n, 0 | 1))
                .map(|n| n == 1),
            Self::Text(text) => text::spelled_bool(text),
            _ => None,
        }
    }

    /// The number, if this is one. [`Number::parse`] reads numeric text.
    #[inline]
    pub fn as_number(&self) -> Option<&Number<'a>> {
        match self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// The list, if this is one.
    #[inline]
    pub fn as_list(&self) -> Option<&List<'a>> {
        match self {
            Self::List(list) => Some(list),
            _ => None,
        }
    }

    /// The map, if this is one.
    #[inline]
    pub fn as_map(&self) -> Option<&Map<'a>> {
        match self {
            Self::Map(map) => Some(map),
            _ => None,
        }
    }

    /// The upload, if this is one.
    #[inline]
    pub fn as_file(&self) -> Option<&Upload> {
        match self {
            Self::File(upload) => Some(upload),
            _ => None,
        }
    }

    /// Whether nothing was sent.
    #[inline]
    pub fn is_absent(&self) -> bool {
        matches!(self, Self::Absent)
    }

    /// Whether this is null.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// Whether this is text that is empty or all white space.
    #[inline]
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) if text::is_blank(text))
    }

    /// Whether this is absent, null, blank, or a list or map without entries.
    #[inline]
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Absent | Self::Null => true,
            _ => self.is_blank() || self.entry_count() == Some(0),
        }
    }

    /// How many entries a list or map has.
    #[inline]
    pub fn entry_count(&self) -> Option<usize> {
        match self {
            Self::List(list) => Some(list.len()),
            Self::Map(map) => Some(map.len()),
            _ => None,
        }
    }

    /// The values in a list or map; none for any other type.
    pub fn entries(&self) -> impl Iterator<Item = Value<'_>> {
        let view = self.view();
        (0..self.entry_count().unwrap_or(0)).map(move |position| view.entry(position))
    }

    /// The value at a dotted path such as `items.2.sku`; [`Value::Absent`] if there is none.
    pub fn get(&self, path: &str) -> Value<'_> {
        path::split(path).fold(self.view(), |value, segment| value.child(segment.text()))
    }

    /// The same value, borrowed from this one. Nothing is copied.
    #[inline]
    pub fn view(&self) -> Value<'_> {
        match self {
            Self::Absent => Value::Absent,
            Self::Null => Value::Null,
            Self::Bool(flag) => Value::Bool(*flag),
            Self::Number(number) => Value::Number(number.view()),
            Self::Text(text) => Value::Text(Cow::Borrowed(text)),
            Self::List(list) => Value::List(list.view()),
            Self::Map(map) => Value::Map(map.view()),
            Self::File(upload) => Value::File(upload.clone()),
            Self::Unreadable(flaw) => Value::Unreadable(*flaw),
        }
    }

    /// The same value, free of its source.
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Absent => Value::Absent,
            Self::Null => Value::Null,
            Self::Bool(flag) => Value::Bool(flag),
            Self::Number(number) => Value::Number(number.into_owned()),
            Self::Text(text) => Value::Text(Cow::Owned(text.into_owned())),
            Self::List(list) if list.is_counted() => List::counted(list.len()).into(),
            Self::Map(map) if map.is_counted() => Map::counted(map.len()).into(),
            Self::List(list) => Value::List(list.into_iter().map(Value::into_owned).collect()),
            Self::Map(map) => Value::Map(map.into_owned()),
            Self::File(upload) => Value::File(upload),
            Self::Unreadable(flaw) => Value::Unreadable(flaw),
        }
    }

    /// Makes numeric text a number, if `fits` agrees, and says whether this is such a number now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn convert_to_number(&mut self, fits: impl Fn(&Number<'_>) -> bool) -> bool {
        match *self {
            Self::Number(ref number) => fits(number),
            Self::Text(Cow::Borrowed(text)) => Number::read_then(
                text,
                true,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |number| fits(&number).then(|| self.overwrite(Self::Number(number))),
            )
            .flatten()
            .is_some(),
            Self::Text(Cow::Owned(ref text)) => {
                let number = Number::parse(text).filter(fits).map(Number::into_owned);
                number.map(|number| *self = Self::Number(number)).is_some()
            }
            _ => false,
        }
    }

    /// Assigns to a value that is known to own nothing, without a call to drop it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn overwrite(&mut self, value: Self) {
        debug_assert!(self.owns_nothing());
        std::mem::forget(std::mem::replace(self, value));
    }

    /// Drops the value. Most own nothing, and are spared the call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn discard(value: &mut ManuallyDrop<Self>) {
        if !value.owns_nothing() {
            **value = Self::Absent;
        }
    }

    /// True for the usual values that need no dropping.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn owns_nothing(&self) -> bool {
        if let Self::Text(text) = self {
            return matches!(text, Cow::Borrowed(_));
        }
        if let Self::Number(number) = self {
            return number.is_borrowed();
        }
        self.span().is_some() || matches!(self, Self::Absent | Self::Bool(_))
    }

    /// A clone, without a call for the usual view of a decoded map.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn clone_view(&self) -> Self {
        match (self, self.span()) {
            (Self::Map(_), Some(span)) => Map::decoded(span).into(),
            _ => self.clone(),
        }
    }

    /// The entries, if this is a view of a decoded list or map.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn span(&self) -> Option<document::Span<'a>> {
        if let Self::Map(map) = self {
            map.span()
        } else {
            self.as_list()?.span()
        }
    }

    /// Where `key` stands in a map, or the index that it spells in a list.
    #[inline]
    pub(crate) fn position(&self, key: &str, fingerprint: u32, hint: usize) -> Option<usize> {
        match self {
            Self::Map(map) => map.position(key, fingerprint, hint),
            Self::List(list) => path::index(key).filter(|index| *index < list.len()),
            _ => None,
        }
    }

    /// The entry at a position. It is a copy only where the container owns its entries.
    #[inline]
    pub(crate) fn entry(&self, position: usize) -> Value<'a> {
        match self {
            Self::List(list) => list.entry(position),
            Self::Map(map) => map.entry(position),
            _ => Value::Absent,
        }
    }

    pub(crate) fn child(&self, key: &str) -> Value<'a> {
        let position = self.position(key, document::fingerprint(key.as_bytes()), 0);
        position.map_or(Value::Absent, |position| self.entry(position))
    }

    /// Whether this is a list or map of which only the length is known.
    pub(crate) fn is_counted(&self) -> bool {
        match self {
            Self::List(list) => list.is_counted(),
            Self::Map(map) => map.is_counted(),
            _ => false,
        }
    }

    /// False when it is known, without a look inside, that no entry is unreadable.
    #[inline]
    pub(crate) fn may_hold_flaws(&self) -> bool {
        match self {
            Self::List(list) => list.may_hold_flaws(),
            Self::Map(map) => map.may_hold_flaws(),
            _ => false,
        }
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),* $(,)?) => {$(
        impl<'a> From<$source> for Value<'a> {
            #[inline]
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from! {
    bool => Bool, &'a str => Text, String => Text, Cow<'a, str> => Text,
    i8 => Number, i16 => Number, i32 => Number, i64 => Number, i128 => Number, isize => Number,
    u8 => Number, u16 => Number, u32 => Number, u64 => Number, u128 => Number, usize => Number,
    f64 => Number, Number<'a> => Number,
    Vec<Value<'a>> => List, List<'a> => List, Map<'a> => Map, Upload => File,
}
