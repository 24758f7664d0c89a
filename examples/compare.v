// Flipping the same bit of both words keeps them equal or unequal.
module compare(input [1:0] a, input [1:0] b, output equal);
  assign equal = a == b;
endmodule
