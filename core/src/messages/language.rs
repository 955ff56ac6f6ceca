//! Language tags: choosing one, falling back from it, and its plurals.

use std::borrow::Cow;

/// A lower-case language tag.
#[derive(Clone, Debug)]
pub(crate) struct Language {
    tag: Cow<'static, str>,
    /// False for the [default](Self::default).
    pub(crate) was_asked_for: bool,
}

static ENGLISH: Language = Language {
    tag: Cow::Borrowed(Language::ENGLISH),
    was_asked_for: false,
};

impl Default for Language {
    fn default() -> Self {
        ENGLISH.clone()
    }
}

pub(crate) fn normalize(tag: &str) -> String {
    tag.trim().to_ascii_lowercase().replace('_', "-")
}

/// `zh-hans-cn`, `zh-hans`, `zh`.
fn prefixes(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| {
        tag.get(..tag.bytes().rposition(|byte| byte == b'-')?)
    })
}

/// The tags to try for a tag, in order: each of its prefixes, followed by the tags that mean much
/// the same. Chinese goes by its script or by its region, and Norwegian has two codes.
fn alternatives(tag: &str) -> impl Iterator<Item = &str> {
    prefixes(tag).flat_map(|prefix| {
        let relatives: &[&str] = match prefix {
            "zh-hant-hk" | "zh-hant-mo" => &["zh-hk"],
            "zh-tw" | "zh-hk" | "zh-mo" | "zh-hant" => &["zh-hant", "zh-tw", "zh-hk"],
            "zh-cn" | "zh-sg" | "zh-my" | "zh-hans" => &["zh-hans", "zh-cn"],
            "nb" | "no" => &["nb", "no"],
            _ => &[],
        };
        let others = relatives
            .iter()
            .copied()
            .filter(move |other| *other != prefix);
        std::iter::once(prefix).chain(others)
    })
}

/// The number in `;q=0.8`.
fn weight(parameter: &[u8]) -> Option<f32> {
    let (_, number) = str::from_utf8(parameter).ok()?.split_once('=')?;
    number
        .trim()
        .parse()
        .ok()
        .filter(|weight: &f32| !weight.is_nan())
}

impl Language {
    pub(crate) const ENGLISH: &'static str = "en";

    pub(crate) fn new(tag: &str) -> Self {
        Self::asked_for(normalize(tag).into())
    }

    fn asked_for(tag: Cow<'static, str>) -> Self {
        Self {
            tag,
            was_asked_for: true,
        }
    }

    /// The language of an `Accept-Language` value with the highest weight that there are messages
    /// for (RFC 4647 lookup). Look-up skips `*`, which names no language. `known` gives back a
    /// tag that it knows.
    pub(crate) fn negotiate(
        wanted: &str,
        known: impl Fn(&str) -> Option<Cow<'static, str>>,
    ) -> Option<Self> {
        let mut best = (0.0, None);
        for range in wanted.as_bytes().split(|byte| *byte == b',') {
            let (tag, weight) = match range.iter().position(|byte| *byte == b';') {
                Some(at) => (&range[..at], weight(&range[at..]).unwrap_or(0.0)),
                None => (range, 1.0),
            };
            if weight <= best.0 {
                continue;
            }
            // No real tag is longer, and each prefix costs a look-up.
            let (mut buffer, mut length) = ([0; 64], 0);
            for (lower, byte) in buffer.iter_mut().zip(tag.trim_ascii()) {
                *lower = if *byte == b'_' {
                    b'-'
                } else {
                    byte.to_ascii_lowercase()
                };
                length += 1;
            }
            let tag = buffer[..length]
                .utf8_chunks()
                .next()
                .map_or("", |chunk| chunk.valid());
            if let Some(tag) = alternatives(tag).find_map(&known) {
                best = (weight, Some(Self::asked_for(tag)));
            }
            if best.0 >= 1.0 {
                // HTTP has no higher weight.
                break;
            }
        }
        best.1
    }

    pub(crate) fn tag(&self) -> &str {
        &self.tag
    }

    /// This language, its more general ones, and English.
    pub(crate) fn fallbacks(&self) -> impl Iterator<Item = &str> {
        alternatives(&self.tag).chain([Self::ENGLISH])
    }

