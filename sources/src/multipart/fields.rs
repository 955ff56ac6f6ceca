//! Turns the parts of a whole body into the fields of a form.

use encoding_rs::UTF_8;
use reqsieve_core::__private::SpoolFile;
use reqsieve_core::{Report, Upload};

use super::Content;
use super::part::Part;
use super::spool::Spooled;
use crate::body::{is_json_type, known_charset};
use crate::form::{CHARSET_FIELD, DoubtfulPart, Doubts, FieldValue, FormBuilder, SentForm};
use crate::{Encoding, Limits};

type Parts = Vec<(Part, Content)>;

/// `label` is the charset of the body's `Content-Type`.
pub(super) fn form(
    parts: Parts,
    file: Option<SpoolFile>,
    label: Option<Encoding>,
    limits: &Limits,
) -> Result<SentForm, Report> {
    let encoding = match (own_encoding(&parts), label) {
        (Ok(Some(own)), _) => own,
        (_, Some(label)) => labelled(&parts, label),
        (unnamed, None) => unnamed?.unwrap_or(Encoding(UTF_8)),
    };
    let mut fields = Fields {
        form: FormBuilder::default(),
        doubts: Doubts::default(),
        count: 0,
        file,
        encoding,
    };
    for (part, content) in parts {
        fields.add(&part, content)?;
    }
    Ok(SentForm::new(
        fields.form.finish("post", limits)?,
        fields.doubts,
    ))
}

/// The encoding that a `_charset_` field names.
fn own_encoding(parts: &Parts) -> Result<Option<Encoding>, Report> {
    let label = parts.iter().find_map(|(part, content)| match content {
        Content::Text(label) if part.name.bytes == CHARSET_FIELD && !label.is_empty() => {
            Some(label)
        }
        _ => None,
    });
    // The field itself was read as ASCII, so the form is not in UTF-16.
    let encoding = label.map(|label| known_charset(label)).transpose()?;
    Ok(encoding.map(|encoding| Encoding(encoding.0.output_encoding())))
}

/// The encoding of a form whose `Content-Type` has this charset, which RFC 7578 does not define.
fn labelled(parts: &Parts, label: Encoding) -> Encoding {
    let mut pieces = Vec::new();
    for (part, content) in parts {
        let names = [&part.name].into_iter().chain(&part.file_name);
        pieces.extend(
            names
                .filter(|name| name.encoding.is_none())
                .map(|name| &name.bytes[..]),
        );
        if let (Content::Text(text), Ok(None)) = (content, part.charset())
            && !part.looks_like_a_file()
        {
            pieces.push(text);
        }
    }
    Encoding(label.0.output_encoding()).unless_utf8(&pieces)
}

struct Fields {
    form: FormBuilder,
    doubts: Doubts,
    count: usize,
    file: Option<SpoolFile>,
    encoding: Encoding,
}

impl Fields {
    fn add(&mut self, part: &Part, content: Content) -> Result<(), Report> {
        let is_unused = part.file_name.is_some()
            && matches!(&content, Content::Text(bytes) if bytes.is_empty());
        let (name, media_type) = (part.name.decode(self.encoding), part.media_type());
        let doubtful_content = match (&name, content) {
            _ if is_unused => None,
            (None, _) => {
                self.push(
                    &String::from_utf8_lossy(&part.name.bytes),
                    FieldValue::BadEncoding,
                );
                return Ok(());
            }
            (Some(name), Content::Text(bytes)) => match self.add_text(name, part, bytes)? {
                None => return Ok(()),
                doubtful => doubtful,
            },
            (Some(name), Content::File(spooled)) => match self.add_file(name, part, spooled) {
                None => return Ok(()),
                doubtful => doubtful,
            },
        };
        let is_json = media_type.is_some_and(|media_type| is_json_type(media_type.as_bytes()));
        self.doubts.parts.extend(name.map(|name| DoubtfulPart {
            name: name.into_owned(),
            position: self.count - usize::from(!is_unused),
            may_be_json: is_json || doubtful_content.as_ref().is_some_and(is_untyped_blob),
            content: doubtful_content,
        }));
        Ok(())
    }

    fn push(&mut self, name: &str, value: FieldValue<'_>) {
        self.form.push(name, value);
        self.count += 1;
    }

    /// Gives the content as a file too, unless it is what a text input sends: one line without a type.
    fn add_text(
        &mut self,
        name: &str,
        part: &Part,
        bytes: Vec<u8>,
    ) -> Result<Option<Upload>, Report> {
        let text = match part.charset() {
            Ok(None) => self.encoding.decode(&bytes),
            Ok(Some(label)) => label.unless_utf8(&[&bytes]).decode(&bytes),
            // Such as `image/png; charset=binary`.
            Err(_) if part.looks_like_a_file() => None,
            Err(unknown) => return Err(unknown),
        };
        let is_text_input = part.file_name.is_none()
            && part.content_type.is_none()
            && text
                .as_deref()
                .is_some_and(|text| !text.bytes().any(|b| b.is_ascii_control()));
        let upload = |bytes| Upload::new("", part.media_type().as_deref(), bytes);
        if text.is_none() && part.file_name.is_some() {
            let upload = upload(bytes);
            self.push(name, FieldValue::File(upload.clone()));
            return Ok(Some(upload));
        }
        self.push(name, FieldValue::text(text.as_deref()));
        Ok((!is_text_input && !bytes.is_empty()).then(|| upload(bytes)))
    }

    /// Gives the file if it may be JSON.
    fn add_file(&mut self, name: &str, part: &Part, content: Spooled) -> Option<Upload> {
        let file_name = part
            .file_name
            .as_ref()
            .map_or(Some("".into()), |name| name.decode(self.encoding));
        let Some(file_name) = file_name else {
            self.push(name, FieldValue::BadEncoding);
            return None;
        };
        let upload =
            content.into_upload(&file_name, part.media_type().as_deref(), self.file.as_ref());
        self.push(name, FieldValue::File(upload.clone()));
        let is_json = upload
            .declared_type()
            .is_some_and(|declared| is_json_type(declared.as_bytes()));
        (is_json || is_untyped_blob(&upload)).then_some(upload)
    }
}

/// What a browser sends for `new Blob([text])`.
fn is_untyped_blob(upload: &Upload) -> bool {
    upload.name() == "blob"
        && matches!(
            upload.declared_type(),
            None | Some("application/octet-stream")
        )
}
