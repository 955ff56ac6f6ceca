use reqsieve_core::Upload;
use reqsieve_filters_extra::UploadExt;

const GIF: &[u8] = b"GIF89a\x01\0\x01\0<script>x()</script>";

#[test]
fn an_extension_is_kept_only_if_the_content_bears_it_out() {
    for (sent, content, stored) in [
        ("a.html", GIF, "a.gif"),
        ("a", GIF, "a.gif"),
        ("a.GIF", GIF, "a.gif"),
        ("a.html. ", GIF, "a_html.gif"),
        ("a.php.gif", GIF, "a_php.gif"),
        (".htaccess", GIF, "htaccess.gif"),
        ("-..html", GIF, "upload.gif"),
        ("a.jpeg", b"\xFF\xD8\xFF\xE0\0\x10", "a.jpeg"),
        ("a.csv", b"a,b", "a.csv"),
        ("a.html", b"words <script>x()</script>", "a.txt"),
        ("a.html", b"<html>", "a.html"),
        ("a.png", b"<html>", "a.txt"),
        ("a.png", b"<svg/>", "a.txt"),
        ("a.php", b"<?php x();", "a.txt"),
        ("a.png", b"MZ\x90\0", "a.bin"),
        ("a.html", b"\x01<script>x()</script>", "a.bin"),
        ("a.html", b"", "a.bin"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let upload = Upload::new(sent, None, content);
        let path = upload.store_by_content(&folder).unwrap();
        assert_eq!(path, folder.path().join(stored), "{sent}");
        assert_eq!(std::fs::read(path).unwrap(), content);
    }
}

#[test]
fn a_taken_name_gets_a_number() {
    let folder = tempfile::tempdir().unwrap();
    let store = || Upload::new("a.html", None, GIF).store_by_content(&folder);
    store().unwrap();
    assert_eq!(store().unwrap(), folder.path().join("a-1.gif"));
}
