//! Paths on the server, as settings hold them.

use std::path::Path;

use reqsieve_core::plugin::*;

#[derive(Deserialize, Serialize)]
struct PathIsFile;

impl Validator for PathIsFile {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(Path::new(value.text()?).is_file())
    }
}

#[derive(Deserialize, Serialize)]
struct PathIsDir;

impl Validator for PathIsDir {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(Path::new(value.text()?).is_dir())
    }
}

define_filters! {
    /// The path of a file on the server. It is meant for settings: on a request, it tells the
    /// client which files exist.
    pub fn path_is_file();
    Filter::validator::<PathIsFile>("path_is_file")
        .takes(Kinds::TEXT)
        .message("{field} must be the path of an existing file")
        .examples(&[accepts("path_is_file", "Cargo.toml").illustration(), rejects("path_is_file", ".")]);

    /// The path of a folder on the server. It is meant for settings: on a request, it tells the
    /// client which folders exist.
    pub fn path_is_dir();
    Filter::validator::<PathIsDir>("path_is_dir")
        .takes(Kinds::TEXT)
        .message("{field} must be the path of an existing folder")
        .examples(&[accepts("path_is_dir", "."), rejects("path_is_dir", "no/such/folder")]);
}
