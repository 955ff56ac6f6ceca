//! Recursive rules and types, and the deep or wide documents that editors and forums send for them.

use std::fmt;

use reqsieve::{Json, Limits, Report, Sieve};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::dice::Dice;
use crate::generate::Shape;
use crate::model::{Field, Path, Rule, Rules, Segment, Step, Union};
use crate::runner::Generated;
use crate::shrink::Scissors;

const KINDS: [&str; 5] = ["doc", "para", "quote", "list", "item"];

/// How the rules tell the kinds of a rich text's nodes apart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// They do not: one type has every field.
    OneType,
    Tag,
    /// An untagged union, whose variants check the kind before the children.
    KindFirst,
    KindLast,
    /// `any` of named types.
    Any,
}

/// What makes the engine hold a changed copy of the input, in place of a view of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cleaning {
    None,
    EveryField,
    AtTheTop,
    AtEachLevel,
    Laravel,
}

/// Rules for a rich text in the field `v`, and a valid one.
#[derive(Clone)]
pub(crate) struct RichText {
    pub(crate) choice: Choice,
    pub(crate) cleaning: Cleaning,
    /// For each level from the top: its kind, and how many texts stand beside the next level.
    pub(crate) levels: Vec<(&'static str, usize)>,
}

impl RichText {
    pub(crate) fn rules(&self) -> Rules {
        let node = || Step::Named("node".into());
        let field = |steps: &[Step]| Field::new(Shape::Anything, Rule(steps.to_vec()));
        let mut content = field(&[Step::Presence("present"), Step::Type("list")]);
        if self.cleaning == Cleaning::AtEachLevel {
            content.rule.0.push(Step::Sanitizer("compact"));
        }
        let mut text = Field::default();
        text.fields.declare(
            Path::key("text"),
            field(&[Step::Presence("required"), Step::Type("string")]),
        );
        let mut variants = Vec::new();
        for (kind, check) in KINDS
            .into_iter()
            .zip(["in:doc", "in:para", "in:quote", "in:list", "in:item"])
        {
            let mut variant = Field::default();
            variant
                .fields
                .declare(Path::key("content"), content.clone());
            variant.fields.declare(
                Path::key("content").child(Segment::Wildcard),
                field(&[node()]),
            );
            let kind_field = (
                Path::key("type"),
                field(&[Step::Presence("required"), Step::Check(check)]),
            );
            match self.choice {
                Choice::KindFirst | Choice::Any => variant.fields.0.insert(0, kind_field),
                Choice::KindLast => variant.fields.0.push(kind_field),
                Choice::OneType | Choice::Tag => {}
            }
            variants.push((kind, variant));
        }
        variants.push(("text", text));

        let mut rules = Rules::default();
        let mut definition = Field::default();
        match self.choice {
            Choice::OneType => {
                content.rule.0.remove(0);
                definition.fields.declare(Path::key("content"), content);
                definition.fields.declare(
                    Path::key("content").child(Segment::Wildcard),
                    field(&[node()]),
                );
                definition
                    .fields
                    .declare(Path::key("text"), field(&[Step::Type("string")]));
            }
            Choice::Tag => {
                definition.union = Some(Union {
                    tag: Some("type"),
                    variants,
                })
            }
            Choice::KindFirst | Choice::KindLast => {
                definition.union = Some(Union {
                    tag: None,
                    variants,
                })
            }
            Choice::Any => {
                rules.types.extend(
                    variants
                        .into_iter()
                        .map(|(name, variant)| (name.to_owned(), variant)),
                );
                let named = rules
                    .types
                    .iter()
                    .map(|(name, _)| Rule::of(Step::Named(name.clone())));
                definition.rule = Rule::of(Step::Any(named.collect()));
            }
        }
        rules.types.push(("node".into(), definition));
        let mut top = field(&[node()]);
        match self.cleaning {
            Cleaning::EveryField => rules.every_field = Rule::of(Step::Sanitizer("trim")),
            Cleaning::AtTheTop => top.rule.0.insert(0, Step::Sanitizer("trim")),
            Cleaning::Laravel => rules.is_laravel = true,
            Cleaning::None | Cleaning::AtEachLevel => {}
        }
        rules.root.fields.declare(Path::key("v"), top);
        rules
    }

