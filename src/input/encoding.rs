//! Encodings and line ends.

use std::io::{self, BufRead, Read};

use super::error::InputError;

const DOS_END_OF_FILE: u8 = 0x1a;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// How much of a stream is read at once. No mark at its start is cut in two.
const PIECE_BYTES: usize = BYTE_ORDER_MARK.len() << 14;

/// UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct WideEncoding {
    unit_bytes: usize,
    big_endian: bool,
}

impl WideEncoding {
    /// Text without a byte-order mark is told by its zero bytes, since every format that this
    /// crate reads opens in ASCII.
    fn of(bytes: &[u8]) -> Option<Self> {
        let (unit_bytes, big_endian) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => (4, true),
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => (2, false),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => (2, true),
            _ => return None,
        };
        Some(Self {
            unit_bytes,
            big_endian,
        })
    }

    fn code_unit(self, bytes: &[u8]) -> u32 {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rfold(0, append)
        }
    }

    fn to_utf8(self, name: &str, bytes: &[u8]) -> Result<Vec<u8>, InputError> {
        let chunks = bytes.chunks_exact(self.unit_bytes);
        let is_cut_off = !matches!(chunks.remainder(), [] | [DOS_END_OF_FILE]);
        let units = chunks.map(|chunk| self.code_unit(chunk));
        let mut text = String::new();
        if self.unit_bytes == 2 {
            for decoded in char::decode_utf16(units.map(|unit| unit as u16)) {
                text.push(decoded.unwrap_or(char::REPLACEMENT_CHARACTER));
            }
        } else {
            for unit in units {
                text.push(char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER));
            }
        }
        if is_cut_off {
            let bits = 8 * self.unit_bytes;
            let cause = format!("the UTF-{bits} text is cut off inside a character");
            return Err(InputError::at(
                name,
                line_at(text.as_bytes(), text.len()),
                cause,
            ));
        }
        Ok(text.into_bytes())
    }
}

pub(super) fn is_wide(opening: &[u8]) -> bool {
    WideEncoding::of(opening).is_some()
}

/// Turns UTF-16 and UTF-32 into UTF-8, drops a byte-order mark and a DOS end-of-file byte, and
/// turns every CR and CRLF into LF.
pub(super) fn normalise(name: &str, mut bytes: Vec<u8>) -> Result<Vec<u8>, InputError> {
    if let Some(encoding) = WideEncoding::of(&bytes) {
        bytes = encoding.to_utf8(name, &bytes)?;
    }
    drop_byte_order_marks(&mut bytes);
    drop_end_of_file(&mut bytes);
    unify_line_ends(&mut bytes);
    Ok(bytes)
}

fn drop_byte_order_marks(bytes: &mut Vec<u8>) {
    let units = bytes.chunks(BYTE_ORDER_MARK.len());
    let marks = units.take_while(|&unit| unit == BYTE_ORDER_MARK).count();
    bytes.drain(..marks * BYTE_ORDER_MARK.len());
}

/// The length without the blanks and end-of-file bytes at the end.
fn unpadded_length(bytes: &[u8]) -> usize {
    let is_content = |&byte: &u8| byte != DOS_END_OF_FILE && !byte.is_ascii_whitespace();
    bytes
        .iter()
        .rposition(is_content)
        .map_or(0, |last| last + 1)
}

fn drop_end_of_file(bytes: &mut Vec<u8>) {
    let content = unpadded_length(bytes);
    if let Some(end) = bytes[content..]
        .iter()
        .position(|&byte| byte == DOS_END_OF_FILE)
    {
        bytes.truncate(content + end);
    }
}

fn unify_line_ends(bytes: &mut Vec<u8>) {
    if bytes.contains(&b'\r') {
        let mut after_return = false;
        bytes.retain_mut(|byte| {
            let keep = !(after_return && *byte == b'\n');
            after_return = *byte == b'\r';
            if after_return {
                *byte = b'\n';
            }
            keep
        });
    }
}

/// What [`normalise`] gives, a piece at a time, for text that is not [wide](is_wide).
pub(super) struct Normalised<R> {
    source: R,
    piece: io::Cursor<Vec<u8>>,
    /// The padding behind `piece`. It waits until it is known whether the text ends there, which
    /// also keeps a CR together with its LF.
    padding: Vec<u8>,
    is_at_start: bool,
    /// A file that is still being written may grow after its end was seen. That is not read.
    has_ended: bool,
}

impl<R: Read> Normalised<R> {
    pub(super) fn new(source: R) -> Self {
        Self {
            source,
            piece: io::Cursor::default(),
            padding: Vec::new(),
            is_at_start: true,
            has_ended: false,
        }
    }

    /// It may be empty before the end.
    fn next_piece(&mut self) -> io::Result<Vec<u8>> {
        let mut fresh = Vec::with_capacity(PIECE_BYTES);
        let mut source = self.source.by_ref().take(PIECE_BYTES as u64);
        self.has_ended = source.read_to_end(&mut fresh)? < PIECE_BYTES;
        if self.is_at_start {
            drop_byte_order_marks(&mut fresh);
            self.is_at_start = fresh.is_empty();
        }
        let (content, padding) = fresh.split_at(unpadded_length(&fresh));
        let mut piece = Vec::new();
        if !content.is_empty() {
            piece.append(&mut self.padding);
            piece.extend_from_slice(content);
        }
        self.padding.extend_from_slice(padding);
        if self.has_ended {
            piece.append(&mut self.padding);
            drop_end_of_file(&mut piece);
        }
        unify_line_ends(&mut piece);
        Ok(piece)
    }
}

impl<R: Read> BufRead for Normalised<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.piece.fill_buf()?.is_empty() && !self.has_ended {
            self.piece = io::Cursor::new(self.next_piece()?);
        }
        self.piece.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.piece.consume(amount);
    }
}

impl<R: Read> Read for Normalised<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?;
        self.piece.read(buffer)
    }
}

/// The line, counted from 1, that holds the byte at `offset`.
pub(super) fn line_at(text: &[u8], offset: usize) -> usize {
    text.iter()
        .take(offset)
        .filter(|&&byte| byte == b'\n')
        .count()
        + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_give_the_same_as_the_whole_wherever_they_are_cut() {
        for ending in ["a\r\nb\r\r\n", "a\u{1a}\n\u{feff}b \r\n\u{1a}\n\u{1a}"] {
            for filler in ["x", " ", "\u{feff}"] {
                for short in 0..=ending.len() {
                    let text = filler.repeat(PIECE_BYTES / filler.len() - short) + ending;
                    let mut streamed = Vec::new();
                    Normalised::new(text.as_bytes())
                        .read_to_end(&mut streamed)
                        .unwrap();
                    assert!(
                        streamed == normalise("f", text.into()).unwrap(),
                        "{ending:?} {short}"
                    );
                }
            }
        }
    }

    #[test]
    fn wide_encodings_read_as_utf8_with_or_without_a_mark() {
        for text in ["c é𝛿\r\n1\r2\n\u{1a}", "\u{feff}c é𝛿\r\n1\r2\n"] {
            let forms: [Vec<u8>; 5] = [
                text.into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars()
                    .flat_map(|c| u32::from(c).to_le_bytes())
                    .collect(),
                text.chars()
                    .flat_map(|c| u32::from(c).to_be_bytes())
                    .collect(),
            ];
            for form in forms {
                assert_eq!(normalise("f", form).unwrap(), "c é𝛿\n1\n2\n".as_bytes());
            }
        }
    }
}
