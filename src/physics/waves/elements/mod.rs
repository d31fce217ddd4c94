//! What the wave studies build their circuits of, each written once for stations and towers alike.

mod arrester;
mod devices;
mod footing;
mod leader;
mod stroke;

pub use arrester::{ArresterModel, Duty, Fittings};
pub use devices::{Device, Devices};
pub use footing::Footing;
pub use leader::Leader;
pub use stroke::{FIRST_HALF_US, Front, Waveshape};
