//! Why a command failed, and the exit status that says so.

use std::fmt::{self, Display};

pub(crate) type Result<T = (), E = Failure> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) struct Failure {
    status: u8,
    message: String,
}

impl Failure {
    /// A check failed: a mismatch, a forged tag, missed timing, a design that does not fit.
    pub(crate) fn check(message: impl Display) -> Self {
        Self { status: 1, message: message.to_string() }
    }

    /// Bad usage or input.
    pub(crate) fn input(message: impl Display) -> Self {
        Self { status: 2, message: message.to_string() }
    }

    /// An external tool is missing or broke.
    pub(crate) fn tool(message: impl Display) -> Self {
        Self { status: 3, message: message.to_string() }
    }

    pub(crate) fn status(&self) -> u8 {
        self.status
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// Every error of these crates comes from what the user gave.
macro_rules! bad_input {
    ($($library:ident),+) => {$(
        impl From<$library::Error> for Failure {
            fn from(error: $library::Error) -> Self {
                Self::input(error)
            }
        }
    )+};
}

bad_input!(rmauth_constraints, rmauth_files, rmauth_golden, rmauth_hdl, rmauth_keys, rmauth_sim);

impl From<rmauth_fpga::ToolError> for Failure {
    fn from(error: rmauth_fpga::ToolError) -> Self {
        Self::tool(error)
    }
}

impl From<rmauth_prove::Error> for Failure {
    fn from(error: rmauth_prove::Error) -> Self {
        match error {
            rmauth_prove::Error::Tool(_) => Self::tool(error),
            _ => Self::input(error),
        }
    }
}

impl From<rmauth_fpga::BuildError> for Failure {
    fn from(error: rmauth_fpga::BuildError) -> Self {
        use rmauth_fpga::BuildError::{DoesNotFit, HoldViolated, MissedTiming, Tool};
        match error {
            DoesNotFit { .. } | MissedTiming(_) | HoldViolated { .. } => Self::check(error),
            Tool(_) => Self::tool(error),
            _ => Self::input(error),
        }
    }
}

impl From<rmauth_link::Error> for Failure {
    fn from(error: rmauth_link::Error) -> Self {
        use rmauth_link::Error::*;
        match error {
            Mismatch(_) => Self::check(error),
            Lost(_) | Silent { .. } | Garbled { .. } | KeyLost | Terminal(_) | Tool(_) => {
                Self::tool(error)
            }
            _ => Self::input(error),
        }
    }
}
