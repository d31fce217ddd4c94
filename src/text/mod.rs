//! Files as people save them: encodings, TOML documents, tables and safe writing. It uses only
//! `base`.

mod decode;
pub mod files;
pub mod keys;
pub mod table;
pub mod toml;
pub mod writing;

pub use decode::{CodePage, decode, decode_noting};
