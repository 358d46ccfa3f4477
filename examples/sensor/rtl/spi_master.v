// Makes one SPI transfer after another while `run` is high, in mode 0 and at half the clock rate.
`timescale 1ns / 1ps

module spi_master #(
    parameter [5:0] GAP_CLOCKS = 48  // 4 us between transfers, in which a flash can wake up
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        run,
    input  wire [39:0] command,  // sent from the top bit down, and followed by zeros
    input  wire [16:0] length,   // of the whole transfer, in bytes
    output reg  [ 7:0] received,
    output wire [16:0] bytes_done,
    output reg         byte_ended,
    output reg         transfer_ended,
    output reg         cs_n = 1'b1,
    output reg         sck = 1'b0,
    output wire        mosi,
    input  wire        miso
);
  reg [5:0] gap;
  reg [19:0] bits_done;
  reg [39:0] outgoing;
  assign bytes_done = bits_done[19:3];
  assign mosi = outgoing[39];

  always @(posedge clk) begin
    byte_ended <= 1'b0;
    transfer_ended <= 1'b0;
    if (rst) begin
      cs_n <= 1'b1;
      sck <= 1'b0;
      gap <= GAP_CLOCKS;
    end else if (gap != 0) begin
      gap <= gap - 1'b1;
    end else if (cs_n) begin
      cs_n <= !run;
      outgoing <= command;
      bits_done <= 0;
    end else if (bytes_done == length) begin
      cs_n <= 1'b1;
      gap <= GAP_CLOCKS;
      transfer_ended <= 1'b1;
    end else if (!sck) begin
      sck <= 1'b1;
      received <= {received[6:0], miso};
    end else begin
      sck <= 1'b0;
      outgoing <= outgoing << 1;
      bits_done <= bits_done + 1'b1;
      byte_ended <= &bits_done[2:0];
    end
  end
endmodule
