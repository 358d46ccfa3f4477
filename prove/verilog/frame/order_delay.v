// The second part of `order`: from the beat delay to the FIFO. Each beat is pushed as it was shown,
// and nothing else is but a tagger's tag. A verifier marks a frame as good exactly if its own verdict
// is authentic, and cuts short only a frame that is not.
module order_delay (
  input                 clk, rst, started, beat, in_last, takes, authentic,
  input  [2:0]          verdicts,
  input  [3:0]          unjudged,
  input                 shown, shown_last, push, push_last, push_user,
  input  [`WIDTH-1:0]   shown_data, push_data,
  input  [`WIDTH/8-1:0] shown_keep, push_keep,
  // The FIFO is closing a frame, and cannot take this push.
  input                 is_hasty,
  output                broken
);
  // These are inside the core. The mask has a one for each stage of the delay, and a buffer leaves
  // out the excess of a frame that is too long.
  wire [14:0] delayed, delayed_mask;
`ifdef BUFFERS
  wire        is_excess;
`else
  wire        is_excess = 0;
`endif
  wire enters = shown && (shown_last || !is_excess);

  // A frame's place is the count of verdicts at which its own comes, modulo 8. It rests on `verdict`.
  reg [2:0] judged = 0;
  reg [1:0] later_frames = 0;
  reg       is_cut = 0;
  always @(posedge clk) begin
    judged <= judged + verdicts;
    later_frames <= takes ? 0 : later_frames + (beat && in_last && later_frames != 3);
    is_cut <= !rst && (shown ? !shown_last && (is_cut || !enters) : is_cut);
  end
  wire [2:0] place = judged + unjudged - later_frames;

  localparam LANES = `WIDTH / 8, BITS = `WIDTH + LANES + 6;
  wire [16*BITS-1:0] line;
  assign line[0 +: BITS] = {enters, shown_last, is_cut, place, shown_keep | 1'b1, shown_data};
  for (genvar i = 0; i < 15; i = i + 1) begin : stage
    reg [BITS-1:0] q = 0;
    always @(posedge clk) q <= rst ? 0 : line[BITS*i +: BITS];
    assign line[BITS*(i+1) +: BITS] = delayed_mask[i] ? q : line[BITS*i +: BITS];
  end

  // The beat that is to be pushed next. Only a frame's last may wait, for its verdict.
  reg              is_due = 0, last = 0, was_cut = 0;
  reg [2:0]        due_place = 0;
  reg [LANES-1:0]  keep = 0;
  reg [`WIDTH-1:0] data = 0;
  wire             comes = line[16*BITS-1];
  always @(posedge clk) begin
    if (comes) {last, was_cut, due_place, keep, data} <= line[15*BITS +: BITS-1];
    is_due <= !rst && (comes || (is_due && !push));
  end
  wire [`WIDTH-1:0] kept;
  for (genvar i = 0; i < LANES; i = i + 1) begin : lane
    assign kept[8*i +: 8] = {8{keep[i]}};
  end

  wire is_overdue;
`ifdef VERIFIER
  reg  was_accepted = 0;
  wire ends = push && push_last, is_accepted = authentic || was_accepted;
  always @(posedge clk) was_accepted <= !rst && authentic && !ends;
`ifdef BANKS
  localparam WAIT = 12;
`else
  localparam WAIT = 1;
`endif
  watchdog #(WAIT) verdict_time (.waiting(!rst && is_due && !push), .expired(is_overdue), .*);
  wire [2:0] own_place = judged + authentic;
  wire is_wrong = (is_due ? !push && (comes || !last) : push) || (was_accepted && (authentic || !ends))
    || (push && {push_last, push_keep, push_data} != {last, keep, data & kept})
    || (ends && (push_user == is_accepted || (is_accepted && (was_cut || own_place != due_place))));
`else
  // The tag starts in the lanes that the payload's last beat leaves.
  reg in_tag = 0;
  always @(posedge clk) in_tag <= !rst && (in_tag || (is_due && last)) && !push_last;
  watchdog #((`TAG_BITS - 1) / `WIDTH + 2) tag_time (.waiting(!rst && in_tag), .expired(is_overdue), .*);
  wire is_wrong = push != (is_due || in_tag) || (is_due && (in_tag
    || (push_last && !last) || (push_keep & keep) != keep || (push_data & kept) != (data & kept)));
`endif
  assign broken = started && (is_wrong || is_overdue || is_hasty || (is_cut && !is_excess));
endmodule
