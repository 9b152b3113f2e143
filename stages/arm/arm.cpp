#include "bubblecover/stages/arm/arm.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <numbers>

#include "bubblecover/io/error.hpp"
#include "bubblecover/robot/arm_clearance.hpp"
#include "bubblecover/robot/audit/link_distance.hpp"
#include "bubblecover/stages/options/geometry_options.hpp"

namespace bubblecover {
namespace {

constexpr int min_links = 2;
constexpr int max_links = 7;
constexpr Range link_length = between(1e-6, 1e6);
constexpr double max_radians = 100;

// A list with one element for each link, which is empty while it is unset.
template <class Element, class Read>
Option list_option(std::vector<Element>& target, const char* element_schema, Read read_element) {
  Option option;
  option.schema = [element_schema] {
    return Json{{"type", "array"},
                {"minItems", min_links},
                {"maxItems", max_links},
                {"items", Json::parse(element_schema)}};
  };
  option.read = [&target, read_element](const JsonCursor& list) {
    target.clear();
    for (const JsonCursor& element : list.elements()) target.push_back(read_element(element));
    if (target.size() < min_links || target.size() > max_links)
      list.must(fmt::format("have {} to {} elements, one for each link", min_links, max_links));
  };
  option.value = [&target] { return target.empty() ? Json() : Json(target); };
  return option;
}

Option lengths_option(std::vector<double>& lengths) {
  Option option = list_option(lengths, R"({"type": "number"})", [](const JsonCursor& cursor) {
    if (cursor.number() < link_length.low || cursor.number() > link_length.high)
      cursor.must(fmt::format("be between {} and {}", link_length.low, link_length.high));
    return cursor.number();
  });
  option.name = "link_lengths";
  option.rule = "list of numbers";
  option.meaning = "In metres from the base outwards, in place of `links` and `reach`.";
  return option;
}

Option limits_option(std::vector<std::vector<double>>& limits) {
  const char* pair =
      R"({"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2})";
  Option option = list_option(limits, pair, [](const JsonCursor& cursor) {
    std::vector<double> range = cursor.numbers(2);
    if (!(-max_radians <= range[0] && range[0] < range[1] && range[1] <= max_radians))
      cursor.must(fmt::format("ascend, within {} radians of 0", max_radians));
    return range;
  });
  option.name = "joint_limits";
  option.rule = "`[[low, high], ...]`";
  option.meaning = "In radians, for each joint. By default from -pi to pi.";
  return option;
}

class ArmRobot final : public Robot {
 public:
  ArmRobot(PlanarArm arm, FieldPointer<2> exact) : arm_(std::move(arm)), exact_(std::move(exact)) {}

  AnyField space(const MapField& field) const override {
    // No sampling check: `place` checked the Lipschitz constants on the exact field. A fitted field
    // may be discontinuous, which is safe as long as it stays below the exact one.
    auto constraints = arm_constraints(arm_, std::get<FieldPointer<2>>(field));
    return make_lipschitz_field(arm_.joint_limits, std::move(constraints), /*samples=*/0).field;
  }
  // The constraints allow for the links' radius already.
  double margin() const override { return 0; }

  double radius() const override { return arm_.radius; }
  double least_distance(const Trajectory& trajectory, double tolerance) const override {
    const double to_obstacles = bubblecover::least_distance(*exact_, arm_, trajectory, tolerance);
    if (!arm_.self_collision) return to_obstacles;
    // To a link's centre line, another link's surface is an obstacle.
    return std::min(to_obstacles, least_link_distance(arm_, trajectory, tolerance) - arm_.radius);
  }

  std::vector<JointLabel> joints() const override {
    std::vector<JointLabel> labels(arm_.links());
    for (int i = 0; i < arm_.links(); ++i) labels[i].name = fmt::format("q{}", i);
    return labels;
  }
  std::shared_ptr<const Robot> with_radius(double radius) const override {
    PlanarArm resized = arm_;
    resized.radius = radius;
    return std::make_shared<ArmRobot>(std::move(resized), exact_);
  }

 private:
  PlanarArm arm_;
  FieldPointer<2> exact_;
};

}  // namespace

void ArmStage::declare(OptionSet& options) {
  Option& position =
      options.add(point_option("base", base, "Where the first joint is, in metres."));
  position.required = true;
  position.rule = "2 numbers";
  options.number("links", links, between(min_links, max_links), "This many equal links.");
  options.number("reach", reach, link_length, "Their length together, in metres.");
  options.add(lengths_option(link_lengths));
  options.add(limits_option(joint_limits));
  options.flag("self_collision", self_collision,
               "Whether links that share no joint must keep clear of each other.");
  options.check([this](const JsonCursor& arm) {
    if (base.size() != 2) arm.at("base").must("have 2 coordinates");
    if (link_lengths.empty() ? !(links && reach) : (links || reach))
      arm.fail("must have either links and reach, or link_lengths");
    const auto joints = links.value_or(std::ssize(link_lengths));
    if (!joint_limits.empty() && std::ssize(joint_limits) != joints)
      arm.at("joint_limits").must(fmt::format("have {} elements, one for each link", joints));
  });
}

std::shared_ptr<const Robot> ArmStage::place(const RobotSite& site) const {
  const auto* workspace = std::get_if<FieldPointer<2>>(&site.exact);
  if (workspace == nullptr)
    throw InputError("a planar arm needs a 2D map; ingest.slice makes one of a 3D map");
  PlanarArm arm{Point<2>(base), link_lengths, site.robot_radius, {}, self_collision};
  if (links) arm.link_lengths.assign(*links, *reach / *links);
  const auto half_turn = Point<any_dimension>::filled(arm.links(), std::numbers::pi);
  arm.joint_limits = {-1 * half_turn, half_turn};
  for (int joint = 0; joint < std::ssize(joint_limits); ++joint) {
    arm.joint_limits.min[joint] = joint_limits[joint][0];
    arm.joint_limits.max[joint] = joint_limits[joint][1];
  }
  const auto checked = make_lipschitz_field(arm.joint_limits, arm_constraints(arm, *workspace));
  for (const std::string& warning : checked.warnings) site.log("warning: " + warning);
  return std::make_shared<ArmRobot>(std::move(arm), *workspace);
}

}  // namespace bubblecover
