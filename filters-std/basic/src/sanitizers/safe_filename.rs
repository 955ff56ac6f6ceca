//! `safe_filename`.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

use crate::text::text_rewrite;

text_rewrite!(SafeFilename, safe);

/// What most file systems allow, in bytes.
const LONGEST_NAME: usize = 255;
const LONGEST_EXTENSION: usize = 16;

fn safe(path: &str) -> Cow<'_, str> {
    let is_edge = |c: char| c == '.' || c.is_whitespace();
    let name = path
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path)
        .trim_matches(is_edge);
    let mut name = Cow::Borrowed(name);
    if name.contains(is_unsafe) {
        name = name.replace(is_unsafe, "_").into();
    }
    if name.len() > LONGEST_NAME {
        name = shortened(&name).trim_end_matches(is_edge).to_owned().into();
    }
    if name.starts_with('-') || is_device(&name) {
        name = shortened(&format!("_{name}"))
            .trim_end_matches(is_edge)
            .to_owned()
            .into();
    }
    name
}

/// What Windows forbids, control characters, and the marks that reorder text to hide an extension.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '<' | '>' | ':' | '"' | '|' | '?' | '*')
        || matches!(
            c,
            '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{FEFF}'
        )
        || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Whether Windows opens a device for this name, whatever its extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end();
    let is_one_of = |text: &str, names: &[&str]| names.iter().any(|n| text.eq_ignore_ascii_case(n));
    let unnumbered = stem.strip_suffix(|c| matches!(c, '0'..='9' | '¹' | '²' | '³'));
    is_one_of(stem, &["con", "prn", "aux", "nul", "conin$", "conout$"])
        || unnumbered.is_some_and(|stem| is_one_of(stem, &["com", "lpt"]))
}

/// Cuts the stem, so that the extension stays.
fn shortened(name: &str) -> String {
    let dot = name
        .rfind('.')
        .filter(|dot| name.len() - dot <= LONGEST_EXTENSION);
    let (stem, extension) = name.split_at(dot.unwrap_or(name.len()));
    let stem = &stem[..stem.floor_char_boundary(LONGEST_NAME - extension.len())];
    [stem, extension].concat()
}

define_filters! {
    /// Makes a name that any system can store: no folders, no dots or spaces at the ends, `_` for
    /// forbidden characters and before a dash or a device name, at most 255 bytes. It does not
    /// judge the extension.
    pub fn safe_filename();
    Filter::sanitizer::<SafeFilename>("safe_filename")
        .changes(Kinds::TEXT)
        .examples(&[
            cleans("safe_filename", "../../etc/notes.txt", "notes.txt"),
            cleans("safe_filename", "what?.txt", "what_.txt"),
        ]);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn defuses_names() {
        for (name, expected) in [
            (r"C:\Users\ann\résumé 2.pdf", "résumé 2.pdf"),
            ("..", ""),
            (".htaccess", "htaccess"),
            ("a.php. ", "a.php"),
            ("a.php\0.png", "a.php_.png"),
            ("a.txt:stream", "a.txt_stream"),
            ("photo\u{202E}gnp.exe", "photo_gnp.exe"),
            ("COM1.tar.gz", "_COM1.tar.gz"),
            ("console.txt", "console.txt"),
            ("-rf", "_-rf"),
        ] {
            assert_eq!(safe(name), expected, "{name:?}");
        }
        assert_eq!(safe(&("é".repeat(200) + ".txt")), "é".repeat(125) + ".txt");
    }

    proptest! {
        #[test]
        fn a_safe_name_stays_as_it_is(name in r"(nul|[aé. /:-]){0,6}( {250}|é{126})?[a. ]{0,6}") {
            let once = safe(&name);
            prop_assert!(once.len() <= LONGEST_NAME);
            prop_assert_eq!(&safe(&once), &once);
        }
    }
}
