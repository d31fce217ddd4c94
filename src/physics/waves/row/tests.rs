use std::time::Instant;

use approx::assert_relative_eq;
use serde_json::{Value, json};

use super::*;
use crate::base::random::Random;
use crate::physics::arrester::CurvePoint;
use crate::physics::waves::clamp::Chords;
use crate::physics::waves::elements::{
    ArresterModel, Device, Fittings, Footing, Leader, Waveshape,
};
use crate::realistic::{self, with};
use crate::study::Study;

const WITH_ARCS: Options =
    Options { insulators: Insulators::Flash, keeps_duties: true, approach: None };

/// A row of like towers.
struct Towers {
    line: Line,
    model: Model,
    shape: Shape,
    footings: Vec<Footing>,
    curve: [[f64; 2]; 2],
    arrester: ArresterModel,
    /// Counted from 0.
    protected_phases: Vec<usize>,
    count: usize,
}

impl Towers {
    fn new(study: &Study, footing_ohm: f64, count: usize, fineness: usize) -> Self {
        let line = study.line_input().unwrap();
        let model = Model::new(&line, Leader::USUAL, 0.67, fineness).unwrap();
        let knee_kv = 270.0 * line.phases[0].insulation_m;
        let curve = [[knee_kv, 0.0], [1.2 * knee_kv, 20.0]];
        Self {
            arrester: ArresterModel::new(
                &curve.map(CurvePoint),
                Fittings::default(),
                Chords::COARSE,
                model.step_us,
            ),
            shape: Shape::new(&model, &line, true),
            footings: vec![Footing::new(footing_ohm, false, None)],
            protected_phases: Vec::new(),
            line,
            model,
            curve,
            count,
        }
    }

    /// FLASH's base case, whose tower has 134.77 ohms and whose wires, in 1.6, have 280.494 each way.
    fn base(footing_ohm: f64, count: usize) -> Self {
        Self::new(
            &with(&Study::example("line").unwrap(), &[("method", "flash16")]),
            footing_ohm,
            count,
            8,
        )
    }

