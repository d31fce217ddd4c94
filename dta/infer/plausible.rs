//! How like a real line a field's values are, as a log-likelihood. The sizes are rough ranges of
//! lines from 69 to 765 kV, with tails wide enough for the unusual.

use super::view::{View, is_mark};
use crate::dta::field::Field::{self, *};
use crate::dta::syntax::text_length;

pub const IMPOSSIBLE: f64 = f64::NEG_INFINITY;
/// A value less likely than this is taken as another field's.
const FLOOR: f64 = -17.0;
const USUAL_KV: [f64; 17] = [
    66., 69., 110., 115., 132., 138., 150., 161., 220., 230., 275., 330., 345., 400., 500., 735.,
    765.,
];

/// The score that reading `field` adds: its own, and that of its ties to the fields read before.
pub fn added_by(view: View<'_>, field: Field) -> f64 {
    let own = own(view, field);
    if own.is_nan() || own == IMPOSSIBLE {
        return IMPOSSIBLE;
    }
    let ties = TIES.iter().filter(|(fields, _)| fields.contains(&field));
    own + ties.filter_map(|(_, tie)| tie(view)).sum::<f64>()
}

/// How far a ratio is from 1, by Student's law with six degrees of freedom; 0 at best.
fn misfit(ratio: f64, spread: f64) -> f64 {
    if ratio > 0.0 { -3.5 * (1.0 + (ratio.ln() / spread).powi(2) / 6.0).ln() } else { IMPOSSIBLE }
}

fn chance_if(condition: bool, chance: f64) -> f64 {
    if condition { chance.ln() } else { IMPOSSIBLE }
}

/// The density of a size, per unit of the file. `zero` is the chance of exactly 0.
fn size(view: View<'_>, field: Field, value: f64, (median, spread, zero): (f64, f64, f64)) -> f64 {
    if value == 0.0 {
        return zero.ln();
    }
    let in_file = value / field.quantity().scale(view.english);
    let score =
        misfit(value / median, spread) + ((1.0 - zero) * 0.38 / (spread * in_file.abs())).ln();
    if score > FLOOR { score.min(0.0) } else { IMPOSSIBLE }
}

/// A column's score, where a value repeats an earlier one, or its mirror image, with some chance.
fn column(view: View<'_>, field: Field, repeats: f64, fresh: impl Fn(f64) -> f64) -> f64 {
    let score = |(row, value): (usize, f64)| match view
        .all(field)
        .take(row)
        .any(|earlier| earlier.abs() == value.abs())
    {
        true if fresh(value) > IMPOSSIBLE => repeats.ln(),
        _ if row > 0 => (1.0 - repeats).ln() + fresh(value),
        _ => fresh(value),
    };
    view.all(field).enumerate().map(score).sum()
}

