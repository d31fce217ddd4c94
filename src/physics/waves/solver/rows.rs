//! The values of the steps that are solved together.

use crate::physics::waves::lanes::Row;

/// For each node or arrester a row of values, step by step and within a step stroke by stroke.
pub struct Block {
    values: Row,
    stride: usize,
    /// The values in use in each row.
    pub length: usize,
}

impl Block {
    /// A row in lanes of `L`.
    #[inline(always)]
    pub fn of<const L: usize>(&self, index: usize) -> &[[f64; L]] {
        self.values[index * self.stride..][..self.length].as_chunks().0
    }

    #[inline(always)]
    pub fn of_mut<const L: usize>(&mut self, index: usize) -> &mut [[f64; L]] {
        self.values[index * self.stride..][..self.length].as_chunks_mut().0
    }
}

pub struct Rows {
    /// The current that is fed in, in kA, before a block is solved; after it, the voltage in kV
    /// above the bias.
    pub nodes: Block,
    pub arresters_ka: Block,
    /// Across each arrester, less its lead.
    pub arresters_kv: Block,
}

impl Rows {
    pub fn new(nodes: usize, arresters: usize, stride: usize) -> Self {
        let block =
            |count: usize| Block { values: Row::zeros(count * stride), stride, length: stride };
        Self { nodes: block(nodes), arresters_ka: block(arresters), arresters_kv: block(arresters) }
    }

    #[inline(always)]
    pub fn set_length(&mut self, length: usize) {
        (self.nodes.length, self.arresters_ka.length, self.arresters_kv.length) =
            (length, length, length);
    }
}
