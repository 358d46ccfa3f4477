// Traffic that must be possible. Each output rises once its events have been seen in order.
module covers (
  input  clk, rst, key_beat, in_valid, in_ready, out_valid, out_ready,
  input  authentic, forged, replayed, malformed,
  output cover_stall, cover_full, cover_key_change, cover_verdicts
);
  wire beat = in_valid && in_ready, stalls = out_valid && !out_ready, backed_up;
  watchdog back_pressure (.waiting(stalls && in_valid && !in_ready), .expired(backed_up), .*);

  reg       stalled = 0, was_full = 0, took = 0, replaced = 0;
  reg [3:0] verdicts = 0;
  always @(posedge clk) begin
    stalled <= stalls;
    if (backed_up) was_full <= 1;
    if (beat) took <= 1;
    if (took && key_beat) replaced <= 1;
    verdicts <= verdicts | {authentic, forged, replayed, malformed};
    if (rst) {stalled, was_full, took, replaced, verdicts} <= 0;
  end

  assign cover_stall = stalled && out_valid && out_ready;
  assign cover_full = was_full && beat;
  assign cover_key_change = replaced && beat;
  assign cover_verdicts = &verdicts;
endmodule
