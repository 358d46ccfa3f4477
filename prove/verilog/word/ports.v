// The core, with the same ports for every role. A result is a tag or a verdict.
module ports (
  input                     clk, rst,
  input  [`BEAT_BITS-1:0]   key_data,
  input                     key_last, key_valid,
  output                    key_ready, key_loaded, key_error,
  input  [`SOURCE_BITS-1:0] source,
  input  [`TAG_BITS-1:0]    pad, claim,
  input                     source_valid, pad_valid, claim_valid,
  output                    source_ready, pad_ready, claim_ready,
  output [`RESULT_BITS-1:0] result,
  output [`WORD_BITS-1:0]   word,
  output                    result_valid, word_valid,
  input                     result_ready, word_ready
);
  core core (
    .clk(clk), .rst(rst),
    .s_axis_key_tdata(key_data), .s_axis_key_tvalid(key_valid), .s_axis_key_tready(key_ready),
    .s_axis_key_tlast(key_last),
    .s_axis_source_tdata(source), .s_axis_source_tvalid(source_valid),
    .s_axis_source_tready(source_ready),
    .s_axis_pad_tdata(pad), .s_axis_pad_tvalid(pad_valid), .s_axis_pad_tready(pad_ready),
`ifdef VERIFIER
    .s_axis_tag_tdata(claim), .s_axis_tag_tvalid(claim_valid), .s_axis_tag_tready(claim_ready),
    .m_axis_verdict_tdata(result), .m_axis_verdict_tvalid(result_valid),
    .m_axis_verdict_tready(result_ready),
`else
    .m_axis_tag_tdata(result), .m_axis_tag_tvalid(result_valid), .m_axis_tag_tready(result_ready),
`endif
`ifdef CODEWORD
    .m_axis_codeword_tdata(word), .m_axis_codeword_tvalid(word_valid),
    .m_axis_codeword_tready(word_ready),
`endif
    .key_loaded(key_loaded), .key_error(key_error)
  );
`ifndef VERIFIER
  assign claim_ready = source_valid && source_ready;
`endif
`ifndef CODEWORD
  assign {word, word_valid} = 0;
`endif
endmodule
