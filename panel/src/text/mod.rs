//! Text as people save it, and words for messages. It serves this project's other crates, and changes without notice.

mod decode;
mod grid;
pub mod table;
mod words;

pub use decode::{decode, is_text, read_limited, TextReader};
pub use grid::NumberGrid;
pub use words::{either, excerpt, suggest};
