//! A matrix, kept as the raw bytes from its file.

use std::ops::Range;
use std::rc::Rc;

use crate::input::limits;

/// A result whose error says what is wrong with the file.
pub type Parsed<T> = Result<T, String>;

pub fn check_count(variables: usize) -> Parsed<()> {
    if variables > limits::MATLAB_VARIABLES {
        return Err(format!("it has more than the limit of {} variables", limits::MATLAB_VARIABLES));
    }
    Ok(())
}

/// A part of a file in memory, which is consumed from the front.
#[derive(Clone)]
pub struct Bytes {
    all: Rc<Vec<u8>>,
    part: Range<usize>,
}

impl Bytes {
    pub fn new(all: Vec<u8>) -> Self {
        Self { part: 0..all.len(), all: Rc::new(all) }
    }

    pub fn take(&mut self, count: usize) -> Parsed<Self> {
        if count > self.len() {
            return Err("it is cut off or damaged".into());
        }
        self.part.start += count;
        Ok(Self { all: self.all.clone(), part: self.part.start - count..self.part.start })
    }

    /// Takes a size, a count or a code of four bytes.
    pub fn word(&mut self, order: Order) -> Parsed<usize> {
        Ok(Element::U32.read(&self.take(4)?, order) as usize)
    }

    /// The bytes as a name, without any zero padding.
    pub fn name(&self) -> String {
        let letters = self.iter().take_while(|&&byte| byte != 0).take(200);
        letters.map(|&byte| char::from(byte)).collect()
    }
}

impl std::ops::Deref for Bytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.all[self.part.clone()]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Little,
    Big,
}

#[derive(Clone, Copy)]
pub enum Element {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    I64,
    U64,
    F32,
    F64,
}

impl Element {
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::I64 | Self::U64 | Self::F64 => 8,
        }
    }

    /// Reads the first element in `bytes`.
    pub fn read(self, bytes: &[u8], order: Order) -> f64 {
        let bytes = bytes[..self.size()].iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if order == Order::Big { bytes.fold(0, append) } else { bytes.rfold(0, append) };
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => bits as f64,
            Self::I8 => f64::from(bits as i8),
            Self::I16 => f64::from(bits as i16),
            Self::I32 => f64::from(bits as i32),
            Self::I64 => bits as i64 as f64,
            Self::F32 => f64::from(f32::from_bits(bits as u32)),
            Self::F64 => f64::from_bits(bits),
        }
    }
}

/// Which way a signal or a name runs through a matrix.
#[derive(Clone, Copy, PartialEq)]
pub enum Along {
    Columns,
    Rows,
}

impl Along {
    pub const BOTH: [Self; 2] = [Self::Columns, Self::Rows];

    pub fn across(self) -> Self {
        if self == Self::Columns { Self::Rows } else { Self::Columns }
    }
}

/// A real, non-empty matrix, stored column by column. `data` holds all its elements.
pub struct Matrix {
    pub name: String,
    pub rows: usize,
    pub columns: usize,
    pub is_text: bool,
    pub element: Element,
    pub order: Order,
    pub data: Bytes,
}

impl Matrix {
    pub fn value(&self, index: usize) -> f64 {
        self.element.read(&self.data[index * self.element.size()..], self.order)
    }

    /// The length of each signal in that direction.
    pub fn length(&self, along: Along) -> usize {
        if along == Along::Columns { self.rows } else { self.columns }
    }

    /// The number of signals in that direction.
    pub fn count(&self, along: Along) -> usize {
        self.length(along.across())
    }

    fn start_and_stride(&self, along: Along, index: usize) -> (usize, usize) {
        if along == Along::Columns { (index * self.rows, 1) } else { (index, self.rows) }
    }

    pub fn values(&self, along: Along, index: usize) -> impl Iterator<Item = f64> {
        let (start, stride) = self.start_and_stride(along, index);
        (0..self.length(along)).map(move |at| self.value(start + at * stride))
    }

    pub fn text(&self, along: Along, index: usize) -> String {
        let letters = self.values(along, index).map(|code| code as u8).take_while(|&byte| byte != 0);
        String::from_utf8_lossy(&letters.take(1000).collect::<Vec<_>>()).trim().to_owned()
    }

    pub fn channel(self: &Rc<Self>, along: Along, index: usize) -> Channel {
        let (start, stride) = self.start_and_stride(along, index);
        Channel { matrix: self.clone(), start, stride, sign: 1.0 }
    }
}

/// A row or a column of a matrix.
pub struct Channel {
    pub matrix: Rc<Matrix>,
    pub start: usize,
    /// The stride is 0 for a constant.
    pub stride: usize,
    pub sign: f64,
}

impl Channel {
    pub fn at(&self, sample: usize) -> f64 {
        self.sign * self.matrix.value(self.start + sample * self.stride)
    }
}
