#pragma once

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/cover/detail/taut_chain.hpp"

namespace bubblecover::detail {

/// Shortens the taut path through a chain of bubbles by adding new bubbles at its bends.
template <int Dim>
class Refiner {
 public:
  /// Tries a bubble at each bend where that may save more than `min_gain` of the length; a path
  /// with many bends counts as several shorter ones. The result replaces the builder's path if it
  /// is shorter, or if there is none. A call to the field has up to `batch` points.
  void run(CoverBuilder<Dim>& builder, std::span<const std::uint32_t> chain, double min_gain,
           int batch = 1);

 private:
  using Bend = typename TautChain<Dim>::Bend;

  void choose_bends(double min_gain, double min_radius);
  bool add_bubbles(CoverBuilder<Dim>& builder, std::size_t batch);

  TautChain<Dim> taut_;
  std::vector<const Bend*> chosen_;
  /// The points of all bends that were chosen, with those of `chosen_` last.
  std::vector<Point<Dim>> tried_;
  std::vector<double> radii_;
};

}  // namespace bubblecover::detail
