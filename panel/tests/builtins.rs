//! The built-in profiles against their datasheets.

use edp_tcon_panel::{LinkRate, Panel};

#[test]
fn each_panel_gets_its_link_and_widths() {
    // Name, payload in Gb/s, cheapest link, DSC, symbols, pixels, pixel-side clock in kHz.
    let expected = [
        ("demo", "3.00", "2 x 2.7 Gb/s", false, 2, 2, 50_015),
        ("N160JCA-EEL", "3.70", "2 x 2.7 Gb/s", false, 2, 2, 77_154),
        ("N160JME-GTK", "11.68", "4 x 4.32 Gb/s", false, 4, 4, 97_375),
        ("N133DCE-GP2", "12.80", "4 x 5.4 Gb/s", false, 4, 4, 133_360),
        ("N160GME-GQ1", "18.66", "4 x 8.1 Gb/s", false, 4, 8, 97_195),
        ("N160GME-GQC", "28.20", "4 x 5.4 Gb/s", true, 4, 8, 146_925),
        ("NS160QDM-NZ1", "32.90", "4 x 5.4 Gb/s", true, 4, 8, 137_130),
    ];
    assert_eq!(Panel::builtins().len(), expected.len());
    for (name, payload, link, dsc, symbols, pixels, clock_khz) in expected {
        let loaded = Panel::load(name).unwrap();
        assert_eq!(loaded.warnings, [""; 0], "{name}");
        let panel = loaded.panel;
        let budget = panel.budget(panel.native(), panel.depth);
        assert_eq!(panel.name, name);
        assert_eq!(format!("{:.2}", budget.payload_bps as f64 / 1e9), payload);
        assert_eq!(budget.link().unwrap().to_string(), link, "{name}");
        assert_eq!(budget.needs_dsc(), dsc, "{name}");
        assert_eq!(
            (panel.symbols.count(), panel.pixels.count()),
            (symbols, pixels),
            "{name}"
        );
        assert_eq!(panel.pixel_clock_hz(), clock_khz * 1000, "{name}");
    }
}

#[test]
fn every_link_rate_is_offered_by_some_panel() {
    let panels = Panel::builtins();
    for rate in LinkRate::ALL {
        assert!(
            panels.iter().any(|panel| panel.link.rates.contains(&rate)),
            "{rate}"
        );
    }
}
