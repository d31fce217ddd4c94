//! Checked inputs that can be evaluated many times without the cost of a report.

use crate::base::error::Error;
use crate::base::notes::Notes;
use crate::base::progress::Progress;
use crate::physics::line;
use crate::physics::waves;
use crate::physics::waves::surge::Prepared;
use crate::studies::TransientStudy;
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

/// A checked `transient` study, ready for surges of many crests.
///
/// ```
/// let network = flashover::Network::new(&flashover::Study::example("transient")?)?;
/// let transformer = network.nodes().iter().position(|node| node == "transformer").unwrap();
/// let crests_kv = network.crests_kv(&[1560.0, 1000.0]);
/// // IEEE Std 1313.2 prints 679 kV in its Table 20.
/// assert!((crests_kv[0][transformer] - 679.0).abs() < 10.0);
/// # Ok::<(), flashover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Network(Prepared);

impl Network {
    /// Checks a `transient` study and, where it gives no step, chooses one for its own surge.
    ///
    /// # Errors
    ///
    /// Where the study is of another kind, or its inputs have faults.
    pub fn new(study: &Study) -> Result<Self, Error> {
        let input = study.input::<TransientStudy>()?;
        let step_us = waves::step_us(&input, &Progress::default(), &mut Notes::default());
        step_us
            .and_then(|step_us| Prepared::new(&input, step_us))
            .map(Self)
            .map_err(|error| study.locate(error))
    }

    /// The names of the nodes.
    pub fn nodes(&self) -> &[String] {
        &self.0.circuit.nodes[self.0.first_node..]
    }

    /// For each surge, the crest to ground at each of the [`Network::nodes`]. The surges have the
    /// study's steepness and tail, and run side by side on the calling thread.
    pub fn crests_kv(&self, surge_crests_kv: &[f64]) -> Vec<Vec<f64>> {
        self.0.run_many(surge_crests_kv).into_iter().map(|outcome| outcome.crests_kv).collect()
    }
}
