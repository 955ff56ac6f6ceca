use reqsieve_core::Upload;
use reqsieve_filters_extra::*;

use crate::support::*;

/// A ZIP archive with only as much as tells the names of its entries.
fn archive(name: &str, entries: &[&str]) -> Upload {
    let entry = |name: &&str| [&b"PK\x01\x02"[..], &[0; 42], name.as_bytes()].concat();
    let list: Vec<u8> = entries.iter().flat_map(entry).collect();
    let size = u32::try_from(list.len()).unwrap().to_le_bytes();
    let end = [&b"PK\x05\x06"[..], &[0; 8], &size, &[0; 6]].concat();
    Upload::new(
        name,
        None,
        [&b"PK\x03\x04"[..], &[0; 26], &list, &end].concat(),
    )
}

#[test]
fn an_archive_is_known_by_its_entries() {
    let jar = || archive("a", &["META-INF/MANIFEST.MF"]);
    let apk = || archive("a", &["META-INF/MANIFEST.MF", "AndroidManifest.xml"]);
    assert_verdicts("mimes:jar", &[jar()], &[archive("a.jar", &["notes.txt"])]);
    assert_verdicts("mimes:apk", &[apk()], &[jar()]);
    assert_verdicts("mimes:zip", &[jar(), apk()], &[]);
    assert_verdicts("mimetypes:application/java-archive", &[jar()], &[]);
    assert_eq!(apk().extension_by_content().unwrap(), Some("apk"));
    assert_eq!(
        jar().media_type_by_content().unwrap(),
        "application/java-archive"
    );
}

#[test]
fn macros_or_the_name_make_a_workbook_an_xlsm() {
    let plain = |name| archive(name, &["xl/workbook.xml"]);
    let with_macros = || archive("a.xlsx", &["xl/workbook.xml", "xl/vbaProject.bin"]);
    let document = || archive("a.xlsm", &["word/document.xml", "word/vbaProject.bin"]);
    assert_verdicts(
        "mimes:xlsm",
        &[with_macros(), plain("a.XLSM")],
        &[plain("a.xlsx"), document()],
    );
    assert_verdicts("mimes:xlsx", &[with_macros(), plain("a.xlsm")], &[]);
    assert_verdicts("mimes:docm", &[document()], &[with_macros()]);
    assert_eq!(
        plain("a.xlsm").extension_by_content().unwrap(),
        Some("xlsx")
    );
}

#[test]
fn a_subtype_is_in_no_group() {
    let model = || [Upload::new("a", None, &b"glTF\x02\0\0\0\0\x01"[..])];
    let other = [Upload::new("a.glb", None, &b"\0\x01"[..])];
    assert_verdicts("mimes:glb", &model(), &other);
    assert_verdicts("mimetypes:model/*", &[], &model());
}
