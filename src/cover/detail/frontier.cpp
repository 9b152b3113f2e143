#include "bubblecover/cover/detail/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover::detail {
namespace {

// A patch's cost is its distance to the target, plus the distance travelled times this.
constexpr double travel_weight = 0.09;
// It also pays the small-bubble penalty, weighted by these for the logarithm of its predicted
// radius and for each round of splits.
constexpr double smallness_weight = 0.2;
constexpr double split_weight = 0.135;
// Greedy phases, in which the penalty is the distance from the start to the goal, alternate with
// exploration phases, in which it is many times that.
constexpr double first_phase_queries = 128;
constexpr double exploration_penalty_factor = 16;
// A phase lasts until the total number of queries has grown by this factor.
constexpr double exploration_phase_growth = 1.2;
constexpr double greedy_phase_growth = 1.3;
// The predicted radius of a patch whose centre is covered or measured, as a share of its bubble's.
constexpr double leftover_radius_share = 0.13;
// The query is put off if a patch's centre is deeper in the cover than this share of its half side.
constexpr double max_depth_share = 0.09;

}  // namespace

template <int Dim>
void Frontier<Dim>::begin(const CoverBuilder<Dim>& builder, std::uint32_t root,
                          const Point<Dim>& target) {
  const Bubble<Dim> first = builder.cover()[root];
  target_ = target;
  small_bubble_penalty_ = distance(first.center, target);
  // Splitting must end even if `min_radius` is 0.
  min_radius_ = std::max(builder.min_radius(), 1e-7 * norm(builder.bounds().size()));
  queries_ = 0;
  is_exploring_ = false;
  phase_end_ = first_phase_queries;
  nodes_.clear();
  patches_.clear();
  free_slots_.clear();
  queue_.clear();
  if (Dim == any_dimension) levels_.clear();
  index_.clear();
  add(first, root, 0);
}

template <int Dim>
void Frontier<Dim>::add(const Bubble<Dim>& bubble, std::uint32_t number, std::uint32_t parent) {
  Point<Dim> householder = target_ - bubble.center;
  const double to_target = norm(householder);
  householder[0] -= to_target;
  const double length = norm(householder);
  const double travelled = (nodes_.empty() ? 0 : nodes_[parent].travelled) + bubble.radius;
  nodes_.push_back({bubble, (length > 1e-6 * to_target ? 1 / length : 0) * householder, to_target,
                    travelled, portable::log(bubble.radius), parent, number});
  index_.add(bubble);
  push(face(latest(), 0, 1), nodes_.back().log_radius);
  // Most bubbles are expanded only towards the target, so the other faces share one queue entry.
  Patch others = face(latest(), 0, 0);
  others.state = State::other_faces;
  push(others, nodes_.back().log_radius);
}

template <int Dim>
auto Frontier<Dim>::face(std::uint32_t node, int axis, double side) const -> Patch {
  auto on_cube = Point<Dim>::filled(target_.size(), 0);
  on_cube[axis] = side;
  return {on_cube, node, static_cast<std::uint16_t>(axis), 0, State::untried};
}

template <int Dim>
void Frontier<Dim>::push_other_faces(std::uint32_t node) {
  for (int axis = 0; axis < target_.size(); ++axis) {
    if (axis > 0) push(face(node, axis, 1), nodes_[node].log_radius);
    push(face(node, axis, -1), nodes_[node].log_radius);
  }
}

// The predicted radius is a guess at the size of the bubble that the patch will yield.
template <int Dim>
void Frontier<Dim>::push(Patch patch, double log_predicted_radius) {
  const Node& node = nodes_[patch.node];
  const double radius = node.bubble.radius;
  const double cosine =
      patch.splits == 0 ? patch.on_cube[0] : patch.on_cube[0] / norm(patch.on_cube);
  const double heuristic = std::sqrt(
      std::abs(node.to_target * (node.to_target - 2 * radius * cosine) + radius * radius));
  const double fineness = patch.splits / std::max(target_.size() - 1.0, 1.0);
  patch.smallness =
      static_cast<float>(split_weight * fineness - smallness_weight * log_predicted_radius);
  const double cost =
      heuristic + travel_weight * node.travelled + small_bubble_penalty_ * patch.smallness;
  if (free_slots_.empty()) {
    queue_.emplace_back(cost, patches_.size());
    patches_.push_back(patch);
  } else {
    queue_.emplace_back(cost, free_slots_.back());
    patches_[free_slots_.back()] = patch;
    free_slots_.pop_back();
  }
  std::ranges::push_heap(queue_, std::greater());
}

// Heading for the target finds narrow doors, but in a maze it creeps along every wall in the way.
// To escape dead ends, the search alternates between that and expanding the largest bubbles.
template <int Dim>
void Frontier<Dim>::change_phase() {
  is_exploring_ = !is_exploring_;
  phase_end_ *= is_exploring_ ? exploration_phase_growth : greedy_phase_growth;
  const double increase = small_bubble_penalty_ * (is_exploring_ ? exploration_penalty_factor
                                                                 : 1 / exploration_penalty_factor) -
                          small_bubble_penalty_;
  small_bubble_penalty_ += increase;
  for (auto& [cost, slot] : queue_) cost += increase * patches_[slot].smallness;
  std::ranges::make_heap(queue_, std::greater());
}

