//! Law 5: two ways to write the same rules give the same verdict.
//!
//! Steps run in order, and where several declarations match one value, their spelling decides that
//! order. So the laws that respell one declaration first remove the others that reach its value.

use serde_json::Value;

use super::agree;
use crate::generate::{self, Case, Shape};
use crate::model::{Field, Fields, Modifier, Path, Rule, Rules, Segment, Step, Union};
use crate::runner::{Tried, holds};
use crate::sent::Encoding;
use crate::verdict::Verdict;

/// Whether a declaration has rules for the values within its own.
fn reaches_within(field: &Field) -> bool {
    let steps = field.rule.steps();
    field.union.is_some()
        || steps
            .iter()
            .any(|step| matches!(step, Step::Named(_) | Step::Each(_)))
}

/// Leaves the file's own declaration of `path` as the only one that matches its values. Of those
/// below it, the ones for which `keeps_below` is true stay.
fn isolate(rules: &mut Rules, path: &Path, keeps_below: impl Fn(&Path) -> bool) {
    for (index, fields) in rules.top_level_mut().into_iter().enumerate() {
        fields.0.retain(|(other, field)| {
            if other == path {
                index == 0
            } else if other.starts_with(path) {
                keeps_below(other)
            } else if path.starts_with(other) {
                !reaches_within(field)
            } else {
                !other.forks_at_wildcard(path)
            }
        });
    }
}

/// The order of fields, types, tagged variants and groups does not matter, nor whether children are
/// nested in their parent's table. Two groups keep their order if their paths meet.
#[test]
fn law_5_the_order_of_declarations_does_not_matter() {
    holds(500, |case: &Case, dice| {
        let mut shuffled = case.rules.clone();
        shuffled.nests_children = dice.percent(50);
        dice.shuffle(&mut shuffled.types);
        shuffled.edit_fields(&mut |field| {
            dice.shuffle(&mut field.fields.0);
            if let Some(Union {
                tag: Some(_),
                variants,
            }) = &mut field.union
            {
                dice.shuffle(variants);
            }
        });
        for group in &mut shuffled.groups {
            dice.shuffle(&mut group.fields.0);
            dice.shuffle(&mut group.conditions);
        }
        if let [.., first, second] = &mut shuffled.groups[..]
            && !first
                .fields
                .paths()
                .any(|path| second.fields.paths().any(|other| path.meets(other)))
        {
            std::mem::swap(first, second);
        }
        // A message lists a union's tags in their order.
        agree(
            &case.rules,
            &shuffled,
            &case.inputs,
            Verdict::without_messages,
        )
    });
}

/// The declaration of `path` with the type that its last step names written out.
fn write_out(fields: &mut Fields, path: &Path, definition: &Field) {
    let mut written = definition.clone();
    for (inner, mut child) in std::mem::take(&mut written.fields).0 {
        // Paths in a type's rules start at the type.
        child.rule.edit_all(&mut |rule| {
            for step in &mut rule.0 {
                if let Step::Reference(_, other) | Step::When { other, .. } = step {
                    *other = path.join(other);
                }
            }
        });
        fields.declare(path.join(&inner), child);
    }
    let field = fields.get_mut(path).unwrap();
    field.rule.0.pop();
    if !definition.fields.0.is_empty() {
        // A type with fields refuses a value that cannot have them, as any rule on the parent does.
        field.rule.0.push(Step::Modifier(Modifier::Optional));
    }
    field.rule.0.extend(written.rule.0);
    field.unknown = field.unknown.or(written.unknown);
    field.union = written.union;
}

/// A named type equals its rule and its fields written out.
///
/// A type's fields count only where the value is a list or map, so if it has fields, the input has
/// one at each place that the path matches. Messages name other fields by their paths, which differ.
/// `unknown` is not inherited into or out of a type, so only the file as a whole has it. `distinct` in
/// a type spans the list that the type is an entry of, so the type has none. A form's single value
/// is a list of one until a recursive type meets itself, which is a level later if it is written out
/// once, so such a type gets no forms.
#[test]
fn law_5_a_named_type_is_its_fields_written_out() {
    holds(900, |case: &Case, dice| {
        let mut case = case.clone();
        let policy = case.rules.root.unknown;
        case.rules.edit_fields(&mut |field| {
            field.unknown = None;
            field.rule.edit_all(&mut |rule| {
                rule.0
                    .retain(|step| !matches!(step, Step::Check("distinct")));
            });
        });
        case.rules.root.unknown = policy;
        let mut typed = Vec::new();
        for (path, field) in &case.rules.root.fields.0 {
            if let Some(Step::Named(name)) = field.rule.0.last() {
                typed.push((path, case.rules.named_type(name).unwrap()));
            }
        }
        let Some((path, definition)) = dice.pick_any(&typed) else {
            return Ok(Tried::Skipped);
        };
        let mut named = case.rules.clone();
        isolate(&mut named, path, |below| {
            let child = Path(below.0[..=path.len()].to_vec());
            !definition
                .fields
                .paths()
                .any(|inner| path.join(inner).meets(&child))
        });
        let mut written = named.clone();
        write_out(&mut written.root.fields, path, definition);
        // Cleaning that goes round in a circle is found within a type, and not across its border.
        if written
            .compile()
            .is_err_and(|error| generate::is_conflict(&error))
        {
            return Ok(Tried::Skipped);
        }
        let mut inputs = case.inputs.clone();
        if !definition.fields.0.is_empty() {
            inputs.retain(|sent| has_containers_at(path, &sent.as_received()));
        }
        if contains_itself(&named, path) {
            inputs.retain(|sent| matches!(sent.encoding, Encoding::Json | Encoding::ExactJson));
        }
        agree(&named, &written, &inputs, Verdict::without_messages)
    });
}

