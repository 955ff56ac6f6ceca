//! Tells sound from video. One container, such as MP4 or WebM, may hold either, so its first
//! bytes are not enough: its list of tracks decides.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

use infer::MatcherType;

use super::file_type::{self, FileType};
use super::read::{fill, find, next, unless_damaged};

/// The type of a file that starts with `head`, if it is in one of the containers known here.
pub(super) fn media_type(
    file: &mut (impl Read + Seek),
    head: &[u8],
) -> io::Result<Option<FileType>> {
    /// The stream type of video in ASF, the container of Windows Media.
    const ASF_VIDEO: &[u8] = b"\xC0\xEF\x19\xBC\x4D\x5B\xCF\x11\xA8\xFD\x00\x80\x5F\x5C\x44\x2B";
    const ASF_SOUND: &[u8] = b"\x40\x9E\x69\xF8\x4D\x5B\xCF\x11\xA8\xFD\x00\x80\x5F\x5C\x44\x2B";
    let holds = |mark: &[u8]| find(head, mark).is_some();
    Ok(match head {
        [_, _, _, _, b'f', b't', b'y', b'p', ..] => mp4_family_type(file, head)?,
        [0x1A, 0x45, 0xDF, 0xA3, ..] => matroska_family_type(file, head)?,
        [b'I', b'D', b'3', ..] => Some(type_after_id3_tags(file)?),
        [b'O', b'g', b'g', b'S', ..] if holds(b"\x80theora") => Some(file_type::OGG_VIDEO),
        [0x30, 0x26, 0xB2, 0x75, ..] if holds(ASF_SOUND) && !holds(ASF_VIDEO) => {
            Some(file_type::WMA)
        }
        _ => frame_type(head),
    })
}

/// The kinds of track that a container lists.
#[derive(Default)]
struct Tracks {
    sound: bool,
    video: bool,
}

impl Tracks {
    fn is_sound_only(&self) -> bool {
        self.sound && !self.video
    }
}

/// MP4, QuickTime, 3GP, HEIF and AVIF all start with a list of brands: four letters for each
/// standard that the file follows, with the main one first.
fn mp4_family_type(file: &mut (impl Read + Seek), head: &[u8]) -> io::Result<Option<FileType>> {
    let ([size, _, main, _, rest @ ..], _) = head.as_chunks::<4>() else {
        return Ok(None);
    };
    let count = (u32::from_be_bytes(*size) as usize / 4).saturating_sub(4);
    let has_brand = |prefixes: &[&[u8]]| {
        let mut brands = rest.iter().take(count).chain([main]);
        brands.any(|brand| prefixes.iter().any(|prefix| brand.starts_with(prefix)))
    };
    let (video, sound) = match main {
        _ if has_brand(&[b"avif", b"avis"]) => return Ok(Some(file_type::AVIF)),
        [b'h', b'e', b'i' | b'v', _] | b"mif1" | b"mif2" | b"msf1" => {
            return Ok(Some(file_type::HEIF));
        }
        // An audio book's pictures are a video track, so here the brand is the better guide.
        [b'M', b'4', b'A' | b'B' | b'P', _] => return Ok(Some(file_type::M4A)),
        // Canon's raw photos claim to be MP4 too.
        b"crx " => return Ok(None),
        b"qt  " => (file_type::QUICKTIME, file_type::QUICKTIME_SOUND),
        [b'M', b'4', b'V', _] => (file_type::M4V, file_type::MP4_SOUND),
        [b'3', b'g', ..] => (file_type::THREE_GP, file_type::THREE_GP_SOUND),
        _ if has_brand(&[b"iso", b"mp4", b"avc1", b"dash", b"cmf"])
            || infer::video::is_mp4(head) =>
        {
            (file_type::MP4, file_type::MP4_SOUND)
        }
        _ => return Ok(None),
    };
    let mut tracks = Tracks::default();
    let end = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let path = [b"moov", b"trak", b"mdia", b"hdlr"];
    unless_damaged(find_mp4_tracks(file, end, &path, &mut tracks))?;
    Ok(Some(if tracks.is_sound_only() { sound } else { video }))
}

/// Follows `path` through the nested boxes that lie between the file's position and `end`. The
/// last box on the path names a track's kind.
fn find_mp4_tracks(
    file: &mut (impl Read + Seek),
    end: u64,
    path: &[&[u8; 4]],
    tracks: &mut Tracks,
) -> io::Result<()> {
    let Some((&wanted, inner_path)) = path.split_first() else {
        let [.., a, b, c, d] = next::<12>(file)?;
        tracks.sound |= [a, b, c, d] == *b"soun";
        tracks.video |= [a, b, c, d] == *b"vide";
        return Ok(());
    };
    let mut start = file.stream_position()?;
    while start < end {
        let (size, name) = (u32::from_be_bytes(next(file)?), next::<4>(file)?);
        let size = match size {
            0 => end - start,
            1 => u64::from_be_bytes(next(file)?),
            _ => size.into(),
        };
        if size < 8 {
            return Err(ErrorKind::InvalidData.into());
        }
        let box_end = start.saturating_add(size).min(end);
        if name == *wanted {
            find_mp4_tracks(file, box_end, inner_path, tracks)?;
        }
        start = file.seek(SeekFrom::Start(box_end))?;
    }
    Ok(())
}

