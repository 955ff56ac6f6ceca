//! The input options, and the contexts that they make.

mod jsonl;
mod lines;
mod progress;
mod request;

use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};

use reqsieve::plugin::Fault;
use reqsieve::{
    BaseUrl, Cause, Context, ContextBuilder, Encoding, IniDialect, Limits, Network, ProxyHeader,
    Report, Settings,
};

use crate::failure::Failure;
use crate::output::Printer;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// One raw HTTP/1.1 request, captured or typed by hand
    Http,
    /// A query string
    Query,
    /// One JSON document
    Json,
    /// One JSON document a line, each with its own result
    Jsonl,
    /// An .ini file
    Ini,
    /// This process's environment
    Env,
    /// The CGI request in this process's environment; INPUT is its body
    Cgi,
}

#[derive(clap::Args)]
pub(crate) struct InputOptions {
    /// The file to read; standard input if it is - or left out
    input: Option<PathBuf>,

    /// What INPUT holds [default: by its extension]
    #[arg(long, help_heading = "Input")]
    format: Option<Format>,

    /// The encoding of files without a byte-order mark, such as windows-1252 [default: utf-8]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub(crate) encoding: Option<Encoding>,

    /// The folder of the .ini files that rules name with `from` [default: $REQSIEVE_CONFIG_DIR, else ./configs]
    #[arg(long, value_name = "DIR", help_heading = "Input")]
    config_dir: Option<PathBuf>,

    /// Whose syntax .ini files have: php, mysql or python [default: php]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    ini_dialect: Option<IniDialect>,

    /// Turn the `cookie` namespace on
    #[arg(long, help_heading = "Input")]
    pub(crate) cookies: bool,

    /// The largest body, file or jsonl line [default: 2 MiB; 64 MiB for multipart]
    #[arg(long, value_name = "BYTES", help_heading = "Input")]
    max_body: Option<usize>,

    /// The request came over TLS
    #[arg(long, help_heading = "Connection")]
    https: bool,

    /// The address that the request came from, with or without a port
    #[arg(long, value_name = "ADDR", value_parser = peer, help_heading = "Connection")]
    peer: Option<(IpAddr, Option<u16>)>,

    /// Believe the proxy headers of a peer in this range (repeat for more)
    #[arg(
        long,
        value_name = "CIDR",
        value_delimiter = ',',
        help_heading = "Connection"
    )]
    trust_proxy: Vec<Network>,

    /// A proxy header that counts, in place of X-Forwarded-For and X-Forwarded-Proto (repeat for more)
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        help_heading = "Connection"
    )]
    trust_header: Vec<ProxyHeader>,

    /// The application's public address, whatever the headers say
    #[arg(long, value_name = "URL", help_heading = "Connection")]
    base_url: Option<BaseUrl>,
}

