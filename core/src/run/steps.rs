//! Runs one field's steps on its value.

use super::{Mode, Place, Stop, nested, output};
use crate::Value;
use crate::compile::{Classes, Step};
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
///
/// Most values are filled, stay so, and pass each step. Anything else is left to [`run_from`].
pub(super) fn run(place: &Place<'_>, value: &mut Value<'_>, mut class: Classes) -> State {
    let (node, scope) = (place.node, Scope { place });
    let is_usual = |class: Classes| {
        class.meets(Classes::FILLED) && !class.meets(node.shortcuts.prepared | Classes::CONTAINER)
    };
    if !is_usual(class) || needs_care(place) || place.mode.only_cleans() || place.run.halted.get() {
        return start(place, value, class);
    }
    let mut steps = node.steps.iter();
    while let Some(step) = steps.next() {
        if step.skips.meets(class) {
            continue;
        }
        let (before, index) = (class, || node.steps.len() - steps.len() - 1);
        if step.is_implied && place.origin.exact {
            return run_from(
                place,
                value,
                class,
                node.info.default.as_ref(),
                index(),
                None,
            );
        }
        let verdict = match &step.action {
            Action::Check(validator) => validator.validate(value, &scope),
            Action::Clean(sanitizer) => {
                let verdict = sanitizer.sanitize(value, &scope);
                class = Classes::of(value, node);
                verdict
            }
            Action::Modify(_) => call(step, value, place),
        };
        if verdict.is_err() || !is_usual(class) {
            return run_from(
                place,
                value,
                before,
                node.info.default.as_ref(),
                index(),
                Some(verdict),
            );
        }
    }
    State::Passed
}

#[inline]
fn needs_care(place: &Place<'_>) -> bool {
    place.is_metered() || place.mode == Mode::Outcome
}

/// Prepares the value, and runs all its steps.
#[inline(never)]
fn start(place: &Place<'_>, value: &mut Value<'_>, mut class: Classes) -> State {
    let node = place.node;
    if place.run.halted.get() {
        return State::Ended;
    }
    class = as_read(class, place);
    let mut default = node.info.default.as_ref();
    if class.meets(node.shortcuts.prepared) {
        if let Some(state) = prepare(place, value, class) {
            return state;
        }
        default = default.filter(|_| !class.meets(Classes::NO_VALUE));
        class = as_read(Classes::of(value, node), place);
    }
    run_from(place, value, class, default, 0, None)
}

/// Runs the steps from the index `first` on. `known` is the verdict of that step if it has been
/// called already, and `class` is that of the value before it.
///
/// When a sanitizer empties the value, the loop starts again: with the default if there is one,
/// and else to run the earlier presence rules once more, so that `required|trim` refuses `" "`.
#[inline(never)]
fn run_from(
    place: &Place<'_>,
    value: &mut Value<'_>,
    mut class: Classes,
    mut default: Option<&Value<'static>>,
    first: usize,
    mut known: Option<Verdict>,
) -> State {
    let node = place.node;
    let cleaning = Classes::CLEANING.when(place.mode.only_cleans());
    // Steps are counted from 1. Those before `emptied_by` have run once already.
    let (mut state, mut number, mut emptied_by) = (State::Passed, first, 0);
    while let Some(step) = node.steps.get(number) {
        number += 1;
        if step.skips.meets(class | cleaning)
            || (number <= emptied_by && (!step.role.presence || number == emptied_by))
        {
            continue;
        }
        let verdict = known
            .take()
            .unwrap_or_else(|| call_with_care(step, value, place));
        let before = class;
        if let Action::Clean(_) = step.action {
            class = match as_read(Classes::of(value, node), place) {
                Classes::NULL if before != Classes::NULL && !step.role.null_is_checked => {
                    Classes::ALLOWED_NULL
                }
                after => after,
            };
        }
        if verdict.is_err_and(|fault| act_on_fault(place, step, value, fault, &mut state)) {
            break;
        }
        if before.meets(Classes::FILLED) && !class.meets(Classes::FILLED) && number > emptied_by {
            (emptied_by, number) = (number, 0);
            if let Some(default) = default.take_if(|_| class.meets(Classes::NO_VALUE)) {
                (*value, emptied_by) = (default.clone(), 0);
                class = as_read(Classes::of(value, node), place);
            }
        }
    }
    if class == Classes::BLANK {
        *value = Value::Null;
    }
    state
}

