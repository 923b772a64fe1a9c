//! Makes an EDID 1.4 for a profile that has none.

use anyhow::{ensure, Result};

use super::{
    dtd, sum, BLOCK, CONTINUOUS_FREQUENCY, DESCRIPTORS, FEATURES, HEADER, PRODUCT_NAME, VIDEO_INPUT,
};
use crate::Panel;

pub fn generate(panel: &Panel, size_mm: Option<[u32; 2]>) -> Result<Vec<u8>> {
    let size_mm = size_mm.unwrap_or([344, 215]);
    ensure!(
        size_mm.iter().all(|mm| (10..=2550).contains(mm)),
        "each side of size_mm must be from 10 to 2550"
    );
    let mut block = [0; BLOCK];
    block[..8].copy_from_slice(&HEADER);
    block[0x12..VIDEO_INPUT].copy_from_slice(&[1, 4]);
    block[VIDEO_INPUT] = 0x85 | (panel.depth.bits() as u8 / 2 - 2) << 4;
    block[FEATURES] = 0x02
        | if panel.adaptive_sync.is_some() {
            CONTINUOUS_FREQUENCY
        } else {
            0
        };
    block[0x26..DESCRIPTORS.start].fill(1);
    let mut name = *b"\0\0\0\0\0edp-tcon\n    ";
    name[3] = PRODUCT_NAME;
    let descriptors = panel
        .modes
        .iter()
        .filter_map(|mode| dtd::encode(mode, size_mm))
        .take(3)
        .chain([name]);
    for (slot, descriptor) in block[DESCRIPTORS].chunks_mut(dtd::SIZE).zip(descriptors) {
        slot.copy_from_slice(&descriptor);
    }
    block[BLOCK - 1] = sum(&block).wrapping_neg();
    Ok(block.to_vec())
}
