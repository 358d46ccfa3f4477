// Why a verifier's buffer makes room: a frame that is too long is cut short, so the beats that wait
// for a verdict never fill it. `broken` must never rise, and most of it only makes that inductive.
module buffer (input clk, rst, started, output broken, output reg overran = 0);
  // These are inside the core. A mask has a one for each bit that the core's wire has.
  wire [17:0] written, written_mask, commit_n, commit_n_mask, length, length_mask;
  wire [14:0] delayed, delayed_mask;
  wire        entering, enters_last, leaves_last, committing, dropping, clearing, too_long;

  // The beats before its last that a frame has sent toward the buffer.
  reg [17:0] sent = 0;
  reg        in_payload = 0, uncleared = 1, ending = 0, was_reset = 1;
  wire       closing = committing || dropping;
  always @(posedge clk) begin
    if (clearing) uncleared <= 0;
    if (entering) {in_payload, sent} <= {1'b1, sent + 1'b1};
    if (rst || (entering && enters_last)) {uncleared, in_payload, sent} <= {2'b10, 18'd0};
    ending <= !rst && (leaves_last || (ending && !closing));
    was_reset <= rst;
  end

  // `sent`, as late as the beats are: a cycle for the verdict, and one for each stage of the delay line.
  wire [15:0]      stages = {delayed_mask, 1'b1};
  wire [18*17-1:0] late;
  assign late[17:0] = sent;
  for (genvar i = 0; i < 16; i = i + 1) begin : stage
    reg [17:0] q = 0;
    always @(posedge clk) q <= rst ? 18'd0 : late[18*i +: 18];
    assign late[18*(i+1) +: 18] = stages[i] ? q : late[18*i +: 18];
  end

  wire [17:0] held = was_reset ? 18'd0 : (written + commit_n + 1'b1) & written_mask;
  wire        overfull = held > `FULL_BEATS + 1 + closing;
  always @(posedge clk) if (started && overfull) overran <= 1;

  // The length check counts up to its top bit.
  wire [17:0] counted = length + `FULL_BEATS - (length_mask >> 1) - 1'b1;
  wire cut_short = sent <= `FULL_BEATS + too_long && (in_payload || sent == 0)
    && (uncleared || too_long || sent == counted);
  assign broken = started && (overfull || !cut_short || (!ending && held != late[18*16 +: 18]));
endmodule
