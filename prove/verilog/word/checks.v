// A core amid all legal traffic. The `any_` inputs are the solver's to choose in every cycle, and
// so is the core's first state. A `broken_` wire must never rise; a `cover_` wire must be able to.
module checks (
  input                    clk, any_reset,
  input [`BEAT_BITS-1:0]   any_key_data,
  input [`SOURCE_BITS-1:0] any_source,
  input [`TAG_BITS-1:0]    any_pad, any_claim,
  input                    any_key_last, any_key_valid,
  input                    any_source_valid, any_pad_valid, any_claim_valid,
  input                    any_result_ready, any_word_ready, any_follow
);
  reg  started = 0;
  wire rst = any_reset || !started;
  always @(posedge clk) started <= 1;

  wire [`BEAT_BITS-1:0]   key_data;
  wire [`SOURCE_BITS-1:0] source;
  wire [`TAG_BITS-1:0]    pad, claim;
  wire [`RESULT_BITS-1:0] result;
  wire [`WORD_BITS-1:0]   word;
  wire key_last, key_valid, key_ready, key_loaded, key_error;
  wire source_valid, source_ready, pad_valid, pad_ready, claim_valid, claim_ready;
  wire result_valid, result_ready = any_result_ready, word_valid, word_ready = any_word_ready;
  ports ports (.*);

  sender #(`BEAT_BITS + 1) key_sender (
    .any_valid(any_key_valid), .any_data({any_key_last, any_key_data}),
    .valid(key_valid), .data({key_last, key_data}), .ready(key_ready), .*);
  sender #(`SOURCE_BITS) source_sender (
    .any_valid(any_source_valid), .any_data(any_source),
    .valid(source_valid), .data(source), .ready(source_ready), .*);
  sender #(`TAG_BITS) pad_sender (
    .any_valid(any_pad_valid), .any_data(any_pad),
    .valid(pad_valid), .data(pad), .ready(pad_ready), .*);
`ifdef VERIFIER
  sender #(`TAG_BITS) claim_sender (
    .any_valid(any_claim_valid), .any_data(any_claim),
    .valid(claim_valid), .data(claim), .ready(claim_ready), .*);
`else
  assign claim_valid = 1;
  assign claim = 0;
`endif

  wire key_beat = key_valid && key_ready;
  wire offered = source_valid && pad_valid && claim_valid;
  wire taken = source_valid && source_ready;

  wire [`TAG_BITS*`ENTRY_BITS-1:0] key;
  wire                             malformed, bad_key;
  key_rules key_rules (.beat(key_beat), .last(key_last), .data(key_data), .*);
  key_status key_status (
    .offered(key_valid), .beat(key_beat), .last(key_last), .spent(1'b0), .working(1'b0),
    .good(), .broken(bad_key), .*);

  wire                    due = taken;
  wire [`RESULT_BITS-1:0] due_result;
  wire [`WORD_BITS-1:0]   due_word;
  definition definition (.result(due_result), .word(due_word), .*);

  wire [1:0] owing, bad_handshake, bad_idle, bad_count, bad_data;
  output_rules #(`RESULT_BITS) result_rules (
    .valid(result_valid), .ready(result_ready), .data(result), .due_data(due_result),
    .owing(owing[0]), .broken_handshake(bad_handshake[0]), .broken_idle(bad_idle[0]),
    .broken_count(bad_count[0]), .broken_data(bad_data[0]), .*);
`ifdef CODEWORD
  output_rules #(`WORD_BITS) word_rules (
    .valid(word_valid), .ready(word_ready), .data(word), .due_data(due_word),
    .owing(owing[1]), .broken_handshake(bad_handshake[1]), .broken_idle(bad_idle[1]),
    .broken_count(bad_count[1]), .broken_data(bad_data[1]), .*);
`else
  assign {owing[1], bad_handshake[1], bad_idle[1], bad_count[1], bad_data[1]} = 0;
`endif

  // While no output shows anything, the core has no excuse to wait, not even a low tready.
  wire quiet = !rst && !result_valid && !word_valid;
  wire [2:0] stuck;
  watchdog results (.waiting(quiet && owing != 0 && !taken), .expired(stuck[0]), .*);
  watchdog keys (.waiting(quiet && key_valid && !key_ready), .expired(stuck[1]), .*);
  watchdog messages (
    .waiting(quiet && offered && key_loaded && !key_valid && !taken),
    .expired(stuck[2]), .*);

  wire unpaired = taken != (pad_valid && pad_ready) || taken != (claim_valid && claim_ready);

  wire broken_handshake = started && bad_handshake != 0;
  wire broken_progress = started && stuck != 0;
  wire broken_pads = started && (unpaired || bad_count != 0);
  wire broken_key = started && bad_key;
  wire broken_idle = started && bad_idle != 0;
  wire broken_tag = started && (bad_data != 0 || bad_count != 0);

  wire cover_stall, cover_full_rate, cover_key_change, cover_recovery;
  wire cover_both_results, workout;
  covers covers (
    .key_offered(key_valid), .key_ended(key_beat && key_last), .owing(owing[0]),
    .result_set(result != 0), .stall(cover_stall), .full_rate(cover_full_rate),
    .key_change(cover_key_change), .recovery(cover_recovery), .both_results(cover_both_results),
    .*);

  // Which wires steer, and which inputs only carry data. A wrong hint costs time, and no more.
  wire [8:0] hint_control = {
    key_ready, key_loaded, key_error, malformed,
    source_ready, pad_ready, claim_ready, result_valid, word_valid};
  wire [`SOURCE_BITS+2*`TAG_BITS+`BEAT_BITS-1:0] hint_data = {
`ifndef MASK_KEY
    any_key_data,
`endif
    any_source, any_pad, any_claim};
endmodule
