//! What the engine may skip. Values fall into classes, so that one bit test tells whether a step,
//! or all of a field's steps, have anything to do. No shortcut may show in a result;
//! `tests/tests/it/engine/shortcuts.rs` compares them with the long way.

use std::ops::{BitOr, RangeInclusive};

use super::{Node, Step};
use crate::plugin::{Action, FieldInfo, Measure};
use crate::value::is_blank;
use crate::{Kind, Value};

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
        let ranges = &node.shortcuts;
        let measured = |kind, measure, fits| Self::kind(kind) | Self::within(measure).when(fits);
        let counted = |kind, measure, size| measured(kind, measure, ranges.holds(measure, size));
        match value {
            Value::Text(text) if !is_blank(text) => {
                measured(Kind::Text, Measure::Characters, ranges.holds_text(text))
            }
            Value::Number(number) => match number.as_i64() {
                Some(integer) => counted(Kind::Number, Measure::Integer, integer),
                None => measured(
                    Kind::Number,
                    Measure::Fraction,
                    ranges.holds_fraction(number.to_f64()),
                ),
            },
            Value::List(list) if !list.is_empty() => {
                counted(Kind::List, Measure::Entries, list.len() as i64)
            }
            Value::Map(map) if !map.is_empty() => Self::kind(Kind::Map),
            Value::Bool(_) => Self::kind(Kind::Bool),
            _ => Self::of_rare(value, &node.info),
        }
    }

    fn of_rare(value: &Value<'_>, info: &FieldInfo) -> Self {
        match value {
            Value::Absent => Self::ABSENT,
            Value::Null if info.nullable => Self::ALLOWED_NULL,
            Value::Null => Self::NULL,
            Value::Text(_) if !info.blankable => Self::BLANK,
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
    /// The first step that sees text only makes a number of it. So text such as `42` may be loaded
    /// as that number at once, provided that the number is `passing`.
    pub(crate) loads_numbers: bool,
    /// The values without children that, if they pass, are still what was loaded.
    pub(crate) kept_as_loaded: Classes,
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
            loads_numbers: false,
            kept_as_loaded: Classes::default(),
            is_by_name_alone: true,
            has_only_children: false,
            ranges: [(i64::MIN, i64::MAX); 4],
        }
    }
}

impl Shortcuts {
    pub(super) fn of(node: &Node) -> Self {
        let prepared = Classes::UNREADABLE
            | Classes::NO_VALUE.when(node.info.default.is_some())
            | Classes::ABSENT.when(node.info.sometimes)
            | Classes::UNSENT.when(node.unsent.is_some())
            | Classes::SINGLE.when(node.wraps);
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
        let mut shortcuts = Self {
            passing: plain.chain(measured).fold(Classes::default(), BitOr::bitor),
            prepared,
            loads_numbers: first.is_some_and(|step| step.bindings.converts_to_number)
                && !prepared.meets(text),
            is_by_name_alone: node.from.is_none() && node.aliases.is_empty(),
            has_only_children: node.is_container && node.union.is_none() && node.fits.is_none(),
            ..Self::default()
        };
        for (measure, range) in node.steps.iter().flat_map(|step| &step.bindings.passes) {
            shortcuts.narrow(*measure, range);
        }
        let has_more = node.is_container
            || node.union.is_some()
            || node.fits.is_some()
            || !node.aliases.is_empty();
        let sanitizes = node
            .steps
            .iter()
            .any(|step| matches!(step.action, Action::Clean(_)));
        let lists = Classes::CONTAINER | Classes::within(Measure::Entries);
        let unchanged = if sanitizes {
            shortcuts.passing
        } else {
            Classes::SINGLE
        };
        shortcuts.kept_as_loaded =
            Classes(unchanged.0 & !(lists | Classes::NO_VALUE).0).when(!has_more && !node.wraps);
        shortcuts
    }

    /// Takes in a range for which a step has said that it does nothing.
    fn narrow(&mut self, measure: Measure, range: &RangeInclusive<i64>) {
        let (low, high) = &mut self.ranges[measure as usize];
        (*low, *high) = (*range.start().max(low), *range.end().min(high));
    }

    #[inline]
    fn holds(&self, measure: Measure, size: i64) -> bool {
        let (low, high) = self.ranges[measure as usize];
        low <= size && size <= high
    }

    /// A character is one to four bytes, so a wide range needs no look at them.
    #[inline]
    fn holds_text(&self, text: &str) -> bool {
        let ((low, high), bytes) = (self.ranges[Measure::Characters as usize], text.len() as i64);
        bytes <= high && (low <= (bytes + 3) >> 2 || low <= bytes && text.is_ascii())
    }

    /// Rounding keeps order, so what is strictly inside after it was inside before.
    #[inline]
    fn holds_fraction(&self, nearest: f64) -> bool {
        let (low, high) = self.ranges[Measure::Fraction as usize];
        (low as f64) < nearest && nearest < high as f64
    }
}
