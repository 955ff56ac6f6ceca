//! Changing parts of a text, with no copy if there turn out to be none.

use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Rewrite<'a> {
    text: &'a str,
    /// What `text[..done]` has become, once something is replaced.
    out: Option<String>,
    done: usize,
}

impl<'a> Rewrite<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self {
            text,
            out: None,
            done: 0,
        }
    }

    /// Drops a range of whole characters that lies after all earlier ones. What the caller
    /// appends to the result takes its place.
    #[inline]
    pub(super) fn replace(&mut self, range: Range<usize>) -> &mut String {
        let room = self.text.len() + self.text.len() / 4 + 8;
        let out = self.out.get_or_insert_with(|| String::with_capacity(room));
        out.push_str(&self.text[self.done..range.start]);
        self.done = range.end;
        out
    }

    pub(super) fn finish(self) -> Cow<'a, str> {
        match self.out {
            Some(out) => Cow::Owned(out + &self.text[self.done..]),
            None => Cow::Borrowed(self.text),
        }
    }
}
