// The number that a tagger's next frame will get, beside a stage's own `count` of it.
module next_number (
  input             clk, rst, starts, key_beat, in_key,
  input      [7:0]  key_data,
  input      [63:0] count,
  // With a 65th bit for when the numbers have run out.
  output reg [64:0] next = 0,
  // The newest key has gone on past its eight bytes, as every good one does.
  output reg        is_complete = 0,
  // One of the eight comes; `count` differs in one that has come.
  output            loads, differs
);
  reg [7:0] known = 0;
  assign loads = key_beat && !(in_key && known[0]);
  always @(posedge clk) begin
    if (starts) next <= next + 1'b1;
    if (key_beat) is_complete <= in_key && known[0];
    if (loads) begin
      next <= {1'b0, key_data, next[63:8]};
      known <= {1'b1, in_key ? known[7:1] : 7'd0};
    end
    if (rst) {next[64], known, is_complete} <= 0;
  end

  wire [7:0] byte_differs;
  for (genvar i = 0; i < 8; i = i + 1) assign byte_differs[i] = count[8*i +: 8] != next[8*i +: 8];
  assign differs = |(known & byte_differs);
endmodule
