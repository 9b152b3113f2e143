#include "bubblecover/cover/detail/refiner.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

constexpr int max_rounds = 100;

}  // namespace

template <int Dim>
void Refiner<Dim>::run(CoverBuilder<Dim>& builder, std::span<const std::uint32_t> chain,
                       double min_gain) {
  taut_.assign(builder.cover(), chain, builder.query());
  tried_.clear();
  for (int round = 0; round < max_rounds; ++round) {
    bool grew = false;
    for (const auto& bend : taut_.bends()) {
      if (bend.predicted_saving > min_gain * taut_.length())
        grew = try_bubble_at(bend, builder) || grew;
    }
    if (!grew) break;
    taut_.pull();
  }
  taut_.tighten();
  BubblePath& path = builder.path();
  if (path.bubbles.empty() || taut_.length() < path.cost) taut_.write(path);
}

// False if no bubble was added.
template <int Dim>
bool Refiner<Dim>::try_bubble_at(const typename TautChain<Dim>::Bend& bend,
                                 CoverBuilder<Dim>& builder) {
  const auto is_near = [&](const Point<Dim>& point) {
    const Point<Dim> offset = point - bend.point;
    return 4 * dot(offset, offset) <= builder.min_radius() * builder.min_radius();
  };
  if (std::ranges::any_of(tried_, is_near) || !builder.next_refinement()) return false;
  tried_.push_back(bend.point);
  const Bubble<Dim> bubble{bend.point, builder.measure(bend.point)};
  if (!builder.large_enough(bubble.radius)) return false;
  taut_.insert(bend, bubble, static_cast<std::uint32_t>(builder.cover().size()));
  builder.add(bubble);
  return true;
}

template class Refiner<2>;
template class Refiner<3>;
template class Refiner<any_dimension>;

}  // namespace bubblecover::detail
