// The core that makes the tags, with no stage around it. A `broken_` wire must never rise.
module checks (input clk);
  `include "traffic.vh"
  assign impossible = 0;

  wire in_frame, in_key, miscounted, key_used, key_is_good, bad_key;
  key_rules key_rules (
    .requesting(request_valid || asked != 0), .working(1'b0), .authentic(1'b0),
    .good(key_is_good), .key_bytes(), .broken(bad_key), .*);

  // The rule for accepting is proved apart, where the key's length need not be counted.
  wire misorders_keys;
  key_order acceptance (
    .requesting(1'b0), .in_frame(), .in_key(), .has_key(), .broken(misorders_keys), .*);

  // The frames that have ended and have no verdict yet.
  wire [2:0] verdicts = authentic + forged + replayed + malformed;
  reg  [3:0] unjudged = 0;
  wire       overdue;
`ifdef VERIFIER
  always @(posedge clk) unjudged <= rst ? 0 : unjudged + (beat && in_last) - (verdicts != 0);
`endif

  localparam DRAIN = 12;
  // Only a stalled output or a slow pad store excuses a wait. A store need hold only two requests.
  wire pad_late = (request_valid && !request_ready && asked < 2) || (asked != 0 && !pad_valid);
  wire offered = in_frame ? in_valid : key_valid || (in_valid && key_loaded);
  wire ignored = !rst && !pad_late && offered && !beat && !key_beat;
  wire stuck;
  watchdog #(`PATIENCE + DRAIN) offers (.waiting(ignored && !out_valid), .expired(stuck), .*);
  watchdog judge (.waiting(!rst && !pad_late && unjudged != 0 && verdicts == 0), .expired(overdue), .*);

  // `stuck`, in two halves: a queue that has shown nothing for a while has room, and with room an
  // offer is taken. `room` is inside the core.
  wire room, stuck_with_room;
  reg  [DRAIN-1:0] silence = 0;
  always @(posedge clk) silence <= rst || out_valid ? 0 : {silence, 1'b1};
  watchdog admissions (.waiting(ignored && room), .expired(stuck_with_room), .*);
  // A buffer has room only if it has never been overrun, which `lemma_buffer` rules out.
  wire lemma_buffer, overran;
`ifdef BUFFERS
  buffer buffer (.broken(lemma_buffer), .*);
`else
  assign overran = 0;
`endif
  wire lemma_room = started && silence[DRAIN-1] && !room && !overran;
  wire lemma_intake = started && (stuck_with_room || &asked);

  wire        push, pop, broken_overflow, lemma_overflow;
  wire [17:0] written, read, held, readable;
  wire [6:0]  lemma_overflow_count, lemma_overflow_most;
`ifdef BUFFERS
  localparam HOLDS_FRAMES = 1;
`else
  localparam HOLDS_FRAMES = 0;
`endif
  fifo #(HOLDS_FRAMES) fifo (
    .broken(broken_overflow), .lemma(lemma_overflow),
    .late(lemma_overflow_count), .latest(lemma_overflow_most), .*);
  `include "order.vh"

  // Each number that a verifier accepts, or that a tagger's counter gives, and the one before it
  // under this key. The counter's stream is inside the core.
  wire [63:0] count;
  wire        count_valid, count_ready, count_unused;
`ifdef VERIFIER
  wire [64:0] number = {authentic, accepted_number};
`else
  wire [64:0] number = {count_valid && count_ready, count};
`endif
  reg  [63:0] previous = 0;
  reg         has_previous = 0;
  wire        follows = has_previous && number[64];
  always @(posedge clk) begin
    if (number[64]) {has_previous, previous} <= number;
    if (rst || key_beat) has_previous <= 0;
  end

  // A verifier's highest accepted number. One in RAM changes banks a cycle after the verdict.
  reg  [63:0] was_highest = 0;
  reg         was_authentic = 0, was_used = 0;
`ifdef BANKS
  wire [127:0] banks;
  wire         bank;
  wire [63:0]  highest = bank ? banks[127:64] : banks[63:0];
  wire         may_move = was_authentic;
`else
  wire [63:0]  highest = accepted_number;
  wire         may_move = authentic;
`endif
  always @(posedge clk) {was_highest, was_authentic, was_used} <= {highest, authentic, key_used};
  wire moved = key_used && was_used && !may_move && highest != was_highest;

  wire broken_replay = started && (moved || (follows && number[63:0] <= previous));
  wire broken_count = started && follows && {1'b0, number[63:0]} != previous + 65'd1;
  // What makes these two inductive: between times, the core keeps the last number.
  wire lemma_replay = broken_replay || (started && has_previous && !authentic && highest != previous);
  wire lemma_count = broken_count || (started && has_previous
    && (count_valid ? {1'b0, count} != previous + 65'd1 : count_unused && count != previous));

  wire broken_cipher, cover_generator;
`ifdef GRAIN
  cipher cipher (.broken(broken_cipher), .*);
`endif

  wire broken_handshake = started && unsteady != 0;
  wire broken_progress = started && (stuck || &asked);
  wire lemma_key = started && bad_key, lemma_acceptance = started && misorders_keys;
  wire broken_key = lemma_key || lemma_acceptance;
  wire broken_verdict = started && (verdicts > 1 || verdicts > unjudged || &unjudged || overdue
    || (key_beat && unjudged != 0));

  wire cover_stall, cover_full, cover_key_change, cover_verdicts;
  wire cover_two_numbers = follows;
  covers covers (.*);

  // Which wires steer, and which inputs only carry data. A wrong hint costs time, and no more.
  wire [11:0] hint_control = {
    key_ready, key_loaded, key_error, miscounted, in_ready, out_valid, request_valid, pad_ready,
    authentic, forged, replayed, malformed};
  wire [`WIDTH+`TAG_BITS+7:0] hint_data = {any_key_data, any_data, any_pad};
endmodule
