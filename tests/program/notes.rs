//! A result that rests on a doubtful input, or on a formula past its range, says so.

use crate::desk::{Desk, assert_has};

#[test]
fn each_doubt_has_its_note_and_the_example_has_none() {
    let doubts = [
        ("line", "-m cigre --set footing_ohm=2000", "held at its peak"),
        ("grounding", "--set target_ohm=1000", "already meets the target"),
        ("station", "--set transformer= --set equipment.1.distance_m=1500", "held at twice"),
        ("station", "--set transformer= --set equipment.1.distance_m=1500", "it has no BIL"),
        ("station", "--set transformer=", "twice the listed return period"),
    ];
    let desk = Desk::new();
    for (study, changes, note) in doubts {
        desk.example(study);
        let notes =
            |changes| desk.json(&format!("run {study}.toml {changes}"))["notes"].to_string();
        assert_has(&notes(changes), &[note]);
        assert!(!notes("").contains(note), "{study}: {note}");
    }
}

#[test]
fn a_worse_footing_never_lowers_the_cigre_rate() {
    let desk = Desk::new();
    for soil in ["soil_ionisation=false", "soil_ionisation=true", "soil_resistivity_ohm_m=20000"] {
        let rates = [10, 50, 100, 150, 300, 1000, 5000].map(|ohm| {
            let command = format!("run BASE.DTA -m cigre --set {soil} --set footing_ohm={ohm}");
            desk.number(&command, "/backflash_per_100km_yr")
        });
        assert!(rates.is_sorted(), "{soil}: {rates:?}");
    }
}

#[test]
fn an_arrester_that_raises_the_bsl_says_so() {
    let desk = Desk::new();
    desk.example("station-switching");
    let run = |kv| format!("run station-switching.toml --set arrester_kv={kv}");
    let unlimited_kv = desk.number(&run(900), "/phase_ground/bsl_kv");
    for kv in [700, 807] {
        let is_raised = desk.number(&run(kv), "/phase_ground/bsl_kv") > unlimited_kv;
        assert_eq!(desk.ok(&run(kv)).contains("barely lowers"), is_raised, "{kv}");
    }
}

fn warnings(desk: &Desk, arguments: &str) -> String {
    desk.json(&format!("run {arguments}"))["warnings"].to_string()
}

/// Runs a study's example, which must have no warning, and then with each change. Changes are
/// parted by spaces.
fn assert_warns(desk: &Desk, study: &str, slips: &[(&str, &str)]) {
    desk.example(study);
    assert_eq!(warnings(desk, &format!("{study}.toml")), "[]", "{study}");
    for (changes, warning) in slips {
        let sets: String = changes.split(' ').map(|change| format!(" --set {change}")).collect();
        assert_has(&warnings(desk, &format!("{study}.toml{sets}")), &[warning]);
    }
}

#[test]
fn footings_and_distribution_lines_doubt_a_wrong_unit() {
    let desk = Desk::new();
    assert_warns(
        &desk,
        "grounding",
        &[
            ("diameter_mm=2", "Unusual diameter_mm"),
            ("soil_resistivity_ohm_m=50000", "Unusual soil_resistivity_ohm_m"),
            ("diameter_mm=600 spacing_m=1", "under two diameters apart"),
            ("electrode=radials spacing_m= depth_m=18 length_m=80", "Unusual depth_m"),
            ("electrode=radials spacing_m= target_ohm=2", "Only the first 80 to 100 m"),
            ("electrode=counterpoise spacing_m= count= length_m=50", "% below the"),
            ("target_ohm=0.01", "no length is given"),
        ],
    );
    assert_warns(
        &desk,
        "induced",
        &[
            ("height_m=26", "in feet"),
            ("cfo_kv=20", "Unusual cfo_kv"),
            ("flash_density_per_km2_yr=40", "Unusual flash_density"),
            ("width_m=8", "Unusual width_m"),
        ],
    );
}

