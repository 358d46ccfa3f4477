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
  wire sent = valid && ready;
  steady #(WIDTH) steady (.broken(broken_handshake), .*);

  reg [WIDTH-1:0] last_sent = 0;
  always @(posedge clk) if (sent && !rst) last_sent <= data;
  assign broken_idle = !valid && data != 0 && data != last_sent;

  // The values owed, and the followed one's place among them: 1 for the oldest, 0 for none.
  reg  [`OWED_BITS-1:0] queue = 0;
  reg  [`OWED_BITS-1:0] followed = 0;
  reg  [WIDTH-1:0]      expected = 0;
  wire                  follow = due && any_follow && followed == 0;
  // A value may leave in the cycle in which it falls due.
  wire [`OWED_BITS-1:0] owed = queue + due;
  wire [`OWED_BITS-1:0] place = follow ? owed : followed;
  always @(posedge clk) begin
    queue <= rst ? 0 : owed - sent;
    followed <= rst || place == 0 ? 0 : place - sent;
    if (follow) expected <= due_data;
  end
  assign owing = queue != 0;
  assign broken_count = (valid && owed == 0) || &queue;
  assign broken_data = valid && place == 1 && data != (follow ? due_data : expected);
endmodule
