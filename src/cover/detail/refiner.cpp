#include "bubblecover/cover/detail/refiner.hpp"

#include <algorithm>

namespace bubblecover::detail {
namespace {

constexpr int max_rounds = 100;
// A bend's gain is set against the length of this many bends' worth of the path. Against the whole
// length, no bend of a long maze would be worth a bubble.
constexpr double bends_per_stretch = 8;
// In batches a call costs as much as many points, so a whole round must be worth this many bends.
constexpr double min_gains_per_call = 12;

}  // namespace

template <int Dim>
void Refiner<Dim>::run(CoverBuilder<Dim>& builder, std::span<const std::uint32_t> chain,
                       double min_gain, int batch) {
  taut_.assign(builder.cover(), chain, builder.query());
  tried_.clear();
  for (int round = 0; round < max_rounds && min_gain < 1; ++round) {
    choose_bends(min_gain, builder.min_radius());
    double saving = 0;
    for (const Bend* bend : chosen_) saving += bend->predicted_saving;
    if (batch > 1 && saving < min_gains_per_call * min_gain * taut_.length()) break;
    if (!add_bubbles(builder, batch)) break;
    taut_.pull();
  }
  taut_.tighten();
  BubblePath& path = builder.path();
  if (path.bubbles.empty() || taut_.length() < path.cost) taut_.write(path);
}

template <int Dim>
void Refiner<Dim>::choose_bends(double min_gain, double min_radius) {
  const double stretches = std::max(1.0, taut_.bends().size() / bends_per_stretch);
  const double min_saving = min_gain * taut_.length() / stretches;
  chosen_.clear();
  for (const Bend& bend : taut_.bends()) {
    const auto is_near = [&](const Point<Dim>& point) {
      const Point<Dim> offset = point - bend.point;
      return 4 * dot(offset, offset) <= min_radius * min_radius;
    };
    if (!(bend.predicted_saving > min_saving) || std::ranges::any_of(tried_, is_near)) continue;
    chosen_.push_back(&bend);
    tried_.push_back(bend.point);
  }
}

// False if no bubble was added.
template <int Dim>
bool Refiner<Dim>::add_bubbles(CoverBuilder<Dim>& builder, std::size_t batch) {
  const auto points = std::span(tried_).last(chosen_.size());
  radii_.resize(points.size());
  bool grew = false;
  std::size_t measured = 0;
  for (std::size_t i = 0; i < points.size() && builder.next_refinement(); ++i) {
    if (batch == 1) {
      radii_[i] = builder.measure(points[i]);
    } else if (i == measured) {
      const std::size_t count = std::min(batch, points.size() - i);
      measured += builder.measure(points.subspan(i, count), std::span(radii_).subspan(i, count));
    }
    const Bubble<Dim> bubble{points[i], radii_[i]};
    if (!builder.large_enough(bubble.radius)) continue;
    taut_.insert(*chosen_[i], bubble, static_cast<std::uint32_t>(builder.cover().size()));
    builder.add(bubble);
    grew = true;
  }
  return grew;
}

template class Refiner<2>;
template class Refiner<3>;
template class Refiner<any_dimension>;

}  // namespace bubblecover::detail
