//! Values that are listed in a rule, and what matches them.

use reqsieve_core::plugin::*;

use super::NO_OTHER;
use crate::types::{becomes_number, compare_numbers, number_in, other_operand};

/// Up to this many texts are searched one by one.
const FEW: usize = 12;

/// One listed value.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(transparent)]
pub(crate) struct Choice {
    pub(super) operand: Operand<Literal>,
    /// The number that it is or spells. A word such as `007` is a code, not a number.
    #[serde(skip)]
    number: Option<Number<'static>>,
}

impl Choice {
    pub(super) fn new<'a>(value: impl Into<Value<'a>>) -> Self {
        Self {
            operand: Operand::Given(Literal::new(value)),
            number: None,
        }
    }

    pub(super) fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.number = self.literal().and_then(|literal| match literal.word() {
            Some(word) => plain_number(word).map(Number::into_owned),
            None => literal.value().as_number().cloned(),
        });
        self.operand.bind(binder)
    }

    fn literal(&self) -> Option<&Literal> {
        match &self.operand {
            Operand::Given(literal) => Some(literal),
            Operand::Field(_) => None,
        }
    }

    /// The kinds of value that may match it.
    pub(super) fn kinds(&self) -> Kinds {
        match self.literal().map(Literal::value) {
            Some(value) if value.to_bool().is_some() || number_in(value).is_some() => Kinds::SCALAR,
            Some(Value::Text(_)) => Kinds::NON_NUMERIC_TEXT,
            _ => Kinds::ANY,
        }
    }

    /// The JSON values of a field's type that match. `None` if they cannot be listed.
    pub(crate) fn json_values(&self, info: &FieldInfo) -> Option<Vec<Value<'_>>> {
        let (literal, is_text, is_number, is_bool) = (
            self.literal()?,
            info.is(Kind::Text),
            info.is(Kind::Number),
            info.is(Kind::Bool),
        );
        // Text that is converted has too many forms to list: `7`, `07`, `7.0`.
        if (is_number && !becomes_number(info)) || (is_bool && is_text) {
            return None;
        }
        let Some(word) = literal.word() else {
            return Some(vec![literal.value().view()]);
        };
        let number = self
            .number
            .as_ref()
            .map(|number| Value::from(number.view()));
        let flag = literal
            .value()
            .to_bool()
            .filter(|_| is_bool || matches!(word, "true" | "false"));
        let typed = number
            .filter(|_| !is_bool)
            .or(flag.map(Value::from))
            .filter(|_| !is_text);
        let text = Some(Value::from(word)).filter(|_| typed.is_none() || !(is_number || is_bool));
        Some(text.into_iter().chain(typed).collect())
    }

    /// `info` is of the field that `value` belongs to.
    pub(crate) fn matches(
        &self,
        value: &Value<'_>,
        info: &FieldInfo,
        scope: &Scope<'_>,
    ) -> Result<bool, Fault> {
        Ok(match &self.operand {
            Operand::Given(literal) => matches_listed(
                value,
                info,
                literal.value(),
                literal.word(),
                self.number.as_ref(),
            ),
            Operand::Field(path) => {
                let other = other_operand(path, scope)?;
                if other.is_absent() {
                    return Err(Fault::case(NO_OTHER.0));
                }
                let word = other.as_str();
                let number = other
                    .as_number()
                    .map(Number::view)
                    .or_else(|| plain_number(word?));
                let spells_it = || {
                    value
                        .as_str()
                        .zip(other.as_number())
                        .is_some_and(|(text, number)| text == number.spelling())
                };
                matches_listed(value, info, &other, word, number.as_ref()) || spells_it()
            }
        })
    }
}

/// Whether it is null, or the word for it.
fn is_null(literal: &Literal) -> bool {
    let is_the_word = |word: &str| word.eq_ignore_ascii_case("null");
    literal.value().is_null() || literal.word().is_some_and(is_the_word)
}

fn plain_number(word: &str) -> Option<Number<'_>> {
    let is_code = matches!(
        word.trim_start_matches('-').as_bytes(),
        [b'+', ..] | [b'0', b'0'..=b'9', ..]
    );
    Number::parse(word).filter(|_| !is_code)
}

