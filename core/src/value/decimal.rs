//! The digits of a numeric spelling, for work that must be exact.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// A [`Number`](super::Number) as digits without zeros at either end, times a power of ten:
/// `-0.0250` is negative, has the digits 2 and 5, and has the power -3. Zero has no digits.
///
/// ```
/// use reqsieve::Number;
///
/// let number = Number::parse("-0.0250").unwrap();
/// let digits = number.digits().unwrap();
/// assert_eq!(digits.iter().collect::<Vec<_>>(), [2, 5]);
/// assert_eq!((digits.is_negative(), digits.power(), digits.written_places()), (true, -3, 4));
/// ```
#[derive(Clone, Debug)]
pub struct SignificantDigits<'a> {
    spelling: Cow<'a, str>,
    /// Where the digits are in the spelling. The point may be among them.
    range: Range<usize>,
    count: usize,
    power: i128,
    written_places: i128,
}

impl<'a> SignificantDigits<'a> {
    pub(super) fn new(spelling: Cow<'a, str>) -> Self {
        let (mantissa, exponent) = spelling.split_once(['e', 'E']).unwrap_or((&spelling, "0"));
        // An exponent that no `i64` holds is as good as endless.
        let endless = match exponent.starts_with('-') {
            true => i64::MIN,
            false => i64::MAX,
        };
        let exponent = i128::from(exponent.parse().unwrap_or(endless));
        let point = mantissa.find('.').unwrap_or(mantissa.len());
        let start = mantissa.len() - mantissa.trim_start_matches(['+', '-', '0', '.']).len();
        let end = mantissa.trim_end_matches(['0', '.']).len().max(start);
        let count = end - start - usize::from((start..end).contains(&point));
        let places_of_last = end as i128 - point as i128 - i128::from(end > point);
        Self {
            range: start..end,
            count,
            power: if count == 0 {
                0
            } else {
                exponent - places_of_last
            },
            written_places: mantissa.len().saturating_sub(point + 1) as i128 - exponent,
            spelling,
        }
    }

    /// The digits from 0 to 9, the highest first.
    pub fn iter(&self) -> impl Iterator<Item = u8> {
        let bytes = self.spelling[self.range.clone()].bytes();
        bytes.filter(u8::is_ascii_digit).map(|byte| byte - b'0')
    }

    /// How many digits there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The power of ten that the last digit stands for.
    pub fn power(&self) -> i128 {
        self.power
    }

    /// How many decimal places the spelling has, zeros included: 2 for `1.50`, 4 for `1.5e-3`, and
    /// -3 for `1e3`.
    pub fn written_places(&self) -> i128 {
        self.written_places
    }

    /// Whether the number is below zero.
    pub fn is_negative(&self) -> bool {
        self.count > 0 && self.spelling.starts_with('-')
    }

    fn sign(&self) -> i8 {
        if self.is_negative() {
            -1
        } else {
            i8::from(self.count > 0)
        }
    }

    pub(super) fn compare(&self, other: &SignificantDigits<'_>) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let size = (self.power + self.count as i128)
                .cmp(&(other.power + other.count as i128))
                .then_with(|| self.iter().cmp(other.iter()));
            if self.is_negative() {
                size.reverse()
            } else {
                size
            }
        })
    }

    /// The value, if it is whole and fits.
    pub(super) fn to_i128(&self) -> Option<i128> {
        let scale = 10_i128.checked_pow(u32::try_from(self.power).ok()?)?;
        let sign = i128::from(self.sign());
        let digits = self.iter().try_fold(0_i128, |all, digit| {
            all.checked_mul(10)?.checked_add(sign * i128::from(digit))
        });
        digits?.checked_mul(scale)
    }

    /// Equal numbers hash alike, however they are spelt.
    pub(super) fn hash_value(&self, state: &mut impl Hasher) {
        (self.sign(), self.power, self.count).hash(state);
        self.iter().for_each(|digit| state.write_u8(digit));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_are_taken_apart() {
        for (spelling, digits, power, written_places) in [
            ("-0.0250", &[2, 5][..], -3, 4),
            ("+1200", &[1, 2], 2, 0),
            ("10.", &[1], 1, 0),
            ("10.01e-2", &[1, 0, 0, 1], -4, 4),
            (".5E3", &[5], 2, -2),
            ("-0.00", &[], 0, 2),
        ] {
            let found = SignificantDigits::new(spelling.into());
            assert_eq!(found.iter().collect::<Vec<_>>(), digits, "{spelling}");
            assert_eq!(
                (found.count(), found.power(), found.written_places()),
                (digits.len(), power, written_places),
                "{spelling}"
            );
        }
    }

    #[test]
    fn whole_numbers_reach_both_ends_of_i128() {
        for number in [i128::MIN, i128::MAX, 0] {
            let digits = SignificantDigits::new(format!("{number}.0").into());
            assert_eq!(digits.to_i128(), Some(number));
        }
        assert_eq!(SignificantDigits::new("2e38".into()).to_i128(), None);
    }
}
