use std::cell::Cell;

use proptest::prelude::*;
use reqsieve_core::plugin::{Fault, Pattern};

use super::{Matcher, PatternError};

fn compiled(pattern: &str) -> Result<Matcher, PatternError> {
    let pattern = Pattern::new(pattern);
    Matcher::new(pattern.body(), pattern.flags())
}

impl Matcher {
    /// Under about the budget that a run has for a short input.
    fn verdict(&self, text: &str) -> Option<bool> {
        let budget = Cell::new(32_usize << 20);
        let spend = |units| {
            let left = budget.get().checked_sub(units);
            left.map(|left| budget.set(left)).ok_or_else(Fault::new)
        };
        self.is_match(text, spend).ok()
    }
}

/// Each row is a pattern, a text that it matches and one that it does not.
#[track_caller]
fn check(rows: &[(&str, &str, &str)]) {
    for (pattern, matching, other) in rows {
        let matcher = compiled(pattern).unwrap_or_else(|error| panic!("{pattern}: {error}"));
        assert_eq!(
            matcher.verdict(matching),
            Some(true),
            "{pattern} on {matching:?}"
        );
        assert_eq!(
            matcher.verdict(other),
            Some(false),
            "{pattern} on {other:?}"
        );
    }
}

#[test]
fn delimiters_and_modifiers() {
    check(&[
        (r"#^a/b\#$#", "a/b#", "a/b"),
        (r"{^a{2}$}", "aa", "a"),
        (r"(^(a|b)$)i", "B", "c"),
        (r"/^a$/", "a", "a\n"),
        (r"/^a$/m", "b\na\n", "ba"),
        (r"/^a.b$/s", "a\nb", "ab"),
        (r"/^a.b$/", "aéb", "a\nb"),
        ("/^ a [ #] b # comment\n \\ c $/x", "a b c", "abc"),
        (r"/b|c/A", "c", "ac"),
        (r"/^a(?i)b(?-i:c)d$/", "aBcD", "aBCD"),
        (r"/^(a(?i)b)c$/", "aBc", "aBC"),
    ]);
}

#[test]
fn classes_are_ascii_without_u() {
    check(&[
        (r"/^\d$/", "1", "١"),
        (r"/^\d$/u", "١", "a"),
        (r"/^[\w]$/", "_", "é"),
        (r"/^\w$/u", "é", "-"),
        (r"/^\W$/", "é", "a"),
        (r"/^\s$/", "\x0B", "\u{A0}"),
        (r"/^[^\S\n]$/u", "\u{A0}", "\n"),
        (r"/\ba\b/", "éaé", "bab"),
        (r"/\ba\b/u", "é a", "éaé"),
        (r"/a\B/", "ab", "aé"),
        (r"/^[a-z]$/i", "K", "\u{212A}"),
        (r"/^[^k]$/i", "\u{212A}", "K"),
        (r"/^é$/iu", "É", "e"),
        (r"/^[[:alpha:][:^ascii:]]+$/", "aé", "1"),
        (r"/^[[:upper:]]$/u", "É", "é"),
        (r"/[\x80-\xff]/", "日", "a"),
    ]);
}

#[test]
fn syntax_that_the_regex_crate_reads_otherwise() {
    check(&[
        (r"/^\<a\>$/", "<a>", "a"),
        (r"/^[[a]+$/", "[a", "]"),
        (r"/^[]a]+$/", "]a", "["),
        (r"/^[^]]$/", "a", "]"),
        (r"/^[a&&b~~]+$/", "a&b~", "c"),
        (r"/^[+--]$/", ",", "."),
        (r"/^[\w-.]+$/", "a-.", "/"),
        (r"/^[\b]$/", "\x08", "b"),
        (r"/^{a}x{1,y}]$/", "{a}x{1,y}]", "a"),
        (r"/^a{,2}$/", "aa", "aaa"),
        (r"/^\Q.*\E+[\Q^]\E]$/", ".**]", "a]"),
        (r"/^\h\v\R\N$/", "\t\n\r\na", "a\n\na"),
        (r"/^\e\cA\0\101\x9\o{102}\x{43}$/", "\x1B\x01\0A\tBC", "A"),
        (r"/^a\Z/", "a\n", "a\n\n"),
        (r"/^a(?#note)+(?'n'b)(?|c|d)$/", "aabd", "ab"),
        (r"/^\p{L&}\p{^L}\PN\p{Xan}$/u", "é1a1", "日1a1"),
        (r"/^\p{Katakana}+$/u", "コーヒー", "ひ"),
        (r"/^\p{Lu}$/iu", "É", "é"),
        (r"/^\pL{1,255}$/u", "é", "1"),
        (r"/[^\s\S]|a/", "a", "b"),
    ]);
}

