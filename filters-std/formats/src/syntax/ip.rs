//! IP addresses.

/// Whether the bytes are four numbers up to 255, with dots between and no leading zeros.
#[inline]
pub(crate) fn is_ipv4(bytes: &[u8]) -> bool {
    let dot = |rest| <[u8]>::strip_prefix(rest, b".");
    let rest = || octet(dot(octet(dot(octet(dot(octet(bytes)?)?)?)?)?)?);
    rest().is_some_and(<[u8]>::is_empty)
}

/// What follows the longest number up to 255 at the start.
#[inline]
fn octet(bytes: &[u8]) -> Option<&[u8]> {
    match bytes {
        [b'1', b'0'..=b'9', b'0'..=b'9', rest @ ..]
        | [b'2', b'0'..=b'4', b'0'..=b'9', rest @ ..]
        | [b'2', b'5', b'0'..=b'5', rest @ ..]
        | [b'1'..=b'9', b'0'..=b'9', rest @ ..]
        | [b'0'..=b'9', rest @ ..] => Some(rest),
        _ => None,
    }
}

pub(crate) fn is_ipv6(text: &str) -> bool {
    text.parse::<std::net::Ipv6Addr>().is_ok()
}

#[cfg(test)]
mod tests {
    use std::net::Ipv4Addr;

    use proptest::prelude::*;

    use super::*;

    #[test]
    fn every_number_in_every_place_agrees_with_std() {
        let numbers = (0..1100).flat_map(|n| [format!("{n}"), format!("0{n}")]);
        for number in numbers {
            for template in ["N.1.1.1", "1.N.1.1", "1.1.N.1", "1.1.1.N"] {
                let text = template.replace('N', &number);
                assert_eq!(
                    is_ipv4(text.as_bytes()),
                    text.parse::<Ipv4Addr>().is_ok(),
                    "{text}"
                );
            }
        }
    }

    proptest! {
        #[test]
        fn agrees_with_std(text in r"[0-2]{0,3}(\.[0-2]{0,3}){2,4}[ .a]?") {
            prop_assert_eq!(is_ipv4(text.as_bytes()), text.parse::<Ipv4Addr>().is_ok());
        }
    }
}
