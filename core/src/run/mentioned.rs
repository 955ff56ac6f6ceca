//! Finds out what the message of a failed step needs to know of the fields that the step has read.

use std::borrow::Cow;

use super::{Place, others};
use crate::compile::Step;
use crate::path::{self, Segment};
use crate::plugin::reference::Reference;
use crate::report::{OtherField, OtherValue};

/// Those of the step's references of which the rules alone do not tell enough.
pub(super) fn other_fields(place: &Place<'_>, step: &Step) -> Vec<OtherField> {
    let is_wanted = |reference: &&Reference| {
        (reference.is_shown || !reference.wildcards.is_empty()) && !place.run.is_report_full()
    };
    let describe = |reference: &Reference| {
        let value = if reference.is_shown {
            others::to_show(place, &reference.path)
        } else {
            None
        };
        OtherField {
            path: reference.path.to_string(),
            exact_path: exact_path(place, reference),
            value: value.as_ref().map(OtherValue::of),
        }
    };
    let references = step.bindings.single_references.iter();
    references.filter(is_wanted).map(describe).collect()
}

fn exact_path(place: &Place<'_>, reference: &Reference) -> Option<String> {
    if reference.wildcards.is_empty() {
        return None;
    }
    let mut wildcards = reference.wildcards.iter();
    let keys = path::split(&reference.path.path).map(|segment| match segment {
        Segment::Key(key) => Some(key),
        Segment::Each => Some(others::above(place, *wildcards.next()?)?.key.text()),
    });
    Some(keys.collect::<Option<Vec<Cow<'_, str>>>>()?.join("."))
}
