//! The numbering plans of libphonenumber.
//!
//! Only the data of the `phonenumber` crate is used. Its parser drops a trunk prefix twice
//! (`8 800 …` in Russia), applies the caller's prefix to foreign numbers, allows digits too many,
//! and takes a lock.

use std::sync::{LazyLock, OnceLock};

use phonenumber::Metadata;
use phonenumber::metadata::{DATABASE, Descriptor};
use regex::{Regex, RegexBuilder};

static PLANS: LazyLock<Vec<Plan>> = LazyLock::new(|| {
    // Services such as +800 share one id, so look for plans by calling code.
    (1..1000_u16)
        .filter_map(|code| DATABASE.by_code(&code))
        .flatten()
        .map(Plan::new)
        .collect()
});

/// The numbers of one region, and how they are dialled there.
pub(super) struct Plan {
    metadata: &'static Metadata,
    calling_code: String,
    any_number: Pattern,
    /// Fixed lines, mobiles and so on, with their possible lengths.
    kinds: Vec<(Pattern, &'static [u16])>,
    /// What is dialled before a foreign calling code, such as `00`.
    exit_prefix: Option<Pattern>,
    /// What is dialled before an area code at home, such as `0`.
    trunk_prefix: Option<Pattern>,
}

impl Plan {
    fn new(metadata: &'static Metadata) -> Self {
        let whole = |kind: &Descriptor| Pattern::new(kind.national_number().as_str(), "$");
        let all = metadata.descriptors();
        let kinds = [
            all.fixed_line(),
            all.mobile(),
            all.toll_free(),
            all.premium_rate(),
            all.shared_cost(),
            all.personal_number(),
            all.voip(),
            all.pager(),
            all.uan(),
            all.voicemail(),
        ];
        let trunk_prefix = metadata
            .national_prefix_for_parsing()
            .map(|prefix| prefix.as_str())
            .or(metadata.national_prefix());
        Self {
            metadata,
            calling_code: metadata.country_code().to_string(),
            any_number: whole(all.general()),
            kinds: kinds
                .into_iter()
                .flatten()
                .map(|kind| (whole(kind), kind.possible_length()))
                .collect(),
            exit_prefix: metadata
                .international_prefix()
                .map(|prefix| Pattern::new(prefix.as_str(), "")),
            trunk_prefix: trunk_prefix.map(|prefix| Pattern::new(prefix, "")),
        }
    }

    /// The plan of a region such as `GB`.
    pub(super) fn of(region: &str) -> Option<&'static Self> {
        PLANS
            .iter()
            .find(|plan| region.len() == 2 && plan.region().eq_ignore_ascii_case(region))
    }

    pub(super) fn region(&self) -> &'static str {
        self.metadata.id()
    }

    /// The E.164 form of digits that start with a calling code, if they are a number.
    pub(super) fn read_international(digits: &str) -> Option<String> {
        let main = PLANS
            .iter()
            .filter(|plan| digits.starts_with(&plan.calling_code))
            .max_by_key(|plan| plan.metadata.is_main_country_for_code())?;
        let national = digits.strip_prefix(&main.calling_code)?;
        // People write a trunk prefix after the calling code too: +44 (0)20 …. Only the main
        // region's prefix counts. Bermuda shares +1, and its rule would put 441 before 202 5550.
        main.to_e164(national)
            .or_else(|| main.to_e164(&main.without_trunk_prefix(national)?))
    }

    /// The E.164 form of digits that are dialled in this region, if they are a number.
    pub(super) fn read_dialled(&self, digits: &str) -> Option<String> {
        let exit = self
            .exit_prefix
            .as_ref()
            .and_then(|prefix| prefix.regex()?.find(digits));
        let abroad = exit.and_then(|exit| Self::read_international(digits.get(exit.end()..)?));
        abroad
            .or_else(|| self.to_e164(&self.without_trunk_prefix(digits)?))
            .or_else(|| self.to_e164(digits))
            .or_else(|| self.to_e164(digits.strip_prefix(&self.calling_code)?))
    }

    /// Some prefixes are not only dropped but stand for digits, such as Argentina's `15`.
    fn without_trunk_prefix(&self, digits: &str) -> Option<String> {
        let prefix = self.trunk_prefix.as_ref()?.regex()?.captures(digits)?;
        let mut national = String::new();
        if let Some(rule) = self.metadata.national_prefix_transform_rule()
            && prefix.get(prefix.len() - 1).is_some()
        {
            prefix.expand(rule, &mut national);
        }
        Some(national + digits.get(prefix.get(0)?.end()..)?)
    }

    /// The E.164 form of a whole national number, if any region with this calling code has it.
    fn to_e164(&self, national: &str) -> Option<String> {
        PLANS
            .iter()
            .any(|plan| plan.calling_code == self.calling_code && plan.has_number(national))
            .then(|| format!("+{}{national}", self.calling_code))
    }

    fn has_number(&self, national: &str) -> bool {
        let has_length = |lengths: &[u16]| {
            lengths.is_empty()
                || lengths
                    .iter()
                    .any(|&length| usize::from(length) == national.len())
        };
        self.any_number.matches(national)
            && self
                .kinds
                .iter()
                .any(|(pattern, lengths)| has_length(lengths) && pattern.matches(national))
    }
}

