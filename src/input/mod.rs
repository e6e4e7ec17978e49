//! Files as users write them. Every reader goes through [`text`], [`number`] and [`units`].

pub mod deflections;
mod encoding;
pub mod engine_file;
pub mod load_history;
mod multiple;
pub mod number;
pub mod table;
mod text;
pub mod trace;
pub mod units;

/// The limits on input, each far above real use. `docs/files.md` lists them.
pub mod limits {
    pub const ENGINE_FILE_BYTES: u64 = 1 << 20;
    pub const TRACE_FILE_BYTES: u64 = 128 << 20;
    /// Angles and pressures kept from one trace.
    pub const TRACE_VALUES: usize = 10_000_000;
    /// Points in one working cycle.
    pub const CYCLE_POINTS: usize = 100_000;
    pub const LINE_BYTES: usize = 1 << 20;
    pub const COLUMNS: usize = 16_384;
    /// Rows in which the numbers must begin.
    pub const HEADER_ROWS: usize = 2_000;
    /// The size of a workbook after unpacking.
    pub const WORKBOOK_BYTES: u64 = 128 << 20;
    pub const WORKBOOK_CELLS: usize = 4_000_000;
    /// XML tags in a workbook's shared strings and styles. One string has four.
    pub const WORKBOOK_TAGS: usize = 4_000_000;
    /// The size of a MATLAB file, and of the data unpacked from it.
    pub const MATLAB_BYTES: u64 = 1 << 30;
    pub const MATLAB_VARIABLES: usize = 500_000;
    /// The size of a deflection sheet, and its number of rows or columns.
    pub const FORM_BYTES: u64 = 16 << 20;
    pub const FORM_CELLS: usize = 500;
    pub const STATIONS: usize = 64;
    pub const LOAD_POINTS: usize = 64;
}

#[cfg(test)]
mod tests;
