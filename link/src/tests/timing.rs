//! Clocks, baud rates, the power-on reset and the LEDs.

use rmauth_hdl::{Bridge, Polarity};

use super::*;
use crate::Error;

fn toy() -> Design {
    design("paper-toy", CoreSpec::default())
}

#[test]
fn it_hears_a_host_whose_rate_is_two_percent_off() {
    let (design, request) = (toy(), Request::identify());
    for (megahertz, baud) in
        [(12, 3_000_000), (12, 1_000_000), (16, 1_000_000), (25, 1_000_000), (25, 115_200)]
    {
        let bridge = Bridge::new(megahertz * 1_000_000, baud);
        let mut board = VirtualBoard::new(&design.clone().into(), &bridge).unwrap();
        for percent in [98, 100, 102] {
            let edge = |bit: usize| bit * bridge.clocks_per_bit().unwrap() * percent / 100;
            let packet = request.packet(1);
            let bits = |&byte| (0..10).map(move |bit| (0x200 | u16::from(byte) << 1) >> bit & 1);
            for (bit, level) in packet.iter().flat_map(bits).enumerate() {
                board.hold(level == 1, edge(bit + 1) - edge(bit));
            }
            assert_eq!(bodies(&board.exchange(&[])).len(), 1, "{bridge:?} at {percent}%");
        }
    }
}

#[test]
fn a_rate_that_the_clock_cannot_make_is_refused_with_one_that_it_can() {
    for (baud, advice) in [(0, 3_000_000), (2_200_000, 2_400_000), (6_000_000, 3_000_000)] {
        let error = toy().board(&Bridge::new(12_000_000, baud)).err().unwrap().to_string();
        assert!(error.ends_with(&format!("such as {advice}")), "{error}");
    }
}

#[test]
fn reset_lasts_at_least_fifteen_microseconds() {
    for megahertz in [12, 16, 25, 100] {
        let bridge = Bridge::new(megahertz * 1_000_000, 1_000_000);
        let mut netlist = toy().board(&bridge).unwrap().netlist().unwrap();
        let is_reset =
            |it: &&mut rmauth_hdl::Tap| it.block.as_deref() == Some("power_on") && it.name == "rst";
        // A tap without a block counts as a port, which a stepper can read.
        netlist.taps.iter_mut().find(is_reset).unwrap().block = None;
        let mut circuit = rmauth_sim::Stepper::new(&netlist);
        let mut cycles = 0;
        while circuit.bit("rst") {
            assert!(circuit.bit("uart_tx"), "the line must idle from the start");
            circuit.clock();
            cycles += 1;
        }
        assert!((15 * megahertz..=30 * megahertz).contains(&cycles), "{cycles} cycles");
    }
}

#[test]
fn the_leds_show_a_key_and_a_dropped_packet() {
    let (design, mut bridge) = (toy(), FASTEST);
    (bridge.led_ready, bridge.led_error) = (Some(Polarity::ActiveHigh), Some(Polarity::ActiveLow));
    bridge.flash_cs = true;
    let mut board = VirtualBoard::new(&design.clone().into(), &bridge).unwrap();
    let key = Request::key(&design, &random_key(&design, &mut Rng::with_seed(1))).packet(1);
    let mut pins_after = |bytes: &[u8]| {
        board.exchange(bytes);
        ["led_ready", "led_error", "flash_cs"].map(|pin| board.circuit.bit(pin))
    };
    assert_eq!(pins_after(&[]), [false, true, true]);
    assert_eq!(pins_after(b"noise\xc0"), [false, false, true]);
    assert_eq!(pins_after(&key), [true, true, true]);
}

#[test]
fn a_write_is_given_the_time_that_its_bytes_take() {
    struct Slow;
    impl Wire for Slow {
        fn send(&mut self, bytes: &[u8], line_time: Duration) -> io::Result<()> {
            assert_eq!(line_time, Duration::from_millis(200) * bytes.len() as u32);
            Err(io::ErrorKind::BrokenPipe.into())
        }

        fn receive(&mut self, _: Duration) -> io::Result<Vec<u8>> {
            Ok(Vec::new())
        }
    }
    let outcome =
        Channel::new(Slow, 50, Duration::ZERO).load(&Request::of_parts(b'K', &[&[1; 5000]]));
    assert!(matches!(outcome, Err(Error::Lost(_))));
}
