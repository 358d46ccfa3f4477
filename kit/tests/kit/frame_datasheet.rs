//! What a frame core's datasheet and its diagram say.

use rmauth_golden::KeySource::{Ascon, Grain, Pads};
use rmauth_hdl::AnyDesign;

use crate::End::{Buffering, CutThrough, Tagger};
use crate::datasheet::{assert_every_port_is_there, documents};
use crate::folder::Folder;
use crate::{ethernet, frame_design, with_registers};

/// As the datasheet says, no output depends on an input in the same cycle.
fn assert_no_path_through(design: &AnyDesign) {
    let netlist = design.core().unwrap().netlist().unwrap();
    let ports = || netlist.taps.iter().filter(|it| it.block.is_none());
    let mut follows_input = vec![false; netlist.nodes.len()];
    for &net in ports().filter(|it| it.is_input).flat_map(|it| &it.nets) {
        follows_input[net as usize] = true;
    }
    for (net, node) in netlist.nodes.iter().enumerate() {
        follows_input[net] |= node.operands().any(|it| follows_input[it as usize]);
    }
    for port in ports().filter(|it| !it.is_input) {
        let follows = port.nets.iter().any(|&net| follows_input[net as usize]);
        assert!(!follows, "{}: {}", design.flags(), port.name);
    }
}

#[test]
fn every_port_and_each_caution_that_applies_is_there() {
    for (scheme, width, end) in [
        ((Pads, 40, 32), 32, Tagger),
        ((Pads, 40, 64), 8, Buffering),
        ((Grain, 40, 64), 16, CutThrough),
        ((Ascon, 40, 64), 64, Buffering),
    ] {
        let design = frame_design(scheme, width, end).into();
        let [sheet, diagram] = assert_every_port_is_there(&design);
        assert_no_path_through(&design);
        for (words, applies) in [
            ("A number used twice allows forgery", true),
            ("## Restarting", true),
            ("## The pad store", scheme.0 == Pads),
            ("assuming Grain-128AEADv2 is secure", scheme.0 == Grain),
            ("assuming Ascon-AEAD128 is secure", scheme.0 == Ascon),
            ("this MAC is not", scheme.0 == Ascon),
            ("can give all of it away", scheme.0 != Grain),
            ("| the link id |", scheme.0 != Pads),
            ("without waiting for its answer", scheme.0 == Pads),
            ("must not pad or trim frames", true),
            ("Reset the frames' source and sink with the core", true),
            ("even an empty", width > 8),
            ("a MAC that cannot pause", end != Buffering),
            ("**Warning:** a tag of 32 bits", scheme.2 == 32),
            ("Bytes leave before they are checked", end == CutThrough),
            ("1500", false),
        ] {
            assert_eq!(sheet.contains(words), applies, "{design}: {words}");
        }
        assert!([">n0<", ">p0<", ">latency "].iter().all(|it| diagram.contains(it)), "{design}");
    }
}

#[test]
fn an_ethernet_core_states_its_own_rules_and_its_line_rate() {
    for end in [Tagger, Buffering] {
        let design = ethernet(frame_design((Ascon, 100, 64), 64, end)).into();
        let [sheet, diagram] = assert_every_port_is_there(&design);
        assert_no_path_through(&design);
        for (words, applies) in [
            ("one every 13 clocks on a full wire: 5769 Mb/s", true),
            ("keeps up with line rate", true),
            ("an MTU of 1520, or the hosts one of 1480", true),
            ("| | 16 | 8 | its number |", true),
            ("must not pad", false),
            ("tvalid` can fall", false),
            ("tready` is always high", end == Buffering),
            ("fewer than 80 bytes or more than 120", end == Buffering),
            ("frames wait", end == Tagger),
        ] {
            assert_eq!(sheet.contains(words), applies, "{design}: {words}");
        }
        assert!(
            [">p8<", ">n0<", ">p12<", ">t0<"].iter().all(|it| diagram.contains(it)),
            "{design}"
        );
    }
}

#[test]
fn the_register_map_is_in_the_datasheet_the_header_and_the_manual() {
    let design = with_registers(frame_design((Ascon, 20, 64), 64, Buffering)).into();
    let ([sheet, _], folder) = (assert_every_port_is_there(&design), Folder::with(&[&design]));
    assert_no_path_through(&design);
    let header = folder.read("link_kit/link_driver.h");
    let manual = std::fs::read_to_string("../docs/registers.md").unwrap();
    for register in rmauth_hdl::registers() {
        let (name, address, is_there) = (register.name, register.address, !register.needs_ethernet);
        let row = format!("| 0x{address:02X} | `{name}` |");
        assert_eq!((sheet.contains(&row), manual.contains(&row)), (is_there, true), "{row}");
        assert_eq!(
            header.contains(&format!("LINK_REG_{name} 0x{address:02x}u")),
            is_there,
            "{row}"
        );
    }
    assert!(header.contains("LINK_KEY_LAST 0x100u") && !sheet.contains("s_axis_key"));
}

#[test]
fn the_rates_add_up_and_a_long_key_does_not_widen_the_diagram() {
    for (source, width, end, megahertz, most_idle) in [
        (Pads, 64, Buffering, 156.25, 2.0),
        (Ascon, 64, Tagger, 156.25, 2.5),
        (Grain, 8, Tagger, 125.0, 30.0),
    ] {
        let design = frame_design((source, 1536, 64), width, end).into();
        let [sheet, diagram] = documents(&design);
        let simulation = rmauth_sim::Simulation::of(&design).unwrap();
        for length in [64_usize, 1500] {
            let row = sheet.lines().find(|it| it.starts_with(&format!("| {length} |"))).unwrap();
            let cells: Vec<f64> = row.split('|').filter_map(|it| it.trim().parse().ok()).collect();
            let (beats, clocks) = (cells[1], cells[2]);
            assert_eq!(beats, (length + 16).div_ceil(width / 8) as f64, "{row}");
            assert!((beats..=beats + most_idle).contains(&clocks), "{row}");
            assert_eq!(clocks, simulation.clocks_per_frame(length).unwrap(), "{row}");
            let rate = 8.0 * length as f64 / clocks * megahertz;
            let claim =
                format!("one every {clocks} clocks: {rate:.0} Mb/s of payload at {megahertz}");
            assert!(sheet.contains(&claim), "{claim}");
        }
        assert!(diagram.matches("class=\"grid\"").count() < 80);
    }
}
