//! The attributes that declare edp-tcon's blocks and signal types.
