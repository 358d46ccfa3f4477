// When a key may go in: once offered, between frames, and with no request for a pad open. A frame is
// accepted only under a key that has been loaded, and not within 8 cycles of its last beat.
module key_order (
  input      clk, rst, key_valid, key_ready, key_last, key_loaded, beat, in_last, requesting, authentic,
  output reg in_frame = 0,
  output reg in_key = 0,
  output reg has_key = 0,
  output     broken
);
  wire key_beat = key_valid && key_ready;
  always @(posedge clk) begin
    if (beat) in_frame <= !in_last;
    if (key_beat) in_key <= !key_last;
    has_key <= (has_key || key_loaded) && !key_beat;
    if (rst) {in_frame, in_key, has_key} <= 0;
  end
  wire is_new;
  lately #(8) changes (.now(key_beat || rst), .recent(is_new), .*);
  assign broken = ((key_beat || in_key) && (in_frame || requesting))
    || (in_key ? key_loaded : key_ready && !key_valid) || (authentic && (key_beat || is_new || !has_key));
endmodule

// That, and the status pins, for keys of so many bytes.
module key_rules #(parameter BYTES = `KEY_BYTES) (
  input      clk, rst, key_valid, key_ready, key_last, key_loaded, key_error,
  input      beat, in_last, requesting, authentic, working,
  output     in_frame, in_key, good, broken,
  // The bytes of a key that has not ended, whether there are too many or too few, and whether a
  // frame has begun under it.
  output reg [$clog2(BYTES)-1:0] key_bytes = 0,
  output reg miscounted = 0,
  output reg key_used = 0
);
  wire key_beat = key_valid && key_ready;
  always @(posedge clk) begin
    if (beat) key_used <= 1;
    if (key_beat) begin
      key_used <= 0;
      key_bytes <= key_last ? 0 : key_bytes + 1'b1;
      miscounted <= (in_key && miscounted) || key_last != (key_bytes == BYTES - 1);
    end
    if (rst) {miscounted, key_used, key_bytes} <= 0;
  end

  wire untimely, bad_status;
  key_order order (.has_key(), .broken(untimely), .*);
  // Which frame spends a tagger's key is for `numbers` to check.
  key_status status (
    .offered(key_valid), .beat(key_beat), .last(key_last), .malformed(miscounted), .taken(beat),
`ifdef VERIFIER
    .spent(1'b0),
`else
    .spent(key_used),
`endif
    .broken(bad_status), .*);
  assign broken = untimely || bad_status;
endmodule
