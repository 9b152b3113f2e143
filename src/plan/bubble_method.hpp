#pragma once

#include <functional>
#include <span>
#include <vector>

#include "bubblecover/plan/joint_planner.hpp"
#include "bubblecover/search/search.hpp"
#include "bubblecover/search/trajectory_along.hpp"

namespace bubblecover {

struct CurrentFlight;

/// What the method yields within one budget.
struct BubbleResult {
  CoverProgress cover{};
  /// Both are empty unless the cover connects the start to the goal. After `no_path`, the
  /// solution's `failure` says what was ruled out.
  BubblePath path{};
  TrajectorySolution solution{};
  double seconds_search = 0;
  double seconds_optimize = 0;
  /// The CPU time of search and optimize together.
  double seconds_cpu = 0;
};

/// Cover, search and optimize. The library's `plan`, Python's and the pipeline all run this.
template <int Dim>
struct BubbleMethod {
  CoverSettings cover;
  /// The sampler.
  std::function<void(CoverBuilder<Dim>&)> grow;
  SearchCost search;
  const OptimizeOptions& optimize;
  Clocks clocks = Clocks::wall;
  /// Whether the optimize stage may add bubbles, within the budget. It must be false for a sampler
  /// that serves several budgets in one run, or that run would differ from single ones.
  bool may_extend_cover = true;
  /// If set, the robot is flying this and is at the query's start. There must be one budget only.
  const CurrentFlight* current = nullptr;
  /// Set if the sampler is `guided`, which gets quick distances. In a robot's joint space, this
  /// planner takes its place.
  std::optional<JointPlannerOptions> joint_planner{};

  /// The cover stays in `builder`.
  BubbleResult run(const Field<Dim>& field, const Query<Dim>& query,
                   CoverBuilder<Dim>& builder) const;
  /// A result for each of `smaller_budgets`, and last for the cover's own budget.
  std::vector<BubbleResult> run(const Field<Dim>& field, const Query<Dim>& query,
                                CoverBuilder<Dim>& builder,
                                std::span<const Budget> smaller_budgets) const;
};

}  // namespace bubblecover
