//! Rows of packs whose memory serves one run after another.
//!
//! A search makes thousands of short runs. Handing their memory back to the system each time, and
//! having it cleared again, took a quarter of the time in the route benchmark.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

use super::lanes::Pack;

/// A longer row is given back, so that one long run does not hold its memory for good.
const LONGEST_KEPT: usize = 16_384;

thread_local! {
    /// For each of the two uses, so that a short trace does not take up a long ring's memory.
    static SPARE: RefCell<[Vec<Vec<Pack>>; 2]> = const { RefCell::new([Vec::new(), Vec::new()]) };
}

pub struct Packs {
    packs: Vec<Pack>,
    grows: bool,
}

impl Packs {
    pub fn to_grow() -> Self {
        Self::spare(true)
    }

    pub fn zeros(length: usize) -> Self {
        let mut own = Self::spare(false);
        own.packs.resize(length, Pack::ZERO);
        own
    }

    fn spare(grows: bool) -> Self {
        let packs = SPARE.with_borrow_mut(|spare| spare[usize::from(grows)].pop());
        Self { packs: packs.unwrap_or_default(), grows }
    }
}

impl Drop for Packs {
    fn drop(&mut self) {
        let mut packs = std::mem::take(&mut self.packs);
        packs.clear();
        if packs.capacity() <= LONGEST_KEPT {
            SPARE.with_borrow_mut(|spare| spare[usize::from(self.grows)].push(packs));
        }
    }
}

impl Deref for Packs {
    type Target = Vec<Pack>;

    #[inline(always)]
    fn deref(&self) -> &Vec<Pack> {
        &self.packs
    }
}

impl DerefMut for Packs {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<Pack> {
        &mut self.packs
    }
}
