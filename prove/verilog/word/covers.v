// Traffic that must be possible. Each output stays high once its events have been seen in order.
module covers (
  input      clk, rst,
  input      key_offered, key_ended, key_error, taken, owing,
  input      result_valid, result_ready, result_set,
  output reg stall, full_rate, key_change, recovery, both_results,
  // A run to try random data on: two results have left.
  output reg workout
);
  initial {stall, full_rate, key_change, recovery, both_results, workout} = 0;
  wire sent = result_valid && result_ready;
  reg  stalled = 0, overtaken = 0, replaced = 0, taken_anew = 0, refused = 0;
  reg  sent_once = 0, sent_zero = 0, sent_other = 0, on_time_once = 0;
  // Cycles since the last result, or 0 if that is longer ago than the full rate allows.
  reg  [$clog2(`BEATS + 1)-1:0] gap = 0;
  wire on_time = sent && gap == `BEATS;

  always @(posedge clk) begin
    stalled <= result_valid && !result_ready;
    if (stalled && sent) stall <= 1;

    gap <= sent ? 1 : gap == 0 || gap == `BEATS ? 0 : gap + 1;
    if (sent) on_time_once <= on_time;
    if (on_time && on_time_once) full_rate <= 1;

    if (key_offered && owing) overtaken <= 1;
    if (overtaken && key_ended) replaced <= 1;
    if (replaced && taken && !owing) taken_anew <= 1;
    if (taken_anew && sent) key_change <= 1;

    if (key_error && !owing) refused <= 1;
    if (refused && sent) recovery <= 1;

    if (sent && result_set) sent_other <= 1;
    if (sent && !result_set) sent_zero <= 1;
    if (sent && (result_set ? sent_zero : sent_other)) both_results <= 1;

    if (sent) {workout, sent_once} <= {sent_once, 1'b1};

    if (rst) begin
      {stall, full_rate, key_change, recovery, both_results, workout} <= 0;
      {stalled, overtaken, replaced, taken_anew, refused} <= 0;
      {sent_once, sent_zero, sent_other, on_time_once, gap} <= 0;
    end
  end
endmodule
