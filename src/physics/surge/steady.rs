//! The voltage at the open end once the surge has died away, by positive-sequence phasors.

use num_complex::Complex64;

use super::constants::{AERIAL, Mode, Modes};
use super::input::Closing;

/// A voltage, and the current that flows on away from the bus.
type Phasors = (Complex64, Complex64);

/// The long-line equations: the phasors `length_km` nearer to the bus.
fn upstream(mode: &Mode, omega_per_s: f64, length_km: f64, (volts, amps): Phasors) -> Phasors {
    let shunt = Complex64::new(0.0, omega_per_s * mode.capacitance_f_per_km);
    let surge_ohm = (mode.series_ohm_per_km / shunt).sqrt();
    let angle = surge_ohm * shunt * length_km;
    (
        volts * angle.cosh() + amps * surge_ohm * angle.sinh(),
        amps * angle.cosh() + volts / surge_ohm * angle.sinh(),
    )
}

/// The local source in parallel with the other lines.
fn source_ohm(study: &Closing, mode: &Mode) -> Complex64 {
    let (source, system_kv) = (&study.source, study.max_voltage_kv);
    let feeders_s = source.feeders.map_or(Complex64::ZERO, |feeders| {
        let far = (feeders.far.impedances_ohm(system_kv)[AERIAL], Complex64::ONE);
        let (volts, amps) = upstream(mode, study.omega_per_s(), feeders.length_km, far);
        f64::from(feeders.count) * amps / volts
    });
    let local_ohm = source.local.impedances_ohm(system_kv)[AERIAL];
    local_ohm / (1.0 + local_ohm * (feeders_s + f64::from(source.lines) / mode.impedance_ohm()))
}

/// Arresters are left out.
pub fn open_end_pu(study: &Closing, modes: &Modes) -> f64 {
    let (mode, mut reactors) = (&modes[AERIAL], study.reactors.clone());
    reactors.sort_by(|a, b| b.position.total_cmp(&a.position));
    let along = |share: f64, at| upstream(mode, study.omega_per_s(), share * study.length_km, at);
    let (mut position, mut phasors) = (1.0, (Complex64::ONE, Complex64::ZERO));
    for reactor in reactors {
        phasors = along(position - reactor.position, phasors);
        phasors.1 += phasors.0 / reactor.impedance_ohm(study.max_voltage_kv);
        position = reactor.position;
    }
    let (volts, amps) = along(position, phasors);
    study.source.voltage_pu / (volts + source_ohm(study, mode) * amps).norm()
}
