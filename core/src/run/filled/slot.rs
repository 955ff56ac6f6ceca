//! One filled value after its own steps.

use super::change::{Change, is_same_in_order};
use super::view::{Extent, Obstacle, View, Viewer, or_null};
use crate::compile::{Classes, Step, StepOrigin};
use crate::fault::PendingCheck;
use crate::input::Filled;
use crate::plugin::{Fault, Scope};
use crate::rule::{RustShape, Validity};
use crate::run::budget::MAX_DEPTH;
use crate::run::{Finder, Place, State, Visit, others, output, sets, steps};
use crate::{Report, Value};

/// A filled value whose own steps have run. Its type goes on from here: it stores what the steps
/// have changed, visits its children, and calls its `check` functions.
pub struct Slot<'p> {
    pub(super) place: Place<'p>,
    pub(super) state: State,
    pub(super) change: Option<Box<Change>>,
    /// If the value is a variant with a tag among its fields: the tag's name and its value.
    pub(super) tag: Option<(&'static str, &'static str)>,
}

/// What a [`Viewer`] has made.
pub(super) struct Shown<'v> {
    pub(super) value: Value<'v>,
    pub(super) is_partial: bool,
}

impl<'p> Slot<'p> {
    /// Runs the value's own steps.
    #[inline]
    pub(crate) fn new(mut place: Place<'p>, view: View<'_, '_>) -> Self {
        place.choose_case();
        if place.node.filled.validity != Validity::Unknown {
            place.origin = Filled::AsItIs.origin();
        }
        let mut slot = Self::in_state(place, State::Passed);
        if place.run.is_halted() {
            slot.state = State::Ended;
        } else if place.node.filled.own_steps(place.filled()).exist {
            slot.run_steps(view);
        }
        slot
    }

    /// A value whose steps are not to run.
    #[inline]
    pub(super) fn in_state(place: Place<'p>, state: State) -> Self {
        Self {
            place,
            state,
            change: None,
            tag: None,
        }
    }

    fn run_steps(&mut self, view: View<'_, '_>) {
        let Some(mut shown) = self.show(Extent::Outside, view) else {
            return;
        };
        let extent = self.extent_for(&shown.value);
        if !matches!(extent, Extent::Outside) {
            let Some(more) = self.show(extent, view) else {
                return;
            };
            shown = more;
        }
        let (sent, mut value) = (&shown.value, shown.value.view());
        let place = Place {
            sent: Some(sent),
            ..self.place
        };
        self.state = Visit::new(&place, &mut value, None).state;
        if self.state.is_left_out() && sent.is_absent() {
            self.state = State::Passed;
        } else if place.filled() != Filled::AsItIs {
            if self.state.is_left_out() {
                value = Value::Absent;
            }
            self.note_change(&shown, value, extent);
        }
    }

