//! What the engine may skip. Values fall into classes, so that one bit test tells whether a step,
//! or all of a field's steps, have anything to do. No shortcut may show in a result: law 1
//! in `tests/tests/laws` compares each result with that of a plan which takes none.

use std::ops::{BitOr, RangeInclusive};

use super::{Node, NodeId, Standing, Step, StepOrigin};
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

    /// Added to any value that is judged as it is, so that the sanitizers are skipped.
    pub(crate) const AS_IT_IS: Self = Self(1 << 17);

    /// Only presence rules see these.
    pub(crate) const UNCHECKED: Self = Self(Self::UNSENT.0 | Self::ALLOWED_NULL.0);
    /// All but a list or map with entries.
    pub(crate) const NO_ENTRIES: Self = Self(Self::SINGLE.0 | Self::NO_VALUE.0 | Self::EMPTY.0);
    /// Every value.
    pub(super) const ANY: Self = Self(Self::NO_ENTRIES.0 | Self::CONTAINER.0 | Self::UNREADABLE.0);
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

    /// The classes that pass a test: among the kinds, their parts [within](Self::within) a range, and `others`.
    pub(super) fn passing(others: &[Self], passes: impl Fn(Self) -> bool) -> Self {
        let kinds = [
            Kind::Bool,
            Kind::Number,
            Kind::Text,
            Kind::List,
            Kind::Map,
            Kind::File,
        ];
        let mut passing = Self::default();
        for class in kinds.map(Self::kind).iter().chain(others) {
            passing = passing | class.when(passes(*class));
        }
        for (kind, measure) in [
            (Kind::Text, Measure::Characters),
            (Kind::Number, Measure::Integer),
            (Kind::Number, Measure::Fraction),
            (Kind::List, Measure::Entries),
        ] {
            let within = Self::within(measure);
            passing = passing | within.when(passes(Self::kind(kind) | within));
        }
        passing
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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

/// What a [plain](crate::run::Plain) value is wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PlainUse {
    /// It is to stay in its container as it was sent.
    Kept,
    /// It need only pass, and may be converted on the way.
    Judged,
    /// A Rust type reads it, and does itself what its own conversion step would.
    Typed,
    /// As `Typed`, from exact input, where the type alone decides what it takes.
    TypedExactly,
}

impl PlainUse {
    const ALL: [Self; 4] = [Self::Kept, Self::Judged, Self::Typed, Self::TypedExactly];

    #[inline]
    pub(crate) fn typed(is_exact: bool) -> Self {
        if is_exact {
            Self::TypedExactly
        } else {
            Self::Typed
        }
    }

    /// Whether a default may stand in for it, and text become a number or a boolean.
    #[inline]
    pub(crate) fn converts(self) -> bool {
        matches!(self, Self::Judged | Self::Typed)
    }

    /// Whether the Rust type that reads a plain value does the work of this step, for a value of this class.
    fn covers(self, step: &Step, class: Classes, node: &Node) -> bool {
        let is_own_kind = |kind| node.info.is(kind) && class.meets(Classes::kind(kind));
        match step.origin {
            // A value of another kind would be converted, and so be of another class to later steps.
            StepOrigin::RustConversion => {
                matches!(self, Self::Typed | Self::TypedExactly)
                    && (is_own_kind(Kind::Text) || is_own_kind(Kind::Number))
            }
            StepOrigin::RustType => {
                self == Self::TypedExactly && node.fits.is_some() && class.meets(Classes::FILLED)
            }
            _ => false,
        }
    }
}

/// What may be skipped at one node.
pub(crate) struct Shortcuts {
    /// The values that pass as they are: every step skips them, and none is `prepared`.
    pub(crate) passing: Classes,
    /// For each [`PlainUse`], the values that are plain.
    plain: [Classes; 4],
    /// The values to which something happens before the first step, such as a default.
    pub(crate) prepared: Classes,
    /// The first step that sees text only makes a number of it, or a boolean.
    pub(crate) converts_to_number: bool,
    pub(crate) converts_to_bool: bool,
    /// No step sees blank text, so all that happens is that it becomes null.
    pub(crate) blank_is_null: bool,
    /// Some value may be [plain](crate::run::Plain).
    pub(crate) may_be_plain: bool,
    /// The same, but for its aliases, under which it may have been sent.
    pub(crate) may_be_plain_by_alias: bool,
    /// Its own steps are all there is to it.
    pub(crate) is_leaf: bool,
    /// The node of all its entries, if there is one.
    pub(crate) only_entry: Option<NodeId>,
    /// The value is found in its container by its name: it has no alias and no namespace of its own.
    pub(crate) is_by_name_alone: bool,
    /// A container that has no union and no Rust type, so that only its children are left to check.
    pub(crate) has_only_children: bool,
    /// Alternatives are tried within it, so a trial of it looks at its single values first.
    pub(crate) has_trials_within: bool,
    /// For each [`Measure`], the range that all steps which named one have in common.
    ranges: [(i64, i64); 4],
}

