//! The rules about what kind of file an upload is.

use reqsieve_core::plugin::*;

use super::file_type::{self, FileType};
use super::sniff::sniff;
use super::{samples, subtypes, upload};

/// Names under which a web server may run a file as PHP.
const PHP_EXTENSIONS: [&str; 8] = [
    "php", "php3", "php4", "php5", "php7", "php8", "phtml", "phar",
];

fn is_named_php(upload: &Upload) -> bool {
    upload.extension().is_some_and(|own| {
        PHP_EXTENSIONS
            .iter()
            .any(|php| own.trim().eq_ignore_ascii_case(php))
    })
}

pub(super) fn content_type(upload: &Upload) -> Result<FileType, Fault> {
    upload.open().and_then(sniff).map_err(Fault::internal)
}

/// Whether the upload is of a type that is `wanted`. The content decides; only which kind of
/// plain text, workbook or the like it is can be told by its name or its declared type.
fn is_of_type(upload: &Upload, wanted: impl Fn(FileType) -> bool) -> Result<bool, Fault> {
    let found = content_type(upload)?;
    if is_named_php(upload) && !wanted(file_type::PHP) {
        return Ok(false);
    }
    let subtype = subtypes::find(upload, found, upload.extension(), &wanted);
    if subtype.map_err(Fault::internal)?.is_some() {
        return Ok(true);
    }
    if found != file_type::PLAIN_TEXT {
        return Ok(wanted(found));
    }
    let declared = upload
        .declared_type()
        .and_then(|declared| declared.split(';').next())
        .filter(|declared| !declared.contains('*'));
    let by_name = upload
        .extension()
        .and_then(|extension| FileType::plain_text(|known| known.has_extension(extension)));
    let by_declaration = declared
        .and_then(|declared| FileType::plain_text(|known| known.has_media_type(declared.trim())));
    Ok(match (by_name, by_declaration) {
        (None, None) => wanted(found),
        _ => by_name.into_iter().chain(by_declaration).any(wanted),
    })
}

#[derive(Deserialize, Serialize)]
struct File;

impl Validator for File {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        upload(value).map(drop)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::File);
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_file(description);
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
struct Image {
    #[serde(default)]
    allow_svg: bool,
}

impl Validator for Image {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let is_picture = |found: FileType| {
            ["jpg", "png", "gif", "bmp", "webp", "avif", "heic"]
                .iter()
                .any(|extension| found.has_extension(extension))
        };
        ensure(is_of_type(upload(value)?, |found| {
            is_picture(found) || (self.allow_svg && found == file_type::SVG)
        })?)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.type_rule().kind(Kind::File);
    }

    fn describe(&self, description: &mut Description<'_>) {
        // HEIC is left out, so that an iPhone keeps converting its photos to JPEG.
        let svg = if self.allow_svg { ",image/svg+xml" } else { "" };
        describe_accepted(
            &format!("image/jpeg,image/png,image/gif,image/bmp,image/webp,image/avif{svg}"),
            description,
        );
    }
}

#[derive(Deserialize, Serialize)]
struct Mimes {
    extensions: Vec<String>,
}

impl Validator for Mimes {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        ensure(is_of_type(upload(value)?, |found| {
            self.extensions
                .iter()
                .any(|extension| found.has_extension(extension))
        })?)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::File);
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        tidy_extensions(&mut self.extensions)?;
        match self.extensions.iter().find(|extension| {
            !FileType::is_known_extension(extension) && !subtypes::is_known_extension(extension)
        }) {
            Some(media_type) if media_type.contains('/') => Err(RuleError::new(format_args!(
                "`{media_type}` is a media type, which `mimetypes` takes"
            ))),
            Some(unknown) => Err(RuleError::new(format_args!(
                "a `{unknown}` file cannot be told by its content; `extensions` checks the name alone"
            ))),
            None => Ok(()),
        }
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_accepted(&dotted(&self.extensions), description);
    }
}

#[derive(Deserialize, Serialize)]
struct Mimetypes {
    types: Vec<String>,
}

impl Validator for Mimetypes {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        // `text/*` does not invite scripts: PHP counts only where it is named.
        let matches = |found: FileType, pattern: &str| {
            found.has_media_type(pattern) && (found != file_type::PHP || !pattern.ends_with('*'))
        };
        ensure(is_of_type(upload(value)?, |found| {
            self.types
                .iter()
                .any(|pattern| matches(found, pattern.trim()))
        })?)
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::File);
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        if self.types.is_empty() || self.types.iter().any(|pattern| !pattern.contains('/')) {
            return Err(RuleError::new(
                "media types such as `image/png` or `image/*` are needed; `mimes` takes extensions",
            ));
        }
        Ok(())
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_accepted(&self.types.join(","), description);
    }
}

#[derive(Deserialize, Serialize)]
struct Extensions {
    extensions: Vec<String>,
}

impl Validator for Extensions {
    fn validate(&self, value: &Value<'_>, _: &Scope<'_>) -> Verdict {
        let name = upload(value)?.name();
        let ends_in = |extension: &String| {
            let parts = name
                .len()
                .checked_sub(extension.len())
                .and_then(|at| name.split_at_checked(at));
            parts.is_some_and(|(stem, own)| {
                stem.ends_with('.') && own.eq_ignore_ascii_case(extension)
            })
        };
        ensure(self.extensions.iter().any(ends_in))
    }

