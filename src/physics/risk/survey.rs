//! Finds where along the line the risk lies, and spends the simulations there.
//!
//! The line is cut into zones that double in length. Each is sampled by several copies of one evenly
//! spread sequence of places, shifted at random, so the copies' spread is an honest error. Zones are
//! added until the last one adds little, and sampled further where the error is.

use super::cases::{Axis, LARGEST_STROKE_KA, Place, picked};
use super::columns::{Bench, Column};
use super::failure::{Estimate, Failures};
use super::input::LONGEST_KM;
use super::map::CrestMap;
use crate::base::error::Result;
use crate::base::random::Random;

const COPIES: usize = 8;
/// Student's t at 95 % for the spread of so many copies.
const CONFIDENCE_T: f64 = 2.365;
/// Irrational strides, which spread even a few points: of the golden ratio, and the roots of 2, 3 and 11.
const STRIDES: [f64; 4] = [0.618_033_988_75, 0.414_213_562_37, 0.732_050_807_57, 0.316_624_790_36];
/// Strokes from beyond this cost most and differ least, so they start with half the points.
const FAR_M: f64 = 4000.0;
const FIRST_POINTS: usize = 4;
pub const CURRENT_STEPS: usize = 1000;
pub const CURRENT_BANDS: usize = 16;
/// See [`Bench::fill_border`].
const TOLERANCE: f64 = 0.12;
/// So much line is always surveyed.
const SHORTEST_M: f64 = 1500.0;
/// The length has settled once its outer half holds less than this part of the risk.
const OUTER_SHARE: f64 = 0.02;
/// Rarer failures than this are not pursued to the full precision.
pub const NEGLIGIBLE_PER_YR: f64 = 2e-6;
const MOST_SIMULATIONS: usize = 400_000;
/// The places that are kept for checking the simulation's own steps.
const CHECKED_PLACES: usize = 16;

/// A stretch of line, for the strokes to its wires or to its phases.
#[derive(Clone, Debug)]
pub struct Zone {
    pub is_to_phases: bool,
    pub from_m: f64,
    pub to_m: f64,
    pub strokes_per_yr: f64,
    /// In each copy.
    points: usize,
    /// Of each copy's chances.
    sums: Vec<Failures>,
    /// For the wires: those of any failure, by bands of current.
    pub band_sums: [f64; CURRENT_BANDS],
    pub simulations: usize,
    pub significant_cells: usize,
}

/// One place of a zone, and its columns: that of first strokes, and then any of subsequent ones.
#[derive(Clone)]
struct Point<'a> {
    zone: usize,
    copy: usize,
    weight: f64,
    columns: Vec<Column<'a>>,
}

pub struct Survey<'a> {
    bench: Bench<'a>,
    wire_axis: &'a Axis,
    pub zones: Vec<Zone>,
    pub map: CrestMap,
    /// The points that matter most, each with its rank.
    notable: Vec<((f64, f64), Point<'a>)>,
}

/// The digits of a number, mirrored about the point.
fn radical_inverse(number: usize, base: usize) -> f64 {
    if number == 0 {
        0.0
    } else {
        ((number % base) as f64 + radical_inverse(number / base, base)) / base as f64
    }
}

/// A point of an evenly spread sequence. The coordinates that vary get its best dimensions, in their order.
fn spread<const N: usize>(number: usize, varies: [bool; N], shifts: &mut Random) -> [f64; N] {
    let mirrored = [2, 3].map(|base| radical_inverse(number, base));
    let mut dimensions = mirrored.into_iter().chain(STRIDES.map(|stride| stride * number as f64));
    varies.map(|varies| {
        let part = if varies { dimensions.next() } else { None };
        (part.unwrap_or_default() + shifts.unit()).fract()
    })
}

impl Zone {
    pub fn columns(&self) -> usize {
        COPIES * self.points
    }

