//! What the diagram shows: reset, a key and two short frames. A verifier's second is forged.

use rmauth_golden::FrameScheme;
use rmauth_hdl::{FrameDesign, Hardware, Port, Result, Role};

use super::rate;
use super::rig::{Frame, KeyPort, Rig};
use crate::timing::{Sample, Stream, Trace};

const ABRIDGED: &[&str] = &["s_axis_frame_tdata", "m_axis_frame_tdata"];

/// Two full beats and a byte, if they fit, or the shortest Ethernet frame.
pub(super) fn payload_length(design: &FrameDesign) -> usize {
    match design.scheme().is_ethernet() {
        true => FrameScheme::SHORTEST_ETHERNET_FRAME,
        false => design.scheme().max_bytes().min(design.width() / 4 + 1),
    }
}

/// The rig must be fresh.
pub(super) fn record(rig: &mut Rig, core: &Hardware) -> Result<Trace> {
    let design = rig.design;
    let (length, is_verifier) = (payload_length(design), design.role() == Role::Verifier);
    let arrival = (design.scheme().is_ethernet() && is_verifier)
        .then(|| rate::wire_clocks(design, length).ceil() as usize);
    let frames =
        [Frame::of(length), Frame { arrival, is_forged: is_verifier, ..Frame::of(length) }];

    let mut trace = Trace::new(core, ABRIDGED);
    // Nothing is read over the bus.
    trace
        .ports
        .retain(|port| !["s_axil_ar", "s_axil_r"].iter().any(|it| port.name.starts_with(it)));
    let log = rig.run_observed(frames, |rig| {
        // One byte of the key is like the next.
        if !rig.key.transfers.is_empty() && rig.key.remaining() > 1 {
            trace.skip();
        } else {
            trace.record(rig.cycle, |port| sample(rig, port));
        }
    })?;
    trace.drop_last_cut();
    trace.latency = log.start.zip(log.output.first_beat);
    Ok(trace)
}

fn sample(rig: &mut Rig, Port { name, width, .. }: &Port) -> Sample {
    if *width == 1 {
        return Sample::Level(rig.core.bit(name));
    }
    if name.starts_with("s_axil_") {
        return bus_sample(rig, name);
    }
    let (design, value) = (rig.design, rig.core.get_u64(name));
    let frame = |stream: &Stream, sealed_by: Role| match name.ends_with("_tkeep") {
        true => format!("{value:02x}"),
        false => label(design, stream.count(), design.role() == sealed_by),
    };
    let (stream, label) = match (name.rsplit_once("_t").map(|it| it.0), &rig.key.port, &rig.pads) {
        (Some("s_axis_key"), KeyPort::Stream(key), _) => (key, format!("k{}", key.count())),
        (Some("s_axis_frame"), ..) => (&rig.input, frame(&rig.input, Role::Verifier)),
        (Some("m_axis_frame"), ..) => (&rig.output, frame(&rig.output, Role::Tagger)),
        (Some("m_axis_number"), _, Some(pads)) => (&pads.request, format!("#{value}")),
        (Some("s_axis_pad"), _, Some(pads)) => {
            (&pads.answer, format!("#{}", pads.asked.front().unwrap_or(&0)))
        }
        _ if rig.core.bit("frame_authentic") => {
            return Sample::Beat { label: format!("#{value}"), transfers: true };
        }
        _ => return Sample::Idle,
    };
    stream.sample(&mut rig.core, label)
}

fn bus_sample(rig: &mut Rig, name: &str) -> Sample {
    let channel =
        ["addr", "data", "strb", "resp"].iter().fold(name, |it, end| it.trim_end_matches(end));
    if !rig.core.bit(&format!("{channel}valid")) {
        return Sample::Idle;
    }
    let label = match name {
        "s_axil_wdata" if rig.key.remaining() > 0 => format!("k{}", rig.key.transfers.len()),
        "s_axil_wdata" => "max".into(),
        _ => format!("{:x}", rig.core.get_u64(name)),
    };
    Sample::Beat { label, transfers: rig.core.bit(&format!("{channel}ready")) }
}

/// Names a stream's beat after its first byte: the letter of its field, and its place there.
fn label(design: &FrameDesign, beat: usize, is_sealed: bool) -> String {
    let (scheme, length) = (design.scheme(), payload_length(design));
    let (addresses, marker) = match scheme.is_ethernet() {
        true => (FrameScheme::ETHERNET_ADDRESS_BYTES, FrameScheme::ETHERNET_MARKER.len()),
        false => (0, 0),
    };
    let fields = match is_sealed {
        true => vec![
            ('p', 0..addresses),
            ('m', 0..marker),
            ('n', 0..FrameScheme::NUMBER_BYTES),
            ('p', addresses..length),
            ('t', 0..scheme.tag_bytes()),
        ],
        false => vec![('p', 0..length)],
    };
    let bytes = fields.into_iter().flat_map(|(letter, places)| places.map(move |it| (letter, it)));
    let mut beats = bytes.step_by(design.width() / 8).cycle();
    beats.nth(beat).map(|(letter, place)| format!("{letter}{place}")).unwrap_or_default()
}