/// A pattern for the start of some digits. It is compiled when it is first needed.
struct Pattern {
    source: String,
    regex: OnceLock<Option<Regex>>,
}

impl Pattern {
    fn new(source: &str, end: &str) -> Self {
        Self {
            source: format!("^(?:{source}){end}"),
            regex: OnceLock::new(),
        }
    }

    fn regex(&self) -> Option<&Regex> {
        self.regex
            .get_or_init(|| {
                RegexBuilder::new(&self.source)
                    .unicode(false)
                    .ignore_whitespace(true)
                    .build()
                    .ok()
            })
            .as_ref()
    }

    fn matches(&self, digits: &str) -> bool {
        self.regex().is_some_and(|regex| regex.is_match(digits))
    }
}

#[cfg(test)]
mod tests {
    use proptest::strategy::{Strategy, ValueTree};
    use proptest::test_runner::TestRunner;

    use super::*;

    /// Each example number of a plan, shortened at either end, lengthened, and with digits changed.
    fn near_misses(plan: &Plan, runner: &mut TestRunner) -> Vec<String> {
        let all = plan.metadata.descriptors();
        let kinds = [all.fixed_line(), all.mobile(), all.toll_free()];
        let mut numbers = Vec::new();
        for example in kinds.into_iter().flatten().filter_map(Descriptor::example) {
            let random = "[0-9]{20}".new_tree(runner).unwrap().current();
            for cut in 0..example.len().min(6) {
                let kept = example.len() - cut;
                numbers.push(example[cut..].to_owned());
                numbers.push(example[..kept].to_owned());
                numbers.push(format!("{example}{}", &random[..cut]));
                numbers.push(format!(
                    "{}{}",
                    &example[..cut],
                    &random[cut..example.len()]
                ));
            }
        }
        numbers
    }

    fn by_the_crate(region: Option<&str>, text: &str) -> Option<String> {
        let region = region.map(|region| region.parse().unwrap());
        let number = phonenumber::parse(region, text).ok()?;
        number.is_valid().then(|| number.format().to_string())
    }

    /// Whether one of the crate's known faults explains why it reads `typed` otherwise.
    fn is_the_crates_fault(
        plan: &Plan,
        typed: &str,
        ours: Option<&str>,
        theirs: Option<&str>,
    ) -> bool {
        let national = |e164: &str| e164[1 + plan.calling_code.len()..].to_owned();
        match (ours.map(national), theirs.map(national)) {
            // It cuts off digits that only look like a prefix: the 8 of Russia's 800 numbers.
            (Some(ours), None) => {
                ours.starts_with(&plan.calling_code) || plan.without_trunk_prefix(&ours).is_some()
            }
            (None, Some(theirs)) => {
                // Its patterns need only match a number's start, so it allows digits too many.
                let is_too_long = PLANS
                    .iter()
                    .filter(|other| other.calling_code == plan.calling_code)
                    .flat_map(|other| &other.kinds)
                    .any(|(kind, _)| {
                        !kind.matches(&theirs)
                            && (1..theirs.len()).any(|end| kind.matches(&theirs[..end]))
                    });
                // It drops a trunk prefix twice, and adds an area code after a prefix or after +1.
                let trunk = plan.metadata.national_prefix().unwrap_or_default();
                is_too_long || (theirs != typed && typed != format!("{trunk}{theirs}"))
            }
            _ => false,
        }
    }

    #[test]
    fn agrees_with_the_parser_of_the_phonenumber_crate() {
        let mut runner = TestRunner::default();
        let (mut compared, mut excused) = (0, 0);
        for plan in PLANS.iter().filter(|plan| plan.region().len() == 2) {
            let (region, code) = (Some(plan.region()), &plan.calling_code);
            let trunk = plan.metadata.national_prefix().unwrap_or_default();
            for national in near_misses(plan, &mut runner) {
                let (full, dialled) = (format!("{code}{national}"), format!("{trunk}{national}"));
                for (typed, ours, theirs) in [
                    (
                        &national,
                        Plan::read_international(&full),
                        by_the_crate(None, &format!("+{full}")),
                    ),
                    (
                        &national,
                        plan.read_dialled(&national),
                        by_the_crate(region, &national),
                    ),
                    (
                        &dialled,
                        plan.read_dialled(&dialled),
                        by_the_crate(region, &dialled),
                    ),
                ] {
                    compared += 1;
                    if ours != theirs {
                        excused += 1;
                        assert!(
                            is_the_crates_fault(plan, typed, ours.as_deref(), theirs.as_deref()),
                            "{typed} in {region:?}: {ours:?}, but the crate gives {theirs:?}"
                        );
                    }
                }
            }
        }
        assert!(excused * 50 < compared, "{excused} of {compared} differ");
    }

    #[test]
    fn reads_the_example_number_of_every_plan() {
        assert!(PLANS.len() > 240);
        for plan in PLANS.iter() {
            let all = plan.metadata.descriptors();
            for example in [all.mobile(), all.toll_free()]
                .into_iter()
                .flatten()
                .filter_map(Descriptor::example)
            {
                let digits = format!("{}{example}", plan.calling_code);
                let expected = Some(format!("+{digits}"));
                assert_eq!(Plan::read_international(&digits), expected);
                assert_eq!(plan.read_dialled(example), expected, "{}", plan.region());
            }
        }
    }
}
