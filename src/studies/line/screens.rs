//! FLASH's result screens, in its words and its way of printing numbers (IEEE 1243, B.1).

use crate::base::words::significant;
use crate::physics::line::{Footing, Line, Performance, cut};

/// As BASIC prints a number: seven digits at most, and no 0 before the point.
pub fn basic(number: f64) -> String {
    let text = significant(number, 7);
    match text.trim_start_matches('-').strip_prefix("0.") {
        Some(decimals) => format!("{}.{decimals}", if number < 0.0 { "-" } else { "" }),
        None => text,
    }
}

/// The values of beta in use, each once.
pub fn betas(found: &Performance) -> String {
    let mut betas: Vec<String> =
        found.shielding.iter().map(|pair| significant(pair.beta, 7)).collect();
    betas.dedup();
    betas.join(", ")
}

pub fn beta(line: &Line, found: &Performance) -> String {
    let whose = if line.beta.is_some_and(|beta| beta > 0.0) { "Value" } else { "Our guess" };
    if found.shielding.is_empty() {
        String::new()
    } else {
        format!("{whose} of BETA = {}\n", betas(found))
    }
}

pub fn shield_angles(found: &Performance) -> String {
    if found.shielding.is_empty() {
        return "THE LINE HAS NO SHIELD WIRE: EVERY FLASH STRIKES A PHASE\n".to_owned();
    }
    let of_pair = |pair: &crate::physics::line::PairShielding| {
        let required = pair
            .required_angle_deg
            .map_or("NOT DEFINED".to_owned(), |deg| format!("{} DEGREES", basic(cut(deg))));
        let (phase, actual) = (pair.phase, basic(cut(pair.actual_angle_deg)));
        format!(
            "THE SHIELD ANGLE REQUIRED FOR CONDUCTOR {phase} IS {required}\n\
             THE ACTUAL SHIELD ANGLE FOR CONDUCTOR {phase} IS {actual} DEGREES\n"
        )
    };
    found.shielding.iter().map(of_pair).collect()
}

pub fn footing(footing: &Footing) -> String {
    let mut text = format!("Footing RESISTANCE = {:.1} Ohms\n", footing.resistance_ohm);
    if let Some(wave_ohm) = footing.tower_wave_impedance_ohm {
        // FLASH prints a seventh digit, which its single precision does not bear out.
        text += &format!("Tower WAVE IMPEDANCE = {} Ohms.\n", significant(wave_ohm, 6));
    }
    text
}

/// The table of a backflash screen, without a line end after its last row.
pub fn stresses(footing: &Footing) -> Vec<String> {
    let heading = [
        "Cond. Coupling Flashover Insulator Flashover Insulator Critical",
        " No.   Factor   Voltage   Voltage   Voltage   Voltage  Current ",
        "                at 2 us   at 2 us   at 6 us   at 6 us          ",
        "                 (kV)     (kV/kA)    (kV)     (kV/kA)    (kA)  ",
    ];
    let fixed = |value: Option<f64>, decimals: usize| match value.filter(|value| value.is_finite())
    {
        Some(value) => format!("{:.decimals$}", if decimals == 2 { cut(value) } else { value }),
        None => "-".to_owned(),
    };
    let rows = footing.phases.iter().zip(1..).map(|(phase, number): (_, usize)| {
        let working = phase.two_point;
        format!(
            "{number:>3}  {:>8}  {:>7}  {:>9} {:>8}  {:>9} {:>8} ",
            fixed(Some(phase.coupling), 4),
            fixed(working.map(|at| at.strength_2us_kv), 0),
            fixed(working.map(|at| at.insulator_2us_kv_per_ka), 2),
            fixed(working.map(|at| at.strength_6us_kv), 0),
            fixed(working.map(|at| at.insulator_6us_kv_per_ka), 2),
            fixed(Some(phase.critical_ka), 2),
        )
    });
    heading.map(str::to_owned).into_iter().chain(rows).collect()
}

pub const SHARES_HEADING: &str = "The PROBABILITY of BACKFLASHOVER by each PHASE is:";

pub fn backflash(one: &Footing) -> String {
    let shares =
        one.phases.iter().zip(1..).map(|(phase, number): (_, usize)| {
            format!("{number:>5} {:>14.1}\n", 100.0 * phase.share)
        });
    let (table, shares) = (stresses(one).join("\n"), shares.collect::<String>());
    format!("{}{table}\n{SHARES_HEADING}\nCond. No.  Probability (%)\n{shares}", footing(one))
}

pub fn final_results(found: &Performance) -> String {
    let rate = |label: &str, per_100km: f64, per_100mi: f64| {
        let (per_100km, per_100mi) = (basic(per_100km), basic(per_100mi));
        format!(
            "{label:<22} = {per_100km} FLASHOVERS/100 KM-YEARS\n{:<22} = {per_100mi} FLASHOVERS/100 MI-YEARS\n",
            ""
        )
    };
    let stars = "*".repeat(58) + "\n";
    stars.clone()
        + &rate(
            "THE BACKFLASHOVER RATE",
            found.backflash_per_100km_yr,
            found.backflash_per_100mi_yr,
        )
        + "THE SHIELDING FAILURE\n"
        + &rate(
            "FLASHOVER RATE",
            found.shielding_failure_per_100km_yr,
            found.shielding_failure_per_100mi_yr,
        )
        + &rate("TOTAL FLASHOVER RATE", found.total_per_100km_yr, found.total_per_100mi_yr)
        + &stars
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_print_as_in_basic() {
        assert_eq!(
            [0.59, -0.5, 2.326, 0.0, 10.381_318].map(super::basic),
            [".59", "-.5", "2.326", "0", "10.38132"]
        );
    }
}
