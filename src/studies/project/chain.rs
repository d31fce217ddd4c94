//! Which parts need which, and what to say where a need is not met.

use super::facts::fact_of;
use crate::base::error::{Error, Faults, Result};
use crate::study::Study;
use crate::study::parts::{part_named, reference};
use crate::study::places::Place;

/// Each input that names a part, and that part.
fn references(study: &Study) -> Vec<(Place, String)> {
    let with_part = |(place, _): (Place, _)| {
        let part = part_named(study.text_at(&place.key)?)?.to_owned();
        Some((place, part))
    };
    study.links().into_iter().filter_map(with_part).collect()
}

/// The parts that a part names.
pub fn needs(study: &Study) -> Vec<String> {
    references(study).into_iter().map(|(_, part)| part).collect()
}

pub fn check_references(study: &Study, parts: &[&str]) -> Result<()> {
    let mut faults = Faults::default();
    for (place, part) in references(study) {
        let (found, wanted) = (reference(&part), place.field.link.as_deref().unwrap_or_default());
        if part != wanted {
            faults
                .add(place.key, format!("found {found}; must be {} or a file", reference(wanted)));
        } else if !parts.contains(&wanted) {
            faults.add(place.key, format!("no part yields it; add {found}, or name a file"));
        }
    }
    faults.finish()
}

/// Adds to each missing input the part or the shared fact that would yield it.
pub fn with_ways_out(study: &Study, parts: &[&str], mut error: Error) -> Error {
    let places = study.places();
    let way_out = |key: &str| {
        places.iter().find_map(|place| match place.field.link.as_deref() {
            Some(part) if !parts.contains(&part) => {
                let yields = [&place.key, &place.table].into_iter().any(|own| own == key)
                    || place.supplied().iter().any(|own| own == key);
                yields.then(|| format!(". No part yields it; {} would", reference(part)))
            }
            _ => fact_of(place)
                .filter(|_| place.key == key)
                .map(|fact| format!(", here or as the project's {fact}")),
        })
    };
    for fault in error.faults.iter_mut().filter(|fault| fault.message.starts_with("missing")) {
        fault.message += &fault.field().and_then(way_out).unwrap_or_default();
    }
    error
}

/// Each part after those that it needs. A circle is a fault.
pub fn in_order(studies: Vec<Study>, faults: &mut Faults) -> Vec<Study> {
    let mut waiting: Vec<(Vec<String>, Study)> =
        studies.into_iter().map(|study| (needs(&study), study)).collect();
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let names: Vec<&str> = waiting.iter().map(|(_, study)| study.kind.about.name).collect();
        let waits_for =
            |needs: &[String]| names.iter().position(|name| needs.iter().any(|need| need == name));
        let next: Vec<Option<usize>> = waiting.iter().map(|(needs, _)| waits_for(needs)).collect();
        if let Some(next) = next.iter().copied().collect::<Option<Vec<usize>>>() {
            let circle: Vec<&str> = circle(&next).into_iter().map(|index| names[index]).collect();
            let round: Vec<String> = circle.iter().copied().map(reference).collect();
            faults.add(circle[0], format!("the parts form a circle: {}", round.join(" needs ")));
            break;
        }
        let mut is_ready = next.iter().map(Option::is_none);
        let ready = waiting.extract_if(.., |_| is_ready.next().unwrap_or_default());
        ordered.extend(ready.map(|(_, study)| study));
    }
    ordered
}

/// Where each index leads to another: those of a circle, with its first again at the end.
fn circle(next: &[usize]) -> Vec<usize> {
    let mut way = vec![0];
    loop {
        let step = next[way[way.len() - 1]];
        let seen = way.iter().position(|&index| index == step);
        way.push(step);
        if let Some(start) = seen {
            return way.split_off(start);
        }
    }
}
