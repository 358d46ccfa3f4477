// The core gets the key's first number, then the hash key's blocks in order, and for each number
// its half of the right block. `permutation` shows what a block is, so here its value is left open,
// and a label goes with it: the count and the use that it was made for, under the key in force.
module keystream (
  input         clk, rst, key_valid, key_beat, good,
  input [7:0]   key_data, core_key_data,
  input [4:0]   key_bytes,
  input         core_key_valid, core_key_beat, core_key_last, core_in_key,
  input         core_requests, core_pad_valid, core_pad_user,
  input [2:0]   core_asked,
  input [63:0]  core_request, core_pad,
  input         loads, has_result,
  input [127:0] secret, nonce, block,
  output        broken,
  // The stage's inside is not as the induction expects. These are proved too.
  output        miscounts, unexpected
);
  // These are inside the stage.
  wire [127:0] held;
  wire [4:0]   place;
  wire [62:0]  count;
  wire         counting, fetched, has_pads, wants_odd, awaits_key_block, awaits_pad_block, answering;

  // The link id and the secret, and which of their bytes have come since reset.
  reg [159:0] key = 0;
  reg [19:0]  known = 0;
  always @(posedge clk) begin
    if (key_beat) {key, known} <= {key_data, key[159:8], 1'b1, known[19:1]};
    if (rst) known <= 0;
  end

  // The block in the permutation, and the one last taken from it. A use of zero is none.
  localparam [1:0] HASH_KEY = 1, PADS = 2;
  wire        keyed = good && {secret, nonce[95:63]} == {key, 1'b0} && nonce[127:98] == 30'h200;
  reg [62:0]  next_count = 0, block_count = 0;
  reg [1:0]   next_use = 0, block_use = 0;
  reg [127:0] rest = 0;
  reg [3:0]   spent = 0;
  reg         had_result = 0, was_good = 0;
  always @(posedge clk) begin
    {had_result, was_good} <= {has_result, good};
    if (loads) {next_use, next_count} <= {keyed ? nonce[97:96] : 2'd0, nonce[62:0]};
    if (core_key_beat) {rest, spent} <= {rest >> 8, spent + 4'd1};
    if (core_key_beat && &spent) block_use <= 0;
    if (fetched) {block_use, block_count} <= {had_result ? next_use : 2'd0, next_count};
    if (fetched) {rest, spent} <= {block, 4'd0};
    if (rst || key_beat) {next_use, block_use} <= 0;
  end

  // What the core has taken of its key: bytes of the number, blocks, and bytes of the next block.
  reg [3:0]  number_bytes = 0, block_bytes = 0;
  reg [62:0] blocks = 0;
  wire       past_number = number_bytes == 8;
  always @(posedge clk) begin
    if (core_key_beat && past_number) {blocks, block_bytes} <= {blocks, block_bytes} + 1'b1;
    if (core_key_beat && !past_number) number_bytes <= number_bytes + 1'b1;
    if (rst || (core_key_beat && core_key_last)) {number_bytes, blocks, block_bytes} <= 0;
  end

  // The last byte of a malformed key may be anything.
  wire right_number = key_valid && key_bytes == number_bytes && core_key_data == key_data;
  wire right_hash_key = {block_use, block_count, spent} == {HASH_KEY, blocks, block_bytes}
    && core_key_data == rest[7:0];
  wire wrong_key = core_key_valid && (good || !core_key_last)
    && !(past_number ? right_hash_key : right_number);

  reg  [63:0] newest = 0, older = 0;
  wire [63:0] number = core_asked == 2 ? older : newest;
  always @(posedge clk) if (core_requests) {older, newest} <= {newest, core_request};
  wire right_pad = {block_use, block_count, spent} == {PADS, number[63:1], 4'd0}
    && core_pad == (number[0] ? rest[127:64] : rest[63:0]) && !core_pad_user;
  assign broken = wrong_key || core_asked > 2 || (good && core_pad_valid && !right_pad);

  // What holds in each state in which the stage can wait.
  wire [159:0] stored = {secret, nonce[95:64]};
  wire [19:0]  byte_differs;
  for (genvar i = 0; i < 20; i = i + 1) assign byte_differs[i] = stored[8*i +: 8] != key[8*i +: 8];
  wire settled = good && was_good && !loads && !core_requests;
  wire expands = settled && past_number, serves = settled && !core_in_key && has_pads;
  wire holds_block = held == rest && next_count == block_count + 63'd1;
  assign miscounts = (expands || serves) && (counting ? has_result : count != next_count + 63'd1);
  assign unexpected = |(known & byte_differs)
    || (expands && (next_use != HASH_KEY
      || (awaits_key_block && {next_count, 4'd0} != {blocks, block_bytes})
      || (core_key_valid && !(holds_block && place == block_bytes + 5'd1))))
    || (!past_number && {blocks, block_bytes} != 0)
    || (!good && {blocks, block_bytes, block_use, next_use} != 0)
    || (serves && (next_use != PADS
      || (awaits_pad_block ? next_count != newest[63:1] : !holds_block || {block_use, spent} != {PADS, 4'd0})
      || (answering && block_count != newest[63:1])
      || ((awaits_pad_block || answering) && wants_odd != newest[0])));
endmodule
