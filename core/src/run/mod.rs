//! Runs a plan on an input.
//!
//! The way to a value is a chain of [`Place`]s and [`Container`]s on the stack. Paths and messages
//! are made from it only for a failure.
//!
//! To follow one value, read `walk.rs`, which takes a container's children in turn; `steps.rs`, which
//! runs the steps of one; and `output.rs`, which finishes it.

mod budget;
mod container;
pub(crate) mod filled;
mod groups;
mod kept;
pub(crate) mod keys;
mod load;
mod log;
mod lookups;
mod mentioned;
pub(crate) mod nested;
pub(crate) mod others;
pub(crate) mod output;
mod parts;
mod place;
mod plain;
mod prepare;
mod scratch;
mod search;
pub(crate) mod sets;
mod steps;
mod trial;
pub(crate) mod variants;
mod walk;

use std::mem::ManuallyDrop;

pub(crate) use container::Container;
pub(crate) use log::{Finder, Log};
pub(crate) use place::{Mode, Place, Replaced};
pub use plain::Plain;
use scratch::Scratch;
use smallvec::SmallVec;
pub(crate) use steps::State;
pub(crate) use walk::{Children, Reading, Visit};

use crate::compile::{Consumer, Node, Plan};
use crate::plugin::Fault;
use crate::{Cause, Contents, Input, Map, Report, Value, path};

/// When a run stops looking for faults.
///
/// ```
/// use reqsieve::{Form, RuleSet, Stop};
///
/// let rules = RuleSet::builder().field("a", "min:5|alpha").field("b", "required").build()?;
/// let faults = |stop| rules.clone().stop(stop).check(&Form::query(b"a=x1")).unwrap_err().count();
/// assert_eq!([Stop::Never, Stop::EachField, Stop::First].map(faults), [3, 2, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// Every fault is reported.
    #[default]
    Never,
    /// Each field's first fault is reported, as if every field had `bail`.
    EachField,
    /// The first fault ends the run.
    First,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) stop: Stop,
    pub(crate) mode: Mode,
    /// The caller will answer the deferred look-ups.
    pub(crate) has_database: bool,
    /// The whole input is read as a type such as `Option`, so exact input may be null.
    pub(crate) takes_null: bool,
}

/// The input, for as long as values may borrow from it.
pub(crate) struct Root<'r, 'a> {
    pub(crate) input: &'a dyn Input,
    /// The default namespaces. A name is looked for in each, in order.
    layers: &'r [Contents<'a>],
}

pub(crate) struct Run<'r> {
    pub(crate) plan: &'r Plan,
    input: &'r dyn Input,
    layers: &'r [Contents<'r>],
    options: Options,
    scratch: Scratch,
}

/// What a run made, and what it has to tell.
pub(crate) struct Finished<T> {
    pub(crate) made: Option<T>,
    /// `None` when there was nothing to write down.
    pub(crate) log: Option<Box<Log>>,
}

impl<T> Finished<T> {
    #[inline]
    pub(crate) fn into_result(self) -> Result<T, Report> {
        match (self.log, self.made) {
            (Some(log), _) if log.report.count() > 0 => Err(log.report),
            (_, Some(made)) => Ok(made),
            (_, None) => Err(Report::internal(
                "a `Sieve::read` gave up without reporting a fault",
            )),
        }
    }
}

impl<'r> Run<'r> {
    /// Reads the default namespaces, and lets `make` work on the input as a whole.
    #[inline]
    pub(crate) fn start<'a, T>(
        plan: &Plan,
        input: &'a dyn Input,
        options: Options,
        make: impl FnOnce(Visit<'_, 'a>) -> Option<T>,
    ) -> Finished<T> {
        let mut layers = SmallVec::new();
        let read = read_layers(plan, input, options, &mut layers);
        Run::start_in(plan, input, read.map(|()| &layers[..]), options, make)
    }

    /// As [`start`](Self::start), with namespaces that are already read.
    #[inline]
    pub(crate) fn start_in<'a, T>(
        plan: &Plan,
        input: &'a dyn Input,
        layers: Result<&[Contents<'a>], Report>,
        options: Options,
        make: impl FnOnce(Visit<'_, 'a>) -> Option<T>,
    ) -> Finished<T> {
        let run = Run {
            plan,
            input,
            layers: layers.as_deref().unwrap_or_default(),
            options,
            scratch: Scratch::default(),
        };
        let lacks_database =
            plan.needs_database && !options.has_database && options.mode != Mode::Sanitize;
        let mut made = None;
        match layers {
            Err(ref report) => run.abort(report.clone()),
            Ok([]) => run.abort(Report::internal("there is no namespace to read")),
            Ok(_) if lacks_database => run.abort(Report::internal(
                "these rules need a database or have async checks: run them with `check_with`",
            )),
            Ok(layers @ [first, ..]) => {
                let place = Place::root(&run, &first.origin);
                let mut value = ManuallyDrop::new(first.value.clone_view());
                made = make(Visit::new(
                    &place,
                    &mut value,
                    Some(&Root { input, layers }),
                ));
                Value::discard(&mut value);
            }
        }
        Finished {
            made,
            log: run.scratch.log.take(),
        }
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read_layers<'a>(
    plan: &Plan,
    input: &'a dyn Input,
    options: Options,
    layers: &mut SmallVec<[Contents<'a>; 3]>,
) -> Result<(), Report> {
    let names = if plan.reads_defaults {
        input.default_namespaces()
    } else {
        &[]
    };
    for name in names {
        let mut contents = input.contents_for(name, &Consumer::plan(plan))?;
        if !can_be_whole_input(&contents, plan.root(), options) {
            return Err(wrong_document(&contents, plan.root()));
        }
        if contents.value.span().is_none() {
            contents.value.share_entries();
        }
        // The first gets the blame for a missing field. A later one that is empty changes nothing.
        if layers.is_empty() || contents.value.entry_count() != Some(0) {
            layers.push(contents);
        }
    }
    if layers.is_empty() {
        layers.push(Contents::new("", Map::default().into()));
    }
    Ok(())
}

#[inline]
fn can_be_whole_input(contents: &Contents<'_>, root: &Node, options: Options) -> bool {
    match &contents.value {
        Value::Map(_) | Value::Absent => true,
        Value::Null if options.takes_null && contents.origin.exact => true,
        Value::List(list) if list.is_empty() || root.wildcard.is_some() => true,
        Value::List(_) => {
            let mut children = root.named.iter();
            children.all(|child| path::index(&child.name).is_some())
        }
        _ => root.named.is_empty() && root.wildcard.is_none(),
    }
}

#[cold]
fn wrong_document(contents: &Contents<'_>, root: &Node) -> Report {
    let fault = Fault::case(if root.named.is_empty() { "list" } else { "" });
    let cause = contents.origin.cause().max(Cause::Unreadable);
    Report::new(cause, contents.name(), &[], fault.code("wrong_document"))
}
