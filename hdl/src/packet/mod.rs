//! Secondary data packets, from the link's symbols to checked bytes on the pixel clock.

mod byte;

pub use byte::PacketByte;
