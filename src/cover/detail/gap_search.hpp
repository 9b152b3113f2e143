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
    Gap gap{};
    /// Queries in a row that gave no usable bubble, or told nothing about this gap.
    int failures = 0;
    bool is_wall = false;
    /// The length of a path through it, if nothing else is in the way.
    double estimate = 0;
  };

  double task_limit(std::int64_t queries) const;
  void begin(CoverBuilder<2>& builder, const Roots<2>& roots);
  std::uint32_t copy_task(std::uint32_t slot);
  bool open_gap(Task& task, std::uint32_t left, std::uint32_t right);
  bool is_closed(const Task& task) const;
  void push(std::uint32_t slot);
  void drop(std::uint32_t slot) { free_slots_.push_back(slot); }
  bool may_go_on(int side) const;
  bool is_promising(const Task& task) const;
  void choose_tasks();
  void advance(std::uint32_t slot, std::size_t sample, CoverBuilder<2>& builder);
  bool enter(Task& task, const Bubble<2>& bubble, bool is_confirmed, CoverBuilder<2>& builder);
  void split(std::uint32_t slot, const ObstaclePoint& found);
  std::optional<ObstaclePoint> nearest_obstacle(const Bubble<2>& bubble, Point<2> gradient,
                                                CoverBuilder<2>& builder) const;

  GapOptions options_;
  GapTrees trees_;
  std::vector<ObstaclePoint> obstacles_;
  /// A task stays in its slot, since copying it would take as long as a query.
  std::vector<Task> tasks_;
  std::vector<std::uint32_t> free_slots_;
  GapQueue queue_;
  /// The slots of the tasks in the current call to the field.
  std::vector<std::uint32_t> chosen_;
  Samples<2> samples_;
  /// For each side, the tasks done, and their highest estimate.
  std::array<double, 2> done_{};
  std::array<double, 2> lengths_{};
  double start_to_goal_ = 0;
  double robot_radius_ = 0;
  double min_radius_ = 0;
  /// Whether each task has three samples in the batch, for finite differences.
  bool batches_differences_ = false;
};

}  // namespace bubblecover::detail
