// `order` follows the payload through the core in three parts, which meet at these wires inside it:
// the beats that are shown to the beat delay, and those that are pushed into the FIFO.
wire [`WIDTH-1:0]   shown_data, push_data;
wire [`WIDTH/8-1:0] shown_keep, push_keep;
wire shown, shown_last, push_last, push_user;

// A beat as the FIFO stores it.
`ifdef KEEP
localparam ROW_BITS = `WIDTH + `WIDTH/8 + 2;
wire [ROW_BITS-1:0] pushed = {push_user && !HOLDS_FRAMES, push_last, push_keep, push_data};
wire [ROW_BITS-1:0] given = {out_user, out_last, out_keep, out_data};
`else
localparam ROW_BITS = `WIDTH + 2;
wire [ROW_BITS-1:0] pushed = {push_user && !HOLDS_FRAMES, push_last, push_data};
wire [ROW_BITS-1:0] given = {out_user, out_last, out_data};
assign {shown_keep, push_keep} = 2'b11;
`endif

wire any_skip, takes, is_hasty, misorders;
wire lemma_order_intake, lemma_order_delay, lemma_order_counts, lemma_order_fifo;
order_intake order_intake (.broken(lemma_order_intake), .*);
order_delay order_delay (.broken(lemma_order_delay), .*);
order_fifo #(HOLDS_FRAMES, ROW_BITS) order_fifo (
  .overflows(broken_overflow), .broken(misorders),
  .miscounts(lemma_order_counts), .loses_beat(lemma_order_fifo), .*);
wire broken_order = lemma_order_intake || lemma_order_delay || misorders || broken_overflow;