    /// How much of a value its steps will look at.
    fn extent_for(&self, outside: &Value<'_>) -> Extent<'static> {
        let (place, node) = (&self.place, self.place.node);
        let mut extent = Extent::Outside;
        if !outside.is_counted() {
            return extent;
        }
        let class = steps::as_read(Classes::of(outside, node), place) | place.class();
        for step in node.steps.iter().filter(|step| !step.skips.meets(class)) {
            if step.origin == StepOrigin::Keys && matches!(node.rust_shape, RustShape::Map { .. }) {
                extent = Extent::Keys;
            } else if !stays_outside(step) {
                return Extent::Whole;
            }
        }
        extent
    }

    /// `None` if no step can judge the value. That ends the run, unless nobody wrote one.
    fn show<'v>(&mut self, extent: Extent<'_>, view: View<'_, 'v>) -> Option<Shown<'v>> {
        let mut viewer = Viewer::new(extent, self.place.depth);
        let value = view(&mut viewer);
        if let Some(obstacle) = viewer.obstacle {
            let node = self.place.node;
            let is_wanted =
                !matches!(extent, Extent::Outside) || node.steps.iter().any(Step::is_written);
            if is_wanted {
                self.give_up(obstacle);
            }
            return None;
        }
        if !value.is_counted() {
            self.place.grant(&value);
        }
        let is_partial = viewer.is_partial;
        (!viewer.is_unfit).then_some(Shown { value, is_partial })
    }

    #[cold]
    pub(super) fn give_up(&mut self, obstacle: Obstacle) {
        match obstacle {
            Obstacle::TooDeep => {
                self.state = State::Ended;
                self.place.end_as_too_deep(MAX_DEPTH);
            }
            Obstacle::Opaque(name) => self.abort(&format!(
                "cannot be checked, since a rule needs to see a `{name}` and nothing turns that back into \
                 a value. Implement what reverses the way it is read: `Display`, `Serialize` or `Into`"
            )),
        }
    }

    /// Ends the run with a server error. `cause` goes on from the field's name.
    #[cold]
    pub(crate) fn abort(&mut self, cause: &str) {
        self.state = State::Ended;
        let name = match self.place.parent {
            Some(_) => format!("`{}`", others::dotted_path(&self.place)),
            None => "the value".to_owned(),
        };
        let report = Report::internal(format!("{name} {cause}"));
        self.place.run.abort(report);
    }

    /// Whether the value has passed so far.
    #[inline]
    pub fn passed(&self) -> bool {
        !self.state.failed()
    }

    /// Whether a step has excluded the value, so that nothing more is to be asked of it.
    #[inline]
    pub fn is_left_out(&self) -> bool {
        self.state.is_left_out()
    }

    /// Whether it is left out, and still there. `check` functions do not see such a value.
    #[inline]
    pub(crate) fn is_excluded(&self) -> bool {
        self.is_left_out() && self.place.filled() == Filled::AsItIs
    }

    /// Whether the value is a `Valid<T>` without further rules.
    pub(crate) fn is_proven(&self) -> bool {
        self.place.node.filled.validity == Validity::Proven
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope { place: &self.place }
    }

    /// Runs the rules within a value that does not walk its own children, such as `serde_json::Value`.
    /// If they would change it, they are left to the reading of the stored value instead.
    pub fn check_within(&mut self, view: View<'_, '_>) -> bool {
        let has_work = self.place.node.filled.has_rules_within && self.change.is_none();
        if !has_work || self.is_left_out() || self.state == State::Ended {
            return self.passed();
        }
        let Some(Shown { value, is_partial }) = self.show(Extent::Whole, view) else {
            return self.passed();
        };
        let place = Place {
            sent: Some(&value),
            ..self.place
        };
        let mut own = value.view();
        let would_change = place.filled() != Filled::AsItIs
            && output::with_clean_entries(&place, &own)
                .is_some_and(|clean| !is_same_in_order(&own, &clean));
        if would_change {
            let value = own.into_owned();
            self.set_change(Change::Value { value, is_partial });
        } else {
            let mut visit = Visit {
                state: self.state,
                ..Visit::passed(&place, &mut own, None)
            };
            output::finish(&mut visit);
            self.state = visit.state;
        }
        self.passed()
    }

    /// Runs a set's checks again, since cleaning has merged some of its entries.
    pub(crate) fn check_merged(&mut self, view: View<'_, '_>) -> bool {
        let mut shown = self.show(Extent::Outside, view);
        if let Some(outside) = &shown
            && matches!(self.extent_for(&outside.value), Extent::Whole)
        {
            shown = self.show(Extent::Whole, view);
        }
        let Some(Shown { value, .. }) = &shown else {
            return self.passed();
        };
        let place = Place {
            sent: Some(value),
            ..self.place
        };
        sets::check_merged(&place, value.view())
    }

    /// The value as a message may show it.
    fn for_message<'v>(&self, view: View<'_, 'v>) -> Option<Value<'v>> {
        let mut viewer = Viewer::new(Extent::Outside, self.place.depth);
        let value = view(&mut viewer);
        viewer.obstacle.is_none().then_some(value)
    }

    /// Reports a fault that no step has found, and gives `false`.
    #[cold]
    pub(crate) fn fail(&mut self, finder: Finder<'_>, fault: Fault, view: View<'_, '_>) -> bool {
        self.state = State::Failed;
        self.place
            .fail(finder, fault, self.for_message(view).as_ref());
        false
    }

    /// Leaves an async check of the value for last.
    pub(crate) fn defer_check(&self, check: PendingCheck, view: View<'_, '_>) {
        let value = self.for_message(view).unwrap_or(Value::Null);
        self.place.defer_check(&value, check);
    }

    /// Runs the steps of an enum's variant, which takes the enum's place.
    pub fn variant(
        &mut self,
        index: usize,
        tag: Option<(&'static str, &'static str)>,
        view: View<'_, '_>,
    ) -> Self {
        let (place, union) = (self.place, self.place.node.union.as_ref());
        let Some(node) = union.and_then(|union| union.nodes.get(index)) else {
            self.abort("has a variant that its rules do not declare");
            return Self::in_state(place, State::Ended);
        };
        let place = Place {
            node: place.plan.node(*node),
            ..place
        };
        if self.state == State::Ended || self.is_left_out() {
            return Self::in_state(place, self.state);
        }
        let mut variant = match tag {
            Some(tag) => Self::new(place, &|viewer| viewer.tagged(tag, view)),
            None => Self::new(place, &|viewer| or_null(view(viewer))),
        };
        variant.tag = tag;
        if self.state.failed() && !variant.state.failed() {
            variant.state = self.state;
        }
        variant
    }
}

/// Whether the step is known to look only at how many entries a list or map has.
fn stays_outside(step: &Step) -> bool {
    let is_built_in = step
        .filter
        .as_ref()
        .is_some_and(|filter| filter.is_built_in);
    let only_counts = step.role.presence || step.role.size_rule;
    step.origin.follows_from_type()
        || (is_built_in && only_counts && !step.changes && step.bindings.nested.is_empty())
}
