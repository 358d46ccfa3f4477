//! A small capture through both ends of a link.

use std::path::Path;

use rmauth_golden::KeySource;
use rmauth_hdl::{FrameDesign, FrameDesignSpec, Role};
use serde_json::{Value, json};

use super::steps::{build_for_board, gtkwave_command};
use crate::commands::{generate, sim};
use crate::failure::Result;
use crate::table::Facts;
use crate::{files, security, stream};

pub(super) struct Link {
    /// Names its folder, and its part of the JSON.
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    key_source: KeySource,
    is_ethernet: bool,
    capture: &'static [u8],
}

/// `ethernet-1g`, with an ARP request and a ping.
pub(super) const ETHERNET: Link = Link {
    name: "ethernet",
    title: "An Ethernet link",
    key_source: KeySource::Ascon,
    is_ethernet: true,
    capture: include_bytes!("ethernet.pcap"),
};

/// `frames-1g`, with two short messages in text.
pub(super) const FRAMES: Link = Link {
    name: "frames",
    title: "Frames on a serial link",
    key_source: KeySource::Grain,
    is_ethernet: false,
    capture: include_bytes!("capture.pcap"),
};

impl Link {
    fn end(&self, role: Role) -> Result<FrameDesign> {
        let mut spec = FrameDesignSpec::default();
        spec.scheme = self.key_source.into();
        spec.scheme.ethernet = self.is_ethernet.then_some(true);
        (spec.core.role, spec.core.name) = (Some(role), Some(format!("link_{role}")));
        Ok(spec.build()?)
    }

    pub(super) fn run(&self, folder: &Path) -> Result<(Facts, Value)> {
        let (tagger, verifier) = (self.end(Role::Tagger)?, self.end(Role::Verifier)?);
        let security = security::state_frames(tagger.scheme());
        let capture = folder.join("capture.pcap");
        files::write_all([(&capture, self.capture)])?;
        let payloads = stream::payloads(&capture, tagger.scheme())?;
        let file = |end: &FrameDesign, ending| folder.join(format!("{}.{ending}", end.name()));
        let try_out = |end: &FrameDesign| -> Result<_> {
            let generated = generate::generate(&end.clone().into(), folder)?;
            let score = sim::story(end, &payloads, file(end, "vcd"))?;
            score.verdict()?;
            Ok((generated, score))
        };
        let (sending, receiving) = (try_out(&tagger)?, try_out(&verifier)?);
        // An Ethernet core belongs behind a MAC, and not behind the UART bridge.
        let build = || build_for_board(&tagger.clone().into(), folder);
        let (built, placed) = (!self.is_ethernet).then(build).transpose()?.unzip();

        let (sent, received) = (sending.1.outcome.counts, receiving.1.outcome.counts);
        let (forged, replayed) = (received.forgeries, received.frames.unwrap_or_default().replayed);
        let accepted = received.messages - forged - replayed;
        let kit = sending.0.files.iter().chain(&receiving.0.files);
        let bitstream = built.as_ref().and_then(|it| it.figures.bitstream.as_ref());
        let text = Facts::default()
            .row("Scheme", tagger.scheme())
            .row("Forgery", &security)
            .row("Sealed", format_args!("{} frames of {}", sent.messages, capture.display()))
            .row(
                "Verified",
                format_args!(
                    "{accepted} accepted; refused {forged} forged and {replayed} replayed"
                ),
            )
            .row("Checked", "every beat and verdict equals the golden model's")
            .rows("Built", placed.map(|placed| format!("the tagger, for the {placed}")))
            .row("", "")
            .rows("Verilog", [&tagger, &verifier].map(|end| file(end, "v").display().to_string()))
            .rows("Datasheets", kit.filter(|it| it.ends_with("datasheet.md")))
            .rows("Waveforms", [&tagger, &verifier].map(|end| gtkwave_command(&file(end, "vcd"))))
            .rows("Bitstream", bitstream.map(|it| it.display()));
        let object = json!({
            "tagger": { "generate": sending.0, "sim": sending.1, "build": built },
            "verifier": { "generate": receiving.0, "sim": receiving.1 },
        });
        Ok((text, object))
    }
}
