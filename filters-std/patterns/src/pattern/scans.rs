//! How far one step of a backtracking match may read.
//!
//! The matcher counts only the times that it goes back. In `(?=.*!)a` the `.*` reads to the end of
//! the line at every place to start, and that is one step each. So a step is priced by the longest
//! stretch of the text that such a repeat could read.

use fancy_regex::{Assertion, Error, Expr};
use regex_syntax::hir::ClassUnicode;
use reqsieve_filters_basic::__shared::CharSet;

use super::unicode::{class_between, class_of, parse_class};

/// A back-reference compares about this many bytes in the time that a repeat reads one.
const BYTES_COMPARED_AT_ONCE: usize = 16;

/// The parts of a pattern that may read far without being counted.
pub(super) struct Scans {
    /// The characters that every match starts with, one set for each.
    prefix: Vec<CharSet>,
    scans: Vec<(Repeated, CharSet)>,
}

/// When a scan is made again.
#[derive(Clone, Copy, PartialEq)]
enum Repeated {
    /// Once wherever the text has the prefix, as the `.*` of `(?<!\w)spam.*!`.
    AtEachPrefix,
    AtEachStep,
    /// It is a back-reference, which may be compared at each step.
    AsComparison,
}

/// How many bytes the scans of one text may read.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Reading {
    pub(super) once: usize,
    pub(super) per_step: usize,
}

/// Where a part of the pattern is.
#[derive(Clone, Copy)]
struct Position {
    /// It is tried only once from each place to start, as the look-aheads of `(?=.*a)(?=.*b)` are.
    is_tried_once: bool,
    /// It is tried only where the text has the prefix.
    is_after_prefix: bool,
    /// In a look-around or an atomic group, where the ways back are dropped uncounted.
    drops_steps: bool,
}

struct Search<'e> {
    /// The pattern has only one place to start.
    is_anchored: bool,
    /// The capturing groups, in order.
    groups: Vec<&'e Expr>,
    found: Vec<(Repeated, ClassUnicode)>,
}

impl Scans {
    pub(super) fn of(pattern: &str) -> Result<Self, Error> {
        let whole = Expr::parse_tree(pattern)?.expr;
        let mut search = Search {
            is_anchored: is_anchored(&whole),
            groups: Vec::new(),
            found: Vec::new(),
        };
        search.note_groups(&whole);
        let parts = match &whole {
            Expr::Concat(parts) => parts,
            single => std::slice::from_ref(single),
        };
        let is_zero_width = |part: &Expr| matches!(part, Expr::Assertion(_) | Expr::LookAround(..));
        let start = parts.iter().take_while(|part| is_zero_width(part)).count();
        let prefix = parts[start..]
            .iter()
            .take_while(|part| is_one_character(part));
        let prefix: Vec<_> = prefix.map(|part| set_of(characters(part))).collect();
        for (at, part) in parts.iter().enumerate() {
            let position = Position {
                is_tried_once: parts[..at].iter().all(has_one_way),
                is_after_prefix: !prefix.is_empty() && at >= start,
                drops_steps: false,
            };
            search.visit(part, position);
        }
        let scans = search
            .found
            .into_iter()
            .map(|(repeated, class)| (repeated, set_of(class)));
        Ok(Self {
            prefix,
            scans: scans.collect(),
        })
    }

    pub(super) fn reading(&self, text: &str) -> Reading {
        let mut reading = Reading::default();
        for (repeated, set) in &self.scans {
            let longest = text.split(|c| !set.has(c)).map(str::len).max().unwrap_or(0);
            match repeated {
                Repeated::AtEachPrefix => {
                    reading.once = reading
                        .once
                        .max(longest.saturating_mul(self.prefixes_in(text)))
                }
                Repeated::AtEachStep => reading.per_step = reading.per_step.max(longest),
                Repeated::AsComparison => {
                    reading.per_step = reading.per_step.max(longest / BYTES_COMPARED_AT_ONCE)
                }
            }
        }
        reading
    }

    fn prefixes_in(&self, text: &str) -> usize {
        let has_prefix = |(at, _): &(usize, char)| {
            self.prefix
                .iter()
                .zip(text[*at..].chars())
                .all(|(set, c)| set.has(c))
        };
        text.char_indices().filter(has_prefix).count()
    }
}

impl<'e> Search<'e> {
    fn note_groups(&mut self, expr: &'e Expr) {
        self.groups
            .extend(matches!(expr, Expr::Group(_)).then_some(expr));
        expr.children_iter()
            .for_each(|child| self.note_groups(child));
    }

