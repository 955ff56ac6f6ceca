//! The constraint attributes of HTML form controls.

use super::children::companions;
use super::choices::Offered;
use super::described::{DescribedField, DescribedStep, spelled, spelled_groups};
use super::{Export, HtmlField};
use crate::compile::Node;
use crate::path::Key;
use crate::plugin::{Change, Fault, NodeId};
use crate::report::FaultSite;
use crate::{Cause, Kind, Report, Value, Violation, path};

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
            offered: Offered::default(),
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
        if !node.is_container && field.attribute("type") != Some("checkbox") {
            field.offered = Offered::of(reading);
        }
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
            is_unsent: false,
            other_fields: &[],
        };
        report.add_fault(&site, || path, Fault::case(case));
        report.violations().iter().map(Violation::detail).collect()
    }
}
