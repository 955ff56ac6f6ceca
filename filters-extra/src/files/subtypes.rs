//! Files that are of two types at once: a JAR is a ZIP archive, and passes for either.

use std::io;

use reqsieve_core::plugin::Upload;

use super::file_type::{DOCX, FileType, PLAIN_TEXT, PPT, PPTX, UNKNOWN, XLSX, XML, ZIP, known_as};
use super::read::fill;
use super::sniff::{entry_names, zip_list};

/// What tells a file from others of its general type.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    /// Only its extension, since what differs is compressed or is mere text.
    Name,
    /// The name of an entry in the archive begins so.
    Entry(&'static str),
    /// These bytes are at this offset.
    Bytes(usize, &'static [u8]),
}

use Sign::{Bytes, Entry, Name};

const XLSM: &str = "application/vnd.ms-excel.sheet.macroEnabled.12";
const DOCM: &str = "application/vnd.ms-word.document.macroEnabled.12";
const PPTM: &str = "application/vnd.ms-powerpoint.presentation.macroEnabled.12";

/// The general type, the sign, the media types and the extensions. The more special comes first: an
/// APK may have a JAR's manifest.
#[rustfmt::skip]
const SUBTYPES: &[(FileType, Sign, &str, &str)] = &[
    (XLSX, Entry("xl/vbaProject.bin"), XLSM, "xlsm"),
    (XLSX, Name, XLSM, "xlsm"),
    (XLSX, Name, "application/vnd.openxmlformats-officedocument.spreadsheetml.template", "xltx"),
    (XLSX, Name, "application/vnd.ms-excel.template.macroEnabled.12", "xltm"),
    (XLSX, Name, "application/vnd.ms-excel.addin.macroEnabled.12", "xlam"),
    (DOCX, Entry("word/vbaProject.bin"), DOCM, "docm"),
    (DOCX, Name, DOCM, "docm"),
    (DOCX, Name, "application/vnd.openxmlformats-officedocument.wordprocessingml.template", "dotx"),
    (DOCX, Name, "application/vnd.ms-word.template.macroEnabled.12", "dotm"),
    (PPTX, Entry("ppt/vbaProject.bin"), PPTM, "pptm"),
    (PPTX, Name, PPTM, "pptm"),
    (PPTX, Name, "application/vnd.ms-powerpoint.slideshow.macroEnabled.12", "ppsm"),
    (PPTX, Name, "application/vnd.openxmlformats-officedocument.presentationml.template", "potx"),
    (PPTX, Name, "application/vnd.ms-powerpoint.template.macroEnabled.12", "potm"),
    (PPT, Name, "application/vnd.ms-powerpoint", "pot"),
    (ZIP, Entry("xl/workbook.bin"), "application/vnd.ms-excel.sheet.binary.macroEnabled.12", "xlsb"),
    (ZIP, Entry("visio/document.xml"), "application/vnd.ms-visio.drawing.main+xml", "vsdx"),
    (ZIP, Entry("FixedDocumentSequence.fdseq"), "application/vnd.ms-xpsdocument application/oxps", "xps oxps"),
    (ZIP, Entry("FixedDocSeq.fdseq"), "application/vnd.ms-xpsdocument application/oxps", "xps oxps"),
    (ZIP, Bytes(30, b"mimetypeapplication/vnd.oasis.opendocument.graphics"), "application/vnd.oasis.opendocument.graphics", "odg"),
    (ZIP, Entry("AndroidManifest.xml"), "application/vnd.android.package-archive", "apk"),
    (ZIP, Entry("BundleConfig.pb"), "application/x-android-app-bundle", "aab"),
    (ZIP, Entry("Payload/"), "application/x-ios-app", "ipa"),
    (ZIP, Entry("WEB-INF/"), "application/java-archive", "war"),
    (ZIP, Entry("META-INF/MANIFEST.MF"), "application/java-archive application/x-java-archive", "jar"),
    (ZIP, Entry("doc.kml"), "application/vnd.google-earth.kmz", "kmz"),
    (ZIP, Entry("3D/3dmodel.model"), "model/3mf", "3mf"),
    (ZIP, Name, "application/vnd.apple.pages", "pages"),
    (ZIP, Name, "application/vnd.apple.numbers", "numbers"),
    (ZIP, Name, "application/vnd.apple.keynote", "key"),
    (ZIP, Name, "application/vnd.comicbook+zip", "cbz"),
    (UNKNOWN, Bytes(0, b"glTF"), "model/gltf-binary", "glb"),
    (UNKNOWN, Bytes(0, b"PAR1"), "application/vnd.apache.parquet", "parquet"),
    (XML, Name, "application/xliff+xml", "xlf xliff"),
    (PLAIN_TEXT, Name, "image/vnd.dxf", "dxf"),
    (PLAIN_TEXT, Name, "model/gltf+json", "gltf"),
    (PLAIN_TEXT, Name, "model/obj", "obj"),
    (PLAIN_TEXT, Name, "application/x-ipynb+json", "ipynb"),
    (PLAIN_TEXT, Name, "application/vnd.apple.mpegurl audio/x-mpegurl", "m3u8 m3u"),
    (PLAIN_TEXT, Name, "text/x-gettext-translation", "po pot"),
    (PLAIN_TEXT, Name, "application/x-pem-file", "key cer pub"),
];

fn all() -> impl Iterator<Item = (FileType, Sign, FileType)> {
    SUBTYPES
        .iter()
        .map(|&(general, sign, media_types, extensions)| {
            (
                general,
                sign,
                known_as(media_types, extensions).in_no_group(),
            )
        })
}

pub(super) fn is_known_extension(extension: &str) -> bool {
    all().any(|(.., subtype)| subtype.has_extension(extension))
}

/// The first `wanted` subtype that an upload of the type `found` is of. Without an `extension`
/// only the content counts.
pub(super) fn find(
    upload: &Upload,
    found: FileType,
    extension: Option<&str>,
    wanted: impl Fn(FileType) -> bool,
) -> io::Result<Option<FileType>> {
    let mut list = None;
    for (_, sign, subtype) in all().filter(|&(general, _, own)| general == found && wanted(own)) {
        let has_sign = match sign {
            Name => extension.is_some_and(|extension| subtype.has_extension(extension)),
            Entry(start) => {
                let list = match &mut list {
                    Some(list) => list,
                    unread => unread.insert(zip_list(upload.open()?)?),
                };
                entry_names(list).any(|name| name.starts_with(start.as_bytes()))
            }
            Bytes(offset, bytes) => {
                let mut head = [0; 128];
                let rest = fill(&mut upload.open()?, &mut head)?.get(offset..);
                rest.is_some_and(|rest| rest.starts_with(bytes))
            }
        };
        if has_sign {
            return Ok(Some(subtype));
        }
    }
    Ok(None)
}
