//! The `switching-surge` study against exact solutions, physical laws and bad input.

use std::f64::consts::{SQRT_2, TAU};

use approx::{assert_abs_diff_eq, assert_relative_eq};
use flashover::{Format, Report, Study};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::desk::{Desk, assert_has};

const EXAMPLE: &str = include_str!("../../docs/examples/switching-surge.toml");
const IDEAL: &str = include_str!("../published/surge-ideal.toml");
const GEOMETRY: &str = include_str!("../published/surge-geometry.toml");
const ARRESTERS: &str = include_str!("../published/surge-arrester.toml");
const OPEN_END: &str = "points.11.phase_max_pu.1";

/// The changes are `KEY=VALUE`, parted by spaces.
fn attempt(case: &str, changes: &str) -> Result<Report, flashover::Error> {
    let mut study = Study::from_toml(case)?;
    for (key, value) in changes.split_whitespace().map(|one| one.split_once('=').unwrap()) {
        study.set(key, value)?;
    }
    study.run()
}

fn run(case: &str, changes: &str) -> Report {
    attempt(case, changes).unwrap_or_else(|error| panic!("{changes}: {error}"))
}

fn figure(case: &str, changes: &str, key: &str) -> f64 {
    run(case, changes).number(key).unwrap()
}

/// Even numbers between two bounds, the same in every run.
fn seeded(seed: u64) -> impl FnMut(f64, f64) -> f64 {
    let mut random = Pcg64::seed_from_u64(seed);
    move |from, to| from + (to - from) * f64::from(random.next_u32()) / f64::from(u32::MAX)
}

#[test]
fn a_lossless_line_gives_the_exact_crests() {
    let surge_ohm = (0.37 / (TAU * 60.0) / 11.9e-9_f64).sqrt();
    let matched = format!("trapped_pu=[0,0,0] breaker.resistor_ohm={surge_ohm}");
    for (changes, crest_pu) in [("trapped_pu=[0,0,0]", 2.0), ("", 3.0), (&matched, 1.0)] {
        assert_abs_diff_eq!(figure(IDEAL, changes, OPEN_END), crest_pu, epsilon = 1e-8);
    }
}

#[test]
fn an_arrester_on_a_lossless_line_stands_on_its_load_line() {
    // With both modes alike the phases are apart: 3 pu behind the surge impedance, into 800 kV + 50 Ω.
    let changes = "sequence.x0_ohm_per_km=0.37 sequence.c0_nf_per_km=11.9 arresters=[{position=1,curve_kv_ka=[[800,0],[900,2]]}]";
    let (surge_ohm, base_kv) =
        ((0.37 / (TAU * 60.0) / 11.9e-9_f64).sqrt(), 550.0 * (2.0_f64 / 3.0).sqrt());
    let (current_ka, found) = ((3.0 * base_kv - 800.0) / (surge_ohm + 50.0), run(IDEAL, changes));
    assert_relative_eq!(
        found.number("arresters.1.max_current_ka").unwrap(),
        current_ka,
        max_relative = 1e-8
    );
    assert_relative_eq!(
        found.number(OPEN_END).unwrap() * base_kv,
        800.0 + 50.0 * current_ka,
        max_relative = 1e-8
    );
}

#[test]
fn the_ferranti_rise_of_a_lossless_line_is_exact() {
    for (length_km, hz) in [(10.0, 60.0), (300.0, 60.0), (700.0, 50.0)] {
        let changes = format!("length_km={length_km} frequency_hz={hz} duration_ms=3");
        let angle_rad = length_km * (0.37 * TAU * hz * 11.9e-9_f64).sqrt();
        assert_relative_eq!(
            figure(IDEAL, &changes, "steady_pu"),
            1.0 / angle_rad.cos(),
            max_relative = 1e-12
        );
    }
}

#[test]
fn controlled_poles_without_scatter_close_where_the_source_meets_the_charge() {
    let changes = "breaker.controlled=true breaker.sigma_ms=0 trapped_pu=[0.5,-1.2,0] operations=2";
    let found = run(EXAMPLE, changes);
    for (pole, angle_deg) in [(1, 60.0), (2, 120.0 + 180.0), (3, 240.0 + 90.0)] {
        let time_ms = found.number(&format!("worst_operation.closing_ms.{pole}")).unwrap();
        assert_abs_diff_eq!(time_ms, angle_deg / 360.0 / 60.0 * 1e3, epsilon = 1e-9);
    }
}

