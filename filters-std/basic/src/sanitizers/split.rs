//! `split`.

use std::borrow::Cow;

use reqsieve_core::plugin::*;

/// An entry takes far more memory than the separator that makes it. The default is as many as a
/// form may have fields.
const DEFAULT_MAX: usize = 10_000;

#[derive(Deserialize, Serialize)]
#[serde(default)]
struct Split {
    separator: String,
    max: usize,
}

impl Default for Split {
    fn default() -> Self {
        Self {
            separator: ",".into(),
            max: DEFAULT_MAX,
        }
    }
}

impl Split {
    fn count(&self, value: &Value<'_>) -> usize {
        1 + value
            .as_str()
            .map_or(0, |text| text.matches(&self.separator).count())
    }

    fn push_pieces<'a>(&self, value: Value<'a>, pieces: &mut Vec<Value<'a>>) {
        match value {
            Value::Text(Cow::Borrowed(text)) => {
                pieces.extend(text.split(&self.separator).map(Value::from))
            }
            Value::Text(text) => pieces.extend(
                text.split(&self.separator)
                    .map(|piece| piece.to_owned().into()),
            ),
            other => pieces.push(other),
        }
    }
}

impl Sanitizer for Split {
    fn sanitize(&self, value: &mut Value<'_>, _: &Scope<'_>) -> Verdict {
        let count = match value {
            Value::Text(_) => self.count(value),
            Value::List(list) => list.iter().map(|entry| self.count(&entry)).sum(),
            _ => return Ok(()),
        };
        if value.entry_count() == Some(count) {
            return Ok(());
        }
        ensure(count <= self.max)?;
        let mut pieces = Vec::with_capacity(count);
        match std::mem::take(value) {
            Value::List(list) => list
                .into_iter()
                .for_each(|entry| self.push_pieces(entry, &mut pieces)),
            text => self.push_pieces(text, &mut pieces),
        }
        *value = pieces.into();
        Ok(())
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.splits();
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.separator.is_empty() {
            return Err(RuleError::new(
                "the separator is empty; write a comma as \",\" and a space as \" \"",
            ));
        }
        Ok(())
    }
}

define_filters! {
    /// Makes a list of the pieces between separators. The texts of a list give one list. Pieces are
    /// not trimmed.
    ///
    /// # Rule arguments
    /// - `separator`: The text between the pieces. By default a comma.
    /// - `max`: The most pieces that pass. By default 10,000.
    pub fn split(separator: impl Into<String>)
        => Split { separator: separator.into(),..Split::default() };
    Filter::sanitizer::<Split>("split")
        .changes(Kinds::TEXT.or(Kinds::LIST)).gives(Kinds::LIST)
        .message("{field} must not have more than {max} {max|item|items}")
        .examples(&[
            cleans("split", r#""name,id""#, r#"["name", "id"]"#).json(),
            cleans("split:;", r#"["a;b", "c"]"#, r#"["a", "b", "c"]"#).json(),
            rejects("split:max=2", "a,b,c"),
        ]);
}
