use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Jwt;

impl Validator for Jwt {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let mut parts = value.text()?.split('.');
        let (Some(header), Some(claims), Some(signature), None) =
            (parts.next(), parts.next(), parts.next(), parts.next())
        else {
            return Err(Fault::new());
        };
        ensure(
            !header.is_empty()
                && !claims.is_empty()
                && [header, claims, signature].into_iter().all(is_base64url),
        )
    }
}

fn is_base64url(part: &str) -> bool {
    part.len() % 4 != 1
        && part
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

define_filters! {
    /// The shape of a JSON Web Token: three parts in base64url. The signature is not verified, and
    /// may be empty.
    pub fn jwt();
    Filter::validator::<Jwt>("jwt")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a JSON Web Token")
        .examples(&[
            accepts("jwt", "eyJhbGciOiJIUzI1NiJ9.e30.c2lnbmF0dXJl"),
            rejects("jwt", "eyJhbGciOiJIUzI1NiJ9.e30"),
        ]);
}
