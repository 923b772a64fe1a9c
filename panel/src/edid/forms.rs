//! The forms in which people save an EDID.

use anyhow::Result;

pub fn extract(file: &[u8]) -> Result<Vec<u8>> {
    if file.starts_with(&super::HEADER) {
        return Ok(file.to_vec());
    }
    std::str::from_utf8(file)?
        .split_whitespace()
        .map(|word| Ok(u8::from_str_radix(word, 16)?))
        .collect()
}
