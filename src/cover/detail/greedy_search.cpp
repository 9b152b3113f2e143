#include "bubblecover/cover/detail/greedy_search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <utility>

#include "bubblecover/cover/detail/greedy_tuning.hpp"
#include "bubblecover/cover/detail/samples.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bubblecover/cover/detail/greedy_search.cpp"
#include <hwy/foreach_target.h>

#include "bubblecover/cover/detail/node_table-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {
namespace {

// Floats are used only to rank the probes, in coordinates where the first root is the origin and
// the second is at distance 1. Bubbles and their overlaps are computed in doubles.
template <int Dim>
class GreedySearch {
 public:
  GreedySearch() { nodes_.reserve(NodeTable<Dim>::capacity); }

  bool run(CoverBuilder<Dim>& builder, const Roots<Dim>& roots, const GreedyOptions& options,
           std::vector<std::uint32_t>& chain) {
    begin(builder, roots, options);
    while (stall_ < options.max_stall) {
      if (tried_[0] + tried_[1] >= next_raise_) raise_penalty();
      choose_probes(options.batch);
      const std::size_t measured = samples_.measure(builder);
      if (measured == 0) return false;
      for (std::size_t i = 0; i < measured; ++i) {
        if (i > 0 && is_discarded(choices_[i])) continue;
        if (table_.size() == table_.capacity || (i > 0 && !builder.next_refinement())) return false;
        if (!take_sample(i, builder)) continue;
        if (const int met = connect_or_commit(); met >= 0) {
          trace(table_.size(), met, chain);
          return true;
        }
      }
    }
    return false;
  }

 private:
  static constexpr GreedyTuning tuning = Dim == 2 ? greedy_tuning_2d : greedy_tuning_3d;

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

  struct Choice {
    int node;
    int probe;
  };

  void begin(const CoverBuilder<Dim>& builder, const Roots<Dim>& roots,
             const GreedyOptions& options) {
    const std::array bubbles{builder.cover()[roots[0].number], builder.cover()[roots[1].number]};
    origin_ = bubbles[0].center;
    start_to_goal_ = distance(origin_, bubbles[1].center);
    scale_ = 1 / start_to_goal_;
    robot_radius_ = static_cast<float>(scale_ * builder.robot_radius());
    min_radius_ = std::max(static_cast<float>(scale_ * builder.min_radius()), 1e-5F);
    small_bubble_penalty_ =
        tuning.penalty_per_distance + tuning.penalty_per_width * 2 * (robot_radius_ + min_radius_);
    next_raise_ = tuning.first_raise;
    overshoot_ = options.batch > 1 ? batch_overshoot : tuning.overshoot;
    travel_weight_ =
        scale_ * std::lerp(double{tuning.travel_weight}, 1.0, options.path_cost_weight);
    ends_ = {to_local(bubbles[0].center), to_local(bubbles[1].center)};
    const auto margin = Point<Dim>::filled(Dim, builder.robot_radius());
    bounds_ = {to_local(builder.bounds().min + margin), to_local(builder.bounds().max - margin)};
    tried_ = {};
    nearest_square_ = {1, 1};
    stall_ = 0;
    table_.clear();
    for (int side = 0; side < 2; ++side) {
      Node& node = make_candidate(bubbles[side], roots[side].gradient);
      node.travelled = 0;
      node.number = roots[side].number;
      node.parent = -1;
      node.side = side;
      recent_clearance_[side] = node.sample.radius + robot_radius_;
      place_probes(node);
      commit(node);
    }
  }

  void raise_penalty() {
    next_raise_ *= 1.5F;
    small_bubble_penalty_ =
        std::min(small_bubble_penalty_ * tuning.penalty_growth, tuning.max_penalty);
    for (int index = 0; index < table_.size(); ++index) update_cost(index);
  }

  HWY_INLINE Position<Dim> to_local(const Point<Dim>& point) const {
    Position<Dim> position{};
    for (int axis = 0; axis < Dim; ++axis)
      position[axis] = static_cast<float>(scale_ * (point[axis] - origin_[axis]));
    return position;
  }

  // The side in the tighter space gets more queries, since it has less to search for a way out.
  HWY_INLINE int next_side() const {
    if (tried_[0] < tuning.head_start) return 0;
    const auto effort = [&](int side) {
      const float clearance = recent_clearance_[side];
      return (tried_[side] + prior_samples) * clearance * std::sqrt(clearance);
    };
    return tuning.start_bias * effort(1) < effort(0) ? 1 : 0;
  }

