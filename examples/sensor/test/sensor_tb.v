// Cuts the sensor's power at every clock of a boot, and checks that its frame numbers only rise.
// Then writes what the UART sends during three boots to build/uart.txt.
`timescale 1ns / 1ps

module sensor_tb;
  localparam CLOCKS_PER_BIT = 4, FRAME_BITS = 2, LOG_BYTES = 6;
  localparam LINE_CLOCKS = 38 * 10 * CLOCKS_PER_BIT, PATIENCE = 3000;

  reg clk = 0, powered = 0, write_protected = 0, weak_bits_read_as = 0;
  reg [15:0] reading = 0;
  wire tx, running, stopped, cs_n, sck, mosi, miso;
  always #5 clk = !clk;

  sensor #(
      .KEY_FILE("build/test_key.hex"), .CLOCKS_PER_READING(100), .CLOCKS_PER_BIT(CLOCKS_PER_BIT),
      .FRAME_BITS(FRAME_BITS), .LOG_BYTES(LOG_BYTES)
  ) dut (
      .clk(clk), .rst(!powered), .reading(reading), .uart_tx(tx), .running(running), .stopped(stopped),
      .flash_cs_n(cs_n), .flash_sck(sck), .flash_mosi(mosi), .flash_miso(miso)
  );
  flash_model #(.BYTES(LOG_BYTES)) flash (
      .clk(clk), .powered(powered), .write_protected(write_protected),
      .weak_bits_read_as(weak_bits_read_as), .cs_n(cs_n), .sck(sck), .mosi(mosi), .miso(miso)
  );

  // The numbers of the frames that leave the tagger.
  reg [63:0] number, lowest_unused;
  integer frames, place;
  always @(posedge clk)
    if (!powered) begin
      {frames, place} = 0;
    end else if (dut.sealed_valid && dut.sealed_ready) begin
      if (place < 8) number = {dut.sealed_data, number[63:8]};
      if (place == 7) begin
        if (number < lowest_unused) $fatal(1, "number %0d follows %0d", number, lowest_unused - 1);
        lowest_unused = number + 1;
        frames = frames + 1;
      end
      place = dut.sealed_last ? 0 : place + 1;
    end

  always @(posedge clk)
    if (powered && dut.key_valid && flash.cells[dut.boot[2:0]] != 0)
      $fatal(1, "the key was offered before boot %0d was in the flash", dut.boot);

  integer log = 0;
  reg [7:0] character;
  always @(negedge tx)
    if (log != 0) begin
      repeat (CLOCKS_PER_BIT / 2) @(negedge clk);
      repeat (8) begin
        repeat (CLOCKS_PER_BIT) @(negedge clk);
        character = {tx, character[7:1]};
      end
      $fwrite(log, "%c", character);
    end

  // A new key, and a log with this many bytes programmed.
  task begin_case(input integer bytes);
    begin
      flash.prepare(bytes);
      lowest_unused = 0;
    end
  endtask

  // Gives power for so many clocks, or until so many frames have their numbers.
  integer clocks_run, frames_sent;
  reg was_stopped;
  task boot(input integer most_clocks, input integer most_frames);
    begin
      powered = 1;
      for (clocks_run = 0; clocks_run < most_clocks && frames < most_frames; clocks_run = clocks_run + 1)
        @(negedge clk);
      {frames_sent, was_stopped} = {frames, stopped && !running};
      powered = 0;
      repeat (2) @(negedge clk);
    end
  endtask

  task boot_until_a_frame;
    begin
      boot(PATIENCE, 1);
      if (frames_sent != 1) $fatal(1, "the sensor did not start");
    end
  endtask

  task expect_to_stop_after(input integer expected);
    begin
      boot(PATIENCE + (expected + 1) * LINE_CLOCKS, expected + 1);
      if (frames_sent != expected || !was_stopped)
        $fatal(1, "%0d frames, where it should stop after %0d", frames_sent, expected);
    end
  endtask

  integer boot_clocks, cut, order, weak_cases = 0;
  initial begin
    repeat (2) @(negedge clk);
    begin_case(1);
    boot_until_a_frame;
    boot_clocks = clocks_run;
    // This shows that the bench can fail: the flash loses the boot that was just recorded.
    if ($test$plusargs("forgetful_flash")) flash.prepare(1);
    boot_until_a_frame;

    // After each cut come two boots, between which a half-programmed bit changes its mind.
    for (cut = 0; cut <= boot_clocks; cut = cut + 1)
      for (order = 0; order < 2; order = order + 1) begin
        begin_case(2);
        lowest_unused = 2 << FRAME_BITS;
        boot(cut, 2);
        if (flash.weak_bits[2] != 0) weak_cases = weak_cases + 1;
        if (order == 0 || flash.weak_bits[2] != 0) begin
          weak_bits_read_as = order[0];
          boot_until_a_frame;
          weak_bits_read_as = !order[0];
          boot_until_a_frame;
        end
      end
    if (weak_cases == 0) $fatal(1, "no cut left a half-programmed bit");

    begin_case(0);  // blank
    expect_to_stop_after(0);
    begin_case(LOG_BYTES - 1);  // the last boot, and then full
    expect_to_stop_after(1 << FRAME_BITS);
    expect_to_stop_after(0);
    begin_case(1);
    write_protected = 1;
    expect_to_stop_after(0);
    write_protected = 0;

    // A boot that uses all its numbers, one that is cut in its second line, and another.
    log = $fopen("build/uart.txt", "w");
    reading = 16'h0a01;
    expect_to_stop_after(1 << FRAME_BITS);
    reading = 16'h0b02;
    boot(PATIENCE + LINE_CLOCKS, 2);
    reading = 16'h0c03;
    expect_to_stop_after(1 << FRAME_BITS);
    $fclose(log);

    $display("PASS: power cut at each of %0d clocks, %0d times with a half-programmed bit",
             boot_clocks + 1, weak_cases);
    $finish;
  end
endmodule