#[test]
fn random_systems_are_linear_and_alike_in_their_phases() {
    let mut between = seeded(1);
    for _ in 0..3 {
        let [a, b, c] = [(); 3].map(|()| between(-1.0, 1.0));
        let [one, two, three] = [(); 3].map(|()| between(0.0, 8.0));
        let system = format!(
            "length_km={} source.x1_ohm={} breaker.resistor_ohm={} source.feeders={{length_km={},x1_ohm=40}}",
            between(60.0, 700.0),
            between(10.0, 90.0),
            between(50.0, 600.0),
            between(20.0, 200.0)
        );
        let crest = |more: String, phase: usize| {
            figure(
                GEOMETRY,
                &format!("{system} {more}"),
                &format!("points.11.phase_max_pu.{phase}"),
            )
        };
        let closing = format!("breaker.closing_ms=[{one},{two},{three}]");
        let first = crest(format!("trapped_pu=[{a},{b},{c}] {closing}"), 1);
        let halved = format!(
            "trapped_pu=[{},{},{}] source.voltage_pu=0.5 {closing}",
            a / 2.0,
            b / 2.0,
            c / 2.0
        );
        assert_relative_eq!(crest(halved, 1), first / 2.0, max_relative = 1e-9);
        // A third of a cycle later, phase b stands where a stood.
        let [one, two, three] = [one, two, three].map(|ms| ms + 1000.0 / 180.0);
        let turned = format!("trapped_pu=[{c},{a},{b}] breaker.closing_ms=[{three},{one},{two}]");
        assert_relative_eq!(crest(turned, 2), first, max_relative = 0.01);
    }
}

#[test]
fn two_feeders_or_reactors_are_one_of_twice_the_strength() {
    let (one, half) = ("{position=0.5,rating_mvar=120}", "{position=0.5,rating_mvar=60}");
    let crest = |changes: &str| figure(GEOMETRY, changes, "e2_pu");
    assert_relative_eq!(
        crest(&format!("reactors=[{half},{half}]")),
        crest(&format!("reactors=[{one}]")),
        max_relative = 1e-9
    );
    // No wave comes back from 2000 km within this time, so the feeders are matched lines.
    let short = "source.x1_ohm=60 trapped_pu=[1,0,0] breaker.closing_ms=[0,1,2] duration_ms=8";
    assert_relative_eq!(
        figure(
            IDEAL,
            &format!("{short} source.feeders={{length_km=2000,count=2,x1_ohm=9}}"),
            "e2_pu"
        ),
        figure(IDEAL, &format!("{short} source.lines=2"), "e2_pu"),
        max_relative = 1e-9
    );
}

#[test]
fn refining_the_defaults_does_not_move_e2() {
    for system in
        ["", "breaker.resistor_ohm=0", "length_km=400 frequency_hz=50 source.short_circuit_ka=25"]
    {
        let e2_pu =
            |more: &str| figure(EXAMPLE, &format!("operations=16 {system} {more}"), "e2_pu");
        let usual_pu = e2_pu("");
        assert_relative_eq!(e2_pu("sections=80 step_us=5"), usual_pu, max_relative = 0.01);
        assert_relative_eq!(e2_pu("duration_ms=60"), usual_pu, max_relative = 0.002);
    }
}

#[test]
fn another_seed_stays_within_the_standard_error() {
    let (usual, other_pu) = (run(EXAMPLE, ""), figure(EXAMPLE, "seed=2", "e2_pu"));
    assert!(usual.warnings().is_empty(), "{:?}", usual.warnings());
    let error_pu = usual.number("e2_standard_error_pu").unwrap();
    assert!(error_pu < 0.02 * other_pu);
    assert_abs_diff_eq!(
        usual.number("e2_pu").unwrap(),
        other_pu,
        epsilon = 3.0 * SQRT_2 * error_pu
    );
}

#[test]
fn the_result_has_the_same_bits_on_any_number_of_threads() {
    let on = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let (report, mut bytes) =
            (pool.install(|| run(ARRESTERS, "breaker.closing_ms= operations=77")), Vec::new());
        [Format::Json, Format::Csv]
            .into_iter()
            .for_each(|format| report.write(format, &mut bytes).unwrap());
        bytes
    };
    assert!(on(1) == on(5));
}

#[test]
fn a_stiff_source_shortens_the_step_and_does_not_overshoot() {
    let found = run(IDEAL, "source.x1_ohm=0.1");
    assert_has(&found.notes().join(" "), &["(source.x1_ohm) is too stiff"]);
    assert_abs_diff_eq!(found.number("e2_pu").unwrap(), 3.0, epsilon = 0.005);
}

