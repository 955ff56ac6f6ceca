//! What the engine may skip. Values fall into classes, so that one bit test tells whether a step,
//! or all of a field's steps, have anything to do. No shortcut may show in a result;
//! `tests/tests/it/engine/shortcuts.rs` compares them with the long way.

use std::ops::{BitOr, RangeInclusive};

use super::{Node, NodeId, Step};
use crate::plugin::{FieldInfo, Measure};
use crate::value::is_blank;
use crate::{Kind, Registry, Value};

/// A set of classes of value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Classes(u32);

impl Classes {
    /// Values of each [`Kind`] that are not empty.
    pub(crate) const FILLED: Self = Self(0x3F);
    pub(crate) const CONTAINER: Self = Self(Self::kind(Kind::List).0 | Self::kind(Kind::Map).0);
    pub(crate) const SINGLE: Self = Self(Self::FILLED.0 & !Self::CONTAINER.0);
    pub(crate) const ABSENT: Self = Self(1 << 6);
    pub(crate) const BLANK: Self = Self(1 << 7);
    /// Null in a `nullable` field, or null that a sanitizer made.
    pub(crate) const ALLOWED_NULL: Self = Self(1 << 8);
    pub(crate) const NULL: Self = Self(1 << 9);
    /// Empty, but checked: `[]`, `{}`, or blank text in a `blankable` field.
    pub(crate) const EMPTY: Self = Self(1 << 10);
    const UNREADABLE: Self = Self(1 << 11);
    /// Added to any value while only the steps that change it are to run.
    pub(crate) const CLEANING: Self = Self(1 << 12);

    /// Only presence rules see these.
    pub(crate) const UNCHECKED: Self = Self(Self::UNSENT.0 | Self::ALLOWED_NULL.0);
    /// How a form leaves a field empty.
    pub(crate) const UNSENT: Self = Self(Self::ABSENT.0 | Self::BLANK.0);
    /// A default replaces these.
    pub(crate) const NO_VALUE: Self = Self(Self::UNCHECKED.0 | Self::NULL.0);

    pub(crate) const fn kind(kind: Kind) -> Self {
        Self(1 << kind as u32)
    }

    /// Added to a value whose measure is within its node's [range](Shortcuts::narrow).
    pub(crate) const fn within(measure: Measure) -> Self {
        Self(1 << (13 + measure as u32))
    }

    /// These classes if the condition holds, and else none.
    #[inline]
    pub(crate) fn when(self, condition: bool) -> Self {
        Self(if condition { self.0 } else { 0 })
    }

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub(crate) fn of(value: &Value<'_>, node: &Node) -> Self {
        match value {
            Value::Text(text) => Self::of_text(text, node),
            Value::Number(number) => match number.as_i64() {
                Some(integer) => Self::of_integer(integer, node),
                None => Self::of_fraction(number.to_f64(), node),
            },
            Value::List(list) if !list.is_empty() => Self::of_list(list.len(), node),
            Value::Map(map) if !map.is_empty() => Self::kind(Kind::Map),
            Value::Bool(_) => Self::kind(Kind::Bool),
            _ => Self::of_rare(value, &node.info),
        }
    }

    /// A character is one to four bytes, so a wide range needs no look at them.
    #[inline(always)]
    pub(crate) fn of_text(text: &str, node: &Node) -> Self {
        if is_blank(text) {
            return if node.info.blankable {
                Self::EMPTY
            } else {
                Self::BLANK
            };
        }
        let ((low, high), bytes) = (node.shortcuts.range(Measure::Characters), text.len() as i64);
        let fits = bytes <= high && (low <= (bytes + 3) >> 2 || low <= bytes && text.is_ascii());
        Self::kind(Kind::Text) | Self::within(Measure::Characters).when(fits)
    }

    #[inline]
    pub(crate) fn of_integer(integer: i64, node: &Node) -> Self {
        let (low, high) = node.shortcuts.range(Measure::Integer);
        Self::kind(Kind::Number)
            | Self::within(Measure::Integer).when((low..=high).contains(&integer))
    }

    /// Rounding keeps order, so what is strictly inside after it was inside before.
    #[inline]
    pub(crate) fn of_fraction(nearest: f64, node: &Node) -> Self {
        let (low, high) = node.shortcuts.range(Measure::Fraction);
        let fits = (low as f64) < nearest && nearest < high as f64;
        Self::kind(Kind::Number) | Self::within(Measure::Fraction).when(fits)
    }

    /// For a list that is not empty.
    #[inline]
    pub(crate) fn of_list(length: usize, node: &Node) -> Self {
        let (low, high) = node.shortcuts.range(Measure::Entries);
        Self::kind(Kind::List)
            | Self::within(Measure::Entries).when((low..=high).contains(&(length as i64)))
    }

