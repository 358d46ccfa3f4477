// Traffic that must be possible. Each output stays high once its events have been seen in order.
module covers (
  input      clk, rst,
  input      key_offered, key_ended, key_error, taken, owing,
  input      result_valid, result_ready, result_set,
  output reg stall, full_rate, key_change, recovery, both_results
);
  initial {stall, full_rate, key_change, recovery, both_results} = 0;
  wire sent = result_valid && result_ready;
  reg  stalled = 0, overtaken = 0, replaced = 0, taken_anew = 0, refused = 0;
  reg  sent_zero = 0, sent_other = 0;
  reg  [2*`BEATS-1:0] sent_before = 0;

  always @(posedge clk) begin
    stalled <= result_valid && !result_ready;
    if (stalled && sent) stall <= 1;

    sent_before <= {sent_before, sent};
    if (sent && sent_before[`BEATS-1] && sent_before[2*`BEATS-1]) full_rate <= 1;

    if (key_offered && owing) overtaken <= 1;
    if (overtaken && key_ended) replaced <= 1;
    if (replaced && taken && !owing) taken_anew <= 1;
    if (taken_anew && sent) key_change <= 1;

    if (key_error && !owing) refused <= 1;
    if (refused && sent) recovery <= 1;

    if (sent && result_set) sent_other <= 1;
    if (sent && !result_set) sent_zero <= 1;
    both_results <= sent_zero && sent_other;

    if (rst) begin
      {stall, full_rate, key_change, recovery, both_results} <= 0;
      {stalled, sent_before, overtaken, replaced, taken_anew, refused, sent_zero, sent_other} <= 0;
    end
  end
endmodule
