use rmauth_golden::Keying;
use rmauth_hdl::{AnySpec, FrameDesign, FrameDesignSpec, Role};

fn design(
    keying: Keying,
    role: Role,
    width: usize,
    tag_bits: usize,
    max_bytes: usize,
) -> FrameDesign {
    let mut spec = FrameDesignSpec::default();
    (spec.scheme.keying, spec.scheme.tag_bits) = (Some(keying), Some(tag_bits));
    (spec.scheme.max_bytes, spec.core.role) = (Some(max_bytes), Some(role));
    spec.core.width = Some(width);
    spec.build().unwrap()
}

#[test]
fn every_shape_elaborates_with_the_ports_of_its_role() {
    let pads = [8, 16, 32, 64].into_iter().flat_map(|width| {
        [(8, 1), (72, 65_535), (128, 33)].map(|(l, max)| (Keying::Pads, width, l, max))
    });
    for (keying, width, l, max) in pads.chain([8, 16].map(|it| (Keying::Grain, it, 64, 1536))) {
        for role in [Role::Tagger, Role::Verifier] {
            let ports = design(keying, role, width, l, max).core().unwrap().ports();
            let bits = |name: &str| ports.iter().find(|it| it.name == name).map(|it| it.width);
            assert_eq!(bits("m_axis_frame_tdata"), Some(width));
            assert_eq!(bits("s_axis_frame_tkeep"), (width > 8).then_some(width / 8));
            assert_eq!(bits("s_axis_pad_tdata"), (keying == Keying::Pads).then_some(l));
            assert_eq!(bits("accepted_number"), (role == Role::Verifier).then_some(64));
        }
    }
}

/// Every delay is a difference of two named cycles, and one that would be negative panics.
#[test]
fn the_timing_works_out_for_every_tag_length() {
    for (width, tag_bytes) in
        [8, 16, 32, 64].into_iter().flat_map(|it| (1..=16).map(move |l| (it, l)))
    {
        for role in [Role::Tagger, Role::Verifier] {
            design(Keying::Pads, role, width, 8 * tag_bytes, 200).core().unwrap();
        }
    }
}

#[test]
fn the_presets() {
    for (preset, role) in ["frames-1g", "frames-10g"]
        .into_iter()
        .flat_map(|it| [(it, Role::Tagger), (it, Role::Verifier)])
    {
        let AnySpec::Frame(mut spec) = AnySpec::preset(preset).unwrap() else { panic!("{preset}") };
        spec.core.role = Some(role);
        let verilog = spec.build().unwrap().core().unwrap().verilog();
        let verilog = verilog.replace(env!("CARGO_PKG_VERSION"), "VERSION");
        insta::assert_snapshot!(format!("{preset}-{role}"), verilog);
    }
}
