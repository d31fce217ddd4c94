//! One module for each study, from its physics to its report; their list; and the opening of their
//! files. It uses `study` and the layers below.

mod agreement;
mod by_hand;
mod contamination;
mod drawings;
mod grounding;
mod induced;
pub mod line;
mod linked;
pub mod open;
pub mod project;
pub mod route;
mod selection;
mod station;
mod surge;
mod switching;
mod waves;

pub use self::line::LineStudy;
pub use self::waves::TransientStudy;
use crate::base::error::{Error, Result};
use crate::base::words::{listed, nearest, quoted};
use crate::study::kind::Kind;

/// Every study that can be a part of a project.
pub static ALL: [Kind; 15] = [
    Kind::of::<LineStudy>(),
    Kind::of::<grounding::GroundingStudy>(),
    Kind::of::<induced::InducedStudy>(),
    Kind::of::<station::StationStudy>(),
    Kind::of::<station::MtbfStudy>(),
    Kind::of::<contamination::ContaminationStudy>(),
    Kind::of::<selection::StationInsulationStudy>(),
    Kind::of::<switching::LineSwitchingStudy>(),
    Kind::of::<switching::StationSwitchingStudy>(),
    Kind::of::<selection::LineInsulationStudy>(),
    Kind::of::<TransientStudy>(),
    Kind::of::<waves::LineTransientStudy>(),
    Kind::of::<waves::RiskStudy>(),
    Kind::of::<surge::SwitchingSurgeStudy>(),
    Kind::of::<route::RouteStudy>(),
];

pub fn line() -> &'static Kind {
    &ALL[0]
}

/// Every study that a file can hold.
pub fn with_project() -> impl Iterator<Item = &'static Kind> {
    ALL.iter().chain([&project::PROJECT])
}

pub fn named(name: &str) -> Result<&'static Kind> {
    let names: Vec<&str> = with_project().map(|kind| kind.about.name).collect();
    let plain = name.trim().to_lowercase().replace('_', "-");
    with_project().find(|kind| kind.about.name == plain).ok_or_else(|| {
        let found = match nearest(name, names.iter().copied()) {
            Some(like) if !name.is_empty() => {
                format!("found {}, which is most like {like}", quoted(name))
            }
            _ => "missing".to_owned(),
        };
        Error::at("study", format!("{found}; must be {}", listed(&names, "or")))
    })
}

#[cfg(test)]
mod tests;
