//! Ctrl-C and `kill`: the drafts go, and then the signal has its usual effect.
//!
//! A command that uses up numbers or pads puts the first signal off with [`defer`], to deliver what
//! its key has recorded. The tools need nothing from here: rmauth-fpga ties each one to the life of
//! this process.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

static IS_DEFERRING: AtomicBool = AtomicBool::new(false);
/// The signal that was put off, or zero.
static DEFERRED: AtomicI32 = AtomicI32::new(0);

/// From now on the first signal only sets [`is_requested`], and takes effect at [`finish`].
pub(crate) fn defer() {
    IS_DEFERRING.store(true, SeqCst);
}

pub(crate) fn is_requested() -> bool {
    DEFERRED.load(SeqCst) != 0
}

/// For a command that a signal is meant to end, and that has an exit status of its own to give.
pub(crate) fn dismiss() {
    DEFERRED.store(0, SeqCst);
}

/// Ends the process if a signal was put off, so that a script does not take the run for complete.
pub(crate) fn finish() {
    if is_requested() {
        obey(DEFERRED.load(SeqCst));
    }
}

fn obey(signal: i32) {
    let _no_more_drafts = rmauth_files::abandon_drafts();
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

#[cfg(unix)]
pub(crate) fn watch() {
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // With a handler, a write past `ulimit -f` fails as on a full disk, and does not kill.
    let _ = signal_hook::flag::register(SIGXFSZ, Default::default());
    let hangup = heeds_hangup().unwrap_or(false).then_some(SIGHUP);
    let watched = [SIGINT, SIGTERM].into_iter().chain(hangup);
    let Ok(mut signals) = signal_hook::iterator::Signals::new(watched) else { return };
    std::thread::spawn(move || {
        let mut first: Option<Instant> = None;
        for signal in signals.forever() {
            match first {
                None if IS_DEFERRING.load(SeqCst) => {
                    DEFERRED.store(signal, SeqCst);
                    first = Some(Instant::now());
                    continue;
                }
                // `timeout` sends one request twice: to its child, and to its process group.
                Some(first) if first.elapsed() < Duration::from_millis(50) => {
                    std::thread::sleep(Duration::from_secs(1));
                }
                _ => {}
            }
            obey(signal);
        }
    });
}

/// A handler would undo `nohup`. Only Linux tells safe code which signals are ignored.
#[cfg(unix)]
fn heeds_hangup() -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(
        u64::from_str_radix(ignored.trim(), 16).ok()? >> (signal_hook::consts::SIGHUP - 1) & 1 == 0,
    )
}
