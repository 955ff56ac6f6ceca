//! What happens to a value before its first step: a default takes its place, a form's single value
//! becomes a list, or the field ends at once.

use super::place::Replaced;
use super::steps::Steps;
use super::{Container, Place, State, others};
use crate::Value;
use crate::compile::{Classes, Node, Standing};

#[inline(never)]
pub(super) fn and_run(place: &Place<'_>, value: &mut Value<'_>, class: Classes) -> State {
    let node = place.node;
    match node.standing {
        Standing::Idle => return State::Excluded,
        Standing::Wildcard if class == Classes::ABSENT => return State::Excluded,
        _ => {}
    }
    if let Value::Unreadable(flaw) = value {
        place.report_flaw(*flaw);
        return State::Ended;
    }
    if let Some(default) = default_for(class, place) {
        *value = default.clone();
        wrap(place, value);
        let replaced = if class == Classes::ABSENT {
            Replaced::Absent
        } else {
            Replaced::Empty
        };
        let place = &Place {
            replaced: Some(replaced),
            ..*place
        };
        return Steps::on_default(place, value).run_all();
    }
    if class == Classes::ABSENT && node.info.sometimes {
        return State::Passed;
    }
    let class = if wrap(place, value) {
        Classes::of(value, node)
    } else {
        class
    };
    Steps::new(place, value, class).run_all()
}

/// The field's default, or else what a form means by leaving it out.
fn default_for<'p>(class: Classes, place: &Place<'p>) -> Option<&'p Value<'static>> {
    let node = place.node;
    if node.info.default.is_some() && class.meets(Classes::NO_VALUE) {
        return node.info.default.as_ref();
    }
    if !place.origin.untyped || !class.meets(Classes::UNSENT) {
        return None;
    }
    let has_fields = !node.named.is_empty() || !node.parts.is_empty();
    let is_same_field = |outer: &Container<'_, '_>| {
        let declared = outer.place.parent.map(|its| its.node_for(outer.place.key));
        declared.is_some_and(|declared| std::ptr::eq(declared, node))
    };
    if has_fields && is_made_up_above(place, is_same_field) {
        return None;
    }
    node.unsent.as_ref()
}

/// In a form, makes a list of one where a list is wanted. Says whether it did.
fn wrap(place: &Place<'_>, value: &mut Value<'_>) -> bool {
    let node = place.node;
    if !node.wraps || !place.origin.untyped || !Classes::of(value, node).meets(Classes::SINGLE) {
        return false;
    }
    let has_same_entries = |outer: &Container<'_, '_>| {
        let is_declared_alike = |(own, others): (&Node, &Node)| {
            let mut declarations = own.declarations.iter();
            declarations.any(|id| others.declarations.contains(id))
        };
        let entries = node.wildcard.map(|id| place.plan.node(id));
        std::ptr::eq(node, outer.place.node)
            || entries.zip(outer.wildcard).is_some_and(is_declared_alike)
    };
    if is_made_up_above(place, has_same_entries) {
        return false;
    }
    *value = vec![std::mem::take(value)].into();
    true
}

/// Whether a container above is of the same kind, and was made up by the engine and not sent. Making
/// up another would have no end: `v=x` is a list of one `x`, which is a list of one `x`, and so on.
fn is_made_up_above(place: &Place<'_>, is_same: impl Fn(&Container<'_, '_>) -> bool) -> bool {
    let mut above = std::iter::successors(place.parent, |outer| outer.place.parent);
    let nearest = above.find(|outer| is_same(outer));
    nearest.is_some_and(|outer| {
        let is_child = outer.place.parent.is_some();
        is_child && others::own_value(outer.place).entry_count().is_none()
    })
}
