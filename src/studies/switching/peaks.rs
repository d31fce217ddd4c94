//! A table of simulated switching peaks.

use crate::base::error::{Error, Result};
use crate::base::notes::{Notes, Weight};
use crate::base::words::first_few;
use crate::text::table::{
    self, Allowed, Choices, Found, Quantity, Role, Sheet, Wanted, looks_numeric,
};

/// Fewer peaks than this say nothing of their spread.
const FEWEST: f64 = 5.0;
/// A peak in per unit is below the first, and one in kV above.
const RANGE_KV: (f64, f64) = (10.0, 10_000.0);
/// Shares of the operations stand for this many of them.
const OPERATIONS_OF_SHARES: f64 = 1e6;

const QUANTITIES: [Quantity; 2] = [
    Quantity {
        key: "peak_kv",
        role: Role::PerPhase,
        names: &["peak", "peaks", "peak voltage", "crest", "overvoltage"],
        synonyms: &["vmax", "umax", "voltage", "phase", "va", "vb", "vc"],
        qualifiers: &[
            "phase",
            "ph",
            "a",
            "b",
            "c",
            "r",
            "s",
            "t",
            "l1",
            "l2",
            "l3",
            "max",
            "maximum",
            "switching",
            "surge",
            "peak",
        ],
        // The line gives the size of a per unit.
        units: &[("kv", 1.0), ("v", 0.001), ("pu", f64::INFINITY)],
    },
    Quantity {
        key: "count",
        names: &["count", "counts"],
        synonyms: &[
            "frequency",
            "freq",
            "occurrences",
            "weight",
            "probability",
            "number of operations",
            "number of cases",
            "number of shots",
        ],
        units: &[("", 1.0)],
        ..Quantity::NUMBER
    },
];

/// Each peak's magnitude in kV, with the count of operations that had it.
pub fn read(
    bytes: Vec<u8>,
    choices: &Choices,
    per_unit_kv: Option<f64>,
    notes: &mut Notes,
) -> Result<Vec<(f64, f64)>> {
    let wanted = Wanted {
        quantities: &QUANTITIES,
        needed: 1,
        choices,
        column_option: |key, heading| match key {
            "count" => "a table with one column of counts".to_owned(),
            _ => format!("peaks_column = \"{heading}\""),
        },
        sheet_option: "peaks_sheet",
    };
    let mut sheet = table::read(bytes, &wanted, notes)?;
    let peaks_kv = highest_kv(&mut sheet, per_unit_kv, notes)?;
    let counts = counts(&mut sheet, notes);
    account_for_others(&mut sheet, notes);
    sheet.bad.finish()?;
    let peaks: Vec<(f64, f64)> =
        peaks_kv.into_iter().zip(counts).filter(|peak| peak.1 > 0.0).collect();
    if peaks.iter().map(|peak| peak.1).sum::<f64>() < FEWEST
        || peaks.iter().all(|peak| peak.0 == peaks[0].0)
    {
        return Err(Error::new(format!("a fit needs at least {FEWEST} peaks, and not all equal")));
    }
    Ok(peaks)
}

/// Of three phases, each row's highest.
fn highest_kv(sheet: &mut Sheet, per_unit_kv: Option<f64>, notes: &mut Notes) -> Result<Vec<f64>> {
    let (columns, mut highest_kv) = (sheet.columns[0].clone(), vec![0.0_f64; sheet.len()]);
    let (least_kv, most_kv) = RANGE_KV;
    let allowed = Allowed {
        range: -most_kv..=most_kv,
        least_size: least_kv,
        allows_zero: false,
        in_words: format!("from {least_kv} to {most_kv} kV"),
    };
    for &Found { index, unit } in &columns {
        let unit = match unit {
            Some(("pu", _)) => (
                "pu",
                per_unit_kv.ok_or_else(|| {
                    Error::new("peaks in per unit need max_voltage_kv in the study")
                })?,
            ),
            Some(unit) => unit,
            None => {
                return Err(Error::new(
                    "the column of peaks names no unit; call it peak_kv or peak_pu",
                ));
            }
        };
        let peak = Quantity { units: &QUANTITIES[0].units[..2], ..QUANTITIES[0] };
        let peaks_kv = sheet.numbers(&peak, Found { index, unit: Some(unit) }, &allowed);
        sheet.refuse(
            (0..peaks_kv.len()).filter(|&row| peaks_kv[row].is_nan()),
            index,
            "no peak; every row needs one",
        );
        highest_kv
            .iter_mut()
            .zip(peaks_kv)
            .for_each(|(highest_kv, kv)| *highest_kv = highest_kv.max(kv.abs()));
    }
    if columns.len() > 1 {
        let labels = first_few(columns.iter().map(|found| sheet.headings[found.index].label()));
        notes.add(format!("Each row's peak is the highest of {labels}."));
    }
    Ok(highest_kv)
}

fn is_running_number(sheet: &Sheet, index: usize) -> bool {
    let number = |row: usize| sheet.cell(row, index).parse::<i64>().ok();
    number(0).is_some_and(|first| {
        (0..sheet.len()).all(|row| number(row) == first.checked_add(row as i64))
    })
}

/// A histogram's counts, or else 1 for each row.
fn counts(sheet: &mut Sheet, notes: &mut Notes) -> Vec<f64> {
    let Some(&found) = sheet.columns[1].first() else { return vec![1.0; sheet.len()] };
    let label = sheet.headings[found.index].label();
    if is_running_number(sheet, found.index) {
        notes.warn(format!("The column {label} rises by 1 a row, so it is taken to number the peaks, not to weight them."));
        return vec![1.0; sheet.len()];
    }
    let allowed = Allowed {
        range: 0.0..=1e12,
        least_size: 0.0,
        allows_zero: true,
        in_words: "0 or more".to_owned(),
    };
    let mut counts = sheet.numbers(&QUANTITIES[1], found, &allowed);
    sheet.refuse(
        (0..counts.len()).filter(|&row| counts[row].is_nan()),
        found.index,
        "no count; write 0 for none",
    );
    if counts.iter().any(|count| count.fract() > 0.0) {
        let total: f64 = counts.iter().sum();
        counts.iter_mut().for_each(|count| *count *= OPERATIONS_OF_SHARES / total);
    }
    notes.add(format!("The peaks are weighted by the column {label}."));
    counts
}

/// Names the unused columns, and refuses a row that the first column's numbering leaves out.
fn account_for_others(sheet: &mut Sheet, notes: &mut Notes) {
    let unused: Vec<usize> = sheet.unused().collect();
    if unused.is_empty() {
        return;
    }
    let holds_data = |&index: &usize| {
        sheet.len() > 0 && looks_numeric(sheet.cell(0, index)) && !is_running_number(sheet, index)
    };
    let weight = if unused.iter().any(holds_data) { Weight::Warning } else { Weight::Remark };
    let labels = first_few(unused.iter().map(|&index| sheet.headings[index].label()));
    notes.add_as(weight, format!("Columns of the peaks' table that are not used: {labels}."));
    let unnumbered: Vec<usize> =
        (0..sheet.len()).filter(|&row| sheet.cell(row, 0).parse::<u64>().is_err()).collect();
    if unused[0] == 0 && 2 * unnumbered.len() < sheet.len() {
        sheet.refuse(
            unnumbered,
            0,
            "this row has no number like the others, and may sum them up; take it out or number it",
        );
    }
}
