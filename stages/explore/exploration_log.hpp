#pragma once

#include <algorithm>
#include <utility>

#include "bubblecover/explore/explorer.hpp"
#include "bubblecover/stages/planner/outcome.hpp"

namespace bubblecover {

/// Fills an outcome's cover and exploration arrays, scan by scan.
template <int Dim>
class ExplorationLog {
 public:
  explicit ExplorationLog(Outcome& outcome) : outcome_(outcome) {}

  void add_scan(const Explorer<Dim>& explorer, const Point<Dim>& position, std::size_t segments) {
    append(outcome_.scan_positions, position);
    outcome_.segment_ends.push_back(static_cast<std::int64_t>(segments));
    outcome_.return_ends.push_back(std::ssize(explorer.returns()));
    add_bubbles(explorer);
    for (const Point<Dim>& corner : explorer.route()) append(outcome_.routes, corner);
    outcome_.route_ends.push_back(std::ssize(outcome_.routes) / Dim);
    std::vector<Bubble<Dim>> frontiers = explorer.frontiers();
    std::ranges::stable_sort(frontiers, std::greater(), &Bubble<Dim>::radius);
    frontiers.resize(std::min(frontiers.size(), max_frontiers_per_scan));
    for (const auto& [center, radius] : frontiers) {
      append(outcome_.frontiers, center);
      outcome_.frontiers.push_back(radius);
    }
    outcome_.frontier_ends.push_back(std::ssize(outcome_.frontiers) / (Dim + 1));
  }

  void finish(const std::vector<Point<Dim>>& returns) {
    const auto stride = static_cast<std::int64_t>(returns.size() / max_returns + 1);
    for (std::size_t i = 0; i < returns.size(); i += stride) append(outcome_.returns, returns[i]);
    for (std::int64_t& end : outcome_.return_ends) end = (end + stride - 1) / stride;
  }

 private:
  // The animation would be unreadable with more.
  static constexpr std::size_t max_frontiers_per_scan = 100;
  static constexpr std::size_t max_returns = 5000;

  static void append(std::vector<double>& all, const Point<Dim>& point) {
    all.insert(all.end(), point.begin(), point.end());
  }

  void add_bubbles(const Explorer<Dim>& explorer) {
    if (std::exchange(restarts_, explorer.restarts()) != explorer.restarts())
      first_bubble_ = std::ssize(outcome_.radii);
    const Cover<Dim>& cover = explorer.cover();
    for (std::size_t i = outcome_.radii.size() - first_bubble_; i < cover.size(); ++i) {
      append(outcome_.centers, cover[i].center);
      outcome_.radii.push_back(cover.radii[i]);
    }
    outcome_.bubble_begins.push_back(first_bubble_);
    outcome_.bubble_ends.push_back(std::ssize(outcome_.radii));
  }

  Outcome& outcome_;
  std::int64_t restarts_ = 0;
  std::int64_t first_bubble_ = 0;
};

}  // namespace bubblecover
