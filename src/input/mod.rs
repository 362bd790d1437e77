//! Everything that users type or hand over before it has a meaning: bytes, text, lists, names and
//! options.

mod archive;
pub(crate) mod characters;
mod encoding;
mod error;
mod file;
pub(crate) mod list;
mod names;
pub(crate) mod options;
mod stream;
pub(crate) mod text;
mod zstd;

pub use error::InputError;
pub(crate) use file::{display_name, plain_bytes, read_bytes};
pub(crate) use names::unknown_name;
pub(crate) use stream::read_plain;