#[test]
fn the_impossible_is_refused_by_its_key() {
    let curve = "curve_kv_ka=[[700,0],[900,5]]";
    let refusals = [
        (IDEAL, "source.x1_ohm=0.001", "source.x1_ohm"),
        (IDEAL, "source.feeders={length_km=50,x1_ohm=30,x0_ohm=0.001}", "source.feeders.x0_ohm"),
        (IDEAL, "source.x_per_r=10", "source.x_per_r"),
        (IDEAL, "sequence.c1_nf_per_km=2", "sequence.c1_nf_per_km"),
        (IDEAL, "constants_hz=500", "constants_hz"),
        (IDEAL, "duration_ms=0.5", "duration_ms"),
        (IDEAL, "breaker.controlled=true", "breaker.controlled"),
        (
            EXAMPLE,
            "breaker.controlled=true reactors=[{position=1,rating_mvar=100}]",
            "breaker.controlled",
        ),
        (EXAMPLE, "length_km=200000", "length_km"),
        (EXAMPLE, "sections=25", "sections"),
        (EXAMPLE, "operations=100000 sections=1000", "operations"),
        (EXAMPLE, "duration_ms=5000 sections=1000", "duration_ms"),
        (
            EXAMPLE,
            "length_km=1 source.feeders={length_km=900,x1_ohm=30}",
            "source.feeders.length_km",
        ),
        (EXAMPLE, "phases.2.x_m=-10", "phases.2.x_m"),
        (EXAMPLE, "conductor.sag_m=31", "phases.1.height_m"),
        (EXAMPLE, "conductor.spacing_mm=", "conductor.spacing_mm"),
        (EXAMPLE, "source.r1_ohm=2", "source.r1_ohm"),
        (
            EXAMPLE,
            "arresters=[{position=1,curve_kv_ka=[[400,0],[900,5]]}]",
            "arresters.1.curve_kv_ka.1",
        ),
        (
            EXAMPLE,
            &format!("arresters=[{{position=1,{curve}}},{{position=0.99,{curve}}}]"),
            "arresters.2.position",
        ),
    ];
    for (case, changes, key) in refusals {
        let error = attempt(case, changes).err().unwrap_or_else(|| panic!("{changes} runs"));
        assert!(
            error.faults().iter().any(|fault| fault.field() == Some(key)),
            "{changes}: {error}"
        );
    }
}

#[test]
fn the_doubtful_runs_with_a_warning() {
    assert_eq!(run(GEOMETRY, "").warnings(), [""; 0]);
    let slips = [
        ("reactors=[{position=1,rating_mvar=270}]", "(reactors.1.rating_mvar) take 99"),
        ("length_km=800", "too near resonance"),
        ("max_voltage_kv=69", "between the nearest phases"),
        ("max_voltage_kv=34.5", "Unusual length_km"),
        ("source.x1_ohm=1", "from source.x1_ohm"),
        ("source.lines=1", "source.lines"),
        ("conductor.diameter_mm=1.76", "Unusual conductor.diameter_mm"),
        ("breaker.resistor_ohm=0.4", "Unusual breaker.resistor_ohm"),
        ("breaker.closing_ms= operations=20", "too few peaks"),
        ("breaker.closing_ms=[4,4,4] duration_ms=0.7", "Raise duration_ms"),
        ("length_km=900 sections=10 step_us=100 source.x1_ohm=5", "raise sections"),
        ("arresters=[{position=1,curve_kv_ka=[[700,0],[900,500]]}]", "in amperes"),
        ("arresters=[{position=1,curve_kv_ka=[[820,0],[830,0.25]]}]", "past the end of its curve"),
    ];
    for (changes, warning) in slips {
        assert_has(&run(GEOMETRY, changes).warnings().join(" "), &[warning]);
    }
    assert_has(
        &run(EXAMPLE, "breaker.resistor_ohm=0 operations=64").notes().join(" "),
        &["above the 2.8 to 3.0 pu"],
    );
}

