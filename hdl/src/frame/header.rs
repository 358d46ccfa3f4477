//! What the top of a frame core's Verilog says of it.

use crate::FrameDesign;
use crate::hardware::Heading;

pub(crate) fn heading(design: &FrameDesign) -> Heading {
    let (name, design) = (design.name().into(), design.clone());
    Heading { name, facts: Box::new(move || facts(&design)) }
}

fn facts(design: &FrameDesign) -> String {
    let scheme = design.scheme();
    let key = match scheme.key_source().cipher() {
        None => "the first number (8), then the hash key",
        Some(_) => "the first number (8), the link id (4), the secret (16)",
    };
    let sealed = if scheme.is_ethernet() {
        "addresses (12 bytes), 88 B5 52 01, number (8), the rest"
    } else {
        "number (8 bytes), payload"
    };
    let weak = scheme.weakness().map_or("", |_| "  WEAK: see `rmauth analyze`");
    format!(
        "Scheme      {scheme}\n\
         Core        {design}\n\
         Flags       {flags}\n\
         Key         {key_bytes} bytes: {key}\n\
         Sealed      {sealed}, tag ({tag_bytes}); byte 0 is in tdata[7:0]\n\
         Forgery     {guarantee}{weak}\n\
         \n\
         Payloads are not encrypted. A number that is used twice under one key allows forgery.",
        flags = design.flags(),
        key_bytes = scheme.key_bytes(),
        tag_bytes = scheme.tag_bytes(),
        guarantee = scheme.guarantee(),
    )
}
