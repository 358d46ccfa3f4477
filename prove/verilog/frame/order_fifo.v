// The last part of `order`: the FIFO gives out what was pushed, in order, but for the bad frames
// that a buffer drops. It follows one beat, which the solver chooses, and so any beat.
module order_fifo #(parameter HOLDS_FRAMES = 0, BITS = 1) (
  input             clk, rst, started, any_skip,
  input             push, push_last, push_user, out_valid, out_ready,
  input  [BITS-1:0] pushed, given,
  // As the core's pointers have it: its next rows, its beats, and those that it may read.
  input  [17:0]     written, read, held, readable,
  input             pop, overflows,
  output            is_hasty, broken, miscounts, loses_beat
);
  // These are inside the core: any one row of the memory, and the registers that a read goes through.
  wire [17:0]     row, row_mask;
  wire [BITS-1:0] stored, stored_mask, first_read, first_read_mask, last_read, last_read_mask;

  // The beats that are here, and those of them whose frame has yet to end.
  reg  [17:0] queued = 0, unfinished = 0;
  reg         keeps = 0, drops = 0;
  wire [17:0] due = queued - unfinished;
  wire        leaves = out_valid && out_ready;
  assign is_hasty = push && (keeps || drops);
  always @(posedge clk) begin
    keeps <= HOLDS_FRAMES && !rst && push && push_last && !push_user;
    drops <= HOLDS_FRAMES && (rst || (push && push_last && push_user));
    queued <= (drops ? due : queued) + push - leaves;
    unfinished <= !HOLDS_FRAMES || keeps || drops ? 0 : unfinished + push;
    if (rst) {queued, unfinished} <= 0;
  end

  // The beat that is followed, and how many are to leave before it.
  reg            is_followed = 0;
  reg [BITS-1:0] beat = 0;
  reg [17:0]     ahead = 0;
  always @(posedge clk) begin
    ahead <= (is_followed ? ahead : queued) - leaves;
    if (!is_followed) {is_followed, beat} <= {push && (written & row_mask) == row && !any_skip, pushed};
    if (rst || (is_followed && (leaves && ahead == 0 || drops && ahead >= due))) is_followed <= 0;
  end

  // Other parts of the property report these two faults.
  reg  was_misused = 0;
  wire is_judged = started && !was_misused && !overflows;
  always @(posedge clk) was_misused <= !rst && (was_misused || overflows || is_hasty);

  wire hides_beats, is_next = is_followed && ahead == 0 && out_valid;
  watchdog #(8) first_word (.waiting(!rst && due != 0 && !out_valid), .expired(hides_beats), .*);
  wire is_untimely = is_judged && (hides_beats || (out_valid && due == 0));
  wire is_changed = is_judged && is_next && given != beat;
  assign broken = is_untimely || is_changed;

  // What makes those two inductive: the counts agree with the pointers, and the beat is where they say.
  reg [1:0] on_the_way = 0;
  reg       just_read = 0;
  always @(posedge clk) begin
    on_the_way <= rst ? 0 : on_the_way + pop - leaves;
    if (rst || !out_valid || out_ready) just_read <= !rst && pop;
  end
  wire [17:0] its_row = (read + ahead - on_the_way) & row_mask;
  wire is_lost = ahead >= on_the_way ? ahead >= queued || its_row != row || stored != beat
    : !is_next && (just_read && ahead + 1'b1 == on_the_way ? first_read : last_read) != beat;
  wire strays = is_judged && (queued != held + on_the_way || due != readable + on_the_way);
  assign miscounts = is_untimely || strays;
  assign loses_beat = is_changed || strays || (is_judged && is_followed && is_lost);
endmodule
