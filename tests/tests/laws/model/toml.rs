//! Writes the model as a rule file.

use std::fmt::{self, Display};

use super::{Field, Fields, Path, Rules};

impl Display for Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_laravel {
            writeln!(f, "dialect = 'laravel'")?;
        }
        if !self.every_field.0.is_empty() {
            writeln!(f, "every_field = '{}'", self.every_field)?;
        }
        if !self.attributes.is_empty() {
            writeln!(f, "attributes = {}", table_of_texts(&self.attributes))?;
        }
        let mut lines = self.settings(&self.root);
        if !self.types.is_empty() {
            lines.push("[types]".into());
        }
        for (name, field) in &self.types {
            lines.push(format!("{name} = {}", self.field(field, &field.fields)));
        }
        lines.push("[fields]".into());
        lines.extend(self.declarations(&self.root.fields));
        for group in &self.groups {
            let key = if group.needs_all {
                "when_all"
            } else {
                "when_any"
            };
            lines.push("[[groups]]".into());
            lines.push(format!("{key} = {}", table_of_texts(&group.conditions)));
            lines.push(format!(
                "fields = {}",
                table(self.declarations(&group.fields))
            ));
        }
        f.write_str(&lines.join("\n"))
    }
}

impl Rules {
    fn declarations(&self, fields: &Fields) -> Vec<String> {
        let is_written_within = |path: &Path, outer: &Path| {
            self.nests_children && path != outer && path.starts_with(outer)
        };
        let mut written = Vec::new();
        for (path, field) in &fields.0 {
            if fields.paths().any(|outer| is_written_within(path, outer)) {
                continue;
            }
            let mut children = field.fields.clone();
            for (inner, child) in &fields.0 {
                if is_written_within(inner, path) {
                    children.declare(Path(inner.0[path.len()..].to_vec()), child.clone());
                }
            }
            written.push(format!("'{path}' = {}", self.field(field, &children)));
        }
        written
    }

    fn field(&self, field: &Field, children: &Fields) -> String {
        let mut keys = self.settings(field);
        if !children.0.is_empty() {
            keys.push(format!("fields = {}", table(self.declarations(children))));
        }
        if keys.is_empty() {
            return format!("'{}'", field.rule);
        }
        if !field.rule.0.is_empty() {
            keys.insert(0, format!("rules = '{}'", field.rule));
        }
        table(keys)
    }

    /// Every key of a field but `rules` and `fields`.
    fn settings(&self, field: &Field) -> Vec<String> {
        let mut keys = Vec::new();
        if let Some(label) = field.label {
            keys.push(format!("label = '{label}'"));
        }
        if let Some(message) = field.message {
            keys.push(format!("message = '{message}'"));
        }
        if !field.messages.is_empty() {
            keys.push(format!("messages = {}", table_of_texts(&field.messages)));
        }
        if let Some(unknown) = field.unknown {
            keys.push(format!("unknown = '{unknown:?}'").to_lowercase());
        }
        if field.skips_some_of_every_field {
            keys.push("inherit_except = ['trim', 'present']".into());
        }
        if field.skips_every_field {
            keys.push("inherit = false".into());
        }
        if let Some(union) = &field.union {
            if let Some(tag) = union.tag {
                keys.push(format!("tag = '{tag}'"));
            }
            let mut variants = Vec::new();
            for (name, variant) in &union.variants {
                variants.push(format!("{name} = {}", self.field(variant, &variant.fields)));
            }
            keys.push(format!("variants = {}", table(variants)));
        }
        keys
    }
}

fn table(entries: Vec<String>) -> String {
    format!("{{ {} }}", entries.join(", "))
}

fn table_of_texts(entries: &[(impl Display, impl Display)]) -> String {
    table(
        entries
            .iter()
            .map(|(key, text)| format!("'{key}' = '{text}'"))
            .collect(),
    )
}
