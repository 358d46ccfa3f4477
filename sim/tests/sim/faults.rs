//! The scoring can fail, and the traffic makes it do so.

use std::collections::HashSet;

use rmauth_sim::{Engine, Simulation};

use crate::designs::{design, options, run};
use crate::replay::Folder;

#[test]
fn the_traffic_catches_nearly_every_stuck_at_fault() {
    let simulation = Simulation::new(&design("m=16 r=1 l=16 independent")).unwrap();
    let coverage = simulation.fault_coverage(1, &|_, _| {}).unwrap();
    assert!(
        coverage.faults > 2000 && 100 * coverage.caught >= 99 * coverage.faults,
        "{coverage:?}"
    );
}

#[test]
fn a_failing_lane_fails_in_the_same_way_alone_and_in_its_waveform() {
    let design = design("m=3 r=2 l=3 codeword");
    let (sound, folder) = (Simulation::new(&design).unwrap(), Folder::new());
    let mut problems = HashSet::new();
    let faults = (2..).flat_map(|net| [format!("{net}=0"), format!("{net}=1")]);
    for broken in faults.map_while(|fault| sound.with_fault(fault.parse().unwrap()).ok()) {
        let mut options = options(8000, Engine::Netlist);
        let Some(violation) = run(&broken, &options).violation else { continue };
        problems.insert(violation.problem.clone());
        options.only_lane = violation.lane;
        let mut vcd = Vec::new();
        let alone = broken.random(&options, Some(&mut vcd), &|_, _| {}).unwrap();
        assert_eq!(alone.violation.as_ref(), Some(&violation));
        if violation.mismatch.is_some() {
            folder.write("lane.vcd", vcd);
            let seen = folder.check("lane.vcd", &design).unwrap().violation.unwrap();
            assert_eq!((seen.cycle, seen.mismatch), (violation.cycle, violation.mismatch));
        }
    }
    for symptom in [
        "m_axis_tag_tdata differs",
        "m_axis_codeword_tdata differs",
        "while idle",
        "without a source",
        "changed while it waited",
        "after a malformed key",
        "after a good key",
        "after reset",
        "keeps still",
        "did not transfer together",
    ] {
        assert!(problems.iter().any(|it| it.contains(symptom)), "{symptom}: {problems:#?}");
    }
}

#[test]
fn a_core_that_already_fails_has_no_coverage_and_no_fault_hides_another() {
    let sound = Simulation::new(&design("m=3 r=2 l=3 verifier")).unwrap();
    let stuck_net = sound.with_fault("40=1".parse().unwrap()).unwrap();
    let refusal = stuck_net.fault_coverage(7, &|_, _| {}).unwrap_err().to_string();
    assert_eq!(refusal, "the core fails with no fault injected");

    let stuck_flip_flop = sound.with_stuck_flip_flop(0, true).unwrap();
    assert!(stuck_net.with_stuck_flip_flop(0, true).is_err());
    assert!(stuck_flip_flop.with_stuck_flip_flop(1, true).is_err());
    assert!(stuck_flip_flop.with_fault("40=1".parse().unwrap()).is_err());
}
