//! Type rules. Those for numbers and booleans also convert text.

mod boolean;
pub use self::boolean::*;
mod flag;
pub use self::flag::*;
mod named;
pub use self::named::*;
mod numbers;
pub use self::numbers::*;
mod shapes;
pub use self::shapes::*;

use reqsieve_core::plugin::*;

pub(crate) use numbers::{
    KeepsDigits, WantsPlaces, WritesPlaces, becomes_number, compare_numbers, number_in,
    other_operand, places,
};

#[derive(Clone, Debug, Default, Serialize)]
struct Strictness {
    #[serde(skip_serializing_if = "crate::arguments::is_unset")]
    strict: bool,
}

reqsieve_core::built_in_builder! {
    /// A type rule that converts text unless it is made [strict](Self::strict).
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_std as filters}; }
    /// use reqsieve::{Pipeline, filters::integer};
    ///
    /// let rule = Pipeline::new(integer().strict())?;
    /// assert!(rule.check(7).is_ok() && rule.check("7").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct TypeRule(Strictness);
    /// Takes only a value that already is of the type, as in JSON.
    fn strict();
}

impl Serialize for TypeRule {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.arguments.serialize(serializer)
    }
}
