#pragma once

#include "riskbound/expression/evaluator.hpp"

namespace riskbound {

/// Plain enclosures of any expressions over one box, each node computed once. External functions
/// are not called: they count as unbounded.
class RangeCache {
 public:
  RangeCache(Box box, Arithmetic arithmetic) : box_(std::move(box)), arithmetic_(arithmetic) {}

  const Enclosure& of(const Expr& root);

  /// Whether the node's own operation is proved defined, given its operands' ranges.
  bool is_in_domain(const Expr& node);

  /// A node under `root` whose operation may make it undefined, if there is one.
  std::optional<Expr> undefined_operation(const Expr& root);

 private:
  Enclosure evaluate(const Expr& node);

  Box box_;
  Arithmetic arithmetic_;
  ExprMap<Enclosure> known_;
};

}  // namespace riskbound
