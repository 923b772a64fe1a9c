//! The timing controller: line buffer, raster, strobes, self test, FRC and backlight.

mod bench;
mod damage;
mod panels;
mod video;