/// Whether the type that the declaration of `path` names has itself among its entries.
fn contains_itself(rules: &Rules, path: &Path) -> bool {
    let Some(own @ Step::Named(name)) = rules.root.fields.get(path).unwrap().rule.0.last() else {
        return false;
    };
    let fields = rules.named_type(name).unwrap().with_inner();
    let mut steps = fields.into_iter().flat_map(|field| field.rule.steps());
    steps.any(|step| step.to_string() == own.to_string())
}

/// Whether each place that the path matches holds a map, or a list where its shape is one.
fn has_containers_at(path: &Path, document: &Value) -> bool {
    let is_container = |place: &String| {
        let shape = place.split('/').skip(1).fold(Shape::Root, Shape::child);
        match document.pointer(place) {
            Some(Value::Array(_)) => matches!(shape, Shape::List(_)),
            Some(Value::Object(_)) => !matches!(shape, Shape::List(_)),
            _ => false,
        }
    };
    let is_entered = |length: usize| {
        let outer = Path(path.0[..length].to_vec());
        let places = outer.places(document);
        let is_needed = |place: &&String| length == path.len() || document.pointer(place).is_some();
        places.iter().filter(is_needed).all(is_container)
    };
    (1..=path.len()).all(is_entered)
}

/// Whether the rule, or a type that it may name, has a sanitizer that can leave nothing of a text.
fn may_empty(rule: &Rule, rules: &Rules) -> bool {
    let empties = |step: &&Step| matches!(step, Step::Sanitizer("remove:digit"));
    let names_type = rule
        .steps()
        .iter()
        .any(|step| matches!(step, Step::Named(_)));
    rule.steps().iter().any(empties) || (names_type && rules.all_steps().iter().any(empties))
}

/// `v = "list|each:(RULE)"` equals `v = "list"` with `"v.*" = "RULE"`, and likewise for a map.
///
/// `every_field` and a dialect's cleaning are for declared fields, which the entries under `each` are
/// not: those are cleaned as part of the list. So there is no `every_field`, no field opts out, and in
/// a dialect no sanitizer empties an entry. A type under `each` inherits only the file's `unknown`.
/// A wildcard's rules run even after `v` has failed, so the input has a list or map there.
#[test]
fn law_5_each_is_a_wildcard() {
    holds(900, |case: &Case, dice| {
        let mut wildcards = case.rules.root.fields.0.clone();
        wildcards.retain(|(path, _)| path.ends_in_wildcard());
        let Some((path, entry)) = dice.pick_any(&wildcards) else {
            return Ok(Tried::Skipped);
        };
        let parent = path.parent();
        let mut with_each = case.rules.clone();
        with_each.every_field = Rule::default();
        let policy = with_each.root.unknown;
        with_each.edit_fields(&mut |field| {
            field.skips_every_field = false;
            field.unknown = None;
        });
        with_each.root.unknown = policy;
        if with_each.is_laravel && may_empty(&entry.rule, &with_each) {
            return Ok(Tried::Skipped);
        }
        isolate(&mut with_each, &parent, |_| false);
        with_each
            .root
            .fields
            .0
            .retain(|(other, _)| *other != parent);
        with_each.root.fields.declare(
            parent.clone(),
            Field::new(Shape::Anything, Rule::of(Step::Type("array"))),
        );

        let mut with_wildcard = with_each.clone();
        with_wildcard.root.fields.declare(
            parent.child(Segment::Wildcard),
            Field::new(entry.shape, entry.rule.clone()),
        );
        with_each.root.fields.declare(
            parent.clone(),
            Field::new(Shape::Anything, Rule::of(Step::Each(entry.rule))),
        );

        let mut inputs = case.inputs.clone();
        inputs.retain(|sent| has_containers_at(&parent, &sent.as_received()));
        agree(
            &with_wildcard,
            &with_each,
            &inputs,
            Verdict::without_messages,
        )
    });
}

/// A union of one variant equals that variant.
///
/// A variant is chosen for a value that is there, so the steps about an absent one stay with the
/// field, and come first. The variant gets all the others. If one of the field's steps fails, no
/// variant is chosen, so faults within a field that has failed are not compared. Nor are messages,
/// since a type's label goes into the variant with the type. In Laravel's dialect null goes to the
/// variant, and so does text of only spaces that is not trimmed, so there the field is trimmed.
#[test]
fn law_5_a_union_of_one_variant_is_that_variant() {
    holds(600, |case: &Case, dice| {
        let mut plain = case.rules.clone();
        let Some((path, mut field)) = dice.pick_any(&plain.root.fields.0) else {
            return Ok(Tried::Skipped);
        };
        isolate(&mut plain, &path, |_| true);
        field.skips_every_field &= !plain.is_laravel;
        field
            .rule
            .0
            .retain(|step| !matches!(step, Step::When { .. }));
        let (outer, inner): (Vec<_>, Vec<_>) = field
            .rule
            .0
            .iter()
            .cloned()
            .partition(Step::concerns_absence);
        field.rule = Rule([outer.clone(), inner.clone()].concat());
        *plain.root.fields.get_mut(&path).unwrap() = field.clone();

        let mut variant = Field::new(field.shape, Rule(inner));
        variant.union = field.union.take();
        field.rule = Rule(outer);
        field.union = Some(Union {
            tag: None,
            variants: vec![("only", variant)],
        });
        let mut wrapped = plain.clone();
        *wrapped.root.fields.get_mut(&path).unwrap() = field;
        agree(&plain, &wrapped, &case.inputs, |verdict| {
            verdict.without_messages().outermost_faults()
        })
    });
}
