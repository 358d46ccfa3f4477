// Grain-128AEADv2 a step at a time, beside a core's generator, which takes many in each clock.
module cipher (input clk, started, output broken, cover_generator);
  localparam STEPS = 2 * `WIDTH;
  // These are inside the core.
  wire [127:0]     s, b;
  wire [STEPS-1:0] y, lower_secret, upper_secret;
  wire             run, load;

  // The steps since the last load, up to the 384 of the initialisation.
  reg  [8:0] t = 0;
  reg        loaded = 0, due = 0;
  wire       feeds_back = t != 384, adds_secret = feeds_back && t >= 320;
  always @(posedge clk) begin
    if (run && load) {loaded, t} <= {started, 9'd0};
    else if (run && feeds_back) t <= t + STEPS;
    due <= loaded && !(run && load);
  end

  // Each register as a sequence, of which step i reads from bit i on.
  wire [127+STEPS:0] ss, bb;
  wire [STEPS-1:0]   yy;
  assign {ss[127:0], bb[127:0]} = {s, b};
  for (genvar i = 0; i < STEPS; i = i + 1) begin : step
    wire [127:0] s = ss[i +: 128], b = bb[i +: 128];
    wire f = ^{s[0], s[7], s[38], s[70], s[81], s[96]};
    wire g = ^{s[0], b[0], b[26], b[56], b[91], b[96], b[3] & b[67], b[11] & b[13], b[17] & b[18],
      b[27] & b[59], b[40] & b[48], b[61] & b[65], b[68] & b[84], b[22] & b[24] & b[25],
      b[70] & b[78] & b[82], b[88] & b[92] & b[93] & b[95]};
    wire h = ^{b[12] & s[8], s[13] & s[20], b[95] & s[42], s[60] & s[79], b[12] & b[95] & s[94]};
    assign yy[i] = ^{h, s[93], b[2], b[15], b[36], b[45], b[64], b[73], b[89]};
    assign ss[128+i] = f ^ (feeds_back & yy[i]) ^ (adds_secret & upper_secret[i]);
    assign bb[128+i] = g ^ (feeds_back & yy[i]) ^ (adds_secret & lower_secret[i]);
  end

  reg [255:0] state = 0;
  always @(posedge clk) state <= run ? {ss[STEPS +: 128], bb[STEPS +: 128]} : {s, b};
  assign broken = (loaded && y != yy) || (due && {s, b} != state);
  assign cover_generator = due && run && !feeds_back;
endmodule
