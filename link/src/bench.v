// Sends requests.hex to a bitstream's UART and writes what comes back to replies.txt,
// one line of hexadecimal bytes for each request.
`timescale 1ns / 1ps
module bench;
  parameter CLOCKS_PER_BIT = 12;
  parameter POWER_ON_CYCLES = 1;
  parameter QUIET_CYCLES = 1;
  parameter MAX_REPLY_CYCLES = 1;
  // A word of requests.hex that is no byte: wait for the reply.
  localparam PAUSE = 'h100;

  reg clk = 0, rx = 1;
  wire tx;
  chip board (.clk(clk), .uart_rx(rx), .uart_tx(tx));
  always #5 clk = !clk;

  integer requests, replies, word, sent, quiet, waited;
  reg [9:0] outgoing;
  // A reply has begun and not ended. It pauses while the core works.
  reg in_reply = 0;
  initial begin
    requests = $fopen("requests.hex", "r");
    replies = $fopen("replies.txt", "w");
    repeat (POWER_ON_CYCLES) @(negedge clk);
    while ($fscanf(requests, "%h", word) == 1)
      if (word == PAUSE) begin
        quiet = 0;
        for (waited = 0; quiet < QUIET_CYCLES && waited < MAX_REPLY_CYCLES; waited = waited + 1)
          @(negedge clk) quiet = tx === 1'b1 && !in_reply ? quiet + 1 : 0;
        in_reply = 0;
        $fwrite(replies, "\n");
      end else begin
        outgoing = {1'b1, word[7:0], 1'b0};
        for (sent = 0; sent < 10; sent = sent + 1) begin
          rx = outgoing[sent];
          repeat (CLOCKS_PER_BIT) @(negedge clk);
        end
      end
    $fclose(replies);
    $finish;
  end

  integer received;
  reg [8:0] incoming;
  always @(negedge clk)
    if (tx === 1'b0) begin
      repeat (CLOCKS_PER_BIT / 2) @(negedge clk);
      for (received = 0; received < 9; received = received + 1) begin
        repeat (CLOCKS_PER_BIT) @(negedge clk);
        incoming[received] = tx;
      end
      if (incoming[8] === 1'b1) $fwrite(replies, "%h ", incoming[7:0]);
      if (incoming[7:0] === 'hc0) in_reply = !in_reply;
    end
endmodule