    fn estimate(&self) -> Estimate {
        let copies: Vec<Failures> = self
            .sums
            .iter()
            .map(|sum| sum.scaled(self.strokes_per_yr / self.points as f64))
            .collect();
        let mut mean = copies[0].scaled(0.0);
        copies.iter().for_each(|copy| mean.add(copy, 1.0 / COPIES as f64));
        let mut variance = mean.scaled(0.0);
        copies.iter().for_each(|copy| {
            variance.add(
                &copy.with(&mean, |a, b| (a - b).powi(2)),
                1.0 / (COPIES * (COPIES - 1)) as f64,
            )
        });
        Estimate { per_yr: mean, error_squared: variance.scaled(CONFIDENCE_T.powi(2)) }
    }

    /// In whole spans, the place within the span is spread by itself, as the risk hangs on it.
    pub fn distance_m(&self, span_m: f64, in_span: f64, span: f64) -> f64 {
        let spans = (self.to_m - self.from_m) / span_m;
        let is_whole = (spans - spans.round()).abs() < 1e-6;
        self.from_m
            + span_m
                * if is_whole { (span * spans.round()).floor() + in_span } else { in_span * spans }
    }
}

impl<'a> Survey<'a> {
    /// Covers the length that is given, or else the shortest, once over.
    pub fn begin(bench: Bench<'a>, wire_axis: &'a Axis) -> Result<Self> {
        let mut survey = Self {
            bench,
            wire_axis,
            zones: Vec::new(),
            map: CrestMap::default(),
            notable: Vec::new(),
        };
        while survey.length_m() < survey.given_m().unwrap_or(SHORTEST_M) {
            survey.add_zones(survey.given_m().unwrap_or(1000.0 * LONGEST_KM));
        }
        survey.sample(&(0..survey.zones.len()).collect::<Vec<_>>())?;
        Ok(survey)
    }

    fn given_m(&self) -> Option<f64> {
        self.bench.laws.study.length_km.map(|km| 1000.0 * km)
    }

    pub fn length_m(&self) -> f64 {
        self.zones.last().map_or(0.0, |zone| zone.to_m)
    }

    /// Adds the next stretch of line, and gives its zones.
    fn add_zones(&mut self, end_m: f64) -> Vec<usize> {
        let (laws, from_m, first) = (self.bench.laws, self.length_m(), self.zones.len());
        let to_m = (2.0 * from_m).max(laws.span_m);
        // A last zone that is short could not show what lies beyond it.
        let to_m = if to_m > 0.8 * end_m { end_m } else { to_m };
        let to_phases: f64 = laws.phases.iter().map(|phase| phase.per_m_yr).sum();
        for (is_to_phases, per_m_yr) in [(false, laws.wire_strokes_per_m_yr), (true, to_phases)] {
            self.zones.extend((!is_to_phases || per_m_yr > 0.0).then(|| Zone {
                is_to_phases,
                from_m,
                to_m,
                strokes_per_yr: per_m_yr * (to_m - from_m),
                points: 0,
                sums: vec![self.bench.at_rest.scaled(0.0); COPIES],
                band_sums: [0.0; CURRENT_BANDS],
                simulations: 0,
                significant_cells: 0,
            }));
        }
        (first..self.zones.len()).collect()
    }

    pub fn estimate(&self, wanted: impl Fn(&Zone) -> bool) -> Estimate {
        let zones = self.zones.iter().filter(|zone| zone.points > 0 && wanted(zone));
        zones.fold(Estimate::none(self.bench.at_rest), |sum, zone| sum.plus(&zone.estimate()))
    }

    fn scale_per_yr(&self) -> f64 {
        self.estimate(|_| true).per_yr.any().max(NEGLIGIBLE_PER_YR)
    }

    /// The part of the risk that comes from the last stretch.
    pub fn outer_share(&self) -> f64 {
        self.estimate(|zone| zone.to_m == self.length_m()).per_yr.any() / self.scale_per_yr()
    }

    /// Lengthens and samples until the error at 95 % is this part of the rate.
    pub fn settle(&mut self, goal: f64) -> Result<()> {
        loop {
            let is_short = self.given_m().is_none()
                && self.outer_share() > OUTER_SHARE
                && self.length_m() < 1000.0 * LONGEST_KM;
            let is_rough =
                self.estimate(|_| true).error_squared.any().sqrt() > goal * self.scale_per_yr();
            let zones = match () {
                _ if is_short => self.add_zones(1000.0 * LONGEST_KM),
                _ if is_rough
                    && self.zones.iter().map(|zone| zone.simulations).sum::<usize>()
                        < MOST_SIMULATIONS =>
                {
                    self.most_uncertain()
                }
                _ => return Ok(()),
            };
            self.sample(&zones)?;
        }
    }

