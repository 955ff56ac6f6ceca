//! Bracketed classes, and the escapes that stand for characters.

use regex_syntax::ast::ClassAsciiKind;
use regex_syntax::hir::ClassUnicode;

use super::PatternError;
use super::translate::{Step, Translator};
use super::unicode::{class_between, class_of, known_class, parse_class};

const WORD: &str = r"[\pL\pN\p{Mn}\p{Pc}]";
const SPACE: &str = r"[\s\x{180E}]";

/// One member of a class.
pub(super) enum Item {
    Char(char),
    /// An escape from `\x80` to `\xFF` without `u`: to PHP, a piece of a character.
    Byte(u8),
    Set(ClassUnicode),
}

impl Item {
    pub(super) fn lone_byte(byte: u8) -> PatternError {
        PatternError(format!(
            r"names the byte \x{byte:02X}, but text is matched by character: write the character, or add the modifier `u`"
        ))
    }
}

impl Translator<'_> {
    /// Reads what follows `[`.
    pub(super) fn bracketed(&mut self) -> Step<ClassUnicode> {
        let inside = self.rest.split_once(']').map_or("", |(inside, _)| inside);
        let name = inside
            .strip_prefix(':')
            .and_then(|name| name.strip_suffix(':'));
        if name.is_some_and(|name| ClassAsciiKind::from_name(name).is_some()) {
            return Err(PatternError(format!(
                "has [{inside}] where [[{inside}]] is meant"
            )));
        }
        let negated = self.eat("^");
        // `i` reaches what is spelled out, and leaves named sets such as `\p{Lu}` as they are.
        let (mut spelled, mut named) = (ClassUnicode::empty(), ClassUnicode::empty());
        let mut first = true;
        while std::mem::take(&mut first) || !self.eat("]") {
            if self.eat(r"\Q") {
                spelled.union(&class_of(self.quoted()));
                continue;
            }
            match self.item()? {
                Item::Set(set) => named.union(&set),
                start => spelled.union(&self.range_from(start)?),
            }
        }
        named.union(&self.with_other_cases(spelled));
        Ok(negated_if(negated, named))
    }

    fn range_from(&mut self, start: Item) -> Step<ClassUnicode> {
        let end = match !self.rest.starts_with("-]") && self.eat("-") {
            true => Some(self.item()?),
            false => None,
        };
        match (start, end) {
            (Item::Char(c), None) => Ok(class_between(c, c)),
            (Item::Char(a), Some(Item::Char(b))) if a <= b => Ok(class_between(a, b)),
            (Item::Char(a), Some(Item::Char(b))) => {
                Err(PatternError(format!("has the range {a}-{b} out of order")))
            }
            // All the high bytes together are a way to say "anything beyond ASCII".
            (Item::Char(a), Some(Item::Byte(0xFF))) => Ok(class_between(a, char::MAX)),
            (Item::Byte(0x80), Some(Item::Byte(0xFF))) => Ok(class_between('\u{80}', char::MAX)),
            (Item::Byte(byte), _) | (_, Some(Item::Byte(byte))) => Err(Item::lone_byte(byte)),
            _ => Err(PatternError::new("has a range that ends in a class")),
        }
    }

    fn item(&mut self) -> Step<Item> {
        if let Some(set) = self.posix_class()? {
            return Ok(Item::Set(set));
        }
        match self.next() {
            Some('\\') if self.eat("b") => Ok(Item::Char('\x08')),
            Some('\\') => self.escaped_item(),
            Some(c) => Ok(Item::Char(c)),
            None => Err(PatternError::new("lacks a `]`")),
        }
    }

    /// Reads `[:name:]` or `[:^name:]`, if that comes next.
    fn posix_class(&mut self) -> Step<Option<ClassUnicode>> {
        let inside = self.rest.strip_prefix("[:");
        let Some((name, rest)) = inside.and_then(|inside| inside.split_once(":]")) else {
            return Ok(None);
        };
        if name.contains(']') {
            return Ok(None);
        }
        self.rest = rest;
        let (negated, name) = without_caret(name);
        let set = match (name, self.modifiers.unicode) {
            ("lower" | "upper", false) if self.modifiers.ignore_case => parse_class("[A-Za-z]"),
            ("alnum", true) => parse_class(r"[\pL\pN]"),
            ("alpha", true) => parse_class(r"\pL"),
            ("blank", true) => parse_class(r"[\t\p{Zs}\x{180E}]"),
            ("cntrl", true) => parse_class(r"\p{Cc}"),
            ("digit", true) => parse_class(r"\p{Nd}"),
            ("graph", true) => parse_class(r"[\pL\pM\pN\pP\pS\p{Cf}]"),
            ("lower", true) => parse_class(r"\p{Ll}"),
            ("print", true) => parse_class(r"[\pL\pM\pN\pP\pS\p{Cf}\p{Zs}]"),
            ("punct", true) => parse_class(r"[\pP[:punct:]]"),
            ("space", true) => parse_class(SPACE),
            ("upper", true) => parse_class(r"\p{Lu}"),
            ("word", true) => parse_class(WORD),
            _ if ClassAsciiKind::from_name(name).is_some() => parse_class(&format!("[[:{name}:]]")),
            _ => None,
        };
        let set = set.ok_or_else(|| PatternError(format!("has the unknown class [:{name}:]")))?;
        Ok(Some(negated_if(negated, set)))
    }

    /// Reads what follows a backslash.
    pub(super) fn escaped_item(&mut self) -> Step<Item> {
        if self.rest.starts_with(|c: char| c.is_digit(8)) {
            let digits = self.digits(8, 3);
            return self.code_point(digits, 8);
        }
        let letter = self.next();
        let letter = letter.ok_or_else(|| PatternError::new("ends in a backslash"))?;
        if let Some(class) = self.shorthand(letter.to_ascii_lowercase()) {
            let class = negated_if(letter.is_ascii_uppercase(), known_class(class));
            return Ok(Item::Set(class));
        }
        Ok(match letter {
            'a' => Item::Char('\x07'),
            'e' => Item::Char('\x1B'),
            'f' => Item::Char('\x0C'),
            'n' => Item::Char('\n'),
            'r' => Item::Char('\r'),
            't' => Item::Char('\t'),
            'c' => match self.next() {
                Some(c @ ' '..='~') => Item::Char(char::from(c.to_ascii_uppercase() as u8 ^ 0x40)),
                _ => return Err(PatternError::new(r"lacks a letter after \c")),
            },
            'x' | 'o' if self.eat("{") => {
                let digits = self.until('}')?;
                self.code_point(digits, if letter == 'x' { 16 } else { 8 })?
            }
            'x' => {
                let digits = self.digits(16, 2);
                self.code_point(digits, 16)?
            }
            'p' | 'P' => Item::Set(negated_if(letter == 'P', self.property()?)),
            'A'..='Z' | 'a'..='z' => {
                return Err(PatternError(format!(
                    r"has the unsupported escape \{letter}"
                )));
            }
            _ => Item::Char(letter),
        })
    }

    fn shorthand(&self, letter: char) -> Option<&'static str> {
        Some(match (letter, self.modifiers.unicode) {
            ('d', false) => "[0-9]",
            ('d', true) => r"\p{Nd}",
            ('w', false) => "[0-9A-Z_a-z]",
            ('w', true) => WORD,
            ('s', false) => r"[\t-\r ]",
            ('s', true) => SPACE,
            ('h', false) => r"[\t ]",
            ('h', true) => r"[\t\p{Zs}\x{180E}]",
            ('v', false) => r"[\n-\r]",
            ('v', true) => r"[\n-\r\x{85}\x{2028}\x{2029}]",
            _ => return None,
        })
    }

    fn code_point(&self, digits: &str, radix: u32) -> Step<Item> {
        let c = u32::from_str_radix(digits, radix)
            .ok()
            .and_then(char::from_u32);
        let c = c.ok_or_else(|| PatternError(format!("has the bad character code `{digits}`")))?;
        Ok(match u8::try_from(c) {
            Ok(byte @ 0x80..) if !self.modifiers.unicode => Item::Byte(byte),
            _ => Item::Char(c),
        })
    }

    /// Reads what follows `\p`.
    fn property(&mut self) -> Step<ClassUnicode> {
        let name = match self.next() {
            Some('{') => self.until('}')?.to_owned(),
            letter => letter.into_iter().collect(),
        };
        let (negated, name) = without_caret(&name);
        let set = match name {
            "L&" => parse_class(r"\p{LC}"),
            "Xan" => parse_class(r"[\pL\pN]"),
            "Xsp" | "Xps" => parse_class(SPACE),
            "Xwd" => parse_class(WORD),
            // A script includes what it shares with others, such as Katakana's long vowel mark.
            _ => parse_class(&format!(r"[\p{{sc={name}}}\p{{scx={name}}}]"))
                .or_else(|| parse_class(&format!(r"\p{{{name}}}"))),
        };
        let set = set.ok_or_else(|| PatternError(format!("has the unknown property `{name}`")))?;
        Ok(negated_if(negated, set))
    }
}

fn without_caret(name: &str) -> (bool, &str) {
    name.strip_prefix('^')
        .map_or((false, name), |name| (true, name))
}

fn negated_if(negated: bool, mut class: ClassUnicode) -> ClassUnicode {
    if negated {
        class.negate();
    }
    class
}
