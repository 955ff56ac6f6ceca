//! Characters that show nothing by themselves, and belong to the character before them.

use unicode_general_category::get_general_category;

use super::char_set::{CharGroup, CharSet};

const ZERO_WIDTH_SPACE: char = '\u{200B}';
const NON_JOINER: char = '\u{200C}';
const JOINER: char = '\u{200D}';

/// Whether the character means nothing once the one before it is gone: an accent or other mark, a
/// joiner, or the skin tone or flag tag of an emoji.
pub(crate) fn is_dependent(character: char) -> bool {
    match character {
        '\0'..='\x7F' => false,
        NON_JOINER | JOINER | '\u{1F3FB}'..='\u{1F3FF}' | '\u{E0020}'..='\u{E007F}' => true,
        _ => get_general_category(character)
            .abbreviation()
            .starts_with('M'),
    }
}

/// Whether it is a letter of a script that is spelled with joiners or zero-width spaces: Arabic, and
/// those of South and South-East Asia. In any other word these only make two names look alike.
fn is_joining_letter(character: char) -> bool {
    let is_in_script = matches!(
        character,
        '\u{600}'..='\u{109F}' | '\u{1780}'..='\u{18AF}' | '\u{FB50}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}'
    );
    is_in_script && CharGroup::of(character) == CharGroup::LetterOrMark
}

/// Whether the character at this offset is an invisible part of a word or an emoji whose visible
/// characters are in the set.
pub(crate) fn joins_members(set: &CharSet, text: &str, at: usize) -> bool {
    let mut rest = text[at..].chars();
    let (Some(previous), Some(character @ (ZERO_WIDTH_SPACE | NON_JOINER | JOINER))) =
        (text[..at].chars().next_back(), rest.next())
    else {
        return false;
    };
    let is_in_word = set.has(previous) && is_joining_letter(previous);
    let is_in_emoji = character == JOINER
        && (is_picture(previous) || previous == '\u{FE0F}')
        && set.has(previous)
        && rest
            .next()
            .is_some_and(|next| is_picture(next) && set.has(next));
    is_in_word || is_in_emoji
}

/// The blocks of symbols that emoji are made of.
fn is_picture(character: char) -> bool {
    matches!(character, '\u{2190}'..='\u{2BFF}' | '\u{1F000}'..='\u{1FAFF}')
}
