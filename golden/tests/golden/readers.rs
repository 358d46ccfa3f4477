use rmauth_golden::{
    Title, decode_text, parse_matrix, parse_matrix_naming_titles, parse_vectors,
    parse_vectors_naming_titles, read_text,
};

use super::*;

#[test]
fn text_decodes_however_it_was_saved() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let files: [Vec<u8>; 7] = [
        "\u{feff}é 1\r\n0\r\n".into(),
        "é\u{a0}1\r0\r".into(),
        "é 1\r\r\n0\n\x1a".into(),
        utf16("\u{feff}é 1\r\n0\r\n", u16::to_le_bytes),
        utf16("\u{feff}é 1\n0\n", u16::to_be_bytes),
        utf16("é 1\n0\n", u16::to_le_bytes),
        utf16("é 1\n0\n", u16::to_be_bytes),
    ];
    for bytes in files {
        assert_eq!(decode_text(&bytes), "é 1\n0\n", "{bytes:?}");
    }
    assert_eq!(decode_text(b"# \xe9\n1"), "# \u{fffd}\n1");
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "12345").unwrap();
    assert_eq!(read_text(&file, 5).unwrap(), "12345");
    assert_refused(read_text(&file, 4), "limit of 4 bytes");
    std::fs::write(&file, b"\x89rmauth-key\r\n\x1a\nsecret").unwrap();
    assert_refused(read_text(&file, 99), "this is a key file");
}

#[test]
fn vector_files_read_however_they_were_saved() {
    for text in [
        "positions,pad,source,tag\n1 4 6,0x3,0x16,0x6",
        "Pad vectors\nsep=;\n\nPositions; PAD ;Source;Tag;\n;;;\n1,4,6;0x3;0x16;0x6;\n;;;\n",
        "note,tag,source,pad,positions\n# a \"comment\n\"a,\nb\",0x6,0x16,0x3,\"1, 4, 6\"\n",
        "positions\tpad\tsource\ttag\npositions\tpad\tsource\ttag\n1 4 6\t3'd3\t5'h16\t0b110\n",
        "\"positions\", \"pad\", \"source\", \"tag\"\n\"1 4 6\", \"0x3\", \"0x16\", \"0x6\"\n",
    ] {
        let rows = parse_vectors(&example(), text).unwrap();
        let [row] = rows.as_slice() else { panic!("{text}") };
        assert_eq!(row.key.rank().unwrap(), bits(27, 6));
        assert_eq!((&row.pad, &row.source), (&bits(3, 3), &bits(0x16, 5)));
        assert_eq!(row.tag, Some(bits(6, 3)));
    }
    let untagged = parse_vectors(&example(), "positions,pad,source\n\n\n1 4 6,0,1").unwrap();
    assert_eq!((untagged[0].line, &untagged[0].tag), (4, &None));
}

#[test]
fn bad_vector_files_name_the_cause_and_the_line() {
    for (text, words) in [
        ("1 4 6,0,0", "no header"),
        ("1 4 6,0,1\npositions,pad,source\n1 4 6,0,0", "line 1: this could be a vector"),
        ("no,positions,pad,source\n#1,1 4 6,0,0\n2,1 4 6,0,0", "line 2: this could be a comment"),
        ("positions,pad,source,note\n1 4 6,0,0,\"a\n1 4 6,0,1,b", "line 2: a quote opens"),
        ("positions,pad,source\n,,\n", "no vectors"),
        ("positions,source\n", "line 1: the header has no `pad`"),
        ("positions,pad,source,tags\n1 4 6,0,0,0", "name it `tag`"),
        ("positions,pad,source\n\n1 4 6,0x8,0", "line 3: pad: `0x8` does not fit"),
        ("positions,pad,source\n1 4 6,0,0\n#REF!,0,0", "line 3: `#REF!`"),
        ("positions,pad,source\n1,4,6,0,0", "line 2: this row has more cells"),
        ("positions,pad,source\n1 4 6,0,0\n,0,0", "line 3: `positions` is empty"),
    ] {
        assert_refused(parse_vectors(&example(), text), words);
    }
}

