#include "bubblecover/pipeline/experiment/free_space_advice.hpp"

#include <fmt/format.h>

#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

using SuccessTest = std::function<bool(const LoadedMap&)>;

constexpr std::string_view unknown_advice =
    R"(space that the map leaves unknown counts as blocked; set ingest.unknown to "free" if it is not)";

// Reads the map again with all unknown space and both sides of its surfaces free. If `succeeds`
// then holds, returns advice on which option to set, and otherwise an empty string.
std::string advise_on_free_space(const LoadedMap& map, IngestStage ingest,
                                 const InputLimits& limits, const SuccessTest& succeeds) {
  const std::string& rule = map.ingested.file.free_space;
  const bool has_sides =
      rule == describe(FreeSpace::inside) || rule == describe(FreeSpace::outside);
  if (!has_sides && ingest.read.unknown == Unknown::free) return "";
  ingest.read.unknown = Unknown::free;
  ingest.read.free_space = FreeSpace::everywhere;
  try {
    if (!succeeds(load_map(ingest, limits, [](const std::string&) {}))) return "";
  } catch (const InputError&) {
    return "";
  }
  if (!has_sides) return std::string(unknown_advice);
  return "if the wrong side of the surfaces is free, give a free position as ingest.free_point, or "
         "set ingest.free_space";
}

bool can_sample_query(QueriesStage stage, const IngestStage& ingest, const Settings& settings,
                      const LoadedMap& map) {
  stage.random = 1;
  stage.blocked = false;
  try {
    return !list_map_queries(stage, ingest, settings, map).queries.empty();
  } catch (const QuerySamplingError&) {
    return false;
  }
}

template <int Dim>
double max_sampled_distance(const Field<Dim>& field) {
  Random random(0);
  double largest = 0;
  for (int i = 0; i < 100'000; ++i)
    largest = std::max(largest, field.distance(random.point_in(field.bounds())));
  return largest;
}

}  // namespace

std::string explain_blocked_position(const std::vector<double>& position, const LoadedMap& map,
                                     const IngestStage& ingest, const InputLimits& limits) {
  const auto beyond_bounds = [&]<int Dim>(const Map<Dim>& read) {
    if (read.bounds.depth(Point<Dim>(position)) > 0) return std::string();
    return fmt::format("it is not within the bounds, {} to {}, which ingest.bounds replaces",
                       format_position(read.bounds.min), format_position(read.bounds.max));
  };
  const auto is_free = [&]<int Dim>(const FieldPointer<Dim>& exact) {
    return exact->distance(Point<Dim>(position)) > 0;
  };
  std::string advice = std::visit(beyond_bounds, map.ingested.file.map);
  if (advice.empty()) {
    advice = advise_on_free_space(map, ingest, limits, [&](const LoadedMap& other) {
      return std::visit(is_free, other.exact);
    });
  }
  return fmt::format("is not in free space, which is {}{}{}", map.ingested.file.free_space,
                     advice.empty() ? "" : "; ", advice);
}

std::string explain_no_random_pair(const EnvironmentConfig& environment, const Settings& settings,
                                   const LoadedMap& map) {
  const QueriesStage& stage = environment.queries;
  const IngestStage& ingest = environment.ingest;
  const MapFile& file = map.ingested.file;
  const double radius = stage.radius.value_or(settings.robot_radius);
  const double max_distance =
      std::visit([](const auto& exact) { return max_sampled_distance(*exact); }, map.exact);
  if (max_distance == 0 && file.unknown_cells > 0 && ingest.read.unknown == Unknown::blocked)
    return fmt::format("found no random pair, since no cell is known to be free; {}",
                       unknown_advice);

  QueriesStage any_pair = stage;
  any_pair.min_distance = 0;
  const bool has_near_pairs =
      stage.min_distance > 0 && can_sample_query(any_pair, ingest, settings, map);
  const std::string advice = advise_on_free_space(
      map, ingest, settings.limits.input,
      [&](const LoadedMap& other) { return can_sample_query(stage, ingest, settings, other); });
  if (has_near_pairs) {
    return fmt::format("found no random pair as far apart as min_distance {}; lower it{}{}",
                       stage.min_distance, advice.empty() ? "" : ". Or ", advice);
  }
  if (!advice.empty())
    return fmt::format("found no random pair in {}; {}", file.free_space, advice);
  if (max_distance > radius + stage.clearance) {
    return ingest.read.free_point.empty()
               ? "found no random pair, since the free space is too small for the cells that "
                 "search "
                 "it; lower queries.cell_size, or set ingest.crop"
               : "found no random pair, since the robot has no room at ingest.free_point; give "
                 "another, or lower queries.cell_size";
  }
  return fmt::format(
      "found no random pair with room for {} {} plus clearance {}, since the most room "
      "found is {:.3g} m; lower one of these, or check the map's units and ingest.scale",
      stage.radius ? "queries.radius" : "robot_radius", radius, stage.clearance, max_distance);
}

}  // namespace bubblecover