    /// The risk from as much line again, over that within the length.
    pub fn share_beyond(&mut self) -> Result<f64> {
        let (within_per_yr, length_m, map) =
            (self.scale_per_yr(), self.length_m(), self.map.clone());
        let zones = self.add_zones(2.0 * length_m);
        self.sample(&zones)?;
        let beyond_per_yr = self.estimate(|zone| zone.from_m >= length_m).per_yr.any();
        self.zones.truncate(zones[0]);
        self.map = map;
        Ok(beyond_per_yr / within_per_yr)
    }

    /// The zones whose error costs least to lower. A rare failure that one zone has shown may hide in
    /// the next, so no zone is left far behind its neighbours.
    fn most_uncertain(&self) -> Vec<usize> {
        let gains: Vec<f64> = self
            .zones
            .iter()
            .map(|zone| {
                zone.estimate().error_squared.any()
                    / (zone.simulations as f64 * (1.0 + zone.to_m / 3000.0))
            })
            .collect();
        let best = gains.iter().copied().fold(0.0, f64::max);
        let lags = |zone: &Zone| {
            let is_next = |other: &&Zone| {
                other.is_to_phases == zone.is_to_phases
                    && (other.to_m == zone.from_m || other.from_m == zone.to_m)
            };
            self.zones.iter().filter(is_next).any(|other| other.points >= 4 * zone.points)
        };
        (0..self.zones.len())
            .filter(|&index| gains[index] >= best / 3.0 || lags(&self.zones[index]))
            .collect()
    }

    /// Doubles these zones' points.
    fn sample(&mut self, zones: &[usize]) -> Result<()> {
        let laws = self.bench.laws;
        let first_points = FIRST_POINTS
            << usize::from(laws.steepness_varies() || laws.study.strokes.angle_deg.is_none());
        let counts = |zone: &Zone| {
            zone.points..(2 * zone.points).max(first_points >> usize::from(zone.from_m > FAR_M))
        };
        let mut points = Vec::new();
        for &zone in zones {
            let numbers = counts(&self.zones[zone]);
            points.extend(
                (0..COPIES)
                    .flat_map(|copy| numbers.clone().map(move |number| (copy, number)))
                    .map(|(copy, number)| self.point(zone, copy, number, numbers.end)),
            );
        }
        let known: usize = self.zones.iter().map(Zone::columns).sum();
        fill(
            &self.bench,
            &mut points,
            TOLERANCE,
            self.scale_per_yr() / (known + zones.len() * COPIES * first_points) as f64,
        )?;
        zones.iter().for_each(|&zone| self.zones[zone].points = counts(&self.zones[zone]).end);
        points.into_iter().for_each(|point| self.add(point));
        Ok(())
    }

