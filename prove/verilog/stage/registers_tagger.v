// A tagger's registers and limit, around any core that takes keys only between frames.
module checks (input clk);
  `include "traffic.vh"
  `include "cut.vh"
  `include "registers.vh"

  reg  in_frame = 0;
  wire starts = beat && !in_frame;
  always @(posedge clk) in_frame <= !rst && (beat ? !in_last : in_frame);

  // This is inside the stage.
  wire [63:0] count;
  wire [64:0] next;
  wire        has_first_number, loads, miscounts;
  next_number next_number (
    .key_beat(core_key_beat), .key_data(core_key_data), .is_complete(has_first_number), .differs(miscounts), .*);
  assign impossible = core_misorders || (core_key_loaded && !has_first_number) || secret_strays;

  // Beats reach the core unchanged and in order, through two registers at most.
  localparam BEAT = `WIDTH + `WIDTH/8 + 2;
  reg  [BEAT-1:0] newest = 0, older = 0;
  reg  [1:0]      held = 0;
  always @(posedge clk) begin
    if (beat) {older, newest} <= {newest, in_user, in_last, `WIDTH > 8 ? in_keep : 1'b0, in_data};
    held <= rst ? 0 : held + beat - core_beat;
  end
  wire [BEAT-1:0] passed = {core_in_user, core_in_last, `WIDTH > 8 ? core_in_keep : 1'b0, core_in_data};
  wire lemma_beats = started && (held == 3 || core_in_valid != (held != 0)
    || (core_in_valid && passed != (held == 2 ? older : newest)));
  wire lemma_wires = core_rst != rst || (started && (miswired || output_differs));
  wire broken_stages = lemma_beats || lemma_wires;

  // A key passes only when every frame that was taken has reached the core.
  wire broken_key = judged && ((starts && !has_key)
    || ((core_key_valid || in_key) && (beat || in_frame || core_in_valid)));

  wire frame_stuck, key_stuck;
  watchdog #(4) frames (.waiting(live && in_frame && in_valid && !beat && !core_in_valid), .expired(frame_stuck), .*);
  timer #(12) keys (
    .waiting(live && key_waits && !core_key_valid), .paused(in_frame || (core_in_valid && !core_in_ready)),
    .expired(key_stuck), .*);
  wire broken_progress = judged && (frame_stuck || key_stuck);

  // A frame starts only if its number was below the limit in one of the last 8 cycles, and waits
  // only if it is not.
  reg  [7:0] was_below = 0;
  wire       is_below = next < limit, held_back, is_moving;
  always @(posedge clk) was_below <= rst || starts || loads ? 0 : {was_below, is_below};
  watchdog #(10) admission (
    .waiting(live && in_valid && !beat && !core_in_valid && core_key_loaded && !key_waits && is_below),
    .expired(held_back), .*);
  lately #(1) moves (.now(starts || loads), .recent(is_moving), .*);
  wire broken_limit = judged && ((starts && was_below == 0) || held_back);
  wire lemma_limit = broken_limit || (judged && (limit_differs || next[64] || (miscounts && !is_moving)));

  wire cover_limit = judged && has_waited && starts;
endmodule
