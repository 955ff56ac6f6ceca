//! `type`.

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Named {
    name: String,
}

impl Modifier for Named {
    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.include_type(self.name.trim());
    }
}

define_filters! {
    /// The steps and fields of one of the rule set's named types.
    ///
    /// This is the rule `type:NAME`.
    ///
    /// # Rule arguments
    /// - `name`: The name of the type.
    pub fn of_type(name: impl Into<String>) => Named { name: name.into() };
    Filter::modifier::<Named>("type")
        .examples(&[accepts("type:sku", "ABC-12345").illustration(), rejects("type:sku", "abc").illustration()]);
}
