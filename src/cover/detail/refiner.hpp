#pragma once

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/cover/detail/taut_chain.hpp"

namespace bubblecover::detail {

/// Shortens the taut path through a chain of bubbles by adding new bubbles at its bends.
template <int Dim>
class Refiner {
 public:
  /// Tries a bubble at each bend where that may save more than `min_gain` of the length. The result
  /// replaces the builder's path if it is shorter, or if there is none.
  void run(CoverBuilder<Dim>& builder, std::span<const std::uint32_t> chain, double min_gain);

 private:
  bool try_bubble_at(const typename TautChain<Dim>::Bend& bend, CoverBuilder<Dim>& builder);

  TautChain<Dim> taut_;
  std::vector<Point<Dim>> tried_;
};

}  // namespace bubblecover::detail
