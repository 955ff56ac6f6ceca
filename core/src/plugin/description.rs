//! What a step says about itself to an export.

use super::{FieldInfo, Nested, NodeId};
use crate::Value;

/// How much sanitizers may have changed a value since it was sent, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Change {
    Unchanged,
    Trimmed,
    Recased,
    /// Texts may differ, but no type, number or count of entries.
    Rewritten,
    /// Only whether it is there is known.
    Replaced,
    /// Not even that, or its steps may not run at all.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) name: &'static str,
    pub(crate) value: String,
    pub(crate) case: &'static str,
}

/// Takes a step's equivalents in JSON Schema and HTML: see
/// [`Validator::describe`](super::Validator::describe).
///
/// Describe the step alone. The export allows for blank text, null and defaults, and for earlier
/// sanitizers. A step that says nothing is named in the field's description.
///
/// ```
/// use reqsieve::{RuleSet, plugin::*};
///
/// #[derive(Deserialize, Serialize)]
/// struct Handle;
///
/// impl Validator for Handle {
///     fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
///         ensure(value.text()?.starts_with('@'))
///     }
///
///     fn describe(&self, description: &mut Description<'_>) {
///         description.pattern("^@");
///     }
/// }
///
/// register!(Filter::validator::<Handle>("handle"));
///
/// let rules = RuleSet::builder().field("user", "required|handle").build()?;
/// let schema = rules.export().for_clients().json_schema();
/// assert_eq!(schema.get("properties.user.pattern").as_str(), Some("^@"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Description<'d> {
    info: &'d FieldInfo,
    pub(crate) keywords: Vec<(&'static str, Value<'static>)>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) alternatives: Vec<NodeId>,
    pub(crate) entries: Option<NodeId>,
    pub(crate) keys: Option<NodeId>,
    pub(crate) change: Option<Change>,
    pub(crate) present: bool,
    pub(crate) filled: bool,
    pub(crate) partial: bool,
    case: &'static str,
}

impl<'d> Description<'d> {
    pub(crate) fn new(info: &'d FieldInfo) -> Self {
        Self {
            info,
            keywords: Vec::new(),
            attributes: Vec::new(),
            alternatives: Vec::new(),
            entries: None,
            keys: None,
            change: None,
            present: false,
            filled: false,
            partial: false,
            case: "",
        }
    }

    /// What this field's steps have declared.
    pub fn info(&self) -> &'d FieldInfo {
        self.info
    }

    /// A JSON Schema keyword that every value which passes this step satisfies. One that does not
    /// concern the field's type, such as `minItems` for text, is left out.
    pub fn keyword<'v>(&mut self, name: &'static str, value: impl Into<Value<'v>>) -> &mut Self {
        self.keywords.push((name, value.into().into_owned()));
        self
    }

    /// An attribute of an HTML `<input>`. It is escaped, and given this step's message.
    pub fn attribute(&mut self, name: &'static str, value: impl ToString) -> &mut Self {
        self.attributes.push(Attribute {
            name,
            value: value.to_string(),
            case: self.case,
        });
        self
    }

    /// The attributes that follow have the message of this [case](super::Filter::cases).
    pub fn case(&mut self, case: &'static str) -> &mut Self {
        self.case = case;
        self
    }

    /// The value is text in which this ECMAScript pattern occurs: a keyword and an attribute.
    pub fn pattern(&mut self, pattern: &str) -> &mut Self {
        // HTML matches the whole value.
        let inner = pattern
            .strip_prefix('^')
            .and_then(|rest| rest.strip_suffix('$'));
        let whole = match inner.filter(|inner| !inner.contains('|') && !inner.ends_with('\\')) {
            Some(inner) => inner.to_owned(),
            None => format!(".*(?:{pattern}).*"),
        };
        self.keyword("type", "string")
            .keyword("pattern", pattern)
            .attribute("pattern", whole)
    }

    /// The step checks more than is described here, so it is named in the description too.
    pub fn partial(&mut self) -> &mut Self {
        self.partial = true;
        self
    }

    /// The field must be there.
    pub fn present(&mut self) -> &mut Self {
        self.present = true;
        self
    }

    /// If the field is there, it must not be null, blank, or an empty list or map.
    pub fn filled(&mut self) -> &mut Self {
        self.filled = true;
        self
    }

    /// The value passes at least one of these rules.
    pub fn any_of(&mut self, rules: &[Nested]) -> &mut Self {
        self.alternatives = rules
            .iter()
            .filter_map(|rule| Some(rule.compiled?.0))
            .collect();
        self
    }

    /// Every entry passes this rule.
    pub fn entries(&mut self, rule: &Nested) -> &mut Self {
        self.entries = rule.compiled.map(|(node, _)| node);
        self
    }

    /// This sanitizer leaves a value of the described type as it is. Unless a sanitizer says what
    /// it does, the steps after it are only named.
    pub fn keeps_value(&mut self) -> &mut Self {
        self.makes(Change::Unchanged)
    }

    /// This sanitizer only removes white space.
    pub fn trims(&mut self) -> &mut Self {
        self.makes(Change::Trimmed)
    }

    /// This sanitizer only changes letter case.
    pub fn changes_case(&mut self) -> &mut Self {
        self.makes(Change::Recased)
    }

    /// This sanitizer only turns text into other text.
    pub fn rewrites_text(&mut self) -> &mut Self {
        self.makes(Change::Rewritten)
    }

    /// This step may [exclude](super::Scope::exclude) the field, so later ones may never run.
    pub fn may_exclude(&mut self) -> &mut Self {
        self.makes(Change::Unknown)
    }

    fn makes(&mut self, change: Change) -> &mut Self {
        self.change = Some(change);
        self
    }
}
