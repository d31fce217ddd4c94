//! A .DTA file that does not read: its values beside the proposed fields, to correct and confirm.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout as Areas, Rect};
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::{dialog, opening, saving};
use crate::base::error::Result;
use crate::dta::{self, Field, Layout, Proposal};
use crate::tui::widgets::total::total_rate;

use crate::dta::{FOLDER_LAYOUT, Layouts};
use crate::study::context::Context;
use crate::text::files::{self, folder_of};
use crate::text::writing::{self, Old};
use crate::tools::layout_search::{self, read_by};
use crate::tui::screen::Work;
use crate::tui::screen::{ENTER, ESCAPE, Key, KeyHint, Screen, Step};
use crate::tui::widgets::input::fitted;
use crate::tui::widgets::{draw_around, drawing, padded, paragraph, style};
use crate::tui::workspace::Workspace;

const LIST_WIDTH: u16 = 42;

struct Corrector {
    path: PathBuf,
    text: String,
    /// The dialog that picks a field changes it too.
    layout: Rc<RefCell<Layout>>,
    remarks: Vec<String>,
    place: usize,
}

/// `current` is the layout by which the file did not read.
pub fn open(path: &Path, text: String, current: Layout) -> Step {
    let path = path.to_owned();
    let search = move |context: &Context| {
        let proposal = search(&path, &text, &current, context);
        (
            path,
            text,
            proposal.unwrap_or_else(|_| Proposal {
                layout: current,
                remarks: vec!["no field order fits, so the file itself may be at fault".to_owned()],
            }),
        )
    };
    Work::step("Working out the field order", search, |(path, text, proposal), _| {
        Step::open(Corrector {
            path,
            text,
            layout: Rc::new(RefCell::new(proposal.layout)),
            remarks: proposal.remarks,
            place: 0,
        })
    })
}

/// The folder's other files that do not read are likely in the same order, and settle more of it.
fn search(path: &Path, text: &str, current: &Layout, context: &Context) -> Result<Proposal> {
    let own = [(files::label(path), text.to_owned())];
    let others = files::in_folder(folder_of(path), &["dta"])
        .into_iter()
        .flat_map(|path| layout_search::read_all(&[path], context).unwrap_or_default());
    let all: Vec<(String, String)> = others
        .filter(|(_, other)| other != text && read_by(other, current).is_err())
        .chain(own.clone())
        .collect();
    layout_search::propose(&all)
        .or_else(|error| if all.len() > 1 { layout_search::propose(&own) } else { Err(error) })
}

impl Corrector {
    /// Saves the layout for the whole folder, and reads the file by it.
    fn confirm(&self, workspace: &mut Workspace) -> Result<Step> {
        let (path, except) =
            (self.path.clone(), workspace.context().in_default_order(folder_of(&self.path)));
        let served = match except.len() {
            0 => "every .DTA file in this folder".to_owned(),
            count => format!("this folder, but for {count} that read before"),
        };
        let layout = Layout { except, ..self.layout.borrow().clone() };
        read_by(&self.text, &layout)?;
        saving::unless_kept(
            folder_of(&path).join(FOLDER_LAYOUT),
            workspace,
            move |file, workspace| {
                // A diskette's folder may not be writable; the layout then holds until the program ends.
                let saved = writing::write(file, Old::Dropped, |out| {
                    out.write_all(layout.to_toml(&[]).as_bytes())
                });
                workspace.layouts =
                    if saved.is_ok() { Layouts::ByFolder } else { Layouts::Given(layout.clone()) };
                let step = opening::adopt(opening::read(&path, workspace)?, &path, workspace);
                workspace.message = Some(saved.map_or_else(
                    |error| format!("The layout is in use, but not saved: {error}"),
                    |_| format!("Saved {FOLDER_LAYOUT} for {served}."),
                ));
                Ok(step)
            },
        )
    }

