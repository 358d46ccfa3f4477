//! rmauth generates message-authentication hardware from Reed-Muller authentication codes. This
//! package is the `rmauth` command, and all that it does is in these libraries:
//!
//! | Crate | Use it to |
//! |---|---|
//! | [`rmauth_hdl`] | describe a core, and get its Verilog |
//! | [`rmauth_golden`] | seal, verify and work out a forger's chance in software |
//! | [`rmauth_sim`] | simulate a core, or score another simulator's waveform |
//! | [`rmauth_keys`] | keep keys in files that never use a number twice, and read captures |
//! | [`rmauth_kit`] | write a core's datasheet, C and test bench |
//! | [`rmauth_prove`] | prove a core's properties |
//! | [`rmauth_fpga`], [`rmauth_constraints`] | build for a device or a board |
//! | [`rmauth_link`] | talk to a core on a board, or emulate one |
//!
//! This generates an Ethernet verifier, seals a frame in software, and has the simulated core
//! accept it once:
//!
//! ```
//! use rmauth_golden::{FrameKey, FrameVerdict};
//! use rmauth_hdl::{AnySpec, Role};
//! use rmauth_sim::{Options, Simulation};
//!
//! let AnySpec::Frame(mut spec) = AnySpec::preset("ethernet-1g")? else { unreachable!() };
//! spec.core.role = Some(Role::Verifier);
//! let design = spec.build()?;
//! assert!(design.core()?.verilog().contains("module rmauth_core ("));
//!
//! // The first number, a link id and a secret. A real key comes from `rmauth keygen`.
//! let bytes = [&0u64.to_le_bytes()[..], b"link", b"sixteen byte key"].concat();
//! let key = FrameKey::from_bytes(design.scheme(), &bytes)?;
//! let frame = vec![0x42; 60];
//! let sealed = key.seal(0, 0, &frame)?;
//!
//! let simulation = Simulation::of(&design.into())?;
//! let twice = [sealed.clone(), sealed];
//! let exchange = simulation.send_frames(&key, &|_| None, &twice, &Options::default(), None)?;
//! assert_eq!(exchange.verdicts, [FrameVerdict::Authentic, FrameVerdict::Replayed]);
//! assert_eq!(exchange.frames, [frame]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
