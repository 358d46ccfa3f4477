// A verifier's registers and limit, around any core that gives verdicts only under a loaded key.
// The core's frames are taken to come out in the order of its authentic verdicts, one for each.
module checks (input clk);
  `include "traffic.vh"
  `include "cut.vh"
  `include "registers.vh"

  wire broken_handshake = started && unsteady[0];
  wire broken_stages = core_rst != rst || (started && (miswired || input_differs));
  wire broken_progress = judged && key_waits != core_key_valid;

  // These are inside the stage. Each count is one less than its frames, and its mask has a one for
  // each of its bits.
  wire [17:0] pending, pending_mask, released, released_mask, stale, stale_mask;
  wire [7:0]  uncounted, uncounted_mask;
  wire [63:0] highest;
  wire        key_under_way, stage_in_frame, discarding, skid_last, skid_user;
  wire [`WIDTH-1:0]   skid_data;
  wire [`WIDTH/8-1:0] skid_keep;
  wire [17:0] counted = pending + 1'b1 & pending_mask, freed = released + 1'b1 & pending_mask;
`ifndef KEEP
  assign skid_keep = 1;
`endif

  // The core's oldest beat that has not moved on. It may wait in the stage's skid buffer.
  localparam BEAT = `WIDTH + `WIDTH/8 + 2;
  reg  [BEAT-1:0] kept = 0;
  reg             is_kept = 0, in_frame = 0;
  wire [BEAT-1:0] oldest = is_kept ? kept : {core_out_last, core_out_user, core_out_keep, core_out_data};
  wire offered = is_kept || core_out_valid;
  wire takes = offered && (out_ready || !out_valid) && (in_frame || freed != 0);
  wire starts = takes && !in_frame;
  always @(posedge clk) {is_kept, kept} <= {!rst && offered && !takes, oldest};

  // Of the accepted frames that have not begun to move on: all, the oldest that are below the
  // limit, and the oldest that came under an earlier key. Accepted numbers rise, so the last decides.
  reg [17:0] accepted = 0, allowed = 0, outdated = 0;
  reg [63:0] last_number = 0;
  reg        is_current = 0, key_was_begun = 0, was_permitted = 0;
  wire       key_is_begun = key_begins || key_was_begun, is_below = is_current && last_number < limit;
  wire       is_permitted = in_frame ? was_permitted : allowed != 0 && outdated == 0 && !key_is_begun;
  function [17:0] left(input [17:0] frames);
    left = frames - (starts && frames != 0);
  endfunction
  always @(posedge clk) begin
    accepted <= left(accepted) + core_authentic;
    allowed <= left(is_below ? accepted : allowed);
    outdated <= key_is_begun ? left(accepted) + core_authentic : left(outdated);
    key_was_begun <= key_is_begun && !core_key_beat;
    if (core_authentic) {is_current, last_number} <= {1'b1, core_number};
    if (core_key_beat) is_current <= 0;
    if (takes) {in_frame, was_permitted} <= {!oldest[BEAT-1], is_permitted};
    if (rst) {accepted, allowed, outdated, is_current, key_was_begun, in_frame} <= 0;
  end

  assign impossible = core_misorders || accepted >= `MOST_FRAMES || secret_strays;

  // Each beat that leaves is the one that last moved on, of a frame that may leave. Each such
  // beat does leave, and a frame is thrown away only for a new key.
  reg [BEAT-1:0] taken = 0;
  reg            may_leave = 0, stalled = 0;
  always @(posedge clk) begin
    {may_leave, taken} <= {!rst && takes && is_permitted, oldest};
    stalled <= out_valid && !out_ready;
  end
  wire held_back;
  watchdog #(8) release_time (
    .waiting(live && offered && !takes && !out_valid && accepted != 0 && is_below),
    .expired(held_back), .*);
  wire broken_limit = judged && (held_back || core_out_ready == is_kept
    || (may_leave && !out_valid) || (starts && allowed == 0 && outdated == 0 && !key_is_begun)
    || (out_valid && !stalled && !(may_leave && taken == {out_last, out_user, out_keep, out_data})));

  wire [17:0] dropping = key_under_way ? accepted : stale + 1'b1 & pending_mask;
  wire lemma_limit = broken_limit || (judged && (limit_differs
    || accepted != counted + $countones(uncounted) || allowed > accepted || outdated > dropping
    || (outdated != dropping && !key_begins)
    || freed > counted || (!key_under_way && dropping > freed) || (freed > allowed && freed > dropping)
    || (is_current ? !has_key || highest != last_number : outdated != accepted)
    || (is_kept && kept != {skid_last, skid_user, skid_keep, skid_data})
    || stage_in_frame != in_frame || (in_frame && was_permitted == discarding)));

  // In the tour the core accepts a frame now and then, and sends those that it has accepted.
  wire [5:0]  tour_core_verdict = {tour_core_key_loaded && has_key && now[5:0] == 0 && now != 0, 3'd0};
  wire [63:0] tour_core_number = now[9:6];
  wire        tour_core_valid = accepted > 1;
  wire        cover_limit = judged && has_waited && out_valid && is_below && limit > 3;
endmodule
