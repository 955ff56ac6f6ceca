//! The types of file that can be told apart, and the names that each goes by.

/// A type of file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FileType {
    /// Its media types, separated by spaces.
    media_types: &'static str,
    /// Its extensions, separated by spaces, with the usual one first.
    extensions: &'static str,
    /// The media type of its container, where that is of another group. A sound recording in WebM
    /// passes for `video/webm`, as browsers and PHP label it, but not for `video/*`.
    container: Option<&'static str>,
    /// Whether a group such as `image/*` takes it.
    is_in_group: bool,
}

pub(super) const fn known_as(media_types: &'static str, extensions: &'static str) -> FileType {
    FileType {
        media_types,
        extensions,
        container: None,
        is_in_group: true,
    }
}

pub(super) const EMPTY: FileType = known_as("application/x-empty inode/x-empty", "");
pub(super) const UNKNOWN: FileType = known_as("application/octet-stream", "bin");
pub(super) const TIFF: FileType = known_as("image/tiff", "tif tiff");
pub(super) const POSTSCRIPT: FileType = known_as("application/postscript", "ps eps ai");
pub(super) const PLAIN_TEXT: FileType = known_as("text/plain", "txt text log conf ini");
pub(super) const HTML: FileType = known_as("text/html", "html htm");
pub(super) const XML: FileType = known_as("text/xml application/xml", "xml xsd xsl gpx kml rss");
pub(super) const SVG: FileType = known_as("image/svg+xml image/svg", "svg");
pub(super) const PHP: FileType = known_as("text/x-php application/x-httpd-php", "php");
pub(super) const SCRIPT: FileType = known_as("text/x-shellscript application/x-sh", "sh");
pub(super) const DOC: FileType = known_as("application/msword", "doc dot");
pub(super) const XLS: FileType = known_as("application/vnd.ms-excel", "xls xlt");
pub(super) const PPT: FileType = known_as("application/vnd.ms-powerpoint", "ppt pps");
pub(super) const MSG: FileType = known_as("application/vnd.ms-outlook", "msg");
pub(super) const COMPOUND: FileType = known_as("application/x-ole-storage", "msi");
pub(super) const DOCX: FileType = known_as(
    "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "docx",
);
pub(super) const XLSX: FileType = known_as(
    "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "xlsx",
);
pub(super) const PPTX: FileType = known_as(
    "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    "pptx ppsx",
);
pub(super) const ZIP: FileType = known_as("application/zip application/x-zip-compressed", "zip");
pub(super) const AVIF: FileType = known_as("image/avif", "avif");
pub(super) const HEIF: FileType = known_as("image/heif image/heic", "heic heif hif");
pub(super) const MP4: FileType = known_as("video/mp4", "mp4 m4v");
pub(super) const M4V: FileType = known_as("video/x-m4v video/mp4", "m4v mp4");
pub(super) const M4A: FileType = known_as("audio/m4a audio/x-m4a audio/mp4", "m4a m4b");
pub(super) const MP4_SOUND: FileType =
    known_as(M4A.media_types, "m4a m4b mp4").in_container("video/mp4");
// Phones give the names of MP4 to files of this brand too.
pub(super) const THREE_GP: FileType = known_as("video/3gpp video/3gpp2 video/mp4", "3gp 3g2 mp4");
pub(super) const THREE_GP_SOUND: FileType = known_as(
    "audio/3gpp audio/m4a audio/x-m4a audio/mp4",
    "3gp 3ga 3g2 m4a mp4",
)
.in_container("video/3gpp");
pub(super) const QUICKTIME: FileType = known_as("video/quicktime", "mov qt");
pub(super) const QUICKTIME_SOUND: FileType =
    known_as("audio/quicktime", "mov qt").in_container("video/quicktime");
pub(super) const WEBM: FileType = known_as("video/webm", "webm");
pub(super) const WEBM_SOUND: FileType =
    known_as("audio/webm", "webm weba").in_container("video/webm");
pub(super) const MATROSKA: FileType = known_as("video/x-matroska video/matroska", "mkv");
pub(super) const MATROSKA_SOUND: FileType =
    known_as("audio/x-matroska audio/matroska", "mka mkv").in_container("video/x-matroska");
pub(super) const OGG_VIDEO: FileType =
    known_as("video/ogg application/ogg", "ogv ogg").in_container("audio/ogg");
pub(super) const WMA: FileType =
    known_as("audio/x-ms-wma", "wma asf").in_container("video/x-ms-asf");
pub(super) const MP3: FileType = known_as("audio/mpeg audio/mp3", "mp3 mpga");
pub(super) const MP2: FileType = known_as("audio/mpeg", "mp2 mpga mp3");
pub(super) const AAC: FileType = known_as("audio/aac audio/x-aac", "aac");
pub(super) const WAV: FileType = known_as("audio/wav audio/x-wav audio/wave", "wav");
pub(super) const AIFF: FileType = known_as("audio/aiff audio/x-aiff", "aiff aif aifc");
pub(super) const WOFF: FileType = known_as("font/woff application/font-woff", "woff");
pub(super) const WOFF2: FileType = known_as("font/woff2", "woff2");
pub(super) const TRUE_TYPE: FileType = known_as("font/ttf font/sfnt application/font-sfnt", "ttf");

