//! Tells a slip of the fingers from another word.

use std::collections::BTreeSet;

/// The known name that `written` is probably a misspelling of.
///
/// This is stricter than the suggestion for an unknown filter, where the mistake is certain. Here
/// the name may well be meant, so `line2` is no misspelling of `line1`, nor `min_age` of `max_age`.
pub(super) fn misspelt<'n>(
    written: &str,
    known: impl IntoIterator<Item = &'n str>,
) -> Option<&'n str> {
    let distances = known
        .into_iter()
        .filter_map(|name| Some((distance(written, name)?, name)));
    distances.min().map(|(_, name)| name)
}

fn distance(written: &str, name: &str) -> Option<usize> {
    let fold = |text: &str| text.to_lowercase().replace(['_', '-', ' '], "");
    let (left, right) = (fold(written), fold(name));
    if left == right {
        return (written != name).then_some(0);
    }
    let letters = |text: &str| text.replace(|c: char| c.is_ascii_digit(), "");
    let set = |text: &str| text.chars().collect::<BTreeSet<_>>();
    let has_same_letters = set(&left) == set(&right);
    let length = left.chars().count().max(right.chars().count());
    let edits = strsim::damerau_levenshtein(&left, &right);
    let is_near = match edits {
        _ if length < 3 || letters(&left) == letters(&right) => false,
        // With another first letter, a short word is another word: `date` and `rate`.
        1 => length > 5 || left.chars().next() == right.chars().next() || has_same_letters,
        // Two letters that are replaced make another word too: `agemin` and `agemax`.
        2 => length >= 8 && (left.len() != right.len() || has_same_letters),
        _ => false,
    };
    is_near.then_some(edits)
}

/// The end of a warning that suggests a name, if there is one.
pub(super) fn did_you_mean(name: Option<&str>) -> String {
    name.map(|name| format!("; did you mean `{name}`?"))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::misspelt;

    #[test]
    fn slips_are_told_from_other_words() {
        for (written, name, is_slip) in [
            ("knid", "kind", true),
            ("pasword", "password", true),
            ("tommorow", "tomorrow", true),
            ("firstName", "first_name", true),
            ("kind", "kind", false),
            ("line2", "line1", false),
            ("price_min", "price_max", false),
            ("rate", "date", false),
            ("a", "b", false),
        ] {
            assert_eq!(misspelt(written, [name]).is_some(), is_slip, "{written}");
        }
    }
}
