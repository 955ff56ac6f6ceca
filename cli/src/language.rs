//! The language of messages, and the files that add one.

use std::io::Write;
use std::path::PathBuf;

use reqsieve::{Messages, Registry, RuleError};

use crate::failure::{Failure, describe_warning};

#[derive(clap::Args)]
pub(crate) struct LanguageOptions {
    /// The language of messages: en, de, es, fr, it, zh, or one of --messages [default: the request's Accept-Language, else en]
    #[arg(long, value_name = "L")]
    pub(crate) lang: Option<String>,

    /// A message file for a language, such as 'nl=validation.json': reqsieve's own, or the JSON of a Laravel translation (repeat for more)
    #[arg(long, value_name = "LANG=FILE", value_parser = language_and_file)]
    messages: Vec<(String, PathBuf)>,
}

impl LanguageOptions {
    /// The registry with the message files. Warns if it lacks the language that was asked for.
    pub(crate) fn registry(&self) -> Result<Registry, Failure> {
        let add =
            |all: Messages, (language, file): &(String, PathBuf)| all.with_file(language, file);
        let messages = self.messages.iter().try_fold(Messages::new(), add)?;
        if let Some(lang) = self
            .lang
            .as_ref()
            .filter(|lang| !messages.has_language(lang))
        {
            let warning = RuleError::new(format_args!(
                "there are no messages in `{lang}`, so they are in English; add them with `--messages {lang}=FILE`"
            ));
            // A warning that cannot be printed is no reason to stop.
            let _ = write!(anstream::stderr(), "{}", describe_warning(&warning.into()));
        }
        Ok(Registry::global().clone().with_messages(messages))
    }
}

fn language_and_file(text: &str) -> Result<(String, PathBuf), &'static str> {
    let is_tag = |tag: &str| {
        tag.starts_with(|c: char| c.is_ascii_alphabetic())
            && tag
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-_".contains(c))
    };
    match text.split_once('=') {
        Some((language, file)) if is_tag(language) && !file.is_empty() => {
            Ok((language.to_owned(), file.into()))
        }
        _ => Err("write the language, `=` and the file, as in 'pt-BR=validation.json'"),
    }
}