impl Default for Shortcuts {
    fn default() -> Self {
        Self {
            passing: Classes::default(),
            plain: [Classes::default(); 4],
            prepared: Classes::UNREADABLE,
            converts_to_number: false,
            converts_to_bool: false,
            blank_is_null: false,
            may_be_plain: false,
            may_be_plain_by_alias: false,
            is_leaf: true,
            only_entry: None,
            is_by_name_alone: true,
            has_only_children: false,
            has_trials_within: false,
            ranges: [(i64::MIN, i64::MAX); 4],
        }
    }
}

impl Shortcuts {
    /// Nothing is skipped.
    pub(super) fn none(node: &Node) -> Self {
        let prepared = Classes::UNREADABLE
            | Classes::ANY.when(node.standing == Standing::Idle)
            | Classes::ABSENT.when(node.standing == Standing::Wildcard || node.info.sometimes)
            | Classes::NO_VALUE.when(node.info.default.is_some())
            | Classes::UNSENT.when(node.unsent.is_some())
            | Classes::SINGLE.when(node.wraps);
        Self {
            prepared,
            is_leaf: false,
            is_by_name_alone: false,
            ..Self::default()
        }
    }

    pub(super) fn of(node: &Node, registry: &Registry) -> Self {
        let mut shortcuts = Self::none(node);
        if !registry.takes_shortcuts {
            return shortcuts;
        }
        let prepared = shortcuts.prepared;
        let passes = |class: Classes| {
            !class.meets(prepared) && node.steps.iter().all(|step| step.skips.meets(class))
        };
        // Blank text is not among these: it never passes as it is, but becomes null.
        for purpose in PlainUse::ALL {
            let is_plain = |class: Classes| {
                let is_idle =
                    |step: &Step| step.skips.meets(class) || purpose.covers(step, class, node);
                !class.meets(prepared) && node.steps.iter().all(is_idle)
            };
            let unfilled = [Classes::ABSENT, Classes::ALLOWED_NULL];
            shortcuts.plain[purpose as usize] = Classes::passing(&unfilled, is_plain);
        }
        // Leaving out a value that is absent changes nothing.
        if node.standing == Standing::Idle && !node.is_container {
            shortcuts.plain = [Classes::ABSENT; 4];
        }
        shortcuts.passing = shortcuts.plain(PlainUse::Kept);
        for (measure, range) in node.steps.iter().flat_map(|step| &step.bindings.passes) {
            shortcuts.narrow(*measure, range);
        }

        let text = Classes::kind(Kind::Text);
        if let Some(first) = node.steps.iter().find(|step| !step.skips.meets(text))
            && !prepared.meets(text)
        {
            shortcuts.converts_to_number = first.bindings.converts_to_number;
            shortcuts.converts_to_bool = first.bindings.converts_to_bool;
        }
        shortcuts.blank_is_null = passes(Classes::BLANK) && !node.info.blankable;
        shortcuts.is_by_name_alone = node.from.is_none() && node.aliases.is_empty();
        shortcuts.may_be_plain = shortcuts.is_by_name_alone
            && shortcuts.plain(PlainUse::TypedExactly) != Classes::default();
        shortcuts.may_be_plain_by_alias = node.from.is_none() && !node.aliases.is_empty();

        let is_untyped =
            node.union.is_none() && node.fits.is_none() && !node.rust_shape.takes_any();
        shortcuts.is_leaf = is_untyped && !node.is_container;
        shortcuts.has_only_children = is_untyped && node.is_container;
        if node.below().count() == 1 {
            shortcuts.only_entry = node.wildcard;
        }
        shortcuts
    }

    #[inline]
    pub(crate) fn plain(&self, purpose: PlainUse) -> Classes {
        self.plain[purpose as usize]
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
