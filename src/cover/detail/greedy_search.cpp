#include "bubblecover/cover/detail/greedy_search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/cover/detail/greedy_search.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/cover/detail/probes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// The constants are dimensionless, and were tuned on floor plans, grids and scans together.

// The start's side gets this many queries before the goal's gets any.
constexpr int head_start = 32;
// A query is placed beyond the parent's boundary by this share of the probe's predicted radius, or
// of the parent's radius if that is smaller.
constexpr float overshoot = 0.4F;
// A predicted radius is at most this many times the radius of the probe's bubble.
constexpr float max_growth = 1.35F;
// A probe's cost falls by this share of its bubble's radius.
constexpr float size_weight = 0.2F;
// A probe is discarded if it is this near to another bubble, in radii of the smaller bubble.
constexpr float discard_margin = 0.75F;
// Bubbles must overlap by this share of the smaller radius, since a narrower neck bends the path.
constexpr double min_overlap_share = 0.05;

// A node's index must fit in the tag of a cost.
constexpr int max_nodes = tag_count;

struct Tuning {
  // The start's side gets this many queries for each of the goal's.
  int start_queries_per_goal_query;
  // Multiplies a probe's predicted radius after its query gave no usable bubble.
  float failed_probe_discount;
  // The weight of the distance travelled in a probe's cost, when `path_cost_weight` is 0.
  double travel_weight;
  // Halving a predicted radius costs the sum of two terms: a share of the distance from the start
  // to the goal, and a share of the narrowest passable width.
  float penalty_per_distance;
  float penalty_per_width;
  // The obstacle model of `Probes::place_around`.
  float roundness;
};
constexpr Tuning tuning_2d{2, 0.08F, 0.15, 0.02F, 0.25F, 0.5F};
constexpr Tuning tuning_3d{4, 0.35F, 0.3, 0.005F, 0.55F, 0.8F};

// Floats are used only to rank the probes, in coordinates where the start is the origin and the
// goal is at distance 1. Bubbles and their overlaps are computed in doubles.
template <int Dim>
class GreedySearch {
 public:
  GreedySearch() { nodes_.reserve(max_nodes); }

  bool run(CoverBuilder<Dim>& builder, double path_cost_weight, std::vector<std::uint32_t>& chain) {
    begin(builder, path_cost_weight);
    std::array<int, 2> queries{};
    while (size_ < max_nodes) {
      int side = tuning.start_queries_per_goal_query * queries[1] + head_start < queries[0] ? 1 : 0;
      float cost = lowest_cost(side);
      if (!(cost < infinite_cost)) {
        side = 1 - side;
        cost = lowest_cost(side);
      }
      if (!(cost < infinite_cost) || !builder.next_refinement()) break;
      ++queries[side];
      if (!try_best_probe(tag_of(cost), builder)) continue;
      if (const int met = connect_or_commit(); met >= 0) {
        chain.clear();
        trace(side == 0 ? size_ : met, chain);
        std::ranges::reverse(chain);
        trace(side == 0 ? met : size_, chain);
        return true;
      }
    }
    return false;
  }

 private:
  static constexpr Tuning tuning = Dim == 2 ? tuning_2d : tuning_3d;

  struct Node {
    Probes<Dim> probes;
    FieldSample<Dim> sample;
    Bubble<Dim> bubble;
    double travelled = 0;
    std::uint32_t number = 0;
    int best_probe = 0;
    int parent = -1;
    int side = 0;
  };
  struct alignas(4 * max_lanes) Column : std::array<float, max_nodes + 2 * max_lanes> {};

  void begin(const CoverBuilder<Dim>& builder, double path_cost_weight) {
    const Cover<Dim>& cover = builder.cover();
    origin_ = cover[0].center;
    start_to_goal_ = distance(origin_, cover[1].center);
    scale_ = 1 / start_to_goal_;
    robot_radius_ = static_cast<float>(scale_ * builder.robot_radius());
    min_radius_ = std::max(static_cast<float>(scale_ * builder.min_radius()), 1e-5F);
    small_bubble_penalty_ =
        tuning.penalty_per_distance + tuning.penalty_per_width * 2 * (robot_radius_ + min_radius_);
    travel_weight_ = scale_ * std::lerp(tuning.travel_weight, 1.0, path_cost_weight);
    ends_ = {to_local(cover[0].center), to_local(cover[1].center)};
    size_ = 0;
    for (int side = 0; side < 2; ++side) {
      Node& node = make_candidate(cover[side], builder.end_gradient(side));
      node.travelled = 0;
      node.number = side;
      node.parent = -1;
      node.side = side;
      place_probes(node);
      commit(node);
    }
  }

