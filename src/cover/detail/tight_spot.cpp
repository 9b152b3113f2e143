#include "bubblecover/cover/detail/tight_spot.hpp"

#include <algorithm>

#include "bubblecover/cover/detail/samples.hpp"
#include "bubblecover/cover/directions.hpp"

namespace bubblecover::detail {
namespace {

constexpr double exit_radius_factor = 1.5;
constexpr double min_share_of_best_radius = 0.25;
// If a step makes the radius grow by this factor, no other is tried from there. Otherwise the
// search would creep along every wall.
constexpr double clear_growth = 1.3;
// The weights in a bubble's priority, beside its distance from the end.
constexpr double radius_weight = 4;
constexpr double other_end_weight = 0.3;
// A bubble is skipped if its centre is deeper in the cover than this share of its radius.
constexpr double max_depth_share = 0.3;
constexpr std::int64_t max_queries = 100'000;

}  // namespace

template <int Dim>
void TightSpot<Dim>::begin(const CoverBuilder<Dim>& builder, int end) {
  root_ = {static_cast<std::uint32_t>(end), builder.end_gradient(end)};
  exit_ = none;
  ran_out_ = false;
  queue_.clear();
  const Bubble<Dim> bubble = builder.cover()[end];
  if (bubble.radius >= exit_radius_factor * builder.min_radius()) return;
  other_end_ = builder.cover()[1 - end];
  queries_ = 0;
  expanded_.clear();
  nodes_.assign({{bubble, root_.gradient, bubble.radius, none, root_.number}});
  queue_.emplace_back(0, 0);
  const int dimension = bubble.center.size();
  if (!directions_.empty() && directions_[0].size() == dimension) return;
  Random unused(0);
  Directions<Dim> fixed(dimension, std::max(16 * (dimension - 1), 2), Spread::fixed);
  const auto directions = fixed.next(unused);
  directions_.assign(directions.begin(), directions.end());
}

template <int Dim>
bool TightSpot<Dim>::find_exit(CoverBuilder<Dim>& builder, int batch,
                               const BubbleIndex<Dim>* known) {
  while (!queue_.empty() && queries_ < max_queries) {
    std::ranges::pop_heap(queue_);
    const std::uint32_t index = queue_.back().second;
    queue_.pop_back();
    Node& node = nodes_[index];
    if (index > 0) {
      if (is_covered(node.bubble)) continue;
      if (known != nullptr && known->overlaps_any(node.bubble)) continue;
      ran_out_ = !builder.next_iteration();
      if (ran_out_) return false;
      node.number = static_cast<std::uint32_t>(builder.cover().size());
      builder.add(node.bubble);
      if (node.bubble.radius >= exit_radius_factor * builder.min_radius() ||
          overlap(node.bubble, other_end_)) {
        exit_ = index;
        root_ = {node.number, node.gradient};
        return true;
      }
    }
    expanded_.add(node.bubble);
    ran_out_ = !expand(index, builder, batch);
    if (ran_out_) return false;
  }
  return false;
}

// Measures points on the bubble's boundary: along the gradient, and unless that is a clear gain, in
// all directions. False if the budget ran out.
template <int Dim>
bool TightSpot<Dim>::expand(std::uint32_t index, CoverBuilder<Dim>& builder, int batch) {
  const Node node = nodes_[index];
  const auto& [center, radius] = node.bubble;
  const std::size_t first_child = nodes_.size();
  const auto is_clear_gain = [&](const Bubble<Dim>& child) {
    return child.radius > clear_growth * node.bubble.radius && !is_covered(child);
  };
  Samples<Dim> samples;
  for (int next = is_known(node.gradient) ? -1 : 0; next < std::ssize(directions_);) {
    samples.centers.clear();
    for (; next < std::ssize(directions_) && std::ssize(samples.centers) < batch; ++next)
      samples.centers.push_back(center + radius * (next < 0 ? node.gradient : directions_[next]));
    if (samples.measure(builder) < samples.centers.size()) return false;
    queries_ += std::ssize(samples.centers);
    for (std::size_t i = 0; i < samples.centers.size(); ++i) {
      if (samples.radii[i] > min_share_of_best_radius * node.best_radius &&
          overlap(samples[i], node.bubble))
        nodes_.push_back({samples[i], samples.gradients[i],
                          std::max(node.best_radius, samples.radii[i]), index});
    }
    if (next == 0 && is_clear_gain(samples[0])) break;
  }
  const auto children = std::span(nodes_).subspan(first_child);
  const auto largest =
      std::ranges::max_element(children, {}, [](const Node& child) { return child.bubble.radius; });
  if (largest != children.end() && is_clear_gain(largest->bubble)) {
    children[0] = Node(*largest);
    nodes_.resize(first_child + 1);
  }
  for (std::size_t child = first_child; child < nodes_.size(); ++child) push(child);
  return true;
}

template <int Dim>
bool TightSpot<Dim>::is_covered(const Bubble<Dim>& bubble) const {
  return expanded_.covers(bubble.center, max_depth_share * bubble.radius);
}

template <int Dim>
void TightSpot<Dim>::push(std::size_t index) {
  const auto& [center, radius] = nodes_[index].bubble;
  queue_.emplace_back(radius_weight * radius + distance(center, nodes_[0].bubble.center) -
                          other_end_weight * distance(center, other_end_.center),
                      index);
  std::ranges::push_heap(queue_);
}

template <int Dim>
void TightSpot<Dim>::trace(std::vector<std::uint32_t>& chain) const {
  if (exit_ == none) return;
  for (std::uint32_t index = nodes_[exit_].parent; index != none; index = nodes_[index].parent)
    chain.push_back(nodes_[index].number);
}

template class TightSpot<2>;
template class TightSpot<3>;
template class TightSpot<any_dimension>;

}  // namespace bubblecover::detail
