//! Lightning performance of overhead lines, and insulation coordination of lines and stations.
//!
//! Every calculation is a [`Study`]: read it from a file or start from its example, change inputs
//! by their keys, and run it for a [`Report`]. The keys of inputs and results are those of the
//! study files and of the JSON output, which the manual lists.
//!
//! # Lines
//!
//! ```
//! use flashover::Study;
//!
//! let mut study = Study::example("line")?;
//! study.set("method", "flash16")?;
//! // As IEEE Std 1243 prints it.
//! assert_eq!(study.run()?.number("total_per_100km_yr"), Some(2.916));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Footings
//!
//! ```
//! let text = "study = 'grounding'\nelectrode = 'hemisphere'\nsoil_resistivity_ohm_m = 100\nlength_m = 2";
//! let report = flashover::Study::from_toml(text)?.run()?;
//! assert_eq!(report.number("resistance_ohm"), Some(100.0 / (std::f64::consts::TAU * 2.0)));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Induced flashovers
//!
//! ```
//! let report = flashover::Study::example("induced")?.run()?;
//! assert!(report.number("flashovers_per_100km_yr.high") > report.number("flashovers_per_100km_yr.median"));
//! // The notes say where a source and its own equations disagree.
//! assert!(report.notes().iter().any(|note| note.contains("Table 2")));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Stations
//!
//! ```
//! let report = flashover::Study::example("station")?.run()?;
//! // IEEE Std 1313.2, Table 23.
//! assert_eq!(report.number("transformer.selected_bil_kv"), Some(825.0));
//! let mut page = Vec::new();
//! report.write(flashover::Format::Html, &mut page)?;
//! assert!(page.starts_with(b"<!DOCTYPE html>"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Switching surges
//!
//! ```
//! let report = flashover::Study::example("station-switching")?.run()?;
//! // IEEE Std 1313.2, 6.2.3.3.
//! assert_eq!(report.number("internal_bsl_kv").map(f64::round), Some(891.0));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Contamination
//!
//! ```
//! let report = flashover::Study::example("contamination")?.run()?;
//! // IEEE Std 1313.2, Table 6.
//! assert_eq!(report.number("ieee.unrounded_discs").map(f64::round), Some(21.0));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Final selection
//!
//! ```
//! let mut study = flashover::Study::example("line-insulation")?;
//! study.set("contamination.length_m", "4.38")?;
//! assert_eq!(study.run()?.number("discs"), Some(30.0));
//! # Ok::<(), flashover::Error>(())
//! ```
//!
//! # Travelling waves and risk
//!
//! [`Network`] runs one station under many surges. A risk study uses all cores:
//!
//! ```
//! let mut study = flashover::Study::example("risk")?;
//! study.set("grid", "{ currents = 10, distances = 4 }")?;
//! study.set("length_km", "0.2")?;
//! let report = study.run()?;
//! assert_eq!(report.number("cases"), Some(40.0));
//! # Ok::<(), flashover::Error>(())
//! ```

mod base;
mod cli;
#[path = "../dta/mod.rs"]
mod dta;
mod physics;
#[cfg(test)]
#[path = "../tests/support/realistic.rs"]
mod realistic;
mod report;
mod studies;
mod study;
mod text;
mod tools;
#[path = "../tui/mod.rs"]
mod tui;

pub use base::error::{Error, Fault};
pub use cli::command_line;
pub use report::{Format, Report};
pub use study::Study;
pub use tools::checked_inputs::{Line, LineRates, Network};
