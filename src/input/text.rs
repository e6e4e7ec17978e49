//! Decodes text in any common encoding and with any line ends, to UTF-8 with `\n`.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::UnicodeNormalization;

use super::encoding;
use crate::error::{Error, Result};

/// The number of bytes from which a file's encoding and layout are detected.
pub const HEAD: u64 = 1 << 20;

/// A reader that fails once more than `left` bytes have come through it.
pub struct Capped<R> {
    pub inner: R,
    pub left: u64,
    /// The error message for exceeding the limit.
    pub message: String,
}

impl<R> Capped<R> {
    /// Caps unpacked data, of whose `limit` only `left` bytes remain.
    pub fn unpacked(inner: R, left: u64, limit: u64) -> Self {
        Self { inner, left, message: format!("unpacked, it is larger than the limit of {} MB", limit >> 20) }
    }

    pub fn new(inner: R, limit: u64) -> Self {
        Self { inner, left: limit, message: format!("it is larger than the limit of {} MB", limit >> 20) }
    }
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(self.message.clone()))?;
        Ok(count)
    }
}

/// Opens a file that may hold at most `limit` bytes.
pub fn open(path: &Path, limit: u64) -> Result<Capped<File>> {
    let file = Capped::new(File::open(path).map_err(Error::reading(path))?, limit);
    if file.inner.metadata().map_err(Error::reading(path))?.len() > limit {
        let cause = format!("the file cannot be read: {}", file.message);
        let remedy = "check that it is the right file, and cut out what is not needed";
        return Err(Error::new(path.display(), cause, remedy));
    }
    Ok(file)
}

/// The first [`HEAD`] bytes, and a reader that starts at the beginning again.
pub fn peek<R: Read>(mut reader: R) -> io::Result<(Vec<u8>, impl Read + use<R>)> {
    let mut head = Vec::new();
    reader.by_ref().take(HEAD).read_to_end(&mut head)?;
    Ok((head.clone(), Cursor::new(head).chain(reader)))
}

/// The text of a stream, and the name of its encoding.
pub fn decode<R: Read>(reader: R) -> io::Result<(impl Read + use<R>, &'static str)> {
    let (head, reader) = peek(reader)?;
    let encoding = encoding::of(&head);
    let inner = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(reader);
    Ok((Newlines { inner, after_return: false }, encoding.name()))
}

pub fn read_to_string(reader: impl Read) -> io::Result<String> {
    let mut text = String::new();
    decode(reader)?.0.read_to_string(&mut text)?;
    Ok(text)
}

/// Turns `\r\n` and a lone `\r` into `\n`.
struct Newlines<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for Newlines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.inner.read(buffer)?;
            if !self.after_return && !buffer[..count].contains(&b'\r') {
                return Ok(count);
            }
            let mut kept = 0;
            for index in 0..count {
                let byte = buffer[index];
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(!(byte == b'\n' && self.after_return));
                self.after_return = byte == b'\r';
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}

/// Normalises characters that look alike: full-width forms, superscripts, non-breaking spaces and dashes.
pub fn plain(text: &str) -> String {
    if text.is_ascii() && !text.contains('\u{1a}') {
        return text.trim().to_owned();
    }
    let unify = |c| match c {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        'º' | '˚' => '°',
        '’' => '\'',
        '【' => '[',
        '】' => ']',
        _ => c,
    };
    let text = mark_powers(text);
    let visible = text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{1a}'));
    visible.map(unify).nfkc().map(unify).collect::<String>().trim().to_owned()
}

/// Writes `10³` as `10^³`, so that it does not become 103 when the superscript is made plain.
fn mark_powers(text: &str) -> String {
    let mut marked = String::with_capacity(text.len());
    for c in text.chars() {
        if "⁻⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c) && marked.ends_with(|last: char| last.is_ascii_digit()) {
            marked.push('^');
        }
        marked.push(c);
    }
    marked
}