    fn pick_field(&self, item: &dta::Item) -> Step {
        let (layout, entry, old) = (Rc::clone(&self.layout), item.entry, item.field);
        let names = Field::ALL.iter().map(|field| field.name().to_owned()).collect();
        dialog::choice(
            &format!("The value {} is", crate::base::words::quoted(&item.text)),
            names,
            old.map_or(0, |field| field as usize),
            move |picked, _| {
                layout.borrow_mut().assign(entry, old, Field::ALL[picked]);
                Step::Stay
            },
        )
    }
}

impl Screen for Corrector {
    fn title(&self) -> String {
        format!("FIELD ORDER of {}", self.path.file_name().unwrap_or_default().to_string_lossy())
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            ("Enter", "confirm"),
            ("F", "other field"),
            ("+ -", "move it"),
            ("C", "columns"),
            ("D", "doubts"),
            ("Esc", "back"),
            ("↑↓", "choose a value"),
        ]
    }

    fn help(&self) -> &'static str {
        "This file is not in the assumed order, so an order is proposed. Check each value against its field, and the drawing against the tower. F gives a value another field; + and - move its field or table later or earlier; C turns a table between rows and columns. Enter saves the order for this folder."
    }

    fn draw(&self, frame: &mut Frame<'_>, area: Rect, _: &Workspace) {
        let layout = self.layout.borrow();
        let [list, side] = Areas::horizontal([Constraint::Length(LIST_WIDTH), Constraint::Fill(1)])
            .spacing(2)
            .areas(padded(area));
        let reading = dta::read(&self.text, &layout);
        let place = self.place.min(reading.items.len().saturating_sub(1));
        let rows = reading.items.iter().enumerate().map(|(at, item)| {
            let (unit, name) =
                item.field.map_or((String::new(), "(not read)".to_owned()), |field| {
                    (reading.unit_of(field, item.row), reading.name_of(field, item.row))
                });
            let row = Line::raw(format!(
                "{} {} {}",
                fitted(&item.text, 11),
                fitted(&unit, 3),
                fitted(&name, 26)
            ));
            if at == place { row.style(style::FOCUS) } else { row }
        });
        draw_around(frame, list, rows.collect(), place);
        let study = read_by(&self.text, &layout);
        let state = study.as_ref().map_or_else(
            |error| format!("! {}", error.to_string().lines().next().unwrap_or_default()),
            total_rate,
        );
        let mut words: Vec<Line<'_>> = paragraph(&state, side.width)
            .into_iter()
            .map(|row| row.style(if study.is_ok() { style::STRONG } else { style::fault() }))
            .collect();
        words.extend(self.remarks.first().into_iter().flat_map(|first| {
            paragraph(&format!("Doubt 1 of {}: {first}.", self.remarks.len()), side.width)
        }));
        let [text, picture] =
            Areas::vertical([Constraint::Length(words.len() as u16 + 1), Constraint::Fill(1)])
                .areas(side);
        frame.render_widget(Paragraph::new(words), text);
        study
            .ok()
            .and_then(|study| study.unchecked_line())
            .iter()
            .for_each(|line| drawing::draw(frame, picture, line));
    }

    fn press(&mut self, key: Key, workspace: &mut Workspace) -> Step {
        let items = || dta::read(&self.text, &self.layout.borrow()).items;
        let shown = items();
        key.moves(&mut self.place, shown.len());
        match (key, key.letter(), shown.get(self.place)) {
            (ESCAPE, ..) => return Step::back(),
            (ENTER, ..) => {
                return self.confirm(workspace).unwrap_or_else(|error| {
                    dialog::faults("The file does not read in this order", &error)
                });
            }
            (_, Some('d'), _) => {
                return dialog::notice(
                    "What the files do not settle",
                    self.remarks.iter().map(|remark| format!("- {remark}.")).collect(),
                );
            }
            (_, Some('f' | ' '), Some(item)) => return self.pick_field(item),
            (_, Some('c'), Some(item)) => self.layout.borrow_mut().transpose(item.entry),
            (_, Some(sign @ ('+' | '-')), Some(item)) => {
                let entry = self.layout.borrow_mut().shift(item.entry, sign == '+');
                self.place =
                    items().iter().position(|item| item.entry == entry).unwrap_or(self.place);
            }
            _ => {}
        }
        Step::Stay
    }
}
