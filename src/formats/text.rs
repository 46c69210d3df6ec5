//! From bytes to lines: the one place that knows of gzip, encodings and line ends.

use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::fault::Fault;
use crate::error::Error;

/// The most bytes of a file, after unpacking.
const MAX_FILE_BYTES: usize = 2 << 30;

/// The most bytes of a line. It also stops an endless or all-zero input early.
const MAX_LINE_BYTES: usize = 64 << 20;

const CHUNK_BYTES: u64 = 1 << 20;

/// A file's decoded content. It holds no NUL.
pub(super) struct Text {
    pub(super) content: String,
    pub(super) encoding: &'static Encoding,
    /// Whether the file had a byte-order mark.
    pub(super) marked: bool,
    pub(super) gzip: bool,
}

impl Text {
    pub(super) fn read(mut reader: impl Read, path: &Path) -> Result<Self, Error> {
        let unreadable = |cause| Error::Read { path: path.into(), cause };
        let mut magic = Vec::new();
        reader.by_ref().take(2).read_to_end(&mut magic).map_err(unreadable)?;
        let gzip = magic == [0x1f, 0x8b];
        let reader = magic.as_slice().chain(reader);
        let bytes = if gzip {
            let damaged = |cause| Fault::new(format!("the gzip data is damaged: {cause}"));
            read_within_limits(MultiGzDecoder::new(reader)).unwrap_or_else(|e| Err(damaged(e)))
        } else {
            read_within_limits(reader).map_err(unreadable)?
        };
        bytes.and_then(|bytes| Self::decode(bytes, gzip)).map_err(|fault| fault.in_file(path))
    }

    fn decode(mut bytes: Vec<u8>, gzip: bool) -> Result<Self, Fault> {
        if let Some(kind) = foreign_kind(&bytes) {
            return Err(Fault::new(format!("this is {kind}; save it as CSV or text, in UTF-8")));
        }
        let mark = Encoding::for_bom(&bytes);
        bytes.drain(..mark.map_or(0, |(_, length)| length));
        let declared = mark.map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(&bytes));
        let convert = |encoding: &'static Encoding, bytes: &[u8]| {
            (encoding.decode_without_bom_handling(bytes).0.into_owned(), encoding)
        };
        let (mut content, encoding) = match declared {
            Some(encoding) => convert(encoding, &bytes),
            None => match String::from_utf8(bytes) {
                Ok(content) => (content, UTF_8),
                Err(error) => convert(WINDOWS_1252, error.as_bytes()),
            },
        };
        // DOS programs end a file with Ctrl-Z.
        content.truncate(content.trim_end_matches('\x1a').len());
        if let Some(nul) = content.find('\0') {
            let line = Lines::new(&content[..=nul]).count();
            return Err(Fault::at(line, "a NUL byte: the file is damaged, or is not text"));
        }
        Ok(Self { content, encoding, marked: mark.is_some(), gzip })
    }

    pub(super) fn lines(&self) -> Lines<'_> {
        Lines::new(&self.content)
    }
}

/// Reads everything, but stops as soon as a limit is passed.
fn read_within_limits(mut reader: impl Read) -> io::Result<Result<Vec<u8>, Fault>> {
    let (mut bytes, mut line_start) = (Vec::new(), 0);
    loop {
        let before = bytes.len();
        if reader.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)? == 0 {
            return Ok(Ok(bytes));
        }
        let chunk = &bytes[before..];
        let line_end = before + memchr::memchr2(b'\n', b'\r', chunk).unwrap_or(chunk.len());
        if line_end - line_start > MAX_LINE_BYTES {
            let line = memchr::memchr_iter(b'\n', &bytes[..line_start]).count() + 1;
            let cause =
                format!("the line is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20);
            return Ok(Err(Fault::at(line, cause)));
        }
        if let Some(last) = memchr::memrchr2(b'\n', b'\r', chunk) {
            line_start = before + last + 1;
        }
        if bytes.len() > MAX_FILE_BYTES {
            let cause =
                format!("the text is larger than the limit of {} GiB", MAX_FILE_BYTES >> 30);
            return Ok(Err(Fault::new(cause)));
        }
    }
}

/// Names the kinds of file that people mistake for a table.
fn foreign_kind(bytes: &[u8]) -> Option<&'static str> {
    const SIGNATURES: [(&[u8], &str); 10] = [
        (b"PK\x03\x04", "a spreadsheet workbook or zip archive"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
        (b"\xff\xfe\0\0", "UTF-32 text"),
        (b"\0\0\xfe\xff", "UTF-32 text"),
        (b"\x89PNG", "a picture"),
        (b"\xff\xd8\xff", "a picture"),
        (b"%PDF-", "a PDF document"),
        (b"\xfd7zXZ", "an xz archive"),
        (b"\x28\xb5\x2f\xfd", "a zstd archive"),
        (b"\x93NUMPY", "a NumPy array"),
    ];
    SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)).map(|&(_, kind)| kind)
}

/// Recognises UTF-16 without a mark: digits and separators make every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let mostly_zero = |side: usize| {
        2 * pairs.clone().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(side, _)| mostly_zero(side)).map(|(_, e)| e)
}

/// A line without its end.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// From 1.
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl Line<'_> {
    pub(super) fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault::at(self.number, cause)
    }

    /// Whether the line is blank or starts as a comment does.
    pub(super) fn is_remark(&self) -> bool {
        let text = self.text.trim_start();
        text.is_empty()
            || (text.starts_with('#') && !is_spreadsheet_error(text))
            || ["%", "//", "```"].iter().any(|mark| text.starts_with(mark))
    }
}

/// Whether a text starts with a failed formula such as `#DIV/0!`, `#NAME?` or `#N/A`, or with the
/// `####` of a narrow column. Such a row is a damaged city, not a comment.
fn is_spreadsheet_error(text: &str) -> bool {
    let (first, rest) = text.split_at(text.find([',', ';', '\t', ' ']).unwrap_or(text.len()));
    let is_code = first.ends_with(['!', '?']) && !first.contains(char::is_lowercase);
    let is_overflow = first.len() > 2 && first.bytes().all(|byte| byte == b'#');
    is_code
        || ["#N/A", "#NV", "#N/D"].contains(&first)
        || (is_overflow && rest.starts_with([',', ';', '\t']))
}

/// The lines of a text, ended by LF, CRLF or CR.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0 }
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    fn next(&mut self) -> Option<Line<'a>> {
        if self.rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes()).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(end);
        // Python's csv module on Windows ends lines with CR CR LF.
        let line_end = ["\n", "\r\n", "\r\r\n", "\r"].iter().find_map(|end| rest.strip_prefix(end));
        self.rest = line_end.unwrap_or(rest);
        self.number += 1;
        // Files joined end to end keep their byte-order marks.
        Some(Line { number: self.number, text: text.trim_start_matches('\u{feff}') })
    }
}
