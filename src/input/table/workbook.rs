//! Rows of an Excel workbook, new or old.

use std::io::{self, Cursor, Read, Write};
use std::path::Path;

use calamine::{Data, DataRef, Reader, Sheet, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};

use super::row::Row;
use super::source::{Source, list};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::text::Capped;

/// A result whose error says why the workbook cannot be read.
type Unpacked<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Xlsx,
    Xls,
}

impl Format {
    pub fn of(head: &[u8]) -> Option<Self> {
        match head {
            [b'P', b'K', 3, 4, ..] => Some(Self::Xlsx),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Some(Self::Xls),
            _ => None,
        }
    }
}

pub(super) fn open(path: &Path, reader: impl Read, format: Format, wanted: Option<&str>) -> Result<Source<'static>> {
    let unreadable = |cause: Box<dyn std::error::Error>| {
        let remedy = "save it as .xlsx without a password, or the sheet as CSV; if it is an archive, unpack it";
        Error::new(path.display(), format!("this cannot be read as an Excel workbook: {cause}"), remedy)
    };
    let mut workbook = Workbook::new(reader, format).map_err(unreadable)?;
    let sheets = workbook.sheets();
    let choose = format!("choose with --sheet from: {}", list(sheets.iter().map(|sheet| sheet.name.trim())));
    let searched = searched(&sheets, wanted);
    if let (Some(name), []) = (wanted, &searched[..]) {
        return Err(Error::new(path.display(), format!("no sheet is called \"{name}\""), choose));
    }

    let mut tables = Vec::new();
    let mut cells_left = limits::WORKBOOK_CELLS;
    for sheet in searched {
        let rows = workbook.rows(&sheet.name, &mut cells_left).map_err(unreadable)?;
        let numeric = rows.iter().take(limits::HEADER_ROWS).filter(|row| row.numbers() >= 2).count();
        tables.push((numeric, &sheet.name, rows));
    }
    // Ignore sheets that hold only notes or a few key figures.
    let most = tables.iter().map(|(numeric, ..)| *numeric).max().unwrap_or(0);
    tables.retain(|&(numeric, ..)| numeric > 0 && numeric >= most.min(20));
    let (_, name, rows) = match tables.pop() {
        Some(table) if tables.is_empty() => table,
        Some(_) => return Err(Error::new(path.display(), "several sheets hold numbers", choose)),
        None => {
            let cause = "no sheet was found with numbers, at least two to a row";
            return Err(Error::new(path.display(), cause, format!("give each quantity a column, or {choose}")));
        }
    };
    let head = rows.iter().take(limits::HEADER_ROWS).cloned().collect();
    let mut rows = rows.into_iter();
    let rows = Box::new(move |row: &mut Row| Ok(rows.next().map(|next| *row = next).is_some()));
    Ok(Source { rows, head, delimiter: None, form: format!("workbook, sheet \"{name}\"") })
}

/// The sheets to search: an exact match of the name, else one ignoring case and padding. No name means all visible.
fn searched<'s>(sheets: &'s [Sheet], wanted: Option<&str>) -> Vec<&'s Sheet> {
    let is_exact = sheets.iter().any(|sheet| Some(sheet.name.as_str()) == wanted);
    let fits = |sheet: &&Sheet| match wanted {
        Some(name) if is_exact => sheet.name == name,
        Some(name) => sheet.name.trim().to_lowercase() == name.trim().to_lowercase(),
        None => sheet.visible == SheetVisible::Visible,
    };
    sheets.iter().filter(fits).collect()
}

enum Workbook {
    Xlsx(Box<Xlsx<Cursor<Vec<u8>>>>),
    Xls(Box<Xls<Cursor<Vec<u8>>>>),
}

