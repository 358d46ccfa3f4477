//! Which nets feed which named signals.

use std::collections::VecDeque;

use rmauth_hdl::{Net, Netlist, Node, Tap};

/// What each net reads, through a gate or a flip-flop.
fn fan_in(netlist: &Netlist) -> Vec<Vec<Net>> {
    let mut reads: Vec<Vec<Net>> = netlist.nodes.iter().map(|it| it.operands().collect()).collect();
    netlist.flops.iter().for_each(|flop| reads[flop.q as usize].push(flop.d));
    reads
}

/// Gives each net the label of the nearest root that it feeds.
fn label_cones<T: Clone>(
    netlist: &Netlist,
    roots: impl Iterator<Item = (Net, T)>,
) -> Vec<Option<T>> {
    let (reads, mut labels) = (fan_in(netlist), vec![None; netlist.nodes.len()]);
    let mut pending: VecDeque<_> = roots.collect();
    while let Some((net, label)) = pending.pop_front() {
        if labels[net as usize].is_none() {
            pending.extend(reads[net as usize].iter().map(|&read| (read, label.clone())));
            labels[net as usize] = Some(label);
        }
    }
    labels
}

pub(super) fn reaching_a_port(netlist: &Netlist) -> impl Iterator<Item = Net> {
    let outputs = netlist.taps.iter().filter(|tap| tap.block.is_none() && !tap.is_input);
    let labels = label_cones(netlist, outputs.flat_map(|tap| &tap.nets).map(|&net| (net, ())));
    let is_wanted = move |&net: &usize| {
        labels[net].is_some() && !matches!(netlist.nodes[net], Node::Constant(_))
    };
    (0..netlist.nodes.len()).filter(is_wanted).map(|net| net as Net)
}

pub(super) fn nearest_names(netlist: &Netlist) -> Vec<String> {
    let roots = netlist.taps.iter().flat_map(|tap| tap.nets.iter().map(move |&net| (net, tap)));
    let name = |tap: &Tap| match &tap.block {
        Some(block) => format!("{block}.{}", tap.name),
        None => tap.name.clone(),
    };
    label_cones(netlist, roots).into_iter().map(|tap| tap.map(name).unwrap_or_default()).collect()
}