#[test]
fn stations_doubt_a_size_that_does_not_fit_their_voltage() {
    let desk = Desk::new();
    assert_warns(
        &desk,
        "station",
        &[
            ("line.span_m=984", "Unusual line.span_m: 984"),
            ("voltage_kv=345", "Unusual arrester voltage"),
            ("voltage_kv=23", "Unusual arrester voltage"),
            ("arrester.curve_kv_ka=[[444,5000],[464,10000]]", "in amperes"),
            ("arrester.lead_m=20", "Unusual arrester.lead_m"),
            ("transformer.bil_kv=75", "Unusual transformer.bil_kv"),
            ("transformer.capacitance_nf=900", "Unusual transformer.capacitance_nf"),
            ("lines=1 contingencies=[] line.cfo_kv=400", "too weak"),
            ("equipment.3.distance_m=150", "BIL selected for entrance"),
            ("voltage_kv=400", "line.bundle is 1"),
            ("line={file='BASE.DTA'} line.span_m=250", "typed line.span_m of 250"),
        ],
    );
    desk.ok("convert BASE.DTA base.toml");
    let base = desk.read("base.toml");
    let base_kv = desk.number("run base.toml", "/inputs/phases/0/voltage_kv");
    desk.write("low.toml", base.replace(&format!("voltage_kv = {base_kv}"), "voltage_kv = 138"));
    assert_warns(
        &desk,
        "station",
        &[("line={file='low.toml'}", "low.toml has 138 kV, and this study has 230")],
    );
    assert_warns(
        &desk,
        "station-mtbf",
        &[
            ("lines.1.cfo_kv=204", "Unusual lines.1.cfo_kv"),
            ("bil_kv=155", "Unusual lines.1.cfo_kv"),
            ("lines.2.zone_km=700", "Unusual lines.2.zone_km"),
            ("lines=[{file='low.toml'}]", "Unusual bil_kv for the lines' voltage"),
        ],
    );
    assert_warns(
        &desk,
        "transient",
        &[
            ("arresters.1.curve_kv_ka=[[444,5000],[464,10000]]", "in amperes"),
            ("power_frequency_kv=-0.83", "Unusual size of power_frequency_kv"),
            ("surge.crest_kv=1.56", "Unusual size of surge.crest_kv"),
            ("surge.steepness_kv_per_us=1.167", "Unusual front"),
            ("capacitors.1.capacitance_nf=2000", "Unusual capacitors.1.capacitance_nf"),
            ("equipment.1.bil_kv=9000", "Unusual equipment.1.bil_kv"),
            ("duration_us=0.5", "has not reached its crest"),
        ],
    );
}

#[test]
fn switching_and_contamination_doubt_a_size_that_does_not_fit_their_voltage() {
    let desk = Desk::new();
    assert_warns(
        &desk,
        "line-switching",
        &[
            ("tower.strike_m=10.8", "Unusual tower.strike_m"),
            ("tower.strike_m=10.8 e2_kv=900 max_voltage_kv=", "Unusual tower.strike_m"),
            ("tower.width_m=0", "Unusual tower.width_m"),
            ("tower.width_m=5.9", "Unusual tower.width_m"),
            ("tower.conductor_height_m=72", "Unusual tower.conductor_height_m"),
            ("max_voltage_kv=1", "Unusual max_voltage_kv"),
            ("max_voltage_kv=55", "Unusual tower.strike_m"),
            ("e2_kv=89.8", "Unusual E2"),
            ("phase_phase.spacing_m=19.7", "Unusual phase_phase.spacing_m"),
            ("towers=50", "Unusual span"),
        ],
    );
    assert_warns(
        &desk,
        "station-switching",
        &[
            ("arrester_kv=77.5", "Unusual arrester_kv"),
            ("arrester_kv=77.5 max_voltage_kv=", "Unusual arrester_kv"),
            ("installed_bsl_kv=900,90", "Unusual installed_bsl_kv.2"),
            ("max_voltage_kv=362 e2_kv=1200 arrester_kv=", "BSL selected for external insulation"),
        ],
    );
    assert_warns(
        &desk,
        "contamination",
        &[
            ("creepage_to_ground_mm_per_kv=25", "figure per kV between phases"),
            ("creepage_between_phases_mm_per_kv=43.3", "figure per kV to ground"),
            ("disc_leakage_mm=146", "Unusual disc_leakage_mm"),
            ("elevation_m=5280", "Unusual elevation_m"),
            ("esdd_mg_per_cm2=0.6", "beyond Table 5"),
        ],
    );
}

#[test]
fn the_final_selections_doubt_their_needs_and_their_files() {
    let desk = Desk::new();
    for study in ["station", "contamination", "line-switching"] {
        desk.example(study);
    }
    assert_warns(
        &desk,
        "station-insulation",
        &[
            ("lightning.bil_kv=1.38", "Unusual lightning.bil_kv"),
            ("lightning.clearance_m=8.5", "Unusual lightning.clearance_m"),
            ("switching.bsl_kv=2", "Unusual switching.bsl_kv"),
            ("contamination.creepage_mm=370", "Unusual contamination.creepage_mm"),
            ("max_voltage_kv=245", "BIL selected for the station (1425 kV)"),
            ("lightning={file='station.toml'}", "station.toml has 230 kV"),
            ("contamination=", "No contamination need"),
        ],
    );
    assert_warns(
        &desk,
        "line-insulation",
        &[
            ("switching.strike_m=10.8", "Unusual switching.strike_m"),
            ("lightning.cfo_kv=180", "Unusual lightning.cfo_kv"),
            ("contamination.length_m=5 disc_length_mm=170", "usually have 22 to 28 discs"),
            ("contamination={file='contamination.toml'}", "contamination.toml has 362 kV"),
            (
                "switching={file='line-switching.toml'} lightning.elevation_m=0",
                "elevations disagree",
            ),
        ],
    );
}