    fn visit(&mut self, expr: &Expr, mut position: Position) {
        match expr {
            Expr::Repeat { child, hi, .. } => {
                // The matcher takes a repeat of a look-around or a back-reference step by step.
                let is_counted =
                    !position.drops_steps && child.has_descendant_or_self(needs_backtracking);
                match (position.is_tried_once, position.is_after_prefix) {
                    _ if *hi != usize::MAX || is_counted => {}
                    (true, _) if self.is_anchored => {}
                    (true, true) => self.add(Repeated::AtEachPrefix, characters(child)),
                    _ => self.add(Repeated::AtEachStep, characters(child)),
                }
                position.is_tried_once &= *hi <= 1;
            }
            // It reads as much as its group does.
            Expr::Backref { group, .. } | Expr::SubroutineCall(group) => {
                let repeated = match expr {
                    Expr::Backref { casei: false, .. } => Repeated::AsComparison,
                    _ => Repeated::AtEachStep,
                };
                let group = group
                    .checked_sub(1)
                    .and_then(|index| self.groups.get(index));
                match group {
                    Some(group) if !group.has_descendant(is_open_ended) => {}
                    group => self.add(
                        repeated,
                        group.map_or_else(everything, |group| characters(group)),
                    ),
                }
            }
            Expr::LookAround(..) | Expr::AtomicGroup(_) => position.drops_steps = true,
            _ => {}
        }
        for child in expr.children_iter() {
            self.visit(child, position);
            if matches!(expr, Expr::Concat(_)) {
                position.is_tried_once &= has_one_way(child);
            }
        }
    }

    fn add(&mut self, repeated: Repeated, class: ClassUnicode) {
        let scan = (repeated, class);
        if !self.found.contains(&scan) {
            self.found.push(scan);
        }
    }
}

fn is_one_character(expr: &Expr) -> bool {
    match expr {
        Expr::Literal { val, .. } => val.chars().count() == 1,
        other => matches!(other, Expr::Any { .. } | Expr::Delegate { .. }),
    }
}

fn is_anchored(expr: &Expr) -> bool {
    match expr {
        Expr::Assertion(Assertion::StartText) => true,
        Expr::Concat(parts) => parts.first().is_some_and(is_anchored),
        Expr::Alt(branches) => branches.iter().all(is_anchored),
        Expr::Group(inner) => is_anchored(inner),
        _ => false,
    }
}

/// Whether it can match in only one way, so that the matcher never comes back to what follows it.
fn has_one_way(expr: &Expr) -> bool {
    match expr {
        Expr::LookAround(..) | Expr::AtomicGroup(_) => true,
        Expr::Alt(_) | Expr::Conditional { .. } | Expr::SubroutineCall(_) => false,
        Expr::Repeat { lo, hi, .. } if lo != hi => false,
        _ => expr.children_iter().all(has_one_way),
    }
}

fn is_open_ended(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::Repeat { hi: usize::MAX, .. } | Expr::SubroutineCall(_)
    )
}

fn needs_backtracking(expr: &Expr) -> bool {
    matches!(
        expr,
        Expr::LookAround(..) | Expr::AtomicGroup(_) | Expr::Backref { .. }
    )
}

fn everything() -> ClassUnicode {
    class_between('\0', char::MAX)
}

/// All characters that it may take, and perhaps more.
fn characters(expr: &Expr) -> ClassUnicode {
    let mut all = match expr {
        Expr::Literal { val, casei: false } => class_of(val),
        Expr::Delegate {
            inner,
            casei: false,
        } => parse_class(inner).unwrap_or_else(everything),
        Expr::Any { newline: false, .. } => parse_class(".").unwrap_or_else(everything),
        Expr::Empty | Expr::Assertion(_) | Expr::LookAround(..) => return ClassUnicode::empty(),
        leaf if leaf.is_leaf_node() => everything(),
        _ => ClassUnicode::empty(),
    };
    expr.children_iter()
        .for_each(|child| all.union(&characters(child)));
    all
}

fn set_of(class: ClassUnicode) -> CharSet {
    CharSet::new(move |c| {
        let ranges = class.ranges();
        let next = ranges.partition_point(|range| range.end() < c);
        ranges.get(next).is_some_and(|range| range.start() <= c)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_repeats_that_read_again_and_again_count() {
        let text = "one, two three\nfour";
        for (pattern, once, per_step) in [
            (r"(?=.*!)a", 0, 14),
            (r"^(?=.*a)(?=.*b).+$", 0, 0),
            (r"^a*(?=.*!)", 0, 14),
            (r"(?<![a-z])t.*!", 2 * 14, 0),
            (r"(?<![a-z])spam.*!", 0, 0),
            (r"([a-z]+) \1", 0, 5),
            (r"^((?s:.)+)\1$", 0, 1),
            (r"(.)\1{9,}", 0, 0),
            (r"^(?:(?!spam).)*$", 0, 0),
        ] {
            let reading = Scans::of(pattern).unwrap().reading(text);
            assert_eq!(reading, Reading { once, per_step }, "{pattern}");
        }
    }
}
