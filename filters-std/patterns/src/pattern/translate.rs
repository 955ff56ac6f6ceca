//! Rewrites PHP's pattern syntax in that of the `regex` and `fancy-regex` crates.
//!
//! The two look alike and differ in many corners: `\<`, `[[]`, `[a&&b]`, a lone `{`, `a++`, spaces
//! in a class under `x`, what `\d` and `i` cover. So nothing is passed through. Every character
//! and class is written as code points, with the modifiers already applied.

use std::fmt::Write;

use regex_syntax::hir::ClassUnicode;

use super::PatternError;
use super::class::Item;
use super::group::Groups;
use super::modifiers::Modifiers;
use super::unicode::{class_between, known_class};

/// The engine whose syntax is written.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Linear,
    #[cfg_attr(not(feature = "lookaround"), expect(dead_code))]
    Backtracking,
}

pub(super) struct Translation {
    pub(super) regex: String,
    /// The first construct that only a backtracking engine can run.
    pub(super) needs: Option<&'static str>,
}

pub(super) type Step<T = ()> = Result<T, PatternError>;

pub(super) fn translate(body: &str, modifiers: Modifiers, target: Target) -> Step<Translation> {
    let mut translator = Translator {
        rest: body,
        modifiers,
        target,
        out: String::new(),
        needs: None,
        repeatable: false,
        groups: Groups::default(),
    };
    while let Some(c) = translator.next() {
        translator.token(c)?;
    }
    translator.groups.finish()?;
    let Translator { out, needs, .. } = translator;
    let regex = match modifiers.anchored {
        true => format!(r"\A(?:{out})"),
        false => out,
    };
    Ok(Translation { regex, needs })
}

pub(super) struct Translator<'a> {
    pub(super) rest: &'a str,
    pub(super) modifiers: Modifiers,
    target: Target,
    pub(super) out: String,
    needs: Option<&'static str>,
    /// Whether a quantifier may follow what was written last.
    pub(super) repeatable: bool,
    pub(super) groups: Groups<'a>,
}

