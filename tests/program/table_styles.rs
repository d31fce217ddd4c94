//! One route written in many styles at once. Each gives the clean route or a refusal that names
//! the cause, and no row is lost or invented.

use approx::assert_relative_eq;
use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};

use crate::desk::Desk;

struct Dice(Pcg64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        (self.0.next_u64() % count as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

#[derive(Clone)]
enum Cell {
    Text(String),
    Number(f64),
}

fn text(text: &str) -> Cell {
    Cell::Text(text.to_owned())
}

struct Tower {
    name: String,
    footing_ohm: f64,
    span_ft: f64,
}

fn towers(dice: &mut Dice) -> Vec<Tower> {
    let prefix = dice.pick(&["T", "", "12/", "Max ", "Québec ", "#", "SD-"]);
    let tower = |number: usize| Tower {
        name: format!("{prefix}{number}"),
        footing_ohm: [dice.below(90) as f64 + 3.0, dice.below(900) as f64 / 8.0 + 2.0, 1250.0]
            [dice.pick(&[0, 0, 0, 1, 1, 2])],
        span_ft: 700.0 + dice.below(70) as f64 * 10.0,
    };
    (1..=7).map(tower).collect()
}

fn rows(towers: &[Tower], dice: &mut Dice) -> Vec<Vec<Cell>> {
    let (span_unit, per_foot) =
        dice.pick(&[("m", 0.3048), ("ft", 1.0), ("feet", 1.0), ("metres", 0.3048)]);
    let names = [
        dice.pick(&["tower", "Str #", "Structure ID", "Pole", "ID", "Tower No."]),
        dice.pick(&[
            "footing",
            "TFR",
            "Rg",
            "Ground Resistance",
            "Earth resistance 2019",
            "FOOTING RESISTANCE",
        ]),
        dice.pick(&["span", "Span Length"]),
        "Remarks",
    ];
    let units = ["", dice.pick(&["ohm", "Ohms", "Ω"]), span_unit, ""];
    let mut rows = match dice.pick(&["", "_", " (", "\n("]) {
        "" => vec![names.map(text).to_vec(), units.map(text).to_vec()],
        joint => {
            let end = if joint == "_" { "" } else { ")" };
            let heading = |at: usize| {
                if units[at].is_empty() {
                    text(names[at])
                } else {
                    text(&format!("{}{joint}{}{end}", names[at], units[at]))
                }
            };
            vec![(0..4).map(heading).collect()]
        }
    };
    let header = rows[0].clone();
    for (index, tower) in towers.iter().enumerate() {
        let remark = dice.pick(&[
            "",
            "",
            "rock",
            "\"",
            "\"",
            "wet, soft",
            "6\" rod",
            "\"big\" tower",
            "two\nlines",
            "a;b",
        ]);
        let span = (tower.span_ft * per_foot * 1e4).round() / 1e4;
        rows.push(vec![
            text(&tower.name),
            Cell::Number(tower.footing_ohm),
            Cell::Number(span),
            text(remark),
        ]);
        match dice.below(25) {
            0 => rows.push(Vec::new()),
            1 => rows.push(vec![text("Subtotal"), text(""), Cell::Number(900.0)]),
            2 if index < 5 => rows.push(header.clone()),
            _ => {}
        }
    }
    for _ in 0..dice.below(3) {
        let label = dice.pick(&[
            "Total",
            "Max",
            "MIN:",
            "Avg.",
            "Median",
            "Std dev",
            "Count",
            "Grand total",
            "Average footing",
        ]);
        rows.push(vec![text(label), Cell::Number(62.5), Cell::Number(337.0)]);
    }
    let order = dice.pick(&[[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [3, 2, 0, 1]]);
    let shuffled = |row: &Vec<Cell>| {
        order.iter().map(|&at| row.get(at).cloned().unwrap_or(text(""))).collect()
    };
    let titles = (0..dice.below(3)).map(|_| {
        vec![text(dice.pick(&["Footing survey", "Line \"12, north", "", "Tower list 2024"]))]
    });
    let mut all: Vec<Vec<Cell>> = titles.collect();
    all.extend(rows.iter().map(shuffled));
    if dice.one_in(4) {
        all.extend([Vec::new(), vec![text("Notes: measured in August")]]);
    }
    all
}

fn delimited(rows: &[Vec<Cell>], dice: &mut Dice) -> Vec<u8> {
    let (delimiter, has_decimal_comma) = dice.pick(&[
        (",", false),
        (",", false),
        (";", true),
        (";", false),
        ("\t", false),
        ("|", false),
        (",", true),
    ]);
    let (quotes_all, is_typed_by_hand, groups) = (dice.one_in(5), dice.one_in(3), dice.one_in(5));
    let written = |cell: &Cell| {
        let plain = match cell {
            Cell::Text(text) => text.clone(),
            Cell::Number(number) => {
                let mut digits = number.to_string();
                if groups && *number >= 1000.0 {
                    digits.insert(1, '_');
                }
                let (point, group) = if has_decimal_comma { (",", ".") } else { (".", ",") };
                digits.replace('.', point).replace('_', group)
            }
        };
        let needs_quotes = plain.contains(delimiter)
            || plain.contains('\n')
            || (plain.contains('"') && !is_typed_by_hand);
        if needs_quotes || quotes_all {
            format!("\"{}\"", plain.replace('"', "\"\""))
        } else {
            plain
        }
    };
    let line_end = dice.pick(&["\n", "\r\n"]);
    let text: String = rows
        .iter()
        .map(|row| row.iter().map(written).collect::<Vec<_>>().join(delimiter) + line_end)
        .collect();
    match dice.below(4) {
        0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => encoding_rs::WINDOWS_1252.encode(&text.replace('Ω', "ohm")).0.into_owned(),
        2 => format!("\u{feff}{text}\x1a").into_bytes(),
        _ => text.into_bytes(),
    }
}

fn workbook(rows: &[Vec<Cell>], dice: &mut Dice) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write(0, 0, "Cover").unwrap();
    if dice.one_in(2) {
        let stale = book.add_worksheet().set_hidden(true);
        stale.write_row(0, 0, ["tower", "footing_ohm"]).unwrap().write_row(1, 0, [1, 1]).unwrap();
    }
    let (sheet, top, left) = (book.add_worksheet(), dice.below(6), dice.below(4));
    for (down, row) in rows.iter().enumerate() {
        for (across, cell) in row.iter().enumerate() {
            let (row, column) = ((top + down) as u32, (left + across) as u16);
            match cell {
                Cell::Text(text) => sheet.write(row, column, text).unwrap(),
                Cell::Number(number) => sheet.write(row, column, *number).unwrap(),
            };
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn any_mix_of_styles_gives_the_clean_route_or_names_the_cause() {
    const TRIES: u64 = 400;
    let (desk, mut refusals) = (Desk::new(), 0);
    for seed in 0..TRIES {
        let mut dice = Dice(Pcg64::seed_from_u64(seed));
        let towers = towers(&mut dice);
        let rows = rows(&towers, &mut dice);
        let bytes =
            if dice.one_in(3) { workbook(&rows, &mut dice) } else { delimited(&rows, &mut dice) };
        desk.write("towers", &bytes);
        let outcome = desk.run("route BASE.DTA towers --format json");
        let about = format!(
            "seed {seed}: {}\n{}",
            outcome.err,
            String::from_utf8_lossy(&bytes[..bytes.len().min(900)])
        );
        if outcome.status != 0 {
            let names_cause = |fault: &str| {
                fault.contains("is ambiguous") || fault.contains("a quote opens here")
            };
            assert!(outcome.status == 1 && outcome.err.lines().all(names_cause), "{about}");
            refusals += 1;
            continue;
        }
        let result: serde_json::Value = serde_json::from_str(&outcome.out).unwrap();
        let read = result["towers"].as_array().unwrap();
        assert_eq!(read.len(), towers.len(), "{about}");
        for (read, tower) in read.iter().zip(&towers) {
            assert_eq!(
                (read["tower"].as_str(), read["footing_ohm"].as_f64()),
                (Some(&*tower.name), Some(tower.footing_ohm)),
                "{about}"
            );
            assert_relative_eq!(
                read["span_m"].as_f64().unwrap(),
                0.3048 * tower.span_ft,
                max_relative = 1e-9
            );
        }
    }
    assert!(refusals < TRIES / 4, "{refusals}");
}
