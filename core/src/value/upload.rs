//! Uploaded files.

use std::fs::{self, File};
use std::io::{self, BufRead, Cursor, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bytes::Bytes;

use super::spool::{Section, SpoolFile};
use super::{Map, Value};

/// An uploaded file, in memory or in a temporary file that goes away with the last clone.
///
/// ```
/// use reqsieve::Upload;
///
/// // A handler gets one as a field of its struct.
/// let upload = Upload::new("notes.txt", Some("text/plain"), "Hello");
/// assert_eq!((upload.extension(), upload.size()), (Some("txt"), 5));
///
/// # let folder = tempfile::tempdir()?;
/// let path = upload.store(&folder)?;
/// assert_eq!(std::fs::read_to_string(path)?, "Hello");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Upload(Arc<Inner>);

struct Inner {
    name: String,
    declared_type: Option<String>,
    size: u64,
    content: Content,
}

enum Content {
    Memory(Bytes),
    /// From this offset on.
    Spooled(SpoolFile, u64),
    /// The route has no use for it.
    Discarded,
}

trait SeekRead: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> SeekRead for T {}

impl Upload {
    /// An upload held in memory. Folders in `name` are dropped.
    pub fn new(name: &str, declared_type: Option<&str>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::shared(name, declared_type, bytes.into().into())
    }

    /// As [`new`](Self::new), with bytes that may be a part of the request's own buffer.
    #[doc(hidden)]
    pub fn shared(name: &str, declared_type: Option<&str>, bytes: Bytes) -> Self {
        Self::with_content(
            name,
            declared_type,
            bytes.len() as u64,
            Content::Memory(bytes),
        )
    }

    /// An upload whose content is in a file from an offset on, or else was not kept.
    #[doc(hidden)]
    pub fn spooled(
        name: &str,
        declared_type: Option<&str>,
        size: u64,
        place: Option<(SpoolFile, u64)>,
    ) -> Self {
        let content = place.map_or(Content::Discarded, |(file, start)| {
            Content::Spooled(file, start)
        });
        Self::with_content(name, declared_type, size, content)
    }

    fn with_content(name: &str, declared_type: Option<&str>, size: u64, content: Content) -> Self {
        let name = name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned();
        Self(Arc::new(Inner {
            name,
            declared_type: declared_type.map(str::to_owned),
            size,
            content,
        }))
    }

    /// The file name that the client gave, without folders.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The name without its extension.
    pub fn stem(&self) -> &str {
        split_name(self.name()).0
    }

    /// What follows the name's last dot, in the client's letter case.
    pub fn extension(&self) -> Option<&str> {
        split_name(self.name()).1
    }

    /// The `Content-Type` that the client gave. It proves nothing about the content.
    pub fn declared_type(&self) -> Option<&str> {
        self.0.declared_type.as_deref()
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// Reads the content from its start.
    ///
    /// # Errors
    /// It is a large file that was not stored, since the extractor's type has no field for one.
    pub fn open(&self) -> io::Result<impl BufRead + Seek + Send + '_> {
        let reader: Box<dyn SeekRead + '_> = match &self.0.content {
            Content::Memory(bytes) => Box::new(Cursor::new(bytes)),
            Content::Spooled(file, start) => Box::new(Section::new(file, *start, self.size())),
            Content::Discarded => {
                let cause =
                    "the upload was not stored, since the route's type has no field for a file";
                return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
            }
        };
        Ok(reader)
    }

    /// Stores the file in `folder` under a safe form of the client's name, and gives its path.
    /// If that name is taken, a number is added: nothing is overwritten.
    ///
    /// It keeps the client's extension whatever the content is: a GIF named `a.html` passes
    /// `image`, and would be served as a page. Unless an `extensions` rule has checked the name,
    /// use `store_by_content`, from the trait `UploadExt` of the feature `files`.
    ///
    /// # Errors
    /// The folder cannot be written to.
    pub fn store(&self, folder: impl AsRef<Path>) -> io::Result<PathBuf> {
        self.store_renamed(folder, self.name())
    }

    /// Does what [`store`](Self::store) would if the client had given this name.
    #[doc(hidden)]
    pub fn store_renamed(&self, folder: impl AsRef<Path>, name: &str) -> io::Result<PathBuf> {
        let name = safe_name(name);
        let (stem, extension) = split_name(&name);
        let extension = extension
            .map(|extension| format!(".{extension}"))
            .unwrap_or_default();
        let mut stored = self.store_as(&folder, &name);
        for number in 1..u64::MAX {
            match &stored {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                _ => break,
            }
            stored = self.store_as(&folder, &format!("{stem}-{number}{extension}"));
        }
        stored
    }

    /// Stores the file in `folder` as `name`, and gives its path.
    ///
    /// # Errors
    /// `name` is more than a plain file name, a file of that name exists, or writing fails.
    pub fn store_as(&self, folder: impl AsRef<Path>, name: &str) -> io::Result<PathBuf> {
        if matches!(name, "" | "." | "..") || name.contains(['/', '\\', ':', '\0']) {
            let cause = format!("{name:?} is not a plain file name");
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let path = folder.as_ref().join(name);
        let mut content = self.open()?;
        let mut file = File::create_new(&path)?;
        if let Err(error) = io::copy(&mut content, &mut file) {
            // The copy's error is the one to tell, whether or not the half file can be removed.
            let _ = fs::remove_file(&path);
            return Err(error);
        }
        Ok(path)
    }

    /// How an upload is written out: name, size and declared type.
    pub(super) fn summary(&self) -> Value<'_> {
        let declared = self.declared_type().map_or(Value::Null, Value::from);
        Map::from_iter([
            ("name", self.name().into()),
            ("size", self.size().into()),
            ("type", declared),
        ])
        .into()
    }
}

