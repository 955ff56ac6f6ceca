//! Tells a file's type from its content.

use std::io::{self, Read, Seek, SeekFrom};

use super::file_type::{self, FileType};
use super::media::media_type;
use super::read::{fill, find};

/// How much of a file is looked at, at its start and wherever it keeps a table of contents.
const WINDOW: usize = 8 * 1024;
const ZIP_WINDOW: usize = 256 * 1024;

/// Gives [`file_type::PLAIN_TEXT`] for all text in which nothing shows a more exact type.
pub(super) fn sniff(mut file: impl Read + Seek) -> io::Result<FileType> {
    let mut buffer = [0; WINDOW];
    let head = fill(&mut file, &mut buffer)?;
    if head.is_empty() {
        return Ok(file_type::EMPTY);
    }
    if let Some(encoding) = text_encoding(head) {
        // Many signatures are a few letters, with which any table might start (`BMI,age`).
        let is_document = [&b"%PDF-"[..], b"{\\rtf", b"%!PS"]
            .iter()
            .any(|mark| head.starts_with(mark));
        if !is_document {
            return Ok(text_type(to_lowercase_ascii(&mut buffer, encoding)));
        }
    }
    if head.starts_with(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1") {
        return compound_type(file, head);
    }
    if let Some(found) = media_type(&mut file, head)? {
        return Ok(found);
    }
    if let Some(found) = rarer_signature_type(head) {
        return Ok(found);
    }
    match infer::get(head).map_or(file_type::UNKNOWN, FileType::from) {
        file_type::ZIP | file_type::DOCX | file_type::XLSX | file_type::PPTX => zip_type(file),
        found => Ok(found),
    }
}

/// Variants of common types that `infer` does not know.
fn rarer_signature_type(head: &[u8]) -> Option<FileType> {
    match (head.first_chunk::<4>()?, head.get(8..12)?) {
        (b"wOFF", _) => Some(file_type::WOFF),
        (b"wOF2", _) => Some(file_type::WOFF2),
        // BigTIFF, and EPS behind a header that points to its preview.
        (b"II+\0" | b"MM\0+", _) => Some(file_type::TIFF),
        (b"\xC5\xD0\xD3\xC6", _) => Some(file_type::POSTSCRIPT),
        (b"true", _) if head[4] == 0 => Some(file_type::TRUE_TYPE),
        (b"FORM", b"AIFC") => Some(file_type::AIFF),
        (b"RF64" | b"RIFX", b"WAVE") => Some(file_type::WAV),
        _ => None,
    }
}

/// Which bytes of a text hold its ASCII characters: every one, or in UTF-16 every second.
#[derive(Clone, Copy)]
struct Encoding {
    start: usize,
    end: usize,
    step: usize,
}

/// Text is what holds none of the control characters that only binary files use.
fn text_encoding(head: &[u8]) -> Option<Encoding> {
    let is_binary = |unit: u16| matches!(unit, 0..=6 | 14..=25 | 28..=31);
    let (pairs, _) = head.as_chunks::<2>();
    let (start, step, is_binary) = match head {
        [0xFF, 0xFE, ..] => (
            2,
            2,
            pairs
                .iter()
                .any(|&pair| is_binary(u16::from_le_bytes(pair))),
        ),
        [0xFE, 0xFF, ..] => (
            3,
            2,
            pairs
                .iter()
                .any(|&pair| is_binary(u16::from_be_bytes(pair))),
        ),
        _ => (
            if head.starts_with(b"\xEF\xBB\xBF") {
                3
            } else {
                0
            },
            1,
            head.iter().any(|&byte| is_binary(byte.into())),
        ),
    };
    (!is_binary).then_some(Encoding {
        start,
        end: head.len(),
        step,
    })
}

/// Rewrites a text in place as one lower-case byte for each character, which is enough to find markup in it.
fn to_lowercase_ascii(buffer: &mut [u8], encoding: Encoding) -> &[u8] {
    let mut length = 0;
    for from in (encoding.start..encoding.end).step_by(encoding.step) {
        buffer[length] = buffer[from].to_ascii_lowercase();
        length += 1;
    }
    &buffer[..length]
}

