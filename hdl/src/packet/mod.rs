//! Secondary data packets, from the link's symbols to checked bytes on the pixel clock.

mod assembler;
mod byte;
mod capture;
mod corrector;
mod deinterleaver;
mod queue;
mod sorted;
mod top;
mod vsc;

pub use byte::PacketByte;
pub use top::PacketDecoder;
