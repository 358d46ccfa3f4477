// A frame core amid all legal traffic: frames of any length and packing, keys good and bad, and a
// pad store that answers in its own time. A `broken_` wire must never rise.
module checks (
  input                 clk, any_reset,
  input [7:0]           any_key_data,
  input [`WIDTH-1:0]    any_data,
  input [`WIDTH/8-1:0]  any_keep,
  input [`TAG_BITS-1:0] any_pad,
  input                 any_key_last, any_key_valid, any_last, any_user, any_valid,
  input                 any_pad_user, any_pad_valid, any_out_ready, any_request_ready
);
  reg  started = 0;
  wire rst = any_reset || !started;
  always @(posedge clk) started <= 1;

  wire [7:0]           key_data;
  wire [`WIDTH-1:0]    in_data, out_data;
  wire [`WIDTH/8-1:0]  in_keep, out_keep;
  wire [`TAG_BITS-1:0] pad;
  wire [63:0]          request, accepted_number;
  wire key_last, key_valid, key_ready, key_loaded, key_error;
  wire in_last, in_user, in_valid, in_ready, out_last, out_user, out_valid;
  wire request_valid, pad_user, pad_valid, pad_ready, authentic, forged, replayed, malformed;
  wire out_ready = any_out_ready, request_ready = any_request_ready;
  ports ports (.*);

  // The requests that the pad store has yet to answer.
  reg [2:0] asked = 0;
  always @(posedge clk)
    asked <= rst ? 0 : asked + (request_valid && request_ready) - (pad_valid && pad_ready);

  sender #(9) key_sender (
    .any_valid(any_key_valid), .any_data({any_key_last, any_key_data}),
    .valid(key_valid), .data({key_last, key_data}), .ready(key_ready), .*);
  sender #(`WIDTH + `WIDTH/8 + 2) frame_sender (
    .any_valid(any_valid), .any_data({any_user, any_last, any_keep, any_data}),
    .valid(in_valid), .data({in_user, in_last, in_keep, in_data}), .ready(in_ready), .*);
  sender #(`TAG_BITS + 1) pad_sender (
    .any_valid(any_pad_valid && asked != 0), .any_data({any_pad_user, any_pad}),
    .valid(pad_valid), .data({pad_user, pad}), .ready(pad_ready), .*);

  wire [1:0] unsteady;
  steady #(`WIDTH + `WIDTH/8 + 2) frames_out (
    .valid(out_valid), .ready(out_ready), .data({out_user, out_last, out_keep, out_data}),
    .broken(unsteady[0]), .*);
  steady #(64) requests (
    .valid(request_valid), .ready(request_ready), .data(request), .broken(unsteady[1]), .*);

  wire key_beat = key_valid && key_ready, beat = in_valid && in_ready;
  reg  in_frame = 0, in_key = 0, miscounted = 0, key_used = 0;
  reg  [$clog2(`KEY_BYTES)-1:0] key_bytes = 0;
  always @(posedge clk) begin
    if (beat) {in_frame, key_used} <= {!in_last, 1'b1};
    if (key_beat) begin
      {in_key, key_used} <= {!key_last, 1'b0};
      key_bytes <= key_last ? 0 : key_bytes + 1'b1;
      miscounted <= (in_key && miscounted) || key_last != (key_bytes == `KEY_BYTES - 1);
    end
    if (rst) {in_frame, in_key, miscounted, key_used, key_bytes} <= 0;
  end

  wire key_is_good = key_beat && key_last && key_bytes == `KEY_BYTES - 1 && !miscounted;

  // Which frame spends a tagger's key is for `numbers` to check.
  wire bad_status;
  key_status key_status (
    .offered(key_valid), .beat(key_beat), .last(key_last), .malformed(miscounted), .taken(beat),
`ifdef VERIFIER
    .spent(1'b0),
`else
    .spent(key_used),
`endif
    .broken(bad_status), .*);
  wire untimely = (key_beat || in_key) && (in_frame || request_valid || asked != 0);

  // The frames that have ended and have no verdict yet.
  wire [2:0] verdicts = authentic + forged + replayed + malformed;
  reg  [3:0] unjudged = 0;
  wire       overdue;
`ifdef VERIFIER
  always @(posedge clk) unjudged <= rst ? 0 : unjudged + (beat && in_last) - (verdicts != 0);
`endif

  localparam DRAIN = 12;
  // Only a stalled output or a slow pad store excuses a wait.
  wire pad_late = (request_valid && !request_ready) || (asked != 0 && !pad_valid);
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

  // Each number that a verifier accepts, or that a tagger's counter gives, and the one before it
  // under this key. The counter's stream is inside the core.
  wire [63:0] count;
  wire        count_valid, count_ready, count_unused;
`ifdef VERIFIER
  wire [64:0] number = {authentic, accepted_number};
`else
  wire [64:0] number = {count_valid && count_ready, count};
`endif
  reg  [63:0] mark = 0;
  reg         marked = 0;
  wire        follows = marked && number[64];
  always @(posedge clk) begin
    if (number[64]) {marked, mark} <= number;
    if (rst || key_beat) marked <= 0;
  end

  wire broken_replay = started && follows && number[63:0] <= mark;
  wire broken_count = started && follows && {1'b0, number[63:0]} != mark + 65'd1;
  // What makes these two inductive: between times, the core keeps the last number.
`ifdef BANKS
  wire [127:0] banks;
  wire         bank;
  wire [63:0]  kept = bank ? banks[127:64] : banks[63:0];
`else
  wire [63:0]  kept = accepted_number;
`endif
  wire lemma_replay = broken_replay || (started && marked && !authentic && kept != mark);
  wire lemma_count = broken_count || (started && marked
    && (count_valid ? {1'b0, count} != mark + 65'd1 : count_unused && count != mark));

  wire broken_cipher;
`ifndef PADS
  cipher cipher (.broken(broken_cipher), .*);
`endif

  wire broken_handshake = started && unsteady != 0;
  wire broken_progress = started && (stuck || &asked);
  wire broken_key = started && (bad_status || untimely);
  wire broken_verdict = started && (verdicts > 1 || verdicts > unjudged || &unjudged || overdue);

  // Which wires steer, and which inputs only carry data. A wrong hint costs time, and no more.
  wire [11:0] hint_control = {
    key_ready, key_loaded, key_error, miscounted, in_ready, out_valid, request_valid, pad_ready,
    authentic, forged, replayed, malformed};
  wire [`WIDTH+`TAG_BITS+7:0] hint_data = {any_key_data, any_data, any_pad};
endmodule
