// Sends each frame as a line of hex: 8 data bits, no parity, 1 stop bit.
`timescale 1ns / 1ps

module hex_uart #(
    parameter CLOCKS_PER_BIT = 104
) (
    input  wire       clk,
    input  wire       rst,
    input  wire [7:0] tdata,
    input  wire       tvalid,
    output wire       tready,
    input  wire       tlast,
    output reg        tx = 1'b1
);
  localparam [1:0] HIGH_DIGIT = 0, LOW_DIGIT = 1, CARRIAGE_RETURN = 2, LINE_FEED = 3;

  reg [1:0] state;
  reg [15:0] clocks_left;
  reg [3:0] bits_left;
  reg [7:0] outgoing;

  wire [3:0] digit = state == HIGH_DIGIT ? tdata[7:4] : tdata[3:0];
  wire [7:0] character = state == CARRIAGE_RETURN ? 8'h0d
                       : state == LINE_FEED ? 8'h0a
                       : {4'd0, digit} + (digit < 10 ? "0" : "a" - 8'd10);
  wire idle = clocks_left == 0 && bits_left == 0;
  assign tready = idle && state == LOW_DIGIT;

  always @(posedge clk)
    if (rst) begin
      // End the line that a power cut may have left open, so that it spoils no other.
      state <= CARRIAGE_RETURN;
      tx <= 1'b1;
      clocks_left <= 0;
      bits_left <= 10;
      outgoing <= 8'hff;
    end else if (clocks_left != 0) begin
      clocks_left <= clocks_left - 1'b1;
    end else if (bits_left != 0) begin
      {outgoing, tx} <= {1'b1, outgoing};
      clocks_left <= CLOCKS_PER_BIT - 1;
      bits_left <= bits_left - 1'b1;
    end else if (tvalid || state != HIGH_DIGIT) begin
      {outgoing, tx} <= {character, 1'b0};
      clocks_left <= CLOCKS_PER_BIT - 1;
      bits_left <= 9;
      state <= state == LOW_DIGIT && !tlast ? HIGH_DIGIT : state + 1'b1;
    end
endmodule
