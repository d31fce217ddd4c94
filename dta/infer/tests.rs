use proptest::prelude::*;
use rayon::prelude::*;

use crate::base::random::Random;
use crate::dta::field::Table;
use crate::dta::layout::{Entry, Layout};
use crate::dta::tests::{BASE, open};
use crate::realistic::{self, seeded};
use crate::study::Study;
use crate::text::keys::flatten;
use crate::text::{CodePage, decode};
use crate::tools::layout_search::propose;

fn shuffle<T>(items: &mut [T], random: &mut Random) {
    (1..items.len()).rev().for_each(|index| items.swap(index, random.below(index + 1)));
}

/// Every entry in a random place, with random columns, by row or by column, some with fixed rows.
/// Only a count must come before its table.
fn random_layout(random: &mut Random) -> Layout {
    let mut entries = Layout::default().entries;
    shuffle(&mut entries, random);
    for table in [Table::Wires, Table::Phases, Table::Pairs, Table::TowerDimensions] {
        let at = |wanted: &dyn Fn(&Entry) -> bool| entries.iter().position(wanted).unwrap();
        let (rows, counter) = (
            at(&|entry| entry.table() == Some(table)),
            at(&|entry| entry.fields == [table.counter()]),
        );
        entries.swap(rows, rows.max(counter));
    }
    let vary = |mut entry: Entry| {
        if random.below(2) == 0 {
            shuffle(&mut entry.fields, random);
        }
        let sizes = [(Table::Wires, 2), (Table::Phases, 12), (Table::TowerDimensions, 4)];
        entry.fixed_rows = sizes
            .iter()
            .find(|(table, _)| entry.table() == Some(*table) && random.below(5) == 0)
            .map(|size| size.1);
        let width = if random.below(3) == 0 { 1 } else { entry.fields.len() };
        entry
            .fields
            .chunks(width)
            .map(|fields| Entry { fields: fields.to_vec(), ..entry.clone() })
            .collect::<Vec<_>>()
    };
    Layout { entries: entries.into_iter().flat_map(vary).collect(), ..Layout::default() }
}

/// The keys whose values differ between two lines.
fn differences(one: &Study, other: &Study) -> Vec<String> {
    let [one, other] =
        [one, other].map(|study| study.run().map(|report| report.inputs).unwrap_or_default());
    let same = |key: &str, value: &serde_json::Value| {
        let theirs = crate::text::keys::get(&other, key);
        value
            .as_f64()
            .zip(theirs.and_then(|theirs| theirs.as_f64()))
            .map_or(theirs == Some(value), |(a, b)| (a - b).abs() <= 1e-9 * a.abs())
    };
    flatten(&one).into_iter().filter(|(key, value)| !same(key, value)).map(|(key, _)| key).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_right_layout_gives_the_right_line(seed: u64) {
        let mut random = Random::new(seed, 0);
        let (line, layout) = (realistic::line(&mut random), random_layout(&mut random));
        let saved = Layout::from_toml(&layout.to_toml(&[])).unwrap();
        prop_assert_eq!(differences(&line, &open(&line.to_dta(&layout).unwrap(), &saved).unwrap()), [""; 0]);
    }

    #[test]
    fn a_random_layout_never_runs_in_silence(seed: u64) {
        let mut random = Random::new(seed, 0);
        let line = realistic::line(&mut random);
        prop_assert_eq!(silent_changes(&line, &random_layout(&mut random)), [""; 0]);
    }

    #[test]
    fn no_text_makes_the_layout_reader_panic(text in "(order|columns|rows|by|units|\\[defaults]|\"footing\"|\"phase_x\"|[\\[\\]{}=,\n 0-9-]){0,30}") {
        prop_assert!(Layout::from_toml(&text).is_err());
    }
}

/// What the default order misreads with neither an error nor a note on unusual values.
fn silent_changes(line: &Study, layout: &Layout) -> Vec<String> {
    let Ok(misread) = open(&line.to_dta(layout).unwrap(), &Layout::default()) else {
        return Vec::new();
    };
    match misread.run() {
        Ok(report)
            if !report.notes().iter().any(|note| note.contains("field order may differ")) =>
        {
            differences(line, &misread)
        }
        _ => Vec::new(),
    }
}

