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

  // The three forms are equal. The solver does best with the one that the core resembles.
`ifdef PIPELINE
  wire [2**`POSITION_BITS-1:0] entry_at;
  for (i = 0; i < 2**`POSITION_BITS; i = i + 1) begin : encode
    wire [`POSITION_BITS-1:0] position = i;
    wire [`SOURCE_BITS-1:0]   column;
    generator generator (.position(position), .column(column));
    assign entry_at[i] = ^(source & column);
  end
`endif
  for (i = 0; i < `TAG_BITS; i = i + 1) begin : select
    wire [`ENTRY_BITS-1:0] entry = key[i*`ENTRY_BITS +: `ENTRY_BITS];
`ifdef PIPELINE
    assign selected[i] = entry_at[entry];
`elsif COLUMN_KEY
    assign selected[i] = ^(source & entry);
`else
    wire [`SOURCE_BITS-1:0] column;
    generator generator (.position(entry), .column(column));
    assign selected[i] = ^(source & column);
`endif
  end

`ifdef VERIFIER
  assign result = claim == (selected ^ pad);
`else
  assign result = selected ^ pad;
`endif

`ifdef CODEWORD
  for (i = 0; i < `WORD_BITS; i = i + 1) assign word[`WORD_BITS-1-i] = entry_at[i];
`else
  assign word = 0;
`endif
endmodule
