//! Where a client puts a field, and how it spells it there.

use super::described::DescribedField;
use super::schema::Writer;
use super::union::{Tags, json_types};
use super::{Placement, View, into_map, object, values};
use crate::compile::{Child, Node, Plan};
use crate::plugin::{Change, NodeId};
use crate::{Kind, Map, Value, path};

/// Lists and unions that nest deeper than this are recursive, and count as maps.
const MAX_NESTING: usize = 8;

pub(super) enum Location {
    Body,
    Parameter {
        name: String,
        /// OpenAPI's word for it.
        place: &'static str,
    },
    /// The header of that name, which OpenAPI describes as a security scheme.
    Authorization,
    /// A client cannot send it, or OpenAPI cannot say how.
    Elsewhere,
}

/// The names between braces in a path such as `/books/{id}`.
pub(super) fn placeholders(route: &str) -> impl Iterator<Item = &str> {
    let opened = route.split('{').skip(1);
    opened
        .filter_map(|rest| Some(rest.split_once('}')?.0))
        .filter(|name| !name.is_empty())
}

impl Location {
    pub(super) fn of(
        plan: &Plan,
        child: &Child,
        placement: Placement,
        route: Option<&str>,
    ) -> Self {
        let name = child.name.as_str();
        // `{*rest}` is axum's way to take the rest of the path.
        let mut all = route.into_iter().flat_map(placeholders);
        let placeholder = all.find(|own| own.trim_start_matches('*') == name);
        let (name, place) = match (plan.node(child.node).from.as_deref(), placeholder) {
            (None | Some("path"), Some(placeholder)) => (placeholder.to_owned(), "path"),
            (Some("path"), None) if route.is_none() => (name.to_owned(), "path"),
            (Some("post"), _) => return Self::Body,
            (None, _) if placement == Placement::Body => return Self::Body,
            (None | Some("get"), _) => (name.to_owned(), "query"),
            (Some("cookie"), _) => (name.to_owned(), "cookie"),
            (Some("server"), _) if let Some(header) = header(name) => (header, "header"),
            _ => return Self::Elsewhere,
        };
        match (place, name.as_str()) {
            ("header", "authorization") => Self::Authorization,
            // OpenAPI ignores the first two as parameters, and the server hides the third.
            ("header", "accept" | "content-type" | "cookie") => Self::Elsewhere,
            // Only a query has a style for brackets.
            _ if place != "query" && Layout::of(plan, child.node).needs_brackets() => {
                Self::Elsewhere
            }
            _ => Self::Parameter { name, place },
        }
    }
}

/// The header that a name in the `server` namespace stands for. One with an underscore is found
/// only under its own name in lower case.
fn header(name: &str) -> Option<String> {
    if let Some(variable) = name.strip_prefix("HTTP_") {
        return Some(variable.to_lowercase().replace('_', "-"));
    }
    let is_header = match name.contains('_') {
        true => !name.contains(char::is_uppercase),
        false => name.contains(|c: char| c == '-' || c.is_lowercase()),
    };
    is_header.then(|| name.to_lowercase())
}

/// How a field's value is spelt outside JSON.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layout {
    /// `a=1`
    Single,
    /// `a=1&a=2`
    List,
    /// `a[b]=1`, `a[0][b]=1`
    Nested,
}

impl Layout {
    pub(super) fn of(plan: &Plan, id: NodeId) -> Self {
        Self::at_depth(plan, plan.node(id), 0)
    }

    fn at_depth(plan: &Plan, node: &Node, depth: usize) -> Self {
        let has_name = |child: &Child| path::index(&child.name).is_none();
        let is_map = node.info.is(Kind::Map) && !node.info.is(Kind::List);
        if is_map
            || depth > MAX_NESTING
            || !node.parts.is_empty()
            || node.named.iter().any(has_name)
        {
            return Self::Nested;
        }
        let of = |id: NodeId| Self::at_depth(plan, plan.node(id), depth + 1);
        if let Some(union) = &node.union {
            return union
                .nodes
                .iter()
                .copied()
                .map(of)
                .max()
                .unwrap_or(Self::Single);
        }
        let steps = DescribedField::new(plan, node, Change::Unchanged).steps;
        let keywords = steps.iter().flat_map(|step| &step.description.keywords);
        let names_keys = keywords
            .into_iter()
            .any(|(name, _)| matches!(*name, "propertyNames" | "required"));
        let each = steps.iter().filter_map(|step| step.description.entries);
        match node.below().chain(each).map(of).max() {
            _ if names_keys => Self::Nested,
            Some(Self::Single) => Self::List,
            Some(_) => Self::Nested,
            None if node.info.is(Kind::List) => Self::List,
            None => Self::Single,
        }
    }

