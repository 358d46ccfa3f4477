// The last BEATS values that entered the outlet, as one result.
module gather (input clk, advance, input [`RESULT_LANES-1:0] beat, output [`RESULT_BITS-1:0] result);
  localparam WIDTH = (`RESULT_BITS + `RESULT_LANES - 1) / `RESULT_LANES * `RESULT_LANES;
  reg  [WIDTH-1:0] earlier = 0;
  wire [WIDTH-1:0] beats = {earlier, beat};
  always @(posedge clk) if (advance) earlier <= beats;
  assign result = beats[WIDTH-1 -: `RESULT_BITS];
endmodule

// Follows messages from the ports to the outlet, and checks that the datapath meets each of them
// under the conditions that `bench` sets up.
module guide (
  input                             clk, rst, offered, taken, key_beat,
  input [`TAG_BITS*`ENTRY_BITS-1:0] key,
  output                            due, on_the_way,
  output [`RESULT_BITS-1:0]         due_result,
  output [`WORD_BITS-1:0]           due_word,
  output                            off_the_clock,
  // One for each bit of an entry: apart, they are proved much sooner.
  output [`ENTRY_BITS-1:0]          misfed
);
  localparam ROW = `LANES * `ENTRY_BITS;
  // The script joins these to wires inside the core.
  wire                     advance, continuing;
  wire [ROW-1:0]           entries;
  wire [`RESULT_LANES-1:0] result_beat;
  wire [`WORD_BITS-1:0]    word_beat;

  reg [`STAGES-1:0] stages = 0;
  always @(posedge clk)
    if (rst) stages <= 0;
    else if (advance) stages <= {stages, taken};
  assign due = advance && stages[`STAGES-1];
  assign on_the_way = stages != 0;
  assign off_the_clock = taken && !advance;
  assign due_word = word_beat;
  gather gather (.beat(result_beat), .result(due_result), .*);

  localparam SPARE = `BEATS * ROW - `TAG_BITS * `ENTRY_BITS;
  wire [`BEATS*ROW-1:0] rows = key << SPARE;
  wire [`BEATS*ROW-1:0] used = {`BEATS*ROW{1'b1}} << SPARE;
  genvar b, i;
  for (b = 0; b < `ENTRY_BITS; b = b + 1) begin : entry_bit
    localparam [`ENTRY_BITS-1:0] BIT = 1'b1 << b;
    wire [`BEATS-1:0] shows_row;
    for (i = 0; i < `BEATS; i = i + 1) begin : beat
      localparam AT = (`BEATS - 1 - i) * ROW;
      assign shows_row[i] = ((entries ^ rows[AT +: ROW]) & used[AT +: ROW] & {`LANES{BIT}}) == 0;
    end
`ifdef FOLDED
    // Bit i: beats 0 to i of the message on the ports have gone in, each with its row of the key.
    reg  [`BEATS-1:0] fed = 0;
    wire [`BEATS-1:0] feeding = offered ? shows_row & (continuing ? fed << 1 : 1) : 0;
    always @(posedge clk)
      if (rst || taken || key_beat) fed <= 0;
      else if (advance) fed <= feeding;
    assign misfed[b] = taken && !feeding[`BEATS-1];
`else
    assign misfed[b] = (taken || on_the_way) && (!shows_row || key_beat);
`endif
  end
endmodule
