//! A table of simulated switching peaks.

use crate::error::{Error, Faults, Result};
use crate::text::table::{Quantity, Recognised, Sheet};

/// Fewer peaks than this say nothing of their spread.
const FEWEST: usize = 5;
/// A peak in per unit is below this, and one in kV above.
const MOST_PU: f64 = 10.0;
/// The unit of 0 stands for per unit, whose size the line gives.
const PEAK: Quantity = Quantity {
    key: "peak_kv",
    names: &["peak", "peaks", "peak voltage", "crest", "overvoltage"],
    units: &[("kv", 1.0), ("v", 0.001), ("pu", 0.0)],
};

/// The peaks' magnitudes.
pub fn read_kv(bytes: Vec<u8>, per_unit_kv: Option<f64>) -> Result<Vec<f64>> {
    let mut sheet = Sheet::read(bytes, &[PEAK])?;
    let (column, size) = match sheet.find(&PEAK)? {
        Some((column, Recognised::In(0.0))) => (
            column,
            per_unit_kv
                .ok_or_else(|| Error::new("peaks in per unit need max_voltage_kv in the study"))?,
        ),
        Some((column, Recognised::In(size))) => (column, size),
        _ => {
            return Err(Error::new(
                "the column of peaks names no unit; call it peak_kv or peak_pu",
            ));
        }
    };
    let (decimals, mut faults) = (sheet.decimals(&[column]), Faults::default());
    std::mem::take(&mut sheet.long_rows).into_iter().for_each(|fault| faults.push(fault));
    let mut peaks_kv = Vec::new();
    for row in 0..sheet.len() {
        match decimals.parse(sheet.cell(row, column)).map(|peak| peak.abs() * size) {
            Ok(peak_kv) if (MOST_PU..=10_000.0).contains(&peak_kv) => peaks_kv.push(peak_kv),
            Ok(peak_kv) => faults.push(sheet.fault(
                row,
                column,
                format!("comes to {peak_kv} kV; must be from {MOST_PU} to 10000 kV"),
            )),
            Err(message) => faults.push(sheet.fault(row, column, message)),
        }
    }
    faults.finish()?;
    if peaks_kv.len() < FEWEST || peaks_kv.iter().all(|&peak_kv| peak_kv == peaks_kv[0]) {
        return Err(Error::new(format!("a fit needs at least {FEWEST} peaks, and not all equal")));
    }
    Ok(peaks_kv)
}
