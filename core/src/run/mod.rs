//! Runs a plan on an input.
//!
//! The way to a value is a chain of [`Place`]s and [`Container`]s on the stack. Paths and messages
//! are made from it only for a failure.

mod budget;
mod container;
pub(crate) mod keys;
mod load;
mod log;
mod lookups;
pub(crate) mod nested;
pub(crate) mod others;
pub(crate) mod output;
mod parts;
mod place;
mod plain;
mod search;
mod steps;
pub(crate) mod variants;
mod walk;

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::mem::ManuallyDrop;
use std::time::SystemTime;

pub(crate) use container::Container;
use elsa::FrozenMap;
pub(crate) use log::Log;
pub(crate) use place::{Mode, Place};
pub use plain::Plain;
use smallvec::SmallVec;
pub(crate) use steps::State;
pub(crate) use walk::{Children, Visit};

use crate::compile::{Consumer, Plan};
use crate::path::{self, Key};
use crate::plugin::Fault;
use crate::value::Address;
use crate::{Cause, Contents, Input, Map, Report, Value};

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
    /// Nothing more is judged or reported.
    halted: Cell<bool>,
    log: RefCell<Option<Box<Log>>>,
    memory: OnceCell<Box<Memory>>,
    now: OnceCell<SystemTime>,
    budget: Cell<usize>,
    /// The bytes of long text that steps have read from other fields.
    text_read: Cell<usize>,
    /// The budget has had its share for the size of the input.
    is_measured: Cell<bool>,
    /// How many containers have been opened, and how many rules attempted.
    containers: Cell<u64>,
    attempts: Cell<u64>,
    /// How often a step has asked for more than its value: another field, or its own index.
    looks_around: Cell<u64>,
    /// The faults of the variant that is on trial.
    trial_faults: Cell<log::Tally>,
    /// A rule is being attempted on a value that does not stand at the rule's place.
    is_on_other: Cell<bool>,
    /// The entries of another field are being cleaned.
    is_cleaning_entries: Cell<bool>,
    /// The branch of an `any` whose failure is being explained.
    branch: Cell<Option<usize>>,
}

/// Results that are kept so that no work is done twice. Most runs need none.
#[derive(Default)]
struct Memory {
    /// Other fields, where cleaning changed them.
    cleaned: FrozenMap<search::Trail, Box<Option<Value<'static>>>>,
    /// For [`Scope::memo`](crate::plugin::Scope::memo) and `ask`: by route, and where it starts.
    computed: FrozenMap<(others::SharedKey, TypeId), Box<dyn Any>>,
    answers: RefCell<HashMap<others::SharedKey, bool>>,
    /// The undeclared fields that have been searched for unreadable values.
    searched: RefCell<HashSet<search::Trail>>,
    /// By value and node.
    failures: RefCell<HashMap<(Address, usize), nested::Closeness>>,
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
        let run = Run::new(plan, input, layers.as_deref().unwrap_or_default(), options);
        let mut made = None;
        match layers {
            Ok([]) => run.abort(Report::internal("there is no namespace to read")),
            Ok(_)
                if plan.needs_database
                    && !options.has_database
                    && options.mode != Mode::Sanitize =>
            {
                run.abort(Report::internal(
                    "these rules need a database or have async checks: run them with `check_with`",
                ));
            }
            Ok(layers @ [first, ..]) => {
                let (node, key, origin, mode) =
                    (plan.root(), Key::Name(""), &first.origin, options.mode);
                let (parent, position, owner, depth, nesting, is_part) = Default::default();
                let place = Place {
                    run: &run,
                    node,
                    parent,
                    key,
                    position,
                    origin,
                    owner,
                    mode,
                    depth,
                    nesting,
                    is_part,
                };
                let mut value = ManuallyDrop::new(first.value.clone_view());
                made = make(Visit::new(
                    &place,
                    &mut value,
                    Some(&Root { input, layers }),
                ));
                Value::discard(&mut value);
            }
            Err(ref report) => run.abort(report.clone()),
        }
        Finished {
            made,
            log: run.log.take(),
        }
    }

    #[inline]
    fn new(
        plan: &'r Plan,
        input: &'r dyn Input,
        layers: &'r [Contents<'r>],
        options: Options,
    ) -> Self {
        let (halted, log, memory, now, text_read, is_measured, containers) = Default::default();
        let (attempts, looks_around, trial_faults, is_on_other, is_cleaning_entries, branch) =
            Default::default();
        let budget = Cell::new(budget::BASE_BUDGET);
        Self {
            plan,
            input,
            layers,
            options,
            halted,
            log,
            memory,
            now,
            budget,
            text_read,
            is_measured,
            containers,
            attempts,
            looks_around,
            trial_faults,
            is_on_other,
            is_cleaning_entries,
            branch,
        }
    }

    pub(crate) fn now(&self) -> SystemTime {
        *self.now.get_or_init(|| {
            self.plan
                .clock
                .as_ref()
                .map_or_else(SystemTime::now, |clock| clock())
        })
    }

    fn memory(&self) -> &Memory {
        self.memory.get_or_init(Box::default)
    }
}

#[inline(always)]
fn read_layers<'a>(
    plan: &Plan,
    input: &'a dyn Input,
    options: Options,
    layers: &mut SmallVec<[Contents<'a>; 3]>,
) -> Result<(), Report> {
    let root = plan.root();
    for name in input
        .default_namespaces()
        .iter()
        .filter(|_| plan.reads_defaults)
    {
        let contents = input.contents_for(name, &Consumer::plan(plan))?;
        let can_hold_fields = match &contents.value {
            Value::Map(_) | Value::Absent => true,
            Value::Null if options.takes_null && contents.origin.exact => true,
            Value::List(list) if list.is_empty() || root.wildcard.is_some() => true,
            Value::List(_) => root
                .named
                .iter()
                .all(|child| path::index(&child.name).is_some()),
            _ => root.named.is_empty() && root.wildcard.is_none(),
        };
        if !can_hold_fields {
            let fault = Fault::case(if root.named.is_empty() { "list" } else { "" });
            let cause = contents.origin.cause().max(Cause::Unreadable);
            return Err(Report::new(
                cause,
                contents.name(),
                &[],
                fault.code("wrong_document"),
            ));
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