template <int Dim>
auto Frontier<Dim>::pop() -> Patch {
  std::ranges::pop_heap(queue_, std::greater());
  free_slots_.push_back(queue_.back().second);
  queue_.pop_back();
  return patches_[free_slots_.back()];
}

// Successive splits cycle through the axes of a face.
template <int Dim>
auto Frontier<Dim>::level(std::size_t splits) -> const Level& {
  const int sides = std::max(target_.size() - 1, 1);
  while (levels_.size() <= splits) {
    const int full_rounds = static_cast<int>(levels_.size()) / sides;
    const int split_sides = static_cast<int>(levels_.size()) % sides;
    const double half_side = portable::pow(3.0, -full_rounds);
    levels_.push_back({half_side * std::sqrt(target_.size() - 1 - split_sides + split_sides / 9.0),
                       2 * half_side / 3});
  }
  return levels_[splits];
}

// An upper bound on the distance from the patch's centre to any of its points. It holds because
// projecting the cube onto its inscribed sphere only shrinks distances.
template <int Dim>
double Frontier<Dim>::patch_radius(const Patch& patch) {
  return nodes_[patch.node].bubble.radius * level(patch.splits).half_diagonal;
}

template <int Dim>
bool Frontier<Dim>::covers(const Patch& patch, const Point<Dim>& point, double depth) const {
  // The parent bubble is the likeliest to cover the point, so it is tested before the index.
  const Bubble<Dim>& parent = nodes_[nodes_[patch.node].parent].bubble;
  const Point<Dim> offset = point - parent.center;
  const double within = parent.radius - depth;
  return (within > 0 && dot(offset, offset) < within * within) || index_.covers(point, depth);
}

// Splits a patch in three. The middle part has the same centre, so it inherits the state.
template <int Dim>
void Frontier<Dim>::split(const Patch& patch) {
  const int axis = (patch.face_axis + 1 + patch.splits % (target_.size() - 1)) % target_.size();
  const double step = level(patch.splits).step;
  const double log_radius = nodes_[patch.node].log_radius;
  Patch part = patch;
  ++part.splits;
  const bool is_finest = patch_radius(part) <= min_radius_ / 2;
  if (is_finest) part.state = State::untried;
  if (!is_finest || patch.state == State::covered)
    push(part, log_radius + portable::log(leftover_radius_share));
  part.state = State::untried;
  for (const double side : {-step, step}) {
    part.on_cube[axis] = patch.on_cube[axis] + side;
    push(part, log_radius);
  }
}

template <int Dim>
bool Frontier<Dim>::try_center(Patch patch, const Point<Dim>& center, CoverBuilder<Dim>& builder) {
  if (static_cast<double>(++queries_) >= phase_end_) change_phase();
  const double radius = builder.measure(center);
  const bool is_kept = radius > min_radius_;
  const double reach = patch_radius(patch);
  const bool is_resolved = reach <= min_radius_ / 2 || (is_kept && radius > reach) ||
                           radius + reach <= 1.5 * min_radius_;
  if (!is_resolved) {
    const double parent_radius = nodes_[patch.node].bubble.radius;
    patch.state = State::measured;
    push(patch, portable::log(std::min(
                    parent_radius, std::max(radius, 0.0) + leftover_radius_share * parent_radius)));
  }
  if (!is_kept) return false;
  builder.add({center, radius});
  add({center, radius}, static_cast<std::uint32_t>(builder.cover().size() - 1), patch.node);
  return true;
}

template <int Dim>
bool Frontier<Dim>::advance(CoverBuilder<Dim>& builder) {
  Patch patch = pop();
  if (patch.state == State::other_faces) {
    push_other_faces(patch.node);
    return false;
  }
  const Node& node = nodes_[patch.node];
  const Point<Dim> outward = (node.bubble.radius / norm(patch.on_cube)) * patch.on_cube;
  const Point<Dim> center =
      node.bubble.center + outward - (2 * dot(outward, node.householder)) * node.householder;
  const double reach = patch_radius(patch);
  const double rounding = 1e-6 * min_radius_;
  // The finest patches are measured unless they are wholly covered, so that none is lost.
  const double depth =
      reach <= min_radius_ / 2 ? reach : max_depth_share * reach / level(0).half_diagonal;
  if (patch.state == State::untried && !covers(patch, center, depth + rounding))
    return try_center(patch, center, builder);
  if (depth == reach || covers(patch, center, reach + rounding)) return false;
  if (patch.state == State::untried) {
    patch.state = State::covered;
    push(patch, node.log_radius + portable::log(leftover_radius_share));
  } else {
    split(patch);
  }
  return false;
}

template <int Dim>
void Frontier<Dim>::trace(std::uint32_t node, std::vector<std::uint32_t>& chain) const {
  for (; node != 0; node = nodes_[node].parent) chain.push_back(nodes_[node].number);
  chain.push_back(nodes_[0].number);
}

template class Frontier<2>;
template class Frontier<3>;
template class Frontier<any_dimension>;

}  // namespace bubblecover::detail
