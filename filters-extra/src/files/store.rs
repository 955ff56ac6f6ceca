//! Stores an upload under an extension that its content bears out.

use std::io;
use std::path::{Path, PathBuf};

use reqsieve_core::plugin::Upload;

use super::file_type::{self, FileType};
use super::sniff::sniff;

/// Adds [`store_by_content`](Self::store_by_content) to [`Upload`].
pub trait StoreByContent: sealed::Sealed {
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

impl StoreByContent for Upload {
    fn store_by_content(&self, folder: impl AsRef<Path>) -> io::Result<PathBuf> {
        let sent = self.extension().unwrap_or_default().to_ascii_lowercase();
        let extension = extension_for(sniff(self.open()?)?, &sent);
        let stem = self.stem().trim_matches(['.', ' ', '-']).replace('.', "_");
        let stem = if stem.is_empty() { "upload" } else { &stem };
        self.store_renamed(folder, &format!("{stem}.{extension}"))
    }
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