    fn strike<T>(&self, strokes: &[Stroke], work: impl FnOnce(&mut Row<'_>) -> T) -> T {
        let at = |phase| self.protected_phases.contains(&phase).then_some(&self.arrester);
        let arresters: Vec<_> = (0..self.line.phases.len()).map(at).collect();
        let span_steps = self.model.steps_of_span(self.line.span_m);
        let site = Site {
            shape: &self.shape,
            footings: &self.footings,
            arresters: &arresters,
            span_steps,
        };
        work(&mut Row::new(&self.model, &self.line, &vec![site; self.count], strokes, WITH_ARCS))
    }

    /// The same circuit for the general loop, struck at the top of its middle tower. It has no
    /// operating voltage, and its ends are matched by one more span, too long to send anything back.
    fn as_network(&self, peak_ka: f64, duration_us: f64) -> Study {
        let (Self { line, model, shape, .. }, step_m) = (self, 300.0 * self.model.step_us);
        let node = |tower: usize, name: &str, number: usize| format!("t{tower}{name}{number}");
        let conductors = |tower: usize| -> Vec<String> {
            (0..model.conductors)
                .map(|at| node(tower, if at == 0 { "c" } else { "p" }, at))
                .collect()
        };
        let span = |tower: usize| {
            let is_end = tower == 0 || tower == self.count;
            let length_m = if is_end {
                160.0 * duration_us
            } else {
                step_m * model.steps_of_span(line.span_m) as f64
            };
            let ohm: Vec<_> = model.span_ohm.chunks(model.conductors).collect();
            json!({ "from": conductors(tower), "to": conductors(tower + 1), "length_m": length_m, "impedance_ohm": ohm })
        };
        let arms: Vec<usize> =
            shape.taps.iter().map(|tap| tap.cell + tap.part.round() as usize).collect();
        let mut cells = [&arms[..], &[0, shape.cells]].concat();
        cells.sort_unstable();
        cells.dedup();
        let [mut sections, mut resistors, mut insulators, mut arresters]: [Vec<Value>; 4] =
            Default::default();
        for tower in 1..=self.count {
            sections.extend(cells.windows(2).map(|ends| json!({ "from": node(tower, "c", ends[0]), "to": node(tower, "c", ends[1]), "impedance_ohm": shape.tower_ohm, "length_m": step_m * (ends[1] - ends[0]) as f64 })));
            resistors.push(json!({ "at": node(tower, "c", shape.cells), "resistance_ohm": self.footings[0].resistance_ohm }));
            for (phase, &cell) in arms.iter().enumerate() {
                let (from, to) = (node(tower, "c", cell), node(tower, "p", phase + 1));
                insulators.push(json!({ "from": from, "to": to, "length_m": shape.gaps_m[phase] }));
                arresters.extend(
                    self.protected_phases
                        .contains(&phase)
                        .then(|| json!({ "from": from, "to": to, "curve_kv_ka": self.curve })),
                );
            }
        }
        let mut study = Study::example("transient").unwrap();
        study.values = json!({
            "duration_us": duration_us, "step_ns": 1000.0 * model.step_us,
            "stroke": { "at": node(self.count / 2 + 1, "c", 0), "current_ka": peak_ka },
            "spans": (0..=self.count).map(span).collect::<Vec<_>>(),
            "sections": sections, "resistors": resistors, "insulators": insulators, "arresters": arresters,
        });
        study
    }
}

fn stroke(peak_ka: f64, conductor: usize, position: f64) -> Stroke {
    Stroke { peak_ka, shape: Waveshape::FIRST, conductor, position, angle_deg: 0.0 }
}

fn run_to(row: &mut Row<'_>, time_us: f64) {
    let last_step = (time_us / row.model.step_us) as usize;
    while row.steps_done < last_step {
        row.advance(last_step - row.steps_done);
    }
}

fn tower<'r, 'a>(row: &'r Row<'a>, index: usize) -> &'r Tower<'a> {
    row.towers().nth(index).unwrap()
}

#[test]
fn the_tower_top_agrees_with_the_two_point_formula() {
    let mut towers = Towers::base(10.0, 1);
    towers.footings.push(Footing::new(100.0, false, None));
    assert_relative_eq!(towers.model.impedance_ohm(0, 0), 280.494, epsilon = 1e-3);
    towers.strike(&[stroke(1.0, 0, 0.0); 2], |row| {
        run_to(row, 2.0);
        assert_relative_eq!(tower(row, 0).top_kv.0[..2], [18.49, 59.97], max_relative = 2e-3);
        // IEEE 1243, B.1 prints 29.55 kV/kA across the outer insulator on 100 ohms. FLASH takes the
        // foot's voltage one travel time late, which puts it a little higher.
        let insulator_kv = tower(row, 0).insulators_kv[0] + row.operating_kv()[0];
        assert_relative_eq!(insulator_kv.0[1], 29.55, max_relative = 0.03);
    });
}

#[test]
fn a_stroke_at_midspan_loads_both_towers_alike() {
    Towers::base(30.0, 4).strike(&[stroke(50.0, 0, 1.5)], |row| {
        run_to(row, 3.0);
        let tops_kv: Vec<f64> = row.towers().map(|tower| tower.top_kv.0[0]).collect();
        assert!(tops_kv[1] > 100.0);
        assert_relative_eq!(tops_kv[..2], [tops_kv[3], tops_kv[2]], max_relative = 1e-9);
    });
}

#[test]
fn an_arrester_holds_its_curve_and_an_arc_no_voltage() {
    let mut towers = Towers::base(10.0, 1);
    towers.strike(&[stroke(30.0, 1, 0.0)], |row| {
        run_to(row, 4.0);
        assert!(tower(row, 0).devices.states[0].closed_at.0[0].is_finite());
        assert!(tower(row, 0).insulators_kv[0].0[0].abs() < 0.1);
    });
    towers.protected_phases = vec![0];
    let [[knee_kv, _], [high_kv, high_ka]] = towers.curve;
    towers.strike(&[stroke(30.0, 1, 0.0)], |row| {
        run_to(row, 2.0);
        let current_ka = tower(row, 0).devices.states[3].current_ka.0[0];
        let on_curve_kv = knee_kv + (high_kv - knee_kv) * current_ka.abs() / high_ka;
        assert!(current_ka < -20.0);
        assert_relative_eq!(tower(row, 0).insulators_kv[0].0[0], -on_curve_kv, max_relative = 1e-3);
    });
}

#[test]
fn a_row_creates_no_energy() {
    for case in 0..24 {
        let random = &mut Random::new(13, case);
        let study = if case % 2 == 0 { realistic::line(random) } else { realistic::feeder(random) };
        let mut towers = Towers::new(&study, random.between(5.0, 300.0), 5, 1);
        towers.footings[0] = Footing::new(towers.footings[0].resistance_ohm, case % 3 > 0, None);
        towers.protected_phases =
            (0..towers.line.phases.len()).filter(|_| random.unit() < 0.5).collect();
        let (peak_ka, step_us) = (random.between(10.0, 250.0), towers.model.step_us);
        towers.strike(&[stroke(peak_ka, 0, 2.0)], |row| {
            let mut given_kj = 0.0;
            while (row.steps_done as f64) * step_us < 15.0 {
                row.advance(1);
                let current_ka = peak_ka * Waveshape::FIRST.at(row.steps_done as f64 * step_us);
                given_kj += tower(row, 2).top_kv.0[0] * current_ka * step_us / 1000.0;
                assert!(given_kj >= 0.0, "{case}");
            }
            let mut taken_kj = 0.0;
            for (state, duty) in
                row.towers().flat_map(|tower| tower.devices.states.iter().zip(&tower.duties))
            {
                // The system does work too.
                given_kj += row.operating_kv()[state.slot].0[0].abs() * duty.charge_c(step_us).0[0];
                if matches!(state.device, Device::Arrester(_)) {
                    taken_kj += duty.energy_kj(step_us).0[0];
                    assert!(duty.highest_ka.max(duty.lowest_ka.abs()).0[0] < peak_ka, "{case}");
                }
            }
            assert!((0.0..given_kj).contains(&taken_kj), "{case}: {taken_kj} of {given_kj}");
        });
    }
}

/// Nine towers with arresters on a circuit, at a voltage too low to count.
fn protected_row() -> Towers {
    let mut study = Study::example("line").unwrap();
    study.values = Study::example("line-transient").unwrap().values["line"].clone();
    let mut towers = Towers::new(&study, 60.0, 9, 1);
    towers.line.phases.iter_mut().for_each(|phase| phase.voltage_kv = 0.0);
    // The general loop can have a crossarm only at a whole step from the top.
    let cell_m = towers.line.tower.height_m / towers.shape.cells as f64;
    towers
        .line
        .phases
        .iter_mut()
        .for_each(|phase| phase.height_m = (phase.height_m / cell_m).round() * cell_m);
    towers.shape = Shape::new(&towers.model, &towers.line, true);
    towers.protected_phases = vec![0, 1, 2];
    towers
}

#[test]
fn the_two_loops_agree() {
    let towers = protected_row();
    let report = towers.as_network(70.0, 10.0).run().unwrap();
    towers.strike(&[stroke(70.0, 0, 4.0)], |row| {
        let mut crest_kv = Pack::ZERO;
        while (row.steps_done as f64) * towers.model.step_us < 10.0 {
            row.advance(1);
            crest_kv = crest_kv.max(tower(row, 4).top_kv);
        }
        assert_relative_eq!(
            crest_kv.0[0],
            report.number("nodes.t5c0.crest_kv").unwrap(),
            max_relative = 0.015
        );

        let cell = towers.shape.taps[2].cell + towers.shape.taps[2].part.round() as usize;
        let general_ka = report.number(&format!("arresters.t5c{cell}-t5p3.current_ka")).unwrap();
        assert!(general_ka > 1.0);
        assert_relative_eq!(
            tower(row, 4).duties[8].highest_ka.0[0],
            general_ka,
            max_relative = 0.05
        );
    });
}

/// Why there are two. Neither can be timed alone from outside the library.
#[test]
#[ignore = "a benchmark"]
fn the_two_loops_side_by_side() {
    let (towers, peaks_ka) = (protected_row(), [30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 100.0]);
    let network = crate::Network::new(&towers.as_network(70.0, 10.0)).unwrap();
    let least_us = |work: &dyn Fn() -> f64| {
        let once = |_| {
            let start = Instant::now();
            assert!(work() > 0.0);
            1e6 * start.elapsed().as_secs_f64() / peaks_ka.len() as f64
        };
        (0..200).map(once).fold(f64::INFINITY, f64::min)
    };
    let general_us = least_us(&|| network.crests_kv(&peaks_ka)[0].iter().sum());
    let row_us = least_us(&|| {
        towers.strike(&peaks_ka.map(|ka| stroke(ka, 0, 4.0)), |row| {
            run_to(row, 10.0);
            tower(row, 4).top_kv.0[0]
        })
    });
    println!(
        "a stroke takes {general_us:.0} µs in the general loop, and {row_us:.0} µs in the row"
    );
}
