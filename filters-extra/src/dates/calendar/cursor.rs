/// The part of a text that is still to be read.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self(text.as_bytes())
    }

    /// Reads all of `text` with `read`.
    pub(crate) fn whole<T>(text: &'a str, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut cursor = Self::new(text);
        read(&mut cursor).filter(|_| cursor.is_done())
    }

    pub(crate) fn is_done(self) -> bool {
        self.0.is_empty()
    }

    /// Runs `read`, and moves on only if it succeeds.
    pub(crate) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    #[inline]
    pub(crate) fn byte(&mut self, wanted: u8) -> Option<()> {
        let (&first, rest) = self.0.split_first()?;
        (first == wanted).then(|| self.0 = rest)
    }

    pub(crate) fn one_of(&mut self, wanted: &[u8]) -> Option<u8> {
        wanted
            .iter()
            .copied()
            .find(|&byte| self.byte(byte).is_some())
    }

    pub(crate) fn text(&mut self, wanted: &str) -> Option<()> {
        self.0 = self.0.strip_prefix(wanted.as_bytes())?;
        Some(())
    }

    /// Reads the longest run of ASCII bytes that are `wanted`, which may be empty.
    pub(crate) fn run(&mut self, wanted: impl Fn(u8) -> bool) -> &'a str {
        let length = self
            .0
            .iter()
            .take_while(|&&byte| byte.is_ascii() && wanted(byte))
            .count();
        let (run, rest) = self.0.split_at(length);
        self.0 = rest;
        str::from_utf8(run).unwrap_or_default()
    }

    /// Reads one space. Browsers and Java write a narrow no-break space before `PM`, and web pages
    /// have no-break spaces within dates.
    pub(crate) fn space(&mut self) -> Option<()> {
        let mut spaces = [" ", "\u{A0}", "\u{202F}", "\u{2009}"].into_iter();
        spaces.find_map(|space| self.text(space))
    }

    pub(crate) fn skip_spaces(&mut self) {
        self.run(|byte| byte.is_ascii_whitespace());
        while self.space().is_some() {
            self.run(|byte| byte.is_ascii_whitespace());
        }
    }

    pub(crate) fn letters(&mut self) -> &'a str {
        self.run(|byte| byte.is_ascii_alphabetic())
    }

    pub(crate) fn digits(&mut self) -> &'a str {
        self.run(|byte| byte.is_ascii_digit())
    }

    /// Reads the next word if it is one of `words`, in any case, and gives its position there.
    pub(crate) fn word(&mut self, words: &[&str]) -> Option<usize> {
        self.attempt(|ahead| {
            ahead.skip_spaces();
            let found = ahead.letters();
            words
                .iter()
                .position(|word| word.eq_ignore_ascii_case(found))
        })
    }

    /// Reads exactly `N` digits; `N` is at most 9.
    #[inline]
    pub(crate) fn fixed<const N: usize, T: TryFrom<u32>>(&mut self) -> Option<T> {
        let (digits, rest) = self.0.split_first_chunk::<N>()?;
        let mut number = 0;
        for digit in digits {
            if !digit.is_ascii_digit() {
                return None;
            }
            number = number * 10 + u32::from(digit - b'0');
        }
        self.0 = rest;
        T::try_from(number).ok()
    }

    #[inline]
    pub(crate) fn two_digits(&mut self) -> Option<i8> {
        self.fixed::<2, _>()
    }

    pub(crate) fn one_or_two_digits(&mut self) -> Option<i8> {
        self.two_digits().or_else(|| self.fixed::<1, _>())
    }

    /// Reads the digits after a decimal mark as nanoseconds. Finer digits do not count.
    pub(crate) fn fraction(&mut self) -> Option<i32> {
        let digits = self.digits();
        let nine = digits.bytes().chain(std::iter::repeat(b'0')).take(9);
        (!digits.is_empty()).then(|| nine.fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0')))
    }
}
