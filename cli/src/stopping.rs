//! Ctrl-C and `kill`: the drafts go, and then the signal has its usual effect.
//!
//! The tools need nothing from here. rmauth-fpga ties each one to the life of this process.

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::files;

pub(crate) fn watch() {
    let hangup = heeds_hangup().unwrap_or(false).then_some(SIGHUP);
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain(hangup)) else { return };
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _no_more_drafts = files::abandon_drafts();
            let _ = emulate_default_handler(signal);
        }
    });
}

/// A handler would undo `nohup`. Only Linux tells safe code which signals are ignored.
fn heeds_hangup() -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u64::from_str_radix(ignored.trim(), 16).ok()? >> (SIGHUP - 1) & 1 == 0)
}
