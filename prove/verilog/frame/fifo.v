// A FIFO never overflows, and never gives out a beat that it does not hold. Its input cannot be
// stalled: `room` falls early enough for all the beats that are still under way.
module fifo #(parameter HOLDS_FRAMES = 0) (
  input        clk, rst, started, push, room,
  output       broken, lemma,
  // The beats since there was last room, and the most that the control before the FIFO allows.
  output reg [6:0] late = 0,
  input  [6:0] latest,
  // The first three are inside the core, like `commit_n` and `has_beat`.
  output       pop,
  output [17:0] written, read, held, readable
);
  // A mask has a one for each bit that the core's wire has.
  wire [17:0] written_mask, read_mask, commit_n, commit_n_mask;
  wire        has_beat;

  // The write pointer follows a reset one cycle late.
  reg was_reset = 1, pushed = 0;
  assign held = was_reset ? 18'd0 : (written - read) & written_mask;
  assign readable = HOLDS_FRAMES ? (~commit_n - read) & written_mask : held;
  reg [17:0] held_with_room = 0;
  always @(posedge clk) begin
    {was_reset, pushed} <= {rst, push};
    late <= (room ? 7'd0 : late) + push;
    if (room) held_with_room <= held;
    if (rst) {late, held_with_room} <= 0;
  end

  assign broken = started && ((push && held == written_mask) || (pop && readable == 0) || readable > held);
  assign lemma = broken || (started && ((has_beat && readable <= (pushed && !HOLDS_FRAMES))
    || held > held_with_room + {12'd0, late} || held_with_room + {12'd0, latest} > written_mask));
endmodule