fn own(view: View<'_>, field: Field) -> f64 {
    let value = view.first(field).unwrap_or(f64::NAN);
    let single = |law| size(view, field, value, law);
    let sizes = |repeats, law| column(view, field, repeats, |value| size(view, field, value, law));
    let offsets = |law| {
        column(view, field, 0.5, |x_m| {
            size(view, field, x_m.abs(), law) - if x_m == 0.0 { 0.0 } else { 0.7 }
        })
    };
    let among = |chances: &[f64]| {
        chances
            .get(value as usize)
            .map_or(IMPOSSIBLE, |&chance| chance_if(value >= 0.0 && value.fract() == 0.0, chance))
    };
    let indices = |most: f64| {
        view.all(field)
            .map(|index| chance_if(index.fract() == 0.0 && (1.0..=most).contains(&index), 0.4))
            .sum()
    };
    match field {
        Units => chance_if(value == if view.english { 1.0 } else { 2.0 }, 0.6),
        Name => name(view),
        PhaseCount => {
            among(&[0.0, 0.01, 0.08, 0.55, 0.02, 0.01, 0.26, 0.005, 0.01, 0.02, 0.005, 0.005, 0.03])
                + marks_match(view, value)
        }
        WireCount => among(&[0.12, 0.3, 0.58]),
        PairCount => among(&[0.14, 0.08, 0.68, 0.03, 0.05, 0.005, 0.01]),
        Bundle => among(&[0.0, 0.45, 0.25, 0.12, 0.18]),
        TowerType => among(&[0.0, 0.3, 0.22, 0.2, 0.28]),
        FootingCount => chance_if(
            value.fract() == 0.0 && (1.0..=50.0).contains(&value),
            if value == 10.0 { 0.4 } else { 0.03 },
        ),
        ThunderDays => single((40.0, 0.55, 0.1)),
        ThunderHours => single((60.0, 0.7, 0.4)),
        FlashDensity if value < 0.0 => size(view, field, -value, (40.0, 0.55, 0.0)),
        FlashDensity => chance_if(value <= 30.0, 1.0) + single((3.0, 0.8, 0.0)),
        WireX => offsets((4.5, 0.7, 0.3)),
        WireHeight => sizes(0.9, (33.0, 0.42, 0.0)),
        PhaseX => offsets((5.5, 0.65, 0.15)),
        PhaseHeight => sizes(0.6, (24.0, 0.45, 0.0)),
        Insulation => sizes(0.9, (2.1, 0.55, 0.0)),
        Voltage => column(view, field, 0.95, |kv| {
            if USUAL_KV.contains(&kv) {
                -3.0
            } else {
                size(view, field, kv, (260.0, 0.7, 0.001)) - 1.0
            }
        }),
        Angle => view.all(field).map(angle).sum(),
        AcDc => chance_if(view.tokens_of(field).all(is_mark), 1.0),
        PairPhase => indices(12.0),
        PairWire => indices(2.0),
        BundleSpacing => single((450.0, 0.15, 0.35)),
        ConductorDiameter => single((28.0, 0.27, 0.0)),
        WireDiameter => single((11.0, 0.25, 0.05)),
        Span => single((300.0, 0.4, 0.0)),
        PhaseSag => single((7.0, 0.7, 0.2)),
        WireSag => single((5.0, 0.7, 0.25)),
        TowerHeight => single((33.0, 0.42, 0.0)),
        TowerDimensions => tower_dimensions(view),
        Footing => footings(view),
        FootingWeight => weights(view),
        Beta => chance_if(value <= 1.0, 1.0) + single((0.75, 0.15, 0.5)),
        Ignored => -9.0,
        IgnoredText | TowerDimension1 | TowerDimension2 | TowerDimension3 | TowerDimension4 => {
            IMPOSSIBLE
        }
    }
}

fn name(view: View<'_>) -> f64 {
    let rest = view.tokens.get(usize::from(view.state.slot(Name).start)..).unwrap_or_default();
    match &rest[..text_length(rest)] {
        [.., last]
            if is_mark(last)
                && rest
                    .iter()
                    .take(text_length(rest))
                    .all(|token| token.number.is_some() || is_mark(token)) =>
        {
            IMPOSSIBLE
        }
        [first, ..] if first.number.is_none() => 0.0,
        words if words.iter().any(|token| token.number.is_none()) => -1.0,
        _ => -14.0,
    }
}

/// A file holds one AC or DC for each phase, or for each of twelve rows.
fn marks_match(view: View<'_>, phases: f64) -> f64 {
    match view.tokens.iter().filter(|token| is_mark(token)).count() {
        0 | 12 => 0.0,
        marks if marks as f64 == phases => 1.0,
        marks if marks as f64 == phases + 1.0 => -5.0,
        _ => IMPOSSIBLE,
    }
}

fn angle(deg: f64) -> f64 {
    let steps = [(120.0, 0.3), (180.0, 0.1), (30.0, 0.005)];
    chance_if(
        deg.abs() <= 360.0,
        steps.iter().find(|(step, _)| deg % step == 0.0).map_or(1e-5, |(_, chance)| *chance),
    )
}

