//! The screens: FLASH's own, and those that serve every study.

mod browser;
mod columns;
pub mod dialog;
mod entry;
mod explorer;
mod form;
mod layout;
pub mod menu;
pub mod opening;
mod reporting;
mod result;
mod run;
mod saving;
mod summary;
mod table;

use std::path::Path;

use super::screen::{Destination, Step};
use super::workspace::Workspace;

const STUDY_ENDINGS: &[&str] = &["dta", "toml"];

/// The one place that knows which screen is which.
pub fn open(destination: Destination, workspace: &mut Workspace) -> Step {
    match destination {
        Destination::Form(index) => form::open(index, workspace),
        Destination::Explore { aim, index, input } => explorer::open(aim, index, input, workspace),
        Destination::FilePicker { index, key, is_study } => {
            let endings = if is_study { STUDY_ENDINGS } else { crate::text::table::ENDINGS };
            let name = move |path: &Path, workspace: &mut Workspace| {
                form::name_file(index, &key, path, workspace)
            };
            browser::open("Pick a file", endings, name, workspace)
        }
        Destination::Entry { is_new } => entry::open(workspace, is_new),
        Destination::Summary => Step::open(summary::Summary::default()),
        Destination::Run => run::start(workspace),
        Destination::StudyBrowser => {
            browser::open("INPUT FROM DISK FILE", STUDY_ENDINGS, opening::open, workspace)
        }
        Destination::RouteBrowser => browser::open(
            "Route: a table of towers and their footings",
            crate::text::table::ENDINGS,
            columns::open,
            workspace,
        ),
        Destination::FieldOrder { path, text, layout } => layout::open(&path, text, layout),
        Destination::Result(report) => result::show(report),
    }
}
