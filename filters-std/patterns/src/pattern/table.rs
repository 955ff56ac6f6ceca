//! A pattern as a small transition table for short ASCII text.
//!
//! On a postcode or a product number, the `regex` crate spends most of its time getting ready: it
//! borrows a cache from a pool that threads share, and picks a strategy. The table holds the same
//! automaton, worked out in advance, and costs one look-up a byte.

use std::collections::HashMap;

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson;
use regex_automata::util::start;

/// Past this length the `regex` crate's vectorized searches make up for their start.
const LONGEST_TEXT: usize = 256;
const MOST_STATES: usize = 600;
const MOST_PLACES: usize = 40;
const MEMORY_LIMIT: usize = 2 << 20;

// The first three rows end a search; the rest are the automaton's own states.
const REJECTED: usize = 0;
const ACCEPTED: usize = 1;
const UNDECIDED: usize = 2;
const START: usize = 3;

// The first two columns; the rest are the classes of bytes that the pattern tells apart.
const NOT_ASCII: u8 = 0;
const END_OF_TEXT: usize = 1;

pub(super) struct Table {
    columns: Box<[u8; 256]>,
    width: usize,
    /// Row after row. A cell holds the offset of the next row.
    cells: Box<[u16]>,
    /// For a pattern of fixed width: the bytes that each place takes. Unlike the table's look-ups,
    /// these do not wait for one another.
    places: Option<Box<[[bool; 256]]>>,
}

impl Table {
    /// The table of a pattern in the `regex` crate's syntax, unless it would be large.
    pub(super) fn new(regex: &str) -> Option<Self> {
        let dfa = lazy_dfa(regex)?;
        let mut cache = dfa.create_cache();

        let mut columns = Box::new([NOT_ASCII; 256]);
        let mut samples: Vec<u8> = Vec::new();
        let class = |byte| dfa.byte_classes().get(byte);
        for byte in 0..0x80 {
            if samples
                .last()
                .is_none_or(|&last| class(last) != class(byte))
            {
                samples.push(byte);
            }
            columns[usize::from(byte)] = u8::try_from(END_OF_TEXT + samples.len()).ok()?;
        }
        let width = END_OF_TEXT + 1 + samples.len();

        let start = dfa.start_state(&mut cache, &start::Config::new()).ok()?;
        let mut states = States::default();
        if states.row(start) != START {
            return None;
        }
        let mut rows = vec![UNDECIDED; START * width];
        let mut done = 0;
        while let Some(&state) = states.found.get(done) {
            let matched = dfa.next_eoi_state(&mut cache, state).ok()?.is_match();
            rows.extend([UNDECIDED, if matched { ACCEPTED } else { REJECTED }]);
            for &byte in &samples {
                rows.push(states.row(dfa.next_state(&mut cache, state, byte).ok()?));
            }
            done += 1;
            if states.found.len() > MOST_STATES {
                return None;
            }
        }
        let cells = rows.iter().map(|row| u16::try_from(row * width).ok());
        let cells = cells.collect::<Option<_>>()?;
        Some(Self {
            places: fixed_places(&rows, width, &columns),
            columns,
            width,
            cells,
        })
    }

    /// The verdict, or `None` if the text is long or needs a look at more than ASCII.
    #[inline]
    pub(super) fn is_match(&self, text: &str) -> Option<bool> {
        if let Some(places) = self
            .places
            .as_ref()
            .filter(|places| places.len() == text.len())
            && places
                .iter()
                .zip(text.bytes())
                .all(|(place, byte)| place[usize::from(byte)])
        {
            return Some(true);
        }
        if text.len() > LONGEST_TEXT {
            return None;
        }
        let start = START * self.width;
        let mut row = start;
        for &byte in text.as_bytes() {
            let column = usize::from(self.columns[usize::from(byte)]);
            row = usize::from(*self.cells.get(row + column)?);
            if row < start {
                return (row != UNDECIDED * self.width).then_some(row != REJECTED);
            }
        }
        Some(usize::from(*self.cells.get(row + END_OF_TEXT)?) != REJECTED)
    }
}

