//! Typed constructors that have options.

/// Defines the builder that a [constructor](crate::define_filters) returns when its filter has
/// options. It wraps the filter's struct, which must be `Clone` and `Debug`, and can be used wherever
/// a [`Rule`](crate::Rule) can. Filters with the same arguments can share one builder. A method's doc
/// comment is also the meaning of the rule's argument of the same name.
///
/// | Option | Its method sets |
/// |---|---|
/// | `fn ascii();` | The field `ascii` to `true` |
/// | `fn max(words: usize);` | The field `max`, a `usize` or an `Option` of one, to `words` |
/// | `fn by(mark: &str) => separator = mark.to_owned();` | Any field to any value |
///
/// ```
/// use reqsieve::plugin::*;
///
/// #[derive(Clone, Debug, Default, Deserialize, Serialize)]
/// #[serde(default)]
/// struct Words {
///     max: Option<usize>,
///     ascii: bool,
/// }
///
/// impl Validator for Words {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         let text = value.text()?;
///         ensure(self.max.is_none_or(|max| text.split_whitespace().count() <= max))?;
///         ensure(!self.ascii || text.is_ascii())
///     }
/// }
///
/// define_builder! {
///     /// What [`words`] makes.
///     pub struct WordsRule(Words);
///     /// Takes at most this many words.
///     fn max(words: usize);
///     /// Takes only ASCII.
///     fn ascii();
/// }
///
/// define_filters! {
///     /// Text of any number of words, or of at most MAX.
///     pub fn words() -> WordsRule;
///     Filter::validator::<Words>("words").takes(Kinds::TEXT).message("{field} is too wordy");
/// }
///
/// let rule = reqsieve::Pipeline::new(words().max(2).ascii())?;
/// assert!(rule.check("to be").is_ok() && rule.check("or not to be").is_err());
/// # Ok::<(), RuleError>(())
/// ```
///
/// A filter's struct that is public can be its own builder: write `impl Words as "words";` in
/// place of the `struct` line.
#[macro_export]
macro_rules! define_builder {
    (
        $(#[$attribute:meta])*
        $visibility:vis struct $builder:ident($arguments:ty);
        $($options:tt)*
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug)]
        #[must_use]
        $visibility struct $builder {
            filter: &'static str,
            arguments: $arguments,
        }

        impl $builder {
            pub(crate) fn for_filter(filter: &'static str, arguments: $arguments) -> Self {
                Self { filter, arguments }
            }

            $crate::__options!([.arguments] $($options)*);
        }

        impl ::core::convert::From<$builder> for $crate::Rule {
            fn from(builder: $builder) -> Self {
                Self::__own_filter(::core::env!("CARGO_PKG_NAME"), builder.filter, &builder.arguments)
            }
        }

        $crate::rule_builder!($builder);
    };
    (impl $builder:ident as $filter:literal; $($options:tt)*) => {
        impl $builder {
            pub(crate) fn for_filter(_: &'static str, arguments: Self) -> Self {
                arguments
            }

            $crate::__options!([] $($options)*);
        }

        impl ::core::convert::From<$builder> for $crate::Rule {
            fn from(builder: $builder) -> Self {
                Self::__own_filter(::core::env!("CARGO_PKG_NAME"), $filter, &builder)
            }
        }

        $crate::rule_builder!($builder);
    };
}

/// A builder's methods. `$path` leads from the builder to the struct that holds the options.
#[doc(hidden)]
#[macro_export]
macro_rules! __options {
    ($path:tt $(
        $(#[doc = $doc:literal])*
        fn $method:ident($($parameter:ident: $type:ty),*) $(=> $field:ident = $value:expr)?;
    )*) => {
        #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
        pub(crate) const __OPTIONS: &[$crate::__private::Function] = &[$(
            $crate::__private::Function {
                name: ::core::stringify!($method),
                parameters: ::core::stringify!($($parameter: $type),*),
                comment: ::core::concat!($($doc),*),
            }
        ),*];
        $(
            $(#[doc = $doc])*
            pub fn $method(mut self, $($parameter: $type),*) -> Self {
                $crate::__options!(@set self $path $method($($parameter)*) $($field = $value)?);
                self
            }
        )*
    };
    (@set $builder:ident [$($path:tt)*] $method:ident()) => {
        $builder $($path)*.$method = true
    };
    (@set $builder:ident [$($path:tt)*] $method:ident($parameter:ident)) => {
        $builder $($path)*.$method = $parameter.into()
    };
    (@set $builder:ident [$($path:tt)*] $method:ident $parameters:tt $field:ident = $value:expr) => {
        $builder $($path)*.$field = $value
    };
}

/// Lets a builder that [`define_builder!`](crate::define_builder) cannot express be used as a
/// [`Rule`](crate::Rule) is: it gets `|` and `message`. `Rule` must implement `From` for it.
///
/// ```
/// use reqsieve::plugin::*;
///
/// #[derive(Serialize)]
/// pub struct WordRule {
///     ascii: bool,
/// }
///
/// impl WordRule {
///     pub fn ascii(self) -> Self {
///         Self { ascii: true }
///     }
/// }
///
/// impl From<WordRule> for Rule {
///     fn from(rule: WordRule) -> Self {
///         Self::filter("word", &rule)
///     }
/// }
///
/// rule_builder!(WordRule);
///
/// pub fn word() -> WordRule {
///     WordRule { ascii: false }
/// }
///
/// let rule: Rule = word().ascii() | "max:20";
/// ```
#[macro_export]
macro_rules! rule_builder {
    ($builder:ty) => {
        impl $builder {
            /// The finished rule, with this message.
            #[must_use]
            pub fn message(self, message: impl Into<String>) -> $crate::Rule {
                $crate::Rule::from(self).message(message)
            }
        }

        impl<R: Into<$crate::Rule>> ::core::ops::BitOr<R> for $builder {
            type Output = $crate::Rule;

            fn bitor(self, next: R) -> $crate::Rule {
                $crate::Rule::from(self) | next
            }
        }
    };
}

/// [`define_builder!`](crate::define_builder), and the method `code`. A plugin's builder does not get
/// that, since it may have an option of that name.
#[doc(hidden)]
#[macro_export]
macro_rules! built_in_builder {
    (@code $builder:ident) => {
        impl $builder {
            /// The finished rule, with this code.
            #[must_use]
            pub fn code(self, code: impl Into<String>) -> $crate::Rule {
                $crate::Rule::from(self).code(code)
            }
        }
    };
    (impl $builder:ident $($rest:tt)*) => {
        $crate::define_builder! { impl $builder $($rest)* }
        $crate::built_in_builder!(@code $builder);
    };
    ($(#[$attribute:meta])* $visibility:vis struct $builder:ident $($rest:tt)*) => {
        $crate::define_builder! { $(#[$attribute])* $visibility struct $builder $($rest)* }
        $crate::built_in_builder!(@code $builder);
    };
}
