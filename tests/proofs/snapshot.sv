// Whatever the two clocks do, each sample that is taken is delivered once, whole, before the next is taken.
reg [7:0] sample = 0, delivered = 0;
reg owed = 0;
reg [1:0] deliveries = 0;

wire taking = source_clock && taken;
wire delivering = clock && dut.request_crossing.settled != dut.acknowledge;
reg just_delivered = 0;
always @(posedge clock) just_delivered <= delivering;
always @($global_clock) begin
    if (taking) sample <= value;
    if (taking) owed <= 1;
    if (delivering) owed <= 0;
    if (delivering) delivered <= sample;
    if (delivering) deliveries <= deliveries + 1;
end

// The toggle goes round this ring, which so holds at most one edge.
wire [5:0] ring = {
    dut.acknowledge_crossing.settled, dut.acknowledge_crossing.metastable, dut.acknowledge,
    dut.request_crossing.settled, dut.request_crossing.metastable, dut.request
};
wire [4:0] edges = ring[5:1] ^ ring[4:0];

always @* begin
    if (taken) assert (!owed);              // nothing is lost
    if (delivering) assert (owed);          // nothing is repeated
    assert (fresh == just_delivered);
    assert (copy == delivered);

    assert ((edges & (edges - 1)) == 0);
    assert (owed == (dut.request != dut.acknowledge));
    assert (dut.held == sample);

    cover (deliveries == 2 && fresh && copy == 8'hA5);
end