fn text_type(text: &[u8]) -> FileType {
    const HTML_TAGS: [&[u8]; 14] = [
        b"html", b"head", b"body", b"title", b"meta", b"script", b"style", b"iframe", b"table",
        b"div", b"h1", b"p", b"a", b"img",
    ];
    let text = text.trim_ascii_start();
    if text.starts_with(b"<?php") || text.starts_with(b"<?=") {
        return file_type::PHP;
    }
    if text.starts_with(b"#!/") {
        return file_type::SCRIPT;
    }
    match first_element(text) {
        Some(b"svg" | b"svg:svg") => file_type::SVG,
        Some(b"html") => file_type::HTML,
        _ if text.starts_with(b"<!doctype html") => file_type::HTML,
        _ if text.starts_with(b"<?xml") => file_type::XML,
        Some(name) if HTML_TAGS.contains(&name) => file_type::HTML,
        Some(_) => file_type::XML,
        None => file_type::PLAIN_TEXT,
    }
}

/// The name of the element that the text starts with, after declarations and comments.
fn first_element(mut text: &[u8]) -> Option<&[u8]> {
    loop {
        text = text.trim_ascii_start();
        let end: &[u8] = match text {
            [b'<', b'!', b'-', b'-', ..] => b"-->",
            // A document type may hold declarations of its own, in brackets.
            [b'<', b'!' | b'?', ..] | [b']', ..] => b">",
            [b'<', rest @ ..] => {
                let length = rest
                    .iter()
                    .position(|&byte| !byte.is_ascii_alphanumeric() && !b":_-".contains(&byte))?;
                let (name, after) = rest.split_at(length);
                let is_tag =
                    name.first()?.is_ascii_alphabetic() && b" \t\r\n/>".contains(after.first()?);
                return is_tag.then_some(name);
            }
            _ => return None,
        };
        text = text.get(find(text, end)? + end.len()..)?;
    }
}

/// Office documents are ZIP archives, known by an entry in the list at the archive's end.
fn zip_type(file: impl Read + Seek) -> io::Result<FileType> {
    const MAIN_ENTRIES: [(&[u8], FileType); 3] = [
        (b"word/document", file_type::DOCX),
        (b"xl/workbook.xml", file_type::XLSX),
        (b"ppt/presentation.xml", file_type::PPTX),
    ];
    let list = zip_list(file)?;
    let found = entry_names(&list).find_map(|name| {
        MAIN_ENTRIES
            .iter()
            .find(|(entry, _)| name.starts_with(entry))
    });
    Ok(found.map_or(file_type::ZIP, |&(_, found)| found))
}

/// The end of a ZIP archive, from its list of entries on.
pub(super) fn zip_list(mut file: impl Read + Seek) -> io::Result<Vec<u8>> {
    let size = file.seek(SeekFrom::End(0))?;
    file.seek(SeekFrom::Start(size.saturating_sub(ZIP_WINDOW as u64)))?;
    let mut tail = Vec::new();
    file.read_to_end(&mut tail)?;
    // An archive may hold a document uncompressed, list and all, so start at the outer list.
    let end_record = tail
        .windows(4)
        .rposition(|window| window == b"PK\x05\x06")
        .unwrap_or(0);
    let list_size = tail
        .get(end_record + 12..)
        .and_then(<[u8]>::first_chunk)
        .map_or(0, |&size| u32::from_le_bytes(size));
    Ok(tail.split_off(end_record.saturating_sub(list_size as usize)))
}

/// For each entry, the rest of the list from the entry's name on.
pub(super) fn entry_names(list: &[u8]) -> impl Iterator<Item = &[u8]> {
    (0..list.len()).filter_map(|at| list[at..].strip_prefix(b"PK\x01\x02")?.get(42..))
}

