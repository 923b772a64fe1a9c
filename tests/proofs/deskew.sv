// Two lanes of two symbols a clock. Lane 1's clock starts at any time, and its symbols are 12 early to 20 late.
(* anyconst *) reg [5:0] lateness;
(* anyseq *) wire start;
reg running = 0;
always @($global_clock) running <= running || start;
always @* assume (lateness <= 32 && in_use == 4'b0011 && lane_clock_0 && (lane_clock_1 || !running));

// What is added to the number of a symbol on lane 0 to get its number on lane 1.
wire [6:0] true_offset = dut.lanes[1].position - dut.lanes[0].position + lateness - 12;
localparam SEARCHING = 0, ALIGNED = 1;
wire trusted = alignment != SEARCHING && !dut.deskew.adopt;
