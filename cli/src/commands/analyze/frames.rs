//! What `analyze` says of a frame scheme.

use rmauth_golden::FrameScheme;
use serde_json::{Value, json};

use crate::security;
use crate::table::Facts;

pub(super) fn report(scheme: &FrameScheme) -> (Facts, Value) {
    let (l, key_bytes, added) = (scheme.tag_bits(), scheme.key_bytes(), scheme.added_bytes());
    let number = FrameScheme::NUMBER_BYTES;
    let (secret, pad_bits, pads) = match scheme.key_source().cipher() {
        None => (
            format!("{} of hash key", key_bytes - number),
            l,
            format!("{l} for each frame, used once"),
        ),
        Some(_) => ("4 of link id, 16 of secret".into(), 0, "none".into()),
    };
    let marker = match scheme.is_ethernet() {
        true => format!("{} of EtherType and version, ", FrameScheme::ETHERNET_MARKER.len()),
        false => String::new(),
    };
    let ethernet = scheme.is_ethernet().then(|| {
        let shortest = FrameScheme::SHORTEST_ETHERNET_FRAME;
        format!("short frames are filled to {shortest} bytes; the link needs an MTU {added} bytes larger")
    });
    let text = Facts::default()
        .row("Scheme", scheme)
        .row("Forgery", security::state_frames(scheme))
        .row("Attempts", "q attempts have q times that chance, and nothing limits q")
        .row("Key bytes", format_args!("{key_bytes}: {number} of first number, {secret}"))
        .row("Pad bits", pads)
        .row(
            "Added bytes",
            format_args!("{added} a frame: {marker}{number} of number, {} of tag", l / 8),
        )
        .rows("Ethernet", ethernet)
        .row("Secrecy", "none: payloads travel in the clear");
    let object = json!({
        "scheme": scheme.to_string(),
        "keying": scheme.key_source(),
        "ethernet": scheme.is_ethernet(),
        "max_bytes": scheme.max_bytes(),
        "tag_bits": l,
        "forgery": scheme.guarantee(),
        "forgery_log2": -(l as f64),
        "key_bytes": key_bytes,
        "pad_bits": pad_bits,
        "added_bytes": added,
    });
    (text, object)
}
