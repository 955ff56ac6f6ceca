//! Results for people. Whatever comes from the input goes through [`escaped`].

use anstyle::{AnsiColor, Style};
use reqsieve::{Cause, Report, Value, Violation};
use unicode_width::UnicodeWidthStr;

pub(crate) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
pub(crate) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(crate) const NAME: Style = AnsiColor::Cyan.on_default();
pub(crate) const DIM: Style = Style::new().dimmed();

/// Spells out, as JSON would, the characters that could drive a terminal or reorder a line.
pub(crate) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '\0'..' '
            | '\u{7F}'..='\u{9F}'
            | '\u{61C}'
            | '\u{200E}'
            | '\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2066}'..='\u{2069}' => {
                out += &format!("\\u{:04x}", u32::from(character));
            }
            _ => out.push(character),
        }
    }
    out
}

/// The columns that text takes on a terminal.
pub(crate) fn width(text: &str) -> usize {
    text.width()
}

pub(super) fn clean(values: &Value<'_>, line: Option<usize>) -> String {
    match line {
        Some(_) => format!("{GOOD}✓{GOOD:#} {}", value(values, line)),
        None => format!("{GOOD}✓ valid{GOOD:#}\n{}", value(values, line)),
    }
}

pub(super) fn value(value: &Value<'_>, line: Option<usize>) -> String {
    match line {
        Some(line) => format!("{DIM}line {line}{DIM:#}  {}\n", escaped(&value.to_string())),
        None => laid_out(value, "\n") + "\n",
    }
}

/// JSON with one entry a line. The nesting limit of the input bounds the recursion.
fn laid_out(value: &Value<'_>, line_start: &str) -> String {
    let inner = format!("{line_start}  ");
    let member = |(key, entry): (&str, Value<'_>)| {
        format!(
            "{NAME}{}{NAME:#}: {}",
            escaped(&Value::from(key).to_string()),
            laid_out(&entry, &inner)
        )
    };
    let (open, entries, close): (_, Vec<String>, _) = match value {
        Value::Map(map) if !map.is_empty() => ('{', map.iter().map(member).collect(), '}'),
        Value::List(list) if !list.is_empty() => (
            '[',
            list.iter().map(|entry| laid_out(&entry, &inner)).collect(),
            ']',
        ),
        _ => return escaped(&value.to_string()),
    };
    format!(
        "{open}{inner}{}{line_start}{close}",
        entries.join(&format!(",{inner}"))
    )
}

pub(super) fn refusal(report: &Report, line: Option<usize>) -> String {
    let omitted = report.count() - report.violations().len();
    let more = (omitted > 0).then(|| format!("{DIM}and {omitted} more{DIM:#}"));
    if let Some(line) = line {
        let messages: Vec<_> = report
            .violations()
            .iter()
            .map(message)
            .chain(more)
            .collect();
        return format!("{BAD}✗ line {line}{BAD:#}  {}\n", messages.join("; "));
    }

    let verdict = if matches!(report.cause(), Cause::Invalid | Cause::Server) {
        "invalid"
    } else {
        "unreadable"
    };
    let errors = if report.count() == 1 {
        "error"
    } else {
        "errors"
    };
    let mut out = format!(
        "{BAD}✗ {verdict}{BAD:#} {DIM}{} {errors}, status {}{DIM:#}\n",
        report.count(),
        report.status()
    );
    let groups = by_field(report);
    // One very long name must not push every message off the screen.
    let column = groups
        .iter()
        .map(|(field, _)| width(field))
        .filter(|width| *width <= 32)
        .max()
        .unwrap_or(0);
    for (field, violations) in &groups {
        for (index, violation) in violations.iter().enumerate() {
            let field = if index == 0 { field } else { "" };
            let padding = " ".repeat(column.saturating_sub(width(field)));
            out += &format!("  {NAME}{field}{NAME:#}{padding}  {}\n", message(violation));
        }
    }
    out + &more.map(|more| format!("  {more}\n")).unwrap_or_default()
}

fn message(violation: &Violation) -> String {
    format!(
        "{} {DIM}[{}]{DIM:#}",
        escaped(violation.detail()),
        escaped(violation.code())
    )
}

/// The violations of each field, in the order in which the fields first failed.
fn by_field(report: &Report) -> Vec<(String, Vec<&Violation>)> {
    let mut groups: Vec<(String, Vec<&Violation>)> = Vec::new();
    for violation in report.violations() {
        let field = escaped(violation.field().unwrap_or("(input)"));
        match groups.iter_mut().find(|(known, _)| *known == field) {
            Some((_, violations)) => violations.push(violation),
            None => groups.push((field, vec![violation])),
        }
    }
    groups
}
