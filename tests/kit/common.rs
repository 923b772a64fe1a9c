use edp_tcon_hdl::common::{Ram, RamStyle, Snapshot, Synchroniser};
use edp_tcon_hdl::kit::prelude::*;
use edp_tcon_hdl::Pixel;
use edp_tcon_sim::Dut;
use rand::prelude::*;

#[test]
fn a_level_crosses_in_two_clocks() {
    let mut dut = Dut::test(Synchroniser::<Bit>::blank(), "synchroniser");
    dut.set("foreign", true);
    dut.step();
    assert!(!dut.is("synced"));
    dut.step();
    assert!(dut.is("synced"));
}

#[test]
fn a_snapshot_delivers_each_sample_whole_and_once() {
    let mut dut = Dut::test(Snapshot::<Pixel>::blank(), "snapshot");
    let (source, destination) = (dut.port("source_clock"), dut.port("clock"));
    let mut random = SmallRng::seed_from_u64(1);
    let (mut taken, mut delivered) = (vec![], vec![]);
    for step in 0..3000 {
        if random.gen_bool([0.1, 0.5, 0.9][step / 1000]) {
            let value: u64 = random.gen_range(0..1024);
            dut.set("value_red", value);
            dut.set("value_blue", 1023 - value);
            taken.extend(dut.is("taken").then_some(value));
            dut.tick(&[source]);
        } else {
            dut.tick(&[destination]);
            if dut.is("fresh") {
                assert_eq!(dut.get("copy_red") + dut.get("copy_blue"), 1023);
                delivered.push(dut.get("copy_red"));
            }
        }
    }
    assert!(delivered.len() > 100 && taken.len() - delivered.len() <= 1);
    assert_eq!(delivered, taken[..delivered.len()]);
}

#[test]
fn a_memory_keeps_its_contents_until_they_are_written() {
    let mut words: Vec<u64> = (0..16).map(|word| word * 7).collect();
    let contents = words.iter().map(|&word| word.into()).collect();
    let mut dut = Dut::test(Ram::<Bits<8>, 6>::holding(contents, RamStyle::Any), "ram");
    let mut random = SmallRng::seed_from_u64(2);
    let mut expected = 0;
    for _ in 0..500 {
        let (from, to): (usize, usize) = (random.gen_range(0..64), random.gen_range(0..64));
        let (read, write, data) = (random.gen(), random.gen_bool(0.1), random.gen::<u8>());
        dut.set("read", read);
        dut.set("read_address", from);
        dut.set("write", write);
        dut.set("write_address", to);
        dut.set("write_data", data);
        dut.step();
        if read {
            expected = words[from % 16];
        }
        if write {
            words[to % 16] = data.into();
        }
        assert_eq!(dut.get("read_data"), expected);
    }
}
