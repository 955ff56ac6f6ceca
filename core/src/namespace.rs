//! Reading one variable at a time.

use std::borrow::Cow;
use std::sync::Arc;

use serde::Deserialize;
use smallvec::SmallVec;

use crate::compile::{Consumer, Plan};
use crate::path::{self, Segment};
use crate::value::deserializer::ValueDeserializer;
use crate::{
    Contents, Field, Input, Pipeline, Registry, Report, RuleError, StaticRule, Value, pipeline,
};

/// One namespace of an input, such as the query or an `.ini` file. Values leave it through rules.
///
/// ```
/// use reqsieve::{Context, http::Request, rule};
///
/// let request = Request::get("/books?year=1851").body("")?;
/// let cx = Context::from_request(&request)?;
/// let query = cx.query();
/// assert_eq!(query.get::<u16>("year", rule!("required|integer"))?, 1851);
/// assert_eq!(query.get::<Option<String>>("author", rule!("trim"))?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Namespace<'a> {
    input: &'a dyn Input,
    name: Cow<'a, str>,
}

impl<'a> Namespace<'a> {
    /// The namespace of this name. It is read when a variable is asked for.
    pub fn new(input: &'a impl Input, name: impl Into<Cow<'a, str>>) -> Self {
        Self {
            input,
            name: name.into(),
        }
    }

    /// Reads the variable at a dotted path through a rule, into any serde type.
    ///
    /// The variable is mandatory unless the rule has a default or the type is an `Option`. A rule
    /// that names another field means the one beside this variable.
    ///
    /// # Errors
    /// The namespace cannot be read, or the variable is missing, fails the rule or does not fit
    /// the type. A rule that cannot work is a server error.
    pub fn get<T: Deserialize<'a>>(&self, path: &str, rule: impl AsPipeline) -> Result<T, Report> {
        let value = self.value(path, rule)?;
        T::deserialize(ValueDeserializer::new(value)).map_err(|misfit| {
            let origin = self.contents().ok().map(|contents| contents.origin);
            self.worded(with_keys(path, |keys| misfit.into_report(origin, keys)))
        })
    }

    /// Reads a variable as a [`Value`], which may be absent or an upload.
    ///
    /// # Errors
    /// As [`get`](Self::get).
    pub fn value(&self, path: &str, rule: impl AsPipeline) -> Result<Value<'a>, Report> {
        let plan = rule
            .plan(self.input.registry())
            .map_err(|error| error.in_field(path))?;
        with_keys(path, |keys| {
            let contents = self.contents_at(keys, Some(plan.get()))?;
            pipeline::read(plan.get(), self.input, contents, keys)
        })
    }

    /// Whether anything was sent at this dotted path, even null or blank text.
    ///
    /// # Errors
    /// The namespace cannot be read.
    pub fn contains(&self, path: &str) -> Result<bool, Report> {
        Ok(!self.__sent(path)?.is_absent())
    }

    /// What was sent at a dotted path. Nothing has checked it.
    #[doc(hidden)]
    pub fn __sent(&self, path: &str) -> Result<Value<'a>, Report> {
        with_keys(path, |keys| {
            Ok(self.contents_at(keys, None)?.descend(keys.iter()))
        })
    }

    /// All values as they were sent: nothing has checked them.
    ///
    /// # Errors
    /// The namespace cannot be read.
    pub fn unchecked(&self) -> Result<Value<'a>, Report> {
        self.contents().map(|contents| contents.value)
    }

    fn contents(&self) -> Result<Contents<'a>, Report> {
        self.input
            .contents(&self.name)
            .map_err(|report| self.worded(report))
    }

    fn contents_at(&self, keys: &[&str], rule: Option<&Plan>) -> Result<Contents<'a>, Report> {
        self.input
            .contents_for(&self.name, &Consumer::variable(keys, rule))
            .map_err(|report| self.worded(report))
    }

    fn worded(&self, report: Report) -> Report {
        report.worded(self.input.registry().messages(), self.input.languages())
    }
}

