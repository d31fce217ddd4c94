//! Insulator strings under contamination, at power frequency (IEEE 1313.2, 6.1).

use std::f64::consts::SQRT_2;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::base::math::interpolate;
use crate::base::notes::{Notes, Weight};
use crate::physics::air::crest_to_ground_kv;
use crate::physics::levels::round_up;
use crate::physics::levels::usual::{self, doubt};

/// The severities of Table 5.
const TABLED_MG_PER_CM2: [f64; 4] = [0.03, 0.06, 0.10, 0.40];
/// Table 7, from light to very heavy, per kV to ground.
const IEC_MM_PER_KV: [f64; 4] = [27.7, 34.6, 43.3, 53.7];
/// Clearing a fault, whatever the grounding (3.1.3.5).
const FAULT_CLEARING_PU: f64 = 2.0;

/// The severity is one of `esdd_mg_per_cm2`, `conductivity_microsiemens` and `salinity_kg_per_m3`.
/// For the IEC rule alone, `iec_level` or a creepage per kV is enough.
#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
#[schemars(extend("x-quick" = true))]
pub struct Site {
    /// Highest rms system voltage between phases.
    #[schemars(range(min = 1, max = 1500))]
    #[schemars(extend("x-label" = "Highest system voltage"))]
    pub max_voltage_kv: f64,
    /// Equivalent salt deposit: very light 0.03, light 0.06, moderate 0.10, heavy 0.40.
    #[schemars(range(min = 0.001, max = 2), extend("x-one-of" = "severity"))]
    #[schemars(extend("x-label" = "Salt deposit (ESDD)", "x-group" = "Severity"))]
    pub esdd_mg_per_cm2: Option<f64>,
    /// Layer conductivity, in place of the deposit.
    #[schemars(range(min = 0.1, max = 200), extend("x-one-of" = "severity"))]
    #[schemars(extend("x-label" = "Layer conductivity, µS", "x-rare" = true))]
    pub conductivity_microsiemens: Option<f64>,
    /// Salt fog salinity, in place of the deposit.
    #[schemars(range(min = 0.14, max = 280), extend("x-one-of" = "severity"))]
    #[schemars(extend("x-rare" = true))]
    pub salinity_kg_per_m3: Option<f64>,
    /// The IEC pollution level, which is enough by itself. Where absent it follows from the deposit.
    #[schemars(extend("x-one-of" = "creepage"))]
    #[schemars(extend("x-label" = "IEC pollution level"))]
    pub iec_level: Option<IecLevel>,
    /// In place of the level, creepage per kV rms to ground: 27.7 light, 53.7 very heavy.
    #[schemars(range(min = 5, max = 200), extend("x-one-of" = "creepage"))]
    #[schemars(extend("x-rare" = true))]
    pub creepage_to_ground_mm_per_kv: Option<f64>,
    /// Or creepage per kV of max_voltage_kv, between phases: 16 light, 31 very heavy.
    #[schemars(range(min = 3, max = 120), extend("x-one-of" = "creepage"))]
    #[schemars(extend("x-rare" = true))]
    pub creepage_between_phases_mm_per_kv: Option<f64>,
    /// I or V strings of standard discs, or high-leakage units.
    #[serde(default)]
    #[schemars(extend("x-group" = "Insulators"))]
    pub string: Insulators,
    /// Connecting length of one disc.
    #[schemars(range(min = 50, max = 500), extend("default" = 146))]
    pub disc_length_mm: f64,
    /// Leakage distance of one disc.
    #[schemars(range(min = 50, max = 2000), extend("default" = 292))]
    pub disc_leakage_mm: f64,
    /// Height above sea level.
    #[schemars(range(min = 0, max = 6000), extend("default" = 0))]
    #[schemars(extend("x-group" = "Site and system"))]
    pub elevation_m: f64,
    /// A typical temporary overvoltage that the string must hold as well.
    #[schemars(extend("x-one-of" = "overvoltage"))]
    #[schemars(extend("x-label" = "Cause of an overvoltage"))]
    pub overvoltage: Option<Overvoltage>,
    /// The temporary overvoltage itself. With neither, the operating voltage alone.
    #[schemars(range(min = 1, max = 5), extend("x-one-of" = "overvoltage"))]
    #[schemars(extend("x-label" = "Temporary overvoltage", "x-rare" = true))]
    pub overvoltage_pu: Option<f64>,
    /// Healthy-phase voltage during a ground fault, for the surge at its start: 1.3 where
    /// effectively grounded.
    #[schemars(range(min = 1, max = 2), extend("default" = 1.3))]
    #[schemars(extend("x-rare" = true))]
    pub ground_fault_factor: f64,
    /// Discs in the string whose switching strength is wanted. Where absent, the IEEE rule's.
    #[schemars(range(min = 1, max = 300))]
    #[schemars(extend("x-label" = "Discs, for switching strength", "x-rare" = true))]
    pub discs: Option<u32>,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum IecLevel {
    Light,
    Medium,
    Heavy,
    VeryHeavy,
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Insulators {
    #[default]
    I,
    V,
    HighLeakage,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Overvoltage {
    GroundFault,
    GroundFaultResonantGrounded,
    LoadRejection,
    LoadRejectionExtendedSystem,
    LoadRejectionGenerator,
    TransformerEnergising,
    Resonance,
}

impl Overvoltage {
    /// 3.1.2.
    fn typical_pu(self, ground_fault_factor: f64) -> f64 {
        match self {
            Self::GroundFault => ground_fault_factor,
            Self::GroundFaultResonantGrounded => 1.73,
            Self::LoadRejection => 1.2,
            Self::LoadRejectionExtendedSystem | Self::LoadRejectionGenerator => 1.5,
            Self::TransformerEnergising => 2.0,
            Self::Resonance => 3.0,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    #[default]
    Ieee,
    SaltFog,
    Kieselguhr,
    FogWithstand,
    Iec,
}

/// What one rule asks for, with the overvoltage and the elevation.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Requirement {
    /// Per kV rms to ground, at sea level.
    pub creepage_mm_per_kv: f64,
    pub creepage_mm: f64,
    pub unrounded_discs: f64,
    pub discs: usize,
    pub string_length_m: f64,
}

/// All but the IEC rule need a deposit, and are null without one.
#[derive(Clone, Debug, Serialize)]
pub struct Strings {
    pub esdd_mg_per_cm2: Option<f64>,
    pub ieee_class: Option<&'static str>,
    pub cigre_class: Option<&'static str>,
    pub overvoltage_pu: f64,
    /// Rms to ground, with the overvoltage.
    pub design_voltage_kv: f64,
    pub withstand_kv_per_m: Option<f64>,
    pub ieee: Option<Requirement>,
    pub salt_fog: Option<Requirement>,
    pub kieselguhr: Option<Requirement>,
    pub fog_withstand: Option<Requirement>,
    /// By the level, or by the given creepage per kV.
    pub iec: Requirement,
    pub switching: Option<SwitchingStrength>,
}

/// The crest that the contaminated string holds (6.1.8), beside the surges of a fault.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct SwitchingStrength {
    pub discs: usize,
    pub strength_kv: f64,
    pub strength_pu: f64,
    pub fault_inception_pu: f64,
    pub fault_clearing_pu: f64,
}

impl Strings {
    pub fn by(&self, rule: Rule) -> Option<Requirement> {
        match rule {
            Rule::Ieee => self.ieee,
            Rule::SaltFog => self.salt_fog,
            Rule::Kieselguhr => self.kieselguhr,
            Rule::FogWithstand => self.fog_withstand,
            Rule::Iec => Some(self.iec),
        }
    }

    /// The rule that counts where none is chosen.
    pub fn main_rule(&self) -> Rule {
        if self.ieee.is_some() { Rule::Ieee } else { Rule::Iec }
    }
}

/// The first class whose upper bound a deposit does not pass.
fn class<T: Copy>(esdd: f64, bounded: &[(f64, T)], last: T) -> T {
    bounded.iter().find(|(bound, _)| esdd <= bound * (1.0 + 1e-9)).map_or(last, |(_, name)| *name)
}

impl Site {
    /// 6.1.3.
    pub fn deposit_mg_per_cm2(&self) -> Option<f64> {
        self.esdd_mg_per_cm2
            .or(self.conductivity_microsiemens.map(|value| value / 100.0))
            .or(self.salinity_kg_per_m3.map(|value| value / 140.0))
    }

    /// Per kV rms to ground, whichever way it is given.
    pub fn given_creepage_mm_per_kv(&self) -> Option<f64> {
        self.creepage_to_ground_mm_per_kv
            .or(self.creepage_between_phases_mm_per_kv.map(|value| value * 3.0_f64.sqrt()))
    }

    /// Eq. 8.
    fn thin_air(&self) -> f64 {
        (self.elevation_m / 14_000.0).exp()
    }

    /// 6.1.8: three times the power-frequency crest when light, twice when heavy.
    fn switching_strength(&self, esdd: f64, discs: usize) -> SwitchingStrength {
        let impulse_ratio =
            interpolate(&[(0.06_f64.ln(), 3.0), (0.40_f64.ln(), 2.0)], esdd.ln()).clamp(2.0, 3.0);
        let strength_kv = impulse_ratio
            * SQRT_2
            * self.withstand_kv_per_m(esdd)
            * discs as f64
            * self.disc_length_mm
            / 1000.0
            / self.thin_air();
        SwitchingStrength {
            discs,
            strength_kv,
            strength_pu: strength_kv / crest_to_ground_kv(self.max_voltage_kv),
            fault_inception_pu: 2.0 * self.ground_fault_factor - 1.0,
            fault_clearing_pu: FAULT_CLEARING_PU,
        }
    }

    /// Table 5, as a power law between its severities. Below the first it is held.
    fn withstand_kv_per_m(&self, esdd: f64) -> f64 {
        let tabled_kv_per_m: [f64; 4] = match self.string {
            Insulators::I => [86.9, 67.5, 59.3, 49.3],
            Insulators::V => [98.6, 82.0, 74.8, 66.0],
            Insulators::HighLeakage => [91.0, 74.0, 64.0, 56.0],
        };
        let points: Vec<(f64, f64)> = TABLED_MG_PER_CM2
            .iter()
            .zip(tabled_kv_per_m)
            .map(|(esdd, kv)| (esdd.ln(), kv.ln()))
            .collect();
        interpolate(&points, esdd.max(TABLED_MG_PER_CM2[0]).ln()).exp()
    }
}

/// For a site that has a severity, a level or a creepage. Fills in the IEC level.
pub fn strings(site: &mut Site, notes: &mut Notes) -> Strings {
    let esdd = site.deposit_mg_per_cm2();
    add_notes(site, notes);
    let levels = [(0.06, IecLevel::Light), (0.12, IecLevel::Medium), (0.24, IecLevel::Heavy)];
    let iec_mm_per_kv = site.given_creepage_mm_per_kv().unwrap_or_else(|| {
        let matched = class(esdd.unwrap_or_default(), &levels, IecLevel::VeryHeavy);
        IEC_MM_PER_KV[*site.iec_level.get_or_insert(matched) as usize]
    });
    let overvoltage_pu = site
        .overvoltage_pu
        .or(site.overvoltage.map(|cause| cause.typical_pu(site.ground_fault_factor)))
        .unwrap_or(1.0);
    let design_voltage_kv = overvoltage_pu * site.max_voltage_kv / 3.0_f64.sqrt();
    let need = |creepage_mm_per_kv: f64| {
        let creepage_mm = creepage_mm_per_kv * design_voltage_kv * site.thin_air();
        let unrounded_discs = creepage_mm / site.disc_leakage_mm;
        let discs = round_up(unrounded_discs);
        Requirement {
            creepage_mm_per_kv,
            creepage_mm,
            unrounded_discs,
            discs: discs as usize,
            string_length_m: discs * site.disc_length_mm / 1000.0,
        }
    };
    let withstand_kv_per_m = esdd.map(|esdd| site.withstand_kv_per_m(esdd));
    let ieee = withstand_kv_per_m
        .map(|kv_per_m| need(1000.0 * site.disc_leakage_mm / site.disc_length_mm / kv_per_m));
    let switching = esdd.zip(ieee).map(|(esdd, ieee)| {
        site.switching_strength(esdd, site.discs.map_or(ieee.discs, |discs| discs as usize))
    });
    let ieee_classes = [(0.03, "very light"), (0.06, "light"), (0.10, "moderate")];
    let cigre = [
        (0.015, "none"),
        (0.03, "very light"),
        (0.06, "light"),
        (0.12, "average"),
        (0.24, "heavy"),
        (0.48, "very heavy"),
    ];
    Strings {
        esdd_mg_per_cm2: esdd,
        ieee_class: esdd.map(|esdd| class(esdd, &ieee_classes, "heavy")),
        cigre_class: esdd.map(|esdd| class(esdd, &cigre, "exceptional")),
        overvoltage_pu,
        design_voltage_kv,
        withstand_kv_per_m,
        ieee,
        // Eq. 5 to 7.
        salt_fog: esdd.map(|esdd| need(70.9 * esdd.powf(0.224))),
        kieselguhr: esdd.map(|esdd| need(84.4 * esdd.powf(0.387))),
        fog_withstand: esdd.map(|esdd| need(71.4 * esdd.powf(0.246))),
        iec: need(iec_mm_per_kv),
        switching,
    }
}

fn doubt_inputs(site: &Site, notes: &mut Notes) {
    let (to_ground, between) =
        (site.creepage_to_ground_mm_per_kv, site.creepage_between_phases_mm_per_kv);
    let (least_m, most_m) = usual::System::of(site.max_voltage_kv).insulator_m();
    let disc_m = site.disc_length_mm / 1000.0;
    doubt(
        notes,
        [
            ("max_voltage_kv", Some(site.max_voltage_kv), usual::SYSTEM_KV),
            ("creepage_to_ground_mm_per_kv", to_ground, (20.0, 90.0)),
            ("creepage_between_phases_mm_per_kv", between, (11.5, 52.0)),
            ("disc_length_mm", Some(site.disc_length_mm), usual::DISC_LENGTH_MM),
            (
                "disc_leakage_mm",
                Some(site.disc_leakage_mm),
                (1.1 * site.disc_length_mm, 4.5 * site.disc_length_mm),
            ),
            ("elevation_m", Some(site.elevation_m), usual::ELEVATION_M),
            ("overvoltage_pu", site.overvoltage_pu, (1.0, 3.0)),
            (
                "discs",
                site.discs.map(f64::from),
                ((least_m / disc_m).ceil(), (most_m / disc_m).ceil()),
            ),
        ],
    );
    // The two ways of stating a creepage overlap, but each has its own round figures.
    let is_level =
        |mm_per_kv: f64| IEC_MM_PER_KV.iter().any(|level| (level - mm_per_kv).abs() < 0.15);
    notes.add_where_as(Weight::Warning, [
        (
            to_ground.is_some_and(|value| is_level(value * 3.0_f64.sqrt())),
            "creepage_to_ground_mm_per_kv is an IEC level's figure per kV between phases. If that was meant, give it as creepage_between_phases_mm_per_kv: the string is then 1.73 times as long.",
        ),
        (
            between.is_some_and(is_level),
            "creepage_between_phases_mm_per_kv is an IEC level's figure per kV to ground. If that was meant, give it as creepage_to_ground_mm_per_kv: this string is 1.73 times as long as that.",
        ),
    ]);
}

fn add_notes(site: &Site, notes: &mut Notes) {
    doubt_inputs(site, notes);
    let is_open_ended = matches!(
        site.overvoltage,
        Some(
            Overvoltage::GroundFaultResonantGrounded
                | Overvoltage::LoadRejectionExtendedSystem
                | Overvoltage::Resonance
        )
    );
    notes.add_where_as(
        Weight::Warning,
        [(is_open_ended, "The guide gives this overvoltage as a least value; it can be higher.")],
    );
    notes.add("Disc counts are rounded up; IEEE 1313.2 Table 6 rounds to the nearest. The CIGRE and IEC rules are for ceramic and glass insulators only.");
    match site.deposit_mg_per_cm2() {
        Some(esdd) => add_notes_on_deposit(site, esdd, notes),
        None => notes.add("No deposit is given, so the IEEE and CIGRE rules and the switching strength are left empty; string and discs serve only those."),
    }
}

fn add_notes_on_deposit(site: &Site, esdd: f64, notes: &mut Notes) {
    let is_tabled = TABLED_MG_PER_CM2.iter().any(|tabled| (esdd / tabled - 1.0).abs() < 1e-9);
    let warnings =
        [(esdd > 0.40, "The deposit is beyond Table 5, whose strength is extrapolated.")];
    let on_source = [
        (
            true,
            "Erratum: the Kieselguhr rule takes 84.4 mm/kV, which follows from its first form; IEEE 1313.2 eq. 6 prints 81.5.",
        ),
        (
            true,
            "The switching strength is a rough one: the guide gives only twice the power-frequency crest for heavy contamination and three times for light, which we interpolate. The clean string's strength may be lower.",
        ),
    ];
    let remarks = [
        (
            !is_tabled && (0.03..=0.40).contains(&esdd),
            "The IEEE strength is interpolated between the severities of Table 5.",
        ),
        (esdd < 0.03, "The deposit is below Table 5, whose strength for 0.03 mg/cm² is used."),
        (
            site.iec_level.is_none() && site.given_creepage_mm_per_kv().is_none(),
            "The IEC level is matched to the deposit through the CIGRE classes, which is our addition; give iec_level to choose.",
        ),
        (
            site.string == Insulators::HighLeakage,
            "High-leakage units take the low end of Table 5's range. Give their disc_length_mm and disc_leakage_mm.",
        ),
        (
            site.string != Insulators::HighLeakage
                && (site.disc_length_mm, site.disc_leakage_mm) != (146.0, 292.0),
            "The IEEE strength per metre was measured on standard discs, and is applied to these unchanged.",
        ),
    ];
    notes.add_where_as(Weight::Warning, warnings);
    notes.add_where_as(Weight::OnSource, on_source);
    notes.add_where(remarks);
}