    fn declare(&self, declaration: &mut Declaration<'_>) {
        declaration.kind(Kind::File);
    }

    fn bind(&mut self, _: &mut Binder<'_>) -> Result<(), RuleError> {
        tidy_extensions(&mut self.extensions)
    }

    fn describe(&self, description: &mut Description<'_>) {
        describe_accepted(&dotted(&self.extensions), description);
    }
}

fn describe_file<'s, 'd>(description: &'s mut Description<'d>) -> &'s mut Description<'d> {
    description
        .keyword("type", "string")
        .keyword("format", "binary")
        .attribute("type", "file")
}

/// `accept` only guides the browser's file picker, so the rule is still named.
fn describe_accepted(accepted: &str, description: &mut Description<'_>) {
    describe_file(description)
        .attribute("accept", accepted)
        .partial();
}

fn dotted(extensions: &[String]) -> String {
    format!(".{}", extensions.join(",."))
}

fn tidy_extensions(extensions: &mut [String]) -> Result<(), RuleError> {
    for extension in &mut *extensions {
        *extension = extension.trim().trim_start_matches('.').to_owned();
    }
    if extensions.is_empty() || extensions.iter().any(String::is_empty) {
        return Err(RuleError::new("extensions such as `png` are needed"));
    }
    Ok(())
}

reqsieve_core::built_in_builder! {
    /// What [`image`] makes.
    ///
    /// ```
    /// # mod reqsieve { pub use {reqsieve_core::*, reqsieve_filters_extra as filters}; }
    /// use reqsieve::{Pipeline, Upload, filters::image};
    ///
    /// let logo = Upload::new("logo.svg", None, r#"<svg xmlns="http://www.w3.org/2000/svg"/>"#);
    /// assert!(Pipeline::new(image())?.check(logo.clone()).is_err());
    /// assert!(Pipeline::new(image().allow_svg())?.check(logo).is_ok());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub struct ImageRule(Image);
    /// Also takes SVG, which can hold scripts.
    fn allow_svg();
}

define_filters! {
    /// An uploaded file.
    pub fn file();
    Filter::validator::<File>("file")
        .takes(Kinds::FILE)
        .message("{field} must be a file")
        .examples(&[accepts("file", "notes.txt").file(b"words"), rejects("file", "notes.txt")]);

    /// An upload whose content is JPEG, PNG, GIF, BMP, WebP, AVIF or HEIC.
    pub fn image() -> ImageRule;
    Filter::validator::<Image>("image")
        .takes(Kinds::FILE)
        .message("{field} must be an image")
        .examples(&[
            accepts("image", "photo.png").file(samples::PNG_3_BY_2),
            accepts("image:allow_svg", "logo.svg").file(samples::SVG),
            rejects("image", "logo.svg").file(samples::SVG),
        ]);

    /// An upload whose content is of a type with one of these extensions. Only among kinds of plain
    /// text, such as `csv` and `txt`, does the name or the declared type decide; the name also tells
    /// an `xlsm` or `xltx` from another workbook. A `jar` or `apk` passes for a `zip` too, and an
    /// `xlsm` for an `xlsx`.
    ///
    /// # Rule arguments
    /// - `extensions`: The usual extensions of the types that pass, such as `pdf` or `jpg`.
    pub fn mimes(extensions: impl IntoIterator<Item: Into<String>>)
        => Mimes { extensions: extensions.into_iter().map(Into::into).collect() };
    Filter::validator::<Mimes>("mimes")
        .takes(Kinds::FILE)
        .message("{field} must be a file of type {extensions}")
        .examples(&[
            accepts("mimes:jpg,png", "photo").file(samples::PNG_3_BY_2),
            accepts("mimes:csv", "stock.csv").file(b"item,count\nrope,3\n"),
            rejects("mimes:jpg,png", "words.png").file(b"plain words"),
        ]);

    /// An upload of one of these media types, found as for `mimes`.
    ///
    /// # Rule arguments
    /// - `types`: The media types that pass. `image/*` stands for every image, SVG included.
    pub fn mimetypes(types: impl IntoIterator<Item: Into<String>>)
        => Mimetypes { types: types.into_iter().map(Into::into).collect() };
    Filter::validator::<Mimetypes>("mimetypes")
        .takes(Kinds::FILE)
        .message("{field} must be a file of type {types}")
        .examples(&[accepts("mimetypes:image/*", "photo.png").file(samples::PNG_3_BY_2), rejects("mimetypes:application/pdf", "words.pdf").file(b"plain words")]);

    /// An upload whose name ends in one of these extensions, in any case. It says nothing about the
    /// content: add `mimes`.
    ///
    /// # Rule arguments
    /// - `extensions`: The extensions that pass, without their dots.
    pub fn extensions(extensions: impl IntoIterator<Item: Into<String>>)
        => Extensions { extensions: extensions.into_iter().map(Into::into).collect() };
    Filter::validator::<Extensions>("extensions")
        .takes(Kinds::FILE)
        .message("{field} must have one of the extensions {extensions}")
        .examples(&[accepts("extensions:txt,md", "NOTES.TXT").file(b"words"), rejects("extensions:txt,md", "notes.txt.exe").file(b"words")]);
}
