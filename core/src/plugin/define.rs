//! A filter's typed constructor and its registration, written together.

/// Defines filters: for each, its typed constructor and its [`Filter`](crate::plugin::Filter),
/// which is [registered](crate::register).
///
/// The rule's arguments follow `=>`, usually as the filter's own struct; a filter without any leaves
/// that out. The constructor returns a [`Rule`](crate::Rule), unless `->` names a
/// [builder](crate::define_builder).
///
/// `reqsieve filters NAME` shows two parts of the doc comment: the first paragraph, which is the
/// filter's summary, and all that is under the heading `Rule arguments`, if there is one.
///
/// ```
/// use reqsieve::plugin::*;
///
/// #[derive(Deserialize, Serialize)]
/// struct Begins {
///     prefix: String,
/// }
///
/// impl Validator for Begins {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(value.text()?.starts_with(&self.prefix))
///     }
/// }
///
/// define_filters! {
///     /// Text that begins with
///     /// the prefix.
///     ///
///     /// This paragraph is only for the API docs.
///     ///
///     /// # Rule arguments
///     /// - `prefix`: What the text must begin with.
///     pub fn begins(prefix: impl Into<String>) => Begins { prefix: prefix.into() };
///     Filter::validator::<Begins>("begins")
///         .takes(Kinds::TEXT)
///         .message("{field} must start with {prefix}")
///         .examples(&[accepts("begins:b", "banana"), rejects("begins:b", "cherry")]);
/// }
///
/// assert!(reqsieve::Pipeline::new(begins("ISBN"))?.check("ISBN 978").is_ok());
/// let filter = reqsieve::Registry::global().get("begins")?;
/// assert_eq!(filter.get_summary(), "Text that begins with the prefix.");
/// # Ok::<(), RuleError>(())
/// ```
#[macro_export]
macro_rules! define_filters {
    ($(
        $(#[doc = $doc:literal])+
        $visibility:vis fn $function:ident $(<$lifetime:lifetime>)? ($($parameters:tt)*)
            $(-> $builder:ty)? $(=> $arguments:expr)?;
        $filter:expr;
    )+) => {$(
        $(#[doc = $doc])+
        $visibility fn $function $(<$lifetime>)? ($($parameters)*)
            -> $crate::__constructor!(type $($builder)?)
        {
            const __FILTER: $crate::plugin::Filter = $filter
                .summary($crate::__private::first_paragraph(::core::concat!($($doc),+), &[$($doc),+]));
            $crate::register!(__FILTER);
            // Only the `reqsieve` program reads this, and a web page should not have to load it.
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            $crate::__private::inventory::submit! {
                $crate::__private::Definition {
                    filter: (__FILTER.name(), ::core::module_path!()),
                    constructor: $crate::__private::Function {
                        name: ::core::stringify!($function),
                        parameters: ::core::stringify!($($parameters)*),
                        comment: ::core::concat!($($doc, "\n"),+),
                    },
                    options: $crate::__constructor!(options $($builder)?),
                }
            }
            $crate::__constructor!(const { __FILTER.name() }, [$($builder)?], [$($arguments)?])
        }
    )+};
}

/// The return type, the options and the body of a constructor, which depend on whether it has a builder.
#[doc(hidden)]
#[macro_export]
macro_rules! __constructor {
    (type) => {
        $crate::Rule
    };
    (type $builder:ty) => {
        $builder
    };
    (options) => {
        &[]
    };
    (options $builder:ty) => {
        <$builder>::__OPTIONS
    };
    ($name:expr, [], []) => {
        $crate::Rule::__own_filter(::core::env!("CARGO_PKG_NAME"), $name, &())
    };
    ($name:expr, [], [$arguments:expr]) => {
        $crate::Rule::__own_filter(::core::env!("CARGO_PKG_NAME"), $name, &$arguments)
    };
    ($name:expr, [$builder:ty], []) => {
        <$builder>::for_filter($name, ::core::default::Default::default())
    };
    ($name:expr, [$builder:ty], [$arguments:expr]) => {
        <$builder>::for_filter($name, $arguments)
    };
}

/// The start of `joined`, which is a doc comment's `lines` in one, up to the first empty line.
/// Each line begins with the space after `///`, which keeps the words apart.
pub const fn first_paragraph(joined: &'static str, mut lines: &[&str]) -> &'static str {
    let mut length = 0;
    while let [line, rest @ ..] = lines
        && !line.is_empty()
    {
        length += line.len();
        lines = rest;
    }
    joined.split_at(length).0.trim_ascii()
}
