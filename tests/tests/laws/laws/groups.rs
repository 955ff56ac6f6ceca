//! Laws 3 and 4: a group is its fields if its condition holds, and nothing if it fails.
//!
//! Both compare values, faults and messages, in any order. The generator sees to it that no two
//! groups each declare a field that the other tests.

use super::agree;
use crate::generate::{Case, Shape};
use crate::model::{Field, Group, Modifier, Path, Rule, Rules, Step};
use crate::runner::{Tried, holds};
use crate::sent::{Sent, pointers, with_input};
use crate::verdict::Verdict;

/// For each input, whether a group's condition holds. A condition sees the tested field as it is
/// cleaned without that group, so the filter `when` is asked, in the rules without the group.
pub(crate) fn condition_holds(
    rules: &Rules,
    index: usize,
    inputs: &[Sent],
) -> Result<Vec<bool>, String> {
    const PROBES: [&str; 2] = ["first_probe", "second_probe"];
    let mut probed = rules.clone();
    let group = probed.groups.remove(index);
    let probes = &PROBES[..group.conditions.len()];
    for (probe, (other, test)) in probes.iter().zip(group.conditions) {
        let then = Rule::of(Step::Presence("required"));
        let mut field = Field::new(
            Shape::Text,
            Rule::of(Step::When {
                other,
                test,
                then,
                otherwise: Rule::default(),
            }),
        );
        field.skips_every_field = true;
        // First, so that a full report cannot lack it.
        probed.root.fields.0.insert(0, (Path::key(probe), field));
    }
    // A variant's sanitizers count, but the probes must not fail a variant's trial.
    probed.root.union.take_if(|union| union.tag.is_none());
    let probed = probed.compile()?;
    let holds_for = |sent: &Sent| {
        let report = with_input!(sent, |input| probed.check(input).err());
        let is_met = |probe: &&str| {
            report
                .as_ref()
                .is_some_and(|report| report.of_field(probe).next().is_some())
        };
        if group.needs_all {
            probes.iter().all(is_met)
        } else {
            probes.iter().any(is_met)
        }
    };
    Ok(inputs.iter().map(holds_for).collect())
}

fn inputs_where(inputs: &[Sent], answers: &[bool], wanted: bool) -> Vec<Sent> {
    let chosen = inputs
        .iter()
        .zip(answers)
        .filter(|(_, answer)| **answer == wanted);
    chosen.map(|(sent, _)| sent.clone()).collect()
}

/// Whether the input has a field that only this group declares.
fn has_own_field(sent: &Sent, group: &Group, others: &Rules) -> bool {
    let document = sent.as_received();
    let is_declared = |path: &Path| {
        let mut declared = others.root.fields.paths();
        declared.any(|other| other.starts_with(path))
    };
    let is_sent = |path: &Path| {
        let places = path.places(&document);
        places.iter().any(|place| document.pointer(place).is_some())
    };
    group.fields.paths().any(|path| {
        let mut beginnings = (1..=path.len()).map(|length| Path(path.0[..length].to_vec()));
        beginnings.any(|path| !is_declared(&path) && is_sent(&path))
    })
}

/// Whether the input is a form with a list that has gaps, such as `v[1]=a`. That is a map unless some
/// rule asks for a list, and a form has to be read before a condition can be tested on it.
fn has_two_readings(sent: &Sent) -> bool {
    let document = sent.as_received();
    let has_gaps = |place: &String| {
        let map = document.pointer(place).and_then(|value| value.as_object());
        map.is_some_and(|map| map.keys().all(|key| key.parse::<usize>().is_ok()))
    };
    sent.encoding.is_form() && pointers(&document).iter().any(has_gaps)
}

fn steps_of(group: &Group) -> impl Iterator<Item = &Step> {
    let fields = group.fields.0.iter();
    let fields = fields.flat_map(|(_, field)| field.with_inner());
    fields.flat_map(|field| field.rule.steps())
}

fn says_list_or_map(group: &Group) -> bool {
    steps_of(group).any(|step| {
        matches!(
            step,
            Step::Type("list" | "map" | "array") | Step::Named(_) | Step::Each(_)
        )
    })
}

/// Whether the group labels a field that some rule reads. A message calls another field by one
/// label, whichever groups hold.
fn labels_a_read_field(group: &Group, rules: &Rules) -> bool {
    let is_read = |path: &Path| {
        let mut steps = rules.all_steps().into_iter();
        steps.any(|step| matches!(step, Step::Reference(_, other) if other.meets(path)))
    };
    let mut fields = group.fields.0.iter();
    fields.any(|(path, field)| field.label.is_some() && is_read(path))
}

/// Whether the group may make a field secret. No message shows a value that holds such a field,
/// whichever groups hold.
fn may_hold_secret(group: &Group) -> bool {
    steps_of(group).any(|step| matches!(step, Step::Modifier(Modifier::Secret) | Step::Named(_)))
}

fn view(has_same_messages: bool) -> impl Fn(Verdict) -> Verdict {
    move |verdict| {
        if has_same_messages {
            verdict
        } else {
            verdict.without_messages()
        }
    }
}

/// Law 3: a group whose condition fails changes nothing. The file might as well not have it.
///
/// The group's own fields are left out, even where undeclared ones are kept or refused. So if the
/// file says `unknown` anywhere, the input has none of them. If the group asks for a list or map, the
/// input is no form that [has two readings](has_two_readings).
#[test]
fn law_3_a_group_whose_condition_fails_changes_nothing() {
    holds(900, |case: &Case, dice| {
        if case.rules.groups.is_empty() {
            return Ok(Tried::Skipped);
        }
        let index = dice.below(case.rules.groups.len());
        let answers = condition_holds(&case.rules, index, &case.inputs)?;
        let mut without = case.rules.clone();
        let group = without.groups.remove(index);
        let mut inputs = inputs_where(&case.inputs, &answers, false);
        let mut fields = without.all_fields().into_iter();
        if fields.any(|field| field.unknown.is_some()) {
            inputs.retain(|sent| !has_own_field(sent, &group, &without));
            // A rule may make a list of a single value.
            inputs.retain(|sent| !Shape::Root.has_single_for_container(&sent.as_received()));
        }
        if says_list_or_map(&group) {
            inputs.retain(|sent| !has_two_readings(sent));
        }
        let changes_messages = may_hold_secret(&group) || labels_a_read_field(&group, &case.rules);
        agree(&case.rules, &without, &inputs, view(!changes_messages))
    });
}

/// Law 4: a group whose condition holds is the same as declaring its fields after the file's own.
///
/// Steps run in the order of the groups, so they are taken from the first on: each is written out
/// for the inputs where it holds, and the next is then looked at in the file that results.
#[test]
fn law_4_a_group_whose_condition_holds_is_its_fields() {
    holds(900, |case: &Case, _| {
        let mut rules = case.rules.clone();
        let mut tried = Tried::Skipped;
        while !rules.groups.is_empty() {
            let answers = condition_holds(&rules, 0, &case.inputs)?;
            let mut direct = rules.clone();
            for (path, field) in direct.groups.remove(0).fields.0 {
                direct.root.fields.declare(path, field);
            }
            if agree(
                &rules,
                &direct,
                &inputs_where(&case.inputs, &answers, true),
                view(!labels_a_read_field(&rules.groups[0], &rules)),
            )? == Tried::Held
            {
                tried = Tried::Held;
            }
            rules = direct;
        }
        Ok(tried)
    });
}