    pub(crate) fn json(&self) -> String {
        let text = json!({ "type": "text", "text": " Some words " });
        let mut node = text.clone();
        for (kind, texts) in self.levels.iter().rev() {
            let mut content = vec![text.clone(); *texts];
            content.push(node);
            node = json!({ "type": kind });
            node["content"] = Value::Array(content);
        }
        format!(r#"{{"v":{node}}}"#)
    }
}

impl Generated for RichText {
    fn generate(dice: &mut Dice) -> Self {
        // Each level is a map and a list, and the default limit of nesting is 32.
        let depth = dice.between(1, 15);
        let widest = dice.pick(&[0, 2, 20]);
        Self {
            choice: dice.pick(&[
                Choice::OneType,
                Choice::Tag,
                Choice::KindFirst,
                Choice::KindLast,
                Choice::Any,
            ]),
            cleaning: dice.pick(&[
                Cleaning::None,
                Cleaning::EveryField,
                Cleaning::AtTheTop,
                Cleaning::AtEachLevel,
                Cleaning::Laravel,
            ]),
            levels: (0..depth)
                .map(|_| (dice.pick(&KINDS), dice.between(0, widest)))
                .collect(),
        }
    }

    fn cut(&mut self, scissors: &mut Scissors) {
        scissors.list(&mut self.levels);
    }
}

impl fmt::Display for RichText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n# JSON: {}", self.rules(), self.json())
    }
}

#[derive(Debug, PartialEq, Deserialize, Sieve)]
pub(crate) struct Body<T> {
    v: T,
}

/// A rich text's node, told apart by trial, and only after its children.
#[derive(Debug, PartialEq, Deserialize, Sieve)]
#[serde(untagged)]
pub(crate) enum UntaggedNode {
    Doc {
        content: Vec<Self>,
        #[sieve(rename = "type", one_of(["doc"]))]
        #[serde(rename = "type")]
        kind: String,
    },
    Para {
        content: Vec<Self>,
        #[sieve(rename = "type", one_of(["para", "quote"]))]
        #[serde(rename = "type")]
        kind: String,
    },
    Other {
        #[sieve(trim)]
        content: Vec<Self>,
    },
    Text {
        text: String,
    },
}

#[derive(Debug, PartialEq, Deserialize, Sieve)]
#[serde(tag = "type", rename_all = "lowercase")]
pub(crate) enum TaggedNode {
    #[serde(alias = "para", alias = "quote", alias = "list", alias = "item")]
    Doc { content: Vec<Self> },
    Text {
        #[sieve(trim)]
        text: String,
    },
}

/// One value for a list is a list of one in a form, so `v=x` could be wrapped without end.
#[derive(Debug, PartialEq, Deserialize, Sieve)]
#[serde(untagged)]
pub(crate) enum Nest {
    Leaf(u32),
    List(Vec<Self>),
}

/// A struct that is not sent is read as empty in a form, so this could be read without end.
#[derive(Debug, PartialEq, Deserialize, Sieve)]
pub(crate) struct Chain {
    #[serde(flatten)]
    link: Link,
}

#[derive(Debug, PartialEq, Deserialize, Sieve)]
#[serde(untagged)]
enum Link {
    More { reply: Box<Chain> },
    End { id: u64 },
}

/// Has many fields, each of which takes room on the stack at each level.
#[derive(Debug, PartialEq, Deserialize, Sieve)]
pub(crate) struct Comment {
    id: Option<u64>,
    parent: Option<u64>,
    author: Option<String>,
    #[sieve(trim, lower, email)]
    email: Option<String>,
    title: Option<String>,
    #[sieve(trim, max(5000))]
    text: Option<String>,
    likes: Option<u32>,
    dislikes: Option<u32>,
    score: Option<f64>,
    created: Option<String>,
    updated: Option<String>,
    edited: Option<bool>,
    pinned: Option<bool>,
    hidden: Option<bool>,
    language: Option<String>,
    source: Option<String>,
    tags: Option<Vec<String>>,
    links: Option<Vec<String>>,
    votes: Option<Vec<u8>>,
    address: Option<std::net::IpAddr>,
    reply: Option<Box<Self>>,
}

/// `{"v":` and then `inner` within so many of `open` and `close`.
pub(crate) fn nested(depth: usize, [open, inner, close]: [&str; 3]) -> String {
    format!(
        r#"{{"v":{}{inner}{}}}"#,
        open.repeat(depth),
        close.repeat(depth)
    )
}

/// Reads JSON as `SievedJson` does, with serde's limit of nesting.
pub(crate) fn read_like_serde<T: for<'a> Sieve<'a>>(text: &str) -> Result<Body<T>, Report> {
    Body::sieve(
        &Json::new(text.as_bytes())
            .limits(Limits::new().nesting(128))
            .exact(),
    )
}
