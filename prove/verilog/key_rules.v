// Follows the key stream: which key is in force, and whether it is a good one.
module key_rules (
  input                                  clk, rst,
  input                                  beat, last,
  input      [`BEAT_BITS-1:0]            data,
  input                                  taken, key_loaded, key_error,
  output reg [`TAG_BITS*`ENTRY_BITS-1:0] key = 0,
  // A key passed for good without l valid positions, or with them in a wrong order or mask.
  output                                 broken_count, broken_order
);
  // Cycles that a core may take to judge a key.
  localparam SETTLING = 15;

  reg                             begun = 0;
  reg                             complete = 0;
  reg [$clog2(`TAG_BITS + 1)-1:0] positions = 0;
  reg                             miscounted = 0;
  reg                             misordered = 0;
  reg [$clog2(SETTLING + 1)-1:0]  age = 0;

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
  integer i;
  always @(posedge clk) begin
    if (complete && age != SETTLING) age <= age + 1;
    if (beat) begin
      begun <= !last;
      complete <= last;
      age <= 0;
      positions <= last ? 0 : positions + found;
      miscounted <= (begun && miscounted) || wrong_count || out_of_range;
      misordered <= (begun && misordered) || descends || wrong_length;
    end
    if (rst) {begun, complete, positions, miscounted, misordered} <= 0;
    // Both forms leave a good key the same. The solver does best with the core's own.
    if (beat && found) begin
`ifdef FOLDED
      for (i = 0; i < `TAG_BITS; i = i + 1)
        if (positions == i) key[(`TAG_BITS-1-i)*`ENTRY_BITS +: `ENTRY_BITS] <= entry;
`else
      key <= {key, entry};
`endif
    end
  end

  wire in_use = taken || key_loaded;
  wire unreported = complete && age == SETTLING && !key_error;
  assign broken_count = (in_use && !complete) || (miscounted && (in_use || unreported));
  assign broken_order = misordered && (in_use || unreported);
endmodule
