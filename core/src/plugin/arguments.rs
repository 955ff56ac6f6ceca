//! Argument types that the rule parser knows.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserializer, Error, Visitor};
use serde::{Deserialize, Serialize, Serializer};

use super::{Binder, FieldPath};
use crate::rule::syntax::pattern_parts;
use crate::{Number, Rule, RuleError, Value};

/// The newtype names by which these types make themselves known to the rule parser.
pub(crate) mod marker {
    pub(crate) const LITERAL: &str = "$reqsieve::Literal";
    pub(crate) const OPERAND: &str = "$reqsieve::Operand";
    pub(crate) const PATTERN: &str = "$reqsieve::Pattern";
    pub(crate) const NESTED: &str = "$reqsieve::Nested";
}

/// The rule parser answers a marked type with either a word or the argument itself.
enum Marked<T> {
    Word(String),
    Other(T),
}

fn read_marked<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    name: &'static str,
    from: D,
) -> Result<Marked<T>, D::Error> {
    struct Either<T>(PhantomData<T>);

    impl<'de, T: Deserialize<'de>> Visitor<'de> for Either<T> {
        type Value = Marked<T>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an argument")
        }

        fn visit_str<E>(self, word: &str) -> Result<Marked<T>, E> {
            Ok(Marked::Word(word.to_owned()))
        }

        fn visit_newtype_struct<D: Deserializer<'de>>(
            self,
            inner: D,
        ) -> Result<Marked<T>, D::Error> {
            T::deserialize(inner).map(Marked::Other)
        }
    }

    from.deserialize_newtype_struct(name, Either(PhantomData))
}

/// A value to compare with. One from a rule string is a word, which compares as text; a typed
/// one, from a rule file or from Rust, compares strictly by type.
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Is {
///     expected: Literal,
/// }
///
/// impl Validator for Is {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(value == self.expected.value())
///     }
/// }
///
/// register!(Filter::validator::<Is>("is"));
///
/// assert!(Pipeline::new("is:7")?.check("7").is_ok());
/// let typed = Rule::filter("is", &Is { expected: Literal::new(7) });
/// assert!(Pipeline::new(typed)?.check("7").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Literal {
    value: Value<'static>,
    typed: bool,
}

impl Literal {
    /// A typed literal.
    pub fn new<'a>(value: impl Into<Value<'a>>) -> Self {
        Self {
            value: value.into().into_owned(),
            typed: true,
        }
    }

    /// The value; a word is text.
    #[inline]
    pub fn value(&self) -> &Value<'static> {
        &self.value
    }

    /// The text, if this is a word of a rule string.
    #[inline]
    pub fn word(&self) -> Option<&str> {
        self.value.as_str().filter(|_| !self.typed)
    }
}

impl<'de> Deserialize<'de> for Literal {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(match read_marked(marker::LITERAL, from)? {
            Marked::Word(word) => Self {
                value: word.into(),
                typed: false,
            },
            Marked::Other(value) => Self { value, typed: true },
        })
    }
}

impl Serialize for Literal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value.serialize(serializer)
    }
}

/// An argument that is either written in the rule or, as `{path}` or `{namespace:path}`, taken
/// from the request.
///
/// ```
/// use reqsieve::{Form, RuleSet, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Mentions {
///     word: Operand<String>,
/// }
///
/// impl Validator for Mentions {
///     fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
///         let text = value.text()?;
///         ensure(match &self.word {
///             Operand::Given(word) => text.contains(word),
///             Operand::Field(path) => text.contains(scope.other(path).text()?),
///         })
///     }
///
///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
///         self.word.bind(binder)
///     }
/// }
///
/// register!(Filter::validator::<Mentions>("mentions"));
///
/// let rules = RuleSet::builder().field("text", "mentions:Dear|mentions:{name}").build()?;
/// assert!(rules.check(&Form::query(b"name=Ann&text=Dear+Ann")).is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Operand<T> {
    /// Written in the rule.
    Given(T),
    /// To be read with [`Scope::other`](super::Scope::other). If it is absent or unfit, fail.
    Field(FieldPath),
}

impl<T> Operand<T> {
    /// Binds the field, if the operand names one.
    ///
    /// # Errors
    /// As [`Binder::field`].
    pub fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        match self {
            Self::Given(_) => Ok(()),
            Self::Field(path) => binder.field(path),
        }
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Operand<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(match read_marked(marker::OPERAND, from)? {
            Marked::Word(path) => Self::Field(FieldPath::from_request(&path)),
            Marked::Other(given) => Self::Given(given),
        })
    }
}

