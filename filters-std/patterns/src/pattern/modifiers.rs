//! The letters that change what a pattern means.

use super::PatternError;

/// What the letters after a pattern, or inside `(?…)`, switch on.
#[derive(Clone, Copy, Default)]
pub(super) struct Modifiers {
    pub(super) ignore_case: bool,
    pub(super) multi_line: bool,
    pub(super) dot_all: bool,
    pub(super) extended: bool,
    pub(super) ungreedy: bool,
    pub(super) no_auto_capture: bool,
    pub(super) unicode: bool,
    pub(super) anchored: bool,
}

impl Modifiers {
    /// The switch of a letter that may also appear inside the pattern.
    pub(super) fn inline(&mut self, letter: char) -> Option<&mut bool> {
        match letter {
            'i' => Some(&mut self.ignore_case),
            'm' => Some(&mut self.multi_line),
            's' => Some(&mut self.dot_all),
            'x' => Some(&mut self.extended),
            'U' => Some(&mut self.ungreedy),
            'n' => Some(&mut self.no_auto_capture),
            _ => None,
        }
    }

    pub(super) fn parse(letters: &str) -> Result<Self, PatternError> {
        let mut modifiers = Self::default();
        for letter in letters.chars() {
            match letter {
                'u' => modifiers.unicode = true,
                'A' => modifiers.anchored = true,
                // `D` and `X` ask for what always holds here; `S` is a hint about speed.
                'D' | 'X' | 'S' => {}
                _ => {
                    let unknown = || PatternError(format!("has the unknown modifier `{letter}`"));
                    *modifiers.inline(letter).ok_or_else(unknown)? = true;
                }
            }
        }
        Ok(modifiers)
    }
}
