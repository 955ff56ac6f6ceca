//! Absolute URLs that browsers read as they are written.
//!
//! The WHATWG parser repairs much: it drops tabs, escapes spaces, turns backslashes and supplies
//! missing slashes. The filter keeps the text as it came, so it refuses what would need repair.

use reqsieve_filters_basic::__shared::{ByteSet, HEX};
use url::Url;

use super::{host, ip, is_visible_non_ascii};

/// Keeps the work of converting an international name small. DNS allows a quarter of it.
const LONGEST_HOST: usize = 1024;

static SCHEME: ByteSet = ByteSet::alphanumeric().and(b"+-.");
static USER: ByteSet = ByteSet::alphanumeric().and(b"-._~!$&'()*+,;=:");
static HOST: ByteSet = ByteSet::alphanumeric().and(b"-._");
const PATH_BYTES: ByteSet = ByteSet::alphanumeric().and(b"-._~!$&'()*+,;=:@/?[]");
static PATH: ByteSet = PATH_BYTES;
/// RFC 3986 has no place for these four, but browsers send them as they are in a query or fragment.
static QUERY: ByteSet = PATH_BYTES.and(b"|{}^");
/// A second `#` too, as in the links to Matrix rooms.
static FRAGMENT: ByteSet = PATH_BYTES.and(b"|{}^#");

/// The scheme, and what follows its colon.
#[inline]
pub(crate) fn split_scheme(text: &str) -> Option<(&str, &str)> {
    match SCHEME.split(text.as_bytes()) {
        (scheme @ [first, ..], [b':', ..]) if first.is_ascii_alphabetic() => {
            Some((text.get(..scheme.len())?, text.get(scheme.len() + 1..)?))
        }
        _ => None,
    }
}

/// Whether `text`, which `split_scheme` made `scheme` and `rest` of, is a URL with a host.
#[inline]
pub(crate) fn has_host(text: &str, scheme: &str, rest: &str) -> bool {
    rest.strip_prefix("//")
        .is_some_and(|rest| is_plain(scheme, rest) || is_well_formed(text, rest))
}

/// The fast path: an ASCII name or an IPv4 address, perhaps a port, and no user.
#[inline]
fn is_plain(scheme: &str, rest: &str) -> bool {
    let Some(name) = host::labels(rest.as_bytes()) else {
        return false;
    };
    let (host, after) = rest.as_bytes().split_at(rest.len() - name.rest.len());
    // A browser reads a name that ends in a number as an address.
    let is_name = name.last.first().is_some_and(u8::is_ascii_alphabetic);
    let tail = match after {
        [b':', port @ ..] => after_port(port),
        _ => Some(after),
    };
    (is_name || ip::is_ipv4(host))
        && !name.has_reserved
        && host.len() <= LONGEST_HOST
        && !scheme.eq_ignore_ascii_case("file")
        && tail.is_some_and(|tail| {
            matches!(tail, [] | [b'/' | b'?' | b'#', ..])
                && (PATH.has_all(tail) || rest.get(rest.len() - tail.len()..).is_some_and(is_tail))
        })
}

fn after_port(bytes: &[u8]) -> Option<&[u8]> {
    let (digits, rest) = bytes.split_at(bytes.iter().take_while(|b| b.is_ascii_digit()).count());
    str::from_utf8(digits)
        .ok()?
        .parse::<u16>()
        .ok()
        .map(|_| rest)
}

/// The whole check: the right characters in each part, and the `url` crate can parse it.
fn is_well_formed(text: &str, rest: &str) -> bool {
    let (authority, tail) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let (user, place) = authority.split_once('@').unwrap_or(("", authority));
    let host = place.split(':').next().unwrap_or(place);
    let is_name = || host.len() <= LONGEST_HOST && !host.contains('%') && is_made_of(&HOST, host);
    is_made_of(&USER, user)
        && (place.starts_with('[') || is_name())
        && place
            .bytes()
            .all(|byte| byte > b' ' && !b"@\\".contains(&byte))
        && !place.ends_with(':')
        && !host.is_empty()
        && is_tail(tail)
        && Url::parse(text).is_ok_and(|url| url.host_str().is_some_and(has_no_empty_label))
}

