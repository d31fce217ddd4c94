//! Files as people save them: encodings, TOML documents and tables.

mod decode;
pub mod files;
pub mod keys;
pub mod table;
pub mod toml;
pub mod writing;

pub use decode::{CodePage, decode, decode_noting};
