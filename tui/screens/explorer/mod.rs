//! Setting up a sweep or a search. The screen stays under the result, with all that was typed.

mod view;

use crossterm::event::KeyCode;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::{dialog, reporting};
use crate::base::error::{Error, Result};
use crate::base::units::measure;
use crate::base::words::{quoted, significant};
use crate::study::Study;
use crate::study::context::Context;
use crate::study::kind::Detail;
use crate::tools::explore::offers::{self, Offer};
use crate::tools::explore::{self, Axis, Goal};
use crate::tui::screen::{Aim, ENTER, ESCAPE, Key, KeyHint, Screen, Step, Work};
use crate::tui::widgets::input::Input;
use crate::tui::workspace::Workspace;

#[derive(Clone, Copy, PartialEq)]
enum Row {
    Run,
    /// The first or the second input, and the start, end or step of its range.
    Input(usize),
    Range(usize, usize),
    Result,
    Target,
}

#[derive(Clone)]
struct Varied {
    input: Offer,
    range: [f64; 3],
    /// Whether the range is the user's, and so is left alone.
    is_typed: bool,
}

struct Explorer {
    aim: Aim,
    study: Study,
    inputs: Vec<Offer>,
    results: Vec<Offer>,
    /// One, or two for a grid.
    varied: Vec<Varied>,
    /// `None` for a sweep of all the headline figures.
    result: Option<Offer>,
    target: f64,
    place: usize,
    /// The place in the list that is open, which `input` then narrows.
    picking: Option<usize>,
    input: Input,
    refusal: Option<String>,
}

/// The study is run once first, to offer its results. `input` is the key to offer first.
pub fn open(aim: Aim, index: usize, input: Option<String>, workspace: &Workspace) -> Step {
    let study = workspace.to_run(index);
    let sample = move |context: &Context| {
        study.report(context, Detail::Results).map(|report| (offers::results(&report), study))
    };
    Work::step("Running", sample, move |outcome, workspace| {
        let explorer = outcome
            .and_then(|(results, study)| Explorer::new(aim, study, results, input.as_deref()));
        match explorer {
            Ok(mut explorer) => {
                explorer.fit_range(workspace);
                Step::open(explorer)
            }
            Err(error) => dialog::faults("The study must run first", &error),
        }
    })
}

impl Explorer {
    fn new(aim: Aim, study: Study, results: Vec<Offer>, wanted: Option<&str>) -> Result<Self> {
        let inputs = offers::inputs(&study);
        let first = offers::first_input(&inputs, wanted)
            .ok_or_else(|| Error::new("it has no number to vary"))?;
        let varied = vec![Varied {
            range: offers::round_range(&study, first),
            input: first.clone(),
            is_typed: false,
        }];
        let result = results.first().filter(|_| aim == Aim::Solve).cloned();
        let target = result.as_ref().map_or(0.0, Offer::rounded);
        let (place, picking, input, refusal) = Default::default();
        Ok(Self {
            aim,
            study,
            inputs,
            results,
            varied,
            result,
            target,
            place,
            picking,
            input,
            refusal,
        })
    }

    fn rows(&self) -> Vec<Row> {
        let ends = if self.aim == Aim::Sweep { 3 } else { 2 };
        let of_input = |axis: usize| {
            let range = (0..ends)
                .filter(move |_| axis < self.varied.len())
                .map(move |end| Row::Range(axis, end));
            std::iter::once(Row::Input(axis)).chain(range)
        };
        let rest: Vec<Row> = match self.aim {
            Aim::Sweep => of_input(0).chain([Row::Result]).chain(of_input(1)).collect(),
            Aim::Solve => [Row::Result, Row::Target].into_iter().chain(of_input(0)).collect(),
        };
        [vec![Row::Run], rest].concat()
    }

    fn row(&self) -> Row {
        self.rows().get(self.place).copied().unwrap_or(Row::Run)
    }

    /// A row's number and the key that gives its unit.
    fn number(&self, row: Row) -> Option<(f64, &str)> {
        match row {
            Row::Range(axis, end) => {
                self.varied.get(axis).map(|one| (one.range[end], &*one.input.key))
            }
            Row::Target => self.result.as_ref().map(|result| (self.target, &*result.key)),
            _ => None,
        }
    }

    /// What the cursor's row can be, as far as it matches the typing. `None` is for no choice.
    fn options(&self) -> Vec<Option<&Offer>> {
        let (offers, may_be_none) = match self.row() {
            Row::Input(axis) => (&self.inputs, axis > 0),
            _ => (&self.results, self.aim == Aim::Sweep),
        };
        let typed = self.input.text().unwrap_or_default().to_lowercase();
        let matches = |offer: &&Offer| {
            let text = format!("{} {}", offer.label, offer.key).to_lowercase();
            typed.split_whitespace().all(|word| text.contains(word))
        };
        let none = (may_be_none && typed.is_empty()).then_some(None);
        none.into_iter().chain(offers.iter().filter(matches).map(Some)).collect()
    }

    /// Widens a range that is not the user's until it holds the target, where that is quick.
    fn fit_range(&mut self, workspace: &Workspace) {
        let varied =
            self.varied.first_mut().filter(|varied| self.aim == Aim::Solve && !varied.is_typed);
        if let Some((varied, result)) = varied.zip(self.result.as_ref()) {
            let context = workspace.live_context();
            varied.range = offers::range_holding(
                &self.study,
                &varied.input,
                &result.key,
                self.target,
                &context,
            );
        }
    }

