//! A small capture through both ends of a link.

use std::path::Path;

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role};
use serde_json::{Value, json};

use super::steps::{build_for_board, gtkwave_command};
use crate::commands::{generate, sim};
use crate::failure::Result;
use crate::table::Facts;
use crate::{files, security, stream};

/// Two short messages in text.
const CAPTURE: &[u8] = include_bytes!("capture.pcap");

fn end(role: Role) -> Result<FrameDesign> {
    let mut spec = FrameDesignSpec::default();
    (spec.scheme.keying, spec.core.role) = (Some(Keying::Grain), Some(role));
    spec.core.name = Some(format!("link_{role}"));
    Ok(spec.build()?)
}

pub(super) fn run(folder: &Path) -> Result<(Facts, Value)> {
    let (tagger, verifier) = (end(Role::Tagger)?, end(Role::Verifier)?);
    let security = security::state_frames(tagger.scheme());
    let capture = folder.join("capture.pcap");
    files::write_all([(&capture, CAPTURE)])?;
    let payloads = stream::payloads(&capture, tagger.scheme())?;
    let file = |end: &FrameDesign, ending: &str| folder.join(format!("{}.{ending}", end.name()));
    let try_out = |end: &FrameDesign| -> Result<_> {
        let generated = generate::generate(&end.clone().into(), folder)?;
        let score = sim::story(end, &payloads, file(end, "vcd"))?;
        score.verdict()?;
        Ok((generated, score))
    };
    let (sending, receiving) = (try_out(&tagger)?, try_out(&verifier)?);
    let (built, placed) = build_for_board(&tagger.clone().into(), folder)?;

    let (sent, received) = (sending.1.outcome.counts, receiving.1.outcome.counts);
    let (forged, replayed) = (received.forgeries, received.frames.unwrap_or_default().replayed);
    let accepted = received.messages - forged - replayed;
    let kit = sending.0.files.iter().chain(&receiving.0.files);
    let text = Facts::default()
        .row("Scheme", tagger.scheme())
        .row("Forgery", &security)
        .row("Sealed", format_args!("{} frames of {}", sent.messages, capture.display()))
        .row(
            "Verified",
            format_args!("{accepted} accepted; refused {forged} forged and {replayed} replayed"),
        )
        .row("Checked", "every beat and verdict equals the golden model's")
        .row("Built", format_args!("the tagger, for the {placed}"))
        .row("", "")
        .rows("Verilog", [&tagger, &verifier].map(|end| file(end, "v").display().to_string()))
        .rows("Datasheets", kit.filter(|it| it.ends_with("datasheet.md")))
        .rows("Waveforms", [&tagger, &verifier].map(|end| gtkwave_command(&file(end, "vcd"))))
        .rows("Bitstream", built.figures.bitstream.as_ref().map(|it| it.display()));
    let object = json!({
        "tagger": { "generate": sending.0, "sim": sending.1, "build": built },
        "verifier": { "generate": receiving.0, "sim": receiving.1 },
    });
    Ok((text, object))
}
