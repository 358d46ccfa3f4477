use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rmauth_constraints::{Board, Error, Part, Pins};

const PCF: &str = "set_io clk J3\nset_io -pullup yes uart_rx B10\nset_io uart_tx B12\n";
const LPF: &str = r#"LOCATE COMP "clk" SITE "G2";
LOCATE COMP "uart_rx" SITE "M1";
IOBUF PORT "uart_rx" IO_TYPE=LVCMOS33 PULLMODE=UP;
LOCATE COMP "uart_tx" SITE "L4";
"#;

fn read(device: &str, text: &str) -> Result<Pins, Error> {
    Ok(Board::new(Part::new(device, None)?, "12MHz".parse()?, text)?.pins().clone())
}

#[test]
fn every_spelling_of_a_pcf_reads_alike() {
    for text in [
        PCF,
        "Pins of my board\n\nSET_IO CLK j3\nset_io UART_RX b10 -PULLUP 1\n\tset_io\tuart_tx\tB12",
        "set_io -nowarn clk J3; set_io -pullup yes uart_rx B10; set_io uart_tx B12; # all",
        "set_io --warn-no-port {clk} J3 -io_std SB_LVCMOS // iCEcube2\nset_frequency clk 12\n\
         set_io -pullup yes \"uart_rx\" B10\nset_io uart_tx B12\nset_io uart_tx B12",
    ] {
        assert_eq!(read("hx8k", text).unwrap().to_string(), PCF, "{text}");
    }
}

#[test]
fn every_spelling_of_an_lpf_reads_alike() {
    for text in [
        LPF,
        "BLOCK RESETPATHS ;\nlocate comp clk site g2; FREQUENCY PORT \"clk\" 12.0 MHz;\n\
         LOCATE COMP \"uart_rx\"\n  SITE \"M1\" ; # to the FTDI\nLOCATE COMP “uart_tx” SITE “L4”\n\
         IOBUF PORT \"uart_rx\" pullmode = up;\nIOBUF PORT \"UART_RX\" IO_TYPE=LVCMOS33",
    ] {
        assert_eq!(read("ecp5-25k", text).unwrap().to_string(), LPF, "{text}");
    }
}

#[test]
fn an_lpf_keeps_its_voltages() {
    let text = format!("{LPF}IOBUF ALLPORTS IO_TYPE=LVCMOS18;\nSYSCONFIG CONFIG_IOVOLTAGE=1.8;");
    let written = read("ecp5-25k", &text).unwrap().to_string();
    for line in [
        "SYSCONFIG CONFIG_IOVOLTAGE=1.8;",
        "IOBUF PORT \"clk\" IO_TYPE=LVCMOS18;",
        "IOBUF PORT \"uart_rx\" IO_TYPE=LVCMOS33 PULLMODE=UP;",
    ] {
        assert!(written.contains(line), "{written}");
    }
}

#[test]
fn a_vendors_full_list_may_name_other_ports_and_share_their_pins() {
    let pins = read("hx8k", &format!("{PCF}set_io led[0] B5\nset_io osc J3\n")).unwrap();
    assert_eq!(pins.to_string(), PCF);
    assert_eq!(pins.unused(), ["led[0]", "osc"]);
}

#[test]
fn what_concerns_another_design_is_dropped() {
    for line in [
        r#"PROHIBIT SITE "A10";"#,
        r#"PERIOD PORT "clk" 40 ns;"#,
        r#"DEFINE PORT GROUP "g" "uart_tx";"#,
        "MAXDELAY FROM PORT \"uart_rx\"\n  10 ns;",
        r#"LOCATE COMP "bank" SITE "A10"; LOCATE COMP frequency SITE A11;"#,
        r#"LOCATE UGROUP "cpu" REGION "left"; IOBUF GROUP "ddr" IO_TYPE=SSTL15_I;"#,
        r#"IOBUF PORT "dq" BANK=3; USERCODE ASCII "a;#b";"#,
        "/* LOCATE COMP \"led_ready\" SITE \"B2\";\n LOCATE COMP \"clk\" SITE \"B3\"; */",
    ] {
        let pins = read("ecp5-25k", &format!("{line}\n{LPF}{line}")).unwrap();
        assert_eq!((pins.to_string().as_str(), pins.skipped()), (LPF, &[][..]), "{line}");
    }
    let pins = read("hx8k", &format!("My pins\n{PCF}set_io_ff a\nset_io bus 1 2")).unwrap();
    assert_eq!(pins.to_string(), PCF);
    assert_eq!(pins.skipped(), ["`My` on line 1", "`set_io_ff` on line 5"]);
}

