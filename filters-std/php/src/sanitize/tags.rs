//! The tag stripping of `FILTER_SANITIZE_STRING`, which knows tags, declarations, comments and
//! PHP blocks, and ends each of them differently.

use std::borrow::Cow;

/// Removes markup and NUL characters. Markup that is never closed takes the rest of the text.
pub(super) fn strip(text: &str) -> Cow<'_, str> {
    if !text.contains(['<', '\0']) {
        return Cow::Borrowed(text);
    }
    let mut scanner = Scanner::default();
    text.char_indices()
        .filter(|&(at, character)| scanner.keeps(character, Before(text.get(..at).unwrap_or(""))))
        .map(|(_, character)| character)
        .collect()
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    Text,
    Tag,
    /// After `<!`.
    Declaration,
    /// After `<!--`.
    Comment,
    /// After `<?`.
    Code,
}

/// The text in front of the current character.
#[derive(Clone, Copy)]
struct Before<'a>(&'a str);

impl Before<'_> {
    fn ends(self, suffix: &str) -> bool {
        let bytes = self.0.as_bytes();
        let tail = bytes.get(bytes.len().saturating_sub(suffix.len())..);
        tail.is_some_and(|tail| tail.eq_ignore_ascii_case(suffix.as_bytes()))
    }
}

#[derive(Default)]
struct Scanner {
    place: Place,
    /// How many `<` inside a tag still wait for their `>`.
    nested: usize,
    quote: Option<char>,
    /// In code, the last quote that no equal quote has followed. Unlike `quote`, it also follows
    /// a quote of the other kind.
    code_quote: Option<char>,
    parentheses: isize,
    in_xml: bool,
}

impl Scanner {
    /// Moves past one character, and tells whether it is text to keep.
    fn keeps(&mut self, character: char, before: Before<'_>) -> bool {
        if character == '>' && self.place != Place::Comment && self.nested > 0 {
            self.nested -= 1;
            return false;
        }
        if character == '>' && self.quote.is_some() {
            return false;
        }
        match (self.place, character) {
            (Place::Text, '<') => self.place = Place::Tag,
            (Place::Text, _) => return character != '\0',
            (Place::Tag, _) => self.in_tag(character, before),
            (Place::Declaration, _) => self.in_declaration(character, before),
            (Place::Code, _) => self.in_code(character, before),
            (Place::Comment, '>') if before.ends("--") => self.place = Place::Text,
            (Place::Comment, _) => {}
        }
        if self.place == Place::Text {
            self.code_quote = None;
        }
        false
    }

    fn in_tag(&mut self, character: char, before: Before<'_>) {
        match character {
            '<' if self.quote.is_none() => self.nested += 1,
            '>' if self.in_xml && before.ends("-") => self.code_quote = None,
            '>' => (self.place, self.in_xml) = (Place::Text, false),
            '"' | '\'' => self.pass_quote(character),
            '!' if before.ends("<") => (self.place, self.code_quote) = (Place::Declaration, None),
            '?' if before.ends("<") => (self.place, self.parentheses) = (Place::Code, 0),
            _ => {}
        }
    }

    fn in_declaration(&mut self, character: char, before: Before<'_>) {
        match character {
            '>' => self.place = Place::Text,
            '"' | '\'' if !before.ends("\\") => self.pass_quote(character),
            '-' if before.ends("!-") => self.place = Place::Comment,
            'e' | 'E' if before.ends("doctyp") => self.place = Place::Tag,
            _ => {}
        }
    }

    fn in_code(&mut self, character: char, before: Before<'_>) {
        match character {
            '(' if self.code_quote.is_none() => self.parentheses += 1,
            ')' if self.code_quote.is_none() => self.parentheses -= 1,
            '>' if self.parentheses == 0 && self.code_quote != Some('"') && before.ends("?") => {
                self.place = Place::Text;
            }
            '"' | '\'' if !before.ends("\\") => {
                self.code_quote = (self.code_quote != Some(character)).then_some(character);
                self.pass_quote(character);
            }
            // An `<?xml` that opens the text stays code.
            'l' | 'L' if before.ends("<?xm") && before.0.len() > "<?xm".len() => {
                (self.place, self.in_xml) = (Place::Tag, true);
            }
            _ => {}
        }
    }

    fn pass_quote(&mut self, quote: char) {
        match self.quote {
            None => self.quote = Some(quote),
            Some(open) if open == quote => self.quote = None,
            Some(_) => {}
        }
    }
}
