use super::*;

#[test]
fn every_spelling_reads_alike() {
    let spellings = "0x2a 0X2A 0x00_2a 0b10_1010 6'h2A 'h2a 8'd42 6'b101010 6'o52 8'sh2a";
    for text in spellings.split(' ').chain([" 6 'h 2a "]) {
        assert_eq!(Bits::parse(text, 6).unwrap(), bits(42, 6), "{text}");
    }
    assert_eq!(Bits::parse("1", 6).unwrap(), bits(1, 6));
    assert_eq!(Bits::parse("00", 6).unwrap(), bits(0, 6));
}

#[test]
fn doubtful_values_are_refused() {
    for text in ["10", "42", "2a"] {
        assert_refused(Bits::parse(text, 8), "ambiguous");
    }
    for text in ["", "0x", "0b12", "8'hxx", "-1", "0x+1", "'é1", "8'"] {
        assert_refused(Bits::parse(text, 8), "not a bit vector");
    }
    assert_refused(Bits::parse("0x100", 8), "does not fit in 8 bits");
    assert_refused(Bits::parse("4'hff", 8), "does not fit in 4 bits");
    assert_refused(Bits::from_u64(8, 3), "does not fit in 3 bits");
}

#[test]
fn wide_values_print_and_compare_as_numbers() {
    let wide = Bits::parse("0x1_0000_0000_0000_0000", 70).unwrap();
    assert_eq!(wide.to_decimal(), "18446744073709551616");
    assert_eq!(wide.to_u64(), None);
    assert!(wide > bits(u64::MAX, 70));
    let five = bits(5, 9);
    assert_eq!(format!("{five} {five:b} {five:#x} {}", Bits::zeros(9)), "0x5 000000101 0x005 0x0");
    assert_eq!(Bits::from_words(3, &mut || u64::MAX).words(), [7]);
}
