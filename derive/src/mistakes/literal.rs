//! What an argument says, if it is written out. Constants and calls are not known to a macro.

use syn::{Expr, Lit, UnOp};

use crate::attributes::ungrouped;

pub(super) fn text(argument: &Expr) -> Option<String> {
    match ungrouped(argument) {
        Expr::Lit(literal) => match &literal.lit {
            Lit::Str(text) => Some(text.value()),
            _ => None,
        },
        _ => None,
    }
}

/// The text in `FieldPath::new("text")`.
pub(super) fn field_path(argument: &Expr) -> Option<String> {
    let Expr::Call(call) = ungrouped(argument) else {
        return None;
    };
    let Expr::Path(function) = ungrouped(&call.func) else {
        return None;
    };
    let mut names = function.path.segments.iter().rev();
    if names.next()?.ident != "new" || names.next()?.ident != "FieldPath" {
        return None;
    }
    text(call.args.first()?)
}

/// A number, or a file size.
pub(super) struct Amount {
    pub(super) number: f64,
    /// In lower case; empty for a plain number.
    pub(super) unit: String,
}

impl Amount {
    /// Reads `3`, `-1.5`, `"3"` or `"2MB"`.
    pub(super) fn of(argument: &Expr) -> Option<Self> {
        match ungrouped(argument) {
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                let Self { number, unit } = Self::of(&unary.expr)?;
                Some(Self {
                    number: -number,
                    unit,
                })
            }
            Expr::Lit(literal) => match &literal.lit {
                Lit::Int(integer) => Self::parse(integer.base10_digits()),
                Lit::Float(float) => Self::parse(float.base10_digits()),
                Lit::Str(text) => Self::parse(&text.value()),
                _ => None,
            },
            _ => None,
        }
    }

    pub(super) fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        let digits = text.trim_end_matches(char::is_alphabetic);
        let unit = &text[digits.len()..];
        // Every unit is a multiple of bytes: `B`, `KB`, `MiB`.
        if !unit.is_empty() && !unit.ends_with('b') {
            return None;
        }
        Some(Self {
            number: digits.trim_end().parse().ok()?,
            unit: unit.to_owned(),
        })
    }

    pub(super) fn is_above(&self, other: &Self) -> bool {
        self.unit == other.unit && self.number > other.number
    }

    pub(super) fn equals(&self, other: &Self) -> bool {
        // Beyond this, different integers may be the same float.
        const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
        self.unit == other.unit && self.number == other.number && self.number.abs() < EXACT
    }
}

impl std::fmt::Display for Amount {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.number, self.unit.to_uppercase())
    }
}
