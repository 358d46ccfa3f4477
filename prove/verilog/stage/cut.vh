// In place of the core that a stage wraps: anything at all that keeps the rules of its streams. A
// stage's checks add the other rules that are proved of that core, as `impossible`.
wire [`WIDTH-1:0]   any_core_data;
wire [`WIDTH/8-1:0] any_core_keep;
wire [63:0]         any_core_request, any_core_number;
wire [5:0]          any_core_verdict;
wire any_core_last, any_core_user, any_core_valid, any_core_request_valid;
wire any_core_key_ready, any_core_key_loaded, any_core_key_error, any_core_ready, any_core_pad_ready;

wire live = !rst && !impossible;

wire [7:0]           core_key_data;
wire [`WIDTH-1:0]    core_in_data, core_out_data;
wire [`WIDTH/8-1:0]  core_in_keep, core_out_keep;
wire [`TAG_BITS-1:0] core_pad;
wire [63:0]          core_request;
wire core_rst, core_key_last, core_key_valid, core_in_last, core_in_user, core_in_valid;
wire core_out_last, core_out_user, core_out_valid, core_out_ready;
wire core_request_valid, core_request_ready, core_pad_user, core_pad_valid;
wire core_key_ready = any_core_key_ready, core_in_ready = any_core_ready;
wire core_key_loaded = any_core_key_loaded, core_key_error = any_core_key_error;
wire core_key_beat = core_key_valid && core_key_ready, core_beat = core_in_valid && core_in_ready;
`ifdef CORE_PADS
wire core_pad_ready = any_core_pad_ready, core_may_request = any_core_request_valid;
`else
wire core_pad_ready = 0, core_may_request = 0;
assign {core_request_ready, core_pad_user, core_pad_valid, core_pad} = 0;
`endif
`ifdef KEEP
wire [`WIDTH/8-1:0] core_may_keep = any_core_keep;
`else
wire core_may_keep = 1;
assign core_in_keep = in_keep;
`endif
`ifdef VERIFIER
wire [63:0] core_number = any_core_number;
wire        core_authentic, core_forged, core_replayed, core_malformed;
assign {core_authentic, core_forged, core_replayed, core_malformed} = any_core_verdict[3:0];
`else
wire [63:0] core_number = 0;
wire        core_authentic = 0, core_forged = 0, core_replayed = 0, core_malformed = 0;
`endif

cut cut (
  .rst(core_rst),
  .s_axis_key_tdata(core_key_data), .s_axis_key_tlast(core_key_last),
  .s_axis_key_tvalid(core_key_valid), .s_axis_key_tready(core_key_ready),
  .s_axis_frame_tdata(core_in_data), .s_axis_frame_tlast(core_in_last),
  .s_axis_frame_tuser(core_in_user),
  .s_axis_frame_tvalid(core_in_valid), .s_axis_frame_tready(core_in_ready),
  .m_axis_frame_tdata(core_out_data), .m_axis_frame_tlast(core_out_last),
  .m_axis_frame_tuser(core_out_user),
  .m_axis_frame_tvalid(core_out_valid), .m_axis_frame_tready(core_out_ready),
`ifdef KEEP
  .s_axis_frame_tkeep(core_in_keep), .m_axis_frame_tkeep(core_out_keep),
`endif
`ifdef CORE_PADS
  .m_axis_number_tdata(core_request),
  .m_axis_number_tvalid(core_request_valid), .m_axis_number_tready(core_request_ready),
  .s_axis_pad_tdata(core_pad), .s_axis_pad_tuser(core_pad_user),
  .s_axis_pad_tvalid(core_pad_valid), .s_axis_pad_tready(core_pad_ready),
`endif
`ifdef VERIFIER
  .frame_authentic(core_authentic), .frame_forged(core_forged), .frame_replayed(core_replayed),
  .frame_malformed(core_malformed), .accepted_number(core_number),
`endif
`ifdef CORE_FILTERS
  .frame_unsealed(any_core_verdict[4]), .frame_dropped(any_core_verdict[5]),
`endif
  .key_loaded(core_key_loaded), .key_error(core_key_error)
);

sender #(`WIDTH + `WIDTH/8 + 2) core_frame_sender (
  .any_valid(any_core_valid), .any_data({any_core_user, any_core_last, core_may_keep, any_core_data}),
  .valid(core_out_valid), .data({core_out_user, core_out_last, core_out_keep, core_out_data}),
  .ready(core_out_ready), .*);
sender #(64) core_request_sender (
  .any_valid(core_may_request), .any_data(any_core_request),
  .valid(core_request_valid), .data(core_request), .ready(core_request_ready), .*);

reg [2:0] core_asked = 0;
wire      core_requests = core_request_valid && core_request_ready;
wire      core_requesting = core_request_valid || core_asked != 0;
always @(posedge clk)
  core_asked <= rst ? 0 : core_asked + core_requests - (core_pad_valid && core_pad_ready);

// What the core's own proofs assume, and so the stage must keep to.
wire core_key_unsteady, core_frames_unsteady, core_pads_unsteady;
steady #(9) core_keys (
  .valid(core_key_valid), .ready(core_key_ready), .data({core_key_last, core_key_data}),
  .broken(core_key_unsteady), .*);
steady #(`WIDTH + `WIDTH/8 + 2) core_frames (
  .valid(core_in_valid), .ready(core_in_ready),
`ifdef KEEP
  .data({core_in_user, core_in_last, core_in_keep, core_in_data}),
`else
  .data({core_in_user, core_in_last, 1'b1, core_in_data}),
`endif
  .broken(core_frames_unsteady), .*);
steady #(`TAG_BITS + 1) core_pads (
  .valid(core_pad_valid), .ready(core_pad_ready), .data({core_pad_user, core_pad}),
  .broken(core_pads_unsteady), .*);
wire core_pad_unasked = core_pad_valid && core_asked == 0;

// Each is high if the stage has more than wires between that port and the core's.
wire input_differs = {in_valid, in_ready, in_last, in_user, in_keep, in_data}
  != {core_in_valid, core_in_ready, core_in_last, core_in_user, core_in_keep, core_in_data};
wire output_differs = {out_valid, out_ready, out_last, out_user, out_keep, out_data}
  != {core_out_valid, core_out_ready, core_out_last, core_out_user, core_out_keep, core_out_data};
wire verdict_differs = {authentic, forged, replayed, malformed, accepted_number}
  != {core_authentic, core_forged, core_replayed, core_malformed, core_number};
`ifdef PADS
wire pads_differ = {request_valid, request_ready, request, pad_valid, pad_ready, pad_user, pad} != {
  core_request_valid, core_request_ready, core_request,
  core_pad_valid, core_pad_ready, core_pad_user, core_pad};
`else
wire pads_differ = 0;
`endif
