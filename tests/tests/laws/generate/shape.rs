//! What generated input looks like. Rules and inputs both follow it, which is why they often fit.
//!
//! A key always has the same shape: `name` is text and `items` is a list of records, wherever they
//! stand. There are few keys, so that declarations often meet.

use serde_json::Value;

use crate::dice::Dice;
use crate::model::{Path, Segment};

/// The key that names a variant.
pub(crate) const TAG: &str = "t";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    #[default]
    Root,
    Text,
    Number,
    Bool,
    /// The value of a [`TAG`].
    Tag,
    List(&'static Shape),
    /// Text by language.
    Titles,
    Record,
    /// A record that holds others of its kind.
    Node,
    /// The value of a tagged union.
    Tagged,
    /// The value of an untagged union: one of [`Shape::ALTERNATIVES`].
    Mixed,
    /// What a wildcard over a record's members matches.
    Anything,
}

use Shape::{Anything, Bool, List, Mixed, Node, Number, Record, Root, Tag, Tagged, Text, Titles};

impl Shape {
    pub(crate) const ALTERNATIVES: [Self; 5] = [Number, Text, List(&Mixed), Record, Titles];

    pub(crate) fn members(self) -> &'static [(&'static str, Self)] {
        match self {
            Root => &[
                ("kind", Text),
                ("n", Number),
                ("name", Text),
                ("on", Bool),
                ("tags", List(&Text)),
                ("grid", List(&List(&Number))),
                ("title", Titles),
                ("address", Record),
                ("items", List(&Record)),
                ("tree", Node),
                ("pay", Tagged),
                ("mixed", Mixed),
            ],
            Titles => &[("en", Text), ("de", Text)],
            Record => &[
                ("name", Text),
                ("n", Number),
                ("tags", List(&Text)),
                ("title", Titles),
            ],
            Node => &[
                ("name", Text),
                ("n", Number),
                ("next", Node),
                ("kids", List(&Node)),
            ],
            Tagged => &[
                ("card", Text),
                ("sum", Number),
                ("notes", List(&Text)),
                ("owner", Record),
            ],
            _ => &[],
        }
    }

    pub(crate) fn is_container(self) -> bool {
        matches!(self, List(_)) || !self.members().is_empty()
    }

    /// The shape under a key or an index. The root has a tagged union's members too, as it may be one.
    pub(crate) fn child(self, key: &str) -> Self {
        match self {
            List(entry) => *entry,
            Mixed if key.parse::<usize>().is_ok() => Mixed,
            _ if key == TAG => Tag,
            _ => {
                let mut all = [Root, Titles, Node, Tagged]
                    .into_iter()
                    .flat_map(Self::members);
                all.find(|(name, _)| *name == key)
                    .map_or(Anything, |(_, shape)| *shape)
            }
        }
    }

    /// A path into a container of this shape, and the shape at its end.
    pub(crate) fn path_within(self, dice: &mut Dice) -> (Path, Self) {
        let (segment, shape) = match self {
            List(entry) if dice.percent(75) => (Segment::Wildcard, *entry),
            List(entry) => (Segment::Key(dice.pick(&["0", "0", "1"])), *entry),
            Titles if dice.percent(40) => (Segment::Wildcard, Text),
            Record if dice.percent(8) => (Segment::Wildcard, Anything),
            _ => {
                let (name, shape) = dice.pick(self.members());
                (Segment::Key(name), shape)
            }
        };
        shape.path_from(Path(vec![segment]), 45, dice)
    }

    /// `start`, which leads to this shape, or in so many of 100 throws a path below it.
    pub(crate) fn path_from(self, start: Path, share: usize, dice: &mut Dice) -> (Path, Self) {
        if !self.is_container() || !dice.percent(share) {
            return (start, self);
        }
        let (rest, shape) = self.path_within(dice);
        (start.join(&rest), shape)
    }

    /// Whether a single value stands anywhere that this shape has a list or a map.
    pub(crate) fn has_single_for_container(self, value: &Value) -> bool {
        match value {
            Value::Object(map) => map
                .iter()
                .any(|(key, entry)| self.child(key).has_single_for_container(entry)),
            Value::Array(list) => list
                .iter()
                .any(|entry| self.child("0").has_single_for_container(entry)),
            Value::Null => false,
            _ => self.is_container(),
        }
    }
}
