//! The screens: FLASH's own, and those that serve every study.

mod browser;
mod columns;
pub mod dialog;
mod entry;
mod form;
mod layout;
pub mod menu;
pub mod opening;
mod result;
mod run;
mod saving;
mod summary;
mod tools;
