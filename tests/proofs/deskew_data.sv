// With the true offset, two symbols that were sent together come out together, and from this lap of the rings.
(* anyconst *) reg [6:0] watched;
(* anyseq *) wire [9:0] next_0, next_1;
wire [6:0] watched_1 = watched + true_offset;
// Symbol times since just before the watched pair could first arrive.
wire [6:0] age = dut.lanes[0].position - watched + 14;
reg [9:0] sent_0 = 0, sent_1 = 0;
reg primed = 0;
reg [5:0] trusted_for = 0;
always @($global_clock) begin
    if (age >= 126) {sent_0, sent_1, primed} <= {next_0, next_1, running};
    trusted_for <= {trusted_for, trusted && running};
end

function [9:0] half(input [39:0] word, input second);
    half = second ? word[19:10] : word[9:0];
endfunction
wire [39:0] ring_0 = dut.buffers[0].ring.words[watched >> 1], ring_1 = dut.buffers[1].ring.words[watched_1 >> 1];
// Which slot of the outputs the pair is due in: six clocks after the position that is read.
wire [6:0] due = 14 + dut.deskew.lag + 12 - age;

always @* begin
    if (trusted) assume (dut.buffers[1].offset == true_offset);
    if (dut.lanes[0].position >> 1 == watched >> 1) assume (half(dut.lanes[0].word, watched[0]) == sent_0);
    if (dut.lanes[1].position >> 1 == watched_1 >> 1) assume (half(dut.lanes[1].word, watched_1[0]) == sent_1);

    if (primed && &trusted_for && due < 2) assert ({half(words_0, due[0]), half(words_1, due[0])} == {sent_0, sent_1});

    assert (running || !primed);
    if (primed && age > 14) assert (half(ring_0, watched[0]) == sent_0);
    if (primed && age > 2 + lateness) assert (half(ring_1, watched_1[0]) == sent_1);

    cover (primed && &trusted_for && due == 1 && sent_0 == 1 && sent_1 == 2 && lateness == 31 && watched == 19);
end