fn split_name(name: &str) -> (&str, Option<&str>) {
    match name.rsplit_once('.') {
        Some((stem, extension)) if !stem.is_empty() && !extension.is_empty() => {
            (stem, Some(extension))
        }
        _ => (name, None),
    }
}

/// A name that every common file system takes, and that is no hidden file, option or device.
fn safe_name(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || " .-_,()+".contains(c);
    let plain: String = name
        .chars()
        .map(|c| if is_plain(c) { c } else { '_' })
        .collect();
    let (stem, extension) = split_name(
        plain
            .trim_start_matches(['.', ' ', '-'])
            .trim_end_matches(['.', ' ']),
    );
    let mut safe = stem[..stem.floor_char_boundary(180)].to_owned();
    let first = safe
        .split('.')
        .next()
        .unwrap_or_default()
        .trim_end()
        .to_ascii_uppercase();
    let is_port = matches!(
        first.as_bytes(),
        [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
    );
    if is_port || matches!(&*first, "" | "CON" | "PRN" | "AUX" | "NUL") {
        safe.insert_str(0, if safe.is_empty() { "upload" } else { "upload-" });
    }
    if let Some(extension) = extension {
        safe.push('.');
        safe.push_str(extension[..extension.floor_char_boundary(40)].trim_end());
    }
    safe
}

impl PartialEq for Upload {
    /// Clones of one upload are equal.
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl std::fmt::Debug for Upload {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Upload")
            .field("name", &self.name())
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn storing_stays_in_the_folder_and_never_overwrites() {
        let folder = tempfile::tempdir().unwrap();
        let upload = Upload::new("../..\\a.txt", None, "one");
        assert_eq!(upload.store(&folder).unwrap(), folder.path().join("a.txt"));
        assert_eq!(
            Upload::new("a.txt", None, "two").store(&folder).unwrap(),
            folder.path().join("a-1.txt")
        );
        assert_eq!(fs::read(folder.path().join("a.txt")).unwrap(), b"one");
        assert_eq!(
            upload.store_as(&folder, "a.txt").unwrap_err().kind(),
            io::ErrorKind::AlreadyExists
        );
        assert_eq!(
            upload.store_as(&folder, "../b").unwrap_err().kind(),
            io::ErrorKind::InvalidInput
        );
    }

    #[test]
    fn awkward_names_become_plain() {
        for (name, safe) in [
            ("..", "upload"),
            (".htaccess", "htaccess"),
            ("nul.txt", "upload-nul.txt"),
            ("a:b\n.c", "a_b_.c"),
        ] {
            assert_eq!(safe_name(name), safe);
        }
    }
}
