//! Makes a rule file.

use reqsieve::Unknown;

use super::shape::TAG;
use super::{Shape, steps};
use crate::dice::Dice;
use crate::model::{Field, Fields, Group, Modifier, Path, Rule, Rules, Segment, Step, Union};

const TYPES: [(&str, Shape); 8] = [
    ("word", Shape::Text),
    ("count", Shape::Number),
    ("words", Shape::List(&Shape::Text)),
    ("titles", Shape::Titles),
    ("record", Shape::Record),
    ("node", Shape::Node),
    ("payment", Shape::Tagged),
    ("either", Shape::Mixed),
];

const MESSAGES: [&str; 3] = [
    "{field} is wrong",
    "{value} will not do",
    "{field}: {values} {max} {min} {other:value} {max:value}",
];

pub(super) fn rules(dice: &mut Dice) -> Rules {
    // A file is about a few members only, so that its declarations overlap.
    let members = Shape::Root.members();
    let mut subjects = vec![dice.pick(&members[4..])];
    for _ in 0..dice.below(3) {
        subjects.push(dice.pick(members));
    }
    let mut maker = Maker {
        dice,
        subjects,
        depth: 0,
    };
    let mut rules = Rules::default();
    for (name, shape) in [("kind", Shape::Text), ("n", Shape::Number)] {
        if maker.dice.percent(50) {
            let rule = steps::rule(shape, &[], maker.dice);
            rules
                .root
                .fields
                .declare(Path::key(name), Field::new(shape, rule));
        }
    }
    maker.declare_at_top(&mut rules.root.fields, 6);
    for _ in 0..maker.dice.pick(&[0, 0, 0, 1, 1, 1, 2, 3]) {
        let group = maker.group(&rules);
        rules.groups.push(group);
    }
    if maker.dice.percent(6) {
        rules.root.union = Some(maker.union_of_objects());
    }
    maker.define_types(&mut rules);
    add_file_settings(&mut rules, dice);
    rules
}

fn add_file_settings(rules: &mut Rules, dice: &mut Dice) {
    let every_field = [
        Step::Sanitizer("trim"),
        Step::Sanitizer("trim"),
        Step::Sanitizer("lower"),
        Step::Presence("filled"),
        Step::Presence("present"),
        Step::Modifier(Modifier::Nullable),
        Step::Modifier(Modifier::Bail),
    ];
    rules.every_field = Rule(dice.maybe(25, &every_field).into_iter().collect());
    rules.root.unknown = dice.maybe(15, &[Unknown::Keep, Unknown::Reject]);
    rules.root.message = dice.maybe(5, &MESSAGES);
    rules.root.messages = messages(dice);
    rules.is_laravel = dice.percent(15);
    rules.nests_children = dice.percent(25);
    if dice.percent(20) {
        let paths: Vec<_> = rules.root.fields.paths().cloned().collect();
        let mut path = dice.pick(&paths);
        for segment in &mut path.0 {
            if *segment == Segment::Wildcard && dice.percent(60) {
                *segment = Segment::Key("0");
            }
        }
        rules.attributes.push((path, "The attribute"));
    }
}

fn messages(dice: &mut Dice) -> Vec<(&'static str, &'static str)> {
    let filter = dice.maybe(8, &["required", "max", "in", "integer"]);
    filter
        .map(|filter| (filter, dice.pick(&MESSAGES)))
        .into_iter()
        .collect()
}

/// The fields that a rule at this path may read, starting at a container of the shape `scope`.
pub(crate) fn others(scope: Shape, path: &Path) -> Vec<Path> {
    let names: &[_] = match scope {
        Shape::Root => &["kind", "n", "name"],
        Shape::Record | Shape::Node => &["name", "n"],
        Shape::Tagged => &["card", "sum"],
        Shape::Titles => &["en"],
        _ => &[],
    };
    let mut others: Vec<_> = names.iter().copied().map(Path::key).collect();
    if path.len() > 1
        && matches!(
            path.0.last(),
            Some(Segment::Key("name" | "n" | "tags" | "title"))
        )
    {
        others.extend(["name", "n"].map(|name| path.parent().child(Segment::Key(name))));
    }
    others.retain(|other| !other.meets(path));
    others
}

struct Maker<'d> {
    dice: &'d mut Dice,
    /// The members of the input that the file is about.
    subjects: Vec<(&'static str, Shape)>,
    /// How many unions are being made, one within another.
    depth: usize,
}

