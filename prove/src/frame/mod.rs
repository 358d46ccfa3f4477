//! What is proved of a frame core. Its control and the payload's way through are proved for all
//! traffic. Tags and verdicts are shown for all values, in runs whose lengths and timing are fixed.
//!
//! Each [`stage`] around it is proved apart, for any core that keeps the rules proved here.

mod beat;
mod bench;
mod definition;
mod former_names;
mod lemmas;
mod order;
mod scenes;
mod script;
mod stage;
mod tour;
mod workout;

use rmauth_golden::Keying;
use rmauth_hdl::{FrameDesign, Role};

pub(crate) use former_names::FORMER_NAMES;

use crate::Property::{
    Cipher, Count, Handshake, Key, Limit, Numbers, Order, Overflow, Payload, Progress, Replay, Tag,
    Verdict,
};
use crate::plan::{Plan, defines, verilog};
use crate::yosys::Part;

/// A plan for the core that makes the tags, and one for each stage from there outward.
pub(crate) fn plans(design: &FrameDesign) -> Vec<Plan> {
    let (mut plans, mut design) = (Vec::new(), design.clone());
    while let Some((plan, inside)) = stage::outermost(&design, plans.len()) {
        plans.insert(0, plan);
        design = inside;
    }
    plans.insert(0, plan(&design, plans.len()));
    plans
}

fn plan(design: &FrameDesign, depth: usize) -> Plan {
    let scheme = design.scheme();
    let (warm_up, cipher) = match scheme.keying() {
        Keying::Pads => (0, None),
        // Twice the clocks for the cipher's 512 first steps.
        Keying::Grain => (512 / design.width(), Some(Cipher)),
    };
    let patience = warm_up + 8 * scheme.added_bytes() / design.width() + 40;
    let sizes = [("FULL_BEATS", 8 * scheme.max_bytes() / design.width()), ("PATIENCE", patience)];
    let options = [
        ("GRAIN", cipher.is_some()),
        ("BUFFERS", buffers(design)),
        ("BANKS", design.has_mark_in_ram()),
    ];
    let mut properties = vec![Handshake, Progress, Key, Overflow, Order];
    properties.extend(match design.role() {
        Role::Tagger => &[Count][..],
        Role::Verifier => &[Verdict, Replay],
    });
    properties.extend(cipher);
    let (key_bytes, toured, played) = (scheme.key_bytes(), design.clone(), design.clone());
    Plan {
        name: "checks",
        part: Part { depth, is_stage: false },
        header: ports(design) + &defines(&sizes, &options),
        sources: verilog![
            "." / "streams.v",
            "." / "key_status.v",
            "frame" / "ports.v",
            "frame" / "traffic.vh",
            "frame" / "key_rules.v",
            "frame" / "buffer.v",
            "frame" / "fifo.v",
            "frame" / "order.vh",
            "frame" / "order_intake.v",
            "frame" / "order_delay.v",
            "frame" / "order_fifo.v",
            "frame" / "cipher.v",
            "frame" / "covers.v",
            "frame" / "checks.v"
        ]
        .into(),
        properties,
        bounded: vec![Numbers, Tag, Payload],
        runs: Some(Box::new(move |core, property, deadline| {
            scenes::try_all(&played, core, property, deadline)
        })),
        premises: &[],
        assumptions: match design.role() {
            Role::Tagger => &[],
            Role::Verifier => {
                &[(Order, Verdict), (Limit, Order), (Limit, Replay), (Limit, Verdict)]
            }
        },
        lemmas: lemmas::of(design),
        covers: tour::COVERS,
        stored: &[],
        workout: Some(Box::new(move |circuit, _, _| workout::workout(circuit, key_bytes))),
        tour: Some(Box::new(move |circuit| tour::tour(&toured, circuit))),
        depth: key_bytes + 2 * patience,
    }
}

/// The part of a header that says which ports there are.
fn ports(design: &FrameDesign) -> String {
    let scheme = design.scheme();
    let sizes = [
        ("WIDTH", design.width()),
        ("TAG_BITS", scheme.tag_bits()),
        ("KEY_BYTES", scheme.key_bytes()),
    ];
    let options = [
        ("VERIFIER", design.role() == Role::Verifier),
        ("PADS", scheme.needs_pads()),
        ("KEEP", design.width() > 8),
        ("REGISTERS", design.has_registers()),
        ("FILTERS", filters(design)),
    ];
    format!("// {}\n{}", design.flags(), defines(&sizes, &options))
}

/// Whether it has the pins `frame_unsealed` and `frame_dropped`.
fn filters(design: &FrameDesign) -> bool {
    design.role() == Role::Verifier && design.scheme().is_ethernet()
}

fn buffers(design: &FrameDesign) -> bool {
    design.role() == Role::Verifier && !design.is_cut_through()
}
