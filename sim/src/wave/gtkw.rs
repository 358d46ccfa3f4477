//! A GTKWave save file that opens a waveform with its signals grouped.

use std::path::Path;

use rmauth_hdl::Tap;

use super::PERIOD_NS;

// GTKWave's trace flags.
const BIT: &str = "@28";
const HEX: &str = "@22";
const OPEN_GROUP: [&str; 2] = ["@800200", "@1000200"];
const CLOSED_GROUP: [&str; 2] = ["@c00200", "@1401200"];

/// The blocks that a message passes through, in order. The others start folded away.
const DATAPATH: [&str; 5] = ["encoder", "selector", "evaluator", "masker", "comparator"];
const GROUPS: [(&str, &[&str]); 3] = [
    ("Key", &["s_axis_key", "key_"]),
    ("Message", &["s_axis_source", "s_axis_pad", "s_axis_tag"]),
    ("Result", &["m_axis_"]),
];
const CYCLES_BEFORE_MARKER: u64 = 12;
/// Room for six hex digits in each cycle.
const ZOOM: f32 = -4.9;

/// The view starts shortly before cycle `focus`, and has a marker there if it is a failure.
pub(crate) fn save_file(
    top: &str,
    taps: &[Tap],
    [vcd, gtkw]: [&Path; 2],
    focus: u64,
    is_failure: bool,
) -> String {
    // With both paths GTKWave finds the waveform even after the folder has moved.
    let [vcd, gtkw] = [vcd, gtkw].map(|path| path.to_string_lossy().replace(['\n', '\r'], " "));
    let marker = if is_failure { (focus * PERIOD_NS + PERIOD_NS / 2) as i64 } else { -1 };
    let start = focus.saturating_sub(CYCLES_BEFORE_MARKER) * PERIOD_NS;
    let mut text = format!(
        "[dumpfile] \"{vcd}\"\n[savefile] \"{gtkw}\"\n[timestart] {start}\n[size] 1600 900\n\
         *{ZOOM} {marker}{}\n[treeopen] {top}.\n[sst_expanded] 0\n[signals_width] 330\n{BIT}\n{top}.clk\n{top}.rst\n",
        " -1".repeat(26),
    );
    let mut group = |title: &str, [begin, end]: [&str; 2], member: &dyn Fn(&Tap) -> bool| {
        let traces: String =
            taps.iter().filter(|tap| member(tap)).map(|it| trace(top, it)).collect();
        if !traces.is_empty() {
            text += &format!("{begin}\n-{title}\n{traces}{end}\n-{title}\n");
        }
    };
    for (title, prefixes) in GROUPS {
        let has_prefix = |tap: &Tap| prefixes.iter().any(|prefix| tap.name.starts_with(prefix));
        group(title, OPEN_GROUP, &|tap| tap.block.is_none() && has_prefix(tap));
    }
    let mut others: Vec<&str> = taps.iter().filter_map(|tap| tap.block.as_deref()).collect();
    others.dedup();
    others.retain(|block| !DATAPATH.contains(block));
    for (blocks, style) in [(&DATAPATH[..], OPEN_GROUP), (&others, CLOSED_GROUP)] {
        for &block in blocks {
            group(block, style, &|tap| tap.block.as_deref() == Some(block));
        }
    }
    text
}

fn trace(top: &str, Tap { block, name, nets, .. }: &Tap) -> String {
    let scope = block.as_ref().map_or(top.into(), |block| format!("{top}.{block}"));
    match nets.len() {
        1 => format!("{BIT}\n{scope}.{name}\n"),
        width => format!("{HEX}\n{scope}.{name}[{}:0]\n", width - 1),
    }
}