impl Maker<'_> {
    fn top_path(&mut self) -> (Path, Shape) {
        let (name, shape) = self.dice.pick(&self.subjects);
        shape.path_from(Path::key(name), 62, self.dice)
    }

    fn declare_at_top(&mut self, fields: &mut Fields, most: usize) {
        for _ in 0..self.dice.between(1, most) {
            let (path, shape) = self.top_path();
            self.declare(fields, Shape::Root, path, shape);
        }
    }

    fn declare(&mut self, fields: &mut Fields, scope: Shape, path: Path, shape: Shape) {
        if fields.get(&path).is_none() {
            let field = self.field(shape, &others(scope, &path));
            fields.declare(path, field);
        }
    }

    fn field(&mut self, shape: Shape, others: &[Path]) -> Field {
        let mut field = Field::new(shape, steps::rule(shape, others, self.dice));
        let share_with_type = match shape {
            Shape::Node => 70,
            Shape::Record | Shape::Mixed => 45,
            _ => 20,
        };
        if self.dice.percent(share_with_type) || self.depth > 1 {
            field.rule.0.extend(named(shape));
        } else if self.dice.percent(75) {
            field.union = self.union(shape);
        }
        field.label = self.dice.maybe(8, &["The label", "Another label"]);
        field.message = self.dice.maybe(6, &MESSAGES);
        field.messages = messages(self.dice);
        field.skips_every_field = self.dice.percent(5);
        // A label changes no verdict, so one throw serves both.
        field.skips_some_of_every_field = field.label.is_some();
        if shape.is_container() {
            field.unknown = self
                .dice
                .maybe(10, &[Unknown::Keep, Unknown::Reject, Unknown::Drop]);
        }
        field
    }

    /// A type or a variant: a rule for the value, and fields whose paths start at it.
    fn definition(&mut self, shape: Shape) -> Field {
        let mut field = Field::new(shape, Rule::default());
        if !shape.is_container() || self.dice.percent(30) {
            field.rule = steps::value_rule(shape, self.dice);
        }
        if let Shape::List(_) = shape {
            field.rule = Rule::of(Step::Type("list"));
        }
        if shape.is_container() {
            for _ in 0..self.dice.between(1, shape.members().len().max(1)) {
                let (path, inner) = shape.path_within(self.dice);
                self.declare(&mut field.fields, shape, path, inner);
            }
            field.unknown = self.dice.maybe(10, &[Unknown::Keep, Unknown::Reject]);
        }
        field.label = self.dice.maybe(5, &["The type"]);
        field
    }

    fn union(&mut self, shape: Shape) -> Option<Union> {
        match shape {
            Shape::Tagged => Some(self.union_of_objects()),
            Shape::Mixed => {
                let mut shapes = Shape::ALTERNATIVES;
                self.dice.shuffle(&mut shapes);
                let count = self.dice.between(2, 3);
                Some(Union {
                    tag: None,
                    variants: self.variants(&shapes[..count]),
                })
            }
            _ => None,
        }
    }

    fn union_of_objects(&mut self) -> Union {
        Union {
            tag: self.dice.maybe(75, &[TAG]),
            variants: self.variants(&[Shape::Tagged; 2]),
        }
    }

    fn variants(&mut self, shapes: &[Shape]) -> Vec<(&'static str, Field)> {
        self.depth += 1;
        let mut variants = Vec::new();
        for (name, shape) in ["a", "b", "c"].into_iter().zip(shapes) {
            let variant = match named(*shape) {
                Some(step) if *shape != Shape::Tagged && self.dice.percent(25) => {
                    Field::new(*shape, Rule::of(step))
                }
                _ => self.definition(*shape),
            };
            variants.push((name, variant));
        }
        self.depth -= 1;
        variants
    }

    /// A group may declare what it or a later group tests, but not what an earlier one does: two
    /// conditions that each depend on the other's group have no one answer. Nor does it add a union
    /// to a path that has one.
    fn group(&mut self, rules: &Rules) -> Group {
        let mut conditions: Vec<(Path, Rule)> = Vec::new();
        for _ in 0..self.dice.pick(&[1, 1, 2]) {
            let (mut path, _) = self.top_path();
            if path.has_wildcard() || self.dice.percent(70) {
                path = Path::key(self.dice.pick(&["kind", "kind", "n", "name"]));
            }
            if conditions.iter().all(|(known, _)| *known != path) {
                conditions.push((path, steps::test(self.dice)));
            }
        }
        let mut fields = Fields::default();
        self.declare_at_top(&mut fields, 3);
        let tested: Vec<_> = rules
            .groups
            .iter()
            .flat_map(|group| &group.conditions)
            .collect();
        fields
            .0
            .retain(|(path, _)| !tested.iter().any(|(other, _)| other.meets(path)));
        for (path, field) in &mut fields.0 {
            let mut earlier = rules
                .top_level()
                .into_iter()
                .filter_map(|fields| fields.get(path));
            if earlier.any(|field| field.union.is_some()) {
                field.union = None;
            }
        }
        Group {
            needs_all: self.dice.percent(60),
            conditions,
            fields,
        }
    }

    /// Defines each type that is named, and those that the definitions name in turn.
    fn define_types(&mut self, rules: &mut Rules) {
        loop {
            let steps = rules.all_steps();
            let missing = TYPES.into_iter().find(|(name, _)| {
                steps.contains(&&Step::Named(name.to_string())) && rules.named_type(name).is_none()
            });
            let Some((name, shape)) = missing else { return };
            let mut field = self.definition(shape);
            if shape == Shape::Mixed && self.dice.percent(30) {
                let each = Step::Each(Rule(named(shape).into_iter().collect()));
                let single = Rule(
                    named(self.dice.pick(&[Shape::Number, Shape::Record]))
                        .into_iter()
                        .collect(),
                );
                field.rule = Rule::of(Step::Any(vec![single, Rule::of(each)]));
            } else if shape == Shape::Mixed || self.dice.percent(70) {
                field.union = self.union(shape);
            }
            rules.types.push((name.to_owned(), field));
        }
    }
}

fn named(shape: Shape) -> Option<Step> {
    let (name, _) = TYPES.iter().find(|(_, known)| *known == shape)?;
    Some(Step::Named(name.to_string()))
}