  // Lists the cheapest probes in `choices_`, and the points at which to query in `samples_`.
  HWY_INLINE void choose_probes(int batch) {
    choices_.clear();
    samples_.centers.clear();
    for (int i = 0; i < batch; ++i) {
      const int side = batch == 1 ? next_side() : i % 2;
      float cost = table_.lowest_cost(side);
      if (!(cost < infinite_cost)) cost = table_.lowest_cost(1 - side);
      if (!(cost < infinite_cost)) break;
      const int index = tag_of(cost);
      Node& node = nodes_[index];
      choices_.push_back({index, node.best_probe});
      samples_.centers.push_back(beyond_best_probe(node));
      if (batch == 1) return;
      // To spread the batch, the probes around a chosen one are hidden until it is complete.
      hidden_.emplace_back(index, node.probes.predicted_radii());
      node.probes.discard_around(node.best_probe, batch_spread * node.sample.radius);
      update_cost(index);
    }
    for (; !hidden_.empty(); hidden_.pop_back()) {
      const auto& [index, radii] = hidden_.back();
      nodes_[index].probes.predicted_radii() = radii;
      update_cost(index);
    }
  }

  HWY_INLINE Point<Dim> beyond_best_probe(Node& node) const {
    const float share = node.probes.predicted_radii()[node.best_probe] / node.sample.radius;
    const double step_scale = start_to_goal_ * (1 + overshoot_ * std::min(share, 1.0F));
    Point<Dim> center = node.bubble.center;
    for (int axis = 0; axis < Dim; ++axis) {
      center[axis] +=
          step_scale * (node.probes.coordinate(node.best_probe, axis) - node.sample.center[axis]);
    }
    return center;
  }

  // Whether an earlier sample of the batch has covered the probe.
  bool is_discarded(const Choice& choice) {
    return !(nodes_[choice.node].probes.predicted_radii()[choice.probe] > min_radius_);
  }

  // Fills in the candidate, which is the node after the table's last. It becomes part of the search
  // only when `commit` is called.
  HWY_INLINE Node& make_candidate(const Bubble<Dim>& bubble, const Point<Dim>& gradient) {
    if (table_.size() == std::ssize(nodes_)) nodes_.emplace_back();
    Node& node = nodes_[table_.size()];
    node.bubble = bubble;
    auto& [center, radius, normal, nearest_obstacle] = node.sample;
    center = to_local(bubble.center);
    radius = static_cast<float>(scale_ * bubble.radius);
    const bool has_gradient = is_known(gradient) && radius > -robot_radius_;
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
        tuning.size_weight * node.sample.radius;
    node.probes.place_around(pattern_, node.sample, ends_[1 - node.side], cost_so_far,
                             tuning.roundness, tuning.max_growth, robot_radius_);
    node.probes.confine(bounds_[0], bounds_[1]);
  }

  HWY_INLINE void update_cost(int index) {
    Node& node = nodes_[index];
    const float cost = node.probes.best_cost(small_bubble_penalty_, min_radius_);
    node.best_probe = tag_of(cost);
    table_.set_cost(node.side, index, cost);
  }

  HWY_INLINE void commit(const Node& node) {
    table_.add(node.sample);
    update_cost(table_.size() - 1);
  }

  // True if a sample of the batch gives a bubble, which is then the candidate.
  HWY_INLINE bool take_sample(std::size_t place, CoverBuilder<Dim>& builder) {
    const auto [index, probe] = choices_[place];
    const Bubble<Dim> bubble = samples_[place];
    Node& node = make_candidate(bubble, samples_.gradients[place]);
    Node& parent = nodes_[index];
    auto& predicted_radii = parent.probes.predicted_radii();
    ++tried_[parent.side];
    ++stall_;
    float& recent = recent_clearance_[parent.side];
    recent += clearance_smoothing * (std::max(0.0F, node.sample.radius) + robot_radius_ - recent);
    if (!builder.large_enough(bubble.radius) || !overlap_well(bubble, parent.bubble)) {
      predicted_radii[probe] *= tuning.failed_probe_discount;
      parent.probes.update_from(node.sample, 0, robot_radius_);
      update_cost(index);
      return false;
    }
    predicted_radii[probe] = 0;
    note_progress(node.sample.center, parent.side);
    node.number = static_cast<std::uint32_t>(builder.cover().size());
    node.side = parent.side;
    node.parent = index;
    node.travelled = parent.travelled + distance(bubble.center, parent.bubble.center);
    builder.add(bubble);
    return true;
  }

  HWY_INLINE void note_progress(const Position<Dim>& center, int side) {
    float square = 0;
    for (int axis = 0; axis < Dim; ++axis)
      square += (center[axis] - ends_[1 - side][axis]) * (center[axis] - ends_[1 - side][axis]);
    if (square > 0.9F * nearest_square_[side]) return;
    nearest_square_[side] = square;
    stall_ = 0;
  }