#[test]
fn a_group_passes_its_voltage_to_its_ports() {
    let text = format!("{LPF}DEFINE PORT GROUP g \"uart_t*\";\nIOBUF GROUP g IO_TYPE=LVCMOS18;");
    let written = read("ecp5-25k", &text).unwrap().to_string();
    assert_eq!(written, format!("{LPF}IOBUF PORT \"uart_tx\" IO_TYPE=LVCMOS18;\n"));
}

#[test]
fn mistakes_are_named_with_their_line() {
    let pcf = |last: &str| read("hx8k", &format!("{PCF}{last}"));
    let lpf = |last: &str| read("ecp5-25k", &format!("{LPF}{last}"));
    for (result, message) in [
        (pcf("set_io clk J4"), "line 4: clk is already on pin J3"),
        (pcf("set_io led_ready j3"), "line 4: pin J3 is already taken by clk"),
        (pcf("set_io led_ready"), "line 4: expected `set_io PORT PIN`"),
        (pcf("set_io led_ready $(ls)"), "line 4: `$(ls)` is not a pin's name"),
        (pcf("set_io -pullup maybe led_ready B5"), "line 4: `-pullup maybe` is not supported"),
        (pcf("set_oi led_ready B5"), "line 4: `set_oi` is not a command of a PCF file"),
        (pcf("set_frequency clk 48"), "runs clk at 48 MHz, but the board's clock is 12 MHz"),
        (lpf("LOCATE COMP \"led_ready\";"), "line 5: expected `LOCATE COMP"),
        (lpf("LOCATE \"led_ready\" SITE \"B2\";"), "line 5: expected `LOCATE COMP"),
        (lpf("/* LEDs\nLOCATE COMP led_ready SITE B2;"), "line 5: `/*` is never closed"),
        (lpf("IOBUF PORT \"clk\" IO_TYPE;"), "line 5: expected settings"),
        (lpf("IOBUF PORT clk IO_TYPE=LVCMOS3;"), "line 5: IO_TYPE cannot be LVCMOS3: try LVCMOS33"),
        (lpf("LOCTE COMP led_ready SITE B2;"), "line 5: `LOCTE` is not a command of an LPF"),
        (read("hx8k", LPF), "line 1: `LOCATE` is not a command of a PCF file"),
        (read("ecp5-25k", PCF), "line 1: `set_io` is not a command of an LPF file"),
        (read("hx8k", "set_io clk J3"), "uart_rx is unconstrained: add a line such as `set_io"),
        (read("ecp5-25k", ""), "clk is unconstrained: add a line such as `LOCATE"),
    ] {
        let found = result.unwrap_err().to_string();
        assert!(found.contains(message), "{found}");
    }
}

const WORDS: &str = "((set_io|set_frequency|LOCATE COMP|SITE|IOBUF|PORT|ALLPORTS|SYSCONFIG|\
    FREQUENCY|-pullup|yes|clk|led_ready|[A-C][1-3]|12|\\PC{1,3})[ \n;=\"#]){0,8}";

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn whatever_is_accepted_is_written_so_that_it_reads_back(tail in WORDS) {
        for (device, start) in [("hx8k", PCF), ("ecp5-25k", LPF)] {
            if let Ok(pins) = read(device, &format!("{start}{tail}")) {
                let written = pins.to_string();
                prop_assert_eq!(read(device, &written).unwrap().to_string(), written);
            }
        }
    }
}
