#include "bubblecover/cover/reusable/dense_cover.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>
#include <tuple>

#include "bubblecover/cover/reusable/boundary_probes.hpp"
#include "bubblecover/cover/reusable/inflate.hpp"
#include "bubblecover/cover/reusable_cover.hpp"
#include "bubblecover/geometry/random.hpp"

namespace bubblecover::detail {
namespace {

constexpr std::int64_t max_seeds = 4096;
constexpr std::size_t max_probes_at_once = 1U << 20U;
// A bubble is minor if it reaches beyond the cover by no more than this share of the local radius.
// In 2D the corners are restored afterwards, so the rest can be coarser.
template <int Dim>
constexpr double minor_share = Dim == 2 ? 0.35 : 0.25;
// A notch reaches up to this many radii from the centre of a large bubble.
template <int Dim>
constexpr double notch_reach = Dim == 2 ? 1.45 : 1.3;

// With more dimensions a bubble has far more neighbours, and they, not the queries, take the time.
std::int64_t queries_per_bubble(int dimension) {
  if (dimension <= 2) return 25;
  return dimension == 3 ? 30 : 600;
}

// Random points that have room for a bubble, the roomiest first.
template <int Dim>
std::vector<Bubble<Dim>> sample_seeds(const Field<Dim>& field, const CoverSettings& settings,
                                      std::int64_t count) {
  Random random(0);
  std::vector<Point<Dim>> points;
  while (std::ssize(points) < count) points.push_back(random.point_in(field.bounds()));
  std::vector<double> distances(points.size());
  if (count > 0) field.distances(points, distances);
  std::vector<Bubble<Dim>> seeds;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double radius = distances[i] - settings.robot_radius;
    if (radius > settings.min_radius && std::isfinite(radius)) seeds.push_back({points[i], radius});
  }
  std::ranges::stable_sort(seeds, std::greater{}, &Bubble<Dim>::radius);
  return seeds;
}

template <int Dim>
class DenseGrowth {
 public:
  DenseGrowth(CoverBuilder<Dim>& builder, std::vector<Bubble<Dim>> seeds, std::int64_t max_queries)
      : builder_(builder),
        seeds_(std::move(seeds)),
        max_queries_(max_queries),
        finest_(std::max(builder.min_radius(), 1e-7 * norm(builder.bounds().size()))) {}

  DenseCover<Dim> run() {
    grow();
    // One tree is quicker to search than the several that growth leaves.
    dense_.index.assign(dense_.cover);
    return std::move(dense_);
  }

 private:
  void grow() {
    dense_.resolution = 2 * finest_;
    while (!visits_.empty() || next_seed_ < seeds_.size()) {
      // A seed waits until the cover has had the chance to reach it through passages of its size.
      const bool is_seed =
          next_seed_ < seeds_.size() && (visits_.empty() || seed_level() > visits_.top().level);
      const int level = is_seed ? seed_level() : visits_.top().level;
      if (!(is_seed ? plant(seeds_[next_seed_++].center) : visit_next())) {
        dense_.is_complete = false;
        dense_.resolution = 2 * reach_at(next_coarser(level));
        return;
      }
    }
  }

  /// A bubble whose boundary is due to be probed at `reach_at(level)`.
  struct Visit {
    int level;
    double radius;
    std::uint32_t number;
    auto operator<=>(const Visit&) const = default;
  };

  double reach_at(int level) const { return std::ldexp(finest_, level); }
  int level_of(double radius) const { return std::max(std::ilogb(radius / finest_) - 1, 0); }
  int seed_level() const { return std::max(level_of(seeds_[next_seed_].radius) - 1, 0); }

  // Probes in 2D only double from level to level, so the last but one is not worth its cost.
  static int next_finer(int level) { return Dim == 2 && level == 2 ? 0 : level - 1; }
  static int next_coarser(int level) { return Dim == 2 && level == 0 ? 2 : level + 1; }

  // This and the functions below return false once the budget is spent.
  bool plant(const Point<Dim>& point) {
    if (dense_.index.covers(point, 0)) return true;
    if (!builder_.next_iteration()) return false;
    const Bubble<Dim> seed{point, builder_.measure(point)};
    if (!builder_.large_enough(seed.radius)) return true;
    const Bubble<Dim> bubble = inflate(builder_, seed, seed.radius);
    return add(bubble, next_number(), false, level_of(bubble.radius));
  }

  bool visit_next() {
    const auto [level, radius, number] = visits_.top();
    visits_.pop();
    if (!builder_.next_iteration()) return false;
    const double reach = reach_at(level);
    dense_.index.find_overlapping(dense_.cover[number], neighbours_);
    // One more than the budget allows, to notice its end.
    const auto allowed = static_cast<std::size_t>(max_queries_ - builder_.field_queries()) + 1;
    const auto listed = probes_.list(dense_.cover, number, neighbours_, reach,
                                     std::min(allowed, max_probes_at_once));
    if (listed.size() == max_probes_at_once) return false;
    points_.clear();
    for (const Point<Dim>& point : listed) {
      if (builder_.bounds().depth(point) > 0) points_.push_back(point);
    }
    radii_.resize(points_.size());
    if (builder_.measure(points_, radii_) < points_.size() || listed.size() == allowed)
      return false;
    if (level > 0 && !probes_.is_enclosed()) visits_.push({next_finer(level), radius, number});
    return fill_roomy_probes(number, level);
  }

