//! `reqsieve export`.

use reqsieve::export::{self, HtmlField, Placement};
use reqsieve::{Format, Map, Value};

use crate::failure::Failure;
use crate::language::LanguageOptions;
use crate::output::Printer;
use crate::rules::RuleOptions;

/// Print rules as JSON Schema, OpenAPI or HTML controls
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  reqsieve export --rules signup.toml --as json-schema
  reqsieve export --rules search.toml --as openapi --method get --path /books
  reqsieve export --rule 'age=required|integer|min:13' --as html --lang de")]
pub(crate) struct Export {
    #[command(flatten)]
    rules: RuleOptions,

    /// Refuse rules that have any warning
    #[arg(long)]
    deny_warnings: bool,

    /// What to make
    #[arg(long = "as", value_name = "FORM")]
    form: Target,

    /// The title of the schema
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,

    /// For json-schema and openapi: describe what a client should send, not all that is accepted
    #[arg(long)]
    for_clients: bool,

    /// For openapi: the operation's method. With get or delete, fields are in the query
    #[arg(long, default_value = "post", ignore_case = true, value_parser = ["get", "post", "put", "patch", "delete"])]
    method: String,

    /// For openapi: the operation's path [default: / and the path parameters]
    #[arg(long)]
    path: Option<String>,

    #[command(flatten, next_help_heading = "For html")]
    language: LanguageOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// JSON Schema 2020-12
    JsonSchema,
    /// An OpenAPI 3.1 document with one operation
    Openapi,
    /// One form control a line
    Html,
}

impl Export {
    pub(crate) fn run(&self, printer: &mut Printer) -> Result<(), Failure> {
        let registry = self.language.registry()?;
        let registry = registry.with_deny_warnings(self.deny_warnings);
        let rules = self.rules.compile(None, &registry)?;
        let export = self
            .title
            .as_deref()
            .into_iter()
            .fold(rules.export(), export::Export::title);
        let export = self
            .language
            .lang
            .as_deref()
            .into_iter()
            .fold(export, export::Export::language);
        let export = self
            .path
            .as_deref()
            .into_iter()
            .fold(export, export::Export::route);
        let export = if self.for_clients {
            export.for_clients()
        } else {
            export
        };
        match self.form {
            Target::JsonSchema => printer.value(&export.json_schema()),
            Target::Openapi => printer.value(&self.document(export)),
            Target::Html => printer.text(&export.html().iter().map(control).collect::<String>()),
        }
        Ok(())
    }

    fn document(&self, export: export::Export<'_>) -> Value<'_> {
        let method = self.method.to_lowercase();
        let api = export.openapi(if matches!(&*method, "get" | "delete") {
            Placement::Query
        } else {
            Placement::Body
        });
        let in_path = api
            .parameters()
            .iter()
            .filter(|parameter| parameter.get("in").as_str() == Some("path"));
        let placeholders: Vec<_> = in_path
            .filter_map(|parameter| Some(format!("{{{}}}", parameter.get("name").as_str()?)))
            .collect();
        let path = self
            .path
            .clone()
            .unwrap_or_else(|| format!("/{}", placeholders.join("/")));
        let info = Map::from_iter([
            ("title", self.title.as_deref().unwrap_or("API")),
            ("version", "1"),
        ]);
        let mut operation = api.operation();
        operation.insert("responses", responses());
        let mut document = Map::from_iter([
            ("openapi", Value::from("3.1.0")),
            ("info", info.into()),
            (
                "paths",
                Map::from_iter([(path, Map::from_iter([(method, operation)]))]).into(),
            ),
        ]);
        let components = [
            ("schemas", api.schemas().clone()),
            ("securitySchemes", api.security_schemes()),
        ];
        let components: Map<'_> = components
            .into_iter()
            .filter(|(_, all)| !all.is_empty())
            .collect();
        if !components.is_empty() {
            document.insert("components", components);
        }
        document.into()
    }
}

/// Code generators refuse an operation without responses. The rules tell only of the refusal.
fn responses() -> Map<'static> {
    let described = |text: &'static str| Map::from_iter([("description", text)]);
    let body = Map::from_iter([("schema", Format::Problem.schema())]);
    let mut refused = described("The input has failed the rules.");
    refused.insert(
        "content",
        Map::from_iter([(Format::Problem.content_type(), body)]),
    );
    Map::from_iter([
        ("200", described("The input has passed.")),
        ("400", refused),
    ])
}

fn control(field: &HtmlField) -> String {
    if field.is_group() {
        format!("<fieldset {field}></fieldset>\n")
    } else if let Some(select) = field.select() {
        select + "\n"
    } else {
        format!("<input {field}>\n")
    }
}
