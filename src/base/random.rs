//! Seeded random numbers that are the same on every machine and any number of threads.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

#[derive(Clone, Debug)]
pub struct Random(Pcg64);

impl Random {
    /// The numbers of one case. Each case has a stretch of the sequence to itself.
    pub fn new(seed: u64, case: u64) -> Self {
        let mut generator = Pcg64::seed_from_u64(seed);
        // An odd stride keeps the stretches from sharing their low bits.
        generator.advance(u128::from(case) * 1_000_003);
        Self(generator)
    }

    /// Evenly between 0 and 1, and never either.
    pub fn unit(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }
}
