// Streams the key out once, with `first_number` in place of the one that was exported.
`timescale 1ns / 1ps

module key_rom #(
    parameter FILE = "keys/key.hex"  // from `rmauth keygen --readmemh`
) (
    input  wire        clk,
    input  wire        rst,
    input  wire        start,  // stays high
    input  wire [63:0] first_number,
    output wire [ 7:0] tdata,
    output wire        tvalid,
    input  wire        tready,
    output wire        tlast
);
  localparam [4:0] NUMBER_BYTES = 8, KEY_BYTES = 28;

  reg [7:0] rom[0:KEY_BYTES-1];
  initial $readmemh(FILE, rom);

  reg [4:0] index;
  assign tdata = index < NUMBER_BYTES ? first_number[8*index[2:0]+:8] : rom[index];
  assign tvalid = start && index != KEY_BYTES;
  assign tlast = index == KEY_BYTES - 1'b1;

  always @(posedge clk)
    if (rst) index <= 0;
    else if (tvalid && tready) index <= index + 1'b1;
endmodule
