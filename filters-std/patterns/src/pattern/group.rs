//! Groups, and references to them. Names are turned into numbers.

use super::PatternError;
use super::modifiers::Modifiers;
use super::translate::{Step, Translator};

/// The groups seen so far.
#[derive(Default)]
pub(super) struct Groups<'a> {
    open: Vec<Open>,
    /// The name, if any, of each capturing group.
    names: Vec<Option<&'a str>>,
    highest_reference: usize,
    has_branch_reset: bool,
}

struct Open {
    /// What holds again once the group ends.
    outer: Modifiers,
    number: Option<usize>,
    close: &'static str,
}

impl Groups<'_> {
    pub(super) fn finish(&self) -> Step {
        if !self.open.is_empty() {
            Err(PatternError::new("lacks a `)`"))
        } else if self.highest_reference > self.names.len() {
            Err(no_such_group(&self.highest_reference.to_string()))
        } else if self.highest_reference > 0 && self.has_branch_reset {
            Err(PatternError::new(
                "has both `(?|` and a reference to a group",
            ))
        } else {
            Ok(())
        }
    }

    /// The number of the group that `2`, `-1` or `name` means.
    fn number(&mut self, reference: &str) -> Step<usize> {
        let number = match reference.strip_prefix('-') {
            Some(back) => (back.parse().ok()).and_then(|n| (self.names.len() + 1).checked_sub(n)),
            None if reference.starts_with('+') => None,
            None => reference.parse().ok().or_else(|| {
                let index = self.names.iter().position(|&name| name == Some(reference));
                index.map(|index| index + 1)
            }),
        };
        let number = number.filter(|&number| number > 0);
        let number = number.ok_or_else(|| no_such_group(reference))?;
        self.highest_reference = self.highest_reference.max(number);
        Ok(number)
    }
}

fn no_such_group(reference: &str) -> PatternError {
    PatternError(format!(
        "refers to the group `{reference}`, which is not there"
    ))
}

impl<'a> Translator<'a> {
    /// Reads what follows `(`.
    pub(super) fn open_group(&mut self) -> Step {
        if self.rest.starts_with('*') {
            return Err(PatternError::new(
                "has a `(*…)` verb, which is not supported",
            ));
        }
        if !self.eat("?") {
            match self.modifiers.no_auto_capture {
                true => self.open("(?:", None),
                false => self.capture(None),
            }
            return Ok(());
        }
        for (prefix, construct) in [
            ("=", "a look-ahead"),
            ("!", "a look-ahead"),
            ("<=", "a look-behind"),
            ("<!", "a look-behind"),
            (">", "an atomic group"),
        ] {
            if self.eat(prefix) {
                self.needs_backtracking(construct);
                self.open(&format!("(?{prefix}"), None);
                return Ok(());
            }
        }
        for (prefix, close) in [("<", '>'), ("P<", '>'), ("'", '\'')] {
            if self.eat(prefix) {
                return self.named_capture(close);
            }
        }
        let mut ahead = self.rest.trim_start_matches('-').chars();
        if self.eat("#") {
            self.until(')').map(drop)
        } else if self.eat("|") {
            self.groups.has_branch_reset = true;
            self.open("(?:", None);
            Ok(())
        } else if self.eat("(") {
            self.condition()
        } else if self.eat("P=") {
            let name = self.until(')')?;
            self.back_reference(name)
        } else if self.eat("&") || self.eat("P>") || matches!(ahead.next(), Some('0'..='9' | 'R')) {
            let name = self.until(')')?;
            self.call(name)
        } else {
            self.inline_modifiers()
        }
    }

    pub(super) fn close_group(&mut self) -> Step {
        let open = self.groups.open.pop();
        let open = open.ok_or_else(|| PatternError::new("has a `)` that closes nothing"))?;
        self.modifiers = open.outer;
        self.atom(open.close);
        Ok(())
    }

    fn open(&mut self, regex: &str, number: Option<usize>) {
        let outer = self.modifiers;
        self.groups.open.push(Open {
            outer,
            number,
            close: ")",
        });
        self.mark(regex);
    }

    fn capture(&mut self, name: Option<&'a str>) {
        self.groups.names.push(name);
        self.open("(", Some(self.groups.names.len()));
    }

