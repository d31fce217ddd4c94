//! Checked inputs that can be evaluated many times without the cost of a report.

use crate::error::Error;
use crate::line;
use crate::study::Study;

/// A checked line.
///
/// ```
/// let line = flashover::Line::new(&flashover::Study::example("line")?)?;
/// // IEEE Std 1243 prints 3.22 for FLASH 1.7.
/// assert!((line.rates()?.backflash_per_100km_yr - 3.22).abs() < 0.01);
/// # Ok::<(), flashover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Line(line::Line);

/// The flashover rates of a [`Line`], without FLASH's cuts to two decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LineRates {
    /// Flashovers from strokes to the towers and shield wires.
    pub backflash_per_100km_yr: f64,
    /// Flashovers from strokes to the phases.
    pub shielding_failure_per_100km_yr: f64,
}

impl Line {
    /// Checks a `line` study.
    ///
    /// # Errors
    ///
    /// Where the study is of another kind, or its inputs have faults.
    pub fn new(study: &Study) -> Result<Self, Error> {
        study.line_input().map(Self)
    }

    /// Runs the whole calculation by the line's method. For its notes, use [`Study::run`].
    ///
    /// # Errors
    ///
    /// Where the corona of a conductor would reach the ground or another conductor.
    pub fn rates(&self) -> Result<LineRates, Error> {
        line::evaluate(&self.0).map(|found| LineRates {
            backflash_per_100km_yr: found.uncut_backflash_per_100km_yr,
            shielding_failure_per_100km_yr: found.uncut_shielding_failure_per_100km_yr,
        })
    }
}
