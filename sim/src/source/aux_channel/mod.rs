//! The source's end of the AUX channel.

mod connector;

pub use connector::{Connector, Drive, MainLinkState, Pattern, Transmission, MICROSECOND};