impl<'a> Translator<'a> {
    pub(super) fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let rest = self.rest.strip_prefix(prefix);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    /// Takes up to `most` leading digits of a radix.
    pub(super) fn digits(&mut self, radix: u32, most: usize) -> &'a str {
        let digits = self.rest.chars().take_while(|c| c.is_digit(radix));
        let (digits, rest) = self.rest.split_at(digits.take(most).count());
        self.rest = rest;
        digits
    }

    /// Takes the text before `close`, and `close` itself.
    pub(super) fn until(&mut self, close: char) -> Step<&'a str> {
        let unclosed = || PatternError(format!("lacks a `{close}`"));
        let (inside, rest) = self.rest.split_once(close).ok_or_else(unclosed)?;
        self.rest = rest;
        Ok(inside)
    }

    /// Takes the text that follows `\Q`, up to `\E` or the end.
    pub(super) fn quoted(&mut self) -> &'a str {
        let (quoted, rest) = self.rest.split_once(r"\E").unwrap_or((self.rest, ""));
        self.rest = rest;
        quoted
    }

    pub(super) fn needs_backtracking(&mut self, construct: &'static str) {
        self.needs.get_or_insert(construct);
    }

    /// Writes something that a quantifier may follow.
    pub(super) fn atom(&mut self, regex: &str) {
        self.out.push_str(regex);
        self.repeatable = true;
    }

    /// Writes something that no quantifier may follow.
    pub(super) fn mark(&mut self, regex: &str) {
        self.out.push_str(regex);
        self.repeatable = false;
    }

    fn token(&mut self, c: char) -> Step {
        let modifiers = self.modifiers;
        match c {
            ' ' | '\t'..='\r' if modifiers.extended => {}
            '#' if modifiers.extended => {
                self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            }
            '^' if modifiers.multi_line => self.mark("(?m:^)"),
            '$' if modifiers.multi_line => self.mark("(?m:$)"),
            '^' => self.mark(r"\A"),
            '$' => self.mark(r"\z"),
            '.' if modifiers.dot_all => self.atom("(?s:.)"),
            '.' => self.atom("."),
            '|' => self.mark("|"),
            '(' => self.open_group()?,
            ')' => self.close_group()?,
            '[' => {
                let class = self.bracketed()?;
                self.class(&class);
            }
            '*' => self.repeat(0, None)?,
            '+' => self.repeat(1, None)?,
            '?' => self.repeat(0, Some(1))?,
            '{' => match self.bounds()? {
                Some((min, max)) => self.repeat(min, max)?,
                None => self.literal('{'),
            },
            '\\' => self.escape()?,
            _ => self.literal(c),
        }
        Ok(())
    }

    /// Reads what follows `{`, if it is a quantifier.
    fn bounds(&mut self) -> Step<Option<(u16, Option<u16>)>> {
        let start = self.rest;
        let min = self.digits(10, usize::MAX);
        let max = match self.eat(",") {
            true => self.digits(10, usize::MAX),
            false => min,
        };
        if !self.eat("}") || (min.is_empty() && max.is_empty()) {
            self.rest = start;
            return Ok(None);
        }
        let number = |digits: &str| {
            let number = (!digits.is_empty()).then(|| digits.parse()).transpose();
            number.map_err(|_| PatternError::new("repeats something more than 65535 times"))
        };
        Ok(Some((number(min)?.unwrap_or(0), number(max)?)))
    }

    fn repeat(&mut self, min: u16, max: Option<u16>) -> Step {
        if !self.repeatable {
            return Err(PatternError::new("has a quantifier with nothing to repeat"));
        }
        self.mark(&match max {
            Some(max) if max < min => {
                return Err(PatternError(format!("has {{{min},{max}}} out of order")));
            }
            Some(max) => format!("{{{min},{max}}}"),
            None => format!("{{{min},}}"),
        });
        if self.eat("+") {
            self.needs_backtracking("a possessive quantifier");
            self.mark("+");
        } else if self.eat("?") != self.modifiers.ungreedy {
            self.mark("?");
        }
        Ok(())
    }

    fn escape(&mut self) -> Step {
        let linear = self.target == Target::Linear;
        let unicode = self.modifiers.unicode;
        let start = self.rest;
        match self.next() {
            Some('A' | 'G') => self.mark(r"\A"),
            Some('z') => self.mark(r"\z"),
            // Using up the line feed makes no difference where nothing follows.
            Some('Z') if self.rest.trim_start_matches(')').is_empty() && linear => {
                self.mark(r"\n?\z");
            }
            Some('Z') => {
                self.needs_backtracking(r"a \Z before its end");
                self.mark(r"(?=\n?\z)");
            }
            Some('b') if unicode => self.mark(r"\b"),
            Some('B') if unicode => self.mark(r"\B"),
            Some('b') if linear => self.mark(r"(?-u:\b)"),
            Some('B') if linear => self.mark(r"(?-u:\B)"),
            Some('b') => self.mark(&ascii_words("(?:(?<=W)(?!W)|(?<!W)(?=W))")),
            Some('B') => self.mark(&ascii_words("(?:(?<=W)(?=W)|(?<!W)(?!W))")),
            Some('N') => self.atom("."),
            Some('R') => self.atom(r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])"),
            // `\K` moves the start of the match, which a verdict does not depend on.
            Some('E' | 'K') => {}
            Some('Q') => self.quoted().chars().for_each(|c| self.literal(c)),
            Some('g') => self.reference_by_g()?,
            Some('k') => self.reference_by_k()?,
            _ => {
                self.rest = start;
                if !self.reference_by_digits() {
                    match self.escaped_item()? {
                        Item::Char(c) => self.literal(c),
                        Item::Byte(byte) => return Err(Item::lone_byte(byte)),
                        Item::Set(class) => self.class(&class),
                    }
                }
            }
        }
        Ok(())
    }

    fn literal(&mut self, c: char) {
        let class = self.with_other_cases(class_between(c, c));
        self.class(&class);
    }

    /// Applies `i`. Without `u` it pairs ASCII letters only, so `k` never meets the Kelvin sign.
    pub(super) fn with_other_cases(&self, mut class: ClassUnicode) -> ClassUnicode {
        if self.modifiers.ignore_case && self.modifiers.unicode {
            class.case_fold_simple();
        } else if self.modifiers.ignore_case {
            let letters = known_class("[A-Za-z]");
            let mut case_folded = class.clone();
            case_folded.intersect(&letters);
            case_folded.case_fold_simple();
            case_folded.intersect(&letters);
            class.union(&case_folded);
        }
        class
    }

    fn class(&mut self, class: &ClassUnicode) {
        let mut regex = String::new();
        for range in class.iter() {
            let (start, end) = (u32::from(range.start()), u32::from(range.end()));
            let _ = write!(regex, r"\x{{{start:X}}}-\x{{{end:X}}}");
        }
        match class.ranges() {
            [] => self.atom(r"[^\x{0}-\x{10FFFF}]"),
            [only] if only.start() == only.end() => {
                self.atom(&format!(r"\x{{{:X}}}", u32::from(only.start())));
            }
            _ => self.atom(&format!("[{regex}]")),
        }
    }
}

fn ascii_words(template: &str) -> String {
    template.replace('W', "[0-9A-Z_a-z]")
}
