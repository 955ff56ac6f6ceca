//! Faults in rules, as opposed to faults in data.

use std::fmt;
use std::path::{Path, PathBuf};

/// A rule, rule file or message file that cannot work.
///
/// ```
/// use reqsieve::RuleSet;
///
/// let error = RuleSet::builder().field("name", "trim|requird").build().unwrap_err();
/// assert_eq!(error.field(), Some("name"));
/// assert!(error.cause().contains("`required`"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct RuleError(Box<Inner>);

#[derive(Clone, PartialEq, Eq)]
struct Inner {
    cause: String,
    file: Option<PathBuf>,
    field: Option<String>,
    rule: Option<(String, usize)>,
    others: Vec<RuleError>,
}

impl RuleError {
    /// An error with this cause. The engine adds where it arose.
    pub fn new(cause: impl fmt::Display) -> Self {
        Self(Box::new(Inner {
            cause: cause.to_string(),
            file: None,
            field: None,
            rule: None,
            others: Vec::new(),
        }))
    }

    /// What is wrong, without where.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The file that the rules came from.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// The path of the field whose rule is wrong.
    pub fn field(&self) -> Option<&str> {
        self.0.field.as_deref()
    }

    /// The text of the rule.
    pub fn rule(&self) -> Option<&str> {
        self.0.rule.as_ref().map(|(rule, _)| rule.as_str())
    }

    /// How many characters of [`rule`](Self::rule) stand before the mistake.
    pub fn position(&self) -> Option<usize> {
        self.0.rule.as_ref().map(|(_, position)| *position)
    }

    /// The further errors that [`Registry::check_all`](crate::Registry::check_all) has found. The
    /// other methods tell of the first error alone, and `Display` writes all, one a line.
    ///
    /// ```
    /// if let Err(first) = reqsieve::Registry::global().check_all() {
    ///     eprintln!("{} rules cannot work:\n{first}", 1 + first.others().len());
    /// }
    /// ```
    pub fn others(&self) -> &[Self] {
        &self.0.others
    }

    /// Fails with the first of these errors, which carries the others.
    pub(crate) fn gather(all: Vec<Self>) -> Result<(), Self> {
        let mut all = all.into_iter();
        match all.next() {
            Some(first) => Err(first.with_others(all.collect())),
            None => Ok(()),
        }
    }

    pub(crate) fn with_others(mut self, others: Vec<Self>) -> Self {
        self.0.others = others;
        self
    }

    /// This error by itself, and then the others.
    pub(crate) fn into_all(mut self) -> impl Iterator<Item = Self> {
        let others = std::mem::take(&mut self.0.others);
        [self].into_iter().chain(others)
    }

    // The innermost place is the most exact one, so none of these overwrites.

    pub(crate) fn at(mut self, rule: &str, offset: usize) -> Self {
        let position = rule
            .char_indices()
            .take_while(|(at, _)| *at < offset)
            .count();
        self.0
            .rule
            .get_or_insert_with(|| (rule.to_owned(), position));
        self
    }

    pub(crate) fn in_field(mut self, field: &str) -> Self {
        if !field.is_empty() {
            self.0.field.get_or_insert_with(|| field.to_owned());
        }
        self
    }

    pub(crate) fn in_file(mut self, file: &Path) -> Self {
        self.0.file.get_or_insert_with(|| file.to_owned());
        self
    }
}

impl fmt::Display for RuleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{}: ", file.display())?;
        }
        if let Some(field) = self.field() {
            write!(f, "field `{field}`: ")?;
        }
        if let Some((rule, position)) = &self.0.rule {
            write!(f, "rule `{rule}`, at character {}: ", position + 1)?;
        }
        f.write_str(self.cause())?;
        for other in self.others() {
            write!(f, "\n{other}")?;
        }
        Ok(())
    }
}

impl fmt::Debug for RuleError {
    /// As `Display`, since this is what a `main` that returns the error prints.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RuleError({self})")
    }
}

impl std::error::Error for RuleError {}

/// "; did you mean `x`?" for the name nearest to a misspelt one, if any is near.
pub(crate) fn suggestion<'n>(misspelt: &str, names: impl IntoIterator<Item = &'n str>) -> String {
    let misspelt = misspelt.to_lowercase();
    let nearest = names
        .into_iter()
        .map(|name| (strsim::damerau_levenshtein(&misspelt, name), name))
        .min();
    // Two edits turn a short word into an unrelated one: `date` into `gte`.
    let most = match misspelt.chars().count() {
        ..=4 => 1,
        length => (length / 3).max(2),
    };
    match nearest {
        Some((distance, name)) if distance <= most => {
            format!("; did you mean `{name}`?")
        }
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::suggestion;

    #[test]
    fn a_short_name_must_be_nearer() {
        assert_eq!(suggestion("date", ["gte"]), "");
        assert_eq!(suggestion("tirm", ["trim"]), "; did you mean `trim`?");
        assert_eq!(suggestion("lowr_", ["lower"]), "; did you mean `lower`?");
    }
}
