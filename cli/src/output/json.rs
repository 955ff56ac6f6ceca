//! Results as one line of JSON each. They go through [`Value`], which keeps every digit.

use reqsieve::{Map, Report, Value, Violation};

use crate::failure::Mistake;

pub(super) fn clean(values: Value<'_>) -> String {
    format!("{{\"valid\":true,\"values\":{values}}}\n")
}

pub(super) fn refusal(report: &Report, line: Option<usize>) -> String {
    let omitted = report.count() - report.violations().len();
    let result = object([
        ("valid", Some(false.into())),
        ("status", Some(report.status().into())),
        (
            "errors",
            Some(Value::List(
                report.violations().iter().map(violation).collect(),
            )),
        ),
        ("omitted", (omitted > 0).then(|| omitted.into())),
        ("line", line.map(Value::from)),
    ]);
    format!("{result}\n")
}

fn violation(violation: &Violation) -> Value<'_> {
    object([
        ("source", Some(violation.source().into())),
        ("field", violation.field().map(Value::from)),
        ("pointer", violation.pointer().map(Value::from)),
        ("code", Some(violation.code().into())),
        ("params", Some(violation.params().into())),
        ("detail", Some(violation.detail().into())),
    ])
}

fn object<'a, const N: usize>(members: [(&'static str, Option<Value<'a>>); N]) -> Value<'a> {
    members
        .into_iter()
        .filter_map(|(name, value)| Some((name, value?)))
        .collect::<Map<'a>>()
        .into()
}

pub(super) fn warnings(warnings: &[Mistake]) -> String {
    let data = |mistake: &Mistake| {
        let warning = &mistake.error;
        let keys = [
            (
                "file",
                warning
                    .file()
                    .map(|file| Value::from(file.display().to_string())),
            ),
            (
                "field",
                warning.field().map(|field| field.to_owned().into()),
            ),
            ("rule", warning.rule().map(|rule| rule.to_owned().into())),
            ("position", warning.position().map(Value::from)),
            ("detail", Some(warning.cause().to_owned().into())),
            ("line", mistake.line.map(Value::from)),
        ];
        Value::Map(
            keys.into_iter()
                .filter_map(|(key, value)| Some((key, value?)))
                .collect(),
        )
    };
    format!(
        "{{\"warnings\":{}}}\n",
        Value::List(warnings.iter().map(data).collect())
    )
}
