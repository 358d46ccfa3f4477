// The AXI4-Lite port's rules, and what the writes that succeed put in force.
module bus (
  input         clk, rst,
  input  [5:0]  awaddr, araddr,
  input  [31:0] wdata, rdata,
  input  [3:0]  wstrb,
  input  [1:0]  bresp, rresp,
  input         awvalid, awready, wvalid, wready, bvalid, bready, arvalid, arready, rvalid, rready,
  input         core_key_beat,
  // These are as of the cycle in which a write's response is first shown.
  output [63:0] limit,
  output [31:0] limit_low,
  output [8:0]  key_byte,
  output        writes_key, key_begins, key_waits,
  output        breaks_rules, answers_wrongly
);
  localparam KEY = 1, LIMIT_LOW = 2, LIMIT_HIGH = 3, SLVERR = 2;
  // A one for each word of the map that may read as other than zero.
`ifdef FILTERS
  localparam [15:0] READABLE = 16'h3f3d;
`else
  localparam [15:0] READABLE = 16'h0f3d;
`endif

  // One write and one read may be under way.
  reg        has_address = 0, has_data = 0, has_read = 0, was_answered = 0;
  reg [3:0]  written = 0, read = 0;
  reg [31:0] data = 0, due = 0;
  reg        is_word = 0;
  wire       takes_address = awvalid && awready, takes_data = wvalid && wready;
  wire       takes_read = arvalid && arready;
  always @(posedge clk) begin
    if (bvalid && bready) {has_address, has_data} <= 0;
    if (rvalid && rready) has_read <= 0;
    if (takes_address) {has_address, written} <= {1'b1, awaddr[5:2]};
    if (takes_data) {has_data, is_word, data} <= {1'b1, &wstrb, wdata};
    if (takes_read) {has_read, read, due} <= {1'b1, araddr[5:2], araddr[2] ? limit[63:32] : limit[31:0]};
    was_answered <= bvalid && !bready;
    if (rst) {has_address, has_data, has_read, was_answered} <= 0;
  end

  wire [3:0] faults;
  steady #(2) responses (.valid(bvalid), .ready(bready), .data(bresp), .broken(faults[0]), .*);
  steady #(34) reads (.valid(rvalid), .ready(rready), .data({rresp, rdata}), .broken(faults[1]), .*);
  watchdog #(16) write_time (
    .waiting(!rst && (awvalid || has_address) && (wvalid || has_data) && !bvalid), .expired(faults[2]), .*);
  watchdog #(16) read_time (.waiting(!rst && (arvalid || has_read) && !rvalid), .expired(faults[3]), .*);
  assign breaks_rules = faults != 0 || (bvalid && !(has_address && has_data)) || (rvalid && !has_read)
    || (takes_address && has_address) || (takes_data && has_data) || (takes_read && has_read);

  reg [63:0] old_limit = 0;
  reg [31:0] old_low = 0;
  reg [8:0]  old_byte = 0;
  reg        in_key = 0, key_waited = 0;
  wire       answers = bvalid && !was_answered, succeeds = answers && bresp == 0;
  assign writes_key = succeeds && written == KEY;
  assign key_begins = writes_key && !in_key;
  assign key_waits = writes_key || key_waited;
  assign key_byte = writes_key ? data[8:0] : old_byte;
  assign limit_low = succeeds && written == LIMIT_LOW ? data : old_low;
  assign limit = key_begins ? 64'd0 : succeeds && written == LIMIT_HIGH ? {data, old_low} : old_limit;
  always @(posedge clk) begin
    {old_limit, old_low, old_byte} <= {limit, limit_low, key_byte};
    key_waited <= key_waits && !core_key_beat;
    if (writes_key) in_key <= !data[8];
    if (rst) {old_limit, old_low, in_key, key_waited} <= 0;
  end

  wire was_busy, is_limit = read == LIMIT_LOW || read == LIMIT_HIGH;
  lately #(2) busy (.now(key_waits), .recent(was_busy), .*);
  wire may_succeed = is_word && (written == KEY ? !key_waited : written == LIMIT_LOW || written == LIMIT_HIGH);
  wire may_fail = !may_succeed || (written == KEY && was_busy);
  assign answers_wrongly = (answers && !(bresp == 0 ? may_succeed : bresp == SLVERR && may_fail))
    || (rvalid && (rresp != 0 || (is_limit ? rdata != due : !READABLE[read] && rdata != 0)));
endmodule
