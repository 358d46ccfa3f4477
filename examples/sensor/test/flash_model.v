// As much of an SPI NOR flash as the sensor uses, with the harm that a power cut does.
// It samples its pins on `clk`, and holds only the log.
`timescale 1ns / 1ps

module flash_model #(
    parameter [23:0] ADDRESS = 24'h10_0000,
    parameter BYTES = 8
) (
    input  wire clk,
    input  wire powered,
    input  wire write_protected,
    input  wire weak_bits_read_as,
    input  wire cs_n,
    input  wire sck,
    input  wire mosi,
    output reg  miso
);
  localparam WAKE_CLOCKS = 36, CLOCKS_PER_PROGRAMMED_BIT = 16;

  // A bit is weak from when its programming begins until it is complete.
  reg [7:0] cells[0:BYTES-1], weak_bits[0:BYTES-1];

  reg awake, write_enabled, ignoring, last_cs_n, last_sck;
  reg [7:0] instruction, data, answer;
  reg [23:0] address;
  integer bits, waking, programming_clocks, target, place, i;
  wire busy = programming_clocks != 0;

  // Erases the log, and programs its first `count` bytes.
  task prepare(input integer count);
    for (i = 0; i < BYTES; i = i + 1) {cells[i], weak_bits[i]} = {i < count ? 8'h00 : 8'hff, 8'h00};
  endtask

  function integer offset(input [23:0] of);
    begin
      offset = {8'd0, of - ADDRESS};
      if (offset >= BYTES) $fatal(1, "address %h is outside the log", of);
    end
  endfunction

  task take_bit;
    begin
      if (bits < 8) instruction = {instruction[6:0], mosi};
      else if (bits < 32) address = {address[22:0], mosi};
      else data = {data[6:0], mosi};
      bits = bits + 1;
      if (bits == 8) ignoring = waking != 0 || (!awake && instruction != 8'hab) || (busy && instruction != 8'h05);
    end
  endtask

  task give_bit;
    begin
      answer = 8'hff;
      if (bits >= 8 && !ignoring && instruction == 8'h05) answer = {6'd0, write_enabled, busy};
      // The byte after the log begins to come out as a read of it all ends.
      if (bits >= 32 && !ignoring && instruction == 8'h03) begin
        place = offset(address) + bits / 8 - 4;
        if (place < BYTES) answer = weak_bits_read_as ? cells[place] : cells[place] & ~weak_bits[place];
      end
      miso <= answer[7-bits%8];
    end
  endtask

  task end_command;
    case (instruction)
      8'hab: begin
        awake = 1;
        waking = WAKE_CLOCKS;
      end
      8'h06: write_enabled = bits == 8;
      8'h02: begin
        if (bits == 40 && write_enabled && !write_protected) begin
          if (data != 0) $fatal(1, "this model programs only zeros");
          target = offset(address);
          programming_clocks = 8 * CLOCKS_PER_PROGRAMMED_BIT;
        end
        write_enabled = 0;
      end
      8'h03, 8'h05: ;
      default: $fatal(1, "unknown instruction %h", instruction);
    endcase
  endtask

  task go_on_programming;
    begin
      programming_clocks = programming_clocks - 1;
      place = programming_clocks / CLOCKS_PER_PROGRAMMED_BIT;
      weak_bits[target][place] = programming_clocks % CLOCKS_PER_PROGRAMMED_BIT != 0;
      if (!weak_bits[target][place]) cells[target][place] = 1'b0;
    end
  endtask

  always @(posedge clk) begin
    if (!powered) begin
      {awake, write_enabled, bits, waking, programming_clocks} = 0;
    end else begin
      if (waking != 0) waking = waking - 1;
      if (busy) go_on_programming;
      if (cs_n) begin
        if (!last_cs_n && bits >= 8 && !ignoring) end_command;
        bits = 0;
      end else if (sck && !last_sck) begin
        // A real flash answers after the falling edge, which comes with the next `clk`.
        take_bit;
        give_bit;
      end
    end
    {last_cs_n, last_sck} = {cs_n, sck};
  end
endmodule
