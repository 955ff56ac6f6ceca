//! The size of a picture as it is shown. Every picture here is stored 3 wide and 2 high.

use reqsieve_core::Upload;

use crate::support::*;

fn little_endian_tags(tags: &[(u16, u16)]) -> Vec<u8> {
    let mut data = b"II*\0\x08\0\0\0".to_vec();
    data.extend([tags.len() as u8, 0]);
    for (tag, value) in tags {
        data.extend([*tag, 3, 1, 0, *value, 0].map(u16::to_le_bytes).concat());
    }
    data
}

fn big_endian_exif(orientation: u8) -> Vec<u8> {
    let start = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0";
    [&start[..], &[orientation, 0, 0]].concat()
}

fn jpeg(exif: &[u8]) -> Vec<u8> {
    [
        &b"\xFF\xD8\xFF\xE1\0\x0Anot exif\xFF\xE1\0"[..],
        &[exif.len() as u8 + 8],
        b"Exif\0\0",
        exif,
        b"\xFF\xC0\0\x0B\x08\0\x02\0\x03\x01\x01\x11\0",
    ]
    .concat()
}

fn pictures(orientation: u8) -> Vec<Upload> {
    let exif = big_endian_exif(orientation);
    let size = u32::try_from(exif.len()).unwrap();
    let tags = little_endian_tags(&[(0x100, 3), (0x101, 2), (0x112, orientation.into())]);
    let png_start = b"\x89PNG\r\n\x1A\n\0\0\0\x0DIHDR\0\0\0\x03\0\0\0\x02\x08\0\0\0\0crc!";
    let webp_start = b"RIFF\0\0\0\0WEBPVP8X\x0A\0\0\0\x08\0\0\0\x02\0\0\x01\0\0VP8L\x01\0\0\0x\0";
    [
        jpeg(&exif),
        jpeg(&tags),
        [&png_start[..], &size.to_be_bytes(), b"eXIf", &exif].concat(),
        [&webp_start[..], b"EXIF", &size.to_le_bytes(), &exif].concat(),
        tags,
    ]
    .map(|content| Upload::new("a", None, content))
    .into()
}

#[test]
fn an_exif_orientation_turns_the_picture() {
    let lying: Vec<_> = [0, 1, 2, 3, 4, 9].into_iter().flat_map(pictures).collect();
    let upright: Vec<_> = (5..=8).flat_map(pictures).collect();
    assert_verdicts("dimensions:width=3,height=2", &lying, &upright);
    assert_verdicts("dimensions:width=2,height=3", &upright, &lying);
}

#[test]
fn damaged_exif_data_is_ignored() {
    let damaged = [
        &b"II*\0\xFF\xFF\xFF\xFF"[..],
        b"MM\0*\0\0\0\x08\xFF\xFF",
        b"",
    ]
    .map(|exif| Upload::new("a", None, jpeg(exif)));
    assert_verdicts("dimensions:width=3,height=2", &damaged, &[]);
}

#[test]
fn every_kind_of_bitmap_has_its_size() {
    let bitmap = |header: &[u8]| Upload::new("a", None, [&b"BM"[..], &[0; 12], header].concat());
    let bitmaps = [
        bitmap(b"\x28\0\0\0\x03\0\0\0\x02\0\0\0"),
        bitmap(b"\x28\0\0\0\x03\0\0\0\xFE\xFF\xFF\xFF"),
        bitmap(b"\x0C\0\0\0\x03\0\x02\0\x01\0\x18\0"),
    ];
    assert_verdicts("dimensions:width=3,height=2", &bitmaps, &[bitmap(b"\x28")]);
}
