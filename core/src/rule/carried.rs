//! Carries closures through a filter's arguments.
//!
//! Arguments pass through serde, which moves only data. So while `any([closure, ..])` is made, each
//! step that holds a closure goes into a list, and `{ "$closure": INDEX }` takes its place. While
//! the `any` is compiled, the same list turns that back into the step.

use std::cell::RefCell;

use super::Written;
use crate::{Map, Value};

const KEY: &str = "$closure";

thread_local! {
    /// The list of the filter whose arguments are being written or read.
    static STEPS: RefCell<Option<Vec<Written>>> = const { RefCell::new(None) };
}

/// Runs `work` with this list, and gives the list back.
pub(crate) fn with_steps<R>(steps: Vec<Written>, work: impl FnOnce() -> R) -> (R, Vec<Written>) {
    /// Puts the outer list back, also if a plugin panics.
    struct Restore(Option<Vec<Written>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            STEPS.set(self.0.take());
        }
    }

    let _outer = Restore(STEPS.replace(Some(steps)));
    let result = work();
    (result, STEPS.take().unwrap_or_default())
}

/// The data that takes a step's place. `None` if it is not being written as an argument.
pub(super) fn stand_in(step: &Written) -> Option<Value<'static>> {
    let index = STEPS.with_borrow_mut(|steps| {
        let steps = steps.as_mut()?;
        let known = steps.iter().position(|known| known == step);
        Some(known.unwrap_or_else(|| {
            steps.push(step.clone());
            steps.len() - 1
        }))
    })?;
    Some(Map::from_iter([(KEY, Value::from(index))]).into())
}

/// The step whose place these arguments took, if they did.
pub(super) fn step_for(arguments: &Value<'_>) -> Option<Written> {
    let index = arguments.as_map()?.get(KEY)?.as_number()?.as_i64()?;
    STEPS.with_borrow(|steps| steps.as_ref()?.get(usize::try_from(index).ok()?).cloned())
}
