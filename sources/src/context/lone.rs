//! Contexts around one input that is not a request: a file, or the environment.

use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE};
use reqsieve_core::__private::Consumer;
use reqsieve_core::{Contents, Report, Source};

use super::{Context, ContextBuilder};
use crate::body::Body;
use crate::fault::{self, Limit};
use crate::form::trim_last_lines;
use crate::head::Head;
use crate::ini::{IniError, IniFile, Readings};
use crate::sent_bytes::SentBytes;
use crate::{Form, decode_text};

impl ContextBuilder {
    /// Reads a file that holds a query string, as the `get` namespace. Its final line end is not
    /// part of it.
    ///
    /// # Errors
    /// The input cannot be read, or is past the limit of a query string.
    pub fn query(self, input: impl Read) -> Result<Context<'static>, Report> {
        const MARK_AND_LINE_END: usize = 5;
        let limits = *self.settings.limit();
        let mut bytes = read(input, limits.query.saturating_add(MARK_AND_LINE_END))?;
        Limit::Query.check(bytes.len().saturating_sub(MARK_AND_LINE_END), limits.query)?;

        let mut encoding = self.settings.file_encoding();
        let is_wide = encoding.is_some_and(|named| [UTF_16LE, UTF_16BE].contains(&named.0));
        if is_wide
            || encoding_rs::Encoding::for_bom(&bytes).is_some()
            || matches!(*bytes, [0, ..] | [_, 0, ..])
        {
            let text = decode_text(&bytes, encoding.take())
                .map_err(|error| fault::malformed_in("get", error.to_string()))?;
            bytes = text.into_owned().into_bytes();
        }
        trim_last_lines(&mut bytes);

        let mut context = self.lone(&["get"], Body::Empty);
        context.query = Form::query(bytes).encoding(encoding).limits(limits);
        Ok(context)
    }

    /// Reads a JSON file, as the `post` namespace.
    ///
    /// # Errors
    /// The input cannot be read, or is past the limit of a body.
    pub fn json(self, input: impl Read) -> Result<Context<'static>, Report> {
        let bytes = self.read_body(input)?;
        let body = Body::json_in(
            SentBytes::Owned(bytes),
            self.settings.file_encoding(),
            self.settings.limit(),
        );
        Ok(self.lone(&["post"], body))
    }

    /// Reads an INI file, as the namespace `ini`. The file is the input here, not the server's own
    /// configuration, so reports tell what is wrong with it.
    ///
    /// # Errors
    /// The input cannot be read or parsed, or is past the limit of a body.
    pub fn ini(self, input: impl Read) -> Result<Context<'static>, Report> {
        let file = IniFile::parse("ini", &self.read_body(input)?, &self.settings);
        let source = LoneIni {
            file: file.map_err(malformed_ini)?,
            readings: Readings::default(),
        };
        Ok(self.lone(&["ini"], Body::Empty).with_source("ini", source))
    }

    /// A context with no request, whose fields come from the process's environment unless they
    /// name another namespace: for reading configuration at start-up.
    pub fn env(self) -> Context<'static> {
        self.lone(&["env"], Body::Empty)
    }

    fn lone(self, defaults: &'static [&'static str], body: Body<'static>) -> Context<'static> {
        Context {
            defaults,
            ..self.assemble(Head::default(), body)
        }
    }

    fn read_body(&self, input: impl Read) -> Result<Vec<u8>, Report> {
        let limit = self.settings.limit().body;
        let bytes = read(input, limit)?;
        Limit::Body.check(bytes.len(), limit).map(|()| bytes)
    }
}

struct LoneIni {
    file: IniFile,
    readings: Readings,
}

impl LoneIni {
    fn read_as(&self, consumer: Option<&Consumer<'_>>) -> Result<Contents<'_>, Report> {
        let values = self.file.read(consumer, &self.readings);
        Ok(Contents::new("ini", values.map_err(malformed_ini)?).untyped())
    }
}

impl Source for LoneIni {
    fn read(&self) -> Result<Contents<'_>, Report> {
        self.read_as(None)
    }

    fn read_for(&self, consumer: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        self.read_as(Some(consumer))
    }
}

fn malformed_ini(error: IniError) -> Report {
    fault::malformed_in("ini", error.to_string())
}

/// Reads one byte more than `limit` at most.
fn read(input: impl Read, limit: usize) -> Result<Vec<u8>, Report> {
    let mut bytes = Vec::new();
    let mut input = input.take((limit as u64).saturating_add(1));
    input
        .read_to_end(&mut bytes)
        .map_err(|error| fault::interrupted(&error))?;
    Ok(bytes)
}
