//! Bytes to text: any common encoding and line end in, UTF-8 with `\n` out.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{EUC_JP, Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Result};

/// How much of a file its encoding and layout are told from.
pub const HEAD: u64 = 1 << 20;

/// A reader that fails once more than `left` bytes have come through it.
pub struct Capped<R> {
    pub inner: R,
    pub left: u64,
    /// What to say then.
    pub complaint: String,
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(|| io::Error::other(self.complaint.clone()))?;
        Ok(count)
    }
}

/// Opens a file that may hold at most `limit` bytes.
pub fn open(path: &Path, limit: u64) -> Result<Capped<File>> {
    let file = File::open(path).map_err(Error::reading(path))?;
    let complaint = format!("it is larger than the limit of {} MB", limit >> 20);
    if file.metadata().map_err(Error::reading(path))?.len() > limit {
        return Err(Error::new(
            path.display(),
            format!("the file cannot be read: {complaint}"),
            "check that it is the right file, and cut out what is not needed",
        ));
    }
    Ok(Capped { inner: file, left: limit, complaint })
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
    let encoding = encoding_of(&head);
    let inner = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).strip_bom(true).build(reader);
    Ok((Newlines { inner, after_return: false }, encoding.name()))
}

pub fn read_to_string(reader: impl Read) -> io::Result<String> {
    let mut text = String::new();
    decode(reader)?.0.read_to_string(&mut text)?;
    Ok(text)
}

fn encoding_of(head: &[u8]) -> &'static Encoding {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return encoding;
    }
    // In UTF-16, every other byte of a digit is zero.
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    for (offset, encoding) in [(1, UTF_16LE), (0, UTF_16BE)] {
        if zeros(offset) > head.len() / 4 {
            return encoding;
        }
    }
    if std::str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true) {
        return UTF_8;
    }
    // Western text that happens to decode as Japanese gives lone characters, never a word.
    let is_japanese = |c: char| matches!(c, '\u{3000}'..='\u{30ff}' | '\u{4e00}'..='\u{9fff}');
    let reads_as_japanese = |encoding: &&'static Encoding| {
        let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(head) else { return false };
        // 0x81 starts Shift JIS's symbols, such as the degree sign, and is unused in the West.
        (*encoding == SHIFT_JIS && head.contains(&0x81))
            || text.chars().zip(text.chars().skip(1)).any(|(a, b)| is_japanese(a) && is_japanese(b))
    };
    [EUC_JP, SHIFT_JIS].into_iter().find(reads_as_japanese).unwrap_or(WINDOWS_1252)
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

/// One spelling for characters that look alike: full-width forms, superscripts, hard spaces, dashes.
pub fn plain(text: &str) -> String {
    let unify = |c| match c {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        'º' | '˚' => '°',
        '’' => '\'',
        '【' => '[',
        '】' => ']',
        _ => c,
    };
    let visible = text.chars().filter(|c| !matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{1a}'));
    visible.map(unify).nfkc().map(unify).collect::<String>().trim().to_owned()
}
