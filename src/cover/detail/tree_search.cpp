#include "bubblecover/cover/detail/tree_search.hpp"

#include <limits>

namespace bubblecover::detail {
namespace {

// Lengths are in units of `width_`. docs/cover.md names the maps on which these were fitted.
// The first targets lie within this margin of the roots' box: a share of their distance plus a
// length. It grows by a share with each target. It starts smaller along z, since a needless climb
// is the detour that is hardest to remove.
constexpr double margin_per_distance = 0.3;
constexpr double margin_length = 6;
constexpr double margin_growth = 0.1;
constexpr double vertical_margin_share = 0.25;
// The share of targets beside the tree tends to this, and is half as large after so many targets.
// They lie within some multiple of a bubble's size.
constexpr double local_share = 0.5;
constexpr double local_delay = 10;
constexpr double local_reach = 4;
// Targets keep this far inside the bounds at first, and half as far after so many.
constexpr double first_inset = 9;
constexpr double inset_delay = 50;
// A walk keeps at least this radius, and at random up to a share more.
constexpr double walk_radius = 1.2;
constexpr double walk_radius_spread = 1;
// How walks to a random target end, and those to the other tree.
constexpr int max_exploring_steps = 6;
constexpr double exploring_cosine = 0.4;
constexpr double connecting_cosine = 0.25;
// The other tree answers a walk that made this many steps.
constexpr int steps_to_answer_exploring = 1;
constexpr int steps_to_answer_connecting = 2;
// In balancing the trees, a target counts as this many bubbles, so an enclosed tree gets no more
// than its share.
constexpr double target_weight = 0.2;

}  // namespace

void TreeSearch::begin(const CoverBuilder<3>& builder, const Roots<3>& roots, int batch,
                       std::uint64_t seed) {
  random_ = Random(seed);
  bounds_ = builder.bounds();
  for (int side = 0; side < 2; ++side) {
    Tree& tree = trees_[side];
    const auto& [number, gradient] = roots[side];
    tree.nodes.assign(1, {{builder.cover()[number], gradient, number}, none});
    tree.index.clear();
    tree.index.add(builder.cover()[number]);
    tree.targets = 0;
  }
  const double span = distance(root_center(0), root_center(1));
  const Point<3> size = bounds_.max - bounds_.min;
  width_ = std::max(builder.robot_radius() + builder.min_radius(),
                    0.02 * std::min(span, std::ranges::min(size)));
  for (int axis = 0; axis < 3; ++axis) {
    between_.min[axis] = std::min(root_center(0)[axis], root_center(1)[axis]);
    between_.max[axis] = std::max(root_center(0)[axis], root_center(1)[axis]);
    margin_[axis] = (margin_per_distance * span + margin_length * width_) *
                    (axis == 2 ? vertical_margin_share : 1);
  }
  extensions_.assign(batch, {});
  const int side =
      builder.cover()[roots[0].number].radius < builder.cover()[roots[1].number].radius ? 0 : 1;
  if (!start(extensions_[0], side, root_center(1 - side), true))
    start(extensions_[0], 1 - side, root_center(side), true);
}

// The first targets lie around the line between the roots, which gives short routes. Later ones lie
// ever farther out, or beside the tree's own bubbles, which finds the door of a small room.
Point<3> TreeSearch::draw_target(int side) {
  const std::vector<Node>& nodes = trees_[side].nodes;
  const auto drawn = static_cast<double>(trees_[0].targets + trees_[1].targets);
  Box<3> box;
  if (random_.uniform() * (drawn + local_delay) < local_share * drawn) {
    const auto pick = [&]() -> const Bubble<3>& {
      return nodes[static_cast<std::size_t>(random_.uniform() * nodes.size())].step.bubble;
    };
    const Bubble<3>& one = pick();
    const Bubble<3>& other = pick();
    const auto& [center, radius] = one.radius > other.radius ? one : other;
    const auto reach = Point<3>::filled(3, local_reach * (radius + width_));
    box = {center - reach, center + reach};
  } else {
    const Point<3> margin = (1 + margin_growth * drawn) * margin_;
    box = {between_.min - margin, between_.max + margin};
  }
  // A target near the bounds would pull the walk along them, in small bubbles.
  const double inset = first_inset * width_ * inset_delay / (inset_delay + drawn);
  for (int axis = 0; axis < 3; ++axis) {
    const double own = std::min(inset, 0.4 * (bounds_.max[axis] - bounds_.min[axis]));
    box.min[axis] = std::max(box.min[axis], bounds_.min[axis] + own);
    box.max[axis] = std::min(box.max[axis], bounds_.max[axis] - own);
  }
  return random_.point_in(box);
}

bool TreeSearch::start(Extension& extension, int side, const Point<3>& target, bool is_connecting) {
  extension.node = none;
  const auto nearest = trees_[side].index.nearest_from_outside(target);
  if (!nearest) return false;
  const double share = random_.uniform();
  const SlidingWalk::Style style{
      .radius = width_ * walk_radius * (1 + walk_radius_spread * share * share),
      .min_cosine = is_connecting ? connecting_cosine : exploring_cosine,
      .max_steps = is_connecting ? std::numeric_limits<int>::max() : max_exploring_steps};
  if (!extension.walk.begin(trees_[side].nodes[*nearest].step, target, style)) return false;
  extension.side = side;
  extension.node = *nearest;
  extension.is_connecting = is_connecting;
  return true;
}

// Leaves the extension without a walk if a few targets in a row give none.
void TreeSearch::restart(Extension& extension) {
  if (extension.node != none &&
      extension.walk.steps() >=
          (extension.is_connecting ? steps_to_answer_connecting : steps_to_answer_exploring)) {
    const Point<3> tip = extension.walk.last().bubble.center;
    if (start(extension, 1 - extension.side, tip, true)) return;
  }
  const auto load = [](const Tree& tree) {
    return tree.nodes.size() + target_weight * tree.targets;
  };
  for (int i = 0; i < 4; ++i) {
    const int side = load(trees_[0]) <= load(trees_[1]) ? 0 : 1;
    ++trees_[side].targets;
    if (start(extension, side, draw_target(side), false)) return;
  }
}

// True if the field's answer gives a bubble that joins the trees.
bool TreeSearch::advance(Extension& extension, double radius, const Point<3>& gradient,
                         CoverBuilder<3>& builder) {
  const SlidingWalk::Outcome outcome = extension.walk.take(radius, gradient, builder);
  if (outcome == SlidingWalk::Outcome::retrying) return false;
  if (outcome == SlidingWalk::Outcome::stepped) {
    Tree& tree = trees_[extension.side];
    const Step& step = extension.walk.last();
    tree.nodes.push_back({step, extension.node});
    tree.index.add(step.bubble);
    extension.node = static_cast<std::uint32_t>(tree.nodes.size() - 1);
    trees_[1 - extension.side].index.find_overlapping(step.bubble, met_);
    if (!met_.empty()) return true;
    if (extension.walk.aim()) return false;
  }
  restart(extension);
  return false;
}

void TreeSearch::trace(const Extension& extension, std::vector<Step>& route) const {
  route.clear();
  for (int side = 0; side < 2; ++side) {
    const std::vector<Node>& nodes = trees_[side].nodes;
    std::uint32_t node = side == extension.side ? extension.node : std::ranges::min(met_);
    for (; node != none; node = nodes[node].parent) route.push_back(nodes[node].step);
    if (side == 0) std::ranges::reverse(route);
  }
}

bool TreeSearch::run(CoverBuilder<3>& builder, std::int64_t effort, std::vector<Step>& route) {
  for (; effort > 0; effort -= std::ssize(extensions_)) {
    samples_.centers.clear();
    for (Extension& extension : extensions_) {
      if (extension.node == none) restart(extension);
      if (extension.node != none) samples_.centers.push_back(extension.walk.next());
    }
    if (samples_.centers.empty()) continue;
    const std::size_t measured = samples_.measure(builder);
    if (measured < samples_.centers.size()) return false;
    std::size_t i = 0;
    for (Extension& extension : extensions_) {
      if (extension.node == none) continue;
      if (i > 0 && !builder.next_refinement()) return false;
      if (advance(extension, samples_.radii[i], samples_.gradients[i], builder)) {
        trace(extension, route);
        return true;
      }
      ++i;
    }
  }
  return false;
}

}  // namespace bubblecover::detail
