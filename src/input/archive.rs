//! Compressed files, recognised by their first bytes. Every member of a multi-member one is read.

use std::io::{self, Read};

use super::encoding::line_at;
use super::error::InputError;
use super::zstd::{ZstdReader, is_zstd};

/// Output beyond this is measured before it is kept, so that an archive past the limit costs no
/// memory.
const KEPT_UNMEASURED: u64 = 32 << 20;

/// The first bytes of a file that tell every kind of archive. A tar header is the longest.
pub(super) const TELLING_BYTES: u64 = 512;

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Xz,
    Bzip2,
    Zstd,
    Lzma,
}

impl Compression {
    fn of(stored: &[u8]) -> Option<Self> {
        match stored {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [0xfd, b'7', b'z', ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', ..] => Some(Self::Bzip2),
            _ if is_zstd(stored) => Some(Self::Zstd),
            _ if is_lzma(stored) => Some(Self::Lzma),
            _ => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
            Self::Zstd => "zstd",
            Self::Lzma => "lzma",
        }
    }

    fn reader(self, stored: &[u8]) -> io::Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::Gzip => Box::new(flate2::read::MultiGzDecoder::new(stored)),
            Self::Xz => Box::new(lzma_rust2::XzReader::new(stored, true)),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(stored)),
            Self::Zstd => Box::new(ZstdReader::new(stored)),
            Self::Lzma => {
                let reader = lzma_rust2::LzmaReader::new_mem_limit(stored, u32::MAX, None)?;
                Box::new(SingleLzmaStream(Some(reader)))
            }
        })
    }
}

/// The format has no magic number. Its header is a byte of properties, the dictionary's size in
/// four bytes, and the content's size in eight, which are all ones if it is unknown. The stream
/// then opens with a 0.
fn is_lzma(stored: &[u8]) -> bool {
    match stored {
        // The properties that every encoder uses by default.
        [0x5d, 0, 0, ..] => true,
        [0..=224, _, _, _, _, rest @ ..] => matches!(
            rest,
            [255, 255, 255, 255, 255, 255, 255, 255, 0, ..] | [_, _, _, _, 0, 0, 0, 0, 0, ..]
        ),
        _ => false,
    }
}

/// An lzma stream that must be the last thing in its file, so that nothing is dropped unread. It
/// is `None` once it has ended.
struct SingleLzmaStream<'a>(Option<lzma_rust2::LzmaReader<&'a [u8]>>);

impl Read for SingleLzmaStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A stream of known size may leave an end marker unread, which is shorter than this.
        const HEADER_BYTES: usize = 13;
        let Some(reader) = &mut self.0 else {
            return Ok(0);
        };
        let count = reader.read(buffer)?;
        if count == 0
            && !buffer.is_empty()
            && let Some(ended) = self.0.take()
        {
            let (unread, buffered) = ended.into_parts();
            if unread.len() + buffered.len() >= HEADER_BYTES {
                return Err(io::Error::other("more data follows the end of the stream"));
            }
        }
        Ok(count)
    }
}

/// Whether `bytes` open with a tar header, whose checksum counts its own field as spaces. Old
/// archives have no other mark.
fn is_tar(bytes: &[u8]) -> bool {
    let Some(header) = bytes.first_chunk::<512>() else {
        return false;
    };
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let field = &header[148..156];
    let checksum = sum(header) - sum(field) + 8 * u32::from(b' ');
    let digits = String::from_utf8_lossy(field);
    header.contains(&0) && u32::from_str_radix(digits.trim_matches([' ', '\0']), 8) == Ok(checksum)
}

fn refuse_bundle(name: &str, bytes: &[u8]) -> Result<(), InputError> {
    let kind = match bytes {
        [b'P', b'K', 3, 4, ..] => "zip",
        [b'7', b'z', 0xbc, 0xaf, ..] => "7z",
        _ if is_tar(bytes) => "tar",
        _ => return Ok(()),
    };
    let cause = format!("this is a {kind} archive; unpack it, and name the files in it");
    Err(InputError::new(name, cause))
}

pub(super) fn is_archive(opening: &[u8]) -> bool {
    refuse_bundle("", opening).is_err() || Compression::of(opening).is_some()
}

/// A reader of the content, if `stored` is compressed, unpacks to its end within `limit`, and opens
/// as is wanted. Damage may show only in a checksum at the end, so it is unpacked once beforehand.
pub(super) fn sound_content(
    stored: &[u8],
    limit: u64,
    is_wanted: impl Fn(&[u8]) -> bool,
) -> Option<Box<dyn Read + '_>> {
    refuse_bundle("", stored).ok()?;
    let compression = Compression::of(stored)?;
    let mut trial = compression.reader(stored).ok()?.take(limit + 1);
    let mut opening = Vec::new();
    trial
        .by_ref()
        .take(TELLING_BYTES)
        .read_to_end(&mut opening)
        .ok()?;
    if !is_wanted(&opening) {
        return None;
    }
    io::copy(&mut trial, &mut io::sink()).ok()?;
    compression
        .reader(stored)
        .ok()
        .filter(|_| trial.limit() > 0)
}

