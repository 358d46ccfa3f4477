// Sends authenticated readings, and never uses a frame number twice, whenever the power fails.
//
//   flash <-> boot_counter -> key_rom
//                                |
//                reading ---> sensor_tagger -> hex_uart -> uart_tx
//
// Boot b owns the numbers from b * 2^FRAME_BITS up to those of the next boot.
`timescale 1ns / 1ps

module sensor #(
    parameter KEY_FILE = "keys/key.hex",
    parameter CLOCKS_PER_READING = 12_000_000,
    parameter CLOCKS_PER_BIT = 104,  // 115,200 baud from 12 MHz
    // Change these two only together with the key.
    parameter FRAME_BITS = 32,
    parameter LOG_BYTES = 65536
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [15:0] reading,
    output wire        uart_tx,
    output wire        running,
    output wire        stopped,  // there is no safe number to send under
    output wire        flash_cs_n,
    output wire        flash_sck,
    output wire        flash_mosi,
    input  wire        flash_miso
);
  wire [15:0] boot;
  wire boot_recorded, boot_failed;
  boot_counter #(.LOG_BYTES(LOG_BYTES)) boot_counter (
      .clk(clk), .rst(rst), .boot(boot), .recorded(boot_recorded), .failed(boot_failed),
      .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi), .flash_miso(flash_miso)
  );

  // The order that makes a power cut safe: the tagger gets no key until this boot is in the flash.
  wire [7:0] key_data;
  wire key_valid, key_ready, key_last, key_loaded, key_error;
  key_rom #(.FILE(KEY_FILE)) key_rom (
      .clk(clk), .rst(rst), .start(boot_recorded), .first_number({48'd0, boot} << FRAME_BITS),
      .tdata(key_data), .tvalid(key_valid), .tready(key_ready), .tlast(key_last)
  );

  // Each reading is a frame of two bytes, the low one first.
  reg [31:0] clocks_to_wait;
  reg [FRAME_BITS:0] frames_begun;
  reg [15:0] payload;
  reg [1:0] bytes_left;
  wire payload_ready;
  wire out_of_numbers = frames_begun[FRAME_BITS];
  assign running = key_loaded && !out_of_numbers;
  assign stopped = boot_failed || key_error || out_of_numbers;

  always @(posedge clk)
    if (rst) begin
      clocks_to_wait <= 0;
      frames_begun <= 0;
      bytes_left <= 0;
    end else if (bytes_left != 0) begin
      if (payload_ready) begin
        payload <= payload >> 8;
        bytes_left <= bytes_left - 1'b1;
      end
    end else if (clocks_to_wait != 0) begin
      clocks_to_wait <= clocks_to_wait - 1'b1;
    end else if (running) begin
      clocks_to_wait <= CLOCKS_PER_READING;
      frames_begun <= frames_begun + 1'b1;
      payload <= reading;
      bytes_left <= 2;
    end

  wire [7:0] sealed_data;
  wire sealed_valid, sealed_ready, sealed_last;
  wire unused_bad_frame;  // no frame is too long or marked as bad
  sensor_tagger tagger (
      .clk(clk), .rst(rst), .key_loaded(key_loaded), .key_error(key_error),
      .s_axis_key_tdata(key_data), .s_axis_key_tvalid(key_valid),
      .s_axis_key_tready(key_ready), .s_axis_key_tlast(key_last),
      .s_axis_frame_tdata(payload[7:0]), .s_axis_frame_tvalid(bytes_left != 0),
      .s_axis_frame_tready(payload_ready), .s_axis_frame_tlast(bytes_left == 1),
      .s_axis_frame_tuser(1'b0),
      .m_axis_frame_tdata(sealed_data), .m_axis_frame_tvalid(sealed_valid),
      .m_axis_frame_tready(sealed_ready), .m_axis_frame_tlast(sealed_last),
      .m_axis_frame_tuser(unused_bad_frame)
  );

  hex_uart #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) hex_uart (
      .clk(clk), .rst(rst), .tx(uart_tx),
      .tdata(sealed_data), .tvalid(sealed_valid), .tready(sealed_ready), .tlast(sealed_last)
  );
endmodule
