use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct Semver;

impl Validator for Semver {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let version = value.text()?;
        let (version, build) = split_off(version, '+');
        let (core, pre_release) = split_off(version, '-');
        let is_pre_release =
            |part: &str| is_identifier(part) && (is_number(part) || !is_digits(part));
        ensure(
            core.split('.').count() == 3
                && core.split('.').all(is_number)
                && pre_release.is_none_or(|parts| parts.split('.').all(is_pre_release))
                && build.is_none_or(|parts| parts.split('.').all(is_identifier)),
        )
    }

    fn lint(&self, lint: &mut Lint<'_>) {
        lint.has_own_order("compare versions in a check of your own");
    }
}

fn split_off(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark)
        .map_or((text, None), |(before, after)| (before, Some(after)))
}

fn is_identifier(part: &str) -> bool {
    !part.is_empty()
        && part
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

fn is_digits(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_number(part: &str) -> bool {
    is_digits(part) && (part == "0" || !part.starts_with('0'))
}

define_filters! {
    /// A version as Semantic Versioning 2.0.0 writes it, with numbers of any size.
    pub fn semver();
    Filter::validator::<Semver>("semver")
        .takes(Kinds::NON_NUMERIC_TEXT)
        .message("{field} must be a version such as 1.2.3")
        .examples(&[
            accepts("semver", "1.0.0-rc.1+build.5"),
            rejects("semver", "1.2"),
            rejects("semver", "1.02.3"),
            rejects("semver", "1.0.0-01"),
        ]);
}
