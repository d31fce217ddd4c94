//! The waves under way on a circuit's lines.
//!
//! A conductor is one ring of twice its travel time, with its two ends half a turn apart. Each end
//! reads the wave that has arrived and writes the leaving one in its place, so nothing is moved.

use std::ops::Range;

use super::circuit::Delay;
use crate::physics::waves::lanes::{Lanes, Pack, Row, WIDTH, keep_lanes_whole};

/// One end of a conductor. Places count values, of which a step has one for each stroke.
struct Port {
    ring: Range<usize>,
    place: usize,
    /// The part of a step by which the travel time exceeds the ring's.
    part: f64,
    /// The last values that were read, before they were interpolated.
    last_kv: Pack,
}

pub struct Store<const N: usize> {
    pub values_kv: Row,
    ports: Vec<Port>,
}

impl<const N: usize> Store<N> {
    /// Each ring has room for a block beyond its end, so that no block need be split there.
    pub fn new(delays: &[Delay], longest_block: usize) -> Self {
        let (mut ports, mut start) = (Vec::new(), 0);
        for delay in delays {
            let ring = start..start + 2 * delay.steps * N;
            start = (ring.end + longest_block).next_multiple_of(WIDTH);
            for place in [ring.start, ring.start + delay.steps * N] {
                ports.push(Port {
                    ring: ring.clone(),
                    place,
                    part: delay.part,
                    last_kv: Pack::ZERO,
                });
            }
        }
        Self { values_kv: Row::zeros(start), ports }
    }

    /// Where the values of a port's present block are.
    #[inline(always)]
    pub fn block(&self, port: usize, length: usize) -> Range<usize> {
        self.ports[port].place..self.ports[port].place + length
    }

    /// Makes each port's block hold the waves that arrive in it.
    #[inline(always)]
    pub fn receive(&mut self, length: usize) {
        let values_kv = &mut *self.values_kv;
        for port in &mut self.ports {
            if port.place + length > port.ring.end {
                let beyond = port.place + length - port.ring.end;
                values_kv.copy_within(port.ring.start..port.ring.start + beyond, port.ring.end);
            }
            if port.part == 0.0 {
                continue;
            }
            let mut last_kv = port.last_kv;
            for value in values_kv[port.place..][..length].as_chunks_mut::<WIDTH>().0 {
                keep_lanes_whole();
                let now_kv = Lanes(*value);
                let earlier_kv = Lanes(std::array::from_fn(|lane| {
                    if lane < N { last_kv.0[WIDTH - N + lane] } else { now_kv.0[lane - N] }
                }));
                (*value, last_kv) = ((now_kv + (earlier_kv - now_kv) * port.part).0, now_kv);
            }
            port.last_kv = last_kv;
        }
    }

    /// Sends on their way the waves that the blocks now hold.
    #[inline(always)]
    pub fn send(&mut self, length: usize) {
        let values_kv = &mut *self.values_kv;
        for port in &mut self.ports {
            port.place += length;
            if port.place >= port.ring.end {
                if port.place > port.ring.end {
                    values_kv.copy_within(port.ring.end..port.place, port.ring.start);
                }
                port.place -= port.ring.len();
            }
        }
    }
}