/// WebM is Matroska under another name, which appears in the file's first element.
fn matroska_family_type(
    file: &mut (impl Read + Seek),
    head: &[u8],
) -> io::Result<Option<FileType>> {
    let is_named = |name: &[u8]| find(&head[..head.len().min(256)], name).is_some();
    let (video, sound) = if is_named(b"webm") {
        (file_type::WEBM, file_type::WEBM_SOUND)
    } else if is_named(b"matroska") {
        (file_type::MATROSKA, file_type::MATROSKA_SOUND)
    } else {
        return Ok(None);
    };
    let mut tracks = Tracks::default();
    file.rewind()?;
    unless_damaged(find_matroska_tracks(file, &mut tracks))?;
    Ok(Some(if tracks.is_sound_only() { sound } else { video }))
}

/// Steps into the elements that lead to a track's kind and over all others, up to the first
/// recorded data.
fn find_matroska_tracks(file: &mut (impl Read + Seek), tracks: &mut Tracks) -> io::Result<()> {
    // The ids of RFC 9559, without the leading bits that give their length.
    const SEGMENT: i64 = 0x0853_8067;
    const TRACKS: i64 = 0x0654_AE6B;
    const TRACK_ENTRY: i64 = 0x2E;
    const TRACK_TYPE: i64 = 0x03;
    const CLUSTER: i64 = 0x0F43_B675;
    loop {
        let (id, size) = (matroska_number(file)?, matroska_number(file)?);
        match id {
            SEGMENT | TRACKS | TRACK_ENTRY => {}
            CLUSTER => return Ok(()),
            TRACK_TYPE if size > 0 => {
                file.seek_relative(size - 1)?;
                let [kind] = next(file)?;
                tracks.video |= kind == 1;
                tracks.sound |= kind == 2;
            }
            _ => file.seek_relative(size)?,
        }
    }
}

/// Reads a number of 1 to 8 bytes. The zero bits at its start tell how many bytes follow.
fn matroska_number(file: &mut impl Read) -> io::Result<i64> {
    let [first] = next(file)?;
    if first == 0 {
        return Err(ErrorKind::InvalidData.into());
    }
    let more = first.leading_zeros();
    (0..more).try_fold(i64::from(first & (0x7F >> more)), |number, _| {
        let [byte] = next(file)?;
        Ok(number << 8 | i64::from(byte))
    })
}

/// ID3 tags belong to MP3, but tagging programs put them in front of FLAC and AAC too.
fn type_after_id3_tags(file: &mut (impl Read + Seek)) -> io::Result<FileType> {
    const HAS_FOOTER: u8 = 0x10;
    let mut start = 0;
    let mut buffer = [0; 64];
    loop {
        file.seek(SeekFrom::Start(start))?;
        match *fill(file, &mut buffer)? {
            [b'I', b'D', b'3', _, _, flags, a, b, c, d, ..] => {
                let seven_bits_each = |size, byte: &u8| size << 7 | u64::from(byte & 0x7F);
                let size = [a, b, c, d].iter().fold(0, seven_bits_each);
                start += size + if flags & HAS_FOOTER == 0 { 10 } else { 20 };
            }
            ref sound => {
                let other =
                    infer::get(sound).filter(|found| found.matcher_type() == MatcherType::Audio);
                let found = frame_type(sound).or(other.map(FileType::from));
                return Ok(found.unwrap_or(file_type::MP3));
            }
        }
    }
}

/// MP3 and AAC without a tag have no signature, only the header of their first frame: eleven set
/// bits, two for the version, two for the layer, and in the next byte the rates.
fn frame_type(head: &[u8]) -> Option<FileType> {
    let &[0xFF, second @ 0xE0..=0xFF, rates, ..] = head else {
        return None;
    };
    let (version, layer) = (second >> 3 & 3, second >> 1 & 3);
    let is_reserved = version == 1 || rates >> 4 == 15 || rates >> 2 & 3 == 3;
    match layer {
        0 if version >= 2 => Some(file_type::AAC),
        1 if !is_reserved => Some(file_type::MP3),
        2 if !is_reserved => Some(file_type::MP2),
        _ => None,
    }
}
