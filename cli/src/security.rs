//! What every command that makes a core or a key says about forgery.

use std::fmt;
use std::sync::Once;

use rmauth_golden::{Scheme, Security};
use serde::Serialize;

use crate::output;

/// One line of a text report, or the fields `p_impersonation` and `p_substitution` in JSON.
#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Statement(Security);

/// The figures for a report. It also warns of a weak scheme, once in a run.
pub(crate) fn state(scheme: &Scheme) -> Statement {
    let security = scheme.security();
    warn_if_weak(scheme, &security);
    Statement(security)
}

pub(crate) fn warn_if_weak(scheme: &Scheme, security: &Security) {
    static WARNED: Once = Once::new();
    if let Some(weakness) = security.weakness(scheme) {
        WARNED.call_once(|| output::warn(weakness));
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "P_I: {}, P_S: {}", self.0.impersonation, self.0.substitution)
    }
}
