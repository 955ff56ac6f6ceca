//! The parser of rule strings. What an argument looks like depends on the filter that takes it.

use super::RuleError;
use super::arguments::{Argument, Call};
use super::shape::Shape;
use crate::laravel::ignores_spare_arguments;
use crate::plugin::Registered;

/// What the parser needs of a registry.
pub(crate) trait Filters {
    fn entry(&self, name: &str) -> Result<Registered, RuleError>;

    fn check_nesting(&self, depth: usize) -> Result<(), RuleError>;

    fn is_laravel(&self) -> bool;
}

pub(crate) fn parse(text: &str, registry: &dyn Filters) -> Result<Vec<Call>, RuleError> {
    Parser {
        text,
        at: 0,
        depth: 0,
        registry,
    }
    .steps()
}

/// The text up to the first mark or space.
fn leading_name(text: &str) -> &str {
    let end = text.find(|c: char| ":|(),=".contains(c) || c.is_whitespace());
    &text[..end.unwrap_or(text.len())]
}

struct Parser<'p> {
    text: &'p str,
    at: usize,
    /// How many parentheses are open.
    depth: usize,
    registry: &'p dyn Filters,
}

impl<'p> Parser<'p> {
    fn rest(&self) -> &'p str {
        &self.text[self.at..]
    }

    fn error(&self, cause: impl std::fmt::Display, at: usize) -> RuleError {
        RuleError::new(cause).at(self.text, at)
    }

    fn skip_space(&mut self) {
        self.at = self.text.len() - self.rest().trim_start().len();
    }

    fn take(&mut self, mark: char) -> bool {
        let found = self.rest().starts_with(mark);
        self.at += usize::from(found);
        found
    }

    fn ends_rule(&self, rest: &str) -> bool {
        rest.is_empty() || (self.depth > 0 && rest.starts_with(')'))
    }

    fn ends_step(&self, rest: &str) -> bool {
        self.ends_rule(rest) || rest.starts_with('|')
    }

    fn steps(&mut self) -> Result<Vec<Call>, RuleError> {
        let mut calls = Vec::new();
        loop {
            self.skip_space();
            if self.ends_rule(self.rest()) {
                return Ok(calls);
            }
            if !self.take('|') {
                calls.push(self.step()?);
            }
        }
    }

    /// The filter's name that begins here, with its crate if it has one. `acme::code` is one name,
    /// but `split::` and `split::x` are `split` with an argument that starts with a colon.
    fn name(&self) -> &'p str {
        let rest = self.rest();
        let first = leading_name(rest);
        let second = rest[first.len()..].strip_prefix("::").map(leading_name);
        let Some(second) = second.filter(|second| !first.is_empty() && !second.is_empty()) else {
            return first;
        };
        let both = &rest[..first.len() + "::".len() + second.len()];
        if self.registry.entry(first).is_ok() && self.registry.entry(both).is_err() {
            first
        } else {
            both
        }
    }

    fn step(&mut self) -> Result<Call, RuleError> {
        let (start, name) = (self.at, self.name());
        if name.is_empty() {
            return Err(self.error("expected the name of a filter", start));
        }
        let entry = self
            .registry
            .entry(name)
            .map_err(|error| error.at(self.text, start))?;
        let mut call = Call::new(entry, start);
        self.at += name.len();
        self.skip_space();
        let mut expected = "`:` or `|`";
        let wants_pattern = call
            .next_positional()
            .is_some_and(|slot| self.takes_any_delimiter(call.shape(slot)));
        if self.take(':') && (wants_pattern || !self.ends_step(self.rest().trim_start())) {
            expected = "`,` or `|`";
            self.argument(&mut call)?;
            while self.take(',') {
                self.argument(&mut call)?;
            }
        }
        self.skip_space();
        if self.ends_step(self.rest()) {
            Ok(call)
        } else {
            Err(self.error(format_args!("expected {expected}"), self.at))
        }
    }

    fn argument(&mut self, call: &mut Call) -> Result<(), RuleError> {
        let (start, word) = (self.at, self.word());
        if let Some(flag) = call.flag(word.trim()) {
            self.at += word.len();
            call.give(flag, Argument::Typed(true.into()), start);
            self.skip_space();
            return Ok(());
        }
        let named = word
            .split_once('=')
            .and_then(|(name, _)| Some((call.named(name.trim())?, name.len() + 1)));
        let is_spare = named.is_none() && call.next_positional().is_none();
        if is_spare
            && self.registry.is_laravel()
            && ignores_spare_arguments(call.entry.filter.name())
        {
            self.at += word.len();
            call.ignored.push(word.trim().to_owned());
            return Ok(());
        }
        let (slot, prefix) = named
            .or_else(|| Some((call.next_positional()?, 0)))
            .ok_or_else(|| call.no_such_argument(word.trim()).at(self.text, start))?;
        self.at += prefix;
        let is_in_quotes = self.rest().trim_start().starts_with('"');
        let argument = match call.shape(slot) {
            shape if is_in_quotes && !self.takes_any_delimiter(shape) => {
                Argument::Quoted(self.quoted()?)
            }
            Shape::Pattern => Argument::Quoted(self.pattern()?.to_owned()),
            Shape::Rule => Argument::Quoted(self.nested()?.to_owned()),
            _ => {
                let word = self.word();
                self.at += word.len();
                Argument::Word(word.to_owned())
            }
        };
        call.give(slot, argument, start);
        self.skip_space();
        Ok(())
    }

    /// Whether the argument is a pattern that may stand between `"` or `|`, as any in PHP may.
    fn takes_any_delimiter(&self, shape: Shape) -> bool {
        shape == Shape::Pattern && self.registry.is_laravel()
    }

    /// The plain argument that begins here, without any space that ends the step.
    fn word(&self) -> &'p str {
        let rest = self.rest();
        let mut open = 0_usize;
        let end = rest.find(|c| match c {
            ',' | '|' => true,
            ')' if open == 0 => self.depth > 0,
            '(' | ')' => {
                open = if c == '(' { open + 1 } else { open - 1 };
                false
            }
            _ => false,
        });
        let (word, after) = rest.split_at(end.unwrap_or(rest.len()));
        if self.ends_step(after) {
            word.trim_end()
        } else {
            word
        }
    }

    fn quoted(&mut self) -> Result<String, RuleError> {
        self.skip_space();
        let (start, mut text) = (self.at, String::new());
        self.take('"');
        loop {
            let (piece, _) = self
                .rest()
                .split_once('"')
                .ok_or_else(|| self.error("this quote is never closed", start))?;
            text.push_str(piece);
            self.at += piece.len() + 1;
            if !self.take('"') {
                return Ok(text);
            }
            text.push('"');
        }
    }

    fn pattern(&mut self) -> Result<&'p str, RuleError> {
        self.skip_space();
        let rest = self.rest();
        let length = pattern_parts(rest)
            .map_err(|cause| self.error(cause, self.at))?
            .length;
        self.at += length;
        Ok(&rest[..length])
    }

    /// Parses a rule in parentheses to find its end, and gives its text.
    fn nested(&mut self) -> Result<&'p str, RuleError> {
        self.skip_space();
        let open = self.at;
        if !self.take('(') {
            return Err(self.error("a nested rule stands in parentheses", open));
        }
        self.depth += 1;
        self.registry
            .check_nesting(self.depth)
            .map_err(|error| error.at(self.text, open))?;
        self.steps()?;
        self.depth -= 1;
        let rule = &self.text[open + 1..self.at];
        if self.take(')') {
            Ok(rule)
        } else {
            Err(self.error("this parenthesis is never closed", open))
        }
    }
}

pub(crate) struct PatternParts<'p> {
    pub(crate) body: &'p str,
    pub(crate) flags: &'p str,
    /// Of the whole pattern, in bytes.
    pub(crate) length: usize,
}

/// Takes apart the delimited pattern that `text` begins with.
pub(crate) fn pattern_parts(text: &str) -> Result<PatternParts<'_>, &'static str> {
    let is_delimiter = |byte: &u8| byte.is_ascii_punctuation() && *byte != b'\\';
    let open = text
        .bytes()
        .next()
        .filter(is_delimiter)
        .ok_or("a pattern stands between delimiters, as in /^a+$/")?;
    let close = match open {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        same => same,
    };
    let (mut depth, mut escaped) = (1_usize, false);
    for (at, byte) in text.bytes().enumerate().skip(1) {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            _ if byte == close => depth -= 1,
            _ if byte == open => depth += 1,
            _ => {}
        }
        if depth == 0 {
            let length = at
                + 1
                + text[at + 1..]
                    .bytes()
                    .take_while(u8::is_ascii_alphabetic)
                    .count();
            return Ok(PatternParts {
                body: &text[1..at],
                flags: &text[at + 1..length],
                length,
            });
        }
    }
    Err("this pattern has no closing delimiter")
}
