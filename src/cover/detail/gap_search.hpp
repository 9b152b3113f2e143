#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bubblecover/cover/detail/gap.hpp"
#include "bubblecover/cover/detail/gap_queue.hpp"
#include "bubblecover/cover/detail/gap_trees.hpp"
#include "bubblecover/cover/detail/root.hpp"
#include "bubblecover/cover/detail/samples.hpp"

namespace bubblecover::detail {

struct GapOptions {
  /// Only routes shorter than this are wanted.
  double known_length = HUGE_VAL;
  /// Whether to look for any shorter route, and not only briefly for a much shorter one.
  bool is_thorough = false;
  /// The most points in a call to the field.
  int batch = 1;
};

/// A bidirectional weighted A* over the gaps between obstacles, in 2D.
///
/// Each side's explored region is bordered by the obstacle points seen so far, and can be left only
/// through the gap between two neighbours. A query on a gap's bisector either moves on through it,
/// or finds a new point that splits it in two. That follows the medial axis along a corridor, and
/// bisects a wall until its doors are found. It trusts the gradient, so it may miss a path.
class GapSearch {
 public:
  /// On success `chain` holds the cover's numbers of the bubbles from one root to the other.
  bool run(CoverBuilder<2>& builder, const Roots<2>& roots, const GapOptions& options,
           std::vector<std::uint32_t>& chain);

 private:
  /// A gap that is still to be searched.
  struct Task {
    /// Indices into `obstacles_`.
    std::uint32_t left;
    std::uint32_t right;
    /// The node from which the search goes on.
    std::uint32_t node;
    Funnel funnel;
    /// Queries in a row that gave no usable bubble, or told nothing about this gap.
    int failures = 0;
    bool is_wall = false;
    /// The length of a path through it, if nothing else is in the way.
    double estimate = 0;
    /// The narrowest wall-like gap that it has come through since the last door.
    double narrowest = HUGE_VAL;
  };

  void begin(CoverBuilder<2>& builder, const Roots<2>& roots);
  void push(Task task, bool is_new);
  bool may_go_on(int side) const;
  void choose_tasks();
  void advance(Task task, std::size_t sample, CoverBuilder<2>& builder);
  bool enter(Task& task, const Bubble<2>& bubble, bool is_confirmed, CoverBuilder<2>& builder);
  void split(Task task, ObstaclePoint found);
  std::optional<ObstaclePoint> nearest_obstacle(const Bubble<2>& bubble, Point<2> gradient,
                                                CoverBuilder<2>& builder) const;

  GapOptions options_;
  GapTrees trees_;
  std::vector<ObstaclePoint> obstacles_;
  std::vector<Task> tasks_;
  std::vector<std::uint32_t> free_slots_;
  GapQueue queue_;
  /// The tasks of the current call to the field.
  std::vector<Task> chosen_;
  Samples<2> samples_;
  /// For each side, the tasks done, and their highest estimate.
  std::array<double, 2> done_{};
  std::array<double, 2> lengths_{};
  double start_to_goal_ = 0;
  double travel_weight_ = 0;
  double robot_radius_ = 0;
  double min_radius_ = 0;
  /// Whether each task has three samples in the batch, for finite differences.
  bool batches_differences_ = false;
};

}  // namespace bubblecover::detail
