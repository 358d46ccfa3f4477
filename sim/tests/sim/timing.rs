//! Rate and latency are as stated, whatever the data.

use rmauth_golden::{Bits, Key, Vector};
use rmauth_hdl::Design;
use rmauth_sim::Simulation;

use crate::designs::spread;
use crate::replay::{port_values, ports};

const MESSAGES: usize = 12;

/// The handshake and status bits in each cycle of a burst under one key, and their names.
fn control_signals(design: &Design, mut seed: u64) -> (Vec<String>, Vec<Vec<String>>) {
    let mut word = || {
        seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1);
        seed.rotate_left(24)
    };
    let scheme = design.scheme();
    let key = Key::random(scheme, &mut word);
    let row = |line| {
        let widths = [scheme.tag_bits(), scheme.code().source_bits()];
        let [pad, source] = widths.map(|width| Bits::from_words(width, &mut word));
        Vector { line, key: key.clone(), pad, source, tag: None }
    };
    let (rows, mut vcd): (Vec<_>, _) = ((0..MESSAGES).map(row).collect(), Vec::new());
    let simulation = Simulation::new(design).unwrap();
    assert_eq!(
        simulation.vectors(&rows, &Default::default(), Some(&mut vcd)).unwrap().violation,
        None
    );
    let mut ports = ports(design);
    ports.retain(|port| !port.name.ends_with("tdata"));
    let cycles = port_values(design.name(), &ports, &vcd);
    (ports.into_iter().map(|port| port.name).collect(), cycles)
}

#[test]
fn results_come_at_the_stated_rate_and_latency_for_any_data() {
    for design in spread() {
        let (names, cycles) = control_signals(&design, 1);
        assert_eq!(control_signals(&design, 2).1, cycles, "{}", design.flags());
        let transfers = |streams: &[&str]| -> Vec<usize> {
            let column = |end| {
                names.iter().position(|it| streams.iter().any(|s| *it == format!("{s}_{end}")))
            };
            let columns = ["tvalid", "tready"].map(|end| column(end).unwrap());
            (0..cycles.len())
                .filter(|&cycle| columns.iter().all(|&it| cycles[cycle][it] == "1"))
                .collect()
        };
        let sources = transfers(&["s_axis_source"]);
        let paced = |first: usize| {
            (0..MESSAGES).map(|i| first + i * design.cycles_per_tag()).collect::<Vec<_>>()
        };
        assert_eq!(sources, paced(sources[0]), "{}", design.flags());
        let results = transfers(&["m_axis_tag", "m_axis_verdict"]);
        assert_eq!(results, paced(sources[0] + design.latency()), "{}", design.flags());
    }
}
