#include "bubblecover/stages/queries/queries.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/field/free_region.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/robot/joined_query.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

constexpr int default_random_queries = 100;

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

// `draw` returns a query, or nothing if it fails. `requirement` says what a start or goal must
// satisfy, for the error message.
template <class Draw>
std::vector<ListedQuery> draw_queries(const QueriesStage& stage, std::int64_t seed, Draw draw,
                                      const std::string& requirement) {
  Random random(Digest().add("queries").add(seed).seed());
  std::vector<ListedQuery> queries;
  while (std::ssize(queries) < *stage.random) {
    const auto query = draw(random);
    if (!query) {
      const std::string apart =
          stage.min_distance > 0 ? fmt::format(" and min_distance {}", stage.min_distance) : "";
      throw QuerySamplingError(
          fmt::format("found no random pair with {}{}; lower one of these", requirement, apart));
    }
    queries.push_back(
        {{Point<any_dimension>(query->start), Point<any_dimension>(query->goal)}, std::nullopt});
  }
  return queries;
}

std::vector<ListedQuery> first_of(std::vector<ListedQuery> listed, std::optional<int> first) {
  if (first && *first < std::ssize(listed)) listed.resize(*first);
  return listed;
}

void check_pairs(const std::vector<ListedQuery>& pairs, int dimension, const std::string& why) {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (pairs[i].query.start.size() == dimension) continue;
    throw InputError(fmt::format("pairs[{}].start has {} coordinates, but {}", i,
                                 pairs[i].query.start.size(), why));
  }
}

}  // namespace

void QueriesStage::declare(OptionSet& options) {
  options.number("random", random, between(1, 1e7),
                 fmt::format("Draws this many pairs from the largest connected part of free space, "
                             "or from that at `ingest.free_point`. "
                             "{} if neither `path` nor `pairs` is given.",
                             default_random_queries));
  options.path("path", path, "Reads the pairs from a table or a Moving AI scenario.");
  options.number("first", first, at_least(1), "Uses only this many of the pairs in `path`.");
  options.add(pairs_option(pairs));
  options.number("clearance", clearance, at_least(0),
                 "Random pairs: metres that a start or goal has to spare around the robot. For an "
                 "arm, radians in joint space.");
  options.number("min_distance", min_distance, at_least(0),
                 "Random pairs: least straight distance in metres from start to goal. For an arm, "
                 "in radians.");
  options.number("cell_size", cell_size, above(0),
                 "Random pairs: side in metres of the cells of the flood fill that finds the "
                 "connected part. By default the bounds get a million cells.");
  options.check([this](const JsonCursor& object) {
    const int given = (random ? 1 : 0) + (path.empty() ? 0 : 1) + (pairs.empty() ? 0 : 1);
    if (given > 1) object.fail("may have only one of random, path and pairs");
    if (first && path.empty()) object.fail("has first, which needs path");
    if (given == 0) random = default_random_queries;
  });
}

template <int Dim>
std::vector<ListedQuery> QueriesStage::run(const Map<Dim>& map, const Field<Dim>& exact,
                                           double robot_radius, std::int64_t seed,
                                           const InputLimits& limits,
                                           std::span<const double> free_point) const {
  if (random) {
    const FreeRegion<Dim> region(
        exact, robot_radius, cell_size, limits,
        free_point.empty() ? std::nullopt : std::optional(Point<Dim>(free_point)));
    return draw_queries(
        *this, seed,
        [&](Random& stream) { return region.sample_query(stream, clearance, min_distance); },
        fmt::format("room for robot_radius {} plus clearance {}", robot_radius, clearance));
  }
  if (!path.empty()) return first_of(read_queries(path, map, limits), first);
  check_pairs(pairs, Dim, fmt::format("the map is {}D", Dim));
  return pairs;
}

std::vector<ListedQuery> QueriesStage::run(const Field<any_dimension>& joints, std::int64_t seed,
                                           const InputLimits& limits) const {
  const int links = joints.bounds().dimension();
  if (random) {
    return draw_queries(
        *this, seed,
        [&](Random& stream) { return draw_joined_query(joints, stream, clearance, min_distance); },
        fmt::format("a clearance of {} rad", clearance));
  }
  if (!path.empty()) {
    return first_of(
        parse_query_table(read_text(path, limits), path.string(), links, /*of_arm=*/true), first);
  }
  check_pairs(pairs, links, fmt::format("the arm has {} joints", links));
  return pairs;
}

template std::vector<ListedQuery> QueriesStage::run(const Map<2>&, const Field<2>&, double,
                                                    std::int64_t, const InputLimits&,
                                                    std::span<const double>) const;
template std::vector<ListedQuery> QueriesStage::run(const Map<3>&, const Field<3>&, double,
                                                    std::int64_t, const InputLimits&,
                                                    std::span<const double>) const;

}  // namespace bubblecover
