//! How far one step of a backtracking match may read.
//!
//! The matcher counts only the times that it goes back. In `(?=.*!)a` the `.*` reads to the end of
//! the line at every place to start, and that is one step each. So a step is priced by the longest
//! stretch of the text that such a repeat could read.

use fancy_regex::{Assertion, Error, Expr};
use regex_syntax::hir::ClassUnicode;

use crate::text::char_set::{CharSet, class_between, class_of, parse_class};

/// For each repeat without an upper bound whose reading is not counted, the characters it takes.
pub(super) struct Scans(Vec<CharSet>);

/// Where a part of the pattern stands.
#[derive(Clone, Copy)]
struct Position {
    /// It is tried only once for a text, as the look-aheads of `^(?=.*a)(?=.*b)` are.
    is_tried_once: bool,
    /// In a look-around or an atomic group, where the ways back are dropped uncounted.
    drops_steps: bool,
}

struct Search<'e> {
    /// The capturing groups, in order.
    groups: Vec<&'e Expr>,
    found: Vec<ClassUnicode>,
}

impl Scans {
    pub(super) fn of(pattern: &str) -> Result<Self, Error> {
        let tree = Expr::parse_tree(pattern)?;
        let mut search = Search {
            groups: Vec::new(),
            found: Vec::new(),
        };
        search.note_groups(&tree.expr);
        let position = Position {
            is_tried_once: is_anchored(&tree.expr),
            drops_steps: false,
        };
        search.visit(&tree.expr, position);
        Ok(Self(search.found.into_iter().map(CharSet::new).collect()))
    }

    /// In bytes.
    pub(super) fn longest(&self, text: &str) -> usize {
        let stretches = self.0.iter().flat_map(|set| text.split(|c| !set.has(c)));
        stretches.map(str::len).max().unwrap_or(0)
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
                if *hi == usize::MAX && !position.is_tried_once && !is_counted {
                    self.add(characters(child));
                }
                position.is_tried_once &= *hi <= 1;
            }
            // It reads as much as its group does.
            Expr::Backref { group, .. } | Expr::SubroutineCall(group) => {
                let group = group
                    .checked_sub(1)
                    .and_then(|index| self.groups.get(index));
                match group {
                    Some(group) if !group.has_descendant(is_open_ended) => {}
                    group => self.add(group.map_or_else(everything, |group| characters(group))),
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

    fn add(&mut self, class: ClassUnicode) {
        if !self.found.contains(&class) {
            self.found.push(class);
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_repeats_that_read_again_and_again_count() {
        let text = "one, two three\nfour";
        for (pattern, longest) in [
            (r"(?=.*!)a", 14),
            (r"^(?=.*a)(?=.*b).+$", 0),
            (r"^a*(?=.*!)", 14),
            (r"(?<![a-z])thre+", 2),
            (r"^([a-z]+) \1", 5),
            (r"(.)\1{9,}", 0),
            (r"^(?:(?!spam).)*$", 0),
        ] {
            assert_eq!(
                Scans::of(pattern).unwrap().longest(text),
                longest,
                "{pattern}"
            );
        }
    }
}