impl<T> From<FieldPath> for Operand<T> {
    fn from(path: FieldPath) -> Self {
        Self::Field(path)
    }
}

macro_rules! operands {
    ($($source:ty)*) => {$(
        impl From<$source> for Operand<Number<'static>> {
            fn from(number: $source) -> Self {
                Self::Given(number.into())
            }
        }
    )*};
}

operands!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f64);

/// A pattern between delimiters, as in PHP: `/^a|b$/i`. It may hold `|` and `,`.
///
/// ```
/// use reqsieve::plugin::Pattern;
///
/// let pattern = Pattern::new("/^a|b$/i");
/// assert_eq!((pattern.body(), pattern.flags()), ("^a|b$", "i"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(transparent)]
pub struct Pattern(String);

impl Pattern {
    /// Takes the pattern with its delimiters. They are checked when the rule is compiled.
    pub fn new(delimited: impl Into<String>) -> Self {
        Self(delimited.into())
    }

    /// What stands between the delimiters, as it was written.
    pub fn body(&self) -> &str {
        pattern_parts(&self.0).map_or("", |parts| parts.body)
    }

    /// The letters after the closing delimiter.
    pub fn flags(&self) -> &str {
        pattern_parts(&self.0).map_or("", |parts| parts.flags)
    }
}

impl<'de> Deserialize<'de> for Pattern {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let (Marked::Word(text) | Marked::Other(text)) =
            read_marked::<String, _>(marker::PATTERN, from)?;
        if pattern_parts(&text).map_err(D::Error::custom)?.length != text.len() {
            return Err(D::Error::custom(
                "only flag letters may follow the closing delimiter",
            ));
        }
        Ok(Self(text))
    }
}

/// How a filter uses a [`Nested`] rule.
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Fails {
///     steps: Nested,
/// }
///
/// impl Validator for Fails {
///     fn validate(&self, value: &Value<'_>, scope: &Scope<'_>) -> Verdict {
///         ensure(scope.attempt(&self.steps, value.view()).is_none())
///     }
///
///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
///         binder.nested(&mut self.steps, Nesting::Attempt).map(drop)
///     }
/// }
///
/// register!(Filter::validator::<Fails>("fails"));
///
/// assert!(Pipeline::new("fails:(email)")?.check("ann").is_ok());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nesting {
    /// [`Scope::apply`](super::Scope::apply) on the field's value. The rule shares the field's
    /// declarations, and its failures are the field's.
    Apply,
    /// [`Scope::apply_to_entries`](super::Scope::apply_to_entries). Each entry stands alone.
    ApplyToEntries,
    /// [`Scope::attempt`](super::Scope::attempt) on the field's value. The rule shares the
    /// field's declarations.
    Attempt,
    /// [`Scope::attempt`](super::Scope::attempt) on an entry or another field, which stands alone.
    /// Blank text is tried as null, so that it passes no check unseen.
    AttemptOnOther,
}

/// A compiled rule's position in its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(pub(crate) usize);

/// A rule as an argument, in parentheses. Compile it with [`Binder::nested`].
///
/// ```
/// use reqsieve::{Pipeline, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Twice {
///     steps: Nested,
/// }
///
/// impl Sanitizer for Twice {
///     fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
///         scope.apply(&self.steps, value)?;
///         scope.apply(&self.steps, value)
///     }
///
///     fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
///         binder.nested(&mut self.steps, Nesting::Apply).map(drop)
///     }
/// }
///
/// register!(Filter::sanitizer::<Twice>("twice"));
///
/// assert_eq!(Pipeline::new("twice:(url_encode)")?.check("a b")?.as_str(), Some("a%2520b"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Nested {
    pub(crate) rule: Rule,
    #[serde(skip)]
    pub(crate) compiled: Option<(NodeId, Nesting)>,
}

impl Nested {
    /// Takes a rule or a rule string.
    pub fn new(rule: impl Into<Rule>) -> Self {
        Self {
            rule: rule.into(),
            compiled: None,
        }
    }

    /// Makes `{path}` another field in every argument of the rule's steps, even in one that takes
    /// any text. Call it before [`Binder::nested`].
    pub fn read_arguments_from_fields(&mut self) {
        for item in &mut self.rule.items {
            item.reads_fields = true;
        }
    }

    pub(crate) fn node(&self) -> Option<NodeId> {
        self.compiled.map(|(node, _)| node)
    }
}

impl<'de> Deserialize<'de> for Nested {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(match read_marked::<Rule, _>(marker::NESTED, from)? {
            Marked::Word(text) => Self::new(text),
            Marked::Other(rule) => Self::new(rule),
        })
    }
}
