//! One validated description of a core, from which everything else flows. It uses no block.

mod any;
mod choices;
mod file;
mod frame;
mod presets;
mod spec;
mod word;

pub(crate) use any::either;
pub use any::{AnyDesign, AnySpec};
pub use choices::{Architecture, KeyFormat, Role};
pub use frame::{FrameCoreSpec, FrameDesign, FrameDesignSpec};
pub use presets::{Preset, frame_presets, presets};
pub use spec::{CoreSpec, DesignSpec};
pub use word::Design;
