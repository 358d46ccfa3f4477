// The status pins, against the checks' own view of the newest key. A pin may only move toward the
// value that is due, so it has no room to show anything else.
module key_status (
  input  clk, rst,
  input  offered, beat, last,
  // The newest key's beats, up to the last cycle's, cannot be those of a good key.
  input  malformed,
  // The core may have used up its key.
  input  spent,
  // The core is still expanding the key, so its time to judge it has not begun.
  input  working,
  input  taken, key_loaded, key_error,
  output good, broken
);
  // Cycles that a core may take to judge a key.
  localparam SETTLING = 15;

  reg                            complete = 0;
  reg [$clog2(SETTLING + 1)-1:0] age = 0;
  reg                            was_loaded = 0;
  reg                            was_error = 0;
  reg                            was_offered = 0;
  always @(posedge clk) begin
    if (complete && age != SETTLING) age <= age + 1'b1;
    if (beat || rst || working) age <= 0;
    if (beat || rst) complete <= last && !rst;
    was_loaded <= key_loaded && !rst;
    was_error <= key_error && !rst;
    was_offered <= offered;
  end

  assign good = complete && !malformed;
  wire settled = complete && age == SETTLING;
  wire misused = (taken || key_loaded) && !good;
  wire forgotten = good && !spent && !offered && !key_loaded && (settled || (was_loaded && !was_offered));
  wire revived = settled && key_loaded && !was_loaded;
  wire false_alarm = key_error && !malformed && (settled || !was_error);
  wire unreported = !key_error && ((settled && malformed) || (was_error && !good));
  assign broken = misused || forgotten || revived || false_alarm || unreported;
endmodule
