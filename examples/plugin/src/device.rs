//! A source for a header such as `X-Device: os=Linux; screen.width=1280`.

use reqsieve_core::source::{Arena, Consumer};
use reqsieve_core::{Contents, Report, Source};
use reqsieve_sources::Form;

/// What a client says about its device. A form holds the values, so `screen.width` can fill a
/// nested struct and a repeated name is a list.
#[derive(Debug)]
pub struct Device(Form<'static>);

impl Device {
    /// Reads the header's value. A setting without `=` is blank.
    pub fn parse(header: &[u8]) -> Self {
        let mut pairs = Vec::new();
        for setting in header.split(|byte| *byte == b';') {
            let mut parts = setting.trim_ascii().splitn(2, |byte| *byte == b'=');
            if let Some(name) = parts.next().filter(|name| !name.is_empty()) {
                pairs.push((name, parts.next().unwrap_or_default()));
            }
        }
        Self(Form::from_pairs(pairs))
    }
}

impl Source for Device {
    fn read(&self) -> Result<Contents<'_>, Report> {
        Ok(self.0.read()?.renamed("device"))
    }

    fn read_for(&self, consumer: &Consumer<'_>) -> Result<Contents<'_>, Report> {
        Ok(self.0.read_for(consumer)?.renamed("device"))
    }

    fn arena(&self) -> Option<&Arena> {
        self.0.arena()
    }
}
