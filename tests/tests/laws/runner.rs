//! Tries a law on many generated cases, and shrinks the first that breaks it.
//!
//! proptest gives the seeds. Its own shrinking would change the input whenever it changed the rules
//! that the input was made for, so a failing case is cut down part by part instead.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::prelude::{ProptestConfig, Strategy, TestCaseError, any};
use proptest::test_runner::{TestError, TestRunner};

use crate::dice::Dice;
use crate::shrink::Scissors;

/// A law makes choices of its own, such as which field to change. A smaller case may need other
/// choices to fail, so it is tried with this many.
const CHOICES: u64 = 12;

pub(crate) trait Generated: Clone + Display {
    fn generate(dice: &mut Dice) -> Self;

    /// Shows the scissors each part that could go.
    fn cut(&mut self, scissors: &mut Scissors);

    /// Whether what is left after a cut is still a case.
    fn is_sound(&self) -> bool {
        true
    }
}

/// How a case came out, if it did not break the law.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tried {
    Held,
    /// The law's preconditions were not met.
    Skipped,
}

/// The error says how the law was broken.
pub(crate) type Trial = Result<Tried, String>;

/// Fails if a case breaks the law, or if fewer than one in ten meet its preconditions.
/// `PROPTEST_CASES` replaces `cases`.
pub(crate) fn holds<C: Generated>(cases: u32, law: impl Fn(&C, &mut Dice) -> Trial) {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    let cases = config.cases;
    let held = Cell::new(0);
    let result = TestRunner::new(config).run(&any::<u64>().no_shrink(), |seed| {
        let case = C::generate(&mut Dice::new(seed));
        match attempt(&law, &case, (seed, 0)) {
            Ok(Tried::Held) => held.set(held.get() + 1),
            Ok(Tried::Skipped) => {}
            Err(complaint) => {
                let (case, complaint) = smallest(&law, case, complaint, seed);
                return Err(TestCaseError::fail(format!("{case}\n{complaint}")));
            }
        }
        Ok(())
    });
    if let Err(TestError::Fail(reason, _) | TestError::Abort(reason)) = result {
        panic!(
            "the law is broken, after it held {} times:\n\n{reason}\n",
            held.get()
        );
    }
    assert!(
        held.get() * 10 >= cases,
        "only {} of {cases} cases met the preconditions",
        held.get()
    );
}

fn attempt<C>(law: &impl Fn(&C, &mut Dice) -> Trial, case: &C, seed: (u64, u64)) -> Trial {
    catch_unwind(AssertUnwindSafe(|| law(case, &mut Dice::new(seed)))).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(format!("panicked: {}", text.unwrap_or("")))
    })
}

fn smallest<C: Generated>(
    law: &impl Fn(&C, &mut Dice) -> Trial,
    mut case: C,
    mut complaint: String,
    seed: u64,
) -> (C, String) {
    let mut part = 0;
    let mut has_shrunk = false;
    loop {
        let mut smaller = case.clone();
        let mut scissors = Scissors::for_part(part);
        smaller.cut(&mut scissors);
        if !scissors.has_cut() {
            if !has_shrunk {
                return (case, complaint);
            }
            part = 0;
            has_shrunk = false;
        } else if smaller.is_sound()
            && let Some(found) =
                (0..CHOICES).find_map(|choice| attempt(law, &smaller, (seed, choice)).err())
        {
            case = smaller;
            complaint = found;
            has_shrunk = true;
        } else {
            part += 1;
        }
    }
}