    fn choose(&mut self, offer: Option<Offer>, workspace: &Workspace) {
        match (self.row(), offer) {
            (Row::Input(axis), Some(input)) => {
                let varied = Varied {
                    range: offers::round_range(&self.study, &input),
                    input,
                    is_typed: false,
                };
                self.varied.splice(axis..self.varied.len().min(axis + 1), [varied]);
            }
            (Row::Input(axis), None) => self.varied.truncate(axis),
            (_, result) => {
                self.target = result.as_ref().map_or(0.0, Offer::rounded);
                self.result = result;
            }
        }
        self.fit_range(workspace);
    }

    fn press_in_list(&mut self, key: Key, mut place: usize, workspace: &Workspace) {
        let options = self.options();
        let (count, chosen) = (options.len(), options.get(place).map(|offer| offer.cloned()));
        if let Some(chosen) = chosen.filter(|_| key == ENTER) {
            self.choose(chosen, workspace);
        } else if key != ESCAPE {
            if !key.moves(&mut place, count) && self.input.press(key, "") {
                place = 0;
            }
            self.picking = Some(place);
            return;
        }
        self.picking = None;
        self.input.clear();
    }

    /// Takes a typed number; `false` where it is none.
    fn accept(&mut self, workspace: &Workspace) -> bool {
        let row = self.row();
        let Some((text, (_, key))) = self.input.text().zip(self.number(row)) else { return true };
        let bare = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
        let Some(number) = bare.or_else(|| Some(measure(&text, key)?.value)) else {
            self.refusal = Some(format!("! Found {}; it must be a number.", quoted(&text)));
            self.input.select();
            return false;
        };
        if let Row::Range(axis, end) = row {
            self.varied[axis].range[end] = number;
            self.varied[axis].is_typed = true;
        } else {
            self.target = number;
        }
        self.input.clear();
        self.fit_range(workspace);
        true
    }

    fn run(&self) -> std::result::Result<Step, String> {
        let study = self.study.clone();
        let results: Vec<String> = self.result.iter().map(|result| result.key.clone()).collect();
        let range = |one: &Varied, ends: usize| {
            let numbers: Vec<String> = one.range[..ends].iter().map(f64::to_string).collect();
            format!("{}={}", one.input.key, numbers.join(":"))
        };
        if self.aim == Aim::Solve {
            let goal = Goal::new(
                &range(&self.varied[0], 2),
                &format!("{}={}", results.concat(), self.target),
            )?;
            return Ok(reporting::of_work("Solving", move |context| {
                explore::solve(&study, &goal, context)
            }));
        }
        let axes: Vec<Axis> = self
            .varied
            .iter()
            .map(|one| range(one, 3).parse())
            .collect::<std::result::Result<_, _>>()?;
        Ok(reporting::of_work("Sweeping", move |context| {
            explore::sweep(&study, &axes, &results, context)
        }))
    }
}

impl Screen for Explorer {
    fn title(&self) -> String {
        format!(
            "{}: {}",
            if self.aim == Aim::Sweep { "Sweep" } else { "Solve" },
            self.study.kind.about.title
        )
    }

    fn keys(&self) -> Vec<KeyHint> {
        match self.picking {
            Some(_) => vec![("↑↓", "move"), ("Enter", "choose"), ("Esc", "cancel")],
            None => {
                vec![("F5", "run"), ("↑↓", "move"), ("Enter", "pick or accept"), ("Esc", "back")]
            }
        }
    }

    fn help(&self) -> &'static str {
        "A sweep runs the study over a range of one input, or a grid of two. Solving finds the value of an input that gives a target; until you type a range, one that holds the target is offered. The study itself is not changed."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        self.draw_page(frame, area);
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        self.refusal = None;
        let row = self.row();
        let has_list = matches!(row, Row::Input(_) | Row::Result);
        let current = self.number(row).map(|(number, _)| significant(number, 8));
        match (self.picking, key) {
            (Some(place), _) => self.press_in_list(key, place, workspace),
            (_, ESCAPE) if self.input.is_typing() => self.input.clear(),
            (_, ESCAPE) => return Step::back(),
            (_, ENTER) if has_list => self.picking = Some(0),
            _ if has_list && key.letter().is_some() => self.press_in_list(key, 0, workspace),
            _ if current.is_some_and(|current| self.input.press(key, &current)) => {}
            _ if !self.accept(workspace) => {}
            _ if key == Key::Plain(KeyCode::F(5)) || (key == ENTER && row == Row::Run) => {
                match self.run() {
                    Ok(step) => return step,
                    Err(why) => self.refusal = Some(format!("! Not run: {why}.")),
                }
            }
            (_, ENTER) => self.place = (self.place + 1) % self.rows().len(),
            _ => {
                let count = self.rows().len();
                key.moves(&mut self.place, count);
            }
        }
        Step::Stay
    }

    fn paste(&mut self, text: &str, workspace: &mut Workspace) -> Step {
        let takes_text = self.picking.is_some() || self.number(self.row()).is_some();
        self.picking = self.picking.map(|_| 0);
        if takes_text {
            self.input.paste(text)
        } else {
            workspace.refuse_paste()
        }
        Step::Stay
    }

    fn is_typing_text(&self) -> bool {
        self.input.is_typing()
    }
}
