//! A host with an optional port, as in a `Host` header.

use std::net::Ipv6Addr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Host<'h> {
    /// A name, an IPv4 address, or an IPv6 address in brackets.
    pub(super) name: &'h [u8],
    pub(crate) port: Option<u16>,
}

/// Every request's host is checked, and a table is the quickest.
static IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] =
            byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'_' | b'~');
        byte += 1;
    }
    table
};

impl<'h> Host<'h> {
    pub(crate) fn parse(text: &'h [u8]) -> Option<Self> {
        let end = if text.starts_with(b"[") {
            let close = memchr::memchr(b']', text)?;
            str::from_utf8(&text[1..close])
                .ok()?
                .parse::<Ipv6Addr>()
                .ok()?;
            close + 1
        } else {
            text.iter()
                .position(|byte| !IN_NAME[usize::from(*byte)])
                .unwrap_or(text.len())
        };
        let (name, rest) = text.split_at(end);
        let port = match rest {
            [] | [b':'] => None,
            [b':', digits @ ..] => Some(port(digits)?),
            _ => return None,
        };
        (!matches!(name, [] | [b'.', ..])).then_some(Self { name, port })
    }

    pub(crate) fn name(self) -> &'h str {
        // Only ASCII is parsed.
        str::from_utf8(self.name).unwrap_or_default()
    }

    /// Whether `pattern` (`example.com`, `*.example.com`, either with a port) allows this host.
    pub(crate) fn matches(self, pattern: &str, default_port: u16) -> bool {
        let domain = pattern.strip_prefix("*.");
        let Some(allowed) = Host::parse(domain.unwrap_or(pattern).as_bytes()) else {
            return false;
        };
        let [name, wanted] = [self.name(), allowed.name()].map(|name| name.trim_end_matches('.'));
        let Some(split) = name.len().checked_sub(wanted.len()) else {
            return false;
        };
        let (front, back) = name.split_at(split);
        back.eq_ignore_ascii_case(wanted)
            && if domain.is_some() {
                front.ends_with('.')
            } else {
                front.is_empty()
            }
            && allowed
                .port
                .is_none_or(|port| port == self.port.unwrap_or(default_port))
    }
}

pub(crate) fn port(digits: &[u8]) -> Option<u16> {
    let digits = str::from_utf8(digits)
        .ok()
        .filter(|digits| !digits.starts_with('+'))?;
    digits.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_what_is_not_a_host() {
        let bad = [
            "", ":80", "a b", "a/b", "u@a", "a:80:80", "a:+80", "a:65536", "[::1", "[x]", "::1",
            "a,b", "é",
        ];
        for text in bad {
            assert_eq!(Host::parse(text.as_bytes()), None, "{text}");
        }
        assert_eq!(
            Host::parse(b"[::1]:080"),
            Some(Host {
                name: b"[::1]",
                port: Some(80)
            })
        );
        assert_eq!(
            Host::parse(b"my_app:"),
            Some(Host {
                name: b"my_app",
                port: None
            })
        );
    }

    #[test]
    fn patterns_match_whole_labels() {
        let allows =
            |pattern, host: &str| Host::parse(host.as_bytes()).unwrap().matches(pattern, 80);
        assert!(allows("example.com", "EXAMPLE.com.:8080"));
        assert!(allows("*.example.com", "a.b.example.com"));
        assert!(allows("example.com:80", "example.com"));
        assert!(!allows("example.com:80", "example.com:81"));
        assert!(!allows("example.com", "badexample.com"));
        assert!(!allows("*.example.com", "badexample.com"));
        assert!(!allows("*.example.com", "example.com"));
    }
}
