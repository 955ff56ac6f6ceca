//! The programs whose INI syntax can be read.

use std::str::FromStr;

use crate::SettingError;

/// Whose syntax an INI file has. It parses from `php`, `mysql` or `python`.
///
/// ```
/// use reqsieve::{Context, IniDialect, RuleSet, Settings};
///
/// let file = b"!includedir /etc/shop.d\n[db]\ndsn = Server=a;Database=b\nskip-networking\n";
/// let cx = Context::builder(&Settings::new().ini_dialect(IniDialect::MySql)).ini(&file[..])?;
/// let rules = RuleSet::builder().field("db.dsn", "string").field("db.skip-networking", "boolean");
/// assert_eq!(
///     rules.build()?.check(&cx)?.to_string(),
///     r#"{"db":{"dsn":"Server=a;Database=b","skip-networking":true}}"#
/// );
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum IniDialect {
    /// As in `php.ini`: `;` starts a comment after a value too, and `name[]` makes a list.
    #[default]
    Php,
    /// As in `my.cnf`: `#` starts a comment after a value, a name without a value is `1`, and a line
    /// such as `!includedir` is skipped.
    MySql,
    /// As in `setup.cfg`: a value is the rest of its line and the indented lines below it, `:` may
    /// stand for `=`, a name without a value is empty, and a line such as `!includedir` is skipped.
    Python,
}

impl FromStr for IniDialect {
    type Err = SettingError;

    fn from_str(name: &str) -> Result<Self, SettingError> {
        match &*name.to_ascii_lowercase() {
            "php" => Ok(Self::Php),
            "mysql" => Ok(Self::MySql),
            "python" => Ok(Self::Python),
            _ => Err(SettingError::new(name, "php, mysql or python")),
        }
    }
}
