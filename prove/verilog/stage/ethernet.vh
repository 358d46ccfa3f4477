// What an Ethernet tagger and verifier share: keys and pads pass through, and so do the core's
// frames on their way out.
wire core_in_frame, in_key, has_key, core_misorders;
key_order core_key_order (
  .key_valid(core_key_valid), .key_ready(core_key_ready), .key_last(core_key_last),
  .key_loaded(core_key_loaded), .beat(core_beat), .in_last(core_in_last),
  .requesting(core_requesting), .authentic(core_authentic),
  .in_frame(core_in_frame), .in_key(in_key), .broken(core_misorders), .*);

reg in_frame = 0;
always @(posedge clk) in_frame <= !rst && (beat ? !in_last : in_frame);
wire starts = beat && !in_frame, key_passes = core_key_valid || in_key;

wire broken_stages = core_rst != rst || (started && (pads_differ || verdict_differs
  || core_key_unsteady || core_frames_unsteady
  || {key_loaded, key_error} != {core_key_loaded, core_key_error}
  || (core_key_valid && {key_valid, key_last, key_data} != {1'b1, core_key_last, core_key_data})));
wire key_differs = key_ready != core_key_ready || (in_key && key_valid != core_key_valid);

wire core_stalls = core_in_valid && !core_in_ready;
wire lemma_output;
timer #(24) output_timer (
  .waiting(live && core_out_valid && !core_out_ready), .paused(out_valid && !out_ready),
  .expired(lemma_output), .*);

// The tour: a key, frames both ways, a stop of the core's input, and all that again.
wire [`WIDTH+31:0] any_noise;
reg  [10:0]        now = 0;
reg  [3:0]         keyed_bytes = 0;
reg  [1:0]         offset = 0;
always @(posedge clk) begin
  now <= now + 1'b1;
  keyed_bytes <= now == 0 ? 0 : keyed_bytes + key_beat;
end
wire [1:0] next_offset = !beat ? offset : in_last ? 0 : offset + `WIDTH/8;
always @(posedge clk) offset <= next_offset;
wire [31:0] dice = any_noise[`WIDTH +: 32];
wire [7:0]  tour_key_data = any_noise;
wire tour_key_valid = now != 0 && keyed_bytes + key_beat < 12;
wire tour_key_last = keyed_bytes + key_beat == 11;
wire tour_core_key_ready = core_key_valid && !core_key_beat && !core_in_frame;
wire tour_core_key_loaded = keyed_bytes == 12 || (now < 500 && core_key_loaded && !core_key_valid);
wire tour_valid = dice[0] || dice[1], tour_core_valid = dice[2], tour_out_ready = dice[3];
// A key waits for the frame under way, so that ends soon.
wire tour_last = key_valid || dice[4 +: 8 - $clog2(`WIDTH/8)] == 0, tour_core_last = dice[16:12] == 0;
wire tour_core_ready = core_key_loaded && !core_key_valid && now[10:9] != 1 && dice[19:17] != 0;
wire [`WIDTH-1:0]   tour_data = {3{32'h0152b588}} >> 8 * next_offset, tour_core_data = any_noise;
wire [`WIDTH/8-1:0] tour_keep = ~0, tour_core_keep = ~0;

reg [2:0] seen = 0;
always @(posedge clk) seen <= rst ? 0 : seen
  | {seen[1] && core_beat, seen[0] && key_beat, core_beat && core_in_last};
wire cover_both_ways = judged && seen[2] && out_valid && out_ready && out_last;

wire [7:0] hint_control = {
  key_ready, core_key_valid, in_ready, core_in_valid, core_in_last, core_out_ready, out_valid, dropped};
wire [255:0] hint_data = {any_key_data, any_data, any_core_data, any_core_request};