    fn of_rare(value: &Value<'_>, info: &FieldInfo) -> Self {
        match value {
            Value::Absent => Self::ABSENT,
            Value::Null if info.nullable => Self::ALLOWED_NULL,
            Value::Null => Self::NULL,
            Value::File(_) => Self::kind(Kind::File),
            Value::Unreadable(_) => Self::UNREADABLE,
            _ => Self::EMPTY,
        }
    }
}

impl BitOr for Classes {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// What may be skipped at one node.
pub(crate) struct Shortcuts {
    /// The values that pass as they are: every step skips them, and none is `prepared`.
    pub(crate) passing: Classes,
    /// The values to which something happens before the first step, such as a default.
    pub(crate) prepared: Classes,
    /// The first step that sees text only makes a number of it, or a boolean.
    pub(crate) converts_to_number: bool,
    pub(crate) converts_to_bool: bool,
    /// No step sees blank text, so all that happens is that it becomes null.
    pub(crate) blank_is_null: bool,
    /// Some value may be [plain](crate::run::Plain).
    pub(crate) may_be_plain: bool,
    /// Its own steps are all there is to it.
    pub(crate) is_leaf: bool,
    /// The node of all its entries, if there is one.
    pub(crate) only_entry: Option<NodeId>,
    /// The value is found in its container by its name: it has no alias and no namespace of its own.
    pub(crate) is_by_name_alone: bool,
    /// A container that has no union and no Rust type, so that only its children are left to check.
    pub(crate) has_only_children: bool,
    /// For each [`Measure`], the range that all steps which named one have in common.
    ranges: [(i64, i64); 4],
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self {
            passing: Classes::default(),
            prepared: Classes::UNREADABLE,
            converts_to_number: false,
            converts_to_bool: false,
            blank_is_null: false,
            may_be_plain: false,
            is_leaf: true,
            only_entry: None,
            is_by_name_alone: true,
            has_only_children: false,
            ranges: [(i64::MIN, i64::MAX); 4],
        }
    }
}

impl Shortcuts {
    pub(super) fn of(node: &Node, registry: &Registry) -> Self {
        let prepared = Classes::UNREADABLE
            | Classes::NO_VALUE.when(node.info.default.is_some())
            | Classes::ABSENT.when(node.info.sometimes)
            | Classes::UNSENT.when(node.unsent.is_some())
            | Classes::SINGLE.when(node.wraps);
        if !registry.takes_shortcuts {
            return Self {
                prepared,
                is_leaf: false,
                is_by_name_alone: false,
                ..Self::default()
            };
        }
        let skips = |step: &Step, class| step.skips.meets(class);
        let passes = |class: Classes| {
            !class.meets(prepared) && node.steps.iter().all(|step| skips(step, class))
        };
        let plain = (0..Classes::NULL.0.ilog2()).map(|bit| Classes(1 << bit));
        // Blank text never passes as it is: it becomes null.
        let plain = plain.filter(|class| *class != Classes::BLANK && passes(*class));
        let measured = [
            (Kind::Text, Measure::Characters),
            (Kind::Number, Measure::Integer),
            (Kind::Number, Measure::Fraction),
            (Kind::List, Measure::Entries),
        ]
        .map(|(kind, measure)| (Classes::kind(kind), Classes::within(measure)))
        .map(|(kind, within)| within.when(passes(kind | within)));
        let text = Classes::kind(Kind::Text);
        let first = node.steps.iter().find(|step| !skips(step, text));
        let converter = first
            .filter(|_| !prepared.meets(text))
            .map(|step| &step.bindings);
        let passing = plain.chain(measured).fold(Classes::default(), BitOr::bitor);
        let is_by_name_alone = node.from.is_none() && node.aliases.is_empty();
        let mut shortcuts = Self {
            passing,
            prepared,
            converts_to_number: converter.is_some_and(|step| step.converts_to_number),
            converts_to_bool: converter.is_some_and(|step| step.converts_to_bool),
            blank_is_null: passes(Classes::BLANK) && !node.info.blankable,
            may_be_plain: is_by_name_alone && passing != Classes::default(),
            is_leaf: !node.is_container && node.union.is_none() && node.fits.is_none(),
            only_entry: node.wildcard.filter(|_| node.below().count() == 1),
            is_by_name_alone,
            has_only_children: node.is_container && node.union.is_none() && node.fits.is_none(),
            ..Self::default()
        };
        for (measure, range) in node.steps.iter().flat_map(|step| &step.bindings.passes) {
            shortcuts.narrow(*measure, range);
        }
        shortcuts
    }

    /// Takes in a range for which a step has said that it does nothing.
    fn narrow(&mut self, measure: Measure, range: &RangeInclusive<i64>) {
        let (low, high) = &mut self.ranges[measure as usize];
        (*low, *high) = (*range.start().max(low), *range.end().min(high));
    }

    #[inline]
    fn range(&self, measure: Measure) -> (i64, i64) {
        self.ranges[measure as usize]
    }
}
