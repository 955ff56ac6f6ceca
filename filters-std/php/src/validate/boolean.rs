use reqsieve_core::plugin::*;

use crate::scalar;

#[derive(Deserialize, Serialize)]
struct PhpBool;

impl Sanitizer for PhpBool {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let flag = match scalar::trim(&scalar::text(value)?) {
            "" => false,
            word => Value::from(word).to_bool().ok_or(Fault::new())?,
        };
        *value = flag.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::Bool);
    }
}

define_filters! {
    /// PHP's `FILTER_VALIDATE_BOOL`: converts 1/0, true/false, on/off and yes/no; empty text is
    /// false. Other text fails, as under `FILTER_NULL_ON_FAILURE`. Prefer `boolean`.
    pub fn php_bool();
    Filter::sanitizer::<PhpBool>("php_bool")
        .takes(Kinds::SCALAR).gives(Kinds::BOOL)
        .message("{field} must be true or false")
        .examples(&[
            cleans("php_bool", r#"" Yes ""#, "true").json(),
            cleans("blankable|php_bool", r#""""#, "false").json(),
            rejects("php_bool", "y"),
        ]);
}
