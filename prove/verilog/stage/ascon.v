// The Ascon stage, around any core that keeps the rules for keys.
module checks (input clk);
  `include "traffic.vh"
  `include "cut.vh"

  wire core_in_key, core_key_is_good;
  key_rules #(`CORE_KEY_BYTES) core_key_rules (
    .key_valid(core_key_valid), .key_ready(core_key_ready), .key_last(core_key_last),
    .key_loaded(core_key_loaded), .key_error(core_key_error),
    .beat(core_beat), .in_last(core_in_last), .requesting(core_requesting), .working(1'b0),
    .authentic(core_authentic), .in_frame(), .in_key(core_in_key), .good(core_key_is_good),
    .key_bytes(), .miscounted(), .key_used(), .broken(impossible), .*);

  wire [4:0] key_bytes;
  wire       in_key, good, miscounted, bad_key;
  key_rules key_rules (
    .requesting(1'b0), .working(core_key_valid || core_in_key),
    .in_frame(), .key_used(), .broken(bad_key), .*);
  wire broken_key = judged && (bad_key || (key_beat && !core_in_key));

  wire broken_stages = core_rst != rst || (started && (input_differs || output_differs
    || verdict_differs || core_key_unsteady || core_pads_unsteady || core_pad_unasked));

  // The core is not kept waiting for a pad, or for a byte of a key that is offered or complete.
  wire lemma_pads, lemma_keys;
  wire pad_late = core_asked == 0 ? core_request_valid : !core_pad_valid;
  wire request_late = core_asked == 1 && core_request_valid && !core_request_ready;
  wire key_late = (key_valid || (core_in_key && !in_key)) && !key_beat && !core_key_valid;
  watchdog pads (.waiting(live && (pad_late || request_late) && !core_requests),
    .expired(lemma_pads), .*);
  watchdog keys (.waiting(live && key_late), .expired(lemma_keys), .*);
  wire broken_progress = judged && (lemma_pads || lemma_keys);

  // These are inside the stage.
  wire         loads, has_result;
  wire [127:0] secret, nonce, block;
  wire         broken_cipher;
  permutation permutation (.broken(broken_cipher), .*);

  wire wrong_block, miscounts, unexpected;
  keystream keystream (.broken(wrong_block), .*);
  wire broken_keystream = judged && wrong_block;
  // The counter is proved first, since that takes a longer induction.
  wire lemma_block_count = judged && miscounts;
  reg  has_miscounted = 0;
  always @(posedge clk) if (lemma_block_count) has_miscounted <= 1;
  wire lemma_keystream = judged && !miscounts && !has_miscounted && (wrong_block || unexpected);

  // The tour: a key, 40 numbers that mostly count up but also jump and go back, and again.
  wire [71:0] any_noise;
  reg  [5:0]  answers = 0;
  always @(posedge clk) answers <= key_beat ? 0 : answers + (core_pad_valid && core_pad_ready);
  wire [63:0] stride = any_noise[71:69] == 0 ? any_noise : any_noise[68:67] == 0 ? -any_noise[1:0] : 1;
  wire [63:0] tour_core_request = core_requests ? core_request + stride : any_core_request;
  wire [7:0]  tour_key_data = any_noise;
  wire tour_key_valid = in_key ? !(key_beat && key_last) : !good || (answers >= 40 && !core_requesting);
  wire tour_key_last = key_bytes + key_beat == `KEY_BYTES - 1;
  wire tour_core_key_ready = core_key_valid && !core_key_beat;
  wire tour_core_key_loaded = core_key_is_good && !core_key_valid;
  wire tour_core_request_valid = core_key_loaded && answers < 40 && any_noise[66];
  wire tour_core_pad_ready = any_noise[65];
  wire cover_pads = judged && good && answers == 40;

  wire [7:0] hint_control = {
    key_ready, key_error, miscounted, core_key_valid, core_key_last, core_request_ready,
    core_pad_valid, has_result};
  wire [2*`WIDTH+71:0] hint_data = {any_key_data, any_data, any_core_data, any_core_request};
endmodule
