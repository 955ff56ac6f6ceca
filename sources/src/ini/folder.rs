//! The configuration folder, whose files are parsed once and then shared.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io};

use elsa::sync::FrozenMap;
use reqsieve_core::Report;

use super::IniFile;
use crate::{Settings, fault};

/// Only files that were read are kept, so one that is missing or broken can be mended while the
/// program runs, and names that a caller makes up take no memory.
#[derive(Default)]
pub(crate) struct Folder(FrozenMap<String, Box<IniFile>>);

impl Folder {
    /// The values of `NAME.ini`; `None` if the file is `optional` and missing.
    pub(crate) fn file(
        &self,
        name: &str,
        optional: bool,
        settings: &Settings,
    ) -> Result<Option<&IniFile>, Report> {
        if let Some(file) = self.0.get(name) {
            return Ok(Some(file));
        }
        if name.is_empty()
            || !name
                .chars()
                .all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
        {
            return Err(fault::server(format!(
                "{name:?} cannot name a namespace: use letters, digits, `_` and `-`"
            )));
        }
        let folder = settings.config_folder().map_or_else(
            || default_folder(|name| env::var_os(name), env::current_exe().ok().as_deref()),
            Path::to_owned,
        );
        let path = folder.join(format!("{name}.ini"));
        let unreadable =
            |cause: &dyn fmt::Display| fault::server(format!("{}: {cause}", path.display()));
        let bytes = match fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if optional && error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => {
                return Err(unreadable(&format!(
                    "the namespace `{name}` cannot be read: {error}"
                )));
            }
        };
        let file = IniFile::parse(name, &bytes, settings).map_err(|error| unreadable(&error))?;
        Ok(Some(self.0.insert(name.to_owned(), Box::new(file))))
    }
}

fn default_folder(variable: impl Fn(&str) -> Option<OsString>, program: Option<&Path>) -> PathBuf {
    let named = ["REQSIEVE_CONFIG_DIR", "BOTK_CONFIGDIR"]
        .into_iter()
        .filter_map(variable)
        .find(|folder| !folder.is_empty());
    let beside_program =
        || Some(program?.parent()?.join("../configs")).filter(|folder| folder.is_dir());
    named
        .map(PathBuf::from)
        .or_else(beside_program)
        .unwrap_or_else(|| "./configs".into())
}

impl fmt::Debug for Folder {
    /// Leaves out the values, which may be secret.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Folder").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_folder_is_the_first_that_applies() {
        let root = tempfile::tempdir().unwrap();
        fs::create_dir(root.path().join("bin")).unwrap();
        let program = root.path().join("bin/app");
        let folder = |set: &[&str]| {
            default_folder(
                |name| set.contains(&name).then(|| name.into()),
                Some(&program),
            )
        };

        assert_eq!(folder(&[]), Path::new("./configs"));
        fs::create_dir(root.path().join("configs")).unwrap();
        assert_eq!(folder(&[]), root.path().join("bin/../configs"));
        assert_eq!(folder(&["BOTK_CONFIGDIR"]), Path::new("BOTK_CONFIGDIR"));
        assert_eq!(
            folder(&["BOTK_CONFIGDIR", "REQSIEVE_CONFIG_DIR"]),
            Path::new("REQSIEVE_CONFIG_DIR")
        );
    }
}
