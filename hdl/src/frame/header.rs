//! What the top of a frame core's Verilog says of it.

use rmauth_golden::Keying;

use crate::FrameDesign;
use crate::hardware::Heading;

pub(crate) fn heading(design: &FrameDesign) -> Heading {
    let (name, design) = (design.name().into(), design.clone());
    Heading { name, facts: Box::new(move || facts(&design)) }
}

fn facts(design: &FrameDesign) -> String {
    let scheme = design.scheme();
    let key = match scheme.keying() {
        Keying::Pads => "the first number (8), then the hash key",
        Keying::Grain => "the first number (8), the link id (4), the secret (16)",
    };
    let weak = scheme.weakness().map_or("", |_| "  WEAK: see `rmauth analyze`");
    format!(
        "Scheme      {scheme}\n\
         Core        {design}\n\
         Flags       {flags}\n\
         Key         {key_bytes} bytes: {key}\n\
         Sealed      number (8 bytes), payload, tag ({tag_bytes}); byte 0 is in tdata[7:0]\n\
         Forgery     {guarantee}{weak}\n\
         \n\
         Payloads are not encrypted. A number that is used twice under one key allows forgery.",
        flags = design.flags(),
        key_bytes = scheme.key_bytes(),
        tag_bytes = scheme.tag_bytes(),
        guarantee = scheme.guarantee(),
    )
}
