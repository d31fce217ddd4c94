//! Whole evaluations of the base case, on one core.

mod timing;

use std::hint::black_box;

use flashover::{Line, Study};

fn main() -> timing::Outcome {
    for method in ["flash16", "flash17", "ieee1243", "cigre"] {
        let mut study = Study::example("line")?;
        study.set("method", method)?;
        let line = Line::new(&study)?;
        line.rates()?;
        let each_s = timing::seconds_each(|| black_box(&line).rates());
        println!("{method:<9} {:>8.0} evaluations a second", 1.0 / each_s);
    }
    Ok(())
}