/// Calls a step, with all that may be involved beside its filter.
#[inline]
fn call_with_care(step: &Step, value: &mut Value<'_>, place: &Place<'_>) -> Verdict {
    if place.is_metered() && !place.pay_for_step(step, value) {
        Err(nested::reported(true))
    } else if step.is_implied
        && step.filter.is_some()
        && place.origin.exact
        && let Some(verdict) = without_converting(step, value, place)
    {
        verdict
    } else if step.judges_entries
        && value.entry_count() > Some(0)
        && let Some(mut clean) = output::with_clean_entries(place, value)
    {
        call(step, &mut clean, place)
    } else {
        call(step, value, place)
    }
}

#[inline]
fn call(step: &Step, value: &mut Value<'_>, place: &Place<'_>) -> Verdict {
    match &step.action {
        Action::Check(validator) => validator.validate(value, &Scope { place }),
        Action::Clean(sanitizer) if place.mode == Mode::Outcome => {
            note_change(&**sanitizer, step, value, place)
        }
        Action::Clean(sanitizer) => sanitizer.sanitize(value, &Scope { place }),
        Action::Modify(_) => Err(Fault::internal("a modifier was compiled as a step")),
    }
}

/// In exact input blank text is text like any other.
#[inline]
fn as_read(class: Classes, place: &Place<'_>) -> Classes {
    if class == Classes::BLANK && place.origin.exact {
        Classes::EMPTY
    } else {
        class
    }
}

/// In exact input the Rust type alone decides what it takes. The steps that it implies convert
/// nothing, and only lend their messages to what it refuses. `None` if the step is to run.
#[cold]
fn without_converting(step: &Step, value: &Value<'_>, place: &Place<'_>) -> Option<Verdict> {
    match (place.node.fits?(value, &Scope { place }), &step.action) {
        (Err(_), Action::Check(_)) => None,
        (Err(Fault(Signal::Case(_))), _) => Some(Err(Fault::new())),
        _ => Some(Ok(())),
    }
}

/// What happens before the first step. Gives a state if the field ends here.
#[inline]
fn prepare(place: &Place<'_>, value: &mut Value<'_>, class: Classes) -> Option<State> {
    let (node, is_form) = (place.node, place.origin.untyped);
    if let Value::Unreadable(flaw) = value {
        place.report_flaw(*flaw);
        return Some(State::Ended);
    }
    match (&node.info.default, &node.unsent) {
        (Some(default), _) if class.meets(Classes::NO_VALUE) => *value = default.clone(),
        (_, Some(unsent)) if class.meets(Classes::UNSENT) && is_form => *value = unsent.clone(),
        _ if class == Classes::ABSENT && node.info.sometimes => return Some(State::Passed),
        _ => {}
    }
    if node.wraps && is_form && Classes::of(value, node).meets(Classes::SINGLE) {
        *value = vec![std::mem::take(value)].into();
    }
    None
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
    let is_applied = step
        .bindings
        .nested
        .iter()
        .any(|(_, nesting)| *nesting == Nesting::Apply);
    let before = (!step.role.type_rule && !is_applied).then(|| value.clone());
    let verdict = sanitizer.sanitize(value, &Scope { place });
    if before.is_some_and(|before| {
        before != *value && (before.as_str().is_none() || before.as_str() != value.as_str())
    }) {
        place.note_changed();
    }
    verdict
}

/// Says whether the field ends.
#[cold]
fn act_on_fault(
    place: &Place<'_>,
    step: &Step,
    value: &Value<'_>,
    fault: Fault,
    state: &mut State,
) -> bool {
    let stops =
        place.node.info.bail || !place.mode.reports() || place.run.options.stop != Stop::Never;
    let ends_field = match fault.0 {
        Signal::Exclude | Signal::Omit => {
            let is_excluded = matches!(fault.0, Signal::Exclude);
            if !state.failed() {
                *state = if is_excluded {
                    State::Excluded
                } else {
                    State::Omitted
                };
            }
            return is_excluded;
        }
        Signal::Defer(deferral) => {
            if place.mode.reports() && !state.failed() && !place.defer(step, value, *deferral) {
                *state = State::Failed;
            }
            return false;
        }
        Signal::Reported { ends_field } => ends_field,
        _ => {
            let ends_field = fault.is_internal() || step.role.presence || step.role.type_rule;
            let explains = matches!(fault.0, Signal::Explain) && !stops;
            place.fail(Some(step), fault, Some(value));
            if explains {
                nested::explain(place, step, value);
            }
            if (step.role.size_rule || step.role.type_rule) && value.entry_count().is_some() {
                place.cancel_lookups_within();
            }
            ends_field
        }
    };
    if place.mode.only_cleans() {
        return ends_field;
    }
    *state = if ends_field {
        State::Ended
    } else {
        State::Failed
    };
    ends_field || stops
}
