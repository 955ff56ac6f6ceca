//! The few headers that decide how a request is read, from any framework's kind of map.

use std::borrow::Cow;

use http::{HeaderMap, HeaderName, header};

/// A header that [`Headers`] can be asked for.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are the headers of these names")]
pub enum Header {
    Host,
    ContentType,
    ContentLength,
    ContentEncoding,
    AcceptLanguage,
}

/// A request's headers.
pub trait Headers: Sync {
    /// The lines of one header, in order.
    fn lines(&self, name: Header) -> Lines<'_>;
}

impl Headers for HeaderMap {
    #[inline]
    fn lines(&self, name: Header) -> Lines<'_> {
        // In the order of `Header`.
        static NAMES: [HeaderName; 5] = [
            header::HOST,
            header::CONTENT_TYPE,
            header::CONTENT_LENGTH,
            header::CONTENT_ENCODING,
            header::ACCEPT_LANGUAGE,
        ];
        let name = &NAMES[name as usize];
        match self.len() == self.keys_len() {
            true => Lines::new(self.get(name).into_iter()),
            false => all_lines(self, name),
        }
    }
}

#[cold]
fn all_lines<'h>(headers: &'h HeaderMap, name: &HeaderName) -> Lines<'h> {
    Lines::new(headers.get_all(name).into_iter())
}

impl<H: Headers> Headers for &H {
    #[inline]
    fn lines(&self, name: Header) -> Lines<'_> {
        H::lines(self, name)
    }
}

/// The lines of one header. There is seldom more than one.
#[derive(Debug, Default)]
pub struct Lines<'h> {
    pub(crate) first: Option<&'h [u8]>,
    pub(crate) later: Vec<&'h [u8]>,
}

impl<'h> Lines<'h> {
    /// Gathers the lines.
    #[inline]
    pub fn new<L: AsRef<[u8]> + 'h>(mut lines: impl Iterator<Item = &'h L>) -> Self {
        let (first, mut later) = (lines.next().map(L::as_ref), Vec::new());
        for line in lines {
            later.push(line.as_ref());
        }
        Self { first, later }
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &'h [u8]> {
        self.first.iter().chain(&self.later).copied()
    }

    /// Whether some line is not the same as the first.
    #[inline]
    pub(crate) fn differ(&self) -> bool {
        self.later.iter().any(|line| Some(*line) != self.first)
    }

    /// Those that are ASCII, as one list.
    pub fn joined(&self) -> Option<Cow<'h, str>> {
        let text = |line| str::from_utf8(line).ok().filter(|text| text.is_ascii());
        let texts = self.iter().filter_map(text).map(Cow::Borrowed);
        texts.reduce(|all, more| all + ", " + more)
    }
}
