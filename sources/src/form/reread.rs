//! Reads a form's fields again, as the rules expect them.
//!
//! Each field is renamed, replaced or left out, and the result is nested like any other form.

use std::collections::HashSet;
use std::io::{ErrorKind, Read};

use reqsieve_core::__private::{Consumer, Document, Expected};
use reqsieve_core::{Report, Upload, Value};

use super::path::FieldPath;
use super::{FieldValue, FormBuilder};
use crate::fault::{self, Limit};
use crate::{Limits, json};

/// The fields that may have a second reading.
#[derive(Default)]
pub(crate) struct Doubts {
    /// In the order of the form.
    pub(crate) parts: Vec<DoubtfulPart>,
    /// The fields are cookies, and a name is repeated or has brackets.
    pub(crate) has_rival_cookies: bool,
    dotted_names: Vec<String>,
}

pub(crate) struct DoubtfulPart {
    pub(crate) name: String,
    /// Which field it is. An unused file input is none, and comes before this one.
    pub(crate) position: usize,
    /// `None` for an unused file input.
    pub(crate) content: Option<Upload>,
    /// It is labelled as JSON, or is a script's `Blob`.
    pub(crate) may_be_json: bool,
}

impl Doubts {
    pub(super) fn is_empty(&self) -> bool {
        self.parts.is_empty() && !self.has_rival_cookies
    }

    pub(super) fn note_dotted_names(&mut self, document: &Document) {
        let names = document.fields().map(|(name, _)| name);
        self.dotted_names = names
            .filter(|name| name.contains('.'))
            .map(str::to_owned)
            .collect();
    }

    /// What it costs to look through them, in the measure of [`Document::size`].
    pub(super) fn size(&self) -> usize {
        let names = self
            .parts
            .iter()
            .map(|part| &part.name)
            .chain(&self.dotted_names);
        names.map(|name| name.len() + 32).sum()
    }
}

/// What a part is, if it is not what it was first taken for.
#[derive(Clone, Copy)]
enum PartReading<'d> {
    File(&'d Upload),
    Json(&'d Upload),
    /// An unused file input, which keeps its place in a list as an unused text input does.
    Blank,
}

impl DoubtfulPart {
    fn reading(&self, path: &FieldPath<'_, '_>) -> Option<PartReading<'_>> {
        let field = path.expected();
        let Some(content) = &self.content else {
            let list = match &path.steps[..] {
                [.., list, entry] if entry.key.bytes().all(|b| b.is_ascii_digit()) => {
                    &list.expected
                }
                _ if field.takes_several() => field,
                _ => return None,
            };
            return list.keeps_places().then_some(PartReading::Blank);
        };
        let entry = field.below("");
        if field.is_file() || entry.is_file() {
            return content
                .name()
                .is_empty()
                .then_some(PartReading::File(content));
        }
        // To a list that says nothing of its entries' members, `data.json` is a file like any other.
        let is_chosen_file = !matches!(content.name(), "" | "blob");
        let is_wanted = field.is_container()
            && !field.is_made_from_text()
            && !(is_chosen_file && field.takes_several() && !entry.is_container());
        (self.may_be_json && is_wanted).then_some(PartReading::Json(content))
    }
}

pub(super) struct Rereading<'d, 'p> {
    pub(super) document: &'d Document,
    pub(super) doubts: &'d Doubts,
    pub(super) source: &'static str,
    pub(super) limits: &'d Limits,
    pub(super) root: Expected<'p>,
}

/// One field of the new form.
struct Field<'d, 'p> {
    path: FieldPath<'d, 'p>,
    value: FieldValue<'d>,
    /// It is an entry of the list that its name stands for.
    is_appended: bool,
}

impl<'d, 'p> Rereading<'d, 'p> {
    fn path(&self, name: &'d str) -> FieldPath<'d, 'p> {
        FieldPath::of(name, &self.root, self.limits.nesting.max(1))
    }

    /// Looks only at the doubtful fields.
    pub(super) fn may_differ(&self, consumer: &Consumer<'_>) -> bool {
        let Doubts {
            parts,
            has_rival_cookies,
            dotted_names,
        } = self.doubts;
        *has_rival_cookies
            || self.document.has_gaps() && consumer.has_containers()
            || dotted_names.iter().any(|name| self.path(name).is_dotted)
            || parts
                .iter()
                .any(|part| part.reading(&self.path(&part.name)).is_some())
    }

