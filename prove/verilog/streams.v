// Turns free inputs into exactly the legal AXI4-Stream behaviours: an offer stands until it is
// taken. This and the first cycle's reset are all that the proofs assume of a stream.
module sender #(parameter WIDTH = 1) (
  input              clk, rst, any_valid, ready,
  input  [WIDTH-1:0] any_data,
  output             valid,
  output [WIDTH-1:0] data
);
  reg             waiting = 0;
  reg [WIDTH-1:0] offered = 0;
  assign valid = waiting || any_valid;
  assign data = waiting ? offered : any_data;
  always @(posedge clk) begin
    waiting <= !rst && valid && !ready;
    offered <= data;
  end
endmodule

// The same rule, for a stream that the core sends.
module steady #(parameter WIDTH = 1) (input clk, rst, valid, ready, input [WIDTH-1:0] data, output broken);
  reg             stalled = 0;
  reg [WIDTH-1:0] shown = 0;
  always @(posedge clk) begin
    stalled <= !rst && valid && !ready;
    shown <= data;
  end
  assign broken = stalled && !(valid && data == shown);
endmodule

// Rises when `waiting` has been high for longer than any core needs.
module watchdog #(parameter CYCLES = `PATIENCE) (input clk, waiting, output expired);
  reg [$clog2(CYCLES + 1)-1:0] waited = 0;
  always @(posedge clk) waited <= waiting ? waited + 1'b1 : 0;
  assign expired = waited == CYCLES;
endmodule

// The same, but cycles that are `paused` do not count.
module timer #(parameter CYCLES = `PATIENCE) (input clk, waiting, paused, output expired);
  reg [$clog2(CYCLES + 1)-1:0] waited = 0;
  always @(posedge clk) waited <= waiting ? waited + !paused : 0;
  assign expired = waited == CYCLES;
endmodule

// High if `now` was high in one of the last CYCLES cycles.
module lately #(parameter CYCLES = 1) (input clk, now, output recent);
  reg [$clog2(CYCLES + 1)-1:0] left = 0;
  always @(posedge clk) left <= now ? CYCLES : left - recent;
  assign recent = left != 0;
endmodule
