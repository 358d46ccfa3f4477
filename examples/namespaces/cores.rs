//! Simulated cores between two TAP devices.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::thread;

use rmauth_examples::{Core, Outcome, Result};
use rmauth_golden::FrameKey;
use rmauth_hdl::Role;
use tappers::Tap;

/// Passes each frame of `from` through a core to `to`, and reports what came of it.
pub(crate) fn connect(
    from: &Arc<Tap>,
    role: Role,
    key: &FrameKey,
    to: &Arc<Tap>,
) -> Result<Receiver<Outcome>> {
    let mut core = Core::new(role, key)?;
    let (from, to, (report, outcomes)) = (from.clone(), to.clone(), channel());
    let mut forward = move || -> Result<()> {
        let mut buffer = [0; 2048];
        loop {
            let length = from.recv(&mut buffer)?;
            let outcome = core.pass(&buffer[..length])?;
            _ = report.send(outcome.clone());
            if let Ok(frame) = outcome {
                to.send(&frame)?;
            }
        }
    };
    thread::spawn(move || forward().inspect_err(|why| eprintln!("a {role} stopped: {why}")));
    Ok(outcomes)
}
