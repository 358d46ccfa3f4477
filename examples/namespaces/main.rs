//! Two Linux hosts that talk through simulated `ethernet-1g` cores and a bridge:
//!
//! ```text
//! left ─▶ tagger ───▶ ┌────────┐ ─▶ verifier ─▶ right
//!      ◀─ verifier ◀─ │ bridge │ ◀─── tagger ◀─
//!                     └───▲────┘
//!                      intruder
//! ```
//!
//! The hosts and the bridge are network namespaces that it makes. They have no names and no way
//! out, and they vanish with the process. It needs `ip` and `ping`:
//!
//! ```sh
//! cargo build --example namespaces && sudo target/debug/examples/namespaces
//! ```

#[cfg(target_os = "linux")]
mod cores;
#[cfg(target_os = "linux")]
mod namespace;
#[cfg(target_os = "linux")]
mod scenario;

fn main() -> rmauth_examples::Result<()> {
    #[cfg(target_os = "linux")]
    return scenario::run();
    #[cfg(not(target_os = "linux"))]
    Err("network namespaces need Linux".into())
}
