#include "bubblecover/robot/planar_arm.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/geometry/portable_math.hpp"
#include "bubblecover/geometry/shapes.hpp"
#include "bubblecover/io/error.hpp"

namespace bubblecover {
namespace {

using Pose = Point<any_dimension>;
using Segment = Facet<2>;

constexpr double max_discs_per_link = 64;

// Link `last`, in the frame of link `first` - 1 with its far end at `origin`.
Segment place_link(const std::vector<double>& lengths, const Pose& pose, int first, int last,
                   const Point<2>& origin) {
  Segment link{origin, origin};
  double angle = 0;
  for (int joint = first; joint <= last; ++joint) {
    angle += pose[joint];
    const auto [sin, cos] = portable::sincos(angle);
    link = {link[1], link[1] + lengths[joint] * Point<2>{cos, sin}};
  }
  return link;
}

// The field can be queried only at points, so a link is approximated by a row of discs that covers
// it.
struct DiscRow {
  int gaps;
  double spacing;
  double radius;

  DiscRow(double length, double link_radius)
      : gaps(static_cast<int>(std::min(std::ceil(2 * length / link_radius), max_discs_per_link))),
        spacing(length / gaps),
        radius(std::sqrt(link_radius * link_radius + spacing * spacing / 4)) {}

  double clearance(const Field<2>& workspace, const Segment& link) const {
    const Point<2> step = (1.0 / gaps) * (link[0] - link[1]);
    double least = HUGE_VAL;
    for (double disc = 0; disc <= gaps;) {
      const double room = workspace.distance(link[1] + disc * step);
      least = std::min(least, room);
      // The field is 1-Lipschitz, so the discs skipped here cannot lower the minimum.
      disc += 1 + std::floor((room - least) / spacing);
    }
    return least - radius;
  }
};

double distance_to(const Segment& segment, const Point<2>& point) {
  const Point<2> edge = segment[1] - segment[0];
  const double share = std::clamp(dot(point - segment[0], edge) / dot(edge, edge), 0.0, 1.0);
  return distance(segment[0] + share * edge, point);
}

// The distance to `other` from a link that lies on the x axis and ends at the origin.
double gap_between(double length, const Segment& other) {
  const auto& [a, b] = other;
  if (a[1] * b[1] < 0) {
    const double crossing = a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1]);
    if (crossing >= -length && crossing <= 0) return 0;
  }
  const Segment own{Point<2>{-length, 0}, Point<2>{0, 0}};
  return std::min({distance_to(own, a), distance_to(own, b), distance_to(other, own[0]),
                   distance_to(other, own[1])});
}

void check_feasible(const PlanarArm& arm, const Field<2>& workspace) {
  const double room = workspace.distance(arm.base);
  if (const double needed = DiscRow(arm.link_lengths[0], arm.radius).radius; !(room > needed)) {
    throw InputError(fmt::format(
        "the base ({:g}, {:g}) is {:.3g} m from an obstacle, but a link of radius {:g} m needs "
        "{:.3g} m",
        arm.base[0], arm.base[1], room, arm.radius, needed));
  }
  for (int link = 1; arm.self_collision && link + 1 < arm.links(); ++link) {
    if (arm.link_lengths[link] > 2 * arm.radius) continue;
    throw InputError(fmt::format(
        "link {} is {:.3g} m long, so at a radius of {:g} m its neighbours always collide; lower "
        "robot_radius, or set self_collision to false",
        link, arm.link_lengths[link], arm.radius));
  }
}

}  // namespace

double lipschitz_constant(const PlanarArm& arm, int first, int last) {
  double lever = 0;
  double squares = 0;
  for (int joint = last; joint >= first; --joint) {
    lever += arm.link_lengths[joint];
    squares += lever * lever;
  }
  return std::sqrt(squares);
}

std::vector<LipschitzConstraint<any_dimension>> arm_constraints(
    const PlanarArm& arm, const std::shared_ptr<const Field<2>>& workspace) {
  check_feasible(arm, *workspace);
  std::vector<LipschitzConstraint<any_dimension>> constraints;
  // The outer links collide most often, so with them first a query can stop early.
  for (int link = arm.links() - 1; link >= 0; --link) {
    const DiscRow discs(arm.link_lengths[link], arm.radius);
    const auto clearance = [arm, workspace, discs, link](const Pose& pose) {
      return discs.clearance(*workspace, place_link(arm.link_lengths, pose, 0, link, arm.base));
    };
    constraints.push_back(
        {fmt::format("link {}", link), clearance, lipschitz_constant(arm, 0, link)});
  }
  for (int inner = 0; arm.self_collision && inner < arm.links(); ++inner) {
    for (int outer = inner + 2; outer < arm.links(); ++outer) {
      const auto gap = [arm, inner, outer](const Pose& pose) {
        const Segment link = place_link(arm.link_lengths, pose, inner + 1, outer, {});
        return gap_between(arm.link_lengths[inner], link) - 2 * arm.radius;
      };
      constraints.push_back({fmt::format("links {} and {}", inner, outer), gap,
                             lipschitz_constant(arm, inner + 1, outer)});
    }
  }
  return constraints;
}

}  // namespace bubblecover
