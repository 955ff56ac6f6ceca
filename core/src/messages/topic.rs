//! A fault, as the search for its message sees it.

use crate::Value;
use crate::fault::Details;
use crate::report::{OtherField, StepWording};

/// What a message is to be found for.
pub(crate) struct Topic<'t> {
    pub(crate) step: &'t StepWording,
    pub(crate) code: &'t str,
    pub(crate) case: &'t str,
    /// The path of the value.
    pub(crate) field: Option<&'t str>,
    /// The fault's own.
    pub(crate) own_message: Option<&'t str>,
    /// The code that the client sees, if the step was given one. A message for it comes first.
    pub(crate) chosen_code: Option<&'t str>,
    /// The code is the fault's own, not the filter's name.
    pub(crate) renamed: bool,
    pub(crate) own_params: &'t [(&'static str, Value<'static>)],
    pub(crate) other_fields: &'t [OtherField],
}

impl<'t> Topic<'t> {
    pub(crate) fn new(
        step: &'t StepWording,
        case: &'t str,
        details: Option<&'t Details>,
        field: Option<&'t str>,
    ) -> Self {
        let own_code = details.and_then(|details| details.code.as_deref());
        let is_internal = details.is_some_and(|details| details.internal.is_some());
        Self {
            step,
            code: own_code.unwrap_or(step.code()),
            case,
            field,
            own_message: details.and_then(|details| details.message.as_deref()),
            chosen_code: step.chosen_code.as_deref().filter(|_| !is_internal),
            renamed: own_code.is_some(),
            own_params: details.map_or(&[], |details| &details.params),
            other_fields: &[],
        }
    }

    pub(crate) fn other_field(&self, path: &str) -> Option<&'t OtherField> {
        self.other_fields.iter().find(|other| other.path == path)
    }

    /// The argument that names a field where the filter's message counts with it, which would read
    /// "at least budget characters".
    pub(crate) fn counted_reference(&self) -> Option<&'t str> {
        let filter = self.step.filter.filter(|_| !self.renamed)?;
        self.step.counted_reference(filter.english(self.case))
    }
}