#[test]
fn real_equipment_of_every_voltage_has_no_warning() {
    // Nominal and highest kV, arrester at 10 kA, BIL, span, string, E2 in pu, and subconductors.
    let systems = [
        (13.8, 15.5, 36.0, 110.0, 60.0, 0.3, 3.0, 1),
        (34.5, 38.0, 80.0, 200.0, 90.0, 0.5, 3.0, 1),
        (69.0, 72.5, 150.0, 350.0, 150.0, 0.75, 3.0, 1),
        (138.0, 145.0, 290.0, 650.0, 250.0, 1.2, 3.0, 1),
        (230.0, 242.0, 460.0, 900.0, 350.0, 1.9, 2.8, 1),
        (345.0, 362.0, 680.0, 1300.0, 380.0, 2.5, 2.5, 2),
        (400.0, 420.0, 830.0, 1425.0, 400.0, 3.1, 2.4, 2),
        (500.0, 550.0, 1020.0, 1800.0, 450.0, 3.7, 2.0, 3),
        (765.0, 800.0, 1450.0, 2050.0, 480.0, 4.9, 1.9, 4),
    ];
    let desk = Desk::new();
    for (kv, max_kv, arrester_kv, bil_kv, span_m, string_m, e2_pu, bundle) in systems {
        let (crest_kv, cfo_kv, strike_m) = (0.8165 * max_kv, 560.0 * string_m, string_m / 1.05);
        let curve = format!(
            "curve_kv_ka = [[{}, 1], [{arrester_kv}, 10], [{}, 40]]",
            0.85 * arrester_kv,
            1.25 * arrester_kv
        );
        let (lead_m, e2_kv) = (0.3 + kv / 80.0, e2_pu * crest_kv);
        let studies = [
            (
                "station",
                format!(
                    "voltage_kv = {kv}\nmtbf_yr = 100\nline = {{ backflash_per_100km_yr = {}, span_m = {span_m}, cfo_kv = {cfo_kv}, bundle = {bundle} }}\narrester = {{ lead_m = {lead_m}, {curve} }}\ntransformer = {{ distance_m = {lead_m}, bil_kv = {bil_kv} }}",
                    300.0 / kv
                ),
            ),
            ("contamination", format!("max_voltage_kv = {max_kv}\niec_level = 'light'")),
            (
                "line-switching",
                format!(
                    "max_voltage_kv = {max_kv}\ne2_pu = {e2_pu}\nsigma_per_e2 = 0.1\ntowers = 200\ntower = {{ strike_m = {strike_m}, conductor_height_m = {}, width_m = {} }}\nphase_phase.spacing_m = {}",
                    9.0 + kv / 25.0,
                    0.25 + kv / 350.0,
                    3.0 * string_m
                ),
            ),
            (
                "station-switching",
                format!(
                    "max_voltage_kv = {max_kv}\ne2_kv = {e2_kv}\narrester_kv = {}",
                    0.8 * arrester_kv
                ),
            ),
            (
                "station-insulation",
                format!(
                    "max_voltage_kv = {max_kv}\nlightning.file = 'station.toml'\nswitching.file = 'station-switching.toml'\ncontamination.file = 'contamination.toml'"
                ),
            ),
            (
                "line-insulation",
                format!(
                    "voltage_kv = {kv}\nlightning.cfo_kv = {cfo_kv}\nswitching.file = 'line-switching.toml'\ncontamination.file = 'contamination.toml'"
                ),
            ),
            (
                "transient",
                format!(
                    "power_frequency_kv = -{crest_kv}\nsections = [{{ from = 'a', to = 'b', impedance_ohm = 400, length_m = 9 }}]\narresters = [{{ at = 'a', {curve} }}]\nequipment = [{{ at = 'b', bil_kv = {bil_kv} }}]\nsurge = {{ at = 'a', impedance_ohm = 400, crest_kv = {}, steepness_kv_per_us = 1000, tail_us = 14 }}",
                    1.2 * cfo_kv
                ),
            ),
        ];
        for (study, keys) in studies {
            desk.write(&format!("{study}.toml"), format!("study = '{study}'\n{keys}"));
            assert_eq!(warnings(&desk, &format!("{study}.toml")), "[]", "{study} at {kv} kV");
        }
    }
}
