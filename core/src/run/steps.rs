//! Runs one field's steps on its value.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::{Finder, Mode, Place, Stop, nested, output, prepare};
use crate::Value;
use crate::compile::{Classes, Node, Step, StepOrigin};
use crate::fault::Signal;
use crate::plugin::{Action, Fault, Nesting, Sanitizer, Scope, Verdict};

/// How a field came out of its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Passed,
    /// Passed, but stays out of the output.
    Omitted,
    /// Stays out of the output, and its children are not looked at.
    Excluded,
    Failed,
    /// Failed a presence or type rule.
    Ended,
}

impl State {
    #[inline]
    pub(crate) fn failed(self) -> bool {
        matches!(self, Self::Failed | Self::Ended)
    }

    #[inline]
    pub(crate) fn is_left_out(self) -> bool {
        matches!(self, Self::Omitted | Self::Excluded)
    }
}

/// Runs the steps on a value of this class. Blank text that remains becomes null.
pub(super) fn run(place: &Place<'_>, value: &mut Value<'_>, class: Classes) -> State {
    if place.run.is_halted() {
        return State::Ended;
    }
    let class = as_read(class, place);
    if class.meets(place.node.shortcuts.prepared) {
        return prepare::and_run(place, value, class);
    }
    Steps::new(place, value, class).run_all()
}

/// One value on its way through its field's steps.
pub(super) struct Steps<'s, 'a> {
    place: &'s Place<'s>,
    value: &'s mut Value<'a>,
    /// The class of the value as it is now.
    class: Classes,
    state: State,
    /// The field's default has not been used yet.
    may_take_default: bool,
}

impl<'s, 'a> Steps<'s, 'a> {
    #[inline]
    pub(super) fn new(place: &'s Place<'s>, value: &'s mut Value<'a>, class: Classes) -> Self {
        Self {
            place,
            value,
            class,
            state: State::Passed,
            may_take_default: true,
        }
    }

    /// For a value that the engine has just put in place of the one that was sent.
    pub(super) fn on_default(place: &'s Place<'s>, value: &'s mut Value<'a>) -> Self {
        let class = as_read(Classes::of(value, place.node), place);
        Self {
            may_take_default: false,
            ..Self::new(place, value, class)
        }
    }

    /// The engine's central loop.
    #[inline]
    pub(super) fn run_all(mut self) -> State {
        let steps = &self.place.node.steps;
        let mode = self.place.class();
        for (index, step) in steps.iter().enumerate() {
            if step.skips.meets(self.class | mode) {
                continue;
            }
            let was_filled = self.class.meets(Classes::FILLED);
            if self.run_one(step).is_break() {
                break;
            }
            let is_emptied = !self.class.meets(Classes::FILLED)
                && (was_filled
                    || (step.origin == StepOrigin::Dialect && self.class == Classes::NULL));
            if is_emptied && self.go_back(&steps[..index]).is_break() {
                break;
            }
        }
        if self.class == Classes::BLANK {
            *self.value = Value::Null;
        }
        self.state
    }

    /// Runs only the steps that change nothing, on a value that has been through all of them.
    pub(super) fn run_checks(mut self) -> State {
        for step in &self.place.node.steps {
            if !step.changes && !step.skips.meets(self.class) && self.run_one(step).is_break() {
                break;
            }
        }
        self.state
    }

