// The first part of `order`: from the input port to the beat delay. The beats shown to that are
// each frame's payload, in order. A tagger puts a number's beats before them, and a verifier leaves
// out the number and the tag.
module order_intake (
  input                 clk, rst, started, beat, in_last,
  input  [`WIDTH-1:0]   in_data,
  input  [`WIDTH/8-1:0] in_keep,
  input                 shown, shown_last,
  input  [`WIDTH-1:0]   shown_data,
  input  [`WIDTH/8-1:0] shown_keep,
  // This beat on the port is not part of a number.
  output                takes,
  output                broken
);
  localparam LANES = `WIDTH / 8, NUMBER_BEATS = 8 / LANES;
  reg  [3:0] number_beats = 0;
  wire       has_number = number_beats == NUMBER_BEATS;
`ifdef VERIFIER
  localparam TAG_BYTES = `TAG_BITS / 8;
  assign takes = beat && has_number;
  wire gives = shown, steps = beat, ends = in_last;
`else
  localparam TAG_BYTES = 0;
  assign takes = beat;
  wire gives = shown && has_number, steps = shown, ends = shown_last;
`endif
  always @(posedge clk) number_beats <= rst || (steps && ends) ? 0 : number_beats + (steps && !has_number);

  // A wrongly packed beat counts as a full one.
  wire       is_packed = in_keep[0] && (in_keep & (in_keep + 1'b1)) == 0;
  wire [3:0] in_bytes = LANES > 1 && in_last && is_packed ? $countones(in_keep) : LANES;

  // The bytes that have been taken and not shown, and the beats that they came in, the newest lowest.
  localparam DEPTH = (TAG_BYTES + LANES - 1) / LANES + 3;
  reg  [5:0]              held = 0;
  reg                     has_ended = 0;
  reg  [DEPTH*`WIDTH-1:0] history = 0;
  wire [5:0]              payload = held > TAG_BYTES ? held - TAG_BYTES : 0;
  wire                    is_over = has_ended && payload <= (gives ? LANES : 0);
  always @(posedge clk) begin
    held <= (is_over ? 0 : gives ? held - LANES : held) + (takes ? in_bytes : 0);
    has_ended <= takes ? in_last : has_ended && !is_over;
    if (takes) history <= {history, in_data};
    if (rst) {held, has_ended} <= 0;
  end

  wire [5:0]        age = (held - 1'b1) >> $clog2(LANES);
  wire [`WIDTH-1:0] oldest = history >> age * `WIDTH;
  wire [LANES-1:0]  kept, differs;
  for (genvar i = 0; i < LANES; i = i + 1) begin : lane
    assign kept[i] = payload > i;
    assign differs[i] = kept[i] && shown_data[8*i +: 8] != oldest[8*i +: 8];
  end
  wire is_wrong = !kept[has_ended ? 0 : LANES-1] || shown_keep != kept || shown_last != is_over || differs != 0;

  // A verifier's last beats wait for the pad store, and `order_delay` allows no authentic verdict without them.
  wire is_late;
  watchdog #(3) tail (.waiting(!rst && has_ended && TAG_BYTES == 0), .expired(is_late), .*);
  assign broken = started && (is_late || held > DEPTH * LANES || (takes && has_ended && !is_over)
    || (gives ? is_wrong : shown && shown_last));
endmodule
