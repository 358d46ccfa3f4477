// An Ethernet verifier's stages, around any core that takes keys only between frames.
module checks (input clk);
  `include "traffic.vh"
  `include "cut.vh"
  `include "ethernet.vh"

  wire broken_handshake = started && (unsteady[0] || !in_ready);

  // The FIFO's ports, inside the stage. `overflow` shows that `empty` is right, which the other
  // properties then assume, so that they need not look inside it.
  wire push, room, empty, fifo_valid, fifo_ready;
  reg  pushed = 0, was_empty = 0;
  always @(posedge clk) {pushed, was_empty} <= {push && !rst, empty || rst};
  wire misreports = empty ? fifo_valid || pushed : was_empty && !pushed;
  assign impossible = core_misorders || misreports;

  wire        overflows, pointers_stray, hides_beats, hides_room;
  wire [17:0] held;
  wire [6:0]  lemma_overflow_count, lemma_overflow_most;
  fifo fifo (
    .room(room || empty), .broken(overflows), .lemma(pointers_stray),
    .late(lemma_overflow_count), .latest(lemma_overflow_most),
    .pop(), .written(), .read(), .readable(), .*);
  watchdog #(10) first_word (.waiting(!rst && !empty && !fifo_valid), .expired(hides_beats), .*);
  watchdog #(6) recovery (.waiting(!rst && empty && !room), .expired(hides_room), .*);
  wire broken_overflow = overflows || (started && (misreports || (empty && held != 0) || hides_beats || hides_room));
  wire lemma_overflow = broken_overflow || pointers_stray;

  // A key passes only when every frame that was let in has reached the core.
  wire broken_key = judged && (key_differs || (push && !has_key)
    || (key_passes && (push || !empty || core_in_valid)));

  // A key that waits shuts out new frames. Otherwise one is dropped only for want of a key, or
  // while the FIFO has not been empty since it was full.
  reg  key_waited = 0, admitted = 0, was_full = 0;
  wire admits = starts ? !(key_valid && key_waited) : in_frame && admitted;
  always @(posedge clk) {key_waited, admitted, was_full} <= {key_valid, admits, !empty && (was_full || !room)};
  wire has_admitted, has_excuse;
  lately #(4) admissions (.now(admits), .recent(has_admitted), .*);
  lately #(6) excuses (.now(rst || key_valid || in_key || !key_loaded || was_full), .recent(has_excuse), .*);
  wire lemma_filter = judged && ((push && !has_admitted) || (dropped && !has_excuse));

  wire lemma_input, lemma_keys;
  timer input_timer (
    .waiting(live && fifo_valid && !fifo_ready), .paused(core_stalls), .expired(lemma_input), .*);
  timer key_timer (
    .waiting(live && key_valid && !core_key_valid), .paused(core_stalls || admits || !empty),
    .expired(lemma_keys), .*);
  wire broken_progress = lemma_filter || (judged && (lemma_input || lemma_keys || lemma_output));

  // No more beats leave than the core has let out, and nothing on the wire has any say in them.
  reg [3:0] credit = 0;
  always @(posedge clk)
    credit <= rst ? 0 : credit + (core_out_valid && core_out_ready && credit != 12) - (out_valid && out_ready);
  wire broken_delivery = started && out_valid && credit == 0;
  wire [255:0] delivery_hidden = {any_valid, any_last, any_user, any_keep, any_data};
  wire [255:0] delivery_shown = {out_valid, out_last, out_user, out_keep, out_data};
endmodule
