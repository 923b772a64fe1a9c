//! Descrambling, deframing and unpacking, on symbols written out by hand: no source model is involved.

use crate::vectors::{self, hex, lanes, KEYS, LINES};
use edp_tcon_hdl::link::{Kind, StreamDecoder};
use edp_tcon_hdl::video::VideoPath;
use edp_tcon_sim::Dut;

/// A symbol on each lane: the byte, 100h for a K code, and 200h for damage.
type Across = [u16; 4];

const BS: Across = [0x1BC; 4];
const SR: Across = [0x11C; 4];
const BF: Across = [0x17C; 4];
const BE: Across = [0x1FB; 4];
const FS: Across = [0x1FE; 4];
const FE: Across = [0x1F7; 4];
const SS: Across = [0x15C; 4];
const SE: Across = [0x1FD; 4];

fn data(lanes: &[Vec<u8>]) -> Vec<Across> {
    let across = |time: usize| {
        std::array::from_fn(|lane| lanes.get(lane).map_or(0, |bytes| bytes[time].into()))
    };
    (0..lanes[0].len()).map(across).collect()
}

fn blanking(vb_id: u16) -> Vec<Across> {
    [&[BS, [vb_id; 4]][..], &[[0; 4]; 14]].concat()
}

fn attributes(lanes: &[Vec<u8>]) -> Vec<Across> {
    [&[SS, SS][..], &data(lanes), &[SE]].concat()
}

struct Decoder {
    dut: Dut,
    symbols: usize,
    /// The bytes of each data symbol time that came out.
    clear: Vec<u64>,
    /// For each line: whether it starts a frame, and its data.
    lines: Vec<(bool, Vec<u64>)>,
}

impl Decoder {
    fn new(symbols: usize, lanes: usize, scrambled: bool, name: &str) -> Self {
        let mut dut = Dut::test(
            StreamDecoder::new(4, symbols),
            &format!("stream_decoder_{name}"),
        );
        dut.set("settings_lanes", lanes.ilog2());
        dut.set("settings_scrambling_off", !scrambled);
        dut.set("trusted", (1 << lanes) - 1);
        dut.set("link_up", true);
        Self {
            dut,
            symbols,
            clear: vec![],
            lines: vec![],
        }
    }

    fn send(&mut self, stream: &[Across]) {
        let padded = [stream, &vec![[0; 4]; 24 * self.symbols]].concat();
        for word in padded.chunks_exact(self.symbols) {
            for lane in 0..4 {
                let packed = word
                    .iter()
                    .rev()
                    .fold(0, |packed, across| packed << 10 | u64::from(across[lane]));
                self.dut.set(format!("lane_words_{lane}"), packed);
            }
            self.dut.step();
            if self.dut.is("payload_line_start") {
                self.lines
                    .push((self.dut.is("payload_frame_start"), vec![]));
            }
            for slot in 0..self.symbols {
                match self.dut.get(format!("slots_{slot}_kind")) {
                    0 => self.clear.push(self.dut.get(format!("slots_{slot}_bytes"))),
                    kind if kind == Kind::SR as u64 => self.clear.clear(),
                    _ => {}
                }
                if let Some((_, line)) = self
                    .lines
                    .last_mut()
                    .filter(|_| self.dut.is("payload_valid"))
                {
                    line.push(self.dut.get(format!("words_{slot}")));
                }
            }
        }
    }
}

#[test]
fn the_literal_keys_descramble_to_zero_from_a_reset_in_any_slot() {
    for (symbols, (seed, keys)) in [1, 2, 4]
        .into_iter()
        .flat_map(|s| KEYS.into_iter().enumerate().map(move |k| (s, k)))
    {
        let mut decoder = Decoder::new(symbols, 4, true, "keys");
        decoder.dut.set("settings_alternate_seed", seed);
        for marker in [&[SR][..], &[SR, BF, BF, SR]] {
            for slot in 0..symbols {
                decoder.send(&[&vec![[0; 4]; slot], marker, &data(&vec![hex(keys); 4])].concat());
                assert_eq!(
                    decoder.clear[..16],
                    [0; 16],
                    "{symbols} symbols, slot {slot}"
                );
                assert_eq!(decoder.dut.is("enhanced"), marker.len() == 4);
                assert!(decoder.dut.is("state_descrambling"));
            }
        }
    }
}

