#pragma once

#include <cstdint>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/cover/detail/root.hpp"

namespace bubblecover::detail {

/// The way out for a start or goal whose bubble is smaller than 1.5 times `min_radius`, as beside a
/// wall, in a corner or in a slot. It is a best-first search for a bubble of that size, through
/// smaller ones. It prefers large bubbles and those far from the end, and follows a passage until
/// that narrows to a quarter of its best clearance so far.
template <int Dim>
class TightSpot {
 public:
  /// Starts over at the start (0) or the goal (1), which is also the first `root`.
  void begin(const CoverBuilder<Dim>& builder, int end);

  /// Moves the root to the next way out that overlaps none of `known`. False if there is none, or
  /// the end is not in a tight spot. Reaching the other end counts as a way out.
  bool find_exit(CoverBuilder<Dim>& builder, int batch, const BubbleIndex<Dim>* known = nullptr);

  /// Whether a limit of the builder's has cut `find_exit` short.
  bool ran_out_of_budget() const { return ran_out_; }

  const Root<Dim>& root() const { return root_; }
  /// Appends the cover's numbers of the bubbles behind the root, back to the end's.
  void trace(std::vector<std::uint32_t>& chain) const;

 private:
  static constexpr std::uint32_t none = -1;

  struct Node {
    Bubble<Dim> bubble;
    Point<Dim> gradient;
    /// The largest radius on the way here.
    double best_radius;
    std::uint32_t parent;
    std::uint32_t number = none;
  };

  bool expand(std::uint32_t index, CoverBuilder<Dim>& builder, int batch);
  bool is_covered(const Bubble<Dim>& bubble) const;
  void push(std::size_t index);

  std::vector<Node> nodes_;
  /// A max-heap of priorities and indices into `nodes_`.
  std::vector<std::pair<double, std::uint32_t>> queue_;
  BubbleIndex<Dim> expanded_;
  std::vector<Point<Dim>> directions_;
  Bubble<Dim> other_end_;
  Root<Dim> root_;
  std::uint32_t exit_ = none;
  std::int64_t queries_ = 0;
  bool ran_out_ = false;
};

}  // namespace bubblecover::detail
