#pragma once

#include <cstdint>
#include <span>

#include "riskbound/geometry/shape.hpp"

namespace riskbound {

/// A balanced hierarchy over rectangles. Its nodes are open, because the integrals bound whole
/// groups at once. Node 0 is the root.
class BoxTree {
 public:
  struct Node {
    Rect box;
    std::uint32_t second =
        0;                   ///< the second child, or 0 in a leaf; the first child is the next node
    std::uint32_t item = 0;  ///< in a leaf
  };

  BoxTree() = default;
  explicit BoxTree(std::span<const Rect> items) {
    std::vector<Node> leaves;
    for (const Rect& box : items)
      leaves.push_back({box, 0, static_cast<std::uint32_t>(leaves.size())});
    nodes_.reserve(2 * leaves.size());
    if (!leaves.empty()) build(leaves);
  }

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

  /// Calls `visit(item)` for the items whose rectangles pass `wanted`, until it returns false.
  /// `wanted` must pass every rectangle around one that it passes.
  template <class Wanted, class Visit>
  bool search(const Wanted& wanted, const Visit& visit, std::uint32_t node = 0) const {
    if (nodes_.empty() || !wanted(nodes_[node].box)) return true;
    if (nodes_[node].second == 0) return visit(nodes_[node].item);
    return search(wanted, visit, node + 1) && search(wanted, visit, nodes_[node].second);
  }

  template <class Visit>
  bool search_in(const Rect& area, const Visit& visit) const {
    return search([&area](const Rect& box) { return box.meets(area); }, visit);
  }

 private:
  void build(std::span<Node> leaves) {
    const std::size_t own = nodes_.size();
    nodes_.push_back(leaves.front());
    if (leaves.size() == 1) return;
    Rect centres;
    for (const Node& leaf : leaves) {
      nodes_[own].box.include(leaf.box);
      centres.include(leaf.box.centre());
    }
    const bool by_x = centres.x1 - centres.x0 >= centres.z1 - centres.z0;
    std::ranges::nth_element(leaves, leaves.begin() + std::ssize(leaves) / 2, {},
                             [by_x](const Node& leaf) {
                               return by_x ? leaf.box.x0 + leaf.box.x1 : leaf.box.z0 + leaf.box.z1;
                             });
    build(leaves.first(leaves.size() / 2));
    nodes_[own].second = static_cast<std::uint32_t>(nodes_.size());
    build(leaves.subspan(leaves.size() / 2));
  }

  std::vector<Node> nodes_;
};

inline Rect bounds_of(const Segment& segment) {
  Rect box;
  box.include(segment.from);
  box.include(segment.to);
  return box;
}

}  // namespace riskbound