#[test]
fn a_line_file_gives_its_first_circuit() {
    let desk = Desk::new();
    let line = "study = 'line'\nthunder_days = 30\nspan_m = 400\nfooting_ohm = 20\n\
        tower = { shape = 'cone', height_m = 40, base_diameter_m = 10 }\n\
        conductor = { diameter_mm = 44.755, bundle = 2, spacing_mm = 457.2, sag_m = 21.366 }\n\
        shield = { diameter_mm = 9.779, sag_m = 14.173, wires = [{ x_m = -6.035, height_m = 39.624 }, { x_m = 6.035, height_m = 39.624 }] }\n";
    let phases: String = [(-9.754, 0), (0.0, 120), (9.754, 240), (20.0, 0)]
        .map(|(x_m, deg)| format!("[[phases]]\nx_m = {x_m}\nheight_m = 31.12\ninsulation_m = 4\nvoltage_kv = 500\nangle_deg = {deg}\n"))
        .concat();
    desk.write("line.toml", format!("{line}{phases}"));
    desk.write("dc.dta", include_str!("../../dta/samples/HVDC500.DTA"));
    desk.write("typed.toml", GEOMETRY);
    desk.write("linked.toml", format!(
        "study = 'switching-surge'\nmax_voltage_kv = 550\nlength_km = 200\ntrapped_pu = [-1, 1, -1]\nline_file = 'line.toml'\n\
         conductor.resistance_ohm_per_km = 0.02647\nshield.resistance_ohm_per_km = 1.4913\n{}",
        &GEOMETRY[GEOMETRY.find("[source]").unwrap()..]
    ));
    let linked = desk.json("run linked.toml");
    assert_eq!(linked["points"], desk.json("run typed.toml")["points"]);
    assert_has(&linked["notes"].to_string(), &["Only its first circuit"]);
    assert_has(
        &desk.ok("run linked.toml --set max_voltage_kv=362"),
        &["does not fit max_voltage_kv"],
    );
    assert_has(
        &desk.refused("run linked.toml --set line_file=dc.dta"),
        &["three AC phases", "line_file"],
    );
    assert_has(&desk.refused("run linked.toml --set conductor.bundle=3"), &["line_file gives it"]);
}

#[test]
fn the_operations_read_as_a_peaks_file() {
    let desk = Desk::new();
    desk.write("surge.toml", EXAMPLE);
    desk.ok("run surge.toml --set operations=64 --output peaks.csv");
    desk.write("line.toml", "study = 'line-switching'\npeaks_file = 'peaks.csv'\ntowers = 500");
    let (surge, line) =
        (desk.json("run surge.toml --set operations=64"), desk.json("run line.toml"));
    assert_eq!(line["warnings"].to_string(), "[]");
    let fitted_pu = surge["points"][10]["case_peak"]["e2_normal_pu"].as_f64().unwrap();
    let fitted_kv = fitted_pu * surge["base_kv"].as_f64().unwrap();
    assert_relative_eq!(line["stress"]["e2_kv"].as_f64().unwrap(), fitted_kv, max_relative = 1e-9);
}

#[test]
fn both_switching_studies_take_the_surge_from_a_file_or_a_project() {
    let desk = Desk::new();
    let surge = desk.example("switching-surge").replace("operations = 500", "operations = 64");
    desk.write("surge.toml", &surge);
    let keys = "towers = 500\ncfo_kv = 1300\nphase_phase = { spacing_m = 6 }";
    desk.write("line.toml", format!("study = 'line-switching'\nsurge_file = 'surge.toml'\n{keys}"));
    desk.write("station.toml", "study = 'station-switching'\nsurge_file = 'surge.toml'");
    desk.write("job.toml", format!("study = 'project'\n[switching-surge]\nfile = 'surge.toml'\n[station-switching]\n[line-switching]\n{keys}"));
    let [surge, line, station, job] =
        ["surge", "line", "station", "job"].map(|name| desk.json(&format!("run {name}.toml")));
    assert_eq!(line["stress"]["e2_kv"], surge["e2_kv"]);
    assert_eq!(line["inputs"]["phase_phase"]["e2_ratio"], surge["e2_ratio"]);
    assert_eq!(line["inputs"]["profile_points"].as_array().unwrap().len(), 11);
    assert!(station["e2_kv"].as_f64() <= surge["e2_kv"].as_f64());
    assert_eq!(
        job["studies"]["line-switching"]["ssfor_per_operation"],
        line["ssfor_per_operation"]
    );
    assert_eq!(job["studies"]["station-switching"]["phase_ground"], station["phase_ground"]);
    let typed = desk.json("run line.toml --set e2_pu=2.5 --set max_voltage_kv=550");
    assert!(typed["warnings"].to_string().contains("e2_kv"), "{}", typed["warnings"]);
}
