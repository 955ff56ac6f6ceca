//! An upload's type as told by its content, and storing it under an extension of that type.

use std::io;
use std::path::{Path, PathBuf};

use reqsieve_core::plugin::Upload;

use super::file_type::{self, FileType};
use super::sniff::sniff;
use super::subtypes;

/// Adds methods to [`Upload`] that go by its content, whatever name and type the client gave it.
///
/// Kinds of plain text, such as CSV and JSON, look alike, and are all `text/plain`.
///
/// ```
/// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
/// use reqsieve::{Upload, filters::UploadExt};
///
/// let upload = Upload::new("photo.png", Some("image/png"), "%PDF-1.7");
/// assert_eq!(upload.media_type_by_content()?, "application/pdf");
///
/// # let folder = tempfile::tempdir()?;
/// assert!(upload.store_by_content(&folder)?.ends_with("photo.pdf"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait UploadExt: sealed::Sealed {
    /// The media type; `application/octet-stream` for content that is not known.
    ///
    /// # Errors
    /// The upload cannot be read.
    fn media_type_by_content(&self) -> io::Result<&'static str>;

    /// The type's usual extension, which may be that of a script. An empty file has none.
    ///
    /// # Errors
    /// The upload cannot be read.
    fn extension_by_content(&self) -> io::Result<Option<&'static str>>;

    /// Stores the file as [`Upload::store`] does, but keeps the client's extension only if the
    /// content is of that type. A web server chooses how to serve or run a file by its extension.
    ///
    /// | Content | Sent as | Stored as |
    /// |---|---|---|
    /// | JPEG | `a.JPEG` | `a.jpeg` |
    /// | GIF | `a.html`, `a` | `a.gif` |
    /// | GIF | `a.php.gif` | `a_php.gif`, since some servers look at every extension |
    /// | Plain text | `a.csv`, `a.html` | `a.csv`, `a.txt` |
    /// | HTML, SVG, XML or a shell script | `a.png` | `a.txt` |
    /// | A JAR; a workbook with macros | `a.jar`; `a.xlsm` | `a.zip`; `a.xlsx`, under which they do not run |
    /// | PHP | Any name | `a.txt` |
    /// | A program, or an unknown type | `a.png` | `a.bin` |
    ///
    /// HTML that is named `a.html` keeps its name, so limit the types with `image` or `mimes`.
    ///
    /// # Errors
    /// The upload cannot be read, or the folder cannot be written to.
    fn store_by_content(&self, folder: impl AsRef<Path>) -> io::Result<PathBuf>;
}

mod sealed {
    /// Keeps other crates from implementing the trait, so that it can gain methods.
    pub trait Sealed {}
    impl Sealed for super::Upload {}
}

impl UploadExt for Upload {
    fn media_type_by_content(&self) -> io::Result<&'static str> {
        exact_type(self).map(FileType::usual_media_type)
    }

    fn extension_by_content(&self) -> io::Result<Option<&'static str>> {
        exact_type(self).map(FileType::usual_extension)
    }

    fn store_by_content(&self, folder: impl AsRef<Path>) -> io::Result<PathBuf> {
        let sent = self.extension().unwrap_or_default().to_ascii_lowercase();
        let extension = extension_for(sniff(self.open()?)?, &sent);
        let stem = self.stem().trim_matches(['.', ' ', '-']).replace('.', "_");
        let stem = if stem.is_empty() { "upload" } else { &stem };
        self.store_renamed(folder, &format!("{stem}.{extension}"))
    }
}

fn exact_type(upload: &Upload) -> io::Result<FileType> {
    let found = sniff(upload.open()?)?;
    Ok(subtypes::find(upload, found, None, |_| true)?.unwrap_or(found))
}

fn extension_for(found: FileType, sent: &str) -> &str {
    use file_type::{HTML, PHP, PLAIN_TEXT, SCRIPT, SVG, XML};
    match found {
        PHP => "txt",
        _ if found.has_extension(sent) => sent,
        PLAIN_TEXT if FileType::plain_text(|known| known.has_extension(sent)).is_some() => sent,
        // Correcting the name must not make a file run that would not have.
        HTML | SVG | XML | SCRIPT => "txt",
        _ if found.has_extension("exe") => "bin",
        _ => found.usual_extension().unwrap_or("bin"),
    }
}
