// The rules of one output stream. Each `due` adds a value that must come out, in order.
module output_rules #(parameter WIDTH = 1) (
  input             clk, rst,
  input             valid, ready,
  input [WIDTH-1:0] data,
  input             due,
  input [WIDTH-1:0] due_data,
  // The solver may pick any one value to follow, so following one covers all.
  input             any_follow,
  output            owing,
  output            broken_handshake, broken_idle, broken_count, broken_data
);
`ifdef GUIDED
  localparam QUEUE = `OUTLET_SLOTS;
`else
  localparam QUEUE = `STAGES + `OUTLET_SLOTS;
`endif
  wire sent = valid && ready;

  reg             stalled = 0;
  reg [WIDTH-1:0] shown = 0;
  reg [WIDTH-1:0] last_sent = 0;
  always @(posedge clk) begin
    stalled <= !rst && valid && !ready;
    shown <= data;
    if (sent && !rst) last_sent <= data;
  end
  assign broken_handshake = stalled && !(valid && data == shown);
  assign broken_idle = !valid && data != 0 && data != last_sent;

  // A bit for each value owed, the oldest at the bottom.
  reg  [QUEUE-1:0] queue = 0;
  reg  [QUEUE-1:0] followed = 0;
  reg              following = 0;
  reg  [WIDTH-1:0] expected = 0;
  wire             follow = due && any_follow && !following && !rst;
  // A value may leave in the cycle in which it falls due.
  wire [QUEUE-1:0] owed = due ? {queue, 1'b1} : queue;
  wire [QUEUE-1:0] marked = follow ? owed & ~queue : followed;
  always @(posedge clk) begin
    queue <= owed >> sent;
    followed <= marked >> sent;
    if (follow) {following, expected} <= {1'b1, due_data};
    if (rst) {queue, followed} <= 0;
  end
  assign owing = queue[0];
  assign broken_count = (valid && !owed[0]) || (due && queue[QUEUE-1]);
  assign broken_data = valid && marked[0] && data != (follow ? due_data : expected);
endmodule

// Rises when `waiting` has been high for longer than any core needs.
module watchdog (input clk, waiting, output expired);
  reg [`PATIENCE-1:0] waited = 0;
  always @(posedge clk) waited <= waiting ? {waited, 1'b1} : 0;
  assign expired = waited[`PATIENCE-1];
endmodule
