//! Escaping with HTML 4.01's entities, without escaping twice.

use super::entities;
use super::rewrite::Treatment;

/// What becomes of a character that `rest` follows.
pub(super) fn treatment(character: char, rest: &str, encodes_quotes: bool) -> Treatment {
    match character {
        '&' if !begins_with_reference(rest) => Treatment::Entity("amp"),
        '<' => Treatment::Entity("lt"),
        '>' => Treatment::Entity("gt"),
        '"' if encodes_quotes => Treatment::Entity("quot"),
        '\'' if encodes_quotes => Treatment::Entity("#039"),
        ..='\x7F' => Treatment::Keep,
        _ => entities::name_of(character).map_or(Treatment::Keep, Treatment::Entity),
    }
}

/// Whether the text after an `&` makes it a known entity or the number of a code point.
fn begins_with_reference(text: &str) -> bool {
    let number = text.strip_prefix('#');
    let text = number.unwrap_or(text);
    let end = text.find(|c: char| !c.is_ascii_alphanumeric());
    let (word, rest) = text.split_at(end.unwrap_or(text.len()));
    rest.starts_with(';')
        && if number.is_some() {
            is_code_point(word)
        } else {
            entities::is_name(word)
        }
}

fn is_code_point(word: &str) -> bool {
    let number = match word.strip_prefix(['x', 'X']) {
        // PHP lets a second prefix by, as in `&#x0x26;`.
        Some(hex) => u32::from_str_radix(
            hex.strip_prefix("0x")
                .or(hex.strip_prefix("0X"))
                .unwrap_or(hex),
            16,
        ),
        None => word.parse(),
    };
    number.is_ok_and(|number| number <= u32::from(char::MAX))
}