/// Whether `value` is `listed`, which is also given as a word and as a number where it is one.
fn matches_listed(
    value: &Value<'_>,
    info: &FieldInfo,
    listed: &Value<'_>,
    word: Option<&str>,
    number: Option<&Number<'_>>,
) -> bool {
    let is_text = |text: &str| listed.as_str() == Some(text);
    let is_number =
        |own: &Number<'_>| number.is_some_and(|listed| compare_numbers(own, listed, info).is_eq());
    match value {
        // A type rule further on may be about to convert the text.
        Value::Text(text) => {
            is_text(text)
                || (number.is_some()
                    && becomes_number(info)
                    && Number::parse(text).is_some_and(|own| is_number(&own)))
                || (info.is(Kind::Bool)
                    && value.to_bool().is_some_and(|flag| {
                        matches_listed(&flag.into(), info, listed, word, number)
                    }))
        }
        Value::Number(own) => is_number(own) || value.as_str().is_some_and(is_text),
        Value::Bool(flag) if word.is_some() => {
            (info.is(Kind::Bool) || matches!(word, Some("true" | "false")))
                && listed.to_bool() == Some(*flag)
        }
        _ => value == listed,
    }
}

/// The values of a list argument.
#[derive(Deserialize, Serialize)]
#[serde(transparent)]
pub(crate) struct Choices {
    listed: Vec<Choice>,
    /// Those that are text, sorted.
    #[serde(skip)]
    texts: Vec<Box<str>>,
    #[serde(skip)]
    reads_request: bool,
}

impl Choices {
    pub(crate) fn new<'a>(values: impl IntoIterator<Item: Into<Value<'a>>>) -> Self {
        Self {
            listed: values.into_iter().map(Choice::new).collect(),
            texts: Vec::new(),
            reads_request: false,
        }
    }

    pub(crate) fn bind(&mut self, binder: &mut Binder<'_>) -> Result<(), RuleError> {
        self.listed
            .iter_mut()
            .try_for_each(|choice| choice.bind(binder))?;
        self.reads_request = self.literals().count() < self.listed.len();
        self.texts = self
            .literals()
            .filter_map(|literal| literal.value().as_str())
            .map(Box::from)
            .collect();
        self.texts.sort_unstable();
        Ok(())
    }

    /// [`Choice::json_values`] of them all.
    pub(crate) fn json_values(&self, info: &FieldInfo) -> Option<Vec<Value<'_>>> {
        let each: Option<Vec<_>> = self
            .listed
            .iter()
            .map(|choice| choice.json_values(info))
            .collect();
        Some(each?.concat())
    }

    pub(crate) fn lint(&self, lint: &mut Lint<'_>) {
        lint.exact_words(self.literals().filter_map(Literal::word));
    }

    /// As [`lint`](Self::lint), for values that another field is to have.
    pub(crate) fn lint_as_values_of(&self, other: &FieldPath, lint: &mut Lint<'_>) {
        self.lint(lint);
        for literal in self.literals().filter(|literal| !is_null(literal)) {
            lint.looks_for(other, literal);
        }
    }

    pub(crate) fn as_slice(&self) -> &[Choice] {
        &self.listed
    }

    fn literals(&self) -> impl Iterator<Item = &Literal> {
        self.listed.iter().filter_map(Choice::literal)
    }

    /// Whether a listed value is such a word. `None` unless all are words of a rule string.
    pub(crate) fn has_word(&self, is_it: impl Fn(&str) -> bool) -> Option<bool> {
        self.listed.iter().try_fold(false, |found, choice| {
            Some(is_it(choice.literal()?.word()?) || found)
        })
    }

    /// Whether null is listed, or the word for it.
    pub(crate) fn names_null(&self) -> bool {
        self.literals().any(is_null)
    }

    /// `info` gives the field that `value` belongs to.
    #[inline]
    pub(crate) fn contains<'i>(
        &self,
        value: &Value<'_>,
        info: impl FnOnce() -> &'i FieldInfo,
        scope: &Scope<'_>,
    ) -> Result<bool, Fault> {
        if let Value::Text(text) = value
            && !self.reads_request
            && self.has_text(text)
        {
            return Ok(true);
        }
        self.search(value, info(), scope)
    }

    #[inline]
    fn has_text(&self, text: &str) -> bool {
        if self.texts.len() <= FEW {
            self.texts.iter().any(|listed| **listed == *text)
        } else {
            self.texts
                .binary_search_by(|listed| (**listed).cmp(text))
                .is_ok()
        }
    }

    fn search(
        &self,
        value: &Value<'_>,
        info: &FieldInfo,
        scope: &Scope<'_>,
    ) -> Result<bool, Fault> {
        self.listed.iter().try_fold(false, |found, choice| {
            Ok(found | choice.matches(value, info, scope)?)
        })
    }
}
