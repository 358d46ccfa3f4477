// The scheme: what a core must answer to a message. `generator` is the golden model's matrix.
//
// A key has an entry for each tag bit, the first at the top. An entry is a position, or with
// COLUMN_KEY the generator's column at that position.
module definition (
  input  [`TAG_BITS*`ENTRY_BITS-1:0] key,
  input  [`SOURCE_BITS-1:0]          source,
  input  [`TAG_BITS-1:0]             pad, claim,
  output [`RESULT_BITS-1:0]          result,
  output [`WORD_BITS-1:0]            word
);
  wire [`TAG_BITS-1:0] selected;
  genvar i;
  for (i = 0; i < `TAG_BITS; i = i + 1) begin : select
    wire [`SOURCE_BITS-1:0] column;
`ifdef COLUMN_KEY
    assign column = key[i*`ENTRY_BITS +: `ENTRY_BITS];
`else
    generator generator (.position(key[i*`ENTRY_BITS +: `ENTRY_BITS]), .column(column));
`endif
    assign selected[i] = ^(source & column);
  end

`ifdef VERIFIER
  assign result = claim == (selected ^ pad);
`else
  assign result = selected ^ pad;
`endif

`ifdef CODEWORD
  encoder encoder (.*);
`else
  assign word = 0;
`endif
endmodule