  HWY_INLINE Position<Dim> to_local(const Point<Dim>& point) const {
    Position<Dim> position{};
    for (int axis = 0; axis < Dim; ++axis)
      position[axis] = static_cast<float>(scale_ * (point[axis] - origin_[axis]));
    return position;
  }

  // Fills in the candidate, which is the node at index `size_`. It becomes part of the search only
  // when `commit` is called.
  HWY_INLINE Node& make_candidate(const Bubble<Dim>& bubble, const Point<Dim>& gradient) {
    if (size_ == std::ssize(nodes_)) nodes_.emplace_back();
    Node& node = nodes_[size_];
    node.bubble = bubble;
    auto& [center, radius, normal, nearest_obstacle] = node.sample;
    center = to_local(bubble.center);
    radius = static_cast<float>(scale_ * bubble.radius);
    const bool has_gradient =
        std::abs(dot(gradient, gradient) - 1) < 0.5 && radius > -robot_radius_;
    for (int axis = 0; axis < Dim; ++axis) {
      normal[axis] = has_gradient ? static_cast<float>(gradient[axis]) : 0;
      nearest_obstacle[axis] =
          has_gradient ? center[axis] - (radius + robot_radius_) * normal[axis] : far_away;
    }
    return node;
  }

  HWY_INLINE void place_probes(Node& node) const {
    const float cost_so_far =
        static_cast<float>(travel_weight_ * (node.travelled + node.bubble.radius)) -
        size_weight * node.sample.radius;
    node.probes.place_around(pattern_, node.sample, ends_[1 - node.side], cost_so_far,
                             tuning.roundness, max_growth, robot_radius_);
  }

  HWY_INLINE void update_cost(int index) {
    Node& node = nodes_[index];
    const float cost = node.probes.best_cost(small_bubble_penalty_, min_radius_);
    node.best_probe = tag_of(cost);
    costs_[node.side][index] = with_tag(cost, index);
  }

  HWY_INLINE void commit(const Node& node) {
    if (size_ % pack_size == 0) {
      for (Column& costs : costs_) store_pack(broadcast(infinite_cost), costs[size_]);
      store_pack(broadcast(far_away), centers_[0][size_]);
      store_pack(broadcast(0), radii_[size_]);
    }
    for (int axis = 0; axis < Dim; ++axis) centers_[axis][size_] = node.sample.center[axis];
    radii_[size_] = node.sample.radius;
    update_cost(size_++);
  }

  HWY_INLINE float lowest_cost(int side) const {
    Pack lowest = broadcast(infinite_cost);
    for (int first = 0; first < size_; first += pack_size)
      lowest = hn::Min(lowest, load_pack(costs_[side][first]));
    return min_lane(lowest);
  }

  // Queries the field at a node's best probe. True if that gave a bubble, which is then the
  // candidate.
  HWY_INLINE bool try_best_probe(int index, CoverBuilder<Dim>& builder) {
    Node& parent = nodes_[index];
    const int probe = parent.best_probe;
    float& predicted_radius = parent.probes.predicted_radius(probe);
    const double step_scale =
        start_to_goal_ * (1 + overshoot * std::min(predicted_radius / parent.sample.radius, 1.0F));
    Bubble<Dim> bubble = parent.bubble;
    for (int axis = 0; axis < Dim; ++axis)
      bubble.center[axis] +=
          step_scale * (parent.probes.coordinate(probe, axis) - parent.sample.center[axis]);
    Point<Dim> gradient;
    bubble.radius = builder.measure(bubble.center, gradient);
    Node& node = make_candidate(bubble, gradient);
    if (!builder.large_enough(bubble.radius) || !overlaps_enough(bubble, parent.bubble)) {
      predicted_radius *= tuning.failed_probe_discount;
      parent.probes.update_from(node.sample, 0, robot_radius_);
      update_cost(index);
      return false;
    }
    predicted_radius = 0;
    node.number = static_cast<std::uint32_t>(builder.cover().size());
    node.side = parent.side;
    node.parent = index;
    node.travelled = parent.travelled + step_scale * parent.sample.radius;
    builder.add(bubble);
    return true;
  }

