// Whatever the two clocks do, a read returns what was last written to that address.
(* anyconst *) reg [1:0] watched;
reg [3:0] stored = 0, expected = 0;
reg comparing = 0;

always @(posedge write_clock) if (write && write_address == watched) stored <= write_data;
always @(posedge read_clock) if (read) begin
    comparing <= read_address == watched;
    expected <= stored;
end

always @* begin
    if (comparing) assert (read_data == expected);
    assert (dut.words[watched] == stored);
    cover (comparing && read_data == 9);
end
