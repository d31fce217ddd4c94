//! Rows from delimited text and from .xlsx workbooks.

use std::io::Cursor;

use calamine::{DataRef, Reader, Xlsx};

use super::{HEADER_SEARCH_ROWS, Sheet};
use crate::error::{Error, Fault, Result};
use crate::text::{CodePage, decode};

/// The first stands for none, in a table of one column, where a comma is part of the number.
const DELIMITERS: [u8; 5] = [0x1f, b',', b';', b'\t', b'|'];

type IsHeader<'a> = &'a dyn Fn(&[&str]) -> bool;

/// A space before an opening quote leaves the quotes in the cell.
fn clean(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

pub fn delimited(bytes: Vec<u8>, is_header: IsHeader<'_>) -> Result<Option<Sheet>> {
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(Error::new("this is an old Excel workbook (.xls); save it as .xlsx or CSV"));
    }
    let text = decode(&bytes, CodePage::Windows1252)?;
    drop(bytes);
    let reader = |delimiter: u8, text| {
        csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text)
    };
    // A title is not read as a row, so that a stray quote in it cannot swallow the header.
    let starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1));
    let header = starts.zip(1..=HEADER_SEARCH_ROWS).find_map(|(start, line)| {
        let tries = DELIMITERS.iter().rev().filter_map(|&delimiter| {
            let mut rows = reader(delimiter, &text.as_bytes()[start..]);
            let record =
                rows.records().next()?.ok().filter(|_| !text[start..].starts_with('\n'))?;
            let cells: Vec<&str> = record.iter().map(clean).collect();
            is_header(&cells).then(|| {
                (
                    cells.len(),
                    Sheet { semicolons: delimiter == b';', ..Sheet::with_header(&cells, line) },
                    rows,
                    start,
                )
            })
        });
        tries.max_by_key(|(width, ..)| *width)
    });
    let Some((_, mut sheet, mut rows, start)) = header else { return Ok(None) };
    let (mut record, body) = (csv::StringRecord::new(), &text.as_bytes()[start..]);
    while rows.read_record(&mut record).map_err(|error| Error::new(error.to_string()))? {
        let (offset, line) =
            record.position().map_or((0, 1), |at| (at.byte() as usize, at.line() as usize));
        // The reader's position is before any empty lines that it passed over.
        let line = sheet.header_line - 1
            + line
            + body[offset..].iter().take_while(|&&byte| byte == b'\n').count();
        let source = &body[offset..rows.position().byte() as usize];
        if record.as_slice().contains('\n')
            && source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
        {
            return Err(Fault::new(
                "a quote opens here and never closes, which would swallow the rows after it",
            )
            .on_line(line)
            .into());
        }
        sheet.push(line, record.iter().map(clean))?;
    }
    Ok(Some(sheet))
}

/// The first sheet that has the header.
pub fn workbook(bytes: Vec<u8>, is_header: IsHeader<'_>) -> Result<Option<Sheet>> {
    let unreadable = |error: calamine::XlsxError| {
        Error::new(format!("cannot read this as an .xlsx workbook: {error}"))
    };
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let names = book.sheet_names();
    for name in &names {
        // Cell by cell: a whole range would be as large as its farthest cell.
        let Ok(mut cells) = book.worksheet_cells_reader(name) else { continue };
        let (mut sheet, mut row, mut line): (Option<Sheet>, Vec<String>, usize) =
            (None, Vec::new(), 0);
        loop {
            let cell = cells.next_cell().map_err(unreadable)?;
            let position = cell
                .as_ref()
                .map(|cell| (cell.get_position().0 as usize + 1, cell.get_position().1 as usize));
            if position.is_none_or(|(next_line, _)| next_line != line) {
                let texts: Vec<&str> = row.iter().map(|cell| cell.trim()).collect();
                match &mut sheet {
                    Some(sheet) => sheet.push(line, texts.into_iter())?,
                    None if is_header(&texts) => sheet = Some(Sheet::with_header(&texts, line)),
                    None if line > HEADER_SEARCH_ROWS => break,
                    None => {}
                }
                row.clear();
            }
            let (Some(cell), Some((next_line, column @ ..16_384))) = (cell, position) else {
                break;
            };
            line = next_line;
            row.resize(row.len().max(column + 1), String::new());
            row[column] = cell_text(cell.get_value());
        }
        if let Some(sheet) = sheet {
            // A workbook stores no empty cells, so its rows are not short.
            return Ok(Some(Sheet {
                short_rows: 0,
                sheet_name: (names.len() > 1).then(|| name.clone()),
                ..sheet
            }));
        }
    }
    Ok(None)
}

fn cell_text(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Float(number) => {
            // A stored number is not ambiguous, and must not look like 1.250 does in text.
            let text = number.to_string();
            if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
                text + "0"
            } else {
                text
            }
        }
        DataRef::DateTime(moment) => {
            let (year, month, day, ..) = moment.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => calamine::Data::from(other.clone()).to_string(),
    }
}
