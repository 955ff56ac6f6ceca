//! `slug` and `filename`.

use reqsieve_core::plugin::*;

use super::char_set::ByteSet;
use super::text_check;

static SLUG_WORD: ByteSet = ByteSet::of(b"abcdefghijklmnopqrstuvwxyz0123456789");
static STEM: ByteSet = ByteSet::alphanumeric().and(b"_, -");
static EXTENSION: ByteSet = ByteSet::letters();

fn is_run_of(set: &ByteSet, text: &str) -> bool {
    !text.is_empty() && set.has_all(text.as_bytes())
}

fn is_slug(text: &str) -> bool {
    text.split('-').all(|word| is_run_of(&SLUG_WORD, word))
}

fn is_filename(text: &str) -> bool {
    text.split_once('.')
        .is_some_and(|(stem, extension)| is_run_of(&STEM, stem) && is_run_of(&EXTENSION, extension))
}

text_check!(Slug, is_slug, |description| {
    description.pattern("^[a-z0-9]+(?:-[a-z0-9]+)*$");
});

text_check!(Filename, is_filename, |description| {
    description.pattern(r"^[A-Za-z0-9_, \-]+\.[A-Za-z]+$");
});

define_filters! {
    /// Words of `a` to `z` and digits, joined by single dashes.
    pub fn slug();
    Filter::validator::<Slug>("slug")
        .takes(Kinds::TEXT)
        .message("{field} must be lower-case letters and digits, joined by dashes")
        .examples(&[accepts("slug", "my-post-2"), rejects("slug", "My-post"), rejects("slug", "my--post")]);

    /// ASCII letters, digits, `_`, `,`, `-` and spaces, then a dot and an extension of letters.
    /// `safe_filename` makes any name usable instead.
    pub fn filename();
    Filter::validator::<Filename>("filename")
        .takes(Kinds::TEXT)
        .message("{field} must be a plain file name with an extension")
        .examples(&[
            accepts("filename", "report 2,final.pdf"),
            rejects("filename", "../notes.txt"),
            rejects("filename", "notes"),
        ]);
}
