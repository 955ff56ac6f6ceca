//! What the steps change in a filled value, and how that is stored.

use super::Slot;
use super::slot::Shown;
use super::view::Extent;
use crate::Value;
use crate::input::Filled;
use crate::rule::RustShape;
use crate::run::Visit;

/// What the steps have made of a value.
pub(super) enum Change {
    /// `is_partial` if the view that it was made from lacked something.
    Value {
        value: Value<'static>,
        is_partial: bool,
    },
    /// Only a map's keys have changed. These are all of them, before and after.
    Keys(Vec<(String, String)>),
}

impl Slot<'_> {
    /// Notes `value` as a change, unless it is what was shown.
    pub(super) fn note_change(&mut self, shown: &Shown<'_>, value: Value<'_>, extent: Extent<'_>) {
        let sent = &shown.value;
        // A number that a step has read from a `String` is still that text.
        let is_same_text = matches!(self.place.node.rust_shape, RustShape::Text)
            && sent
                .as_str()
                .is_some_and(|text| value.as_str() == Some(text));
        let is_same = value.is_counted()
            || (value.address().is_some() && value.address() == sent.address())
            || is_same_text
            || is_same_in_order(sent, &value);
        if is_same {
            return;
        }
        self.set_change(match (extent, sent, &value) {
            (Extent::Keys, Value::Map(before), Value::Map(after)) => {
                let both = before.iter().zip(after.iter());
                Change::Keys(
                    both.map(|(old, new)| (old.0.into(), new.0.into()))
                        .collect(),
                )
            }
            _ => Change::Value {
                value: value.into_owned(),
                is_partial: shown.is_partial,
            },
        });
    }

    pub(super) fn set_change(&mut self, change: Change) {
        if self.place.filled() == Filled::Shared {
            self.abort(
                "cannot be sanitized, since it lies behind an `Rc` or `Arc` that has other owners",
            );
        } else {
            self.change = Some(Box::new(change));
        }
    }

    /// What the steps have made of the value, if they have changed it.
    #[inline]
    pub fn changed(&self) -> Option<&Value<'static>> {
        match self.change.as_deref()? {
            Change::Value { value, .. } => Some(value),
            Change::Keys(_) => None,
        }
    }

    /// Whether the steps have changed the value, and nothing is lost if it is made anew.
    pub(crate) fn can_replace(&self) -> bool {
        matches!(
            self.change.as_deref(),
            Some(Change::Value {
                is_partial: false,
                ..
            })
        )
    }

    /// Makes a change of anything within the value an error.
    pub(crate) fn share(&mut self) {
        self.place = self.place.shared();
        if let Some(change) = self.change.take() {
            self.set_change(*change);
        }
    }

    /// How many changes the run has stored.
    pub(crate) fn changes_stored(&self) -> u64 {
        self.place.run.scratch.changes_stored.get()
    }

    pub(crate) fn note_stored(&self) {
        let count = &self.place.run.scratch.changes_stored;
        count.update(|count| count + 1);
    }

    /// If the steps have changed the value, lets `read` make a new one of it, as from a request. Says
    /// whether the value passes.
    pub(crate) fn store_with<T>(
        &mut self,
        target: &mut T,
        read: impl FnOnce(Visit<'_, 'static>) -> Option<T>,
    ) -> bool {
        let Some(Change::Value {
            mut value,
            is_partial,
        }) = self.change.take().map(|change| *change)
        else {
            return self.passed();
        };
        if is_partial && value.entry_count().is_some() {
            self.abort(
                "cannot be sanitized, since a filter has changed it as a whole, and reading it anew \
                 would lose a skipped field or clean a `Valid` twice. Put the filter on the fields within it",
            );
            return false;
        }
        value.share_entries();
        let visit = Visit {
            state: self.state,
            ..Visit::passed(&self.place, &mut value, None)
        };
        let Some(made) = read(visit) else {
            return false;
        };
        *target = made;
        self.note_stored();
        true
    }

    /// A map's keys before and after the steps, if those have changed any.
    pub(crate) fn take_keys(&mut self) -> Option<Vec<(String, String)>> {
        match *self
            .change
            .take_if(|change| matches!(**change, Change::Keys(_)))?
        {
            Change::Keys(keys) => Some(keys),
            Change::Value { .. } => None,
        }
    }
}

/// Equality that also minds the order of a map's keys, since two of them may have changed places.
pub(super) fn is_same_in_order(before: &Value<'_>, after: &Value<'_>) -> bool {
    match (before, after) {
        (Value::Map(before), Value::Map(after)) => before.iter().eq(after.iter()),
        _ => before == after,
    }
}