fn tower_dimensions(view: View<'_>) -> f64 {
    let laws: &[(f64, f64)] = match view.first(TowerType).map(|tower_type| tower_type as usize) {
        Some(1) => &[(7.5, 0.45)],
        Some(2) => &[(0.35, 0.9), (6.0, 0.55)],
        Some(3) => &[(1.0, 0.8)],
        _ => &[(8.5, 0.35), (3.2, 0.5), (3.0, 0.9), (15.0, 0.5)],
    };
    view.all(TowerDimensions)
        .zip(laws)
        .map(|(value, &(median, spread))| size(view, TowerDimensions, value, (median, spread, 0.0)))
        .sum()
}

/// Ten resistances come in order. Only a counted list may come in any.
fn footings(view: View<'_>) -> f64 {
    let steps = || view.all(Footing).zip(view.all(Footing).skip(1));
    let any = |ohm: f64| size(view, Footing, ohm, (20.0, 1.0, 0.0));
    let order = match (steps().all(|(a, b)| a <= b), steps().all(|(a, b)| a >= b)) {
        (true, _) => 0.0,
        (_, true) => -4.0,
        _ if view.first(FootingCount).is_some() => {
            return view.all(Footing).map(any).sum::<f64>() - 2.0;
        }
        _ => return IMPOSSIBLE,
    };
    let step = |(a, b): (f64, f64)| {
        if a == b {
            -1.5
        } else {
            (3.0 / a.max(b)).ln().min(0.0) - 3.0 * (b / a).ln().abs().min(3.0)
        }
    };
    order + view.first(Footing).map_or(0.0, any) + steps().map(step).sum::<f64>()
}

/// Weights are shares, in per cent or of 1.
fn weights(view: View<'_>) -> f64 {
    let (total, count) =
        (view.all(FootingWeight).sum::<f64>(), view.all(FootingWeight).count() as f64);
    let adds_up = [1.0, 100.0].iter().any(|whole| (total / whole - 1.0).abs() < 0.02);
    let each = column(view, FootingWeight, 0.4, |weight| {
        size(view, FootingWeight, weight, (total / count, 0.8, 0.02))
    });
    each + if adds_up { 2.0 } else { -6.0 }
}

/// A tie between fields: `None` until all of them are read, and above 0 where they agree.
type Tie = (&'static [Field], fn(View<'_>) -> Option<f64>);

fn agrees(condition: bool, penalty: f64) -> f64 {
    if condition { 0.3 } else { penalty }
}

