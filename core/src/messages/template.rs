//! Message templates: `{name}`, `{count|singular|plural}`, and `{{` or `}}` for a brace.

use std::collections::BTreeSet;

use super::Language;

/// The placeholders that every message may have.
pub(crate) const GENERAL_PLACEHOLDERS: [&str; 5] = ["field", "value", "rule", "index", "position"];

pub(crate) enum Piece<'t> {
    Text(&'t str),
    /// What stands between the braces.
    Placeholder(&'t str),
}

#[inline]
pub(crate) fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let brace = |text: &str| text.bytes().position(|byte| matches!(byte, b'{' | b'}'));
        let (piece, used) = match rest.as_bytes() {
            [] => return None,
            [b'{', b'{', ..] | [b'}', b'}', ..] => (Piece::Text(&rest[..1]), 2),
            [first @ (b'{' | b'}'), after @ ..] => match brace(&rest[1..]) {
                Some(end) if *first == b'{' && after[end] == b'}' => {
                    (Piece::Placeholder(&rest[1..=end]), end + 2)
                }
                _ => (Piece::Text(&rest[..1]), 1),
            },
            _ => {
                let end = brace(rest).unwrap_or(rest.len());
                (Piece::Text(&rest[..end]), end)
            }
        };
        rest = &rest[used..];
        Some(piece)
    })
}

/// Replaces the count that `out` holds from `start` on with the one of `forms` that suits it.
#[inline]
pub(crate) fn choose_plural(
    out: &mut String,
    start: usize,
    forms: Option<&str>,
    language: &Language,
) {
    if let Some(forms) = forms {
        let wanted = language.plural(&out[start..]);
        out.truncate(start);
        out.extend(forms.split('|').take(wanted.saturating_add(1)).last());
    }
}

/// Writes `{max:size|byte|bytes}`: "64 MiB" if a larger unit is exact, and else "100 bytes".
pub(crate) fn write_size(out: &mut String, bytes: &str, forms: Option<&str>, language: &Language) {
    let count = bytes.parse::<u64>().unwrap_or(0);
    let mut units = [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter();
    match units.find(|(bits, _)| count > 0 && count.trailing_zeros() >= *bits) {
        Some((bits, unit)) => out.push_str(&format!("{} {unit}", count >> bits)),
        None => {
            out.extend([bytes, " "]);
            let start = out.len();
            out.push_str(bytes);
            choose_plural(out, start, forms.or(Some("B")), language);
        }
    }
}

/// The name in each placeholder, whether it is shown or chooses a plural.
pub(crate) fn names(template: &str) -> impl Iterator<Item = &str> {
    pieces(template).filter_map(|piece| match piece {
        Piece::Placeholder(inner) => inner.split('|').next(),
        Piece::Text(_) => None,
    })
}

/// The names whose values a template shows. A plural only chooses a word, so it does not count.
pub(crate) fn placeholders(template: &str) -> BTreeSet<&str> {
    let name = |piece| match piece {
        Piece::Placeholder(inner) if !inner.contains('|') => Some(inner),
        _ => None,
    };
    pieces(template).filter_map(name).collect()
}
