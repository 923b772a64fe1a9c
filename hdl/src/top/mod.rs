//! The blocks that users instantiate. They only wire.

mod main_link;

pub use main_link::MainLink;
