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

mod air;
mod arrester;
mod cli;
mod contamination;
#[path = "../dta/mod.rs"]
mod dta;
mod error;
mod fast;
mod grounding;
mod induced;
mod keyed;
mod levels;
mod lightning;
mod line;
mod math;
mod notes;
mod progress;
mod random;
#[cfg(test)]
mod realistic;
mod report;
mod risk;
mod selection;
mod station;
mod study;
mod switching;
mod text;
mod transient;
#[path = "../tui/mod.rs"]
mod tui;
mod units;
mod words;

pub use cli::command_line;
pub use error::{Error, Fault};
pub use fast::{Line, LineRates, Network};
pub use report::{Format, Report};
pub use study::Study;
