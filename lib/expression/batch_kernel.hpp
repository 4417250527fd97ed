#pragma once
// The vector kernels. Their source file is built for AVX2, so this header must bring in no inline
// function: the linker could pick that copy for the whole program.

namespace riskbound::batch {

inline constexpr int block_size = 32;

struct alignas(32) Lanes {
  double at[block_size];  // NOLINT(modernize-avoid-c-arrays)
};

/// One interval for each box of a batch.
struct Block {
  Lanes lower;
  Lanes upper;
};

enum class Kernel {
  add,
  subtract,
  multiply,
  divide,
  negate,
  square,
  cube,
  sqrt,
  cbrt,
  exp,
  log,
  abs,
  min,
  max
};

/// result = kernel(a, b), rounded outward. A lane that overflows or leaves the domain makes its
/// place in `irregular` not finite, for good.
void run_avx2(Kernel kernel, const Block& a, const Block& b, Block& result, Lanes& irregular);

}  // namespace riskbound::batch