    /// CLDR's plural rules, unless [`plural`](Self::plural) knows the language by itself.
    #[cfg(feature = "plurals")]
    fn cldr(&self) -> Option<super::plurals::Plurals> {
        match prefixes(&self.tag).last()? {
            "en" | "de" | "es" | "it" | "zh" | "fr" | "pt" => None,
            "ru" | "uk" | "be" | "hr" | "sr" | "pl" | "cs" | "sk" => None,
            language => super::plurals::Plurals::of(language),
        }
    }

    /// The language by which to choose among these forms. Two forms are a singular and a plural, even
    /// in a language that has six: they are of a message that fell back to English.
    #[inline]
    #[cfg_attr(not(feature = "plurals"), expect(unused_variables))]
    pub(crate) fn for_forms(&self, forms: Option<&str>) -> &Self {
        #[cfg(feature = "plurals")]
        if forms.is_some_and(|forms| forms.split('|').count() == 2)
            && self.cldr().is_some_and(|plurals| plurals.forms() != 2)
        {
            return &ENGLISH;
        }
        self
    }

    /// Which form a count takes: singular, plural; in the Slavic languages one, few, many.
    pub(crate) fn plural(&self, count: &str) -> usize {
        #[cfg(feature = "plurals")]
        if let Some(plurals) = self.cldr() {
            return plurals.form_of(count).unwrap_or(usize::MAX);
        }
        let count = count.trim_start_matches('-');
        let (whole, fraction) = count.split_once('.').unwrap_or((count, ""));
        let Ok(whole) = whole.parse::<u64>() else {
            return usize::MAX;
        };
        match prefixes(&self.tag).last().unwrap_or_default() {
            "fr" | "pt" if !prefixes(&self.tag).any(|tag| tag == "pt-pt") => usize::from(whole > 1),
            // The digits after the point count as if they were the number.
            "hr" | "sr" if !fraction.is_empty() => fraction.parse().map_or(2, by_last_digits),
            _ if !fraction.is_empty() => 1,
            "ru" | "uk" | "be" | "hr" | "sr" => by_last_digits(whole),
            _ if whole == 1 => 0,
            "pl" if by_last_digits(whole) == 1 => 1,
            "cs" | "sk" if (2..=4).contains(&whole) => 1,
            "pl" | "cs" | "sk" => 2,
            _ => 1,
        }
    }
}

/// One for 1, 21, 31; few for 2 to 4, 22 to 24; many for the rest.
fn by_last_digits(count: u64) -> usize {
    match (count % 10, count % 100) {
        (_, 11..=14) => 2,
        (1, _) => 0,
        (2..=4, _) => 1,
        _ => 2,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_heaviest_known_language_wins() {
        let choose = |wanted| {
            let known = |tag: &str| {
                ["en", "de", "fr", "pt-br"]
                    .into_iter()
                    .find(|own| *own == tag)
            };
            Language::negotiate(wanted, |tag| known(tag).map(Cow::Borrowed))
                .unwrap_or_default()
                .tag
        };
        assert_eq!(choose("nl, de-CH;q=0.8, fr;q=0.9"), "fr");
        assert_eq!(choose("de-AT,en"), "de");
        assert_eq!(choose("pt_BR"), "pt-br");
        assert_eq!(choose("de;q=0, ja"), "en");
        assert_eq!(choose(";;=,é"), "en");
        assert_eq!(choose("*, de;q=0.5"), "de");
        assert_eq!(choose("*"), "en");
    }

    #[test]
    fn plurals_follow_the_language() {
        let forms =
            |tag| ["0", "1", "1.5", "3", "21"].map(|count| Language::new(tag).plural(count));
        assert_eq!(forms("en"), [1, 0, 1, 1, 1]);
        assert_eq!(forms("fr-CA"), [0, 0, 0, 1, 1]);
        assert_eq!(forms("ru"), [2, 0, 1, 1, 0]);
        assert_eq!(forms("pl"), [2, 0, 1, 1, 2]);
        assert_eq!(forms("pt-BR"), [0, 0, 0, 1, 1]);
        assert_eq!(forms("pt-PT"), [1, 0, 1, 1, 1]);
        let croatian = ["0.1", "1.2", "1.5", "2.11", "5.21"];
        assert_eq!(
            croatian.map(|count| Language::new("hr").plural(count)),
            [0, 1, 2, 2, 0]
        );
    }

    #[test]
    fn a_sign_does_not_change_the_plural() {
        for language in ["en", "fr", "ru", "pl", "xx"].map(Language::new) {
            for count in ["1", "1.5", "2", "21"] {
                let negative = language.plural(&format!("-{count}"));
                assert_eq!(negative, language.plural(count), "{count}");
            }
        }
    }
}