impl InputOptions {
    /// Gives `answer` the input, or each line of a `jsonl` one, and prints every refusal.
    pub(crate) fn for_each(
        &self,
        printer: &mut Printer,
        answer: impl Fn(&Context<'_>, Format, &mut Printer) -> Result<(), Report>,
    ) -> Result<(), Failure> {
        let format = self.format()?;
        let (reader, size) = match self.open() {
            Ok(opened) => opened,
            Err(error) => return refuse(self.unreadable(&error), format, printer),
        };
        let builder = self.builder(format);
        let context = match format {
            Format::Http => request::from_utf16(reader)
                .map_err(|error| self.unreadable(&error))
                .and_then(|request| builder.raw(request)),
            Format::Query => builder.query(reader),
            Format::Json => builder.json(reader),
            Format::Ini => builder.ini(reader),
            Format::Env => Ok(builder.env()),
            Format::Cgi if self.file().is_some() => builder.cgi_from(std::env::vars_os(), reader),
            Format::Cgi => builder.cgi(),
            Format::Jsonl => return self.for_each_line(reader, size, printer, answer),
        };
        context
            .and_then(|cx| answer(&cx, format, printer))
            .or_else(|report| refuse(report, format, printer))
    }

    fn file(&self) -> Option<&Path> {
        self.input.as_deref().filter(|path| *path != Path::new("-"))
    }

    fn format(&self) -> Result<Format, Failure> {
        const ADVICE: &str = "give --format http, query, json, jsonl, ini, env or cgi";
        match (self.format, self.file()) {
            (Some(Format::Env), Some(_)) => Err(Failure::new(
                "--format env reads this process's environment and takes no file; try --format ini for a file of NAME=value lines",
            )),
            (Some(format), _) => Ok(format),
            (None, None) => Err(Failure::new(format_args!(
                "the format of standard input is not known: {ADVICE}"
            ))),
            (None, Some(path)) => match extension(path).as_deref() {
                Some("http") => Ok(Format::Http),
                Some("query") => Ok(Format::Query),
                Some("json") => Ok(Format::Json),
                Some("jsonl" | "ndjson") => Ok(Format::Jsonl),
                Some("ini") => Ok(Format::Ini),
                _ => Err(Failure::new(format_args!(
                    "the name {} does not tell its format: {ADVICE}",
                    path.display()
                ))),
            },
        }
    }

    /// The input, and its size if it is a regular file.
    fn open(&self) -> io::Result<(Box<dyn Read>, Option<u64>)> {
        let Some(path) = self.file() else {
            return Ok((Box::new(io::stdin()), None));
        };
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
    }

    fn unreadable(&self, error: &io::Error) -> Report {
        let name = self
            .file()
            .map_or("standard input".into(), Path::to_string_lossy);
        let fault = Fault::new()
            .code("unreadable_file")
            .message("{file} cannot be read: {cause}");
        let fault = fault
            .with("file", name.into_owned())
            .with("cause", error.to_string());
        Report::new(Cause::Unreadable, "file", &[], fault)
    }

    fn builder(&self, format: Format) -> ContextBuilder {
        let mut builder = Context::builder(&self.settings(format));
        if self.https {
            builder = builder.https(true);
        }
        match self.peer {
            Some((address, Some(port))) => builder.peer(address).peer_port(port),
            Some((address, None)) => builder.peer(address),
            None => builder,
        }
    }

    fn settings(&self, format: Format) -> Settings {
        let limits = match self.max_body {
            _ if format == Format::Jsonl => Limits::new().body(self.max_line()),
            Some(bytes) => Limits::new()
                .body(bytes)
                .multipart(bytes)
                .multipart_text(bytes),
            None => Limits::new(),
        };
        let mut settings = Settings::new().limits(limits).cookies(self.cookies);
        settings = self
            .trust_proxy
            .iter()
            .copied()
            .fold(settings, Settings::trust_proxy);
        settings = self.encoding.into_iter().fold(settings, Settings::encoding);
        settings = settings.ini_dialect(self.ini_dialect.unwrap_or_default());
        settings = self.config_dir.iter().fold(settings, Settings::config_dir);
        settings = self
            .base_url
            .iter()
            .cloned()
            .fold(settings, Settings::base_url);
        if self.trust_header.is_empty() {
            settings
        } else {
            settings.trust_headers(self.trust_header.iter().copied())
        }
    }
}

/// Prints a fault of the input. One of the configuration ends the program.
fn refuse(report: Report, format: Format, printer: &mut Printer) -> Result<(), Failure> {
    // To a server the environment is configuration, but here it is what the user asked about.
    let is_about_the_input = format == Format::Env
        && report.source().is_none()
        && report
            .violations()
            .iter()
            .all(|violation| violation.source() == "env");
    if report.cause() == Cause::Server && !is_about_the_input {
        return Err(Failure::Configuration(report));
    }
    printer.refusal(report);
    Ok(())
}

pub(crate) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_ascii_lowercase())
}

fn peer(text: &str) -> Result<(IpAddr, Option<u16>), &'static str> {
    let with_port = text
        .parse()
        .map(|address: SocketAddr| (address.ip(), Some(address.port())));
    with_port
        .or_else(|_| text.parse().map(|address| (address, None)))
        .map_err(|_| "write an IP address, such as 192.0.2.1, 192.0.2.1:5000 or [2001:db8::1]:5000")
}
