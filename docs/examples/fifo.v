// The control of a FIFO with 16 places. With BUG defined, it takes a push even when it is full.
module fifo (input clk, input push, input pop);
  reg [3:0] head = 0;
  reg [3:0] tail = 0;
  reg [4:0] count = 0;

`ifdef BUG
  wire write = push;
`else
  wire write = push && count != 16;
`endif
  wire read = pop && count != 0;

  always @(posedge clk) begin
    head <= head + write;
    tail <= tail + read;
    count <= count + write - read;
  end

  // The pointers meet exactly when it is empty or full.
  always @* assert ((head == tail) == (count == 0 || count == 16) && count <= 16);
endmodule