/// The content of `stored`, which is returned as it is unless it is compressed.
pub(super) fn decompress(name: &str, stored: Vec<u8>, limit: u64) -> Result<Vec<u8>, InputError> {
    refuse_bundle(name, &stored)?;
    let Some(compression) = Compression::of(&stored) else {
        return Ok(stored);
    };
    let kind = compression.name();
    let mut content = Vec::new();
    let size = unpack(compression, &stored, limit, &mut content);
    // A bundle is named as one even if it is too large or cut short.
    refuse_bundle(name, &content)?;
    let size = size.map_err(|error| {
        let cause =
            format!("the {kind} archive is truncated or damaged at or after this line ({error})");
        InputError::at(name, line_at(&content, content.len()), cause)
    })?;
    if size > limit {
        let cause = format!("the {kind} archive unpacks to more than the limit of {limit} bytes");
        return Err(InputError::new(name, cause));
    }
    if let Some(inner) = Compression::of(&content) {
        let inner = inner.name();
        let cause = format!("it is compressed twice, with {inner} and {kind}; unpack it once");
        return Err(InputError::new(name, cause));
    }
    Ok(content)
}

/// Fills `content`, and returns its size. Past `limit`, both are incomplete.
fn unpack(
    compression: Compression,
    stored: &[u8],
    limit: u64,
    content: &mut Vec<u8>,
) -> io::Result<u64> {
    let mut reader = compression.reader(stored)?;
    reader.by_ref().take(KEPT_UNMEASURED).read_to_end(content)?;
    let rest = io::copy(&mut reader.take(limit), &mut io::sink())?;
    let size = content.len() as u64 + rest;
    if rest > 0 && size <= limit {
        *content = Vec::with_capacity(size as usize);
        compression.reader(stored)?.read_to_end(content)?;
    }
    Ok(size)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const CONTENT: &[u8] = b"p cnf 2 1\n1 2 0\n";

    fn zstd(content: &[u8]) -> Vec<u8> {
        ruzstd::encoding::compress_to_vec(content, ruzstd::encoding::CompressionLevel::Fastest)
    }

    /// Without a `size` in the header, the stream closes with an end marker.
    fn lzma(content: &[u8], size: Option<u64>) -> Vec<u8> {
        let options = lzma_rust2::LzmaOptions::with_preset(0);
        let mut writer =
            lzma_rust2::LzmaWriter::new_use_header(Vec::new(), &options, size).unwrap();
        writer.write_all(content).unwrap();
        writer.finish().unwrap()
    }

    fn archives(content: &[u8]) -> [Vec<u8>; 4] {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        let mut xz =
            lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
        gzip.write_all(content).unwrap();
        bzip2.write_all(content).unwrap();
        xz.write_all(content).unwrap();
        [
            gzip.finish().unwrap(),
            bzip2.finish().unwrap(),
            xz.finish().unwrap(),
            zstd(content),
        ]
    }

    #[test]
    fn every_member_is_read() {
        for (first, second) in archives(b"one\n").into_iter().zip(archives(b"two\n")) {
            assert_eq!(
                decompress("f", [first, second].concat(), 100).unwrap(),
                b"one\ntwo\n"
            );
        }
    }

    #[test]
    fn skippable_zstd_frames_are_passed_over() {
        let skippable = b"\x53\x2a\x4d\x18\x03\0\0\0abc".to_vec();
        let frames = [
            &skippable[..],
            &zstd(b"one"),
            &skippable,
            &zstd(b""),
            &zstd(b"two"),
            &skippable,
        ];
        let mut archive = frames.concat();
        assert_eq!(decompress("f", archive.clone(), 100).unwrap(), b"onetwo");
        archive.pop();
        assert!(decompress("f", archive, 100).is_err());
    }

    #[test]
    fn lzma_is_read_with_or_without_a_size_but_never_in_part() {
        for size in [None, Some(CONTENT.len() as u64)] {
            let archive = lzma(CONTENT, size);
            assert_eq!(decompress("f", archive.clone(), 100).unwrap(), CONTENT);
            let error = decompress("f", archive.repeat(2), 100).unwrap_err();
            assert!(error.cause.contains("more data follows"), "{error}");
        }
    }

    #[test]
    fn a_tar_archive_is_named_whether_compressed_or_not() {
        let mut tar = vec![0; 1024];
        tar[..5].copy_from_slice(b"a.cnf");
        // The name's bytes and eight spaces add up to 710.
        tar[148..156].copy_from_slice(b"001306\0 ");
        for stored in archives(&tar).into_iter().chain([tar]) {
            let error = decompress("f", stored, 2000).unwrap_err();
            assert!(error.cause.contains("tar archive"), "{error}");
        }
    }

    #[test]
    fn every_truncation_is_refused() {
        for archive in archives(CONTENT).into_iter().chain([lzma(CONTENT, None)]) {
            for kept in 4..archive.len() {
                let error = decompress("f", archive[..kept].to_vec(), 100).unwrap_err();
                assert!(error.cause.contains("truncated"), "{error}");
            }
        }
    }

    #[test]
    fn a_damaged_byte_never_changes_the_content_silently() {
        for archive in archives(CONTENT) {
            for position in 4..archive.len() {
                let mut damaged = archive.clone();
                damaged[position] ^= 0x55;
                if let Ok(content) = decompress("f", damaged, 100) {
                    assert_eq!(content, CONTENT);
                }
            }
        }
    }

    #[test]
    fn the_limit_is_on_the_unpacked_size() {
        let [member, ..] = archives(&vec![b' '; 1 << 20]);
        let archive = member.repeat(33);
        assert_eq!(
            decompress("f", archive.clone(), 33 << 20).unwrap().len(),
            33 << 20
        );
        assert!(
            decompress("f", archive, (33 << 20) - 1)
                .unwrap_err()
                .cause
                .contains("limit")
        );
    }
}
