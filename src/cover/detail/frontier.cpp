#include "bubblecover/cover/detail/frontier.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover::detail {
namespace {

// A patch costs its distance to the target, and these in shares of the way or of the patience.
constexpr double travel_weight = 0.09;
constexpr double smallness_weight = 0.2;
constexpr double split_weight = 0.135;
// The patience is the distance between the ends, but for spells in which it is many times that.
constexpr double queries_before_a_spell = 128;
constexpr double patience_in_a_spell = 16;
// Each spell, and each stretch between two, multiplies the queries by these.
constexpr double spell_growth = 1.2;
constexpr double stretch_growth = 1.3;
// What a patch's parts promise once its centre is known, as a share of its bubble.
constexpr double leftover_promise = 0.13;
// A centre deeper in the cover than this share of its patch is not worth a query yet.
constexpr double least_depth = 0.09;

}  // namespace

template <int Dim>
void Frontier<Dim>::begin(const CoverBuilder<Dim>& builder, std::uint32_t root,
                          const Point<Dim>& target) {
  const Bubble<Dim> first = builder.cover()[root];
  target_ = target;
  patience_ = distance(first.center, target);
  // Splitting needs an end even if bubbles may be of any size.
  min_radius_ = std::max(builder.min_radius(), 1e-7 * norm(builder.bounds().size()));
  queries_ = 0;
  is_patient_ = false;
  phase_end_ = queries_before_a_spell;
  nodes_.clear();
  patches_.clear();
  unused_.clear();
  queue_.clear();
  if (Dim == any_dimension) levels_.clear();
  index_.clear();
  add(first, root, 0);
}

template <int Dim>
void Frontier<Dim>::add(const Bubble<Dim>& bubble, std::uint32_t number, std::uint32_t parent) {
  Point<Dim> mirror = target_ - bubble.center;
  const double to_target = norm(mirror);
  mirror[0] -= to_target;
  const double length = norm(mirror);
  const double travelled = (nodes_.empty() ? 0 : nodes_[parent].travelled) + bubble.radius;
  nodes_.push_back({bubble, (length > 1e-6 * to_target ? 1 / length : 0) * mirror, to_target,
                    travelled, portable::log(bubble.radius), parent, number});
  index_.add(bubble);
  offer(face(latest(), 0, 1), nodes_.back().log_radius);
  // Most bubbles never get a second turn, so the other faces wait as one.
  Patch others = face(latest(), 0, 0);
  others.state = State::other_faces;
  offer(others, nodes_.back().log_radius);
}

template <int Dim>
auto Frontier<Dim>::face(std::uint32_t node, int axis, double side) const -> Patch {
  auto on_cube = Point<Dim>::filled(target_.size(), 0);
  on_cube[axis] = side;
  return {on_cube, node, static_cast<std::uint16_t>(axis), 0, State::untried};
}

template <int Dim>
void Frontier<Dim>::offer_other_faces(std::uint32_t node) {
  for (int axis = 0; axis < target_.size(); ++axis) {
    if (axis > 0) offer(face(node, axis, 1), nodes_[node].log_radius);
    offer(face(node, axis, -1), nodes_[node].log_radius);
  }
}

// The promise is about the radius of what the patch may yield.
template <int Dim>
void Frontier<Dim>::offer(Patch patch, double log_promise) {
  const Node& node = nodes_[patch.node];
  const double radius = node.bubble.radius;
  const double cosine =
      patch.splits == 0 ? patch.on_cube[0] : patch.on_cube[0] / norm(patch.on_cube);
  const double left = std::sqrt(
      std::abs(node.to_target * (node.to_target - 2 * radius * cosine) + radius * radius));
  const double fineness = patch.splits / std::max(target_.size() - 1.0, 1.0);
  patch.smallness = static_cast<float>(split_weight * fineness - smallness_weight * log_promise);
  const double cost = left + travel_weight * node.travelled + patience_ * patch.smallness;
  if (unused_.empty()) {
    queue_.emplace_back(cost, patches_.size());
    patches_.push_back(patch);
  } else {
    queue_.emplace_back(cost, unused_.back());
    patches_[unused_.back()] = patch;
    unused_.pop_back();
  }
  std::ranges::push_heap(queue_, std::greater());
}

// Heading for the target finds narrow doors, but in a maze it creeps along every wall in the way.
template <int Dim>
void Frontier<Dim>::change_phase() {
  is_patient_ = !is_patient_;
  phase_end_ *= is_patient_ ? spell_growth : stretch_growth;
  const double more =
      patience_ * (is_patient_ ? patience_in_a_spell : 1 / patience_in_a_spell) - patience_;
  patience_ += more;
  for (auto& [cost, place] : queue_) cost += more * patches_[place].smallness;
  std::ranges::make_heap(queue_, std::greater());
}