#[test]
fn faults_are_named() {
    for (pattern, says) in [
        ("/a/g", "modifier `g`"),
        ("/(/", "lacks a `)`"),
        ("/)/", "closes nothing"),
        ("/[a/", "lacks a `]`"),
        ("/*a/", "nothing to repeat"),
        ("/a{3,2}/", "out of order"),
        ("/[z-a]/", "out of order"),
        ("/a{70000}/", "65535"),
        (r"/\u0041/", r"escape \u"),
        (r"/\xE9/", r"byte \xE9"),
        (r"/\p{Nope}/", "property `Nope`"),
        ("/[[:nope:]]/", "class [:nope:]"),
        ("/[:alpha:]/", "[[:alpha:]] is meant"),
        (r"/(a)\2/", "group `2`"),
        (r"/(a(?1)?)/", "before its end"),
    ] {
        let error = compiled(pattern).err().unwrap().to_string();
        assert!(error.contains(says), "{pattern}: {error}");
    }
}

#[cfg(not(feature = "lookaround"))]
#[test]
fn look_around_names_its_feature() {
    for pattern in ["/(?=a)/", "/(?<!a)/", r"/(a)\1/", "/a++/", "/(?>a)/"] {
        let error = compiled(pattern).err().unwrap().to_string();
        assert!(error.contains("feature `lookaround`"), "{pattern}: {error}");
    }
}

#[cfg(feature = "lookaround")]
#[test]
fn look_around_and_references() {
    check(&[
        (r"/^(?=.*[A-Z])(?=.*\d).{4,}$/", "abC1", "abC١"),
        (r"/^(?!.*\s)\S+(?<!\.)$/", "a.b", "a."),
        (r"/(.)\1{2}/", "baaa", "aab"),
        (r"/^(a)\1$/i", "aA", "ab"),
        (r"/^(?<x>.)(.)\k<x>\g{-1}(?P=x)\g1$/", "ababaa", "ababab"),
        (r"/^a*+a?b$|^c++c$/", "aab", "cc"),
        (r"/^(?>a|ab)c$/", "ac", "abc"),
        (r"/^(?>a+)a$/U", "aa", "aaa"),
        (r"/(?=a)\ba\B./", "éab", "bab"),
        (r"/^(<)?a(?(1)>|!)$/", "<a>", "<a!"),
        (r"/^(?(?=a)ab|c)$/", "c", "ac"),
        (r"/^(\d+)-(?1)$/", "1-23", "1-a"),
    ]);
}

#[cfg(feature = "lookaround")]
#[test]
fn runaway_backtracking_has_no_verdict() {
    let matcher = compiled(r"/^(?:a|(?=a)a)*(?!a)b$/").unwrap();
    assert_eq!(matcher.verdict("aab"), Some(true));
    assert_eq!(matcher.verdict(&"a".repeat(60)), None);
    // Each of its few steps would read the whole line.
    assert_eq!(
        compiled("/(?=.*!)a/").unwrap().verdict(&"a".repeat(20_000)),
        None
    );
}

#[cfg(feature = "lookaround")]
#[test]
fn long_text_gets_a_verdict_from_everyday_patterns() {
    for (pattern, words, expected) in [
        (r"/(.)\1{9,}/", 2_000, false),
        (r"/(.)\1{9}/", 20_000, false),
        (r"/(?<!\w)spam+/", 20_000, false),
        (r"/\b(\w+)-\1\b/", 5_000, false),
        (r"/^(?:(?!spam).)*$/", 20_000, true),
        (r"/^(?!.*spam).+$/", 20_000, true),
    ] {
        let verdict = compiled(pattern).unwrap().verdict(&"word ".repeat(words));
        assert_eq!(verdict, Some(expected), "{pattern}");
    }
}

proptest! {
    #[test]
    fn no_pattern_panics(body in r"[\\\[\]()?*+{}|^$:<>=!'&#,PQEgkpxcé0-2a-]{0,10}", flags in "[imsxu]?") {
        match Matcher::new(&body, &flags) {
            Ok(matcher) => prop_assert!(matcher.verdict("aé1").is_some()),
            Err(error) => prop_assert!(!error.to_string().contains("too large"), "{}", error),
        }
    }
}