  // If the candidate overlaps a node of the other side, returns that node's index. Otherwise gives
  // the candidate its cheapest parent, commits it, and returns -1.
  HWY_INLINE int connect_or_commit() {
    Node& node = nodes_[table_.size()];
    const int first_parent = node.parent;
    const auto neighbors = table_.find_overlapping(node.sample.center, node.sample.radius);
    for (const int index : neighbors) {
      const Node& other = nodes_[index];
      const bool is_joined = overlap_well(node.bubble, other.bubble);
      if (other.side != node.side && is_joined) return index;
      const double travelled = other.travelled + distance(node.bubble.center, other.bubble.center);
      node.parent = is_joined && travelled < node.travelled ? index : node.parent;
      node.travelled = is_joined ? std::min(travelled, node.travelled) : node.travelled;
    }
    place_probes(node);
    for (const int index : neighbors) {
      Node& other = nodes_[index];
      if (other.side != node.side) continue;
      const float margin =
          tuning.discard_margin * std::min(node.sample.radius, other.sample.radius);
      node.probes.update_from(other.sample, other.sample.radius + margin, robot_radius_);
      other.probes.update_from(node.sample, node.sample.radius + margin, robot_radius_);
      if (index != first_parent) update_cost(index);
    }
    update_cost(first_parent);
    commit(node);
    return -1;
  }

  // Lists the bubbles from the first root to the second, through two nodes that meet.
  void trace(int one, int other, std::vector<std::uint32_t>& chain) const {
    if (nodes_[one].side == 1) std::swap(one, other);
    chain.clear();
    for (; one >= 0; one = nodes_[one].parent) chain.push_back(nodes_[one].number);
    std::ranges::reverse(chain);
    for (; other >= 0; other = nodes_[other].parent) chain.push_back(nodes_[other].number);
  }

  typename Probes<Dim>::Rows pattern_ = Probes<Dim>::make_pattern();
  NodeTable<Dim> table_;
  // As many are in use as the table has.
  std::vector<Node> nodes_;
  std::vector<Choice> choices_;
  Samples<Dim> samples_;
  std::vector<std::pair<int, typename Probes<Dim>::Row>> hidden_;
  // For each side, the samples taken, and a moving average of the field's value at them.
  std::array<float, 2> tried_{};
  std::array<float, 2> recent_clearance_{};
  // For each side, the squared distance to its target when it last came clearly nearer.
  std::array<float, 2> nearest_square_{};
  int stall_ = 0;
  Point<Dim> origin_;
  std::array<Position<Dim>, 2> ends_{};
  // The corners of the box that the robot's centre stays in.
  std::array<Position<Dim>, 2> bounds_{};
  double start_to_goal_ = 0;
  double scale_ = 0;
  double travel_weight_ = 0;
  float robot_radius_ = 0;
  float min_radius_ = 0;
  float small_bubble_penalty_ = 0;
  float next_raise_ = 0;
  float overshoot_ = 0;
};

bool greedy_search_2d(CoverBuilder<2>& builder, const Roots<2>& roots, const GreedyOptions& options,
                      std::vector<std::uint32_t>& chain) {
  thread_local const auto search = std::make_unique<GreedySearch<2>>();
  return search->run(builder, roots, options, chain);
}

bool greedy_search_3d(CoverBuilder<3>& builder, const Roots<3>& roots, const GreedyOptions& options,
                      std::vector<std::uint32_t>& chain) {
  thread_local const auto search = std::make_unique<GreedySearch<3>>();
  return search->run(builder, roots, options, chain);
}

}  // namespace
}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bubblecover::detail {

HWY_EXPORT(greedy_search_2d);
HWY_EXPORT(greedy_search_3d);

template <int Dim>
bool greedy_search(CoverBuilder<Dim>& builder, const Roots<Dim>& roots,
                   const GreedyOptions& options, std::vector<std::uint32_t>& chain) {
  if constexpr (Dim == 2)
    return HWY_DYNAMIC_DISPATCH(greedy_search_2d)(builder, roots, options, chain);
  else
    return HWY_DYNAMIC_DISPATCH(greedy_search_3d)(builder, roots, options, chain);
}

template bool greedy_search(CoverBuilder<2>&, const Roots<2>&, const GreedyOptions&,
                            std::vector<std::uint32_t>&);
template bool greedy_search(CoverBuilder<3>&, const Roots<3>&, const GreedyOptions&,
                            std::vector<std::uint32_t>&);

}  // namespace bubblecover::detail
#endif
