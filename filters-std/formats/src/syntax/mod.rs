//! The grammars that take more than a few lines, or that several filters share.

pub(super) mod email;
pub(super) mod host;
pub(super) mod ip;
pub(super) mod url;

use std::sync::LazyLock;

/// Whether a character is beyond ASCII and shows. The two joiners count, since Persian and the
/// Indic scripts spell with them.
use reqsieve_filters_basic::__shared::CharSet;

fn is_visible_non_ascii(c: char) -> bool {
    static VISIBLE: LazyLock<CharSet> = LazyLock::new(|| {
        CharSet::known(
            r"[[\pL\pM\pN\pP\pS--\p{Default_Ignorable_Code_Point}]\x{200C}\x{200D}\x{FE0F}]",
        )
    });
    !c.is_ascii() && VISIBLE.has(c)
}