    /// A sanitizer has emptied the value. If the field has a default, that goes through all the steps.
    /// Otherwise the earlier presence rules look again, so that `required|trim` refuses `" "`. To a
    /// variant, the default and the rules of its union count too.
    #[cold]
    fn go_back(&mut self, earlier: &[Step]) -> ControlFlow<()> {
        let plan = self.place.plan;
        let union_of = |node: &&Node| Some(plan.node(node.variant_of?));
        let outwards: SmallVec<[_; 4]> =
            std::iter::successors(Some(self.place.node), union_of).collect();
        if let Some(default) = outwards.iter().find_map(|node| node.info.default.as_ref())
            && self.may_take_default
            && self.class.meets(Classes::NO_VALUE)
        {
            *self.value = default.clone();
            let mut again = Steps::on_default(self.place, self.value);
            again.state = self.state;
            self.state = again.run_all();
            self.class = as_read(Classes::of(self.value, self.place.node), self.place);
            return ControlFlow::Break(());
        }
        let of_unions = outwards[1..].iter().rev().flat_map(|union| &union.steps);
        for step in of_unions.chain(earlier).filter(|step| step.role.presence) {
            if !step.skips.meets(self.class | self.place.class()) {
                self.run_one(step)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Breaks if the field ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_one(&mut self, step: &Step) -> ControlFlow<()> {
        let verdict = self.call(step);
        if let Action::Clean(_) = step.action {
            self.update_class(step);
        }
        match verdict {
            Ok(()) => ControlFlow::Continue(()),
            Err(fault) => self.act_on(fault, step),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(&mut self, step: &Step) -> Verdict {
        let (place, value) = (self.place, &mut *self.value);
        if place.is_metered() && !place.pay_for_step(step, value) {
            return Err(Fault::ended());
        }
        if place.origin.exact
            && step.origin == StepOrigin::RustType
            && let Some(verdict) = verdict_of_rust_type(step, value, place)
        {
            return verdict;
        }
        if self.class.meets(Classes::CONTAINER) && step.judges_entries {
            return call_on_clean_entries(step, value, place);
        }
        call_filter(step, value, place)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn update_class(&mut self, sanitizer: &Step) {
        let class = Classes::of(self.value, self.place.node);
        // Null that a sanitizer made is no fault of the client's, so it is not checked.
        let has_made_null = class == Classes::NULL
            && self.class != Classes::NULL
            && sanitizer.origin != StepOrigin::Dialect;
        self.class = if has_made_null {
            Classes::ALLOWED_NULL
        } else {
            as_read(class, self.place)
        };
        if class.meets(Classes::CONTAINER) {
            self.value.share_entries();
        }
    }

    /// Breaks if the field ends.
    #[cold]
    fn act_on(&mut self, fault: Fault, step: &Step) -> ControlFlow<()> {
        let place = self.place;
        let stops = place.bails() || !place.mode.reports();
        let ends_field = match fault.0 {
            Signal::Exclude => {
                self.leave_out(State::Excluded);
                return ControlFlow::Break(());
            }
            Signal::Omit => {
                self.leave_out(State::Omitted);
                return ControlFlow::Continue(());
            }
            Signal::Defer(deferral) => {
                let is_asked = place.mode.reports() && !self.state.failed();
                if is_asked && !place.defer(step, self.value, *deferral) {
                    self.state = State::Failed;
                }
                return ControlFlow::Continue(());
            }
            Signal::Reported { ends_field } => ends_field,
            _ => {
                let ends_field = fault.is_internal() || step.role.presence || step.role.type_rule;
                let explains = matches!(fault.0, Signal::Explain) && !stops;
                place.fail(Finder::Step(step), fault, Some(self.value));
                if explains {
                    nested::explain(place, step, self.value);
                }
                if (step.role.size_rule || step.role.type_rule)
                    && self.value.entry_count().is_some()
                {
                    place.cancel_lookups_within();
                }
                ends_field
            }
        };
        let is_judged = !place.mode.only_cleans();
        if is_judged {
            self.state = if ends_field {
                State::Ended
            } else {
                State::Failed
            };
        }
        if ends_field || (is_judged && stops) {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }

    fn leave_out(&mut self, state: State) {
        if !self.state.failed() {
            self.state = state;
        }
    }
}

impl Place<'_> {
    /// Whether the field reports one fault at most.
    pub(super) fn bails(&self) -> bool {
        self.node.info.bail || self.run.options.stop != Stop::Never
    }
}

#[inline]
fn call_filter(step: &Step, value: &mut Value<'_>, place: &Place<'_>) -> Verdict {
    match &step.action {
        Action::Check(validator) => validator.validate(value, &Scope { place }),
        Action::Clean(sanitizer) if place.mode == Mode::Outcome => {
            note_change(&**sanitizer, step, value, place)
        }
        Action::Clean(sanitizer) => sanitizer.sanitize(value, &Scope { place }),
        Action::Modify(_) => Err(Fault::internal("a modifier was compiled as a step")),
    }
}

/// `not_in:admin` on a list must see `" admin"` as the entries' own `trim` will leave it.
#[inline(never)]
fn call_on_clean_entries(step: &Step, value: &mut Value<'_>, place: &Place<'_>) -> Verdict {
    // Cleaning the entries tries their variants, whose checks would clean their entries in turn. In a
    // recursive type that would double the work at each level.
    let is_nested = &place.run.scratch.is_cleaning_for_check;
    if is_nested.get() && place.is_metered() {
        return call_filter(step, value, place);
    }
    let was_nested = is_nested.replace(true);
    let clean = output::with_clean_entries(place, value);
    is_nested.set(was_nested);
    match clean {
        Some(mut clean) => call_filter(step, &mut clean, place),
        None => call_filter(step, value, place),
    }
}

/// In exact input blank text is text like any other.
#[inline]
pub(super) fn as_read(class: Classes, place: &Place<'_>) -> Classes {
    if class == Classes::BLANK && place.origin.exact {
        Classes::EMPTY
    } else {
        class
    }
}

/// In exact input the Rust type alone decides what it takes. The steps that it implies convert
/// nothing, and only lend their messages to what it refuses. `None` if the step is to run.
#[cold]
fn verdict_of_rust_type(step: &Step, value: &Value<'_>, place: &Place<'_>) -> Option<Verdict> {
    match (place.node.fits?(value, &Scope { place }), &step.action) {
        (Err(_), Action::Check(_)) => None,
        (Err(Fault(Signal::Case(_))), _) => Some(Err(Fault::new())),
        _ => Some(Ok(())),
    }
}

/// Runs a sanitizer, and notes for the outcome whether it changed the value.
#[cold]
fn note_change(
    sanitizer: &dyn Sanitizer,
    step: &Step,
    value: &mut Value<'_>,
    place: &Place<'_>,
) -> Verdict {
    // The steps of an applied rule note their own changes, and a conversion is none.
    let mut nested = step.bindings.nested.iter();
    if step.role.type_rule || nested.any(|(_, nesting)| *nesting == Nesting::Apply) {
        return sanitizer.sanitize(value, &Scope { place });
    }
    let before = value.clone();
    let verdict = sanitizer.sanitize(value, &Scope { place });
    let is_same_text = before.as_str().is_some() && before.as_str() == value.as_str();
    if !is_same_text && before != *value {
        place.note_changed();
    }
    verdict
}
