//! The calculations: a typed input in, a typed result out, and no I/O. It uses only `base`.

pub mod air;
pub mod arrester;
pub mod contamination;
pub mod grounding;
pub mod induced;
pub mod levels;
pub mod lightning;
pub mod line;
pub mod risk;
pub mod route;
pub mod selection;
pub mod station;
pub mod surge;
pub mod switching;
pub mod waves;
