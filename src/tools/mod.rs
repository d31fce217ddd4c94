//! What is done with studies: sweeps, searches, comparisons and checks. It uses `studies` and the
//! layers below, and knows nothing of a command line or a screen.

pub mod checked_inputs;
pub mod compare;
pub mod explore;
pub mod inspect;
pub mod layout_search;
pub mod verify;
