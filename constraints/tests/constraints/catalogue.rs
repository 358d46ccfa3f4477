use rmauth_constraints::{Board, Frequency, Part, Port};

#[test]
fn the_boards_have_their_makers_clocks_and_uarts() {
    let facts = |board: &Board| {
        let sites =
            [Port::Clk, Port::UartRx, Port::UartTx].map(|it| board.pins().site(it).unwrap());
        format!("{}: {}, {}, {}", board.name(), board.part(), board.clock(), sites.join(" "))
    };
    assert_eq!(
        Board::all().iter().map(facts).collect::<Vec<_>>(),
        [
            "icebreaker: up5k sg48, 12 MHz, 35 6 9",
            "icestick: hx1k tq144, 12 MHz, 21 9 8",
            "hx8k-breakout: hx8k ct256, 12 MHz, J3 B10 B12",
            "upduino-v3: up5k sg48, 12 MHz, 20 15 14",
            "tinyfpga-bx: lp8k cm81, 16 MHz, B2 A2 A1",
            "ulx3s: ecp5-25k CABGA381 grade 6, 25 MHz, G2 M1 L4",
        ]
    );
    assert!(Board::all().iter().all(|board| board.pins().unused().is_empty()));
}

#[test]
fn the_upduino_keeps_its_flash_off_the_uart() {
    assert_eq!(Board::named("UPduino_v3").unwrap().pins().site(Port::FlashCs), Some("16"));
}

#[test]
fn an_unknown_name_lists_the_known_ones() {
    assert!(Board::named("arty").unwrap_err().to_string().contains("tinyfpga-bx or ulx3s"));
    assert!(Part::new("xc7", None).unwrap_err().to_string().contains("use hx1k, "));
    let message = Part::new("UP5K", Some("ct256")).unwrap_err().to_string();
    assert_eq!(message, "the up5k has no package `ct256`: use sg48 or uwg30");
}

#[test]
fn a_part_has_the_slowest_of_its_own_speed_grades_unless_told() {
    let part = |device| Part::new(device, None).unwrap();
    let grades = ["hx8k", "ecp5-um-45k", "ecp5-um5g-85k"].map(|it| part(it).speed_grade());
    assert_eq!(grades, [None, Some(6), Some(8)]);
    assert_eq!(part("ecp5-25k").at_speed(8).unwrap().to_string(), "ecp5-25k CABGA381 grade 8");
    for (device, grade, advice) in [
        ("ecp5-25k", 9, "use 6, 7 or 8"),
        ("ecp5-um5g-25k", 6, "use 8"),
        ("hx8k", 6, "--speed out"),
    ] {
        assert!(part(device).at_speed(grade).unwrap_err().to_string().ends_with(advice));
    }
}

#[test]
fn clock_rates_are_read_as_people_type_them() {
    for text in ["12", "12MHz", "12 mhz", "12M", "12000kHz", "12_000_000", "12e6", "12000000Hz"] {
        assert_eq!(text.parse::<Frequency>().unwrap().hz(), 12_000_000, "{text}");
    }
    for text in ["", "0", "-12", "12000", "12,5", "nan", "inf", "12 bogomips", "1e99", "é"] {
        assert!(text.parse::<Frequency>().is_err(), "{text}");
    }
}
