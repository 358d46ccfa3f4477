// A gigabit port that seals what it sends, and delivers only what is authentic.
`default_nettype none

module sealed_port (
    input  wire       clk, rst,  // 125 MHz, also the PHY's transmit clock
    input  wire       gmii_rx_clk, gmii_rx_dv,
    input  wire [7:0] gmii_rxd,
    output wire       gmii_tx_en,
    output wire [7:0] gmii_txd,

    // Each direction has a key of its own.
    input  wire [7:0] tx_key_tdata, rx_key_tdata,
    input  wire       tx_key_tvalid, tx_key_tlast, rx_key_tvalid, rx_key_tlast,
    output wire       tx_key_tready, tx_key_loaded, rx_key_tready, rx_key_loaded,

    // Frames without preamble or FCS. One that is sent must have no gaps.
    input  wire [7:0] send_tdata,
    input  wire       send_tvalid, send_tlast, received_tready,
    output wire [7:0] received_tdata,
    output wire       send_tready, received_tvalid, received_tlast,
    output wire       authentic, forged, replayed, malformed, unsealed, dropped
);
    wire [7:0] tx_data, rx_data;
    wire tx_valid, tx_ready, tx_last, tx_error, rx_valid, rx_ready, rx_last, rx_error;

    reg [1:0] rx_rst;
    always @(posedge gmii_rx_clk) rx_rst <= {rx_rst[0], rst};

    tx tagger (
        .clk(clk), .rst(rst), .key_loaded(tx_key_loaded), .key_error(),
        .s_axis_key_tdata(tx_key_tdata), .s_axis_key_tvalid(tx_key_tvalid),
        .s_axis_key_tready(tx_key_tready), .s_axis_key_tlast(tx_key_tlast),
        .s_axis_frame_tdata(send_tdata), .s_axis_frame_tvalid(send_tvalid),
        .s_axis_frame_tready(send_tready), .s_axis_frame_tlast(send_tlast),
        .s_axis_frame_tuser(1'b0),
        .m_axis_frame_tdata(tx_data), .m_axis_frame_tvalid(tx_valid),
        .m_axis_frame_tready(tx_ready), .m_axis_frame_tlast(tx_last),
        .m_axis_frame_tuser(tx_error)
    );

    mac mac (
        .sys_clk(clk), .sys_rst(rst), .eth_tx_clk(clk), .eth_tx_rst(rst),
        .eth_rx_clk(gmii_rx_clk), .eth_rx_rst(rx_rst[1]),
        .gmii_tx_en(gmii_tx_en), .gmii_tx_data(gmii_txd),
        .gmii_rx_dv(gmii_rx_dv), .gmii_rx_data(gmii_rxd),
        .tx_data(tx_data), .tx_valid(tx_valid), .tx_ready(tx_ready),
        .tx_last(tx_last), .tx_last_be(tx_last), .tx_error(tx_error),
        .rx_data(rx_data), .rx_valid(rx_valid), .rx_ready(rx_ready),
        .rx_last(rx_last), .rx_last_be(), .rx_error(rx_error)
    );

    rx verifier (
        .clk(clk), .rst(rst), .key_loaded(rx_key_loaded), .key_error(),
        .s_axis_key_tdata(rx_key_tdata), .s_axis_key_tvalid(rx_key_tvalid),
        .s_axis_key_tready(rx_key_tready), .s_axis_key_tlast(rx_key_tlast),
        .s_axis_frame_tdata(rx_data), .s_axis_frame_tvalid(rx_valid),
        .s_axis_frame_tready(rx_ready), .s_axis_frame_tlast(rx_last),
        .s_axis_frame_tuser(rx_error),  // a wrong FCS
        .m_axis_frame_tdata(received_tdata), .m_axis_frame_tvalid(received_tvalid),
        .m_axis_frame_tready(received_tready), .m_axis_frame_tlast(received_tlast),
        .m_axis_frame_tuser(), .accepted_number(),
        .frame_authentic(authentic), .frame_forged(forged), .frame_replayed(replayed),
        .frame_malformed(malformed), .frame_unsealed(unsealed), .frame_dropped(dropped)
    );
endmodule

`default_nettype wire
