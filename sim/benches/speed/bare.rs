//! The compiled engine under the same stimulus as `driver.cpp`.

use std::sync::Arc;

use rmauth_circuit::compiled::Machine;
use rmauth_hdl::Design;

use crate::Result;

/// No port may be wider than a word.
pub(crate) fn run(design: &Design, cycles: u64) -> Result<()> {
    let compiled = Arc::new(design.core()?.compile(|_| true)?);
    let port = |name: &str| compiled.ports().iter().position(|it| it.name == name).expect("a port");
    let stream = |name| ["tdata", "tvalid", "tready"].map(|end| port(&format!("{name}_{end}")));
    let [key, source, pad, tag] =
        ["s_axis_key", "s_axis_source", "s_axis_pad", "m_axis_tag"].map(stream);
    let (rst, last) = (port("rst"), port("s_axis_key_tlast"));
    let [key_bits, source_bits, tag_bits] =
        [key, source, pad].map(|it| compiled.ports()[it[0]].width as u64);
    let (key_mask, mut state) = ((1 << key_bits) - 1, 1u64);
    let mut draw = |bits: u64| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        state >> (64 - bits)
    };
    let (mut machine, stride) = (Machine::new(&compiled), key_mask / tag_bits);
    let (mut beats, mut tags, mut is_waiting) = (0, 0, false);
    for cycle in 0..cycles {
        let ports = machine.ports();
        ports[rst] = (cycle == 0).into();
        (ports[key[0]], ports[key[1]]) =
            ((beats * stride) & key_mask, (cycle > 0 && beats < tag_bits).into());
        ports[last] = (beats == tag_bits - 1).into();
        if !is_waiting {
            ports[source[1]] = (draw(2) != 0).into();
            ports[pad[1]] = ports[source[1]];
            (ports[source[0]], ports[pad[0]]) = (draw(source_bits), draw(tag_bits));
        }
        ports[tag[2]] = draw(1);
        machine.settle();
        machine.clock();
        let ports = machine.ports();
        beats += ports[key[1]] & ports[key[2]];
        tags += ports[tag[1]] & ports[tag[2]];
        is_waiting = ports[source[1]] > ports[source[2]];
    }
    if tags < cycles / 4 { Err("the core gave too few tags".into()) } else { Ok(()) }
}
