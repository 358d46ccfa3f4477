//! What every command that makes a core or a key says about forgery.

use std::fmt;
use std::sync::Once;

use rmauth_golden::{FrameScheme, Scheme, SchemeSpec, Security, Structure};
use rmauth_hdl::AnyDesign;
use serde::Serialize;

use crate::output;

/// One line of a text report. In JSON it is the fields `p_impersonation` and `p_substitution`, or
/// for frames `forgery`.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Statement {
    Word(Box<Security>),
    Frame { forgery: String },
}

/// The figures for a report. It also warns of a weak scheme, once in a run.
pub(crate) fn state_any(design: &AnyDesign) -> Statement {
    match design {
        AnyDesign::Word(design) => state(design.scheme()),
        AnyDesign::Frame(design) => state_frames(design.scheme()),
    }
}

pub(crate) fn state(scheme: &Scheme) -> Statement {
    let security = scheme.security();
    warn_if_weak(scheme, &security);
    Statement::Word(Box::new(security))
}

pub(crate) fn state_frames(scheme: &FrameScheme) -> Statement {
    warn_once(scheme.weakness());
    Statement::Frame { forgery: scheme.guarantee() }
}

/// Says which code was picked, if the user gave M alone.
pub(crate) fn note_chosen_code(spec: &SchemeSpec) {
    let Some(Ok(scheme)) = spec.leaves_code_open().then(|| spec.build()) else { return };
    let advice = match scheme.code().structure() {
        Structure::ReedMuller { degree: 1, .. } => "`rmauth explore` compares others",
        _ => "At this length it still falls short of P_S = 2^-l, which --frames pads reaches",
    };
    output::note(format_args!(
        "With no -m or -r, the code is {}, which gets the most from each tag bit. {advice}.",
        scheme.code()
    ));
}

pub(crate) fn warn_if_weak(scheme: &Scheme, security: &Security) {
    warn_once(security.weakness(scheme));
}

fn warn_once(weakness: Option<impl fmt::Display>) {
    static WARNED: Once = Once::new();
    if let Some(weakness) = weakness {
        WARNED.call_once(|| output::warn(weakness));
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(it) => write!(f, "P_I: {}, P_S: {}", it.impersonation, it.substitution),
            Self::Frame { forgery } => f.write_str(forgery),
        }
    }
}
