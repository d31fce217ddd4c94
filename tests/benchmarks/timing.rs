//! What the benchmarks share.

use std::time::Instant;

pub type Outcome = Result<(), Box<dyn std::error::Error>>;

/// Seconds for one call: the median of five rounds, each of at least a fifth of a second.
pub fn seconds_each<T>(mut work: impl FnMut() -> T) -> f64 {
    let mut rounds: [f64; 5] = std::array::from_fn(|_| {
        let (start, mut calls) = (Instant::now(), 0.0);
        while start.elapsed().as_secs_f64() < 0.2 {
            std::hint::black_box(work());
            calls += 1.0;
        }
        start.elapsed().as_secs_f64() / calls
    });
    rounds.sort_by(f64::total_cmp);
    rounds[2]
}
