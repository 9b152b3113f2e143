#pragma once

#include <vector>

#include "bubblecover/cover/cover_builder.hpp"

namespace bubblecover::detail {

/// Points that go to the field in one call, and its answers.
template <int Dim>
struct Samples {
  std::vector<Point<Dim>> centers;
  std::vector<double> radii;
  std::vector<Point<Dim>> gradients;

  /// Measures the first `centers`, as many as the budget allows, and returns how many that was. It
  /// counts an iteration for the first. Each further one that is used needs an iteration too.
  std::size_t measure(CoverBuilder<Dim>& builder) {
    if (centers.empty() || !builder.next_refinement()) return 0;
    if (radii.size() < centers.size()) {
      radii.resize(centers.size());
      gradients.resize(centers.size());
    }
    if (centers.size() > 1) return builder.measure(centers, radii, gradients);
    radii[0] = builder.measure(centers[0], gradients[0]);
    return 1;
  }

  Bubble<Dim> operator[](std::size_t index) const { return {centers[index], radii[index]}; }
};

}  // namespace bubblecover::detail