template <int Dim>
auto Frontier<Dim>::take() -> Patch {
  std::ranges::pop_heap(queue_, std::greater());
  unused_.push_back(queue_.back().second);
  queue_.pop_back();
  return patches_[unused_.back()];
}

// The sides of a face are split in turn.
template <int Dim>
auto Frontier<Dim>::level(std::size_t splits) -> const Level& {
  const int sides = std::max(target_.size() - 1, 1);
  while (levels_.size() <= splits) {
    const int thirds = static_cast<int>(levels_.size()) / sides;
    const int shorter = static_cast<int>(levels_.size()) % sides;
    const double half_side = portable::pow(3.0, -thirds);
    levels_.push_back(
        {half_side * std::sqrt(target_.size() - 1 - shorter + shorter / 9.0), 2 * half_side / 3});
  }
  return levels_[splits];
}

// No point of the patch is farther from its centre: projecting a cube onto its sphere only shrinks.
template <int Dim>
double Frontier<Dim>::reach_of(const Patch& patch) {
  return nodes_[patch.node].bubble.radius * level(patch.splits).half_diagonal;
}

template <int Dim>
bool Frontier<Dim>::covers(const Patch& patch, const Point<Dim>& point, double depth) const {
  // It is mostly the parent that does.
  const Bubble<Dim>& parent = nodes_[nodes_[patch.node].parent].bubble;
  const Point<Dim> offset = point - parent.center;
  const double within = parent.radius - depth;
  return (within > 0 && dot(offset, offset) < within * within) || index_.covers(point, depth);
}

// The middle third keeps the centre, and what is known of it.
template <int Dim>
void Frontier<Dim>::split(const Patch& patch) {
  const int axis = (patch.face_axis + 1 + patch.splits % (target_.size() - 1)) % target_.size();
  const double step = level(patch.splits).step;
  const double log_radius = nodes_[patch.node].log_radius;
  Patch part = patch;
  ++part.splits;
  const bool is_finest = reach_of(part) <= min_radius_ / 2;
  if (is_finest) part.state = State::untried;
  if (!is_finest || patch.state == State::covered)
    offer(part, log_radius + portable::log(leftover_promise));
  part.state = State::untried;
  for (const double side : {-step, step}) {
    part.on_cube[axis] = patch.on_cube[axis] + side;
    offer(part, log_radius);
  }
}

template <int Dim>
bool Frontier<Dim>::try_center(Patch patch, const Point<Dim>& center, CoverBuilder<Dim>& builder) {
  if (static_cast<double>(++queries_) >= phase_end_) change_phase();
  const double radius = builder.measure(center);
  const bool is_kept = radius > min_radius_;
  const double reach = reach_of(patch);
  const bool is_settled = reach <= min_radius_ / 2 || (is_kept && radius > reach) ||
                          radius + reach <= 1.5 * min_radius_;
  if (!is_settled) {
    const double own = nodes_[patch.node].bubble.radius;
    patch.state = State::measured;
    offer(patch, portable::log(std::min(own, std::max(radius, 0.0) + leftover_promise * own)));
  }
  if (!is_kept) return false;
  builder.add({center, radius});
  add({center, radius}, static_cast<std::uint32_t>(builder.cover().size() - 1), patch.node);
  return true;
}

template <int Dim>
bool Frontier<Dim>::advance(CoverBuilder<Dim>& builder) {
  Patch patch = take();
  if (patch.state == State::other_faces) {
    offer_other_faces(patch.node);
    return false;
  }
  const Node& node = nodes_[patch.node];
  const Point<Dim> outward = (node.bubble.radius / norm(patch.on_cube)) * patch.on_cube;
  const Point<Dim> center =
      node.bubble.center + outward - (2 * dot(outward, node.mirror)) * node.mirror;
  const double reach = reach_of(patch);
  const double rounding = 1e-6 * min_radius_;
  // The finest patches are measured unless they are wholly covered, so that none is lost.
  const double depth =
      reach <= min_radius_ / 2 ? reach : least_depth * reach / level(0).half_diagonal;
  if (patch.state == State::untried && !covers(patch, center, depth + rounding))
    return try_center(patch, center, builder);
  if (depth == reach || covers(patch, center, reach + rounding)) return false;
  if (patch.state == State::untried) {
    patch.state = State::covered;
    offer(patch, node.log_radius + portable::log(leftover_promise));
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
