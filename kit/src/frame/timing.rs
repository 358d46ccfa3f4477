//! The diagram's story: reset, a key and two short frames. A verifier's second is forged.

use rmauth_golden::FrameScheme;
use rmauth_hdl::{Hardware, Port, Result, Role};

use super::rig::Rig;
use crate::timing::{Sample, Stream, Trace};

const ABRIDGED: &[&str] = &["s_axis_key_tdata", "s_axis_frame_tdata", "m_axis_frame_tdata"];

/// Two full beats and a byte, if they fit.
pub(super) fn payload_length(rig: &Rig) -> usize {
    rig.design.scheme().max_bytes().min(rig.design.width() / 4 + 1)
}

/// The core must be fresh.
pub(super) fn record(rig: &mut Rig, core: &Hardware) -> Result<Trace> {
    for is_forged in [false, rig.design.role() == Role::Verifier] {
        rig.send(payload_length(rig), is_forged)?;
    }
    let mut trace = Trace::new(core, ABRIDGED);
    rig.run(|rig| trace.record(rig.cycle, |port| sample(rig, port)));
    trace.drop_last_cut();
    trace.latency = rig.first_offer.zip(rig.output.transfers.first().copied());
    Ok(trace)
}

fn sample(rig: &mut Rig, Port { name, width, .. }: &Port) -> Sample {
    if *width == 1 {
        return Sample::Level(rig.core.bit(name));
    }
    let (value, length) = (rig.core.get_u64(name), payload_length(rig));
    let (scheme, lanes) = (rig.design.scheme(), rig.design.width() / 8);
    let frame = |stream: &Stream, sealed_by: Role| {
        if name.ends_with("_tkeep") {
            return format!("{value:02x}");
        }
        let is_sealed = rig.design.role() == sealed_by;
        let bytes = length + if is_sealed { scheme.added_bytes() } else { 0 };
        label(stream.count() % bytes.div_ceil(lanes) * lanes, is_sealed, length)
    };
    let (stream, label) = match (name.rsplit_once("_t").map(|it| it.0), &rig.pads) {
        (Some("s_axis_key"), _) => (&rig.key, format!("k{}", rig.key.count())),
        (Some("s_axis_frame"), _) => (&rig.input, frame(&rig.input, Role::Verifier)),
        (Some("m_axis_frame"), _) => (&rig.output, frame(&rig.output, Role::Tagger)),
        (Some("m_axis_number"), Some([request, _])) => (request, format!("#{value}")),
        (Some("s_axis_pad"), Some([_, answer])) => {
            (answer, format!("#{}", rig.asked.front().unwrap_or(&0)))
        }
        _ if rig.core.bit("frame_authentic") => {
            return Sample::Beat { label: format!("#{value}"), transfers: true };
        }
        _ => return Sample::Idle,
    };
    stream.sample(&mut rig.core, label)
}

/// Names a frame's byte by its field and its place there.
fn label(offset: usize, is_sealed: bool, length: usize) -> String {
    let start = if is_sealed { FrameScheme::NUMBER_BYTES } else { 0 };
    match offset.checked_sub(start) {
        None => format!("n{offset}"),
        Some(place) if place < length => format!("p{place}"),
        Some(place) => format!("t{}", place - length),
    }
}