/// A rule set that runs on a namespace finds its fields there, unless they name another.
impl Input for Namespace<'_> {
    fn contents(&self, namespace: &str) -> Result<Contents<'_>, Report> {
        self.input.contents(if namespace.is_empty() {
            &self.name
        } else {
            namespace
        })
    }

    fn contents_for(
        &self,
        namespace: &str,
        consumer: &Consumer<'_>,
    ) -> Result<Contents<'_>, Report> {
        let name = if namespace.is_empty() {
            &self.name
        } else {
            namespace
        };
        self.input.contents_for(name, consumer)
    }

    fn default_namespaces(&self) -> &[&str] {
        &[""]
    }

    fn languages(&self) -> Option<&str> {
        self.input.languages()
    }

    fn registry(&self) -> &Registry {
        self.input.registry()
    }

    fn max_violations(&self) -> usize {
        self.input.max_violations()
    }

    fn text_arena(&self) -> Option<&crate::input::Arena> {
        self.input.text_arena()
    }
}

impl std::fmt::Debug for Namespace<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Namespace").field(&self.name).finish()
    }
}

fn with_keys<R>(path: &str, then: impl FnOnce(&[&str]) -> R) -> R {
    let segments: SmallVec<[Segment<'_>; 4]> = path::split(path).collect();
    then(
        &segments
            .iter()
            .map(Segment::text)
            .collect::<SmallVec<[&str; 4]>>(),
    )
}

/// A rule for [`Namespace::get`]: a [`rule!`](crate::rule) or a [`Pipeline`], which are compiled
/// once, or anything that makes a [`Field`], which is compiled on every call.
///
/// ```
/// use reqsieve::{Context, Pipeline, filters, http::Request, rule};
///
/// let request = Request::get("/?q=+sea").body("")?;
/// let cx = Context::from_request(&request)?;
/// let kept = Pipeline::new("trim")?;
/// assert_eq!(cx.query().get::<String>("q", rule!("trim"))?, "sea");
/// assert_eq!(cx.query().get::<String>("q", &kept)?, "sea");
/// assert_eq!(cx.query().get::<String>("q", filters::trim())?, "sea");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait AsPipeline: sealed::Compiles {}

impl<T: sealed::Compiles> AsPipeline for T {}

mod sealed {
    use super::{Arc, Cow, Field, Pipeline, Plan, Registry, RuleError, StaticRule};

    pub struct Compiled<'p>(Cow<'p, Arc<Plan>>);

    pub trait Compiles {
        fn plan<'p>(self, registry: &'p Registry) -> Result<Compiled<'p>, RuleError>
        where
            Self: 'p;
    }

    impl Compiles for &'static StaticRule {
        fn plan<'p>(self, registry: &'p Registry) -> Result<Compiled<'p>, RuleError>
        where
            Self: 'p,
        {
            StaticRule::plan(self, registry)
                .map(Cow::Borrowed)
                .map(Compiled)
        }
    }

    impl Compiles for &Pipeline {
        fn plan<'p>(self, _: &'p Registry) -> Result<Compiled<'p>, RuleError>
        where
            Self: 'p,
        {
            Ok(Compiled(Cow::Borrowed(&self.0)))
        }
    }

    impl<F: Into<Field>> Compiles for F {
        fn plan<'p>(self, registry: &'p Registry) -> Result<Compiled<'p>, RuleError>
        where
            Self: 'p,
        {
            Pipeline::with_registry(self, registry).map(|pipeline| Compiled(Cow::Owned(pipeline.0)))
        }
    }

    impl Compiled<'_> {
        pub(super) fn get(&self) -> &Plan {
            &self.0
        }
    }

    impl std::fmt::Debug for Compiled<'_> {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.0.fmt(f)
        }
    }
}
