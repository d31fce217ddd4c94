//! One surge into a network, as its user describes it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::clamp::Clamp;
use super::elements::{FIRST_HALF_US, Front, Leader, Waveshape};
use super::lanes::Lanes;
use super::network::Network;
use crate::base::error::{Error, Faults, Result};
use crate::base::words::short;
use crate::physics::air::LIGHT_M_PER_US;

pub const MOST_STEPS: f64 = 10_000_000.0;
pub const LONGEST_DURATION_US: f64 = 100_000.0;
const NO_SOURCE: &str = "missing; give it, or a stroke in its place";

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Transient {
    /// How long to simulate. Where absent, it is doubled until the crests settle.
    #[schemars(range(min = 0.001, max = 100_000))]
    #[schemars(extend("x-label" = "Duration"))]
    pub duration_us: Option<f64>,
    /// The time step. Where absent, it is halved until the crests settle.
    #[schemars(range(min = 0.0001, max = 100_000))]
    #[schemars(extend("x-label" = "Time step"))]
    pub step_ns: Option<f64>,
    /// The voltage of every node at the start; against the surge's polarity is the worse case.
    #[schemars(range(min = -2000, max = 2000), extend("default" = 0))]
    #[schemars(extend("x-label" = "Power-frequency voltage"))]
    pub power_frequency_kv: f64,
    #[serde(flatten)]
    pub network: Network,
    /// BILs to hold the crests against.
    #[serde(default)]
    #[schemars(length(max = 2000))]
    #[schemars(extend("x-label" = "BILs to check"))]
    pub equipment: Vec<Rated>,
    /// The incoming surge.
    #[schemars(extend("x-one-of" = "source"))]
    #[schemars(extend("x-label" = "Incoming surge"))]
    pub surge: Option<Surge>,
    /// A stroke to a node, in place of the surge.
    #[schemars(extend("x-one-of" = "source"))]
    pub stroke: Option<Stroke>,
    /// How the insulators flash over.
    #[schemars(extend("default" = {}))]
    #[schemars(extend("x-rare" = true))]
    #[schemars(extend("x-label" = "Leader model"))]
    pub leader: Leader,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Stroke {
    /// The node that it hits.
    #[schemars(extend("x-label" = "Node"))]
    pub at: String,
    /// Its peak; the sign is its polarity.
    #[schemars(range(min = -1000, max = 1000))]
    #[schemars(extend("x-label" = "Peak current"))]
    pub current_ka: f64,
    /// A straight front, or CIGRE's concave one.
    #[serde(default)]
    #[schemars(extend("x-label" = "Shape of the front"))]
    pub front: Front,
    /// The front time.
    #[schemars(range(min = 0.01, max = 1000), extend("default" = 2))]
    #[schemars(extend("x-label" = "Front time"))]
    pub front_us: f64,
    /// The time in which it falls to half its peak.
    #[schemars(range(min = 0.1, max = 100_000), extend("default" = FIRST_HALF_US))]
    #[schemars(extend("x-label" = "Time to half value"))]
    pub half_us: f64,
    /// cigre: the front's greatest steepness. Where absent, 3 times the peak over the front time.
    #[schemars(range(min = 0.001, max = 100_000))]
    #[schemars(extend("x-label" = "Greatest steepness"))]
    pub max_steepness_ka_per_us: Option<f64>,
    /// Surge impedance of its channel. Where absent, it is an ideal source.
    #[schemars(range(min = 1, max = 1e6))]
    #[schemars(extend("x-label" = "Channel impedance"))]
    pub channel_ohm: Option<f64>,
}

impl Stroke {
    pub fn shape(&self) -> Waveshape {
        let steepness_ratio = self
            .max_steepness_ka_per_us
            .map_or(3.0, |most| most * self.front_us / self.current_ka.abs());
        Waveshape {
            front: self.front,
            front_us: self.front_us,
            half_us: self.half_us,
            steepness_ratio,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Surge(&'a Surge),
    Stroke(&'a Stroke),
}

impl<'a> Source<'a> {
    pub fn at(self) -> &'a str {
        match self {
            Self::Surge(surge) => &surge.at,
            Self::Stroke(stroke) => &stroke.at,
        }
    }

    /// A surge's crest in kV, or a stroke's peak in kA.
    pub fn size(self) -> f64 {
        match self {
            Self::Surge(surge) => surge.crest_kv,
            Self::Stroke(stroke) => stroke.current_ka,
        }
    }

    pub fn crest_us(self) -> f64 {
        match self {
            Self::Surge(surge) => surge.front_us(),
            Self::Stroke(stroke) => stroke.shape().crest_us(),
        }
    }

    pub fn rise_us(self) -> f64 {
        match self {
            Self::Surge(surge) => surge.front_us(),
            Self::Stroke(stroke) => stroke.shape().rise_us(),
        }
    }

    /// From a near flashover to the network.
    pub fn approach_us(self) -> f64 {
        if let Self::Surge(Surge { distance_m: Some(length_m), .. }) = self {
            length_m / LIGHT_M_PER_US
        } else {
            0.0
        }
    }
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Rated {
    /// The node that it stands at.
    #[schemars(extend("x-label" = "Node"))]
    pub at: String,
    /// Its BIL.
    #[schemars(range(min = 1, max = 10_000))]
    #[schemars(extend("x-label" = "BIL"))]
    pub bil_kv: f64,
}

#[derive(Clone, Debug, Deserialize, JsonSchema, Serialize)]
pub struct Surge {
    /// The node where its line enters.
    #[schemars(extend("x-label" = "Node"))]
    pub at: String,
    /// Surge impedance of that line.
    #[schemars(range(min = 0.1, max = 10_000))]
    #[schemars(extend("x-label" = "Surge impedance"))]
    pub impedance_ohm: f64,
    /// Its crest; the sign is its polarity.
    #[schemars(range(min = -50_000, max = 50_000))]
    pub crest_kv: f64,
    /// Steepness of its linear front.
    #[schemars(range(min = 0.01, max = 1e9))]
    pub steepness_kv_per_us: f64,
    /// Time constant of its tail. Where absent, it stays at its crest.
    #[schemars(range(min = 0.01, max = 1e12))]
    #[schemars(extend("x-label" = "Tail time constant"))]
    pub tail_us: Option<f64>,
    /// For a near flashover: the footing resistance that the surge stands behind.
    #[schemars(range(min = 0.01, max = 10_000))]
    #[schemars(extend("x-label" = "Footing at the flashover"))]
    pub footing_ohm: Option<f64>,
    /// For a near flashover: the length of line from there to the station.
    #[schemars(range(min = 1, max = 100_000))]
    #[schemars(extend("x-label" = "Distance to the flashover"))]
    pub distance_m: Option<f64>,
}

impl Surge {
    pub fn front_us(&self) -> f64 {
        self.crest_kv.abs() / self.steepness_kv_per_us
    }
}

impl Transient {
    pub fn source(&self) -> Result<Source<'_>> {
        let source =
            self.surge.as_ref().map(Source::Surge).or(self.stroke.as_ref().map(Source::Stroke));
        source.ok_or_else(|| Error::at("surge", NO_SOURCE))
    }

    /// The shortest travel time, and whose it is.
    pub fn shortest_travel_us(&self) -> Option<(f64, String)> {
        let approach_us = self.source().ok().map(Source::approach_us).filter(|&us| us > 0.0);
        let approach = approach_us.map(|us| (us, "surge.distance_m".to_owned()));
        self.network
            .shortest_travel_us()
            .into_iter()
            .chain(approach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

pub fn check(study: &Transient, faults: &mut Faults) {
    let Ok(source) = study.source() else { return faults.add("surge", NO_SOURCE) };
    let rated = study
        .equipment
        .iter()
        .zip(1..)
        .map(|(item, number)| (format!("equipment.{number}.at"), item.at.as_str()));
    let entry_key = if study.surge.is_some() { "surge.at" } else { "stroke.at" };
    study.network.check((entry_key, source.at()), rated, faults);
    match source {
        Source::Surge(surge) => check_surge(surge, faults),
        Source::Stroke(stroke) if stroke.current_ka == 0.0 => {
            faults.add("stroke.current_ka", "must not be 0")
        }
        Source::Stroke(stroke) => {
            stroke.shape().fault().into_iter().for_each(|fault| faults.add("stroke.front", fault))
        }
    }
    check_steps(study, source, faults);
    check_bias(&study.network, study.power_frequency_kv, faults);
}

fn check_surge(surge: &Surge, faults: &mut Faults) {
    faults.add_where([
        (surge.crest_kv == 0.0, "surge.crest_kv", "must not be 0"),
        (
            surge.footing_ohm.is_some() && surge.distance_m.is_none(),
            "surge.distance_m",
            "missing; a near flashover needs it beside footing_ohm",
        ),
        (
            surge.footing_ohm.is_none() && surge.distance_m.is_some(),
            "surge.footing_ohm",
            "missing; a near flashover needs it beside distance_m",
        ),
    ]);
}

/// From 20 µs, or four crossings of the longest path, and past the source's own crest.
pub fn first_duration_us(network: &Network, source: Source<'_>) -> f64 {
    let path_us = network.longest_path_us(source.at()) + source.approach_us();
    (4.0 * path_us).max(1.5 * source.crest_us() + path_us).clamp(20.0, LONGEST_DURATION_US)
}

fn check_steps(study: &Transient, source: Source<'_>, faults: &mut Faults) {
    let duration_us =
        study.duration_us.unwrap_or_else(|| first_duration_us(&study.network, source));
    let shortest = study.shortest_travel_us();
    let step_us = study.step_ns.map(|ns| ns / 1000.0);
    if let (Some(step_us), Some((travel_us, whose))) = (step_us, &shortest)
        && step_us > travel_us * (1.0 + 1e-9)
    {
        let (step, travel) = (short(1000.0 * step_us), short(1000.0 * travel_us));
        faults.add("step_ns", format!("{step} ns is longer than the {travel} ns of the shortest section, {whose}; shorten the step, or leave it out"));
    }
    let steps =
        duration_us / step_us.or(shortest.map(|(travel_us, _)| travel_us)).unwrap_or(duration_us);
    if steps.round() > MOST_STEPS {
        faults
            .add("duration_us", format!("takes {} steps; the limit is {MOST_STEPS}", short(steps)));
    } else if step_us.is_some_and(|step_us| step_us > duration_us) {
        faults.add("step_ns", "is longer than the duration");
    }
}

/// Refuses an arrester that the operating voltage alone would make conduct.
pub fn check_bias(network: &Network, bias_kv: f64, faults: &mut Faults) {
    if !faults.is_empty() {
        return;
    }
    for (arrester, number) in network.arresters.iter().zip(1..) {
        let sees_bias = arrester.ends.nodes().is_some_and(|(_, other)| other.is_none())
            && arrester.fittings.sparkover_kv.is_none_or(|kv| kv <= bias_kv.abs());
        if sees_bias
            && Clamp::new(&arrester.curve_kv_ka, 0.0).current_ka(Lanes([bias_kv.abs()])).0[0] > 0.1
        {
            let message = format!(
                "conducts over 100 A at the power-frequency voltage of {} kV; each point is [kV, kA]",
                short(bias_kv)
            );
            faults.add(format!("arresters.{number}.curve_kv_ka"), message);
        }
    }
}
