//! How much input is read.

use reqsieve_core::__private::Document;

/// Deeper input could exhaust the stack of whatever walks it.
const DEEPEST: usize = 180;

/// The limits on a request. Past one, the refusal is a 413 that names it.
///
/// ```
/// use reqsieve::{Form, Limits, RuleSet};
///
/// let rules = RuleSet::builder().field("a", "string").build()?;
/// let form = Form::query(b"a=1&b=2&c=3").limits(Limits::new().fields(2));
/// assert_eq!(rules.check(&form).unwrap_err().status(), 413);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) query: usize,
    pub(crate) body: usize,
    pub(crate) multipart: usize,
    pub(crate) multipart_text: usize,
    pub(crate) files: usize,
    pub(crate) fields: usize,
    pub(crate) nesting: usize,
    pub(crate) violations: usize,
    pub(crate) was_set: WasSet,
}

/// Which limits the application has set, of those that otherwise follow a framework's.
#[derive(Clone, Copy, Debug, Eq)]
pub(crate) struct WasSet {
    pub(crate) body: bool,
    pub(crate) fields: bool,
    pub(crate) nesting: bool,
}

impl PartialEq for WasSet {
    /// Limits are equal if their numbers are, wherever those came from.
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Limits {
    /// The default limits.
    #[inline]
    pub const fn new() -> Self {
        Self {
            query: 64 << 10,
            body: 2 << 20,
            multipart: 64 << 20,
            multipart_text: 2 << 20,
            files: 100,
            fields: 10_000,
            nesting: 32,
            violations: 100,
            was_set: WasSet {
                body: false,
                fields: false,
                nesting: false,
            },
        }
    }

    /// Bytes in the query string: 64 KiB by default, 1 GiB at most.
    #[must_use]
    pub fn query(self, bytes: usize) -> Self {
        Self {
            query: bytes.min(Document::MAX_INPUT),
            ..self
        }
    }

    /// Bytes in a urlencoded or JSON body: 2 MiB by default, 1 GiB at most.
    #[must_use]
    pub fn body(mut self, bytes: usize) -> Self {
        self.body = bytes.min(Document::MAX_INPUT);
        self.was_set.body = true;
        self
    }

    /// Bytes in a multipart body: 64 MiB by default.
    #[must_use]
    pub fn multipart(self, bytes: usize) -> Self {
        Self {
            multipart: bytes,
            ..self
        }
    }

    /// Bytes in a multipart body's text fields together: 2 MiB by default.
    #[must_use]
    pub fn multipart_text(self, bytes: usize) -> Self {
        Self {
            multipart_text: bytes,
            ..self
        }
    }

    /// Files in a multipart body: 100 by default.
    #[must_use]
    pub fn files(self, files: usize) -> Self {
        Self { files, ..self }
    }

    /// Fields in a query or form: 10,000 by default.
    #[must_use]
    pub fn fields(mut self, fields: usize) -> Self {
        self.fields = fields;
        self.was_set.fields = true;
        self
    }

    /// Levels of lists and maps, the outermost included: 32 by default, 180 at most.
    #[must_use]
    pub fn nesting(mut self, levels: usize) -> Self {
        self.nesting = levels.min(DEEPEST);
        self.was_set.nesting = true;
        self
    }

    /// Violations that a report keeps; it counts the rest. 100 by default.
    #[must_use]
    pub fn violations(self, violations: usize) -> Self {
        Self { violations, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}