    fn named_capture(&mut self, close: char) -> Step {
        let name = self.until(close)?;
        let fit = name.starts_with(|c: char| !c.is_ascii_digit())
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !self.groups.names.contains(&Some(name));
        if !fit {
            return Err(PatternError(format!(
                "has the bad or repeated group name `{name}`"
            )));
        }
        self.capture(Some(name));
        Ok(())
    }

    /// Reads the rest of `(?i-s)` or `(?i-s:`.
    fn inline_modifiers(&mut self) -> Step {
        let (mut modifiers, mut on) = (self.modifiers, true);
        loop {
            match self.next() {
                Some(')') => break self.mark(""),
                Some(':') => break self.open("(?:", None),
                Some('-') => on = false,
                Some(letter) => {
                    let unknown = || PatternError(format!("has an unknown `{letter}` after `(?`"));
                    *modifiers.inline(letter).ok_or_else(unknown)? = on;
                }
                None => return Err(PatternError::new("lacks a `)`")),
            }
        }
        self.modifiers = modifiers;
        Ok(())
    }

    /// Reads what follows `(?(`: a look-around, or the group that must have matched.
    fn condition(&mut self) -> Step {
        self.needs_backtracking("a condition");
        if self.rest.starts_with('?') {
            // `fancy-regex` wants the look-around inside a second pair of parentheses.
            self.open("(?(", None);
            self.open_group()?;
            if let Some(look_around) = self.groups.open.last_mut() {
                look_around.close = "))";
            }
            return Ok(());
        }
        let reference = self.until(')')?.trim_matches(['<', '>', '\'']);
        let number = self.groups.number(reference)?;
        self.open(&format!("(?({number})"), None);
        Ok(())
    }

    /// Reads `1` in `\1`, unless the digits are a character's octal code.
    pub(super) fn reference_by_digits(&mut self) -> bool {
        let start = self.rest;
        let digits = self.digits(10, usize::MAX);
        let groups = self.groups.names.len();
        let is_reference = !digits.starts_with('0')
            && digits.parse().is_ok_and(|n: usize| n < 10 || n <= groups)
            && self.back_reference(digits).is_ok();
        if !is_reference {
            self.rest = start;
        }
        is_reference
    }

    /// Reads what follows `\g`.
    pub(super) fn reference_by_g(&mut self) -> Step {
        for (open, close) in [("<", '>'), ("'", '\'')] {
            if self.eat(open) {
                let reference = self.until(close)?;
                return self.call(reference);
            }
        }
        let reference = if self.eat("{") {
            self.until('}')?.to_owned()
        } else {
            let sign = if self.eat("-") { "-" } else { "" };
            format!("{sign}{}", self.digits(10, usize::MAX))
        };
        self.back_reference(&reference)
    }

    /// Reads what follows `\k`.
    pub(super) fn reference_by_k(&mut self) -> Step {
        let name = match self.next() {
            Some('<') => self.until('>')?,
            Some('{') => self.until('}')?,
            Some('\'') => self.until('\'')?,
            _ => return Err(PatternError::new(r"lacks a name after \k")),
        };
        self.back_reference(name)
    }

    fn back_reference(&mut self, reference: &str) -> Step {
        let number = self.groups.number(reference)?;
        let case = if self.modifiers.ignore_case { "i" } else { "" };
        self.needs_backtracking("a back-reference");
        self.atom(&format!(r"(?{case}:\k<{number}>)"));
        Ok(())
    }

    /// Reuses a finished group's pattern. `fancy-regex` cuts recursion off at a fixed depth
    /// without saying so, which would be a wrong verdict.
    fn call(&mut self, reference: &str) -> Step {
        let recursive =
            || PatternError::new("calls a group before its end, which is not supported");
        if matches!(reference, "R" | "0") {
            return Err(recursive());
        }
        let number = self.groups.number(reference)?;
        let is_open = self
            .groups
            .open
            .iter()
            .any(|open| open.number == Some(number));
        if is_open || number > self.groups.names.len() {
            return Err(recursive());
        }
        self.needs_backtracking("a call to a group");
        self.atom(&format!(r"\g<{number}>"));
        Ok(())
    }
}
