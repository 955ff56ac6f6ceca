//! Counts what the generators make, so that no law can hold only because nothing tests it.

use std::collections::BTreeMap;

use crate::dice::Dice;
use crate::family::{Family, MEMBERS, Request};
use crate::generate::Case;
use crate::laws::groups::condition_holds;
use crate::model::{Modifier, Path, Rules, Step};
use crate::runner::Generated;
use crate::sent::{Encoding, with_input};
use crate::verdict::Verdict;

const CASES: usize = 500;

/// Each feature of a rule file, and whether these rules have it.
fn features(rules: &Rules) -> Vec<(&'static str, bool)> {
    let fields = rules.all_fields();
    let steps = rules.all_steps();
    let has_step = |is_wanted: fn(&Step) -> bool| steps.iter().copied().any(is_wanted);
    let has_modifier = |modifier| steps.contains(&&Step::Modifier(modifier));
    let unions = || fields.iter().filter_map(|field| field.union.as_ref());
    let own = &rules.root.fields;
    let grouped = || rules.groups.iter().flat_map(|group| group.fields.paths());
    let group_meets = |how: fn(&Path, &Path) -> bool| {
        grouped().any(|path| {
            own.paths()
                .any(|other| path.meets(other) && how(path, other))
        })
    };
    let overlaps = |path: &Path| {
        own.paths()
            .any(|other| path.meets(other) && path.forks_at_wildcard(other))
    };
    let is_within_type = |path: &Path| {
        own.0.iter().any(|(outer, field)| {
            let has_type = field
                .rule
                .0
                .iter()
                .any(|step| matches!(step, Step::Named(_)));
            has_type && path.len() > outer.len() && path.meets(outer)
        })
    };
    let is_recursive = |name: &String| {
        let inner = rules.named_type(name).unwrap().with_inner();
        inner
            .iter()
            .any(|field| field.rule.steps().contains(&&Step::Named(name.clone())))
    };
    let tests_own_field = rules.groups.iter().any(|group| {
        let mut tested = group.conditions.iter();
        tested.any(|(tested, _)| group.fields.paths().any(|path| path.meets(tested)))
    });
    vec![
        (
            "a wildcard beside a name or an index",
            own.paths().any(overlaps),
        ),
        ("a named type", !rules.types.is_empty()),
        (
            "a recursive type",
            rules.types.iter().any(|(name, _)| is_recursive(name)),
        ),
        (
            "when_all",
            rules
                .groups
                .iter()
                .any(|group| group.needs_all && group.conditions.len() > 1),
        ),
        (
            "when_any",
            rules
                .groups
                .iter()
                .any(|group| !group.needs_all && group.conditions.len() > 1),
        ),
        ("several groups", rules.groups.len() > 1),
        (
            "a group on a declared field",
            group_meets(|grouped, own| grouped == own),
        ),
        (
            "a group on a parent",
            group_meets(|grouped, own| grouped.len() < own.len()),
        ),
        (
            "a group on a child",
            group_meets(|grouped, own| grouped.len() > own.len()),
        ),
        (
            "a group on a wildcard's entries",
            group_meets(|grouped, _| grouped.has_wildcard()),
        ),
        ("a group on a type's field", grouped().any(is_within_type)),
        ("a group on the field that it tests", tests_own_field),
        ("a tagged union", unions().any(|union| union.tag.is_some())),
        (
            "an untagged union",
            unions().any(|union| union.tag.is_none()),
        ),
        ("a union at the top", rules.root.union.is_some()),
        (
            "a default",
            has_step(|step| matches!(step, Step::Default(_))),
        ),
        (
            "a sanitizer",
            has_step(|step| matches!(step, Step::Sanitizer(_))),
        ),
        (
            "a reference",
            has_step(|step| matches!(step, Step::Reference(..))),
        ),
        ("any", has_step(|step| matches!(step, Step::Any(_)))),
        ("not", has_step(|step| matches!(step, Step::Not(_)))),
        ("each", has_step(|step| matches!(step, Step::Each(_)))),
        ("when", has_step(|step| matches!(step, Step::When { .. }))),
        ("sometimes", has_modifier(Modifier::Sometimes)),
        ("optional", has_modifier(Modifier::Optional)),
        ("nullable", has_modifier(Modifier::Nullable)),
        ("blankable", has_modifier(Modifier::Blankable)),
        ("bail", has_modifier(Modifier::Bail)),
        ("secret", has_modifier(Modifier::Secret)),
        ("every_field", !rules.every_field.0.is_empty()),
        (
            "inherit",
            fields.iter().any(|field| field.skips_every_field),
        ),
        (
            "unknown",
            fields.iter().any(|field| field.unknown.is_some()),
        ),
        ("a label", fields.iter().any(|field| field.label.is_some())),
        (
            "a message",
            fields.iter().any(|field| field.message.is_some()),
        ),
        (
            "messages",
            fields.iter().any(|field| !field.messages.is_empty()),
        ),
        ("attributes", !rules.attributes.is_empty()),
        ("Laravel's dialect", rules.is_laravel),
    ]
}

