//! Tests of the whole program, as its users run it.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed test should panic")]

mod bad_input;
mod commands;
mod desk;
mod explore;
mod layers;
mod layouts;
mod local_data;
mod manual;
mod notes;
mod project;
mod real_tables;
mod released;
mod reports;
mod route;
mod route_study;
mod saving;
mod studies;
mod surge;
mod table_styles;
#[cfg(unix)]
mod terminal;
mod writing;
