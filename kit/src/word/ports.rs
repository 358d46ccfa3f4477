//! The names of a core's streams.

use rmauth_hdl::{Design, Role};

pub(super) const KEY: &str = "s_axis_key";
const SOURCE: &str = "s_axis_source";

/// The streams that together carry one message in.
pub(super) fn inputs(design: &Design) -> &'static [&'static str] {
    match design.role() {
        Role::Tagger => &[SOURCE, "s_axis_pad"],
        Role::Verifier => &[SOURCE, "s_axis_pad", "s_axis_tag"],
    }
}

/// The streams that answer each message. The tag or the verdict comes first.
pub(super) fn outputs(design: &Design) -> Vec<&'static str> {
    let result = match design.role() {
        Role::Tagger => "m_axis_tag",
        Role::Verifier => "m_axis_verdict",
    };
    [result].into_iter().chain(design.has_codeword().then_some("m_axis_codeword")).collect()
}

/// What a stream carries, such as `pad`.
pub(super) fn content(stream: &str) -> &str {
    stream.rsplit('_').next().unwrap_or(stream)
}