/// A random layout seldom gets past its first count, so this tries those closest to the default.
#[test]
fn only_a_swap_of_like_values_runs_in_silence() {
    let places: Vec<(usize, usize)> = Layout::default()
        .entries
        .iter()
        .enumerate()
        .flat_map(|(at, entry)| (0..entry.fields.len()).map(move |column| (at, column)))
        .collect();
    let lines: Vec<Study> =
        (0..12).map(|case| realistic::line(&mut Random::new(4, case))).collect();
    for (index, &(a, a_column)) in places.iter().enumerate() {
        for &(b, b_column) in &places[..index] {
            let mut layout = Layout::default();
            let (first, second) =
                (layout.entries[b].fields[b_column], layout.entries[a].fields[a_column]);
            (layout.entries[b].fields[b_column], layout.entries[a].fields[a_column]) =
                (second, first);
            let readable = first.table() == second.table() && layout.check().is_ok();
            for line in
                lines.iter().filter(|line| readable && !silent_changes(line, &layout).is_empty())
            {
                let reading = crate::dta::read(
                    &decode(&line.to_dta(&layout).unwrap(), CodePage::Dos437).unwrap(),
                    &layout,
                );
                let value = |field| {
                    reading
                        .items
                        .iter()
                        .find(|item| item.field == Some(field))
                        .unwrap()
                        .number
                        .unwrap()
                };
                // A 0 stands for a guessed sag or for no bundle, and so is like any value.
                let alike = (0.2..=5.0).contains(&(value(first) / value(second)))
                    || value(first) * value(second) == 0.0;
                assert!(alike, "{first:?} {} and {second:?} {}", value(first), value(second));
            }
        }
    }
}

/// Whether `layout` gives back every value of some files in a random layout, and whether it had doubts.
fn recovers(case: u64, file_count: usize) -> (bool, bool) {
    let mut random = Random::new(1997, case);
    let layout = random_layout(&mut random);
    let lines: Vec<Study> = (0..file_count).map(|_| realistic::line(&mut random)).collect();
    let files: Vec<Vec<u8>> = lines.iter().map(|line| line.to_dta(&layout).unwrap()).collect();
    // One value a line, so that the writer's grouping gives nothing away.
    let texts: Vec<(String, String)> = files
        .iter()
        .map(|bytes| (String::new(), decode(bytes, CodePage::Dos437).unwrap().replace(',', "\n")))
        .collect();
    let Ok(proposal) = propose(&texts) else { return (false, true) };
    let right = lines
        .iter()
        .zip(&files)
        .all(|(line, bytes)| differences(line, &open(bytes, &proposal.layout).unwrap()).is_empty());
    (right, !proposal.remarks.is_empty())
}

#[test]
fn five_files_give_their_layout_away() {
    assert!((0..20).into_par_iter().filter(|&case| recovers(case, 5).0).count() >= 19);
}

#[test]
#[ignore = "measures the shares that the manual gives"]
fn share_of_layouts_recovered() {
    for (file_count, cases) in [(5, 200), (1, 50)] {
        let outcomes: Vec<(bool, bool)> =
            (1000..1000 + cases).into_par_iter().map(|case| recovers(case, file_count)).collect();
        let count =
            |wanted: &dyn Fn(&&(bool, bool)) -> bool| outcomes.iter().filter(wanted).count();
        let (right, unmarked) =
            (count(&|outcome| outcome.0), count(&|outcome| !outcome.0 && !outcome.1));
        println!(
            "{file_count} files: {right} of {} recovered; {unmarked} wrong with no remark",
            outcomes.len()
        );
        assert!(file_count < 5 || right * 100 >= outcomes.len() * 95);
    }
}

fn proposed(text: &str) -> crate::base::error::Result<crate::dta::Proposal> {
    propose(&[("a.dta".to_owned(), text.to_owned())])
}

#[test]
fn the_default_order_is_recognised() {
    assert_eq!(
        proposed(&decode(BASE, CodePage::Dos437).unwrap()).unwrap().layout,
        Layout::default()
    );
}

#[test]
fn a_cut_off_file_fits_no_layout() {
    let text = decode(BASE, CodePage::Dos437).unwrap();
    for end in [",100", ",90", ",50", "10,20", "4,40,8", "0,35"] {
        assert!(proposed(&text[..text.find(end).unwrap()]).is_err(), "{end}");
    }
}

#[test]
fn a_later_flash_kind_is_recognised() {
    let text =
        decode(BASE, CodePage::Dos437).unwrap().replace("\n40\n", "\n! flash density\n\n-40\n");
    let text = text.replace("10,20,30,40,50,60,70,80,90,100", "/ footings\n3\n15,50\n40,30\n90,20");
    let study = open(text.as_bytes(), &proposed(&text).unwrap().layout).unwrap();
    let found = ["thunder_days", "footing_ohm", "footing_weights"]
        .map(|key| crate::text::toml::inline(&study.values[key]));
    assert_eq!(found, ["40", "[15, 40, 90]", "[50, 30, 20]"]);
}
