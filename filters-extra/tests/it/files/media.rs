//! Sound, video and fonts. The files hold only the structure that tells their type.

use proptest::prelude::*;
use reqsieve_core::{Pipeline, Upload};

use crate::support::*;

fn upload(content: impl Into<Vec<u8>>) -> Upload {
    Upload::new("a", None, content)
}

fn mp4_box(name: &str, content: &[u8]) -> Vec<u8> {
    let size = u32::try_from(content.len() + 8).unwrap().to_be_bytes();
    [&size, name.as_bytes(), content].concat()
}

/// The list of tracks comes after the data, as a recorder writes it.
fn mp4(main_brand: &str, other_brands: &str, tracks: &[&str]) -> Vec<u8> {
    let track = |kind: &&str| {
        let handler = mp4_box("hdlr", &[&[0; 8], kind.as_bytes(), &[0; 13]].concat());
        let media = mp4_box("mdia", &[mp4_box("mdhd", &[0; 24]), handler].concat());
        mp4_box("trak", &[mp4_box("tkhd", &[0; 84]), media].concat())
    };
    let brands = format!("{main_brand}\0\0\0\0{other_brands}");
    [
        mp4_box("ftyp", brands.as_bytes()),
        mp4_box("mdat", &b"vide".repeat(5000)),
        mp4_box("moov", &tracks.iter().flat_map(track).collect::<Vec<_>>()),
    ]
    .concat()
}

/// The segment has no size, as in a browser's recording. Track kinds: 1 is video, 2 sound.
fn matroska(name: &str, tracks: &[u8]) -> Vec<u8> {
    let element = |id: &[u8], content: &[u8]| [id, &[0x80 | content.len() as u8], content].concat();
    let track = |&kind| element(b"\xAE", &[0xD7, 0x81, 1, 0x83, 0x81, kind]);
    [
        element(b"\x1A\x45\xDF\xA3", &element(b"\x42\x82", name.as_bytes())),
        b"\x18\x53\x80\x67\x01\xFF\xFF\xFF\xFF\xFF\xFF\xFF".to_vec(),
        element(b"\xEC", &[0x83, 0x81, 1]),
        element(
            b"\x16\x54\xAE\x6B",
            &tracks.iter().flat_map(track).collect::<Vec<_>>(),
        ),
        b"\x1F\x43\xB6\x75\xFF".to_vec(),
    ]
    .concat()
}

fn padded(start: &[u8]) -> Vec<u8> {
    [start, &[0; 60]].concat()
}

/// A tag of 16 KiB, as with a cover picture.
fn tagged(start: &[u8]) -> Vec<u8> {
    [&b"ID3\x04\0\0\0\x01\0\0"[..], &[0; 1 << 14], &padded(start)].concat()
}

#[test]
fn the_tracks_tell_sound_from_video() {
    let sounds = [
        mp4("mp42", "isom", &["soun"]),
        mp4("3gp4", "isom", &["soun"]),
        mp4("M4B ", "isom", &["soun", "vide"]),
        matroska("webm", &[2]),
        matroska("matroska", &[2, 2]),
        mp4("qt  ", "", &["soun"]),
        padded(b"OggS\0\x02\x01vorbis"),
    ]
    .map(upload);
    let videos = [
        mp4("isom", "", &["soun", "vide"]),
        mp4("3gp4", "isom", &["vide"]),
        matroska("webm", &[2, 1]),
        matroska("matroska", &[1]),
        padded(b"OggS\0\x02\x80theora"),
    ]
    .map(upload);
    assert_verdicts("mimetypes:audio/*", &sounds, &videos);
    assert_verdicts("mimetypes:video/*", &videos, &sounds);
    assert_verdicts("mimes:m4a", &sounds[..3], &videos);
    assert_verdicts("mimetypes:audio/webm", &sounds[3..4], &videos);
}

#[test]
fn a_recording_still_passes_under_its_containers_name() {
    let [in_mp4, in_webm] = [mp4("isom", "", &["soun"]), matroska("webm", &[2])].map(upload);
    let (in_mp4, in_webm) = (&[in_mp4], &[in_webm]);
    for rule in ["mimes:mp4", "mimetypes:video/mp4"] {
        assert_verdicts(rule, in_mp4, in_webm);
    }
    for rule in ["mimes:webm", "mimetypes:video/webm"] {
        assert_verdicts(rule, in_webm, in_mp4);
    }
}

#[test]
fn brands_tell_mp4_from_its_relatives() {
    let film = |(main, others)| upload(mp4(main, others, &["vide"]));
    let films = [("M4V ", ""), ("XAVC", "mp42"), ("iso8", ""), ("MSNV", "")].map(film);
    let photos = [
        ("avif", ""),
        ("mif1", "avif"),
        ("heic", ""),
        ("msf1", "hevciso8"),
    ]
    .map(film);
    let others = [("crx ", "isom"), ("qt  ", ""), ("abcd", "")].map(film);
    assert_verdicts("mimes:mp4", &films, &[&photos[..], &others].concat());
    assert_verdicts("image", &photos, &[&films[..], &others].concat());
    assert_verdicts("mimes:avif", &photos[..2], &photos[2..]);
}

#[test]
fn sound_is_known_with_or_without_a_tag() {
    let mp3 = [
        padded(b"\xFF\xFB\x90"),
        padded(b"\xFF\xFA\x90"),
        padded(b"\xFF\xE3\x18"),
        tagged(b"\xFF\xFB\x90"),
    ]
    .map(upload);
    let flac = [padded(b"fLaC"), tagged(b"fLaC"), tagged(&tagged(b"fLaC"))].map(upload);
    let aac = [padded(b"\xFF\xF0\x50"), tagged(b"\xFF\xF1\x50")].map(upload);
    let noise = [padded(b"\xFF\xEB\x90"), padded(b"\xFF\xFF\xFF")].map(upload);
    assert_verdicts("mimes:mp3", &mp3, &[&flac[..], &aac, &noise].concat());
    assert_verdicts("mimes:flac", &flac, &mp3);
    assert_verdicts("mimes:aac", &aac, &mp3);
}

#[test]
fn rarer_variants_of_a_type_are_known() {
    for (rule, start) in [
        ("mimes:woff", &b"wOFFOTTO"[..]),
        ("mimes:woff2", b"wOF2OTTO"),
        ("mimes:ttf", b"true\0\x0B"),
        ("mimes:aiff", b"FORM\0\0\0\0AIFC"),
        ("mimes:wav", b"RF64\0\0\0\0WAVE"),
    ] {
        assert_verdicts(rule, &[upload(padded(start))], &[upload(padded(b"\x01"))]);
    }
}

proptest! {
    #[test]
    fn a_damaged_container_is_never_a_server_error(
        mut content in prop::sample::select(vec![
            [mp4_box("ftyp", b"isom\0\0\0\0"), mp4("isom", "", &["soun"]).split_off(20_024)].concat(),
            matroska("webm", &[2]),
            padded(b"ID3\x04\0\0\0\0\0\x01"),
        ]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![Just(0), Just(1), Just(255), any::<u8>()]), 0..8),
    ) {
        for (at, byte) in damage {
            *at.get_mut(&mut content) = byte;
        }
        let report = Pipeline::new("mimetypes:audio/*").unwrap().check(upload(content)).err();
        prop_assert!(report.is_none_or(|report| report.status() == 400));
    }
}