  static HWY_INLINE bool overlaps_enough(const Bubble<Dim>& a, const Bubble<Dim>& b) {
    const Point<Dim> offset = a.center - b.center;
    const double reach = a.radius + b.radius - min_overlap_share * std::min(a.radius, b.radius);
    return dot(offset, offset) < reach * reach;
  }

  // If the candidate overlaps a node of the other side, returns that node's index. Otherwise gives
  // the candidate its cheapest parent, commits it, and returns -1.
  HWY_INLINE int connect_or_commit() {
    Node& node = nodes_[size_];
    const auto neighbors = find_neighbors(node.sample);
    for (const int index : neighbors) {
      const Node& other = nodes_[index];
      const bool is_joined = overlaps_enough(node.bubble, other.bubble);
      if (other.side != node.side && is_joined) return index;
      const double travelled = other.travelled + distance(node.bubble.center, other.bubble.center);
      node.parent = is_joined && travelled < node.travelled ? index : node.parent;
      node.travelled = is_joined ? std::min(travelled, node.travelled) : node.travelled;
    }
    place_probes(node);
    for (const int index : neighbors) {
      Node& other = nodes_[index];
      if (other.side != node.side) continue;
      const float margin = discard_margin * std::min(node.sample.radius, other.sample.radius);
      node.probes.update_from(other.sample, other.sample.radius + margin, robot_radius_);
      other.probes.update_from(node.sample, node.sample.radius + margin, robot_radius_);
      update_cost(index);
    }
    commit(node);
    return -1;
  }

  HWY_INLINE std::span<const int> find_neighbors(const FieldSample<Dim>& sample) {
    constexpr int word_bits = 64;
    std::size_t count = 0;
    for (int start = 0; start < size_; start += word_bits) {
      std::uint64_t bits = 0;
      for (int first = start; first < std::min(start + word_bits, size_); first += pack_size) {
        const Pack reach = load_pack(radii_[first]) + broadcast(sample.radius);
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(
            Floats(), hn::Lt(squared_distances_to(centers_, first, sample.center), reach * reach),
            bytes.data());
        bits |= std::uint64_t{bytes[0]} << static_cast<unsigned>(first - start);
      }
      for (; bits != 0; bits &= bits - 1) neighbors_[count++] = start + std::countr_zero(bits);
    }
    return {neighbors_.data(), count};
  }

  void trace(int index, std::vector<std::uint32_t>& chain) const {
    for (; index >= 0; index = nodes_[index].parent) chain.push_back(nodes_[index].number);
  }

  typename Probes<Dim>::Rows pattern_ = Probes<Dim>::make_pattern();
  std::array<Column, Dim> centers_{};
  Column radii_{};
  // For each side, the cost of each node's best probe, tagged with the node's index. A scan for the
  // minimum takes the place of a priority queue.
  std::array<Column, 2> costs_{};
  std::array<int, max_nodes> neighbors_{};
  // The first `size_` are in use.
  std::vector<Node> nodes_;
  int size_ = 0;
  Point<Dim> origin_;
  std::array<Position<Dim>, 2> ends_{};
  double start_to_goal_ = 0;
  double scale_ = 0;
  double travel_weight_ = 0;
  float robot_radius_ = 0;
  float min_radius_ = 0;
  float small_bubble_penalty_ = 0;
};

bool greedy_search_2d(CoverBuilder<2>& builder, double path_cost_weight,
                      std::vector<std::uint32_t>& chain) {
  thread_local const auto search = std::make_unique<GreedySearch<2>>();
  return search->run(builder, path_cost_weight, chain);
}

bool greedy_search_3d(CoverBuilder<3>& builder, double path_cost_weight,
                      std::vector<std::uint32_t>& chain) {
  thread_local const auto search = std::make_unique<GreedySearch<3>>();
  return search->run(builder, path_cost_weight, chain);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(greedy_search_2d);
HWY_EXPORT(greedy_search_3d);

template <int Dim>
bool greedy_search(CoverBuilder<Dim>& builder, double path_cost_weight,
                   std::vector<std::uint32_t>& chain) {
  if constexpr (Dim == 2)
    return HWY_DYNAMIC_DISPATCH(greedy_search_2d)(builder, path_cost_weight, chain);
  else
    return HWY_DYNAMIC_DISPATCH(greedy_search_3d)(builder, path_cost_weight, chain);
}

template bool greedy_search(CoverBuilder<2>&, double, std::vector<std::uint32_t>&);
template bool greedy_search(CoverBuilder<3>&, double, std::vector<std::uint32_t>&);

}  // namespace bubblecover::detail
#endif
