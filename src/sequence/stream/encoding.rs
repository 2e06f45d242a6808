//! Byte-order marks, UTF-16, line endings and the spaces that word processors insert.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::Buffer;
use crate::error::{Result, refuse};

/// How much of a file is searched for the zeros of unmarked UTF-16.
const SAMPLE: usize = 256;

/// The stream without its byte-order mark, with UTF-16 turned into UTF-8, and with `\n` for every line ending.
/// If `any_byte`, zeros may be data, so only a mark shows UTF-16.
pub(super) fn plain_lines(mut bytes: Buffer<'_>, any_byte: bool) -> Result<Buffer<'_>> {
    let head = bytes.peek(SAMPLE);
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        refuse!(InvalidInput, "the file is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark) = Encoding::for_bom(head).unwrap_or((if any_byte { UTF_8 } else { unmarked(head) }, 0));
    bytes.consume(mark);
    Ok(if encoding == UTF_8 {
        Buffer::new(LineFeeds { source: bytes, after_return: false })
    } else {
        let source = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_sniffing(false).build(bytes);
        Buffer::new(LineFeeds { source, after_return: false })
    })
}

/// Latin text in UTF-16 has a zero in most of its pairs of bytes, always on the same side.
fn unmarked(head: &[u8]) -> &'static Encoding {
    let (pairs, _) = head[..head.len().min(SAMPLE)].as_chunks::<2>();
    let mostly =
        |zero: usize| 2 * pairs.iter().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len();
    match (mostly(0), mostly(1)) {
        (true, _) => UTF_16BE,
        (_, true) => UTF_16LE,
        _ => UTF_8,
    }
}

/// Turns `\r\n` and `\r` into `\n`.
struct LineFeeds<R> {
    source: R,
    after_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.source.read(into)?;
            if count == 0 {
                return Ok(0);
            }
            let mut from = usize::from(self.after_return && into[0] == b'\n');
            self.after_return = into[count - 1] == b'\r';
            let mut kept = 0;
            while from < count {
                let end = memchr::memchr(b'\r', &into[from..count]).map_or(count, |at| from + at + 1);
                if kept != from {
                    into.copy_within(from..end, kept);
                }
                kept += end - from;
                from = end;
                if into[kept - 1] == b'\r' {
                    into[kept - 1] = b'\n';
                    from += usize::from(from < count && into[from] == b'\n');
                }
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}

/// The length of the space that `bytes` start with, or 0. Beside white space, that is the end-of-file mark of DOS, a
/// no-break space in a legacy code page, and the invisible characters left by pasting or by joining marked files.
pub(in crate::sequence) fn space_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'\t'..=b'\r' | b' ' | 0x1a | 0xa0, ..] => 1,
        [0xc2, 0x85 | 0xa0 | 0xad, ..] => 2,
        [0xe2, 0x80, 0x80..=0x8f | 0xa8..=0xaf, ..] | [0xe2, 0x81, 0x9f | 0xa0, ..] => 3,
        [0xe3, 0x80, 0x80, ..] | [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

/// `bytes` as UTF-8 or, failing that, as Windows-1252, in which every byte has a meaning.
pub(in crate::sequence) fn decode_legacy(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}