const TIES: &[Tie] = &[
    (&[WireHeight, PhaseHeight], |v| {
        Some(1.0 + misfit((v.greatest(WireHeight)? - v.greatest(PhaseHeight)?) / 5.5, 0.55))
    }),
    (&[WireHeight, TowerHeight], |v| {
        Some(2.5 + misfit(v.first(TowerHeight)? / v.greatest(WireHeight)?, 0.03).max(-9.0))
    }),
    (&[PhaseHeight, TowerHeight], |v| {
        Some(1.0 + misfit(v.first(TowerHeight)? / v.greatest(PhaseHeight)? / 1.2, 0.15))
    }),
    (&[Insulation, Voltage], |v| {
        Some(
            0.8 + misfit(v.first(Insulation)? / (0.45 + 0.006 * v.first(Voltage)?.max(30.0)), 0.25),
        )
    }),
    (&[Bundle, Voltage], |v| {
        Some(0.6 + misfit(v.first(Bundle)? / (v.first(Voltage)? / 170.0).max(1.0), 0.4))
    }),
    (&[Bundle, BundleSpacing], |v| match (v.first(Bundle)? > 1.0, v.first(BundleSpacing)? > 0.0) {
        (true, false) => Some(IMPOSSIBLE),
        (bundled, spaced) => Some(agrees(bundled == spaced, -1.5)),
    }),
    (&[ConductorDiameter, WireDiameter], |v| {
        Some(agrees(v.first(WireDiameter)? < v.first(ConductorDiameter)?, -5.0))
    }),
    (&[WireCount, WireDiameter], |v| {
        Some(agrees(v.first(WireCount)? == 0.0 || v.first(WireDiameter)? > 0.0, IMPOSSIBLE))
    }),
    (&[Span, PhaseSag], |v| {
        let ratio = v.first(PhaseSag)? / (7e-5 * v.first(Span)?.powi(2));
        (ratio > 0.0).then(|| 0.7 + misfit(ratio, 0.35))
    }),
    (&[PhaseSag, WireSag], |v| match (v.first(PhaseSag)?, v.first(WireSag)?) {
        (0.0, wire_m) => Some(agrees(wire_m == 0.0, -3.0) + 0.7),
        (_, 0.0) => Some(-1.5),
        (phase_m, wire_m) => {
            Some(1.0 + misfit(wire_m / phase_m / 0.75, 0.2) + agrees(wire_m <= phase_m, -2.0))
        }
    }),
    (&[PhaseHeight, PhaseSag], |v| {
        Some(agrees(v.all(PhaseHeight).reduce(f64::min)? - v.first(PhaseSag)? > 4.0, -8.0))
    }),
    (&[PhaseX, PhaseHeight], |v| {
        let places = || v.all(PhaseX).zip(v.all(PhaseHeight));
        let apart = |(row, a): (usize, (f64, f64))| {
            places().take(row).all(|b| (a.0 - b.0).hypot(a.1 - b.1) > 0.3)
        };
        places().next().map(|_| agrees(places().enumerate().all(apart), IMPOSSIBLE))
    }),
    (&[PhaseX], |v| {
        Some(agrees(v.all(PhaseX).any(|x_m| x_m <= 0.0) && v.greatest(PhaseX)? >= 0.0, -3.0))
    }),
    (&[WireX], |v| Some(agrees(v.first(WireX)? * v.all(WireX).nth(1)? < 0.0, -4.0))),
    (&[WireX, PhaseX], |v| Some(agrees(v.greatest(WireX)? < v.greatest(PhaseX)? + 4.0, -5.0))),
    (&[Angle], |v| {
        Some(agrees(
            v.first(Angle)? != v.all(Angle).nth(1)?
                || v.all(Angle).any(|deg| Some(deg) != v.first(Angle)),
            -4.0,
        ))
    }),
    (&[PairPhase, PhaseCount], |v| {
        Some(agrees(v.greatest(PairPhase)? <= v.first(PhaseCount)?, IMPOSSIBLE))
    }),
    (&[PairWire, WireCount], |v| {
        Some(agrees(v.greatest(PairWire)? <= v.first(WireCount)?, IMPOSSIBLE))
    }),
    (&[PairCount, WireCount], |v| {
        Some(agrees((v.first(PairCount)? == 0.0) == (v.first(WireCount)? == 0.0), -2.5))
    }),
    (&[PairPhase], |v| Some(agrees(v.first(PairPhase)? != v.all(PairPhase).nth(1)?, -4.0))),
    (&[PairPhase, PairWire, PhaseX, WireX], |v| {
        let x_m = |field: Field, index: f64| v.all(field).nth((index as usize).checked_sub(1)?);
        let same_side =
            |(phase, wire)| Some(agrees(x_m(PhaseX, phase)? * x_m(WireX, wire)? >= 0.0, -4.0));
        v.all(PairPhase).zip(v.all(PairWire)).map(same_side).sum()
    }),
    (&[TowerDimensions, TowerHeight], |v| {
        Some(agrees(v.greatest(TowerDimensions)? < v.first(TowerHeight)?, IMPOSSIBLE))
    }),
];
