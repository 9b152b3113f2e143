#include "bubblecover/cover/reusable_cover.hpp"

#include <algorithm>

#include "bubblecover/cover/detail/landmark_graph.hpp"
#include "bubblecover/cover/detail/refiner.hpp"
#include "bubblecover/cover/ebg.hpp"

namespace bubblecover {
namespace {

using Edge = detail::LandmarkGraph::Edge;

constexpr int seed_samples = 1000;

template <int Dim>
Cover<Dim> grow_everywhere(const Field<Dim>& field, CoverSettings settings) {
  Random random(0);
  Bubble<Dim> seed{field.bounds().min, 0};
  for (int i = 0; i < seed_samples; ++i) {
    const Point<Dim> point = random.point_in(field.bounds());
    if (const double clearance = field.distance(point); clearance > seed.radius)
      seed = {point, clearance};
  }
  settings.budget.stop = Stop::budget;
  CoverBuilder<Dim> builder;
  if (builder.begin(field, {seed.center, seed.center}, settings)) grow_ebg(builder, {}, random);
  return builder.cover();
}

// Appends an edge to each bubble that overlaps `from`. They are sorted, since the index returns
// them in no fixed order.
template <int Dim>
void append_edges(const BubbleIndex<Dim>& index, const Cover<Dim>& cover, const Bubble<Dim>& from,
                  std::vector<Edge>& edges) {
  thread_local std::vector<std::uint32_t> found;
  index.find_overlapping(from, found);
  std::ranges::sort(found);
  for (const std::uint32_t to : found)
    edges.push_back({to, static_cast<float>(distance(from.center, cover[to].center))});
}

}  // namespace

template <int Dim>
struct ReusableCover<Dim>::Parts {
  Cover<Dim> cover;
  BubbleIndex<Dim> index;
  detail::LandmarkGraph graph;
};

template <int Dim>
ReusableCover<Dim>::ReusableCover(const Field<Dim>& field, const CoverSettings& settings)
    : ReusableCover(grow_everywhere(field, settings)) {}

template <int Dim>
ReusableCover<Dim>::ReusableCover(const Cover<Dim>& cover) {
  auto parts = std::make_shared<Parts>();
  parts->cover = cover;
  parts->index.assign(cover);
  std::vector<std::size_t> starts{0};
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < cover.size(); ++i) {
    append_edges(parts->index, cover, cover[i], edges);
    starts.push_back(edges.size());
  }
  parts->graph = {std::move(starts), std::move(edges)};
  parts_ = std::move(parts);
}

template <int Dim>
void ReusableCover<Dim>::answer(CoverBuilder<Dim>& builder, const GuidedOptions& options) const {
  thread_local std::array<std::vector<Edge>, 2> ends;
  thread_local std::vector<std::uint32_t> chain;
  thread_local detail::Refiner<Dim> refiner;
  if (builder.status() == PlanStatus::connected) return grow_guided(builder, options);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    ends[end].clear();
    append_edges(parts_->index, parts_->cover, builder.cover()[end], ends[end]);
  }
  parts_->graph.find_route(ends[0], ends[1], chain);
  if (chain.empty()) return grow_guided(builder, options);

  for (std::uint32_t& number : chain) {
    if (!builder.next_iteration()) return;
    builder.add(parts_->cover[number]);
    number = static_cast<std::uint32_t>(builder.cover().size() - 1);
  }
  chain.insert(chain.begin(), 0);
  chain.push_back(1);
  builder.mark_connected();
  refiner.run(builder, chain, options.min_gain);
}

template class ReusableCover<2>;
template class ReusableCover<3>;
template class ReusableCover<any_dimension>;

}  // namespace bubblecover