    pub(super) fn make(&self) -> Result<Document, Report> {
        let mut form = FormBuilder::default();
        let mut fields = self.fields(&mut form)?;
        if self.doubts.has_rival_cookies {
            keep_one_of_rivals(&mut fields);
        }
        let files = fields
            .iter()
            .filter(|field| matches!(field.value, FieldValue::File(_)));
        Limit::Files.check(files.count(), self.limits.files)?;
        form.document.start_fields();
        for Field {
            path,
            value,
            is_appended,
        } in fields
        {
            form.push(&(path.name() + if is_appended { "[]" } else { "" }), value);
        }
        let mut document = form.finish(self.source, self.limits)?;
        if document.has_gaps() {
            let below = |place: &Expected<'p>, key: &str| {
                Some(place.below(key)).filter(Expected::is_container)
            };
            document.close_gaps(&self.root, below, Expected::is_list);
        }
        Ok(document)
    }

    /// The rows of JSON parts go into `form` at once.
    fn fields(&self, form: &mut FormBuilder) -> Result<Vec<Field<'d, 'p>>, Report> {
        let mut sent: Vec<_> = self.document.fields().map(Some).collect();
        // Unused file inputs may follow the last field.
        sent.push(None);
        let used_names: HashSet<_> = match self.doubts.parts.is_empty() {
            true => HashSet::new(),
            false => sent.iter().flatten().map(|(name, _)| *name).collect(),
        };
        let (mut fields, mut json_bytes) = (Vec::with_capacity(sent.len()), 0);
        let mut parts = self.doubts.parts.iter().peekable();
        for (position, sent) in sent.into_iter().enumerate() {
            let is_here = |part: &&DoubtfulPart| part.position == position;
            while let Some(part) = parts.next_if(|part| is_here(part) && part.content.is_none()) {
                let path = self.path(&part.name);
                // Alone and without brackets, it would stand for the list, not for an entry.
                let is_entry = !path.expected().takes_several() || used_names.contains(&*part.name);
                if is_entry && part.reading(&path).is_some() {
                    fields.push(Field {
                        path,
                        value: FieldValue::Text(""),
                        is_appended: false,
                    });
                }
            }
            let Some((name, value)) = sent else { break };
            let mut field = Field {
                path: self.path(name),
                value: as_sent(value),
                is_appended: false,
            };
            match parts
                .next_if(is_here)
                .and_then(|part| part.reading(&field.path))
            {
                Some(PartReading::File(upload)) => field.value = FieldValue::File(upload.clone()),
                Some(PartReading::Json(upload)) => {
                    json_bytes += usize::try_from(upload.size()).unwrap_or(Document::MAX_INPUT);
                    Limit::Body.check(json_bytes, self.limits.body)?;
                    self.parse_json(upload, &mut field, form)?;
                }
                Some(PartReading::Blank) | None => {}
            }
            fields.push(field);
        }
        Ok(fields)
    }

    /// A part that holds one string or number stays as it was.
    fn parse_json(
        &self,
        part: &Upload,
        field: &mut Field<'d, 'p>,
        form: &mut FormBuilder,
    ) -> Result<(), Report> {
        let mut bytes = Vec::new();
        let read = part
            .open()
            .and_then(|mut content| content.read_to_end(&mut bytes));
        read.map_err(|error| match error.kind() {
            // The route stores no files, and other parts had used up the room for JSON.
            ErrorKind::FileTooLarge => fault::past(Limit::Body, self.limits.body),
            _ => fault::server(format!("an upload cannot be read back: {error}")),
        })?;
        let bytes = json::without_mark(&bytes);
        if !matches!(bytes.trim_ascii(), [b'{' | b'[', ..] | b"null") {
            return Ok(());
        }
        let keys: Vec<_> = field.path.steps.iter().map(|step| step.key).collect();
        let parsed = json::parse_part(bytes, &keys, self.limits)?;
        field.is_appended = parsed.root().as_map().is_some() && field.path.expected().is_list();
        field.value = FieldValue::Row(form.document.adopt(&parsed, &mut form.text));
        Ok(())
    }
}

fn as_sent(value: Value<'_>) -> FieldValue<'_> {
    match value {
        Value::Text(std::borrow::Cow::Borrowed(text)) => FieldValue::Text(text),
        Value::File(upload) => FieldValue::File(upload),
        // A decoder gives a field no other kind of value.
        _ => FieldValue::BadEncoding,
    }
}

/// Any sibling domain can set a cookie, and a browser sends one name twice when it was set for two
/// paths, the more specific first. So of `id=1; id=2; id[x]=3`, only what the rules ask for is kept.
fn keep_one_of_rivals(cookies: &mut Vec<Field<'_, '_>>) {
    let (mut values, mut containers) = (HashSet::new(), HashSet::new());
    for Field { path, .. } in &*cookies {
        values.insert(path.name());
        containers.extend((1..path.steps.len()).map(|levels| path.spelled(levels)));
    }
    let mut seen = HashSet::new();
    cookies.retain(|Field { path, .. }| {
        let (name, expected) = (path.name(), path.expected());
        let is_below_a_value = (1..path.steps.len()).any(|levels| {
            !path.steps[levels - 1].expected.is_container()
                && values.contains(&path.spelled(levels))
        });
        let is_in_a_containers_way = expected.is_container() && containers.contains(&name);
        let may_repeat = expected.takes_several() || name.contains("[]");
        !is_below_a_value && !is_in_a_containers_way && (may_repeat || seen.insert(name))
    });
}
