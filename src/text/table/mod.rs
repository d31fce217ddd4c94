//! The one reader of tables, as editors and spreadsheets save them.

mod asides;
mod body;
mod columns;
mod delimited;
mod header;
mod heading;
mod number;
mod row;
mod sheet;
mod workbook;

use self::body::Body;
pub use self::columns::{Choices, Found, Wanted, way_to_name};
use self::header::{Header, ROWS_LOOKED_AT, SEARCH_ROWS};
pub use self::heading::{Quantity, Role, Unit};
pub use self::number::{is_missing, looks_numeric};
pub use self::row::Stored;
pub use self::sheet::{Allowed, BadRows, Sheet, UNWORKED};
use self::workbook::{Workbook, is_workbook};
use super::decode::{CodePage, decode, decode_noting};
use crate::base::error::{Error, Fault, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::words::{first_few, quoted};

pub const LIMIT_MIB: u64 = 1024;
pub const MOST_ROWS: usize = 5_000_000;
/// The endings of the files that can be read.
pub const ENDINGS: &[&str] = &["csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods"];

/// Reads delimited text or a workbook. What it passes over or guesses goes into the notes.
pub fn read(bytes: Vec<u8>, wanted: &Wanted<'_>, notes: &mut Notes) -> Result<Sheet> {
    wanted.check_choices()?;
    let (mut sheet, semicolons) = match is_workbook(&bytes) {
        true => (read_workbook(&bytes, wanted, notes)?, false),
        false => read_text(bytes, wanted, notes)?,
    };
    if sheet.len() == 0 && sheet.bad.is_empty() {
        return Err(Fault::new("no rows under the header").on_line(sheet.header_line).into());
    }
    sheet.weigh_decimals(wanted.quantities, semicolons);
    Ok(sheet)
}

fn empty_sheet(header: &Header, wanted: &Wanted<'_>, notes: &mut Notes) -> Result<Sheet> {
    if !header.is_complete {
        return Err(wanted.no_header(&header.headings, header.line));
    }
    let columns = wanted.assign(&header.headings, header.line, notes)?;
    Ok(Sheet {
        headings: header.headings.clone(),
        header_line: header.line,
        columns,
        ..Sheet::default()
    })
}

fn nothing_to_read() -> Error {
    Error::new(format!("no header in the first {SEARCH_ROWS} rows, which are empty"))
}

/// The sheet, and whether semicolons part its cells.
fn read_text(bytes: Vec<u8>, wanted: &Wanted<'_>, notes: &mut Notes) -> Result<(Sheet, bool)> {
    if wanted.choices.sheet.is_some() {
        return Err(Error::at(wanted.sheet_option, "this file is plain text, which has no sheets"));
    }
    let text = decode_noting(&bytes, CodePage::Windows1252, notes)?;
    drop(bytes);
    let (header, rows) = delimited::find_header(&text, wanted).ok_or_else(nothing_to_read)?;
    let mut body =
        Body::new(empty_sheet(&header, wanted, notes)?, wanted.quantities, Some(rows.delimiter));
    rows.read(header.width.unwrap_or_default(), |row| body.take(row, header.width))?;
    Ok((body.finish(header.width, notes), rows.delimiter == b';'))
}

fn read_workbook(bytes: &[u8], wanted: &Wanted<'_>, notes: &mut Notes) -> Result<Sheet> {
    let mut book = Workbook::open(bytes)?;
    let Page { name, header, last_header_line } = chosen_page(&mut book, wanted, notes)?;
    let sheet = empty_sheet(&header, wanted, notes)?;
    let sheet = Sheet { hides_percentages: !book.tells_percentages(), ..sheet };
    let mut body = Body::new(sheet, wanted.quantities, None);
    book.read(
        &name,
        |row| if row.line > last_header_line { body.take(row, None) } else { Ok(()) },
    )?;
    Ok(body.finish(None, notes))
}

/// A workbook's sheet, with its likeliest header.
struct Page {
    name: String,
    header: Header,
    last_header_line: usize,
}

fn page(book: &mut Workbook<'_>, name: &str, wanted: &Wanted<'_>) -> Option<Page> {
    let rows = book.head(name, SEARCH_ROWS + ROWS_LOOKED_AT);
    let starts = (0..rows.len()).take_while(|&start| rows[start].line <= SEARCH_ROWS);
    let (header, start) =
        Header::best(starts.map(|start| (Header::at(&rows[start..], wanted), start)))?;
    Some(Page {
        name: name.to_owned(),
        last_header_line: rows[start + header.row_count - 1].line,
        header,
    })
}

/// The sheet that the user named, or else the first in view that has the header.
fn chosen_page(book: &mut Workbook<'_>, wanted: &Wanted<'_>, notes: &mut Notes) -> Result<Page> {
    let (sheets, option) = (book.sheets(), wanted.sheet_option);
    if let Some(typed) = wanted.choices.sheet.as_deref().map(str::trim) {
        let by_name =
            sheets.iter().find(|(name, _)| name.trim().to_lowercase() == typed.to_lowercase());
        let by_number = || sheets.get(typed.parse::<usize>().ok()?.checked_sub(1)?);
        let Some((name, _)) = by_name.or_else(by_number) else {
            let names = first_few(sheets.iter().map(|(name, _)| quoted(name)));
            return Err(Error::at(
                option,
                format!("found {}; the sheets are {names}", quoted(typed)),
            ));
        };
        notes.add(format!("The table is that of the sheet {}.", quoted(name)));
        return page(book, name, wanted).ok_or_else(nothing_to_read);
    }
    let pages =
        sheets.iter().filter_map(|(name, in_view)| Some((page(book, name, wanted)?, *in_view)));
    let (in_view, hidden): (Vec<_>, Vec<_>) = pages.partition(|(_, in_view)| *in_view);
    let mut in_view: Vec<Page> = in_view.into_iter().map(|(page, _)| page).collect();
    let complete: Vec<usize> =
        (0..in_view.len()).filter(|&at| in_view[at].header.is_complete).collect();
    let Some(&first) = complete.first() else {
        if let Some((page, _)) = hidden.iter().find(|(page, _)| page.header.is_complete) {
            let name = quoted(&page.name);
            return Err(Error::new(format!(
                "only the hidden sheet {name} has the header; name it with {option} to read it"
            )));
        }
        return in_view
            .into_iter()
            .rev()
            .max_by_key(|page| page.header.rank())
            .ok_or_else(nothing_to_read);
    };
    let name = quoted(&in_view[first].name);
    let (weight, others) = match &complete[1..] {
        [] => (Weight::Remark, "the workbook's other sheets were not used".to_owned()),
        rest => {
            let names = first_few(rest.iter().map(|&at| quoted(&in_view[at].name)));
            (
                Weight::Warning,
                format!("the like of it on {names} was not used, and {option} chooses another"),
            )
        }
    };
    if sheets.len() > 1 {
        notes.add_as(weight, format!("The table is that of the sheet {name}; {others}."));
    }
    Ok(in_view.swap_remove(first))
}

/// What a table offers to choose from.
#[derive(Debug, Default)]
pub struct Survey {
    /// Of a workbook; the one that was looked at is `sheet`.
    pub sheets: Vec<String>,
    pub sheet: Option<String>,
    /// Each heading, and the text by which it is chosen.
    pub headings: Vec<(String, String)>,
    /// For each wanted quantity, the headings that could hold it, the likeliest first.
    pub candidates: Vec<Vec<usize>>,
}

/// The headings of the header or, where there is none, of the likeliest row.
pub fn survey(bytes: &[u8], wanted: &Wanted<'_>) -> Result<Survey> {
    /// More than this could not be picked from.
    const MOST_HEADINGS: usize = 200;
    let mut survey = Survey::default();
    let mut header = if is_workbook(bytes) {
        let mut book = Workbook::open(bytes)?;
        let page = chosen_page(&mut book, wanted, &mut Notes::default())?;
        survey.sheets = book.sheets().into_iter().map(|(name, _)| name).collect();
        survey.sheet = Some(page.name);
        page.header
    } else {
        let text = decode(bytes, CodePage::Windows1252)?;
        delimited::find_header(&text, wanted).ok_or_else(nothing_to_read)?.0
    };
    header.headings.truncate(MOST_HEADINGS);
    let headings = &header.headings;
    survey.headings =
        (0..headings.len()).map(|at| (headings[at].label(), way_to_name(at, headings))).collect();
    let of =
        |quantity| wanted.candidates(quantity, headings).into_iter().map(|(_, at)| at).collect();
    survey.candidates = wanted.quantities.iter().map(of).collect();
    Ok(survey)
}
