//! Version 5: tagged elements, which may be compressed and may hold others.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::matrix::{Bytes, Element, Matrix, Order, Parsed, check_count};
use crate::input::limits;
use crate::input::text::Capped;

const HEADER_BYTES: usize = 128;
/// Types of element.
const ARRAY: usize = 14;
const COMPRESSED: usize = 15;
/// Classes of array.
const STRUCT: usize = 2;
const TEXT: usize = 4;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;
/// The flag of a complex array.
const COMPLEX: usize = 0x800;
/// Structs that are nested deeper than this are ignored.
const DEPTH: usize = 8;

/// The byte order, or `None` if the file is not of this version.
pub fn order(head: &[u8]) -> Option<Order> {
    match head.get(HEADER_BYTES - 4..HEADER_BYTES)? {
        [0, 1, b'I', b'M'] => Some(Order::Little),
        [1, 0, b'M', b'I'] => Some(Order::Big),
        _ => None,
    }
}

/// The real matrices and the texts, with those in structs named as in `run.signals(2).values`.
pub fn matrices(mut bytes: Bytes, order: Order) -> Parsed<Vec<Matrix>> {
    let mut reader = Reader { order, matrices: Vec::new(), bytes_left: limits::MATLAB_BYTES };
    bytes.take(HEADER_BYTES)?;
    while !bytes.is_empty() {
        let (kind, data) = match reader.element(&mut bytes)? {
            (COMPRESSED, data) => reader.unpack(&data)?,
            other => other,
        };
        if kind != ARRAY {
            return Err("it is damaged".into());
        }
        reader.array(data, None, 0)?;
    }
    Ok(reader.matrices)
}

struct Reader {
    order: Order,
    matrices: Vec<Matrix>,
    /// How many bytes may still be unpacked.
    bytes_left: u64,
}

impl Reader {
    /// Takes an element's type and data.
    fn element(&self, bytes: &mut Bytes) -> Parsed<(usize, Bytes)> {
        let tag = bytes.word(self.order)?;
        // Data of up to four bytes are stored inside the eight-byte tag.
        if tag >> 16 != 0 {
            return Ok((tag & 0xffff, bytes.take(4)?.take(tag >> 16)?));
        }
        let size = bytes.word(self.order)?;
        let data = bytes.take(size)?;
        if tag != COMPRESSED {
            bytes.take((size.next_multiple_of(8) - size).min(bytes.len()))?;
        }
        Ok((tag, data))
    }

    fn unpack(&mut self, packed: &[u8]) -> Parsed<(usize, Bytes)> {
        let mut bytes = Vec::new();
        let mut capped = Capped::unpacked(ZlibDecoder::new(packed), self.bytes_left, limits::MATLAB_BYTES);
        capped.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        self.bytes_left = capped.left;
        self.element(&mut Bytes::new(bytes))
    }

    /// Reads an array. A field of a struct has no name in the file, so the caller gives one.
    fn array(&mut self, mut bytes: Bytes, given_name: Option<String>, depth: usize) -> Parsed<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        let flags = self.element(&mut bytes)?.1.word(self.order)?;
        let class = flags & 0xff;
        let is_matrix = (class == TEXT || NUMERIC.contains(&class)) && flags & COMPLEX == 0;
        if !(is_matrix || class == STRUCT && depth < DEPTH) {
            return Ok(());
        }
        let (rows, columns) = self.shape(&mut bytes)?;
        let own_name = self.element(&mut bytes)?.1.name();
        let name = given_name.unwrap_or(own_name);
        let count = rows.saturating_mul(columns);
        if class == STRUCT {
            return self.fields(bytes, &name, count, depth);
        }
        let (kind, data) = self.element(&mut bytes)?;
        match element_of(kind).filter(|element| count.checked_mul(element.size()) == Some(data.len())) {
            Some(element) if count > 0 => {
                let is_text = class == TEXT;
                let order = self.order;
                self.matrices.push(Matrix { name, rows, columns, is_text, element, order, data });
                check_count(self.matrices.len())
            }
            // Multi-byte characters make a text longer than its shape, so that is not an error.
            None if class != TEXT => Err(format!("`{name}` is damaged")),
            _ => Ok(()),
        }
    }

    /// Drops dimensions of 1, because Simulink logs a signal as 1 × 1 × n. Merges all dimensions after the first.
    fn shape(&self, bytes: &mut Bytes) -> Parsed<(usize, usize)> {
        let mut sizes = self.element(bytes)?.1;
        let mut shape = (1_usize, 1_usize);
        let is_flat = sizes.len() <= 8;
        for dimension in 0..sizes.len() / 4 {
            let size = sizes.word(self.order)?;
            let is_first = if is_flat { dimension == 0 } else { shape.0 == 1 };
            shape = if is_first { (size, 1) } else { (shape.0, shape.1.saturating_mul(size)) };
        }
        Ok(shape)
    }

    fn fields(&mut self, mut bytes: Bytes, name: &str, count: usize, depth: usize) -> Parsed<()> {
        let name_length = self.element(&mut bytes)?.1.word(self.order)?.max(1);
        let all_names = self.element(&mut bytes)?.1;
        if all_names.is_empty() {
            return Ok(());
        }
        for number in 1..=count {
            let owner = if count == 1 { name.to_owned() } else { format!("{name}({number})") };
            let mut names = all_names.clone();
            while !names.is_empty() {
                let field = format!("{owner}.{}", names.take(name_length)?.name());
                let data = self.element(&mut bytes)?.1;
                self.array(data, Some(field), depth + 1)?;
            }
        }
        Ok(())
    }
}

fn element_of(kind: usize) -> Option<Element> {
    Some(match kind {
        1 => Element::I8,
        2 | 16 => Element::U8,
        3 => Element::I16,
        4 | 17 => Element::U16,
        5 => Element::I32,
        6 | 18 => Element::U32,
        7 => Element::F32,
        9 => Element::F64,
        12 => Element::I64,
        13 => Element::U64,
        _ => return None,
    })
}
