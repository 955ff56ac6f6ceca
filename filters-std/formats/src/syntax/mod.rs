//! The grammars that take more than a few lines, or that several filters share.

pub(super) mod email;
pub(super) mod host;
pub(super) mod ip;
pub(super) mod schemes;
pub(super) mod url;

use icu_properties::CodePointSetData;
use icu_properties::props::DefaultIgnorableCodePoint;
/// Whether a character is beyond ASCII and shows. The two joiners count, since Persian and the
/// Indic scripts spell with them.
use reqsieve_filters_basic::__shared::CharGroup;

fn is_visible_non_ascii(c: char) -> bool {
    let is_ignorable = || CodePointSetData::new::<DefaultIgnorableCodePoint>().contains(c);
    match c {
        '\0'..='\x7F' => false,
        '\u{200C}' | '\u{200D}' | '\u{FE0F}' => true,
        _ => CharGroup::of(c) != CharGroup::Other && !is_ignorable(),
    }
}