/// Kinds of plain text. Their content looks alike, so only a name tells one from another.
const PLAIN_TEXT_TYPES: &[FileType] = &[
    PLAIN_TEXT,
    known_as(
        "text/csv application/csv text/x-csv text/comma-separated-values",
        "csv",
    ),
    known_as("text/tab-separated-values", "tsv"),
    known_as("application/json", "json"),
    known_as("application/x-ndjson application/jsonl", "jsonl ndjson"),
    known_as("application/geo+json", "geojson"),
    known_as("application/yaml application/x-yaml text/yaml", "yaml yml"),
    known_as("application/toml", "toml"),
    known_as("text/markdown text/x-markdown", "md markdown"),
    known_as("text/calendar", "ics"),
    known_as("text/vcard text/x-vcard", "vcf vcard"),
    known_as("text/css", "css"),
    known_as("text/javascript application/javascript", "js mjs"),
    known_as("application/sql text/x-sql", "sql"),
    known_as("application/x-tex text/x-tex", "tex"),
    known_as("application/x-subrip", "srt"),
    known_as("text/vtt", "vtt"),
    known_as("message/rfc822", "eml"),
    known_as("application/x-pem-file", "pem crt csr"),
];

/// Types that the content shows, with more names than `infer` has for them. What `infer` finds
/// becomes the first entry with its extension.
const CONTENT_TYPES: &[FileType] = &[
    UNKNOWN,
    HTML,
    XML,
    SVG,
    PHP,
    SCRIPT,
    DOC,
    XLS,
    PPT,
    MSG,
    COMPOUND,
    DOCX,
    XLSX,
    PPTX,
    ZIP,
    AVIF,
    HEIF,
    MP4,
    M4V,
    M4A,
    MP4_SOUND,
    THREE_GP,
    THREE_GP_SOUND,
    WEBM,
    WEBM_SOUND,
    MATROSKA,
    MATROSKA_SOUND,
    MP3,
    MP2,
    AAC,
    WAV,
    AIFF,
    WOFF,
    WOFF2,
    TRUE_TYPE,
    known_as("image/jpeg image/jpg image/pjpeg", "jpg jpeg jpe jfif"),
    TIFF,
    known_as("image/bmp image/x-ms-bmp", "bmp"),
    known_as("image/vnd.microsoft.icon image/x-icon", "ico"),
    QUICKTIME,
    known_as("video/x-msvideo video/avi", "avi"),
    known_as("video/mpeg", "mpg mpeg"),
    known_as("video/x-ms-wmv video/x-ms-asf", "wmv wma asf"),
    known_as("audio/ogg application/ogg", "ogg oga ogv").in_container("video/ogg"),
    known_as("audio/opus audio/ogg", "opus ogg oga"),
    known_as("audio/flac audio/x-flac", "flac"),
    known_as("audio/midi", "midi mid"),
    known_as("font/otf font/sfnt application/font-sfnt", "otf"),
    known_as("application/vnd.ms-fontobject", "eot"),
    known_as("application/rtf text/rtf", "rtf"),
    POSTSCRIPT,
    known_as("application/gzip application/x-gzip", "gz gzip tgz"),
    known_as(
        "application/vnd.rar application/x-rar application/x-rar-compressed",
        "rar",
    ),
    known_as(
        "application/vnd.microsoft.portable-executable application/x-dosexec",
        "exe dll",
    ),
];

impl FileType {
    const fn in_container(mut self, media_type: &'static str) -> Self {
        self.container = Some(media_type);
        self
    }

    /// The same type, which only its exact media types match.
    pub(super) const fn in_no_group(mut self) -> Self {
        self.is_in_group = false;
        self
    }

    pub(super) fn usual_media_type(self) -> &'static str {
        self.media_types.split(' ').next().unwrap_or_default()
    }

    pub(super) fn usual_extension(self) -> Option<&'static str> {
        self.extensions.split_whitespace().next()
    }

    pub(super) fn has_extension(self, extension: &str) -> bool {
        self.extensions
            .split_whitespace()
            .any(|own| own.eq_ignore_ascii_case(extension))
    }

    /// `pattern` is a media type, or a group of them such as `image/*`.
    pub(super) fn has_media_type(self, pattern: &str) -> bool {
        if self
            .container
            .is_some_and(|own| own.eq_ignore_ascii_case(pattern))
        {
            return true;
        }
        self.media_types
            .split_whitespace()
            .any(|own| match pattern.strip_suffix("/*") {
                Some(_) if !self.is_in_group => false,
                Some(group) => {
                    group == "*"
                        || own
                            .split('/')
                            .next()
                            .is_some_and(|own| own.eq_ignore_ascii_case(group))
                }
                None => own.eq_ignore_ascii_case(pattern),
            })
    }

    /// The first kind of plain text that is `wanted`.
    pub(super) fn plain_text(wanted: impl Fn(Self) -> bool) -> Option<Self> {
        PLAIN_TEXT_TYPES
            .iter()
            .copied()
            .find(|&known| wanted(known))
    }

    /// Whether any file could be found to be of the type with this extension.
    pub(super) fn is_known_extension(extension: &str) -> bool {
        PLAIN_TEXT_TYPES
            .iter()
            .chain(CONTENT_TYPES)
            .any(|known| known.has_extension(extension))
            || infer::is_supported(&extension.to_ascii_lowercase())
            // `infer` minds the case, and spells `Z` with a capital.
            || infer::is_supported(&extension.to_ascii_uppercase())
    }
}

impl From<infer::Type> for FileType {
    fn from(found: infer::Type) -> Self {
        let fuller = CONTENT_TYPES
            .iter()
            .find(|known| known.has_extension(found.extension()));
        fuller
            .copied()
            .unwrap_or(known_as(found.mime_type(), found.extension()))
    }
}
