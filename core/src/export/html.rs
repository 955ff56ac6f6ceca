//! The constraint attributes of HTML form controls.

use std::fmt::{self, Write};

use super::Export;
use super::children::companions;
use super::described::{DescribedField, DescribedStep, spelled, spelled_groups};
use crate::compile::Node;
use crate::path::Key;
use crate::plugin::{Change, Fault, NodeId};
use crate::report::FaultSite;
use crate::{Cause, Kind, Report, Value, Violation, path};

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
    path: String,
    label: Option<String>,
    is_group: bool,
    attributes: Vec<(String, String)>,
    unticked: Option<Box<Self>>,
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

    /// The hidden input that must stand before this checkbox. A browser sends nothing for an
    /// unticked box, which would leave a default of `true` in force, or fail `required`.
    /// [`Export::html`] lists it as a field of its own.
    pub fn hidden_input(&self) -> Option<&Self> {
        self.unticked.as_deref()
    }

    fn set(&mut self, name: &str, value: impl Into<String>) {
        match self.attributes.iter_mut().find(|(own, _)| own == name) {
            Some((_, old)) => *old = value.into(),
            None => self.attributes.push((name.to_owned(), value.into())),
        }
    }

    /// A browser counts steps from `min`, so with `min="0.5" step="1"` it refuses every integer.
    fn align_minimum(&mut self) {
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
    /// Every field that a form can send, in order. A wildcard stands as its first entry, or for a
    /// list of uploads as one input with `multiple`.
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

    /// The field at a dotted path such as `items.2.sku`, if it is declared. For a list of uploads,
    /// `photos.*` is one input with `multiple`.
    pub fn html_field(&self, path: &str) -> Option<HtmlField> {
        let segments: Vec<_> = path::split(path).collect();
        let keys: Vec<_> = segments.iter().map(path::Segment::text).collect();
        let root = DescribedField::new(self.plan, self.plan.root(), Change::Unchanged);
        let mut container = root.node;
        let reading = keys.iter().try_fold(root, |parent, key| {
            container = parent.node;
            let fields = parent.node.fields_of_any_variant(self.plan);
            let named = fields.iter().find(|(child, _)| child.name == *key);
            let named = named.map(|(child, is_common)| (child.node, *is_common));
            let (id, is_common) = named.or(parent.node.wildcard.map(|id| (id, true)))?;
            let change = unless_optional(parent.change_of_children(), is_common);
            Some(DescribedField::new(self.plan, self.plan.node(id), change))
        })?;
        let mut field = self.control(&reading, &keys);
        if segments.last() == Some(&path::Segment::Each) {
            self.allow_several_files(container, &mut field);
        }
        Some(field)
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
                let keys: Vec<_> = way.iter().map(|(key, _)| *key).collect();
                let mut field = self.control(&reading, &keys);
                if first == Some(id) && key == "0" {
                    self.allow_several_files(parent, &mut field);
                }
                fields.extend(field.hidden_input().cloned());
                fields.push(field);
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
        let mut entries = reading
            .steps
            .iter()
            .filter_map(|step| step.description.entries);
        if let Some(id) = entries.find(|id| self.plan.node(*id).info.is(Kind::File))
            && !reading.node.is_container
            && reading.node.wraps
        {
            return self.input_for_each_file(reading, id, keys);
        }
        self.own_control(reading, keys)
    }

    /// The control of a list such as `list|each:(image)`, with the attributes of its entries.
    fn input_for_each_file(
        &self,
        list: &DescribedField<'_>,
        entry: NodeId,
        keys: &[&str],
    ) -> HtmlField {
        let entry = DescribedField::new(self.plan, self.plan.node(entry), Change::Unchanged);
        let (mut field, mut input) = (
            self.own_control(list, keys),
            self.own_control(&entry, &[keys, &["0"]].concat()),
        );
        self.allow_several_files(list.node, &mut input);
        for (name, value) in input
            .attributes()
            .filter(|(name, _)| *name != "data-server-rules")
        {
            field.set(name, value);
        }
        field
    }

    fn own_control(&self, reading: &DescribedField<'_>, keys: &[&str]) -> HtmlField {
        let (node, mut parts) = (reading.node, keys.iter());
        let top = parts.next().map_or(String::new(), |top| (*top).to_owned());
        let name = parts.fold(top, |name, key| format!("{name}[{key}]"));
        let mut field = HtmlField {
            path: keys.join("."),
            label: node.wording.field.label.clone(),
            is_group: node.is_container,
            attributes: vec![("name".to_owned(), name)],
            unticked: None,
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
        unmapped.extend(spelled_groups(self.plan, node));
        field.align_minimum();
        if field.attribute("type") == Some("checkbox") && field.attribute("required").is_none() {
            self.allow_unticked(reading, &mut field);
        }
        if !unmapped.is_empty() {
            field
                .attributes
                .push(("data-server-rules".to_owned(), unmapped.join("|")));
        }
        field
    }

    /// Adds a hidden input where the absence of a checkbox does not mean no.
    fn allow_unticked(&self, reading: &DescribedField<'_>, field: &mut HtmlField) {
        let node = reading.node;
        let is_ticked = node.info.default.as_ref().and_then(Value::to_bool) == Some(true);
        if is_ticked
            || self.plan.docs(node).may_default_to_true
            || reading.is_required_in_form(self.plan)
        {
            let mut hidden = field.clone();
            hidden.attributes.retain(|(name, _)| name == "name");
            hidden.set("type", "hidden");
            hidden.set("value", "0");
            field.unticked = Some(Box::new(hidden));
        }
        if is_ticked && !node.info.secret {
            field.set("checked", "");
        }
    }

    /// Makes the input for a list's entry take all of the list's files. They need a name that ends
    /// in `[]`, since several under `photos[0]` would be a list within the list.
    fn allow_several_files(&self, list: &Node, field: &mut HtmlField) {
        let name = field
            .attribute("name")
            .and_then(|name| name.rsplit_once('['));
        if let (Some((name, _)), Some("file"), true) = (name, field.attribute("type"), list.wraps) {
            field.set("name", format!("{name}[]"));
            field.set("multiple", "");
            let list = DescribedField::new(self.plan, list, Change::Unchanged);
            if list.is_required_in_form(self.plan) {
                field.set("required", "");
            } else {
                let is_demand = |name: &str| matches!(name, "required" | "data-msg-required");
                field.attributes.retain(|(name, _)| !is_demand(name));
            }
        }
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
        let site = FaultSite {
            source: "post",
            cause: Cause::Invalid,
            wording: &described.step.wording,
            value: None,
        };
        report.add_fault(&site, || path, Fault::case(case));
        report.violations().iter().map(Violation::detail).collect()
    }
}
