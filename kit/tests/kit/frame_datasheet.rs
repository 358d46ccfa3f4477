//! What a frame core's datasheet and its diagram say.

use rmauth_golden::Keying::{Grain, Pads};

use crate::End::{Buffering, CutThrough, Tagger};
use crate::datasheet::{assert_every_port_is_there, documents};
use crate::frame_design;

#[test]
fn every_port_and_each_caution_that_applies_is_there() {
    for (scheme, width, end) in [
        ((Pads, 40, 32), 32, Tagger),
        ((Pads, 40, 64), 8, Buffering),
        ((Grain, 40, 64), 16, CutThrough),
    ] {
        let design = frame_design(scheme, width, end).into();
        let [sheet, diagram] = assert_every_port_is_there(&design);
        for (words, applies) in [
            ("A number used twice allows forgery", true),
            ("## Restarting", true),
            ("## The pad store", scheme.0 == Pads),
            ("assuming Grain-128AEADv2 is secure", scheme.0 == Grain),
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
fn the_rates_add_up_and_a_long_key_does_not_widen_the_diagram() {
    for (keying, width, end, megahertz, most_idle) in
        [(Pads, 64, Buffering, 156.25, 2.0), (Grain, 8, Tagger, 125.0, 48.0)]
    {
        let design = frame_design((keying, 1536, 64), width, end).into();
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
