//! One report from those of a project's parts.

use serde_json::{Map, Value, json};

use super::{ABOUT, facts};
use crate::base::notes::Notes;
use crate::report::{Block, Figure, Report, Section, Table, row};
use crate::study::kind::Detail;
use crate::study::parts::reference;

/// The key under which the parts' results stand.
pub const RESULTS: &str = "studies";

/// Each part's main figure, notes and results. `references` are the parts' names in brackets.
pub fn summary(parts: &[Report], references: &[String], notes: Notes, detail: Detail) -> Report {
    let mut whole = Report { study: ABOUT.name, notes, ..Report::default() };
    // What a part repeats of another is told once, under that one's name.
    let is_repeated = |note: &str| {
        note.split_once(": ")
            .is_some_and(|(subject, _)| references.iter().any(|one| one == subject))
    };
    for part in parts {
        let mut own = Notes::default();
        let told = part.notes.weighed().filter(|(_, note)| !is_repeated(note));
        told.for_each(|(weight, note)| own.add_as(weight, note));
        whole.notes.add_about(&reference(part.study), &own);
        whole.headline.extend(part.headline.last().map(|main| Figure {
            key: format!("{RESULTS}.{}.{}", part.study, main.key),
            label: format!("{}: {}", part.study, main.label),
            ..main.clone()
        }));
    }
    if detail >= Detail::Results {
        let results = parts.iter().map(|part| (part.study.to_owned(), part.to_json_with_rows()));
        whole.results = json!({ RESULTS: results.collect::<Map<_, _>>() });
    }
    whole
}

/// The verdict is that of the parts that end a chain, which are those not `needed`.
pub fn describe(project: &Value, parts: Vec<Report>, needed: &[String], whole: &mut Report) {
    whole.describe_as(ABOUT.title, ABOUT.method, ABOUT.source, project);
    let ends = parts.iter().filter(|part| !needed.iter().any(|name| name == part.study));
    let verdicts: Vec<String> =
        ends.map(|part| format!("{}. {}", part.title, part.verdict)).collect();
    whole.verdict = verdicts.join(" ");
    let rows = parts.iter().map(|part| row![part.study, &*part.verdict]);
    whole.overview = Some(Table::new(&[("Part", ""), ("Verdict", "")], rows));
    let stated = facts::FACTS
        .into_iter()
        .filter_map(|key| Some((key.to_owned(), project.get(key)?.clone())));
    whole.inputs = Value::Object(stated.collect());
    whole.parts.clone_from(&parts);
    for part in parts {
        let name = reference(part.study);
        whole.criteria.extend(part.criteria.iter().map(|one| one.of(part.study)));
        let figures =
            part.headline.iter().map(|at| (at.label.clone(), at.value.clone(), at.unit()));
        let heading =
            format!("{name} {}, method {} ({})", part.heading(), part.method, part.source);
        whole.section(heading).blocks.push(Block::Figures(figures.collect()));
        let renamed = |section: Section| Section {
            heading: format!("{name} {}", section.heading),
            ..section
        };
        whole.sections.extend(part.sections.into_iter().map(renamed));
        for mut chart in part.charts {
            chart.title = format!("{name} {}", chart.title);
            whole.charts.push(chart);
        }
        whole.inputs[part.study] = part.inputs;
    }
}
