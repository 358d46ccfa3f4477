// Ascon-AEAD128's first 12 rounds as NIST SP 800-232 defines them, beside a core's, which takes
// two clocks for each. In the cycle after `has_result`, `block` must be the result's first two
// words, for the `secret` and `nonce` of the last cycle in which `loads` was high.
module permutation (input clk, loads, has_result, input [127:0] secret, nonce, block, output broken);
  localparam [63:0]  IV = 64'h00001000808c0001;
  localparam [159:0] SBOX = {
    5'h04, 5'h0b, 5'h1f, 5'h14, 5'h1a, 5'h15, 5'h09, 5'h02, 5'h1b, 5'h05, 5'h08, 5'h12, 5'h1d, 5'h03, 5'h06, 5'h1c,
    5'h1e, 5'h13, 5'h07, 5'h0e, 5'h00, 5'h0d, 5'h11, 5'h18, 5'h10, 5'h0c, 5'h01, 5'h19, 5'h16, 5'h0a, 5'h0f, 5'h17};

  // These are inside the core, whose state has the round's constant added already.
  wire [63:0] x0, x1, x2, x3, x4;

  wire [63:0] y0, y1, y2, y3, y4;
  for (genvar i = 0; i < 64; i = i + 1) begin : column
    sbox #(SBOX) sbox ({x0[i], x1[i], x2[i], x3[i], x4[i]}, {y0[i], y1[i], y2[i], y3[i], y4[i]});
  end
  function [63:0] diffuse(input [63:0] y, input [6:0] a, b);
    diffuse = y ^ ({y, y} >> a) ^ ({y, y} >> b);
  endfunction
  wire [319:0] after_round = {
    diffuse(y4, 7, 41), diffuse(y3, 10, 17), diffuse(y2, 1, 6), diffuse(y1, 61, 39), diffuse(y0, 19, 28)};

  reg         powered = 0, loaded = 0, midway = 0, due = 0;
  reg [3:0]   rounds = 0;
  reg [319:0] state = 0;
  wire        done = rounds == 12;
  always @(posedge clk) begin
    {powered, due} <= {1'b1, has_result};
    if (loads) {loaded, midway, rounds, state} <= {powered, 5'd0, nonce, secret, IV};
    else if (midway) {midway, rounds} <= {1'b0, rounds + 4'd1};
    else if (!done) {midway, state} <= {1'b1, after_round};
  end

  wire [63:0] constant = 8'hf0 - 8'h0f * rounds;
  assign broken = loaded && ((due && !done)
    || (done ? block != state[127:0] : !midway && {x4, x3, x2 ^ constant, x1, x0} != state));
endmodule

// TABLE has the entry for 0 at the top.
module sbox #(parameter [159:0] TABLE = 0) (input [4:0] x, output [4:0] y);
  function [31:0] plane(input integer place);
    for (integer i = 0; i < 32; i = i + 1) plane[31 - i] = TABLE[5 * i + place];
  endfunction
  for (genvar j = 0; j < 5; j = j + 1) begin : output_bit
    assign y[j] = plane(j) >> x;
  end
endmodule