#[test]
fn matrices_read_as_each_tool_writes_them() {
    for text in [
        "1010\n0110",
        "Golay [23,12,7] code\n\n10 10 # top\n01 10\n",
        "```\n#TOP\n1010\n0110\n```\n",
        "[4, 2] code\n1010\n0110",
        "[4, 2] code\n[1 0 1 0\n 0 1 1 0]",
        "c0,c1,c2,c3\n1,0,1,0\n,,,\n0,1,1,0\n",
        "1;0;1;0;\n0;1;1;0;\n",
        "1 0 1 0; 0 1 1 0",
        "# savetxt\n1.000e+00 0.000e+00 1.000e+00 0.000e+00\n0.0 1.0 1.0 0.0\n",
        "[[1 0 1\n  0]\n [0 1 1\n  0]]",
        "[1 0\n 1 0]\n[0 1\n 1 0]",
        "array([[1., 0., 1., 0.],\n       [0., 1., 1., 0.]], dtype=float32)",
        "[[ True False  True False]\n [False  True  True False]]",
        "G = [1 0 1 0; 0 1 1 0]; % MATLAB",
        "G = [\n1, 0, ...\n 1, 0\n0 1 1 0\n];",
        "G =\n\n     1     0     1     0\n     0     1     1     0\n",
        "[1 0|1 0]\n[---+---]\n[0 1|1 0]",
        "G = matrix(GF(2), [(1,0,1,0), (0,1,1,0)])",
        "G := [ [ 1, 0, 1, 0 ],\n [ 0, 1, 1, 0 ] ] * Z(2);;",
        "[ [ Z(2)^0, 0*Z(2), Z(2)^0,\n 0*Z(2) ], [ 0*Z(2), Z(2)^0, Z(2)^0, 0*Z(2) ] ]",
        "int G[2][4] = {{1,0,1,0},\n {0,1,1,0}};",
        "G = [\n\"1010\",\n\"0110\",\n]",
        "Table 1, of 2024-10-01\n=====\n1010\n0110",
        " 1 . 1 .\n . 1 1 .",
    ] {
        assert_eq!(parse_matrix(text).ok(), Some(vec![bits(0b1010, 4), bits(0b0110, 4)]), "{text}");
    }
}

#[test]
fn each_skipped_title_is_named() {
    let mut titles = Vec::new();
    let mut note = |title: Title| titles.push(title.to_string());
    parse_matrix_naming_titles("# a comment\nMy code\nG =\n1010", &mut note).unwrap();
    let vectors = "Bob's run of 3 May\n,,\npositions,pad,source\n1 4 6,0,0";
    parse_vectors_naming_titles(&example(), vectors, &mut note).unwrap();
    let expected = [
        "line 2 is skipped as a title: `My code`",
        "line 1 is skipped as a title: `Bob's run of 3 May`",
    ];
    assert_eq!(titles, expected);
}

#[test]
fn a_row_of_the_greatest_length_goes_through_a_spec() {
    let row = format!("01{}", "0".repeat(65_534));
    let code = Code::from_rows(parse_matrix(&row).unwrap()).unwrap();
    assert_eq!(code.spec().generator, Some(vec![row]));
}

#[test]
fn bad_matrices_name_the_cause_and_the_line() {
    for (text, words) in [
        ("# nothing", "no rows"),
        ("1010\n\n011", "line 3: this row has 3 entries, but the first has 4"),
        ("1 0 2 0\n0 1 1 0", "line 1: `2`"),
        ("2 2 2 0\n0 1 1 0", "line 1: `2`"),
        ("[2 2 2 0]\n[0 1 1 0]", "line 1: `2`"),
        ("[[1 2] [2 2]\n[0 1]]", "line 1: `2`"),
        ("l010\n0110", "line 1: `l010`"),
        ("#N/A,0,1,0\n0,1,1,0", "line 1: `#N/A`"),
        ("1,0,1,0\n#DIV/0!,1,1,0", "line 2: `#DIV/0!`"),
        ("1 x\n0 1", "line 1: `x`"),
        ("1010\nH =\n0110", "line 2: `H`"),
        ("Generator: 1001101\n0101011", "line 1: `Generator:`"),
        ("first row 1 0 0 1\n0 1 0 1", "line 1: `first`"),
        ("G = 1001\n0101", "line 1: `G`"),
        ("Row: 10O1\n0101", "line 1: `Row:`"),
        ("constant G : t := (\"1001\",\n\"0101\");", "line 1: `constant`"),
        ("G = ['1001', '0101']", "line 1: `1001` could be a row or a part of one"),
        ("G = [0b1001, 0b0101]", "could be a row"),
        ("1001,0101\n0011,0110", "could be a row"),
        ("[[1 0 1]]\n[[0 1 1]]", "line 2: a second matrix"),
        ("1,,0,1\n,1,1,0", "line 1: a cell is empty"),
        ("[1001 0101]", "one row or several"),
        ("2 4\n1 0 1 0\n0 1 1 0", "line 1: `2 4` looks like the matrix's size"),
        ("7 3\n3 4\n1 1 1 2 2 2 3", "alist"),
        ("[[1 0 ... 1 0]]", "not printed"),
        ("[[1 0]\n [0 1]", "never closed"),
        ("[1 0; 1 1]'", "operation"),
        ("matrix(GF(2), 2, 2, [1,0,1,1])", "flat list"),
        ("G =\n Columns 1 through 2\n 1 0", "blocks of columns"),
        (&"1".repeat(65_537), "at most 65536"),
        (&"1\n".repeat(4097), "at most 4096"),
    ] {
        assert_refused(parse_matrix(text), words);
    }
}
