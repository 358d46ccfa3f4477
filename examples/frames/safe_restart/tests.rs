use rmauth_golden::FrameKey;
use rmauth_hdl::Role;

use crate::end::{BLANK, End};
use crate::link::{self, STEP};
use crate::processor::Call::{MoveUp, NewKey, Service, Start};
use crate::processor::{Call, Firmware, Request};
use crate::{CORE_BEFORE_STORAGE, LIMIT_BEFORE_KEY, NO_STORED_LIMIT, forgery};

#[test]
fn through_thousands_of_cuts_no_number_is_sealed_twice_and_no_frame_delivered_twice() {
    let it = link::run(None, 2000, 1).unwrap();
    assert_eq!((it.sealed_twice, it.delivered_twice), (0, 0), "{it:?}");
    assert!(it.cuts_in_a_key > 100 && it.cuts_in_a_store > 200, "{it:?}");
    assert!(it.keys > 20 && it.sealed > 5000 && it.delivered > 1000, "{it:?}");
}

#[test]
fn a_driver_with_its_steps_out_of_order_fails() {
    for (edit, cuts) in [(CORE_BEFORE_STORAGE, 200), (NO_STORED_LIMIT, 100)] {
        let it = link::run(Some(edit), cuts, 1).unwrap();
        assert!(it.sealed_twice > 0 && it.delivered_twice > 0, "{}: {it:?}", edit.1);
    }
    // A verifier is seldom quick enough to deliver a frame between the limit and the key.
    assert!(link::run(Some(LIMIT_BEFORE_KEY), 100, 1).unwrap().sealed_twice > 0);
}

#[test]
fn a_reused_number_lets_a_command_pass_that_nobody_sent() {
    assert_eq!(forgery().unwrap(), Ok((0, "valve 2 to 99".into())));
}

/// A tagger alone, with two keys.
fn tagger(step: u64) -> (End, [FrameKey; 2]) {
    let design = link::design(Role::Tagger).unwrap();
    let end = End::new(&design, &Firmware::new(&design, None).unwrap(), step).unwrap();
    (end, [0, 1].map(|id| link::key(design.scheme(), id).unwrap()))
}

fn status_of(end: &mut End, call: Call) -> String {
    end.processor.call(call).unwrap();
    loop {
        if let Request::Idle { status, .. } = &end.processor.request {
            return status.clone();
        }
        end.clock().unwrap();
    }
}

/// Offers a frame if none waits, and gives its number unless it is held up.
fn seal(end: &mut End) -> Option<u64> {
    if end.input.is_empty() {
        end.input.push_back(vec![0; 8]);
    }
    let frame = (0..200).find_map(|_| end.clock().unwrap())?;
    frame.first_chunk().copied().map(u64::from_le_bytes)
}

#[test]
fn a_start_stops_unless_storage_holds_this_keys_limit() {
    let (mut end, [key, other]) = tagger(STEP);
    assert_eq!(status_of(&mut end, Service), "NOT_STARTED");
    for blank in [[0; 20], BLANK] {
        end.storage = blank;
        assert_eq!(status_of(&mut end, Start(7, &key)), "STORAGE_BLANK");
    }
    assert_eq!(status_of(&mut end, NewKey(7, &key)), "OK");
    let record = end.storage;
    let fields = [7, key.first_number() + STEP].map(u64::to_le_bytes).concat();
    assert_eq!(record[..], [&fields[..], &crc32fast::hash(&fields).to_le_bytes()].concat());

    end.cut_power().unwrap();
    assert_eq!(status_of(&mut end, NewKey(7, &key)), "KEY_NOT_NEW");
    assert_eq!(status_of(&mut end, Start(8, &other)), "OTHER_KEY");
    for call in [Start(7, &key), NewKey(7, &key), NewKey(8, &other)] {
        end.storage[9] ^= 1;
        assert_eq!(status_of(&mut end, call), "STORAGE_DAMAGED");
        (end.storage, end.failure_odds) = (record, 1);
        assert_eq!(status_of(&mut end, call), "STORAGE_FAILED");
        end.failure_odds = u32::MAX;
    }
    assert_eq!((seal(&mut end), end.storage), (None, record));

    assert_eq!(status_of(&mut end, Start(7, &key)), "OK");
    assert_eq!(seal(&mut end), Some(key.first_number() + STEP));
    assert_eq!(status_of(&mut end, NewKey(8, &other)), "OK");
    assert_eq!(seal(&mut end), Some(other.first_number()));
}

#[test]
fn the_limit_rises_before_it_is_reached_and_never_falls() {
    let (mut end, [key, _]) = tagger(STEP);
    let first = key.first_number();
    assert_eq!(status_of(&mut end, NewKey(0, &key)), "OK");
    let mut records = Vec::new();
    for number in first..first + 3 * STEP {
        assert_eq!((seal(&mut end), &*status_of(&mut end, Service)), (Some(number), "OK"));
        records.push(end.storage);
    }
    records.dedup();
    assert_eq!(records.len(), 6, "one store for each half step");

    assert_eq!(status_of(&mut end, MoveUp(0, &key, first + 100)), "OK");
    assert_eq!(seal(&mut end), Some(first + 100));
    assert_eq!(status_of(&mut end, MoveUp(0, &key, 0)), "OK");
    assert_eq!(seal(&mut end), Some(first + 100 + STEP));
    end.reset_core();
    assert_eq!(status_of(&mut end, Service), "NOT_STARTED");

    assert_eq!(status_of(&mut end, MoveUp(0, &key, u64::MAX - 1)), "OK");
    assert_eq!([seal(&mut end), seal(&mut end)], [Some(u64::MAX - 1), None]);
    assert_eq!(status_of(&mut end, Service), "OUT_OF_NUMBERS");
    assert_eq!(status_of(&mut end, Start(0, &key)), "OUT_OF_NUMBERS");
    assert_eq!(seal(&mut end), None);
}

#[test]
fn a_step_of_zero_and_a_core_that_does_not_answer_are_named() {
    let (mut end, [key, _]) = tagger(0);
    assert_eq!(status_of(&mut end, NewKey(0, &key)), "NO_STEP");

    // A key goes in between frames, and this one's last beat never comes.
    let (mut end, _) = tagger(STEP);
    assert_eq!(status_of(&mut end, NewKey(0, &key)), "OK");
    end.input.push_back(vec![0; 800]);
    while !end.core.bit("m_axis_frame_tvalid") {
        end.clock().unwrap();
    }
    end.input.clear();
    assert_eq!(status_of(&mut end, Start(0, &key)), "TIMED_OUT");
}
