use crate::serial::Terminal;
use edp_tcon_hdl::selftest::{Encoder, StatusLine, TestSource};
use edp_tcon_sim::Dut;

#[test]
fn the_encoder_gives_the_published_codes() {
    let mut dut = Dut::test(Encoder::new(), "selftest_encoder");
    let symbols = [
        (true, 0xBC, "0011111010"),
        (false, 0xCB, "1101000110"),
        (true, 0xBC, "1100000101"),
        (false, 0x4A, "0101010101"),
        (true, 0xFB, "1101101000"),
        (true, 0x1C, "0011110100"),
        (false, 0xF1, "1000110111"),
        (true, 0xFE, "1000010111"),
        (true, 0x7C, "1100001100"),
        (false, 0x7E, "0111100011"),
        (false, 0x07, "0001110100"),
        (true, 0x5C, "0011110101"),
        (false, 0xEB, "1101001000"),
    ];
    for (control, byte, code) in symbols {
        dut.set("control", control);
        dut.set("octet", byte);
        dut.step();
        let sent: String = format!("{:010b}", dut.get("code")).chars().rev().collect();
        assert_eq!(sent, code, "{byte:02X}");
    }
}

#[test]
fn the_lanes_are_skewed_and_off_the_word_boundary() {
    let mut dut = Dut::test(TestSource::new(), "selftest_source");
    let mut wires = [const { String::new() }; 4];
    for _ in 0..200 {
        dut.step();
        for (lane, wire) in wires.iter_mut().enumerate() {
            let word = dut.get(format!("lanes_{lane}"));
            wire.extend(format!("{word:010b}").chars().rev());
        }
    }
    let commas = wires.map(|wire| {
        let found = ["0011111010", "1100000101"].map(|comma| wire.find(comma));
        found.into_iter().flatten().min().unwrap()
    });
    assert_eq!(commas.map(|at| at - commas[0]), [0, 7, 34, 61]);
    assert_eq!(commas.map(|at| at % 10), [3, 0, 7, 4]);
}

#[test]
fn a_status_line_is_printed_on_a_change_and_twice_a_second() {
    let texts = ["idle #", "n=# crc=#### ##."];
    let mut dut = Dut::test(StatusLine::new(&texts, 4000, 1000), "status_line");
    let mut terminal = Terminal::new(4.0);
    let mut lines = Vec::new();
    for clock in 0..5000 {
        // The values change while the first line is being printed.
        let values = if clock < 60 {
            [7, 0xA09F, 0x5C]
        } else {
            [1, 2, 3]
        };
        for (index, value) in values.into_iter().enumerate() {
            dut.set(format!("values_{index}"), value);
        }
        dut.set("choice", (10..3000).contains(&clock));
        dut.step();
        lines.extend(terminal.sample(dut.is("line")));
    }
    assert_eq!(lines, ["n=7 crc=A09F 5C.", "n=1 crc=0002 03.", "idle 1"]);
}
