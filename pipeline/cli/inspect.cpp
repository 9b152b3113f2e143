#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/picture.hpp"
#include "bubblecover/pipeline/cli/single_map.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/output/field_picture.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {
namespace {

using Position = std::vector<double>;

constexpr int free_share_samples = 40'000;

template <int Dim>
double free_share(const Field<Dim>& exact) {
  Random random(0);
  int free = 0;
  for (int i = 0; i < free_share_samples; ++i) {
    if (exact.distance(random.point_in(exact.bounds())) > 0) ++free;
  }
  return static_cast<double>(free) / free_share_samples;
}

template <int Dim>
Json describe(const LoadedMap& loaded, const Fields<Dim>& fields) {
  const MapFile& file = loaded.ingested.file;
  const auto& map = std::get<Map<Dim>>(file.map);
  const auto list = [](const Point<Dim>& point) { return Position(point.begin(), point.end()); };
  Json facts{{"path", loaded.path.string()},
             {"format", file.format},
             {"dimension", Dim},
             {"bounds", {{"min", list(map.bounds.min)}, {"max", list(map.bounds.max)}}},
             {"extent", list(map.bounds.size())},
             {"counts",
              {{"points", map.points.size()},
               {Dim == 2 ? "edges" : "triangles", map.facets.size()},
               {"boxes", map.blocks.size() + map.tilted_blocks.size()},
               {"spheres", map.balls.size()},
               {"cylinders", map.cylinders.size()},
               {"ellipsoids", map.ellipsoids.size()},
               {"cells", map.mask ? map.mask->grid.cells() : 0},
               {"free_cells", map.mask ? map.mask->free.count() : 0},
               {"unknown_cells", file.unknown_cells}}},
             {"free_space", file.free_space},
             {"free_share", free_share(*fields.exact)},
             {"sha256", loaded.ingested.sha256},
             {"warnings", file.warnings}};
  if (map.mask) facts["cell_size"] = map.mask->grid.cell_size;
  if (map.point_radius > 0) facts["point_radius"] = map.point_radius;
  return facts;
}

template <int Dim>
Json examine(const LoadedMap& loaded, const Fields<Dim>& fields, const FitStage& fit,
             const std::vector<Position>& positions, const std::string& picture) {
  Json facts = describe(loaded, fields);
  if (positions.empty() && picture.empty()) return facts;
  const FieldPointer<Dim> field =
      fit.run<Dim>({std::get<Map<Dim>>(loaded.ingested.file.map), fields.exact});
  for (const Position& position : positions) {
    check_dimension(position, "--at", Dim);
    facts["distances"].push_back(field->distance(Point<Dim>(position)));
  }
  if (picture.empty()) return facts;
  const auto through = positions.empty() ? std::nullopt : std::optional(Point<Dim>(positions[0]));
  save_picture(picture, {{"title", loaded.path.filename().string()},
                         {"marks", positions},
                         {"planes", sample_planes(*field, through)}});
  return facts;
}

void print_facts(const Json& facts, const std::vector<Position>& positions) {
  const auto numbers = [](const Json& list, const char* separator) {
    std::vector<std::string> texts;
    for (const Json& number : list) texts.push_back(format_coordinate(number));
    return fmt::format("{}", fmt::join(texts, separator));
  };
  std::vector<std::vector<std::string>> lines{
      {"format", facts["format"]},
      {"dimension", facts["dimension"].dump()},
      {"bounds", fmt::format("({}) to ({})", numbers(facts["bounds"]["min"], ", "),
                             numbers(facts["bounds"]["max"], ", "))},
      {"extent", numbers(facts["extent"], " x ") + " m"}};
  for (const auto& [name, count] : facts["counts"].items()) {
    if (count > 0) lines.push_back({name, count.dump()});
  }
  for (const char* length : {"cell_size", "point_radius"}) {
    if (facts.contains(length))
      lines.push_back({length, fmt::format("{:.4g} m", facts[length].get<double>())});
  }
  lines.push_back({"free space", facts["free_space"]});
  lines.push_back({"free share", fmt::format("{:.3g}%", 100 * facts["free_share"].get<double>())});
  lines.push_back({"sha256", facts["sha256"]});
  for (std::size_t i = 0; i < positions.size(); ++i) {
    lines.push_back({"distance", fmt::format("{:.6f} m at {}", facts["distances"][i].get<double>(),
                                             describe_position(positions[i]))});
  }
  std::cout << format_table(lines, 2);
}

}  // namespace

int inspect(const InspectArguments& arguments) {
  std::vector<Position> positions;
  for (const std::string& text : arguments.points)
    positions.push_back(parse_position(text, "--at"));
  if (!arguments.picture.empty()) picture_format(arguments.picture);
  const Config config = single_map_config(arguments.map, Json::object(), arguments.overrides);
  const EnvironmentConfig& environment = config.environments[0].section;
  const LoadedMap map =
      load_map(environment.ingest, config.settings[0].section.limits.input, note_warnings);
  Json facts = std::visit(
      [&](const auto& fields) {
        return examine(map, fields, environment.fit, positions, arguments.picture);
      },
      map.fields);
  for (const std::string& warning :
       warnings_for_robot(map.ingested.file, config.settings[0].section.robot_radius)) {
    note(fmt::format("warning: {}: {}", map.path.string(), warning));
    facts["warnings"].push_back(warning);
  }
  if (arguments.json) {
    print_json(facts);
  } else {
    print_facts(facts, positions);
  }
  return exit_done;
}

}  // namespace bubblecover::cli
