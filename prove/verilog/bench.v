// Runs one message through the datapath alone, from any state and amid any other data.
// The script shows that no register here moves without `advance`, and then ties it high.
module bench (
  input                             clk, advance,
  input [`TAG_BITS*`ENTRY_BITS-1:0] any_key,
  input [`LANES*`ENTRY_BITS-1:0]    any_entries,
  input [`SOURCE_BITS-1:0]          any_source,
  input [`TAG_BITS-1:0]             any_pad, any_claim,
  input                             any_continuing,
  output                            broken_datapath
);
  localparam ROW = `LANES * `ENTRY_BITS, KEY = `TAG_BITS * `ENTRY_BITS;
  // The script drives these from inside the core.
  wire [`RESULT_LANES-1:0] result_beat;
  wire [`WORD_BITS-1:0]    word_beat;

  reg [`BEATS+`STAGES-1:0] step = 1;
  always @(posedge clk) if (advance) step <= step << 1;
  wire feeding = step[`BEATS-1:0] != 0;

  wire [KEY-1:0]          key;
  wire [`SOURCE_BITS-1:0] source;
  wire [`TAG_BITS-1:0]    pad, claim;
  reg  [KEY+`SOURCE_BITS+2*`TAG_BITS-1:0] chosen = 0;
  assign {key, source, pad, claim} = step[0] ? {any_key, any_source, any_pad, any_claim} : chosen;
  always @(posedge clk) if (advance) chosen <= {key, source, pad, claim};

  ports ports (
    .clk(clk), .source(feeding ? source : any_source),
    .pad(feeding ? pad : any_pad), .claim(feeding ? claim : any_claim));

  // The script feeds these to the datapath, in place of the core's own.
  (* keep *) wire           continuing = feeding ? !step[0] : any_continuing;
  (* keep *) wire [ROW-1:0] entries;
`ifdef FOLDED
  wire [KEY+ROW-1:0] rows = {key, any_entries};
  reg  [ROW-1:0]     row;
  integer i;
  always @* begin
    row = any_entries;
    for (i = 0; i < `BEATS; i = i + 1) if (step[i]) row = rows[KEY-i*ROW +: ROW];
  end
  assign entries = row;
`else
  assign entries = key;
`endif

  wire [`RESULT_BITS-1:0] result, computed;
  wire [`WORD_BITS-1:0]   word;
  definition definition (.*);
  gather gather (.beat(result_beat), .result(computed), .*);
`ifndef CODEWORD
  assign word_beat = 0;
`endif
  assign broken_datapath = step[`BEATS+`STAGES-1] && {computed, word_beat} != {result, word};
endmodule
