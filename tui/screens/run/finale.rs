//! FINAL RESULTS, with the notes, a chart and the other methods' totals.

use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use crate::base::error::Result;
use crate::physics::line::Performance;
use crate::report::{Chart, Report, text};
use crate::studies::line::{rate_against_footing, screens};
use crate::study::Study;
use crate::study::context::Context;
use crate::tools::compare::{by_each_method, wide_spread};
use crate::tui::screen::{Destination, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::screens::reporting;
use crate::tui::widgets::{Scroll, chart, lines, padded, style};
use crate::tui::workspace::Workspace;

/// FLASH's own lines are this wide and this many.
const CLASSIC_SIZE: (u16, u16) = (59, 10);

pub struct Finale {
    pub report: Rc<Report>,
    classic: String,
    chart: Option<Chart>,
    /// Each method, with its total.
    totals: Vec<(String, String)>,
    /// Why those lie far apart, where they do.
    spread: Option<String>,
    scroll: Scroll,
}

impl Finale {
    pub fn new(study: &Study, found: &Performance) -> Result<Self> {
        let total = |report: Report| report.headline.last().map(|total| total.value.to_string());
        let entrants = by_each_method(study, &Context::default());
        let spread = wide_spread(study, &entrants);
        let totals = entrants
            .into_iter()
            .map(|one| (one.label, one.outcome.ok().and_then(total).unwrap_or("-".to_owned())));
        Ok(Self {
            report: Rc::new(study.run()?),
            classic: screens::final_results(found),
            chart: rate_against_footing(found),
            totals: totals.collect(),
            spread,
            scroll: Scroll::default(),
        })
    }
}

impl Screen for Finale {
    fn title(&self) -> String {
        format!("FINAL RESULTS ({}): {}", self.report.method, self.report.name)
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            ("Enter", "main menu"),
            ("↑↓", "notes"),
            ("R", "whole report"),
            ("Ctrl-S", "save it"),
            ("Esc", "back"),
        ]
    }

    fn help(&self) -> &'static str {
        "FLASH cuts its rates to two decimals at several steps, and so does this screen. The other methods' totals are for the same line. Read the notes before you rely on a figure."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let [upper, lower] =
            Layout::vertical([Constraint::Length(CLASSIC_SIZE.1), Constraint::Fill(1)])
                .areas(padded(area));
        let [classic, others] =
            Layout::horizontal([Constraint::Length(CLASSIC_SIZE.0), Constraint::Fill(1)])
                .spacing(1)
                .areas(upper);
        frame.render_widget(
            Paragraph::new(lines(&format!("{}HIT ANY KEY FOR MAIN MENU", self.classic))),
            classic,
        );
        let totals = self.totals.iter().map(|(method, total)| {
            let row = Line::raw(format!("{method:<10} {total:>6}"));
            if *method == self.report.method { row.style(style::STRONG) } else { row }
        });
        let heading = [Line::styled("Total by method", style::STRONG), Line::raw("per 100 km·yr")];
        frame.render_widget(
            Paragraph::new(heading.into_iter().chain(totals).collect::<Vec<_>>()),
            others,
        );
        let [plot, notes] = Layout::horizontal([
            Constraint::Fill(u16::from(self.chart.is_some())),
            Constraint::Fill(1),
        ])
        .spacing(2)
        .areas(lower);
        self.chart
            .iter()
            .for_each(|rates| chart::draw(frame.buffer_mut(), plot, rates, Default::default()));
        let width = usize::from(notes.width);
        let spread = text::wrapped(self.spread.as_deref().unwrap_or_default(), width, "");
        self.scroll.draw(frame, notes, lines(&(text::notes(&self.report, width) + &spread)));
    }

    fn press(&mut self, key: Key, _: &mut Workspace) -> Step {
        match key {
            ESCAPE => Step::back(),
            Key::Ctrl('s') => reporting::save(&self.report),
            _ if key.letter() == Some('r') => {
                Step::Go(Destination::Result(Rc::clone(&self.report)))
            }
            _ if self.scroll.press(key) => Step::Stay,
            _ => Step::home(),
        }
    }
}