    pub(super) fn needs_brackets(self) -> bool {
        self == Self::Nested
    }
}

/// Whether a step makes a list of `1,2`, which is how a client spells one in a path or a header.
fn splits_at_commas(node: &Node) -> bool {
    node.steps.iter().any(|step| {
        let separator = step.wording.params.get("separator").unwrap_or_default();
        step.wording.code() == "split" && separator.as_str().is_none_or(|text| text == ",")
    })
}

impl Writer<'_> {
    pub(super) fn parameter(
        &mut self,
        child: &Child,
        name: String,
        place: &'static str,
        is_required: bool,
    ) -> Value<'static> {
        let (node, layout) = (
            self.plan.node(child.node),
            Layout::of(self.plan, child.node),
        );
        let mut schema = into_map(self.schema(child.node, Change::Unchanged));
        let mut parameter = Map::from_iter([("name", Value::from(name)), ("in", place.into())]);
        if place == "path" || is_required {
            parameter.insert("required", true);
        }
        if let Some(description) = schema.get("description") {
            parameter.insert("description", description.into_owned());
        }
        if let Some(example) = values::example(self.plan, node) {
            parameter.insert("example", example);
        }
        if layout.needs_brackets() {
            parameter.insert("style", "deepObject");
            parameter.insert("explode", true);
        }
        if layout == Layout::List && matches!(place, "path" | "header") && !splits_at_commas(node) {
            schema.insert("maxItems", 1);
        }
        let union = self.plan.root().union.as_ref();
        if let Some(union) = union.filter(|_| child.is_union_tag && self.view == View::Client) {
            let tags = Tags::new(self.view, union, &node.info);
            let variants = union.declared.variants.iter();
            let names = variants.flat_map(|variant| tags.spellings(variant.name()));
            let names: Vec<_> = names.collect();
            schema.insert("type", json_types(&names));
            schema.insert("enum", names);
        }
        parameter.insert("schema", schema);
        parameter.into()
    }

    /// Adds the fields within a field of the body that are read from the query, as `a[b]`. `way`
    /// holds the nodes from the top down to that field, whose own rules always run if `is_checked`.
    pub(super) fn add_query_fields_within(
        &mut self,
        name: &str,
        way: &mut Vec<NodeId>,
        is_checked: bool,
        parameters: &mut Vec<Value<'static>>,
    ) {
        let plan = self.plan;
        let Some(parent) = way.last().map(|id| plan.node(*id)) else {
            return;
        };
        // A struct that a form leaves out is read as empty, so its fields are checked all the same.
        let is_there = is_checked && self.describe(parent, Change::Unchanged).is_required(plan);
        for child in &parent.named {
            let (node, name) = (plan.node(child.node), format!("{name}[{}]", child.name));
            let is_checked = is_there || child.without_parent.is_some();
            if node.from.as_deref() == Some("get") {
                let is_required = is_checked && self.is_required(node, Change::Unchanged);
                parameters.push(self.parameter(child, name, "query", is_required));
            } else if node.may_be_in_body() && !way.contains(&child.node) {
                way.push(child.node);
                self.add_query_fields_within(&name, way, is_checked, parameters);
                way.pop();
            }
        }
    }

    /// A query parameter that goes with a declared one, as a confirmation does.
    pub(super) fn companion_parameter(&mut self, child: &Child, name: String) -> Value<'static> {
        let mut parameter = Map::from_iter([("name", Value::from(name)), ("in", "query".into())]);
        if self.view == View::Client
            && self.is_required(self.plan.node(child.node), Change::Unchanged)
        {
            parameter.insert("required", true);
        }
        parameter.insert("schema", self.companion(child, Change::Unchanged));
        parameter.into()
    }

    /// Query parameters of any name, for a wildcard at the top.
    pub(super) fn other_parameters(&mut self, id: NodeId) -> Value<'static> {
        let entry = self.schema(id, Change::Unchanged);
        let schema = object([("type", "object".into()), ("additionalProperties", entry)]);
        object([
            ("name", "*".into()),
            ("in", "query".into()),
            ("schema", schema),
        ])
    }
}