/// How often something was so, and how often it was not.
#[derive(Debug, Default)]
struct Tally {
    yes: usize,
    no: usize,
}

impl Tally {
    fn count(&mut self, is_so: bool) {
        if is_so {
            self.yes += 1;
        } else {
            self.no += 1;
        }
    }

    #[track_caller]
    fn assert_both_reach(&self, percent: usize, what: &str) {
        let rarer = self.yes.min(self.no);
        assert!(
            rarer > 0 && rarer * 100 >= percent * (self.yes + self.no),
            "{what}: {self:?}"
        );
    }
}

#[test]
fn rule_files_have_every_feature_with_valid_and_refused_input() {
    let mut validity: BTreeMap<String, Tally> = BTreeMap::new();
    let mut files: BTreeMap<&str, Tally> = BTreeMap::new();
    let mut conditions = Tally::default();
    for seed in 0..CASES {
        let Case { rules, inputs } = Case::generate(&mut Dice::new(seed));
        let compiled = rules.compile().unwrap();
        let features = features(&rules);
        for (feature, is_there) in &features {
            files.entry(feature).or_default().count(*is_there);
        }
        for sent in &inputs {
            let is_valid = Verdict::of(&compiled, sent).is_valid();
            let present = features.iter().filter(|(_, is_there)| *is_there);
            for name in present
                .map(|(name, _)| name.to_string())
                .chain([format!("{:?}", sent.encoding)])
            {
                validity.entry(name).or_default().count(is_valid);
            }
        }
        if !rules.groups.is_empty() {
            conditions.count(condition_holds(&rules, 0, &inputs[..1]).unwrap()[0]);
        }
    }
    for (feature, tally) in &files {
        tally.assert_both_reach(2, &format!("files with {feature}"));
    }
    assert_eq!(validity.len(), files.len() + Encoding::ALL.len());
    for (feature, tally) in &validity {
        tally.assert_both_reach(20, &format!("valid inputs with {feature}"));
    }
    conditions.assert_both_reach(30, "conditions that hold");
}

#[test]
fn each_member_of_the_family_is_sent_valid_and_refused() {
    use reqsieve::Sieve;
    let mut validity: BTreeMap<String, Tally> = BTreeMap::new();
    for seed in 0..4 * CASES {
        let Request(sent) = Request::generate(&mut Dice::new(seed));
        let is_valid = with_input!(sent, |input| Family::sieve(input).is_ok());
        for name in sent.document.as_object().unwrap().keys() {
            validity.entry(name.clone()).or_default().count(is_valid);
        }
    }
    for name in MEMBERS.keys() {
        validity[name].assert_both_reach(12, &format!("valid inputs with {name}"));
    }
}
