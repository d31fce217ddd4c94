//! A route as a whole: its towers among their neighbours, and the cheapest way to improve it.

pub mod chain;
mod neighbours;
pub mod observed;
pub mod plan;
pub mod remedy;
pub mod search;
pub mod simulate;

#[cfg(test)]
mod tests;
