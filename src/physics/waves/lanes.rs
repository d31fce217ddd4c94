//! Numbers side by side, which the compiler turns into the processor's vector instructions.
//!
//! Every function is always inlined, so that it takes the instruction set that its caller chose
//! at run time. Nothing is fused or reordered, so every processor gives the same bits.

use std::ops::{Add, AddAssign, Deref, DerefMut, Div, Mul, Range, Sub};

/// As many as the widest registers hold.
pub const WIDTH: usize = 8;

/// Aligned to a cache line, as a load that spans two costs double.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(64))]
pub struct Lanes<const N: usize>(pub [f64; N]);

pub type Pack = Lanes<WIDTH>;

impl<const N: usize> Lanes<N> {
    pub const ZERO: Self = Self([0.0; N]);

    #[inline(always)]
    pub fn all(value: f64) -> Self {
        Self([value; N])
    }

    /// One value for each item; the last item fills any lanes that are left.
    pub fn of<T>(items: &[T], value: impl Fn(&T) -> f64) -> Self {
        Self(std::array::from_fn(|lane| items.get(lane).or(items.last()).map_or(0.0, &value)))
    }

    #[inline(always)]
    fn with(mut self, other: Self, each: impl Fn(f64, f64) -> f64) -> Self {
        // By index: without a second pass over the crate, as in the tests, a zip is not inlined.
        for lane in 0..N {
            self.0[lane] = each(self.0[lane], other.0[lane]);
        }
        self
    }

    /// Unlike `f64::max`, one instruction.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(other, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.with(other, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.with(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        self.with(self, |a, _| a.sqrt())
    }

    #[inline(always)]
    pub fn with_sign_of(self, other: Self) -> Self {
        self.with(other, f64::copysign)
    }

    /// `yes` where this is above the other, and `no` elsewhere.
    #[inline(always)]
    pub fn where_above(self, other: Self, yes: Self, mut no: Self) -> Self {
        for lane in 0..N {
            no.0[lane] = if self.0[lane] > other.0[lane] { yes.0[lane] } else { no.0[lane] };
        }
        no
    }

    #[inline(always)]
    pub fn any_above(self, other: Self) -> bool {
        let mut any = false;
        for lane in 0..N {
            any |= self.0[lane] > other.0[lane];
        }
        any
    }
}

/// Numbers in a row that begins on a cache line.
pub struct Row {
    values: Vec<f64>,
    range: Range<usize>,
}

impl Row {
    pub fn zeros(length: usize) -> Self {
        let values = vec![0.0; length + WIDTH];
        let start = values.as_ptr().align_offset(align_of::<Pack>()).min(WIDTH);
        Self { values, range: start..start + length }
    }
}

impl Deref for Row {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.values[self.range.clone()]
    }
}

impl DerefMut for Row {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values[self.range.clone()]
    }
}

/// Goes into each loop over lanes. Without it the compiler vectorises across the loop's turns,
/// with gathers and scatters, which the transient benchmark shows to be several times slower.
#[inline(always)]
pub fn keep_lanes_whole() {
    std::hint::black_box(());
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize> $operator for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(other, f64::$method)
            }
        }

        impl<const N: usize> $operator<f64> for Lanes<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.with(Self::all(other), f64::$method)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl<const N: usize> AddAssign for Lanes<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
