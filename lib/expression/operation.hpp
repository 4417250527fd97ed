#pragma once
// What each operation does to enclosures and to plain numbers.

#include <array>
#include <string_view>

#include "riskbound/expression/expr.hpp"
#include "riskbound/interval/functions.hpp"

namespace riskbound {

/// The values of an expression over a box, wherever it is defined there.
template <class I>
struct Flagged {
  I range;
  bool defined = true;     ///< proved defined on the whole box
  bool continuous = true;  ///< proved defined and continuous on the whole box
};
using Enclosure = Flagged<Interval>;

/// Unused places repeat the first operand.
template <class T>
using Operands = std::array<const T*, 4>;

enum class Branch { first, second, either };

template <class I>
Branch branch_taken(Op op, const I& a, const I& b) {
  if (op == Op::if_less ? a.upper() < b.lower() : a.upper() <= b.lower()) return Branch::first;
  if (op == Op::if_less ? a.lower() >= b.upper() : a.lower() > b.upper()) return Branch::second;
  return Branch::either;
}

inline bool is_if(Op op) { return op == Op::if_less || op == Op::if_at_most; }

/// Whether the operation is proved defined for all values in `a` and `b`.
template <class I>
bool in_domain(Op op, int index, const I& a, const I& b);

/// For any operation but constants, inputs and external functions.
template <class I>
Flagged<I> apply(Op op, int index, const Operands<Flagged<I>>& x);

/// Enclosures of the difference quotients along the first and second operand, for operations with
/// at most two. `value` is what `apply` gave.
template <class I>
std::array<I, 2> local_slopes(Op op, int index, const I& a, const I& b, const I& value);

/// In plain doubles, with no guarantee. NaN where the operation is undefined.
double apply_plain(Op op, int index, double a, double b, double c, double d);

/// The name in formulas, such as "sqrt" or "/".
std::string_view name_of(Op op);

}  // namespace riskbound
