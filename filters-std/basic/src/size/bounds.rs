//! A size's bounds in JSON Schema and HTML.

use reqsieve_core::plugin::*;

/// The keywords and attributes for one end of a range.
pub(super) struct End {
    number: (&'static str, &'static str),
    text: (&'static str, &'static str),
    entries: [&'static str; 2],
    /// Rounds a bound to the nearest count that it allows.
    round: fn(f64) -> f64,
}

pub(super) const LOWER: End = End {
    number: ("minimum", "min"),
    text: ("minLength", "minlength"),
    entries: ["minItems", "minProperties"],
    round: f64::ceil,
};

pub(super) const UPPER: End = End {
    number: ("maximum", "max"),
    text: ("maxLength", "maxlength"),
    entries: ["maxItems", "maxProperties"],
    round: f64::floor,
};

impl End {
    /// For whichever size the value has.
    pub(super) fn describe_size(&self, bound: &Number<'_>, description: &mut Description<'_>) {
        let (info, count) = (description.info(), (self.round)(bound.to_f64()) as usize);
        if info.is(Kind::File) {
            return;
        }
        if !super::range::measures_as_text(info) {
            description.keyword(self.number.0, bound.view());
        }
        if !info.is(Kind::Number) {
            self.describe_text(count, description.case("text"));
            self.describe_entries(count, description);
        } else if crate::types::becomes_number(info) {
            description.attribute(self.number.1, bound);
        } else {
            description.partial();
        }
    }

    pub(super) fn describe_text(&self, count: usize, description: &mut Description<'_>) {
        description.keyword(self.text.0, count);
        if !description.info().is(Kind::List) {
            description.attribute(self.text.1, count);
        }
    }

    pub(super) fn describe_entries(&self, count: usize, description: &mut Description<'_>) {
        for keyword in self.entries {
            description.keyword(keyword, count);
        }
    }
}
