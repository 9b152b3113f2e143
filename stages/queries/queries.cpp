#include "bubblecover/stages/queries/queries.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/field/free_region.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/map/moveit.hpp"
#include "bubblecover/stages/queries/select_pairs.hpp"

namespace bubblecover {
namespace {

constexpr int default_random_queries = 100;
constexpr std::size_t max_rejected_pairs = 100'000;
// A pair for an arm costs a whole random walk.
constexpr std::size_t max_rejected_walks = 1000;

ListedQuery read_pair(const JsonCursor& pair) {
  pair.allow_only(std::vector<std::string>{"start", "goal", "optimal_length"});
  ListedQuery listed;
  listed.query.start = Point<any_dimension>(pair.at("start").numbers());
  listed.query.goal = Point<any_dimension>(pair.at("goal").numbers(listed.query.start.size()));
  if (const auto length = pair.find("optimal_length")) {
    listed.optimal_length = length->number();
    if (*listed.optimal_length < 0) length->must("be at least 0");
  }
  return listed;
}

Json pair_as_json(const ListedQuery& listed) {
  const auto& [start, goal] = listed.query;
  Json pair{{"start", std::vector(start.begin(), start.end())},
            {"goal", std::vector(goal.begin(), goal.end())}};
  if (listed.optimal_length) pair["optimal_length"] = *listed.optimal_length;
  return pair;
}

Option pairs_option(std::vector<ListedQuery>& pairs) {
  Option option;
  option.name = "pairs";
  option.meaning = "The pairs themselves. Each may add `optimal_length`.";
  option.rule = R"(list of `{"start": [...], "goal": [...]}`)";
  option.schema = [] {
    return Json::parse(R"({"type": "array", "minItems": 1, "items": {
        "type": "object", "required": ["start", "goal"], "additionalProperties": false,
        "properties": {"start": {"$ref": "#/$defs/point"}, "goal": {"$ref": "#/$defs/point"},
                       "optimal_length": {"type": "number", "minimum": 0}}}})");
  };
  option.read = [&pairs](const JsonCursor& cursor) {
    for (const JsonCursor& pair : cursor.elements()) pairs.push_back(read_pair(pair));
    if (pairs.empty()) cursor.must("list at least one pair");
  };
  option.value = [&pairs] {
    Json list;
    for (const ListedQuery& listed : pairs) list.push_back(pair_as_json(listed));
    return list;
  };
  return option;
}

void check_pairs(const std::vector<ListedQuery>& pairs, int dimension, const std::string& why) {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].query.start.size() == dimension) continue;
    throw InputError(fmt::format("pairs[{}].start has {} coordinates, but {}", i,
                                 pairs[i].query.start.size(), why));
  }
}

// A robot from a URDF has taken its request by now.
void refuse_request(const std::filesystem::path& path, const InputLimits& limits) {
  std::error_code ignored;
  if (!is_regular_file(path, ignored) || !is_moveit_request(read_text(path, limits))) return;
  throw InputError(path.string() +
                   " is a MoveIt request, which needs a robot from a URDF; give the environment a "
                   "section \"robot\"");
}

}  // namespace

