// The core, with the same ports for every role, keying and width.
module ports (
  input                  clk, rst,
`ifdef REGISTERS
  input  [5:0]           awaddr, araddr,
  input  [31:0]          wdata,
  input  [3:0]           wstrb,
  input                  awvalid, wvalid, bready, arvalid, rready,
  output [31:0]          rdata,
  output [1:0]           bresp, rresp,
  output                 awready, wready, bvalid, arready, rvalid, irq,
`endif
  input  [7:0]           key_data,
  input                  key_last, key_valid,
  output                 key_ready, key_loaded, key_error,
  input  [`WIDTH-1:0]    in_data,
  input  [`WIDTH/8-1:0]  in_keep,
  input                  in_last, in_user, in_valid, out_ready,
  output [`WIDTH-1:0]    out_data,
  output [`WIDTH/8-1:0]  out_keep,
  output                 out_last, out_user, out_valid, in_ready,
  output [63:0]          request, accepted_number,
  output                 request_valid, pad_ready,
  input  [`TAG_BITS-1:0] pad,
  input                  request_ready, pad_user, pad_valid,
  output                 authentic, forged, replayed, malformed, unsealed, dropped
);
  core core (
    .clk(clk), .rst(rst),
`ifdef REGISTERS
    .s_axil_awaddr(awaddr), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
    .s_axil_wdata(wdata), .s_axil_wstrb(wstrb), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
    .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(bready),
    .s_axil_araddr(araddr), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
    .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(rready),
    .irq(irq),
`else
    .s_axis_key_tdata(key_data), .s_axis_key_tvalid(key_valid), .s_axis_key_tready(key_ready),
    .s_axis_key_tlast(key_last),
`endif
    .s_axis_frame_tdata(in_data), .s_axis_frame_tvalid(in_valid), .s_axis_frame_tready(in_ready),
    .s_axis_frame_tlast(in_last), .s_axis_frame_tuser(in_user),
    .m_axis_frame_tdata(out_data), .m_axis_frame_tvalid(out_valid), .m_axis_frame_tready(out_ready),
    .m_axis_frame_tlast(out_last), .m_axis_frame_tuser(out_user),
`ifdef KEEP
    .s_axis_frame_tkeep(in_keep), .m_axis_frame_tkeep(out_keep),
`endif
`ifdef PADS
    .m_axis_number_tdata(request), .m_axis_number_tvalid(request_valid),
    .m_axis_number_tready(request_ready),
    .s_axis_pad_tdata(pad), .s_axis_pad_tvalid(pad_valid), .s_axis_pad_tready(pad_ready),
    .s_axis_pad_tuser(pad_user),
`endif
`ifdef VERIFIER
    .frame_authentic(authentic), .frame_forged(forged), .frame_replayed(replayed),
    .frame_malformed(malformed), .accepted_number(accepted_number),
`endif
`ifdef FILTERS
    .frame_unsealed(unsealed), .frame_dropped(dropped),
`endif
    .key_loaded(key_loaded), .key_error(key_error)
  );
`ifdef REGISTERS
  assign key_ready = 0;
`endif
`ifndef KEEP
  assign out_keep = 1;
`endif
`ifndef PADS
  assign {request, request_valid, pad_ready} = 0;
`endif
`ifndef VERIFIER
  assign {authentic, forged, replayed, malformed, accepted_number} = 0;
`endif
`ifndef FILTERS
  assign {unsealed, dropped} = 0;
`endif
endmodule
