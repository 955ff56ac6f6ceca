//! The constraint attributes of HTML form controls.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::Export;
use super::described::{DescribedField, DescribedStep, spelled};
use super::schema::companions;
use crate::compile::Node;
use crate::path::Key;
use crate::plugin::{Change, Fault, NodeId};
use crate::{Cause, Kind, Report, Violation, path};

/// The attributes of one field's form control.
///
/// It displays as escaped HTML, ready to stand in a tag: `name="age" type="number" min="13"
/// data-msg-min="age must be at least 13"`. The rules that a browser cannot check are named in
/// `data-server-rules`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HtmlField {
    path: String,
    label: Option<String>,
    is_group: bool,
    attributes: Vec<(String, String)>,
}

impl HtmlField {
    /// The dotted path, as a [`Violation`] has it.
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

    /// Says whether the control now has this constraint, or a tighter one.
    fn constrain(&mut self, name: &str, value: &str, message: String) -> bool {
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
            write!(f, "{}{name}=\"", if at > 0 { " " } else { "" })?;
            for character in value.chars() {
                match character {
                    '&' => f.write_str("&amp;"),
                    '<' => f.write_str("&lt;"),
                    '>' => f.write_str("&gt;"),
                    '"' => f.write_str("&quot;"),
                    '\'' => f.write_str("&#39;"),
                    other => f.write_char(other),
                }?;
            }
            f.write_char('"')?;
        }
        Ok(())
    }
}

/// A browser cannot know which variant is meant, so it must leave a variant's rules to the server.
fn unless_optional(change: Change, is_common: bool) -> Change {
    if is_common { change } else { Change::Unknown }
}

fn is_in_form(node: &Node) -> bool {
    matches!(node.from.as_deref(), None | Some("get" | "post"))
}

impl Export<'_> {
    /// Every field that a form can send, in order. A wildcard stands as its first entry.
    pub fn html(&self) -> Vec<HtmlField> {
        let mut fields = Vec::new();
        self.collect(
            self.plan.root(),
            Change::Unchanged,
            &mut Vec::new(),
            &mut fields,
        );
        fields
    }

    /// The field at a dotted path such as `items.2.sku`, if it is declared.
    pub fn html_field(&self, path: &str) -> Option<HtmlField> {
        let segments: Vec<_> = path::split(path).collect();
        let keys: Vec<_> = segments.iter().map(path::Segment::text).collect();
        let root = DescribedField::new(self.plan, self.plan.root(), Change::Unchanged);
        let reading = keys.iter().try_fold(root, |parent, key| {
            let fields = parent.node.fields_of_any_variant(self.plan);
            let named = fields.iter().find(|(child, _)| child.name == *key);
            let named = named.map(|(child, is_common)| (child.node, *is_common));
            let (id, is_common) = named.or(parent.node.wildcard.map(|id| (id, true)))?;
            let change = unless_optional(parent.change_of_children(), is_common);
            Some(DescribedField::new(self.plan, self.plan.node(id), change))
        })?;
        Some(self.control(&reading, &keys))
    }

    fn collect<'p>(
        &'p self,
        parent: &'p Node,
        change: Change,
        way: &mut Vec<(&'p str, NodeId)>,
        fields: &mut Vec<HtmlField>,
    ) {
        let named = parent.fields_of_any_variant(self.plan).into_iter();
        let named = named.map(|(child, is_common)| (child.name.as_str(), child.node, is_common));
        let first = parent.wildcard.filter(|_| parent.child("0").is_none());
        for (key, id, is_common) in named.chain(first.map(|id| ("0", id, true))) {
            let change = unless_optional(change, is_common);
            let node = self.plan.node(id);
            if !is_in_form(node) || way.iter().any(|(_, seen)| *seen == id) {
                continue;
            }
            way.push((key, id));
            let reading = DescribedField::new(self.plan, node, change);
            if node.is_declared {
                fields.push(self.control(
                    &reading,
                    &way.iter().map(|(key, _)| *key).collect::<Vec<_>>(),
                ));
            }
            for (name, _) in companions(self.plan, parent).filter(|(_, child)| child.node == id) {
                let mut keys: Vec<_> = way.iter().map(|(key, _)| *key).collect();
                keys.pop();
                keys.push(&name);
                fields.push(self.control(
                    &DescribedField::new(self.plan, &self.plan.undeclared, change),
                    &keys,
                ));
            }
            self.collect(node, reading.change_of_children(), way, fields);
            way.pop();
        }
    }

    fn control(&self, reading: &DescribedField<'_>, keys: &[&str]) -> HtmlField {
        let (node, mut parts) = (reading.node, keys.iter());
        let top = parts.next().map_or(String::new(), |top| (*top).to_owned());
        let name = parts.fold(top, |name, key| format!("{name}[{key}]"));
        let mut field = HtmlField {
            path: keys.join("."),
            label: node.wording.field.label.clone(),
            is_group: node.is_container,
            attributes: vec![("name".to_owned(), name)],
        };
        let mut unmapped = Vec::new();
        for described in reading
            .steps
            .iter()
            .filter(|described| described.step.filter.is_some())
        {
            if node.is_container || !self.map_step(reading, described, keys, &mut field) {
                unmapped.push(spelled(described.step));
            }
        }
        if !unmapped.is_empty() {
            field
                .attributes
                .push(("data-server-rules".to_owned(), unmapped.join("|")));
        }
        field
    }

    /// Says whether the browser now checks all that the step does.
    fn map_step(
        &self,
        reading: &DescribedField<'_>,
        described: &DescribedStep<'_>,
        keys: &[&str],
        field: &mut HtmlField,
    ) -> bool {
        let (description, info) = (&described.description, &reading.node.info);
        let mut constrain =
            |name, value, case| field.constrain(name, value, self.message(described, keys, case));
        // On a checkbox, `required` would demand a yes.
        let requires = description.filled
            && reading.demands_content()
            && !info.blankable
            && !info.is(Kind::Bool);
        let mut is_mapped =
            requires && described.change < Change::Replaced && constrain("required", "", "");
        let mut is_whole = !description.partial;
        for attribute in &description.attributes {
            let holds = match attribute.name {
                "type" | "step" | "required" | "accept" => described.change < Change::Replaced,
                "minlength" | "maxlength" => described.change <= Change::Recased,
                _ => described.change <= Change::Trimmed,
            };
            is_whole &= holds && constrain(attribute.name, &attribute.value, attribute.case);
            is_mapped = true;
        }
        // All that a form sends is text.
        let is_text = matches!(&description.keywords[..], [("type", name)] if name.as_str() == Some("string"));
        (is_mapped || is_text) && is_whole
    }

    fn message(&self, described: &DescribedStep<'_>, keys: &[&str], case: &'static str) -> String {
        let path: Vec<_> = keys.iter().map(|key| Key::parse(key)).collect();
        let mut report = Report::blank(&self.plan.messages, self.languages, 1);
        report.push(Violation::new(
            Cause::Invalid,
            "post",
            &path,
            Arc::clone(&described.step.wording),
            Fault::case(case),
        ));
        report.violations().iter().map(Violation::detail).collect()
    }
}