/// Follows the automaton from its start to a match, if there is never more than one way on.
fn fixed_places(rows: &[usize], width: usize, columns: &[u8; 256]) -> Option<Box<[[bool; 256]]>> {
    let (mut places, mut row) = (Vec::new(), rows.chunks(width).nth(START)?);
    while row[END_OF_TEXT] != ACCEPTED {
        let mut onward = row.iter().filter(|next| **next >= START);
        let next = *onward.next()?;
        if places.len() == MOST_PLACES || onward.any(|other| *other != next) {
            return None;
        }
        places.push(columns.map(|column| row[usize::from(column)] == next));
        row = rows.chunks(width).nth(next)?;
    }
    Some(places.into())
}

/// The states met so far, in the order of their rows.
#[derive(Default)]
struct States {
    found: Vec<LazyStateID>,
    rows: HashMap<LazyStateID, usize>,
}

impl States {
    fn row(&mut self, state: LazyStateID) -> usize {
        if state.is_match() {
            ACCEPTED
        } else if state.is_dead() {
            REJECTED
        } else if state.is_quit() {
            UNDECIDED
        } else {
            *self.rows.entry(state).or_insert_with(|| {
                self.found.push(state);
                START + self.found.len() - 1
            })
        }
    }
}

fn lazy_dfa(regex: &str) -> Option<DFA> {
    let config = DFA::config()
        .unicode_word_boundary(true)
        .cache_capacity(MEMORY_LIMIT)
        // Clearing the cache would renumber the states, so a full one must be an error.
        .minimum_cache_clear_count(Some(0));
    let nfa = thompson::Config::new().nfa_size_limit(Some(MEMORY_LIMIT));
    DFA::builder()
        .configure(config)
        .thompson(nfa)
        .build(regex)
        .ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn decides_everyday_patterns() {
        let table = Table::new(r"^[A-Z]{1,2}[0-9][A-Z0-9]? [0-9][A-Z]{2}$").unwrap();
        assert_eq!(table.is_match("EC1A 1BB"), Some(true));
        assert_eq!(table.is_match("EC1A 1B"), Some(false));
        assert_eq!(table.is_match("ec1a 1bb"), Some(false));
        assert_eq!(table.is_match("É"), None);
    }

    #[test]
    fn decides_patterns_of_fixed_width() {
        let table = Table::new("^[A-Z]{2}-[0-9]$").unwrap();
        assert_eq!(table.places.as_ref().map(|places| places.len()), Some(4));
        let verdicts = ["AB-1", "AB-x", "AB-", "AB-12"].map(|text| table.is_match(text));
        assert_eq!(verdicts, [true, false, false, false].map(Some));
    }

    #[test]
    fn gives_up_on_a_pattern_with_many_states() {
        assert!(Table::new("a[ab]{20}$").is_none());
    }

    fn patterns() -> impl Strategy<Value = String> {
        let atoms = [
            "a",
            "b",
            "[ab]",
            "[^a]",
            ".",
            "é",
            "(?:a|b1)",
            r"\n",
            "(?:^)",
            "(?:$)",
            "(?m:^)",
            "(?m:$)",
            r"(?:\b)",
            r"(?-u:\b)",
            r"(?-u:\B)",
        ];
        let repeats = ["", "", "", "?", "*", "+", "{2}", "{1,3}?", "|"];
        let piece = (
            prop::sample::select(atoms.to_vec()),
            prop::sample::select(repeats.to_vec()),
        );
        prop::collection::vec(
            piece.prop_map(|(atom, repeat)| [atom, repeat].concat()),
            0..5,
        )
        .prop_map(|pieces| pieces.concat())
    }

    proptest! {
        #[test]
        fn agrees_with_the_regex_crate(
            pattern in patterns(),
            texts in prop::collection::vec("[ab1 \né]{0,5}", 20),
        ) {
            let regex = regex::Regex::new(&pattern).unwrap();
            let Some(table) = Table::new(&pattern) else { return Ok(()) };
            for text in &texts {
                match table.is_match(text) {
                    Some(verdict) => prop_assert_eq!(verdict, regex.is_match(text), "{:?}", text),
                    None => prop_assert!(!text.is_ascii()),
                }
            }
        }
    }
}
