//! Plain bytes a piece at a time, for files that are too large to hold beside what is made of them.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek};
use std::path::Path;

use super::archive;
use super::encoding::{self, Normalised};
use super::error::InputError;
use super::file::{display_name, plain_bytes, read_bytes};
use crate::limits;

/// Hands `read` the [plain bytes](plain_bytes) of `path`. A file in a wide encoding is held whole,
/// and so is one that is going to be refused, so that the errors are those of any other file.
pub(crate) fn read_plain<T>(
    path: &Path,
    read: impl FnOnce(&mut dyn BufRead) -> Result<T, InputError>,
) -> Result<T, InputError> {
    if let Ok(Some(file)) = open_if_narrow_text(path) {
        return read(&mut Normalised::new(file));
    }
    let stored = read_bytes(path)?;
    if let Some(content) = archive::sound_content(&stored, limits::FILE_BYTES, is_narrow_text) {
        return read(&mut Normalised::new(content));
    }
    read(&mut &plain_bytes(&display_name(path), stored)?[..])
}

fn is_narrow_text(opening: &[u8]) -> bool {
    !archive::is_archive(opening) && !encoding::is_wide(opening)
}

fn open_if_narrow_text(path: &Path) -> io::Result<Option<File>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() || metadata.len() > limits::FILE_BYTES {
        return Ok(None);
    }
    let mut file = File::open(path)?;
    let mut opening = Vec::new();
    (&file)
        .take(archive::TELLING_BYTES)
        .read_to_end(&mut opening)?;
    file.rewind()?;
    Ok(is_narrow_text(&opening).then_some(file))
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_gives_the_same_bytes_or_error_as_when_it_is_read_whole() {
        let gzip = |bytes: &[u8]| {
            let mut encoder =
                flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
            encoder.write_all(bytes).unwrap();
            encoder.finish().unwrap()
        };
        let text = "\u{feff}a,é\r\n".repeat(300) + "\u{1a}";
        let wide: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let packed = gzip(text.as_bytes());
        let file = tempfile::NamedTempFile::new().unwrap();
        let path = file.path();
        for stored in [
            Vec::new(),
            b"PK\x03\x04".to_vec(),
            gzip(b"PK\x03\x04"),
            gzip(&wide),
            gzip(&packed),
            packed[..packed.len() - 3].to_vec(),
            text.into_bytes(),
            wide,
            packed,
        ] {
            std::fs::write(path, &stored).unwrap();
            let streamed = read_plain(path, |text| Ok(text.bytes().flatten().collect()));
            assert_eq!(streamed, plain_bytes(&display_name(path), stored));
        }
    }
}
