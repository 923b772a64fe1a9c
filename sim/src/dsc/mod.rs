//! Display Stream Compression as a source sees it: the parameter set, an encoder, and `.dsc` files.
//!
//! ```
//! use edp_tcon_panel::Depth;
//! use edp_tcon_sim::dsc::{encode, Pps, Request};
//! use edp_tcon_sim::files::Picture;
//!
//! let pixels = vec![[200, 100, 50]; 256 * 16];
//! let picture = Picture { width: 256, height: 16, depth: Depth::Eight, pixels };
//! let pps = Pps::derive(&Request::new(256, 16, 2, Depth::Eight))?;
//! let encoded = encode(&picture, &pps)?;
//! assert_eq!(encoded.compressed.chunks(0).count(), 2);
//! assert_eq!(encoded.reconstruction, picture);
//! # anyhow::Ok(())
//! ```

mod bench;
mod derive;
mod encoder;
mod file;
mod player;
mod pps;
mod validate;

pub use bench::{Bench, Frame, Pace};
pub use derive::Request;
pub use encoder::{encode, encode_erratically, Encoded};
pub use file::CompressedPicture;
pub use player::{play, Playback, PlaybackReport};
pub use pps::{Pps, Range, Version, PPS_BYTES};
