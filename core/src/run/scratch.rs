//! All that changes during a run.

use std::any::{Any, TypeId};
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;
use std::time::SystemTime;

use elsa::FrozenMap;

use super::budget::Budget;
use super::groups::Groups;
use super::others::SharedKey;
use super::search::Trail;
use super::trial::Tally;
use super::{Log, Run};
use crate::Report;
use crate::Value;
use crate::platform::HAS_OPERATING_SYSTEM;
use crate::plugin::Action;
use crate::value::Address;

/// How many filters with arguments from other fields a run keeps.
const MAX_BUILT_FILTERS: usize = 256;

#[derive(Default)]
pub(super) struct Scratch {
    /// Nothing more is judged or reported.
    pub(super) halted: Cell<bool>,
    pub(super) log: RefCell<Option<Box<Log>>>,
    pub(super) budget: Budget,
    pub(super) groups: OnceCell<Box<Groups>>,
    memory: OnceCell<Box<Memory>>,
    now: OnceCell<SystemTime>,
    /// How many containers have been opened.
    pub(super) containers: Cell<u64>,
    /// How many rules and variants have been attempted.
    pub(super) attempts: Cell<u64>,
    /// How many changes have been stored in a filled value.
    pub(super) changes_stored: Cell<u64>,
    /// The faults of what is on trial.
    pub(super) tally: Cell<Tally>,
    /// A step has asked for something that depends on its place, such as its index.
    has_used_place: Cell<bool>,
    /// A rule is being attempted on a value that does not stand at the rule's place.
    pub(super) is_on_other: Cell<bool>,
    /// The entries of another field are being cleaned.
    pub(super) is_cleaning_entries: Cell<bool>,
    /// The entries of a list or map are being cleaned for a check of that list or map.
    pub(super) is_cleaning_for_check: Cell<bool>,
    /// The variant of another field is being found, to clean that field.
    pub(super) is_choosing_variant: Cell<bool>,
    /// The branch of an `any` whose failure is being explained.
    pub(super) explained_branch: Cell<Option<usize>>,
}

/// Results that are kept so that no work is done twice. Most runs need none.
#[derive(Default)]
pub(super) struct Memory {
    /// Other fields, where cleaning changed them.
    pub(super) cleaned: FrozenMap<Trail, Box<Option<Value<'static>>>>,
    /// The variants of other fields that are unions.
    pub(super) variants: RefCell<HashMap<Trail, Option<usize>>>,
    /// For [`Scope::memo`](crate::plugin::Scope::memo) and `ask`.
    pub(super) computed: FrozenMap<(SharedKey, TypeId), Box<dyn Any>>,
    pub(super) answers: RefCell<HashMap<SharedKey, bool>>,
    /// The undeclared fields that have been searched for unreadable values, each with its name.
    pub(super) searched: RefCell<HashSet<(Trail, String)>>,
    /// By value, and by the address of the node under which it failed.
    pub(super) failures: RefCell<HashMap<(Address, usize), Tally>>,
    built_filters: RefCell<HashMap<FilterKey, Option<Rc<Action>>>>,
}

/// The address of a step whose arguments come from other fields, and those arguments as text.
type FilterKey = (usize, String);

impl Run<'_> {
    #[inline]
    pub(super) fn is_halted(&self) -> bool {
        self.scratch.halted.get()
    }

    pub(crate) fn now(&self) -> SystemTime {
        *self.scratch.now.get_or_init(|| match &self.plan.clock {
            Some(clock) => clock(),
            None if HAS_OPERATING_SYSTEM => SystemTime::now(),
            None => {
                self.abort(Report::internal(
                    "a rule needs the time, and this target has no clock: set one with `Registry::with_clock`",
                ));
                SystemTime::UNIX_EPOCH
            }
        })
    }

    pub(super) fn memory(&self) -> &Memory {
        self.scratch.memory.get_or_init(Box::default)
    }

    /// Every method of `Scope` whose answer may differ from one entry of a list to the next calls this.
    pub(super) fn note_use_of_place(&self) {
        self.scratch.has_used_place.set(true);
    }

    /// Does some work, and says whether its result would be the same at any other place.
    pub(super) fn watching_place<R>(&self, work: impl FnOnce() -> R) -> (R, bool) {
        let used = &self.scratch.has_used_place;
        let was_used = used.replace(false);
        let result = work();
        let is_same_everywhere = !used.get();
        used.set(was_used || used.get());
        (result, is_same_everywhere)
    }

    pub(crate) fn built_filter(
        &self,
        key: FilterKey,
        build: impl FnOnce() -> Option<Rc<Action>>,
    ) -> Option<Rc<Action>> {
        let all = &self.memory().built_filters;
        if let Some(known) = all.borrow().get(&key) {
            return known.clone();
        }
        let built = build();
        if all.borrow().len() < MAX_BUILT_FILTERS {
            all.borrow_mut().insert(key, built.clone());
        }
        built
    }
}
