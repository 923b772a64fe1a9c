// Whatever the two clocks do, the nth row that comes out is the nth that was pushed, and none comes out that was not.
function [7:0] gray(input [7:0] count);
    gray = count ^ (count >> 1);
endfunction

wire pushing = write_clock && push;
wire popping = clock && advance && dut.pointers.available;
wire delivering = clock && advance && valid;
reg [7:0] pushed = 0, popped = 0, delivered = 0;
// Each count as it passes through the other side's synchroniser.
reg [7:0] pushed_early = 0, pushed_seen = 0, popped_early = 0, popped_seen = 0;
reg [5:0] grace = 0;
always @(posedge write_clock) begin
    pushed <= pushed + push;
    {popped_seen, popped_early} <= {popped_early, popped};
    grace <= crowded ? grace + push : 0;
end
always @(posedge clock) begin
    popped <= popped + popping;
    delivered <= delivered + delivering;
    {pushed_seen, pushed_early} <= {pushed_early, pushed};
end

// One row, any one, is followed all the way.
(* anyconst *) reg [7:0] watched;
wire [29:0] offered = {write_pixels_0_blue, write_pixels_0_green, write_pixels_0_red};
wire [33:0] stored = {dut.rows.words[gray(watched)], dut.banks[0].words[gray(watched)]};
reg [33:0] promised = 0;
always @(posedge write_clock) if (push && pushed == watched)
    promised <= {dut.write_row, write[0] ? offered : stored[29:0]};

// Everything is measured from the start of the quarter that the writer thinks the reader is in.
wire [7:0] base = popped_seen & 8'hC0;
function [7:0] past_base(input [7:0] count);
    past_base = count - base;
endfunction
wire [7:0] waiting = pushed - popped, ahead_of_watched = watched - popped, last_popped = popped - 1;

always @* begin
    assume (!(crowded && push && grace == 32));

    if (valid && delivered == watched) assert ({dut.row, dut.pixels[0]} == promised);
    assert (popped == 8'(delivered + dut.fetched + valid));
    assert (dut.pointers.available == (pushed_seen != popped));

    if (dut.fetched && last_popped == watched) assert ({dut.rows.read_data, dut.banks[0].read_data} == promised);
    if (ahead_of_watched < waiting) assert (stored == promised);
    assert (grace <= 32 && past_base(pushed) <= (crowded ? 193 + grace : 192));
    assert (past_base(popped_seen) <= past_base(popped_early) && past_base(popped_early) <= past_base(popped));
    assert (past_base(popped) <= past_base(pushed_seen) && past_base(pushed_seen) <= past_base(pushed_early));
    assert (past_base(pushed_early) <= past_base(pushed));
    assert (dut.pointers.write_address == gray(pushed) && dut.pointers.written.binary == 8'(pushed + 1));
    assert (dut.pointers.read_address == gray(popped) && dut.pointers.read.binary == 8'(popped + 1));
    assert (dut.pointers.writer.metastable == gray(pushed_early) && dut.pointers.writer.settled == gray(pushed_seen));
    assert (dut.pointers.reader_quarter.metastable == gray(popped_early) >> 6);
    assert (dut.pointers.reader_quarter.settled == gray(popped_seen) >> 6);

    cover (valid && delivered == watched && watched == 1 && pixels_0_green == 5 && row_line_end);
end
