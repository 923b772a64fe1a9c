use crate::runner::Proof;
use edp_tcon_hdl::store::axi::{AxiLayout, AxiStore, WordFifo};

/// Frames of three bursts of two 8-byte words, in two banks of 64 bytes.
fn master() -> Proof {
    let layout = AxiLayout {
        burst_words: 2,
        fifo_words: 4,
        ..AxiLayout::new(1, 12, 0x1000)
    };
    Proof::new("axi", AxiStore::new(&layout), include_str!("axi.sv")).steps(2, 30)
}

fn fifo() -> Proof {
    let harness = include_str!("word_fifo.sv");
    Proof::new("word_fifo", WordFifo::new(1, 4), harness).steps(2, 12)
}

#[test]
fn the_frame_store_keeps_the_axi4_handshakes() {
    master().holds();
}

#[test]
fn a_master_that_waits_for_ready_or_drops_its_data_is_caught() {
    master().fails_with(
        "awvalid = addressing$q",
        "awvalid = addressing$q & axi_in[0]",
    );
    master().fails_with("if (shift) begin", "if (1) begin");
}

#[test]
fn the_word_fifo_loses_and_repeats_nothing() {
    fifo().holds();
}

#[test]
fn a_word_fifo_that_reads_over_a_waiting_word_is_caught() {
    fifo().fails_with("memories$0$read = fetch", "memories$0$read = 1");
}