impl Workbook {
    fn new(reader: impl Read, format: Format) -> Unpacked<Self> {
        let mut bytes = Vec::new();
        Capped::unpacked(reader, limits::WORKBOOK_BYTES, limits::WORKBOOK_BYTES).read_to_end(&mut bytes)?;
        Ok(match format {
            Format::Xlsx => {
                check_unpacked_size(&bytes)?;
                Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes))?))
            }
            Format::Xls => {
                // The reader allocates whole sheets, with empty cells, so a small file must not declare large ones.
                let mut options = XlsOptions::default();
                options.max_cells = limits::WORKBOOK_CELLS.min(16 * bytes.len());
                Self::Xls(Box::new(Xls::new_with_options(Cursor::new(bytes), options)?))
            }
        })
    }

    fn sheets(&self) -> Vec<Sheet> {
        let all = match self {
            Self::Xlsx(workbook) => workbook.sheets_metadata(),
            Self::Xls(workbook) => workbook.sheets_metadata(),
        };
        all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect()
    }

    fn rows(&mut self, name: &str, cells_left: &mut usize) -> Unpacked<Vec<Row>> {
        let mut sheet = RowCollector { rows: Vec::new(), cells_left };
        match self {
            // Read cell by cell, so that one distant cell costs no memory.
            Self::Xlsx(workbook) => {
                let mut cells = workbook.worksheet_cells_reader(name)?;
                while let Some(cell) = cells.next_cell()? {
                    let (row, column) = cell.get_position();
                    let value = match cell.get_value() {
                        DataRef::SharedString(text) => Data::String(shortened(text)),
                        other => other.clone().into(),
                    };
                    sheet.add(row as usize, column as usize, &value)?;
                }
            }
            Self::Xls(workbook) => {
                let range = workbook.worksheet_range(name)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    sheet.add(top as usize + row, left as usize + column, value)?;
                }
            }
        }
        Ok(sheet.rows)
    }
}

/// Unpacks and discards every part to measure it, because the sizes and counts in a workbook may be false.
fn check_unpacked_size(bytes: &[u8]) -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut left = limits::WORKBOOK_BYTES;
    let mut tags = Tags { left: limits::WORKBOOK_TAGS };
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let name = String::from_utf8_lossy(part.name_raw()).to_lowercase();
        let is_held_whole = ["sharedstrings.xml", "styles.xml"].iter().any(|table| name.ends_with(table));
        let sink: &mut dyn Write = if is_held_whole { &mut tags } else { &mut io::sink() };
        left -= io::copy(&mut Capped::unpacked(part, left, limits::WORKBOOK_BYTES), sink)?;
    }
    Ok(())
}

/// Counts the XML tags written to it. An empty string takes five bytes in a file, and far more in memory.
struct Tags {
    left: usize,
}

impl Write for Tags {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let too_many = || io::Error::other("it has more strings and styles than the limit allows");
        let count = bytes.iter().filter(|&&byte| byte == b'<').count();
        self.left = self.left.checked_sub(count).ok_or_else(too_many)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn shortened(text: &str) -> String {
    text.chars().take(200).collect()
}

/// Collects a sheet's cells as rows of text.
struct RowCollector<'a> {
    rows: Vec<Row>,
    cells_left: &'a mut usize,
}

impl RowCollector<'_> {
    fn add(&mut self, row: usize, column: usize, value: &Data) -> Unpacked<()> {
        let text = match value {
            Data::Empty => return Ok(()),
            Data::Int(number) => number.to_string(),
            Data::Float(number) => format!("{number:?}").trim_end_matches(".0").to_owned(),
            Data::String(text) => shortened(text),
            Data::Error(error) => error.to_string(),
            Data::Bool(_) => "a truth value".into(),
            _ => "a date".into(),
        };
        let line = row + 1;
        let mut row = self.rows.pop_if(|row| row.line == line).unwrap_or_else(|| Row { line, ..Row::default() });
        // A new row and a long text each count as several cells toward the limit.
        let weight =
            column.saturating_sub(row.cells.len()) + 1 + text.len() / 32 + if row.cells.is_empty() { 2 } else { 0 };
        let too_many = || format!("it has more than the limit of {} cells", limits::WORKBOOK_CELLS);
        *self.cells_left = self.cells_left.checked_sub(weight).ok_or_else(too_many)?;
        (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
        row.cells.push_field(&text);
        self.rows.push(row);
        Ok(())
    }
}
