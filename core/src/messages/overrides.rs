//! The messages that rules bring along.

use crate::laravel;

/// Messages that replace the filters' own.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Overrides {
    pub(crate) for_all: Option<String>,
    /// By `filter` or `filter.case`.
    pub(crate) by_rule: Vec<(String, String)>,
    /// A rule set's `attributes`: labels by path.
    pub(crate) labels: Vec<(String, String)>,
    /// The keys and the names of fields are as in Laravel.
    pub(crate) is_laravel: bool,
}

impl Overrides {
    pub(crate) fn merge(&mut self, later: &Self) {
        self.for_all = later.for_all.clone().or(self.for_all.take());
        self.by_rule
            .retain(|(key, _)| later.by_rule.iter().all(|(other, _)| other != key));
        self.by_rule.extend(later.by_rule.iter().cloned());
        self.labels
            .retain(|(path, _)| later.labels.iter().all(|(other, _)| other != path));
        self.labels.extend(later.labels.iter().cloned());
    }

    pub(crate) fn read_as_laravel(mut self) -> Self {
        let keyed = self.by_rule.iter_mut().map(|(_, message)| message);
        for message in keyed.chain(&mut self.for_all) {
            *message = laravel::to_template(message);
        }
        self.is_laravel = true;
        self
    }

    pub(crate) fn templates(&self) -> impl Iterator<Item = &str> {
        let keyed = self.by_rule.iter().map(|(_, message)| message);
        keyed.chain(&self.for_all).map(String::as_str)
    }

    pub(crate) fn label(&self, path: &str) -> Option<&str> {
        laravel::look_up(&self.labels, path)
    }

    /// With each filter's alias, such as `int`, replaced by the name that its violations carry.
    pub(crate) fn by_main_names(&self, main_name: impl Fn(&str) -> Option<&'static str>) -> Self {
        let mut overrides = self.clone();
        for (key, _) in &mut overrides.by_rule {
            let end = key.find('.').unwrap_or(key.len());
            if let Some(name) = main_name(&key[..end]) {
                key.replace_range(..end, name);
            }
        }
        overrides
    }

    pub(crate) fn set(&mut self, rule: &str, message: String) {
        self.merge(&Self {
            by_rule: vec![(rule.to_owned(), message)],
            ..Self::default()
        });
    }

    #[inline]
    pub(crate) fn find(&self, code: &str, case: &str) -> Option<&str> {
        self.for_code(code, case).or(self.for_all.as_deref())
    }

    #[inline]
    pub(crate) fn for_code(&self, code: &str, case: &str) -> Option<&str> {
        let is_case = |key: &str| {
            key.strip_prefix(code)
                .and_then(|rest| rest.strip_prefix('.'))
                == Some(case)
        };
        let exact = self.by_rule.iter().find(|(key, _)| is_case(key));
        let found = exact.or_else(|| self.by_rule.iter().find(|(key, _)| key == code));
        found.map(|(_, message)| message.as_str())
    }
}
