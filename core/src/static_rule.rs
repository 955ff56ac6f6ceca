//! Rules written in the program, which are compiled once for each registry.

use crate::compile::Plan;
use crate::{Pipeline, Registry, RuleError};

/// A rule string that is compiled on first use, once for each [`Registry`], and that
/// [`Registry::check_all`] checks at start-up.
#[macro_export]
macro_rules! rule {
    ($text:expr) => {{
        static RULE: $crate::StaticRule = $crate::StaticRule::__new($text);
        $crate::__site!(|registry| RULE.__check(registry));
        &RULE
    }};
}

/// Makes a rule known to `Registry::check_all`.
#[doc(hidden)]
#[macro_export]
macro_rules! __site {
    ($check:expr) => {
        const _: () = {
            $crate::__private::inventory::submit! { $crate::__private::Site { check: $check, file: ::core::file!(), line: ::core::line!() } }
        };
    };
}

/// A place in the program that holds rules.
#[doc(hidden)]
#[derive(Debug)]
pub struct Site {
    /// Compiles them. The pipeline only carries their plan, and is not to be run.
    pub check: fn(&Registry) -> Result<Pipeline, RuleError>,
    pub file: &'static str,
    pub line: u32,
}

inventory::collect!(Site);

/// What [`rule!`] makes.
///
/// ```
/// use reqsieve::{Context, StaticRule, http::Request, rule};
///
/// let stars: &StaticRule = rule!("default:3|integer|between:1,5");
/// let request = Request::get("/").body("")?;
/// assert_eq!(Context::from_request(&request)?.query().get::<u8>("stars", stars)?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct StaticRule {
    text: &'static str,
}

impl std::fmt::Debug for StaticRule {
    /// Leaves out the rule, which may be secret.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("StaticRule").finish_non_exhaustive()
    }
}

impl StaticRule {
    #[doc(hidden)]
    pub const fn __new(text: &'static str) -> Self {
        Self { text }
    }

    /// The rule string.
    pub fn as_str(&self) -> &'static str {
        self.text
    }

    #[doc(hidden)]
    pub fn __check(&'static self, registry: &Registry) -> Result<Pipeline, RuleError> {
        self.plan(registry).cloned().map(Pipeline)
    }

    pub(crate) fn plan<'r>(
        &'static self,
        registry: &'r Registry,
    ) -> Result<&'r std::sync::Arc<Plan>, RuleError> {
        registry.cached(std::ptr::from_ref(self).addr(), || {
            Plan::single(self.text.into(), registry)
        })
    }
}
