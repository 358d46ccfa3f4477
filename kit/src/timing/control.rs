//! The part of a netlist that the timing diagram needs.

use rmauth_hdl::{Net, Netlist};

/// Drops the data outputs, and every flip-flop that no other output depends on.
///
/// The diagram numbers its beats and shows no values. Without this, loading a key into the largest
/// cores would clock millions of gates thousands of times.
pub(super) fn without_datapath(mut netlist: Netlist) -> Netlist {
    netlist.taps.retain(|it| it.block.is_none() && (it.is_input || !it.name.ends_with("_tdata")));
    let mut next_value: Vec<Option<Net>> = vec![None; netlist.nodes.len()];
    for flop in &netlist.flops {
        next_value[flop.q as usize] = Some(flop.d);
    }
    let mut is_needed = vec![false; netlist.nodes.len()];
    let mut pending: Vec<Net> = netlist.taps.iter().flat_map(|it| &it.nets).copied().collect();
    while let Some(net) = pending.pop().map(|net| net as usize) {
        if !std::mem::replace(&mut is_needed[net], true) {
            pending.extend(netlist.nodes[net].operands().chain(next_value[net]));
        }
    }
    netlist.flops.retain(|flop| is_needed[flop.q as usize]);
    netlist
}
