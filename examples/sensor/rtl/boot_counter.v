// Counts boots in a log in SPI flash, in which boot b programs byte b. Nothing is ever erased.
//
// This boot is the one after the LAST byte that is not erased. A byte whose programming was cut short
// may read as erased one day and not the next. Either is safe: the boot that began it sent nothing,
// and every boot that did send left a byte that is fully programmed.
`timescale 1ns / 1ps

module boot_counter #(
    parameter [23:0] LOG_ADDRESS = 24'h10_0000,  // 1 MiB, far above the bitstream
    parameter LOG_BYTES = 65536                  // at most 65,536
) (
    input  wire        clk,
    input  wire        rst,
    output wire [15:0] boot,
    output wire        recorded,  // `boot` is in the flash, so no later boot can have it
    output wire        failed,    // the log is blank, full or write-protected
    output wire        flash_cs_n,
    output wire        flash_sck,
    output wire        flash_mosi,
    input  wire        flash_miso
);
  localparam [2:0] WAKE = 0, SCAN = 1, ENABLE_WRITE = 2, PROGRAM = 3, WAIT = 4, READ_BACK = 5,
                   RECORDED = 6, FAILED = 7;
  localparam [16:0] HEADER_BYTES = 4;  // an instruction and an address
  localparam [7:0] ERASED = 8'hff, PROGRAMMED = 8'h00;

  reg [2:0] state;
  reg [16:0] next_free;
  wire [23:0] address = LOG_ADDRESS + {8'd0, boot};
  assign boot = next_free[15:0];
  assign recorded = state == RECORDED;
  assign failed = state == FAILED;

  // Each state is one transfer.
  reg [39:0] command;
  reg [16:0] length;
  always @*
    case (state)
      WAKE:         {command, length} = {8'hab, 32'd0, 17'd1};  // the FPGA left the flash powered down
      SCAN:         {command, length} = {8'h03, LOG_ADDRESS, 8'd0, HEADER_BYTES + LOG_BYTES[16:0]};
      ENABLE_WRITE: {command, length} = {8'h06, 32'd0, 17'd1};
      PROGRAM:      {command, length} = {8'h02, address, PROGRAMMED, HEADER_BYTES + 17'd1};
      WAIT:         {command, length} = {8'h05, 32'd0, 17'd2};  // bit 0 of the status is "busy"
      default:      {command, length} = {8'h03, address, 8'd0, HEADER_BYTES + 17'd1};
    endcase

  wire [7:0] received;
  wire [16:0] bytes_done;
  wire byte_ended, transfer_ended;
  spi_master spi_master (
      .clk(clk), .rst(rst), .run(!recorded && !failed), .command(command), .length(length),
      .received(received), .bytes_done(bytes_done),
      .byte_ended(byte_ended), .transfer_ended(transfer_ended),
      .cs_n(flash_cs_n), .sck(flash_sck), .mosi(flash_mosi), .miso(flash_miso)
  );

  always @(posedge clk)
    if (rst) begin
      state <= WAKE;
      next_free <= 0;
    end else if (transfer_ended) begin
      case (state)
        WAKE:         state <= SCAN;
        // A blank log may be an erased one, whose numbers have been used.
        SCAN:         state <= next_free == 0 || next_free == LOG_BYTES[16:0] ? FAILED : ENABLE_WRITE;
        ENABLE_WRITE: state <= PROGRAM;
        PROGRAM:      state <= WAIT;
        WAIT:         state <= received[0] ? WAIT : READ_BACK;
        READ_BACK:    state <= received == PROGRAMMED ? RECORDED : FAILED;
        default:      state <= FAILED;
      endcase
    end else if (state == SCAN && byte_ended && bytes_done > HEADER_BYTES && received != ERASED) begin
      next_free <= bytes_done - HEADER_BYTES;
    end
endmodule
