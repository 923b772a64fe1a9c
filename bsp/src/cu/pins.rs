//! Where the Cu's signals come out. The two images use different header pins, so one wiring serves both.

use crate::pins::{bus, Pad, Pin};
use rust_hdl::prelude::{Atom, Constraint};
use rust_hdl_bsp_alchitry_cu::pins as v1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Version {
    One,
    Two,
}

/// For the ports of [`header_ports`] in turn. The board crate knows version 1's header A.
const V1_HEADER_A: &str = "A2 A5 A6 A8 \
    A9 A11 A12 A14 \
    A15 A17 A18 A20 A21 A27 A28 A30 \
    A31 A33 A34 A36 A37 A39 A40 A42 \
    A43 A45 A46 A48 A49";
const V1_HEADER_B: &str = "B2=A6 B3=A7 B5=A10 B6=A11 B8=C9 B9=C10 B11=A12 B12=B14";
const V2_HEADER_A: &str = "A3=C1 A4=H3 A6=J1 A5=D3 \
    A10=G3 A11=A1 A12=F3 A15=D4 \
    A16=F4 A17=A2 A18=E1 A21=C3 A22=E4 A23=A3 A24=D1 A27=C4 \
    A28=H4 A29=A4 A30=G4 A33=C5 A34=D5 A35=A5 A36=D6 A39=C6 \
    A40=D7 A41=A6 A42=H1 A45=C7 A46=D9 A47=A7 A48=G1 A51=A10 \
    A52=D10 A53=C9 A54=D11 A57=A11 A58=E11";
const V2_LEDS: [&str; 8] = ["J11", "K11", "G12", "H12", "K14", "J12", "L14", "K12"];

fn header_ports() -> impl Iterator<Item = String> {
    let named = |ports: &'static str| ports.split(' ').map(str::to_owned);
    let colours = ["red", "green", "blue"].map(|colour| bus(colour, 8));
    named("aux_in aux_p aux_n hpd video_clock de hsync vsync")
        .chain(colours.into_iter().flatten())
        .chain(named("stv ckv oe load pol"))
}

/// The balls that the board crate gives a signal.
fn balls(signal: &dyn Atom) -> Vec<String> {
    let constraints = signal.constraints().into_iter();
    let ball = |constraint| match constraint {
        Constraint::Location(ball) => Some(ball),
        _ => None,
    };
    constraints.filter_map(|pin| ball(pin.constraint)).collect()
}

pub(crate) fn pins(version: Version) -> Vec<Pin> {
    let pairs = |text: &'static str| text.split(' ').filter_map(|pair| pair.split_once('='));
    let (leds, header): (_, Vec<_>) = match version {
        Version::One => {
            let header_a = V1_HEADER_A.split(' ');
            let header_a = header_a.map(|pin| (pin, v1::map_alchitry_pin_to_cu_pad(pin)));
            (
                balls(&v1::leds()),
                header_a.chain(pairs(V1_HEADER_B)).collect(),
            )
        }
        Version::Two => (
            V2_LEDS.map(String::from).into(),
            pairs(V2_HEADER_A).collect(),
        ),
    };
    let mut pins = vec![
        Pin::new("oscillator", &balls(&v1::clock())[0], "100 MHz", Pad::Plain),
        Pin::new("button_n", "P8", "reset button", Pad::PullUp),
        Pin::new("uart", "M9", "USB", Pad::Plain),
    ];
    for (port, ball) in bus("leds", 8).zip(leds) {
        pins.push(Pin::new(&port, &ball, "LED", Pad::Plain));
    }
    for (port, (place, ball)) in header_ports().zip(header) {
        pins.push(Pin::new(
            &port,
            ball,
            &format!("header {place}"),
            Pad::Plain,
        ));
    }
    pins
}