void QueriesStage::declare(OptionSet& options) {
  options.number("random", random, between(1, 1e7),
                 fmt::format("Draws this many pairs from the largest connected part of free space, "
                             "or from that at `ingest.free_point`. "
                             "{} if neither `path` nor `pairs` is given.",
                             default_random_queries));
  options.path("path", path,
               "Reads the pairs from a table, a Moving AI scenario or a MoveIt request. Each `*` "
               "takes the text that "
               "its counterpart in `ingest.path` matched.");
  options.number("first", first, at_least(1), "Uses only this many of the pairs in `path`.");
  options.add(pairs_option(pairs));
  options.number("clearance", clearance, at_least(0),
                 "Random pairs: metres that a start or goal has to spare around the robot. For an "
                 "arm, radians in joint space, and for a `robot` 0.01 by default.");
  options.number("min_distance", min_distance, at_least(0),
                 "Random pairs: least straight distance in metres from start to goal. For an arm, "
                 "in radians.");
  options.number("radius", radius, at_least(0),
                 "The robot radius for which pairs are drawn and judged `blocked`. By default "
                 "`robot_radius`. Set it to keep the same pairs in a sweep of `robot_radius`. For "
                 "a `robot` it stands for `padding`.");
  options.flag("blocked", blocked, "Takes only the pairs that have no straight path.");
  options.number("cell_size", cell_size, above(0),
                 "Random pairs: side in metres of the cells with which the flood fill that finds "
                 "the connected part begins. By default the bounds get a million cells.");
  options.check([this](const JsonCursor& object) {
    const int given = (random ? 1 : 0) + (path.empty() ? 0 : 1) + (pairs.empty() ? 0 : 1);
    if (given > 1) object.fail("may have only one of random, path and pairs");
    if (first && path.empty()) object.fail("has first, which needs path");
    if (given == 0) random = default_random_queries;
  });
}

template <int Dim>
QueryList QueriesStage::run(const Map<Dim>& map, const Field<Dim>& exact, double robot_radius,
                            std::int64_t seed, const InputLimits& limits,
                            std::span<const double> free_point) const {
  const double margin = radius.value_or(robot_radius);
  if (!random) {
    refuse_request(path, limits);
    check_pairs(pairs, Dim, fmt::format("the map is {}D", Dim));
    return {select_listed_pairs(*this, path.empty() ? pairs : read_queries(path, map, limits),
                                exact, margin)};
  }
  const FreeRegion<Dim> region(
      exact, margin, cell_size, limits,
      free_point.empty() ? std::nullopt : std::optional(Point<Dim>(free_point)),
      map.is_grid() ? map.mask->grid.cell_size : 0);
  const auto draw = [&](Random& stream, std::size_t count) {
    const std::vector<Point<Dim>> ends = region.sample_points(stream, clearance, 2 * count);
    std::vector<Query<Dim>> drawn;
    for (std::size_t i = 0; i + 1 < ends.size(); i += 2) drawn.push_back({ends[i], ends[i + 1]});
    return drawn;
  };
  const std::string room = fmt::format("room for radius {} plus clearance {}", margin, clearance);
  return {select_random_pairs<Dim>(*this, seed, {exact, margin, draw, max_rejected_pairs, room}),
          region.share(), region.undecided_cell_size()};
}

QueryList QueriesStage::run(const Robot& robot, const Field<any_dimension>& joints,
                            std::int64_t seed, const InputLimits& limits) const {
  const int links = joints.bounds().dimension();
  if (const auto requested = robot.requested_query())
    return {select_listed_pairs(*this, {{*requested, std::nullopt}}, joints, 0)};
  if (!random) {
    refuse_request(path, limits);
    check_pairs(pairs, links, describe_joints(robot.joints()));
    return {select_listed_pairs(
        *this,
        path.empty()
            ? pairs
            : parse_query_table(read_text(path, limits), path.string(), links, /*of_arm=*/true),
        joints, 0)};
  }
  const auto draw = [&](Random& stream, std::size_t count) {
    std::vector<Query<any_dimension>> drawn;
    while (drawn.size() < count) {
      const auto query = robot.draw_query(joints, stream, clearance, min_distance);
      if (!query) break;
      drawn.push_back(*query);
    }
    return drawn;
  };
  const std::string room = fmt::format("a clearance of {} rad", clearance);
  return {
      select_random_pairs<any_dimension>(*this, seed, {joints, 0, draw, max_rejected_walks, room})};
}

template QueryList QueriesStage::run(const Map<2>&, const Field<2>&, double, std::int64_t,
                                     const InputLimits&, std::span<const double>) const;
template QueryList QueriesStage::run(const Map<3>&, const Field<3>&, double, std::int64_t,
                                     const InputLimits&, std::span<const double>) const;

}  // namespace bubblecover