/// Older Office documents are compound files, known by the class of their root entry, or else
/// by the name of a stream.
fn compound_type(mut file: impl Read + Seek, head: &[u8]) -> io::Result<FileType> {
    const ENTRY_SIZE: usize = 128;
    const CLASSES: [(u32, FileType); 5] = [
        (0x0002_0906, file_type::DOC),
        (0x0002_0810, file_type::XLS),
        (0x0002_0820, file_type::XLS),
        (0x6481_8D10, file_type::PPT),
        (0x0002_0D0B, file_type::MSG),
    ];
    const STREAMS: [(&str, FileType); 4] = [
        ("WordDocument", file_type::DOC),
        ("Workbook", file_type::XLS),
        ("Book", file_type::XLS),
        ("PowerPoint Document", file_type::PPT),
    ];
    let number_at = |bytes: &[u8], at: usize| {
        bytes
            .get(at..)?
            .first_chunk()
            .copied()
            .map(u32::from_le_bytes)
    };
    let (Some(&sector_bits @ (9 | 12)), Some(first_sector)) = (head.get(30), number_at(head, 48))
    else {
        return Ok(file_type::COMPOUND);
    };
    file.seek(SeekFrom::Start(
        (u64::from(first_sector) + 1) << sector_bits,
    ))?;
    let mut buffer = [0; WINDOW];
    let directory = fill(&mut file, &mut buffer)?;
    let by_class = CLASSES
        .iter()
        .find(|(class, _)| number_at(directory, 80) == Some(*class))
        .map(|&(_, found)| found);
    let by_stream = || {
        directory.chunks_exact(ENTRY_SIZE).find_map(|entry| {
            let is_named = |name: &str| {
                name.bytes()
                    .chain([0])
                    .flat_map(|byte| [byte, 0])
                    .zip(entry)
                    .all(|(wanted, &found)| wanted == found)
            };
            STREAMS
                .iter()
                .find(|(name, _)| is_named(name))
                .map(|&(_, found)| found)
        })
    };
    Ok(by_class.or_else(by_stream).unwrap_or(file_type::COMPOUND))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn type_of(content: &[u8]) -> FileType {
        sniff(io::Cursor::new(content)).unwrap()
    }

    fn archive(first_content: &[u8], names: &[&str]) -> Vec<u8> {
        let list: Vec<u8> = names
            .iter()
            .flat_map(|name| [&b"PK\x01\x02"[..], &[0; 42], name.as_bytes()].concat())
            .collect();
        let size = u32::try_from(list.len()).unwrap().to_le_bytes();
        [
            &b"PK\x03\x04"[..],
            &[0; 26],
            first_content,
            &list,
            b"PK\x05\x06",
            &[0; 8],
            &size,
            &[0; 6],
        ]
        .concat()
    }

    fn compound_file(stream: &str) -> Vec<u8> {
        let mut file = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1".to_vec();
        file.resize(512 + 128, 0);
        file[30] = 9;
        file.extend(stream.encode_utf16().flat_map(u16::to_le_bytes));
        file.resize(1024, 0);
        file
    }

    #[test]
    fn text_that_starts_like_a_signature_is_text() {
        for text in [
            &b"BMI,age\n22,30"[..],
            b"MZ;Mozambique",
            b"ID3,x",
            b"GIF89a",
            b"caf\xE9",
            b"\xFF\xFEa\0,\0b\0",
            b"<3 you",
            b"<a@example.com>",
        ] {
            assert_eq!(type_of(text), file_type::PLAIN_TEXT, "{text:?}");
        }
    }

    #[test]
    fn markup_is_known_by_its_first_element() {
        let table: [(&[u8], _); 8] = [
            (b"\xEF\xBB\xBF<?xml version='1.0'?>\n<!-- a > b -->\n<!DOCTYPE svg [<!ENTITY a 'b'>]><svg/>", file_type::SVG),
            (b"\xFE\xFF\0<\0s\0v\0g\0>", file_type::SVG),
            (b"<?xml version='1.0'?><feed><svg/></feed>", file_type::XML),
            (b"<order>", file_type::XML),
            (b" <!DOCTYPE html><main>", file_type::HTML),
            (b"<SCRIPT>x()</SCRIPT>", file_type::HTML),
            (b"<?php echo 1;", file_type::PHP),
            (b"#!/bin/sh", file_type::SCRIPT),
        ];
        for (content, expected) in table {
            assert_eq!(
                type_of(content),
                expected,
                "{}",
                String::from_utf8_lossy(content)
            );
        }
    }

    #[test]
    fn documents_are_known_in_any_order_of_entries() {
        let sheet = archive(
            b"",
            &["docProps/app.xml", "xl/styles.xml", "xl/workbook.xml"],
        );
        assert_eq!(type_of(&sheet), file_type::XLSX);
        assert_eq!(type_of(&archive(&sheet, &["sheet.xlsx"])), file_type::ZIP);
        assert_eq!(
            type_of(&archive(b"", &["word/document.xml"])),
            file_type::DOCX
        );
        assert_eq!(type_of(&compound_file("Workbook")), file_type::XLS);
        assert_eq!(type_of(&compound_file("Workbooks")), file_type::COMPOUND);
        assert!(type_of(b"%PDF-1.7\n1 0 obj").has_extension("pdf"));
        assert!(type_of(b"\xFF\xD8\xFF\xE0\0\x10JFIF\0").has_extension("jpeg"));
    }

    proptest! {
        #[test]
        fn a_damaged_file_still_has_a_type(is_zip: bool, length in 0..1024_usize, damage: Vec<(prop::sample::Index, u8)>) {
            let mut file = if is_zip { archive(b"", &["word/document.xml"]) } else { compound_file("Book") };
            for (at, byte) in damage.iter().take(8) {
                *at.get_mut(&mut file) = *byte;
            }
            file.truncate(length);
            prop_assert!(sniff(io::Cursor::new(file)).is_ok());
        }
    }
}
