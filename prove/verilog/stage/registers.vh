// What a tagger and a verifier with registers share: the bus, and the key's way from it.
wire [5:0]  any_awaddr, any_araddr;
wire [31:0] any_wdata;
wire [7:0]  any_secret;
wire [3:0]  any_wstrb;
wire any_awvalid, any_wvalid, any_arvalid, any_bready, any_rready, any_is_secret, is_secret;
assign {bready, rready} = {any_bready, any_rready};
sender #(6) address_sender (
  .any_valid(any_awvalid), .any_data(any_awaddr), .valid(awvalid), .data(awaddr), .ready(awready), .*);
sender #(29) data_sender (
  .any_valid(any_wvalid), .any_data({any_is_secret, any_wstrb, any_wdata[31:8]}),
  .valid(wvalid), .data({is_secret, wstrb, wdata[31:8]}), .ready(wready), .*);
// The lowest byte is kept apart, since it may be secret.
reg       data_waits = 0;
reg [7:0] offered_byte = 0;
assign wdata[7:0] = data_waits ? offered_byte : any_is_secret ? any_secret : any_wdata[7:0];
always @(posedge clk) {data_waits, offered_byte} <= {!rst && wvalid && !wready, wdata[7:0]};
sender #(6) read_sender (
  .any_valid(any_arvalid), .any_data(any_araddr), .valid(arvalid), .data(araddr), .ready(arready), .*);

wire [63:0] limit;
wire [31:0] limit_low;
wire [8:0]  key_byte;
wire        writes_key, key_begins, key_waits, breaks_rules, answers_wrongly;
bus bus (.*);

// These are inside the stage.
wire [63:0] stage_limit;
wire [31:0] stage_limit_low;
wire [7:0]  stage_key_byte;
wire limit_differs = {stage_limit, stage_limit_low} != {limit, limit_low};

wire wrong_key = core_key_valid && !(key_waits && {core_key_last, core_key_data} == key_byte);
wire broken_bus = judged && (breaks_rules || answers_wrongly || wrong_key);
wire lemma_bus = broken_bus || (judged && (limit_differs || (key_waits && stage_key_byte != key_byte[7:0])));

// `any_secret` stands for any byte of a key but the first number's, and for nothing else.
reg  [3:0] number_bytes = 0;
reg        took_secret = 0, held_secret = 0;
wire       holds_secret = writes_key ? took_secret : held_secret;
always @(posedge clk) begin
  if (writes_key) number_bytes <= key_byte[8] ? 0 : number_bytes + (number_bytes != 8);
  if (wvalid && wready) took_secret <= is_secret;
  held_secret <= holds_secret;
  if (rst) {number_bytes, held_secret} <= 1;
end
wire secret_strays = wvalid && is_secret && awvalid && !bvalid && !(awaddr[5:2] == 1 && number_bytes == 8);
wire broken_secrecy = 0;
wire [255:0] secrecy_holders = {offered_byte, stage_key_byte};
wire [255:0] secrecy_hidden = any_secret, secrecy_shown = {
  awready, wready, bvalid, bresp, arready, rvalid, rresp, rdata, irq, key_loaded, key_error,
  in_ready, out_valid, out_last, out_user, out_keep, out_data,
  wvalid && !is_secret ? wdata[7:0] : 8'd0, holds_secret ? 8'd0 : stage_key_byte};

// An Ethernet verifier takes a key in the middle of a frame that it drops.
wire core_in_frame, in_key, has_key, core_misorders;
key_order core_key_order (
  .key_valid(core_key_valid), .key_ready(core_key_ready), .key_last(core_key_last),
  .key_loaded(core_key_loaded), .in_last(core_in_last), .requesting(1'b0), .authentic(core_authentic),
`ifdef VERIFIER
  .beat(1'b0),
`else
  .beat(core_beat),
`endif
  .in_frame(core_in_frame), .in_key(in_key), .broken(core_misorders), .*);

wire miswired = core_key_unsteady || pads_differ || verdict_differs
  || {key_loaded, key_error} != {core_key_loaded, core_key_error}
`ifdef FILTERS
  || {dropped, unsealed} != any_core_verdict[5:4]
`endif
  ;

// The tour: a key whose first number is 0, a limit of 3, frames, a higher limit, and all that again.
wire [127:0] any_noise;
reg  [9:0]   now = 0;
reg  [4:0]   writes = 0;
always @(posedge clk) {now, writes} <= {now + 1'b1, now == 0 ? 5'd0 : writes + (bvalid && bready)};
wire        is_due = now != 0 && (writes < 14 || (writes < 16 && now > 600));
wire        tour_awvalid = is_due && !(awvalid || bvalid || key_waits), tour_wvalid = tour_awvalid;
wire [5:0]  tour_awaddr = writes < 12 ? 4 : writes[0] ? 12 : 8, tour_araddr = any_noise[69:64];
wire [31:0] tour_wdata = writes == 11 ? 256 : writes == 12 ? 3 : writes == 14 ? 20 : 0;
wire [3:0]  tour_wstrb = ~0;
wire [7:0]  tour_secret = any_noise;
wire tour_is_secret = writes >= 8 && writes < 12;
wire tour_bready = any_noise[70], tour_arvalid = any_noise[71], tour_rready = any_noise[72];
wire tour_core_key_ready = core_key_valid && !core_key_beat && !core_in_frame;
wire tour_core_key_loaded = writes >= 12 && !key_waits;
wire tour_valid = any_noise[73], tour_last = any_noise[75:74] == 0, tour_out_ready = any_noise[76];
wire tour_core_ready = core_key_loaded && any_noise[77], tour_core_last = any_noise[78];
wire [`WIDTH-1:0] tour_data = any_noise, tour_core_data = any_noise;

reg has_waited = 0;
always @(posedge clk) has_waited <= !rst && (has_waited || irq);

wire [7:0]   hint_control = {awready, wready, bvalid, bresp, arready, rvalid, core_key_last};
wire [511:0] hint_data = {
  any_secret, any_wdata[31:9], any_wdata[7:0], any_data, any_keep, any_core_data, any_core_keep,
  any_core_request, any_core_number, any_core_verdict, any_core_user, any_araddr, any_pad};
