//! An input: a document, and the way in which it is sent.

use std::fmt;

use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Json,
    ExactJson,
    /// `tags[0]=a&tags[1]=b`
    Form,
    /// `tags=a&tags=b`, so that a list of one looks like a single value.
    FormWithRepeats,
}

impl Encoding {
    pub(crate) const ALL: [Self; 4] = [
        Self::Json,
        Self::ExactJson,
        Self::Form,
        Self::FormWithRepeats,
    ];

    pub(crate) fn is_form(self) -> bool {
        matches!(self, Self::Form | Self::FormWithRepeats)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sent {
    pub(crate) document: Value,
    pub(crate) encoding: Encoding,
}

/// Evaluates an expression with `$input` bound to the `Form` or `Json` of a [`Sent`].
macro_rules! with_input {
    ($sent:expr, |$input:ident| $result:expr) => {{
        let text = $sent.text();
        if $sent.encoding.is_form() {
            let $input = &reqsieve::Form::body(text.as_bytes());
            $result
        } else {
            let mut json = reqsieve::Json::new(text.as_bytes());
            if $sent.encoding == $crate::sent::Encoding::ExactJson {
                json = json.exact();
            }
            let $input = &json;
            $result
        }
    }};
}
pub(crate) use with_input;

impl Sent {
    pub(crate) fn text(&self) -> String {
        if !self.encoding.is_form() {
            return self.document.to_string();
        }
        let mut pairs = Vec::new();
        self.write_pairs("", &self.document, &mut pairs);
        pairs.join("&")
    }

    fn write_pairs(&self, name: &str, value: &Value, pairs: &mut Vec<String>) {
        match value {
            Value::Object(map) => {
                for (key, entry) in map {
                    let inner = if name.is_empty() {
                        key.clone()
                    } else {
                        format!("{name}[{key}]")
                    };
                    self.write_pairs(&inner, entry, pairs);
                }
            }
            Value::Array(list) => {
                let is_flat = !list
                    .iter()
                    .any(|entry| entry.is_array() || entry.is_object());
                let repeats = is_flat && self.encoding == Encoding::FormWithRepeats;
                for (index, entry) in list.iter().enumerate() {
                    let inner = if repeats {
                        name.to_owned()
                    } else {
                        format!("{name}[{index}]")
                    };
                    self.write_pairs(&inner, entry, pairs);
                }
            }
            Value::String(text) => pairs.push(format!("{name}={}", text.replace(' ', "+"))),
            Value::Null => pairs.push(format!("{name}=")),
            other => pairs.push(format!("{name}={other}")),
        }
    }

    /// The document as the rules get it. A form has only text, and cannot send an empty list or map.
    pub(crate) fn as_received(&self) -> Value {
        use reqsieve::Source;
        with_input!(self, |input| serde_json::to_value(
            input.read().unwrap().unchecked()
        )
        .unwrap())
    }
}

impl fmt::Display for Sent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self.encoding {
            Encoding::Json => "JSON",
            Encoding::ExactJson => "exact JSON",
            Encoding::Form | Encoding::FormWithRepeats => "form",
        };
        write!(f, "{name}: {}", self.text())
    }
}

/// The JSON pointer of every value within a document.
pub(crate) fn pointers(document: &Value) -> Vec<String> {
    let entries: Vec<(String, &Value)> = match document {
        Value::Object(map) => map
            .iter()
            .map(|(key, entry)| (key.clone(), entry))
            .collect(),
        Value::Array(list) => (0..)
            .map(|index: usize| index.to_string())
            .zip(list)
            .collect(),
        _ => Vec::new(),
    };
    let mut all = Vec::new();
    for (key, entry) in entries {
        all.push(format!("/{key}"));
        all.extend(pointers(entry).iter().map(|inner| format!("/{key}{inner}")));
    }
    all
}
