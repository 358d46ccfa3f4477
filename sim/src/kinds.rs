//! The one place that knows the kinds of core apart.

use std::sync::Arc;

use rmauth_hdl::AnyDesign;

use crate::frame::Frames;
use crate::kind::Kind;
use crate::word::Word;

pub(crate) fn kind_of(design: &AnyDesign) -> Arc<dyn Kind> {
    match design {
        AnyDesign::Word(design) => Arc::new(Word::new(design)),
        AnyDesign::Frame(design) => Arc::new(Frames::new(design)),
    }
}
