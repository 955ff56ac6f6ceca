//! One form control, and how it is written as HTML.

use std::fmt::{self, Write};

use super::choices::Offered;

/// The attributes of one field's form control.
///
/// It displays as escaped HTML, ready to stand in a tag: `name="age" type="number" min="13"
/// data-msg-min="age must be at least 13"`. The rules that a browser cannot check are named in
/// `data-server-rules`.
///
/// ```
/// use reqsieve::RuleSet;
///
/// let rules = RuleSet::builder().field("age", "integer|min:13").build()?;
/// let age = rules.export().html_field("age").unwrap();
/// assert_eq!(age.attribute("min"), Some("13"));
/// assert!(format!("<input {age}>").starts_with(r#"<input name="age" type="number""#));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HtmlField {
    pub(super) path: String,
    pub(super) label: Option<String>,
    pub(super) is_group: bool,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) unticked: Option<Box<Self>>,
    pub(super) offered: Offered,
}

impl HtmlField {
    /// The dotted path, as a [`Violation`](crate::Violation) has it.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The field's label, or else its path. It is not escaped.
    pub fn label(&self) -> &str {
        self.label.as_deref().unwrap_or(&self.path)
    }

    /// Whether the field has children, and so stands for a `<fieldset>` and not for a control.
    pub fn is_group(&self) -> bool {
        self.is_group
    }

    /// The names and values, not escaped, for a template engine that does that itself.
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes
            .iter()
            .map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// One attribute's value, not escaped.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes()
            .find(|(own, _)| *own == name)
            .map(|(_, value)| value)
    }

    /// The hidden input that must stand before this checkbox. A browser sends nothing for an
    /// unticked box, which would leave a default of `true` in force, or fail `required`.
    /// [`Export::html`](super::Export::html) lists it as a field of its own.
    pub fn hidden_input(&self) -> Option<&Self> {
        self.unticked.as_deref()
    }

    /// The values that `in` or a Rust enum allows, not escaped. Any other field has none.
    ///
    /// ```
    /// let rules = reqsieve::RuleSet::builder().field("size", "in:S,M,L").build()?;
    /// assert_eq!(rules.export().html_field("size").unwrap().choices(), ["S", "M", "L"]);
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    pub fn choices(&self) -> &[String] {
        &self.offered.texts
    }

    /// A whole `<select>` element as escaped HTML, if the field has [choices](Self::choices). The
    /// default is selected. Without one, the first option is blank.
    ///
    /// ```
    /// let rules = reqsieve::RuleSet::builder().field("size", "default:M|in:S,M").build()?;
    /// let select = rules.export().html_field("size").unwrap().select().unwrap();
    /// assert!(select.ends_with(r#"<option value="M" selected="">M</option></select>"#));
    /// # Ok::<(), reqsieve::RuleError>(())
    /// ```
    pub fn select(&self) -> Option<String> {
        let offered = &self.offered;
        if offered.texts.is_empty() {
            return None;
        }
        let mut select = self.clone();
        select.attributes.retain(|(name, _)| {
            matches!(
                &**name,
                "name" | "required" | "data-msg-required" | "data-server-rules"
            )
        });
        let mut options = String::new();
        if offered.is_multiple {
            select.set("name", format!("{}[]", self.attribute("name")?));
            select.set("multiple", "");
        } else if offered.selected.is_empty() {
            options.push_str(r#"<option value=""></option>"#);
        }
        for text in &offered.texts {
            let is_selected = offered.selected.contains(text);
            let selected = if is_selected { r#" selected="""# } else { "" };
            options += &format!(
                r#"<option value="{0}"{selected}>{0}</option>"#,
                Escaped(text)
            );
        }
        Some(format!("<select {select}>{options}</select>"))
    }

    pub(super) fn set(&mut self, name: &str, value: impl Into<String>) {
        match self.attributes.iter_mut().find(|(own, _)| own == name) {
            Some((_, old)) => *old = value.into(),
            None => self.attributes.push((name.to_owned(), value.into())),
        }
    }

    /// A browser counts steps from `min`, so with `min="0.5" step="1"` it refuses every integer.
    pub(super) fn align_minimum(&mut self) {
        let number = |text: &str| text.parse::<f64>().ok();
        let step = number(self.attribute("step").unwrap_or("1"));
        if self.attribute("type") == Some("number")
            && let Some((min, step)) = self.attribute("min").and_then(number).zip(step)
            && step >= 1.0
            && min % step != 0.0
        {
            // Adding zero turns -0 into 0.
            self.set("min", ((min / step).ceil() * step + 0.0).to_string());
        }
    }

    /// Says whether the control now has this constraint, or a tighter one.
    pub(super) fn constrain(&mut self, name: &str, value: &str, message: String) -> bool {
        if let Some(old) = self.attribute(name) {
            let order = value
                .parse::<f64>()
                .ok()
                .zip(old.parse::<f64>().ok())
                .and_then(|(new, old)| new.partial_cmp(&old));
            match order {
                Some(order) if name.starts_with("min") && order.is_gt() => {}
                Some(order) if name.starts_with("max") && order.is_lt() => {}
                Some(_) if name.starts_with("min") || name.starts_with("max") => return true,
                // A type rule's step only stands in for a coarser one.
                _ if name == "step" && matches!(old, "any" | "1") && value != "any" => {}
                _ => return old == value,
            }
        }
        let message_name = format!("data-msg-{name}");
        self.attributes
            .retain(|(own, _)| *own != name && *own != message_name);
        self.attributes
            .extend([(name.to_owned(), value.to_owned()), (message_name, message)]);
        true
    }
}

impl fmt::Display for HtmlField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, (name, value)) in self.attributes().enumerate() {
            let space = if at > 0 { " " } else { "" };
            write!(f, "{space}{name}=\"{}\"", Escaped(value))?;
        }
        Ok(())
    }
}

struct Escaped<'t>(&'t str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            other => f.write_char(other),
        })
    }
}
