//! `clamp`.

use reqsieve_core::plugin::*;

use super::numeric::{number_in, replace_number, write_wanted_places};
use crate::types::{WritesPlaces, other_operand};

type Bound = Operand<Number<'static>>;

#[derive(Deserialize, Serialize)]
struct Clamp {
    #[serde(skip_serializing_if = "Option::is_none")]
    min: Option<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max: Option<Bound>,
}

fn resolve<'b>(bound: Option<&'b Bound>, scope: &Scope<'_>) -> Result<Option<Number<'b>>, Fault> {
    Ok(match bound {
        None => None,
        Some(Operand::Given(number)) => Some(number.view()),
        Some(Operand::Field(path)) => {
            let other = other_operand(path, scope)?;
            Some(
                number_in(&other)
                    .map_err(|_| Fault::case("bound"))?
                    .into_owned(),
            )
        }
    })
}

impl Sanitizer for Clamp {
    fn sanitize(&self, value: &mut Value<'_>, scope: &Scope<'_>) -> Verdict {
        let number = number_in(value)?;
        let nearest = match (
            resolve(self.min.as_ref(), scope)?,
            resolve(self.max.as_ref(), scope)?,
        ) {
            (Some(min), Some(max)) if min > max => return Err(Fault::case("bound")),
            (Some(min), _) if number < min => min.to_string(),
            (_, Some(max)) if number > max => max.to_string(),
            _ => return Ok(()),
        };
        replace_number(value, nearest)?;
        write_wanted_places(value, scope.info(), usize::MAX)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.note(WritesPlaces);
    }

    fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        match (&self.min, &self.max) {
            (None, None) => Err(RuleError::new("give `min`, `max` or both")),
            (Some(Operand::Given(min)), Some(Operand::Given(max))) if min > max => Err(
                RuleError::new(format_args!("the minimum {min} is above the maximum {max}")),
            ),
            _ => self
                .min
                .iter_mut()
                .chain(&mut self.max)
                .try_for_each(|bound| bound.bind(binder)),
        }
    }
}

/// Raises a number below `min` to it: `clamp:min=1`.
pub fn clamp_min(min: impl Into<Operand<Number<'static>>>) -> Rule {
    Rule::filter(
        "clamp",
        &Clamp {
            min: Some(min.into()),
            max: None,
        },
    )
}

/// Lowers a number above `max` to it: `clamp:max=100`.
pub fn clamp_max(max: impl Into<Operand<Number<'static>>>) -> Rule {
    Rule::filter(
        "clamp",
        &Clamp {
            min: None,
            max: Some(max.into()),
        },
    )
}

define_filters! {
    /// Moves a number outside the bounds to the nearer one. Numeric text stays text; anything else
    /// is refused.
    ///
    /// # Rule arguments
    /// - `min`: The lower bound. By default none. In Rust, `clamp_min` takes it alone.
    /// - `max`: The upper bound. By default none. In Rust, `clamp_max` takes it alone.
    pub fn clamp(min: impl Into<Operand<Number<'static>>>, max: impl Into<Operand<Number<'static>>>)
        => Clamp { min: Some(min.into()), max: Some(max.into()) };
    Filter::sanitizer::<Clamp>("clamp")
        .takes(Kinds::NUMERIC).changes(Kinds::NUMERIC)
        .message("{field} must be a number")
        .cases(&[("bound", "{field} cannot be checked, because its limit is missing or invalid")])
        .examples(&[
            cleans("clamp:3,5", "1", "3").json(),
            cleans("clamp:max=2.5", "10", "2.5"),
            rejects("clamp:3,5", "many"),
        ]);
}
