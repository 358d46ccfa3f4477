// The board: its reset, its pins, and a reading to send. Put your own measurement here.
`timescale 1ns / 1ps

module icebreaker (
    input  wire clk,           // 12 MHz
    input  wire button_n,
    output wire uart_tx,
    output wire led_green_n,
    output wire led_red_n,
    output wire flash_cs_n,
    output wire flash_sck,
    output wire flash_mosi,
    input  wire flash_miso,
    output wire flash_wp_n,
    output wire flash_hold_n
);
  // Block RAM does not work for the first 15 us after configuration.
  reg [8:0] clocks_since_power_up = 0;
  wire rst = !clocks_since_power_up[8];
  always @(posedge clk) if (rst) clocks_since_power_up <= clocks_since_power_up + 1'b1;

  // The reading counts pulses, as from a flow meter. The button stands in, bounces and all.
  reg [2:0] pressed = 0;
  reg [15:0] pulses = 0;
  always @(posedge clk) begin
    pressed <= {pressed[1:0], !button_n};
    if (pressed[2:1] == 2'b01) pulses <= pulses + 1'b1;
  end

  wire running, stopped;
  sensor sensor (
      .clk(clk), .rst(rst), .reading(pulses), .uart_tx(uart_tx),
      .running(running), .stopped(stopped),
      .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(flash_mosi), .flash_miso(flash_miso)
  );

  assign led_green_n = !running;
  assign led_red_n = !stopped;
  assign flash_wp_n = 1'b1;
  assign flash_hold_n = 1'b1;
endmodule
