// Follows the key stream: which key is in force, and whether it is a good one.
module key_rules (
  input                                  clk, rst,
  input                                  beat, last,
  input      [`BEAT_BITS-1:0]            data,
  output reg [`TAG_BITS*`ENTRY_BITS-1:0] key = 0,
  output reg                             malformed = 0
);
  reg                             begun = 0;
  reg [$clog2(`TAG_BITS + 1)-1:0] positions = 0;

`ifdef MASK_KEY
  reg  [`POSITION_BITS-1:0] position = 0;
  wire                      found = data;
  wire                      out_of_range = 0;
  wire                      wrong_length = last != (position == `LENGTH - 1);
  always @(posedge clk)
    if (rst || (beat && last)) position <= 0;
    else if (beat) position <= position + 1;
`else
  wire [`POSITION_BITS-1:0] position = data;
  wire                      found = 1;
  wire                      wrong_length = 0;
`ifdef GAPS
  wire                      out_of_range = position >= `LENGTH;
`else
  wire                      out_of_range = 0;
`endif
`endif

`ifdef ASCENDING
  reg [`POSITION_BITS-1:0] previous = 0;
  wire                     descends = begun && position <= previous;
  always @(posedge clk) if (beat) previous <= position;
`else
  wire                     descends = 0;
`endif

  wire [`ENTRY_BITS-1:0] entry;
`ifdef COLUMN_KEY
  generator generator (.position(position), .column(entry));
`else
  assign entry = position;
`endif

  wire wrong_count = last ? positions + found != `TAG_BITS : positions + found > `TAG_BITS;
  always @(posedge clk) begin
    if (beat) begin
      begun <= !last;
      positions <= last ? 0 : positions + found;
      malformed <= (begun && malformed) || wrong_count || out_of_range || descends || wrong_length;
    end
    if (rst) {begun, positions, malformed} <= 0;
  end

  // Both forms leave a good key the same. The one that is like the core's needs fewer invariants.
`ifdef FOLDED
  genvar i;
  for (i = 0; i < `TAG_BITS; i = i + 1)
    always @(posedge clk)
      if (beat && found && positions == i) key[(`TAG_BITS-1-i)*`ENTRY_BITS +: `ENTRY_BITS] <= entry;
`else
  always @(posedge clk) if (beat && found) key <= {key, entry};
`endif
endmodule
