// The core amid all legal traffic: frames of any length and packing, keys good and bad, and a pad
// store that answers in its own time. The solver chooses each `any_` wire in each cycle.
wire [7:0]           any_key_data;
wire [`WIDTH-1:0]    any_data;
wire [`WIDTH/8-1:0]  any_keep;
wire [`TAG_BITS-1:0] any_pad;
wire any_reset, any_key_last, any_key_valid, any_last, any_user, any_valid;
wire any_pad_user, any_pad_valid, any_out_ready, any_request_ready;

// A run in which something happens that is proved impossible elsewhere starts again from power-up.
wire impossible;
reg  started = 0;
wire rst = any_reset || !started;
wire judged = started && !impossible;
always @(posedge clk) started <= !(started && impossible);

wire [7:0]           key_data;
wire [`WIDTH-1:0]    in_data, out_data;
wire [`WIDTH/8-1:0]  in_keep, out_keep;
wire [`TAG_BITS-1:0] pad;
wire [63:0]          request, accepted_number;
wire key_last, key_valid, key_ready, key_loaded, key_error;
wire in_last, in_user, in_valid, in_ready, out_last, out_user, out_valid;
wire request_valid, pad_user, pad_valid, pad_ready;
wire authentic, forged, replayed, malformed, unsealed, dropped;
wire out_ready = any_out_ready, request_ready = any_request_ready;
wire key_beat = key_valid && key_ready, beat = in_valid && in_ready;
`ifdef REGISTERS
wire [5:0]  awaddr, araddr;
wire [31:0] wdata, rdata;
wire [3:0]  wstrb;
wire [1:0]  bresp, rresp;
wire awvalid, awready, wvalid, wready, bvalid, bready, arvalid, arready, rvalid, rready, irq;
`endif
ports ports (.*);

// The requests that the pad store has yet to answer.
reg [2:0] asked = 0;
always @(posedge clk)
  asked <= rst ? 0 : asked + (request_valid && request_ready) - (pad_valid && pad_ready);

sender #(9) key_sender (
  .any_valid(any_key_valid), .any_data({any_key_last, any_key_data}),
  .valid(key_valid), .data({key_last, key_data}), .ready(key_ready), .*);
sender #(`WIDTH + `WIDTH/8 + 2) frame_sender (
  .any_valid(any_valid), .any_data({any_user, any_last, any_keep, any_data}),
  .valid(in_valid), .data({in_user, in_last, in_keep, in_data}), .ready(in_ready), .*);
sender #(`TAG_BITS + 1) pad_sender (
  .any_valid(any_pad_valid && asked != 0), .any_data({any_pad_user, any_pad}),
  .valid(pad_valid), .data({pad_user, pad}), .ready(pad_ready), .*);

wire [1:0] unsteady;
steady #(`WIDTH + `WIDTH/8 + 2) frames_out (
  .valid(out_valid), .ready(out_ready), .data({out_user, out_last, out_keep, out_data}),
  .broken(unsteady[0]), .*);
steady #(64) requests (
  .valid(request_valid), .ready(request_ready), .data(request), .broken(unsteady[1]), .*);
