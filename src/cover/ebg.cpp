#include "bubblecover/cover/ebg.hpp"

#include <algorithm>
#include <queue>
#include <vector>

namespace bubblecover {
namespace {

template <int Dim>
class Candidates {
 public:
  Candidates(int dimension, const EbgOptions& options)
      : centers_(options.directions.value_or(std::max(8 * (dimension - 1), 2))),
        radii_(centers_.size()),
        directions_(dimension, static_cast<int>(centers_.size()), options.spread) {}

  bool empty() const { return queue_.empty(); }

  Bubble<Dim> pop_largest() {
    Bubble<Dim> largest = queue_.top();
    queue_.pop();
    return largest;
  }

  /// False if the budget ran out before all directions were tried.
  bool expand(const Bubble<Dim>& parent, CoverBuilder<Dim>& builder, Random& random) {
    const std::span<const Point<Dim>> directions = directions_.next(random);
    for (std::size_t i = 0; i < centers_.size(); ++i) {
      centers_[i] = parent.center + parent.radius * directions[i];
    }
    const std::size_t measured = builder.measure(centers_, radii_);
    for (std::size_t i = 0; i < measured; ++i) {
      if (builder.large_enough(radii_[i])) queue_.push({centers_[i], radii_[i]});
    }
    return measured == centers_.size();
  }

 private:
  // Ties are broken by position, since each standard library's heap would break them differently.
  struct Smaller {
    bool operator()(const Bubble<Dim>& a, const Bubble<Dim>& b) const {
      if (a.radius != b.radius) return a.radius < b.radius;
      return std::ranges::lexicographical_compare(a.center, b.center);
    }
  };

  std::vector<Point<Dim>> centers_;
  std::vector<double> radii_;
  Directions<Dim> directions_;
  std::priority_queue<Bubble<Dim>, std::vector<Bubble<Dim>>, Smaller> queue_;
};

}  // namespace

template <int Dim>
void grow_ebg(CoverBuilder<Dim>& builder, const EbgOptions& options, Random& random) {
  // A centre lies on its parent's boundary, so at overlap 0 rounding would decide if it is covered.
  const double rounding = 1e-13 * (norm(builder.bounds().min) + norm(builder.bounds().max));
  Candidates<Dim> candidates(builder.bounds().dimension(), options);
  if (!builder.next_iteration() || !candidates.expand(builder.cover()[0], builder, random)) return;
  while (!candidates.empty()) {
    if (!builder.next_iteration()) return;
    const Bubble<Dim> bubble = candidates.pop_largest();
    if (builder.reached().covers(bubble.center, options.overlap * bubble.radius + rounding))
      continue;
    builder.add(bubble);
    builder.mark_reached(bubble);
    if (builder.done() || !candidates.expand(bubble, builder, random)) return;
  }
  builder.mark_exhausted(
      "EBG ran out of candidates, which does not prove that there is no path; to search narrower "
      "openings, raise cover.directions or cover.overlap, or lower cover.min_radius");
}

template void grow_ebg(CoverBuilder<2>&, const EbgOptions&, Random&);
template void grow_ebg(CoverBuilder<3>&, const EbgOptions&, Random&);
template void grow_ebg(CoverBuilder<any_dimension>&, const EbgOptions&, Random&);

}  // namespace bubblecover
