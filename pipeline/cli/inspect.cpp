#include <fmt/format.h>
#include <fmt/ranges.h>

#include <iostream>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/position.hpp"
#include "bubblecover/pipeline/config/single_map.hpp"
#include "bubblecover/pipeline/experiment/experiment.hpp"
#include "bubblecover/pipeline/output/field_picture.hpp"
#include "bubblecover/pipeline/output/map_facts.hpp"
#include "bubblecover/pipeline/output/picture.hpp"
#include "bubblecover/pipeline/output/robot_facts.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {
namespace {

using Position = std::vector<double>;

template <int Dim>
Json inspect_map(const LoadedMap& loaded, const FieldPointer<Dim>& exact, const FitStage& fit,
                 const std::vector<Position>& positions, const std::string& picture) {
  Json facts = map_facts(loaded);
  if (positions.empty() && picture.empty()) return facts;
  const FieldPointer<Dim> field =
      fit.run<Dim>({std::get<Map<Dim>>(loaded.ingested.file.map), exact});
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
  for (const char* key : {"objects", "held_objects"}) {
    const auto names = facts.value(key, std::vector<std::string>());
    if (!names.empty()) lines.push_back({key, fmt::format("{}", fmt::join(names, ", "))});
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

int inspect_robot(InspectArguments arguments, const std::vector<Position>& poses) {
  if (!arguments.picture.empty()) throw InputError("--picture draws a map, but this is a robot");
  arguments.robot.urdf = arguments.map;
  Json flat = Json::object();
  add_robot_options(arguments.robot, flat);
  // The config needs a map's path, but no map is read.
  const Config config = single_map_config(arguments.map, flat, arguments.overrides, log_line);
  const auto* stage = dynamic_cast<const UrdfStage*>(config.environments[0].section.robot.get());
  if (stage == nullptr) throw InputError("--set removes the robot that is to be inspected");
  Json warnings = Json::array();
  const Log log = [&](const std::string& line) {
    log_line(line);
    warnings.push_back(line.substr(line.find(' ') + 1));
  };
  RobotCache cache;
  const InputLimits& limits = config.settings[0].section.limits.input;
  Json facts =
      robot_facts(stage->read_problem({.log = log, .cache = cache, .limits = limits}), poses);
  facts["warnings"] = warnings;
  if (arguments.json) {
    print_json(facts);
  } else {
    std::cout << robot_facts_text(facts);
  }
  return exit_done;
}

}  // namespace

int inspect(const InspectArguments& arguments) {
  std::vector<Position> positions;
  for (const std::string& text : arguments.points)
    positions.push_back(parse_position(text, "--at"));
  if (names_robot(arguments.map)) return inspect_robot(arguments, positions);
  const RobotArguments& robot = arguments.robot;
  if (!(robot.srdf + robot.joint_limits + robot.group).empty())
    throw InputError("--srdf, --joint-limits and --group are for a URDF, but this is a map");
  if (!arguments.picture.empty()) picture_format(arguments.picture);
  const Config config =
      single_map_config(arguments.map, Json::object(), arguments.overrides, log_line);
  const EnvironmentConfig& environment = config.environments[0].section;
  const LoadedMap map =
      load_map(environment.ingest, config.settings[0].section.limits.input, log_if_warning);
  Json facts = std::visit(
      [&](const auto& exact) {
        return inspect_map(map, exact, environment.fit, positions, arguments.picture);
      },
      map.exact);
  for (const std::string& warning :
       warnings_for_robot(map.ingested.file, config.settings[0].section.robot_radius)) {
    log_line(fmt::format("warning: {}: {}", map.path.string(), warning));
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