#[test]
fn a_reset_survives_any_one_damaged_symbol() {
    let keys = data(&[hex(KEYS[0])]);
    let damaged = [0x200; 4];
    let mut decoder = Decoder::new(2, 1, true, "damaged_reset");
    for position in 0..4 {
        let mut marker = [SR, BF, BF, SR];
        decoder.send(&marker);
        marker[position] = damaged;
        decoder.send(&[&marker[..], &keys].concat());
        assert!(
            decoder
                .clear
                .windows(16)
                .any(|clear| clear.iter().all(|bytes| bytes & 0xFF == 0)),
            "{position}"
        );
    }

    // In default framing a damaged symbol counts as SR only when one is due.
    let mut decoder = Decoder::new(4, 1, true, "due_reset");
    for (markers, due) in [(510, false), (511, true)] {
        let lines = [BS, [0; 4], [0; 4], [0; 4]].repeat(markers);
        decoder.send(
            &[
                &[SR, [0; 4], [0; 4], [0; 4]][..],
                &lines,
                &[[0; 4]; 24],
                &[damaged],
                &keys,
            ]
            .concat(),
        );
        assert_eq!(
            decoder
                .clear
                .windows(16)
                .any(|clear| clear.iter().all(|bytes| bytes & 0xFF == 0)),
            due
        );
    }
}

#[test]
fn damage_just_after_a_due_reset_is_not_another_reset() {
    let mut keys = data(&[hex(KEYS[0])]);
    keys[0][0] |= 0x200;
    let mut decoder = Decoder::new(4, 1, true, "reset_then_damage");
    let lines = [BS, [0; 4], [0; 4], [0; 4]].repeat(511);
    decoder.send(
        &[
            &[SR, [0; 4], [0; 4], [0; 4]][..],
            &lines,
            &[[0; 4]; 24],
            &[SR],
            &keys,
        ]
        .concat(),
    );
    assert!(decoder.clear[..16].iter().all(|bytes| bytes & 0xFF == 0));
}

#[test]
fn a_packet_start_that_one_lane_takes_for_a_reset_resets_nothing() {
    let keys = data(&vec![hex(KEYS[0]); 2]);
    let mut decoder = Decoder::new(2, 2, true, "false_reset");
    for lane in 0..2 {
        let mut start = SS;
        start[lane] = SR[0];
        decoder.send(&[&[SR], &keys[..3], &[start], &keys[4..]].concat());
        assert!(decoder.clear[4..16].iter().all(|bytes| bytes & 0xFFFF == 0));
    }
}

#[test]
fn the_literal_attributes_are_read_on_any_lanes_and_damaged_ones_are_not() {
    let fields = [
        ("mvid", 0x4666),
        ("nvid", 0x8000),
        ("h_total", 2200),
        ("v_total", 1125),
        ("h_start", 192),
        ("v_start", 41),
        ("h_sync", 44),
        ("v_sync", 5),
        ("h_sync_low", 0),
        ("v_sync_low", 0),
        ("width", 1920),
        ("height", 1080),
        ("depth", 1),
        ("live", 1),
    ];
    for (symbols, block) in [1, 2, 4]
        .into_iter()
        .flat_map(|symbols| vectors::attributes().map(|block| (symbols, block)))
    {
        let mut decoder = Decoder::new(symbols, block.len(), false, "attributes");
        let inverse: Vec<Vec<u8>> = block
            .iter()
            .map(|lane| lane.iter().map(|byte| !byte).collect())
            .collect();
        for slot in 0..symbols {
            let send = |decoder: &mut Decoder, block: Vec<Across>| {
                decoder.send(&[vec![[0; 4]; slot], blanking(1), block].concat())
            };
            send(&mut decoder, attributes(&inverse));
            for (field, expected) in [
                ("mvid", 0xFF_B999),
                ("nvid", 0xFF_7FFF),
                ("h_sync_low", 1),
                ("v_sync_low", 1),
                ("depth", 3),
            ] {
                assert_eq!(
                    decoder.dut.get(format!("format_{field}")),
                    expected,
                    "{field}"
                );
            }
            send(&mut decoder, attributes(&block));
            let (mut damaged, mut short) = (attributes(&inverse), attributes(&inverse));
            damaged[5][block.len() - 1] |= 0x200;
            short.drain(4..8);
            [damaged, short, attributes(&inverse)[1..].to_vec()]
                .into_iter()
                .for_each(|bad| send(&mut decoder, bad));
            for (field, expected) in fields {
                assert_eq!(
                    decoder.dut.get(format!("format_{field}")),
                    expected,
                    "{field}"
                );
            }
        }
    }
}

#[test]
fn colour_that_is_not_rgb_is_unsupported() {
    let mut decoder = Decoder::new(2, 4, false, "colour");
    for (misc0, misc1, depth) in [
        (0x01, 0, 0),
        (0x58, 0x01, 2),
        (0x22, 0, 3),
        (0x24, 0, 3),
        (0x20, 0x80, 3),
        (0x60, 0, 3),
    ] {
        let [_, _, mut block] = vectors::attributes();
        (block[3][6], block[3][7]) = (misc0, misc1);
        decoder.send(&attributes(&block));
        assert_eq!(
            decoder.dut.get("format_depth"),
            depth,
            "{misc0:02X} {misc1:02X}"
        );
    }
}