  bool fill_roomy_probes(std::uint32_t parent, int level) {
    const double reach = reach_at(level);
    roomy_.clear();
    for (std::size_t i = 0; i < points_.size(); ++i) {
      if (radii_[i] > reach && std::isfinite(radii_[i])) roomy_.emplace_back(-radii_[i], i);
    }
    std::ranges::sort(roomy_);
    added_.clear();
    for (const auto& [order, i] : roomy_) {
      if (added_.covers(points_[i], 0)) continue;
      const Bubble<Dim> probe{points_[i], radii_[i]};
      Bubble<Dim> bubble = inflate(builder_, probe, dense_.cover.radii[parent]);
      if (!overlap(bubble, dense_.cover[parent])) bubble = probe;
      const std::uint32_t anchor = anchor_for(bubble, parent);
      const bool is_minor = fills_sliver(bubble, probe) || fills_notch(bubble, probe, anchor);
      const int own_level = level_of(bubble.radius);
      if (!add(bubble, anchor, is_minor, is_minor ? std::min(level, own_level) : own_level))
        return false;
      added_.add(bubble);
    }
    return true;
  }

  // The largest ancestor in one of whose notches the bubble could lie, or else the bubble itself.
  std::uint32_t anchor_for(const Bubble<Dim>& bubble, std::uint32_t parent) const {
    std::uint32_t anchor = next_number();
    double largest = bubble.radius;
    for (const std::uint32_t number : {parent, anchors_[parent]}) {
      const auto [center, radius] = dense_.cover[number];
      if (radius > largest && distance(center, bubble.center) <= notch_reach<Dim> * radius)
        std::tie(anchor, largest) = std::tie(number, radius);
    }
    return anchor;
  }

  bool fills_sliver(const Bubble<Dim>& bubble, const Bubble<Dim>& probe) const {
    return probe.radius <= minor_share<Dim> * bubble.radius &&
           dense_.index.covers(bubble.center, bubble.radius / 4);
  }

  bool fills_notch(const Bubble<Dim>& bubble, const Bubble<Dim>& probe,
                   std::uint32_t anchor) const {
    if (anchor == next_number()) return false;
    const double scale = dense_.cover.radii[anchor];
    return probe.radius <= minor_share<Dim> * scale && bubble.radius <= scale / 2;
  }

  bool add(const Bubble<Dim>& bubble, std::uint32_t anchor, bool is_minor, int level) {
    if (builder_.done() || next_number() > max_queries_ / queries_per_bubble(bubble.center.size()))
      return false;
    builder_.add(bubble);
    visits_.push({level, bubble.radius, next_number()});
    anchors_.push_back(anchor);
    dense_.is_minor.push_back(is_minor);
    dense_.cover.add(bubble);
    dense_.index.add(bubble);
    return true;
  }

  std::uint32_t next_number() const { return static_cast<std::uint32_t>(dense_.cover.size()); }

  CoverBuilder<Dim>& builder_;
  std::vector<Bubble<Dim>> seeds_;
  std::size_t next_seed_ = 0;
  std::int64_t max_queries_;
  double finest_;
  DenseCover<Dim> dense_;
  std::vector<std::uint32_t> anchors_;
  std::priority_queue<Visit> visits_;

  BoundaryProbes<Dim> probes_;
  BubbleIndex<Dim> added_;
  std::vector<std::uint32_t> neighbours_;
  std::vector<Point<Dim>> points_;
  std::vector<double> radii_;
  std::vector<std::pair<double, std::size_t>> roomy_;
};

}  // namespace

template <int Dim>
DenseCover<Dim> grow_dense_cover(const Field<Dim>& field, const CoverSettings& settings) {
  const std::int64_t limit = settings.budget.max_queries.value_or(default_shared_queries);
  const std::int64_t samples = std::min(max_seeds, limit / 8);
  std::vector<Bubble<Dim>> seeds = sample_seeds(field, settings, samples);
  CoverSettings rest = settings;
  rest.budget.stop = Stop::budget;
  rest.budget.max_queries = limit - samples;
  // The builder only counts the effort. It needs a start and a goal, for which any free point does.
  CoverBuilder<Dim> builder;
  if (seeds.empty() || !builder.begin(field, {seeds[0].center, seeds[0].center}, rest))
    return {{}, {}, {}, std::numeric_limits<double>::infinity(), false};
  return DenseGrowth<Dim>(builder, std::move(seeds), limit - samples).run();
}

template DenseCover<2> grow_dense_cover(const Field<2>&, const CoverSettings&);
template DenseCover<3> grow_dense_cover(const Field<3>&, const CoverSettings&);
template DenseCover<any_dimension> grow_dense_cover(const Field<any_dimension>&,
                                                    const CoverSettings&);

}  // namespace bubblecover::detail