/// One dot at the end marks a fully qualified name.
fn has_no_empty_label(host: &str) -> bool {
    !host
        .strip_suffix('.')
        .unwrap_or(host)
        .split('.')
        .any(str::is_empty)
}

/// Whether what follows a scheme's colon is well formed and names no host: `ann@example.com`,
/// `///srv/a.xml`, or `//ann@/shop`.
pub(crate) fn is_hostless(rest: &str) -> bool {
    let Some(rest) = rest.strip_prefix("//") else {
        return !rest.is_empty() && is_tail(rest);
    };
    let (authority, tail) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let is_only_a_user = (authority.strip_suffix('@')).is_some_and(|user| is_made_of(&USER, user));
    (authority.is_empty() || is_only_a_user) && !tail.is_empty() && is_tail(tail)
}

/// Whether the text can be a path, a query and a fragment.
fn is_tail(tail: &str) -> bool {
    let (before, fragment) = tail.split_once('#').unwrap_or((tail, ""));
    let (path, query) = before.split_once('?').unwrap_or((before, ""));
    is_made_of(&PATH, path) && is_made_of(&QUERY, query) && is_made_of(&FRAGMENT, fragment)
}

/// Whether the text has only these bytes, `%XX` escapes, and visible characters beyond ASCII.
fn is_made_of(plain: &ByteSet, mut text: &str) -> bool {
    loop {
        let rest = plain.split(text.as_bytes()).1;
        text = &text[text.len() - rest.len()..];
        let length = match (rest, text.chars().next()) {
            ([], _) => return true,
            ([b'%', high, low, ..], _) if HEX.has(*high) && HEX.has(*low) => 3,
            (_, Some(c)) if is_visible_non_ascii(c) => c.len_utf8(),
            _ => return false,
        };
        text = &text[length..];
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn is_url(text: &str) -> bool {
        split_scheme(text).is_some_and(|(scheme, rest)| has_host(text, scheme, rest))
    }

    #[test]
    fn takes_what_needs_no_repair() {
        for text in [
            "http://example.com.",
            "http://example.com/#a#b",
            "http://my_host:8080/a?b[]=1#/c?d",
            "http://ann:p%40ss@[2001:db8::1]:80",
            "https://例え.jp/パス?q=é",
            "https://xn--bcher-kva.example",
            "https://example.com/css?family=Sans|Serif&q={a}&s=^IDX#/b?c=d|e",
            "git+ssh://git@example.com/a.git",
        ] {
            assert!(is_url(text), "{text}");
        }
    }

    #[test]
    fn refuses_what_the_url_crate_repairs_or_lets_by() {
        for text in [
            "http:///example.com",
            "http:/example.com",
            "http://example..com",
            "http://.example.com",
            "http://example。。com",
            "http://example.com:",
            "http://example.com:8\t0",
            "http://example.com:80\\a",
            "http://[::1] ",
            "http://example.com/a b",
            "http://example.com/a\u{A0}b",
            "http://example.com/\n",
            "http://example.com\\@evil.example",
            "http://a@b@example.com",
            "http://exa\u{200B}mple.com",
            "http://exa*mple.com",
            "http://%65xample.com",
            "http://example.com/100%",
            "http://example.com/\"><b>",
            "http://example.com/{a}?b",
            "http://example.com/?a=<b>",
            "file:///etc/hosts",
        ] {
            assert!(!is_url(text), "{text:?}");
        }
    }

    proptest! {
        #[test]
        fn the_fast_path_takes_only_what_the_whole_check_takes(
            scheme in "https?|HTTP|file|app",
            host in r"([aB1-]{1,3}\.){0,2}(a|com|1|0x1|xn--a)|[0-2]{1,3}(\.[0-2]{1,2}){2,4}",
            port in "|:[0-7]{0,5}",
            tail in r"|[/?#@][a/?#%4é \\\[]{0,4}",
        ) {
            let rest = format!("{host}{port}{tail}");
            let text = format!("{scheme}://{rest}");
            prop_assert!(!is_plain(&scheme, &rest) || is_well_formed(&text, &rest));
        }
    }

    #[test]
    fn everyday_urls_take_the_fast_path() {
        for rest in ["example.com", "a.example:8443/b%20c?d=e#f", "192.0.2.1/"] {
            assert!(is_plain("https", rest), "{rest}");
        }
    }
}