#[test]
fn fill_is_dropped_wherever_it_falls() {
    let byte = |value: u16| vec![[value, 0, 0, 0]];
    let fills = [
        vec![FE],
        vec![FS, FE],
        vec![FS, [3; 4], FE],
        vec![FS, [3; 4], [3; 4], [3; 4], [3; 4], FE],
    ];
    for symbols in [1, 2, 4] {
        let mut decoder = Decoder::new(symbols, 1, false, "fill");
        for (fill, gap) in fills
            .iter()
            .flat_map(|fill| (1..6).map(move |gap| (fill, gap)))
        {
            let bytes = (1..=13).flat_map(|value| {
                if value % gap == 0 {
                    [byte(value), fill.clone()].concat()
                } else {
                    byte(value)
                }
            });
            decoder.send(
                &[
                    vec![[0; 4]; gap.into()],
                    vec![BE],
                    bytes.collect(),
                    blanking(0),
                ]
                .concat(),
            );
            let (_, line) = decoder.lines.pop().unwrap();
            assert_eq!(line[..13], Vec::from_iter(1..=13));
            assert!(line.len() <= 13 + 12);
        }
    }
}

#[test]
fn one_bad_vb_id_changes_nothing_and_several_do() {
    let mut decoder = Decoder::new(2, 4, false, "vb_id");
    let [_, _, block] = vectors::attributes();
    let mut after = |vb_ids: &[u16]| {
        decoder.send(
            &[
                attributes(&block),
                vec![[0; 4]; 8],
                vec![BE],
                vec![[0; 4]; 8],
                blanking(0),
                blanking(0),
                blanking(0),
                blanking(0),
            ]
            .concat(),
        );
        decoder.send(
            &vb_ids
                .iter()
                .flat_map(|&vb_id| blanking(vb_id))
                .collect::<Vec<_>>(),
        );
        let [live, compressed] =
            ["format_live", "format_compressed"].map(|port| decoder.dut.is(port));
        decoder.send(&[BE]);
        (live, compressed, decoder.lines.pop().unwrap().0)
    };
    assert_eq!(after(&[0x49]), (true, false, false));
    assert_eq!(after(&[0x01, 0x01]), (true, false, true));
    assert_eq!(after(&[0x40, 0x40]), (true, true, false));
    assert_eq!(after(&[0x289, 0x209, 0x89]), (true, false, false));
    assert_eq!(after(&[0x08, 0x08]), (false, false, true));
    assert_eq!(after(&[0x80, 0x80, 0x80]), (false, false, false));
}

#[test]
fn the_literal_lines_unpack() {
    for (symbols, pixels) in [(1, 2), (2, 1), (4, 4)] {
        let mut dut = Dut::test(
            VideoPath::new(4, symbols, pixels),
            &format!("video_path_{symbols}_symbols"),
        );
        for (line, (packed, lane_code)) in LINES
            .iter()
            .flat_map(|line| line.packed.into_iter().zip(0..).map(move |p| (line, p)))
        {
            let depth = (line.depth.bits() - 6) / 2;
            for (port, value) in [
                ("lanes", lane_code),
                ("format_depth", depth),
                ("format_live", 1),
                ("format_height", 1),
                ("format_width", 4),
                ("width", 4),
            ] {
                dut.set(port, value);
            }
            let mut times = data(&lanes(packed))
                .into_iter()
                .chain(std::iter::repeat([0xFF; 4]));
            let mut received = vec![];
            for clock in 0..60 {
                dut.set("payload_line_start", clock == 3);
                dut.set("payload_frame_start", clock == 3);
                dut.set("payload_valid", clock > 3 && clock < 24);
                for (slot, across) in times
                    .by_ref()
                    .take(if clock > 3 { symbols } else { 0 })
                    .enumerate()
                {
                    dut.set(
                        format!("words_{slot}"),
                        u32::from_le_bytes(across.map(|byte| byte as u8)),
                    );
                }
                dut.step();
                for pixel in (0..pixels).filter(|_| dut.is("beat_valid")) {
                    let colour = |name| {
                        (dut.get(format!("pixels_{pixel}_{name}")) as f64)
                            / f64::from(1 << (10 - line.depth.bits()))
                    };
                    received.push(["red", "green", "blue"].map(colour));
                }
            }
            assert_eq!(
                received,
                line.pixels.map(|pixel| pixel.map(f64::from)),
                "{packed}"
            );
        }
    }
}