    /// The point with this number in a copy of a zone that is to have `count` in each.
    fn point(&self, zone: usize, copy: usize, number: usize, count: usize) -> Point<'a> {
        let (laws, stretch) = (self.bench.laws, &self.zones[zone]);
        let mut shifts =
            Random::new(u64::from(laws.study.seed), (1 << 40) + (zone * COPIES + copy) as u64);
        let varies = [
            stretch.is_to_phases && laws.phases.len() > 1,
            true,
            laws.steepness_varies(),
            laws.study.strokes.angle_deg.is_none(),
            laws.footings_ohm.len() > 1,
            true,
        ];
        let [phase, in_span, steepness, angle, footing, span] = spread(number, varies, &mut shifts);
        let struck = stretch
            .is_to_phases
            .then(|| &laws.phases[picked(laws.phases.iter().map(|one| one.per_m_yr), phase)]);
        let distance_m = stretch.distance_m(laws.span_m, in_span, span);
        let (place, weight) = laws.place(
            struck.map_or(0, |one| one.conductor),
            distance_m,
            [steepness, angle, footing],
        );
        let per_yr = stretch.strokes_per_yr / (COPIES * count) as f64;
        let mut columns = vec![Column::new(
            place,
            struck.map_or(self.wire_axis, |one| &one.axis),
            weight * per_yr,
        )];
        if let Some(axis) = laws.subsequent.as_ref().filter(|_| stretch.is_to_phases) {
            // They come at any point of the cycle, and two opposite ones stand for it.
            let turns_deg: &[f64] =
                if laws.study.strokes.angle_deg.is_some() { &[0.0] } else { &[0.0, 180.0] };
            let later = |turn_deg: &f64| Place {
                angle_deg: place.angle_deg + turn_deg,
                steepness: None,
                ..place
            };
            columns.extend(turns_deg.iter().map(|turn_deg| {
                Column::new(later(turn_deg), axis, 2.0 * per_yr / turns_deg.len() as f64)
            }));
        }
        Point { zone, copy, weight, columns }
    }

    fn add(&mut self, point: Point<'a>) {
        let (zone, first, chances) =
            (&mut self.zones[point.zone], &point.columns[0], point.chances(self.bench.at_rest));
        zone.sums[point.copy].add(&chances, 1.0);
        zone.simulations += point.columns.iter().map(Column::simulations).sum::<usize>();
        zone.significant_cells += first.significant_cells();
        if !zone.is_to_phases {
            self.map.add(first, point.weight);
            for (band, sum) in zone.band_sums.iter_mut().enumerate() {
                *sum += point.weight
                    * first.at(LARGEST_STROKE_KA * (band as f64 + 0.5) / CURRENT_BANDS as f64).1;
            }
        }
        let rank = (chances.any() * zone.strokes_per_yr, first.closeness(self.bench.strengths));
        let place = self.notable.partition_point(|other| other.0 >= rank);
        self.notable.insert(place, (rank, point));
        self.notable.truncate(CHECKED_PLACES);
    }

    /// The relative change in the risk at the places that matter most, on a finer bench.
    pub fn change_on(&self, finer: &Bench<'_>) -> Result<f64> {
        let rate_per_yr = |bench: &Bench<'_>| -> Result<f64> {
            let mut points: Vec<Point<'_>> =
                self.notable.iter().map(|(_, point)| point.clone()).collect();
            let columns = points.iter_mut().flat_map(|point| &mut point.columns);
            columns
                .for_each(|column| *column = Column::new(column.place, column.axis, column.per_yr));
            fill(
                bench,
                &mut points,
                TOLERANCE / 2.0,
                self.scale_per_yr() / self.zones.iter().map(Zone::columns).sum::<usize>() as f64,
            )?;
            let of = |point: &Point<'_>| {
                point.chances(bench.at_rest).any() * self.zones[point.zone].strokes_per_yr
                    / self.zones[point.zone].columns() as f64
            };
            Ok(points.iter().map(of).sum())
        };
        let (rough_per_yr, fine_per_yr) = (rate_per_yr(&self.bench)?, rate_per_yr(finer)?);
        Ok((fine_per_yr - rough_per_yr) / rough_per_yr.max(0.1 * NEGLIGIBLE_PER_YR))
    }
}

fn fill(
    bench: &Bench<'_>,
    points: &mut [Point<'_>],
    tolerance: f64,
    usual_per_yr: f64,
) -> Result<()> {
    let mut columns: Vec<Column<'_>> =
        points.iter().flat_map(|point| point.columns.iter().cloned()).collect();
    bench.fill_border(&mut columns, tolerance, usual_per_yr)?;
    points
        .iter_mut()
        .flat_map(|point| &mut point.columns)
        .zip(columns)
        .for_each(|(column, filled)| *column = filled);
    Ok(())
}

impl Point<'_> {
    /// A first stroke that does no harm is followed by two more on average, by a geometric law
    /// (IEEE 1243 eq. 15 to 17).
    fn chances(&self, at_rest: &Failures) -> Failures {
        let first = self.columns[0].chances(at_rest).scaled(self.weight);
        let mut later = first.scaled(0.0);
        self.columns[1..].iter().for_each(|column| {
            later.add(&column.chances(at_rest), 1.0 / (self.columns.len() - 1) as f64)
        });
        first.with(&later, |first, later| first + (1.0 - first) * 2.0 * later / (1.0 + 2.0 * later))
    }
}
