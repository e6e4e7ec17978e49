//! Rows of an `.xlsx` workbook.

use std::io::{self, Cursor, Read};
use std::path::Path;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::{Row, Source};
use crate::error::{Error, Result};
use crate::input::limits;
use crate::input::number::is_number;
use crate::input::text::Capped;

pub(super) fn open(path: &Path, reader: impl Read, wanted: Option<&str>) -> Result<Source<'static>> {
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::new(
            path.display(),
            format!("the workbook cannot be read: {cause}"),
            "save it again as .xlsx, or save the sheet as CSV",
        )
    };
    let complaint = format!("unpacked, it is larger than the limit of {} MB", limits::WORKBOOK_BYTES >> 20);
    let mut bytes = Vec::new();
    Capped { inner: reader, left: limits::WORKBOOK_BYTES, complaint: complaint.clone() }
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(&error))?;
    check_unpacked_size(&bytes, complaint).map_err(|error| unreadable(&error))?;

    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(&error))?;
    let sheets: Vec<_> =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).cloned().collect();
    let (mut tables, mut cells_left) = (Vec::new(), limits::WORKBOOK_CELLS);
    for sheet in sheets.iter().filter(|sheet| {
        wanted.map_or(sheet.visible == SheetVisible::Visible, |name| sheet.name.eq_ignore_ascii_case(name))
    }) {
        let rows = read_sheet(&mut workbook, &sheet.name, &mut cells_left).map_err(|error| unreadable(&error))?;
        let numeric = rows
            .iter()
            .take(limits::HEADER_ROWS)
            .filter(|row| row.cells.iter().filter(|cell| is_number(cell)).nth(1).is_some());
        tables.push((numeric.count(), sheet.name.clone(), rows));
    }
    // A sheet of notes or of a few key figures does not compete with the data.
    let most = tables.iter().map(|table| table.0).max().unwrap_or(0);
    tables.retain(|table| table.0 > 0 && table.0 >= most.min(20));
    if tables.len() != 1 {
        let names: Vec<_> = sheets.iter().map(|sheet| sheet.name.as_str()).collect();
        let choose = format!("choose with --sheet from: {}", names.join(", "));
        return Err(match tables.len() {
            0 => Error::new(
                path.display(),
                "no sheet was found with numbers, at least two to a row",
                format!("give each quantity a column, or {choose}"),
            ),
            _ => Error::new(path.display(), "several sheets hold numbers", choose),
        });
    }
    let (_, name, rows) = tables.remove(0);
    let head = rows.iter().take(limits::HEADER_ROWS).cloned().collect();
    let mut rows = rows.into_iter();
    let rows = Box::new(move |row: &mut Row| Ok(rows.next().map(|next| *row = next).is_some()));
    Ok(Source { rows, head, delimiter: None, form: format!("workbook, sheet \"{name}\"") })
}

/// Unpacks every part into nothing, since the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8], complaint: String) -> io::Result<()> {
    let (mut archive, mut left) = (zip::ZipArchive::new(Cursor::new(bytes))?, limits::WORKBOOK_BYTES);
    for index in 0..archive.len() {
        left -= io::copy(
            &mut Capped { inner: archive.by_index(index)?, left, complaint: complaint.clone() },
            &mut io::sink(),
        )?;
    }
    Ok(())
}

/// Cell by cell, so that one stray cell far away costs nothing.
fn read_sheet(
    workbook: &mut Xlsx<Cursor<Vec<u8>>>,
    name: &str,
    cells_left: &mut usize,
) -> std::result::Result<Vec<Row>, XlsxError> {
    let too_many =
        || XlsxError::Io(io::Error::other(format!("it has more than the limit of {} cells", limits::WORKBOOK_CELLS)));
    let (mut cells, mut rows) = (workbook.worksheet_cells_reader(name)?, Vec::<Row>::new());
    while let Some(cell) = cells.next_cell()? {
        let text = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(number) => number.to_string(),
            DataRef::Float(number) => format!("{number:?}").trim_end_matches(".0").to_owned(),
            DataRef::String(text) => text.chars().take(200).collect(),
            DataRef::SharedString(text) => text.chars().take(200).collect(),
            DataRef::Error(error) => error.to_string(),
            DataRef::Bool(_) => "a truth value".into(),
            _ => "a date".into(),
        };
        let (line, column) = (cell.get_position().0 as usize + 1, cell.get_position().1 as usize);
        let mut row = rows.pop_if(|row| row.line == line).unwrap_or_else(|| Row { line, ..Row::default() });
        // A row and a long text weigh as several cells.
        let weight =
            column.saturating_sub(row.cells.len()) + 1 + text.len() / 32 + if row.cells.is_empty() { 2 } else { 0 };
        *cells_left = cells_left.checked_sub(weight).ok_or_else(too_many)?;
        (row.cells.len()..column).for_each(|_| row.cells.push_field(""));
        row.cells.push_field(&text);
        rows.push(row);
    }
    Ok(rows)
}
