// An Ethernet tagger's stages, around any core that takes keys only between frames.
module checks (input clk);
  `include "traffic.vh"
  `include "cut.vh"
  `include "ethernet.vh"

  // These are inside the stage.
  wire [63:0] count;
  wire        has_number, turning, wrapped;

  wire [64:0] next;
  wire        has_first_number, miscounts;
  next_number next_number (.is_complete(has_first_number), .loads(), .differs(miscounts), .*);
  assign impossible = core_misorders || (core_key_loaded && !has_first_number);

  wire broken_handshake = started && unsteady[0];

  // A key passes only when every frame that was taken has reached the core.
  reg [2:0] under_way = 0;
  always @(posedge clk) under_way <= rst ? 0 : under_way + starts - (core_beat && core_in_last);
  wire broken_key = judged && (key_differs || &under_way || (starts && !has_key)
    || (key_passes && (beat || in_frame || under_way != 0 || core_in_valid)));

  wire lemma_input, lemma_keys, starved;
  wire offered = in_valid && (in_frame || (key_loaded && !key_valid && has_number));
  timer input_timer (.waiting(live && offered && !beat), .paused(core_stalls), .expired(lemma_input), .*);
  timer key_timer (
    .waiting(live && key_valid && !core_key_valid), .paused(core_stalls || in_frame),
    .expired(lemma_keys), .*);
  wire broken_progress = judged && (lemma_input || lemma_keys || lemma_output);

  // The port takes frames up to the last number, and none after it.
  watchdog #(12) supply (.waiting(live && key_loaded && !has_number && !starts && !next[64]), .expired(starved), .*);
  wire broken_count = judged && ((starts && next[64]) || starved);
  reg has_started = 0;
  always @(posedge clk) has_started <= starts;
  wire lemma_count = broken_count
    || (judged && !turning && !has_started && (miscounts || wrapped != next[64]));
endmodule
