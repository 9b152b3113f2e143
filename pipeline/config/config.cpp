#include "bubblecover/pipeline/config/config.hpp"

#include <fmt/format.h>

#include <map>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/config/overrides.hpp"
#include "bubblecover/pipeline/config/sweep.hpp"
#include "bubblecover/pipeline/config/wildcards.hpp"

namespace bubblecover {
namespace {

void set_identity(Resolved<Settings>& settings, const OptionSet& /*options*/) {
  const Json& metrics = settings.options["metrics"];
  settings.identity = {{"seed", settings.section.seed},
                       {"robot_radius", settings.section.robot_radius},
                       {"clearance_tolerance", metrics["clearance_tolerance"]},
                       {"reachable_area", metrics.value("reachable_area", Json())}};
}

// The map's checksum is added once the map is read. Queries are left out, since each has its own
// id.
void set_identity(Resolved<EnvironmentConfig>& environment, const OptionSet& options) {
  // Defaults are left out, so that adding an option does not change every trial's id.
  IngestStage plain;
  OptionSet defaults;
  plain.declare(defaults);
  Json& ingest = environment.identity["ingest"] = environment.options["ingest"];
  ingest.erase("path");
  ingest.erase("model_paths");
  for (const Option& option : defaults.options()) {
    if (ingest.value(option.name, Json()) == option.value()) ingest.erase(option.name);
  }
  const Option& fit = *std::ranges::find(options.options(), "fit", &Option::name);
  environment.identity["fit"] = environment.at_key("fit", [&] { return fit.section->identity(); });
  const std::string& key = environment.section.robot_key;
  if (key.empty()) return;
  // The checksums of a robot's files are added once it is placed.
  Json& robot = environment.identity[key] = environment.options[key];
  const Option& section = *std::ranges::find(options.options(), key, &Option::name);
  for (const Option& option : section.section->options()) {
    if (option.names_file || option.name == "model_paths") robot.erase(option.name);
  }
}

void set_identity(Resolved<PlannerConfig>& planner, const OptionSet& /*options*/) {
  for (const std::string& stage : planner.section.replaced_stages()) planner.options.erase(stage);
  planner.identity = planner.options;
  planner.identity.erase("name");
}

class Reader {
 public:
  Reader(std::filesystem::path folder, const JsonCursor& root) : folder_(std::move(folder)) {
    // The limit on sweeps is needed before they are expanded.
    const JsonCursor limits = root.section("limits");
    if (contains_sweep(limits.value())) return;
    OptionSet options;
    limits_.declare(options);
    options.read(limits);
  }

  std::optional<SpaceDefaults> planner_defaults;

  /// Appends the variants of `written` to `all`, and returns it with the defaults filled in.
  template <class Section>
  Json read(const JsonCursor& written, std::vector<Resolved<Section>>& all) const {
    const std::size_t first = all.size();
    for (Variant& variant : expand<Section>(written)) {
      Resolved<Section> resolved;
      resolved.place = fmt::format("{}: {}", written.file(), written.path());
      resolved.swept = std::move(variant.swept);
      if constexpr (std::is_same_v<Section, PlannerConfig>)
        resolved.section.defaults = planner_defaults;
      OptionSet options(folder_);
      resolved.section.declare(options);
      options.read(JsonCursor(variant.value, written.file(), written.path()));
      resolved.options = options.values();
      set_identity(resolved, options);
      all.push_back(std::move(resolved));
    }
    std::vector<const Json*> variants;
    for (std::size_t i = first; i < all.size(); ++i) variants.push_back(&all[i].options);
    return fill_in_defaults(written.value(), variants);
  }

  template <class Section>
  Json read_list(const JsonCursor& list, std::vector<Resolved<Section>>& all) const {
    Json filled = Json::array();
    if (is_sweep(list.value())) {
      const JsonCursor choices = list.at("sweep");
      for (const JsonCursor& choice : choices.elements()) filled.push_back(read_list(choice, all));
      if (filled.empty()) choices.must("list at least one value");
      return {{"sweep", filled}};
    }
    for (const JsonCursor& element : list.elements()) filled.push_back(read(element, all));
    if (filled.empty()) list.must("have at least one element");
    return filled;
  }

 private:
  template <class Section>
  std::vector<Variant> expand(const JsonCursor& written) const {
    std::vector<Variant> variants = expand_sweeps(written, limits_.variants);
    if constexpr (std::is_same_v<Section, EnvironmentConfig>)
      variants = expand_wildcards(variants, written, folder_, limits_.variants);
    return variants;
  }

  std::filesystem::path folder_;
  Limits limits_;
};

// Rows are told apart by name and swept values alone.
template <class Section>
void check_names(const std::vector<Resolved<Section>>& all) {
  std::map<std::string, const Resolved<Section>*> first_use;
  std::map<std::pair<std::string, std::string>, int> labels;
  for (const Resolved<Section>& entry : all) {
    const std::string& name = entry.section.name;
    const Resolved<Section>* first = first_use.emplace(name, &entry).first->second;
    if (first->place == entry.place && ++labels[{name, entry.swept.dump()}] == 1) continue;
    throw InputError(fmt::format("{}.name is \"{}\", as is that of {}; names must differ",
                                 entry.place, excerpt(name),
                                 first->place.substr(first->place.rfind(": ") + 2)));
  }
}

void check_top_level(const JsonCursor& root) {
  Settings settings;
  OptionSet options;
  settings.declare(options);
  std::vector<std::string> known{"environments", "planners", "$schema"};
  for (const Option& option : options.options()) known.push_back(option.name);
  root.allow_only(known);
}

}  // namespace

std::optional<SpaceDefaults> common_defaults(const Config& config) {
  const std::optional<SpaceDefaults> first = config.environments[0].section.robot->defaults();
  const auto agrees = [&](const auto& each) { return each.section.robot->defaults() == first; };
  return std::ranges::all_of(config.environments, agrees) ? first : std::nullopt;
}

Config read_config(Json document, const std::string& file, const std::filesystem::path& folder) {
  const JsonCursor root(document, file);
  check_top_level(root);
  if (!document.contains("name")) document["name"] = std::filesystem::path(file).stem().string();
  if (!document.contains("planners")) document["planners"] = {{{"name", "default"}}};
  Json top = document;
  for (const char* key : {"environments", "planners", "$schema"}) top.erase(key);

  Config config;
  config.file = file;
  config.folder = std::filesystem::current_path() / folder;
  config.written = document;
  Reader reader(folder, root);
  config.resolved = reader.read(JsonCursor(top, file), config.settings);
  config.resolved["environments"] = reader.read_list(root.at("environments"), config.environments);
  reader.planner_defaults = common_defaults(config);
  config.resolved["planners"] = reader.read_list(root.at("planners"), config.planners);
  check_names(config.environments);
  check_names(config.planners);
  return config;
}

Config load_config(const std::filesystem::path& path, std::span<const std::string> overrides,
                   const std::filesystem::path& folder) {
  Json document = with_plain_keys(parse_json(read_text(path), path.string()), path.string());
  for (const std::string& assignment : overrides) apply_override(document, assignment);
  return read_config(std::move(document), path.string(),
                     folder.empty() ? path.parent_path() : folder);
}

}  // namespace bubblecover
