//! What is proved of a frame core. Its control is proved for all traffic, as a word core's is.
//! What it does with data is shown for all values, in runs whose lengths and timing are fixed.

mod bench;
mod definition;
mod lemmas;
mod scenes;
mod script;
mod trial;
mod workout;

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Role};

pub(crate) use trial::{Trial, try_scenes};

use crate::Property::{
    self, Cipher, Count, Handshake, Key, Numbers, Payload, Progress, Replay, Tag, Verdict,
};
use crate::plan::{Plan, defines, verilog};

/// What is shown in runs of fixed lengths and timing.
pub(crate) const SCRIPTED: [Property; 3] = [Numbers, Tag, Payload];

pub(crate) fn plan(design: &FrameDesign) -> Plan {
    let (scheme, verifier) = (design.scheme(), design.role() == Role::Verifier);
    // The cipher takes 512 steps to start, at twice the width a clock.
    let warm_up = if scheme.keying() == Keying::Grain { 512 / design.width() } else { 0 };
    let patience = warm_up + 8 * scheme.added_bytes() / design.width() + 40;
    let key_bytes = scheme.key_bytes();
    let sizes = [
        ("WIDTH", design.width()),
        ("TAG_BITS", scheme.tag_bits()),
        ("KEY_BYTES", key_bytes),
        ("FULL_BEATS", 8 * scheme.max_bytes() / design.width()),
        ("PATIENCE", patience),
    ];
    let options = [
        ("VERIFIER", verifier),
        ("PADS", scheme.keying() == Keying::Pads),
        ("KEEP", design.width() > 8),
        ("BUFFERS", buffers(design)),
        ("BANKS", design.has_mark_in_ram()),
    ];
    let mut properties = vec![Handshake, Progress, Key];
    properties.extend(if verifier { &[Verdict, Replay][..] } else { &[Count] });
    properties.extend((scheme.keying() == Keying::Grain).then_some(Cipher));
    Plan {
        header: format!("// {}\n{}", design.flags(), defines(&sizes, &options)),
        sources: verilog![
            "." / "streams.v",
            "." / "key_status.v",
            "frame" / "ports.v",
            "frame" / "buffer.v",
            "frame" / "cipher.v",
            "frame" / "checks.v"
        ],
        properties,
        lemmas: lemmas::of(design),
        covers: &[],
        stored: &[],
        workout: Box::new(move |circuit, _, _| workout::workout(circuit, key_bytes)),
        depth: key_bytes + 2 * patience,
    }
}

fn buffers(design: &FrameDesign) -> bool {
    design.role() == Role::Verifier && !design.is_cut_through()
}
