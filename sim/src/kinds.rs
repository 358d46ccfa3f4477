//! The one place that knows the kinds of core apart.

use std::sync::Arc;

use rmauth_hdl::Design;

use crate::kind::Kind;
use crate::word::Word;

pub(crate) fn kind_of(design: &Design) -> Arc<dyn Kind> {
    Arc::new(Word::new(design))
}
