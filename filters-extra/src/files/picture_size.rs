//! The width and height of a picture as it is shown.
//!
//! A camera that is held upright still stores the pixels sideways, and adds an EXIF orientation
//! that tells viewers to turn them. `imagesize` already allows for the turn in HEIF, AVIF and JPEG XL.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use imagesize::ImageError;

use super::read::{fill, next, unless_damaged};

/// Gives `None` if the size cannot be read from the content.
pub(super) fn shown_size(mut file: impl BufRead + Seek) -> io::Result<Option<(usize, usize)>> {
    let mut buffer = [0; 26];
    let head = fill(&mut file, &mut buffer)?;
    file.rewind()?;
    let Some((width, height)) = stored_size(&mut file, head)? else {
        return Ok(None);
    };
    // A viewer ignores damaged EXIF data, and shows the pixels as they are stored.
    let is_turned = unless_damaged(is_turned(&mut file, head))?.unwrap_or(false);
    let size = if is_turned {
        (height, width)
    } else {
        (width, height)
    };
    Ok((width > 0 && height > 0).then_some(size))
}

fn stored_size(
    file: &mut (impl BufRead + Seek),
    head: &[u8],
) -> io::Result<Option<(usize, usize)>> {
    // `imagesize` misreads two kinds of BMP: the oldest, whose header of 12 bytes has 16-bit sizes,
    // and one whose rows run from the top down, which has a negative height.
    if let Some(bitmap) = head.strip_prefix(b"BM").and_then(|rest| rest.get(12..)) {
        let short = |bytes| usize::from(u16::from_le_bytes(bytes));
        let long = |bytes| i32::from_le_bytes(bytes).unsigned_abs() as usize;
        return Ok(match *bitmap.as_chunks::<4>().0 {
            [[12, 0, 0, 0], [a, b, c, d], ..] => Some((short([a, b]), short([c, d]))),
            [_, width, height] => Some((long(width), long(height))),
            _ => None,
        });
    }
    match imagesize::reader_size(file) {
        Ok(size) => Ok(Some((size.width, size.height))),
        Err(ImageError::IoError(error)) => unless_damaged(Err(error)),
        Err(_) => Ok(None),
    }
}

/// Whether the picture is shown turned by a quarter.
fn is_turned(file: &mut (impl Read + Seek), head: &[u8]) -> io::Result<bool> {
    file.rewind()?;
    let has_exif = match head {
        [0xFF, 0xD8, ..] => seek_jpeg_exif(file)?,
        [0x89, b'P', b'N', b'G', ..] => seek_png_exif(file)?,
        [b'R', b'I', b'F', b'F', ..] => seek_webp_exif(file)?,
        // EXIF data has the layout of a TIFF file.
        [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => true,
        _ => false,
    };
    Ok(has_exif && matches!(orientation(file)?, Some(5..=8)))
}

fn seek_jpeg_exif(file: &mut (impl Read + Seek)) -> io::Result<bool> {
    const APP1: u8 = 0xE1;
    const START_OF_PIXELS: u8 = 0xDA;
    file.seek_relative(2)?;
    loop {
        let [0xFF, marker, high, low] = next(file)? else {
            return Ok(false);
        };
        // The length counts its own two bytes.
        let mut left = i64::from(u16::from_be_bytes([high, low])) - 2;
        if marker == START_OF_PIXELS || left < 0 {
            return Ok(false);
        }
        if marker == APP1 && left >= 6 {
            if next(file)? == *b"Exif\0\0" {
                return Ok(true);
            }
            left -= 6;
        }
        file.seek_relative(left)?;
    }
}

fn seek_png_exif(file: &mut (impl Read + Seek)) -> io::Result<bool> {
    const CHECKSUM_SIZE: i64 = 4;
    file.seek_relative(8)?;
    loop {
        let size = u32::from_be_bytes(next(file)?);
        match &next(file)? {
            b"eXIf" => return Ok(true),
            // Browsers ignore EXIF data that follows the pixels.
            b"IDAT" => return Ok(false),
            _ => file.seek_relative(i64::from(size) + CHECKSUM_SIZE)?,
        }
    }
}

fn seek_webp_exif(file: &mut (impl Read + Seek)) -> io::Result<bool> {
    file.seek_relative(12)?;
    loop {
        let (name, size) = (next(file)?, i64::from(u32::from_le_bytes(next(file)?)));
        if name == *b"EXIF" {
            // Some programs keep the label that the data has in a JPEG.
            if next(file)? != *b"Exif\0\0" {
                file.seek_relative(-6)?;
            }
            return Ok(true);
        }
        file.seek_relative(size + size % 2)?;
    }
}

/// Reads the orientation, from 1 to 8, of the EXIF data that starts at the file's position.
fn orientation(file: &mut (impl Read + Seek)) -> io::Result<Option<u16>> {
    const ORIENTATION_TAG: u16 = 0x0112;
    let start = file.stream_position()?;
    let (short, long): (fn(_) -> _, fn(_) -> _) = match &next(file)? {
        b"II*\0" => (u16::from_le_bytes, u32::from_le_bytes),
        b"MM\0*" => (u16::from_be_bytes, u32::from_be_bytes),
        _ => return Ok(None),
    };
    let list_of_tags = start + u64::from(long(next(file)?));
    file.seek(SeekFrom::Start(list_of_tags))?;
    for _ in 0..short(next(file)?) {
        let entry: [u8; 12] = next(file)?;
        if short([entry[0], entry[1]]) == ORIENTATION_TAG {
            return Ok(Some(short([entry[8], entry[9]])));
        }
    }
    Ok(None)
}
