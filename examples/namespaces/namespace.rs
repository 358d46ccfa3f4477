//! A network namespace, and the devices in it.

use std::fs::File;
use std::process::Command;
use std::sync::Arc;
use std::thread;

use nix::sched::{CloneFlags, setns, unshare};
use rmauth_examples::Result;
use tappers::{Interface, Tap};

/// It lasts for as long as this file, a device or a socket in it is open.
pub(crate) struct Namespace(File);

impl Namespace {
    pub(crate) fn new() -> Result<Self> {
        on_own_thread(|| {
            unshare(CloneFlags::CLONE_NEWNET)
                .map_err(|why| format!("cannot make a network namespace ({why}): run as root"))?;
            Ok(Self(File::open("/proc/thread-self/ns/net")?))
        })
    }

    /// The sockets, devices and processes that `work` makes belong to this namespace.
    pub(crate) fn enter<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        on_own_thread(|| {
            setns(&self.0, CloneFlags::CLONE_NEWNET)?;
            work()
        })
    }

    pub(crate) fn run(&self, line: &str) -> Result<()> {
        let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
        self.enter(|| {
            let status = Command::new(program).args(arguments.split(' ')).status();
            let status = status.map_err(|why| format!("cannot run {program}: {why}"))?;
            if status.success() { Ok(()) } else { Err(format!("`{line}` failed").into()) }
        })
    }

    /// A TAP device that is up, with these `ip link` settings. It stays silent on IPv6.
    pub(crate) fn tap(&self, name: &str, settings: &str) -> Result<Arc<Tap>> {
        let tap = self.enter(|| Ok(Tap::new_named(Interface::new(name)?)?))?;
        self.run(&format!("ip link set {name} addrgenmode none"))?;
        self.run(&format!("ip link set {name} {settings} up"))?;
        Ok(Arc::new(tap))
    }
}

/// A namespace is a property of a thread, so the caller's stays where it is.
fn on_own_thread<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    thread::scope(|scope| scope.spawn(work).join()).map_err(|_| "a thread panicked")?
}
