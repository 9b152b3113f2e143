#include "bubblecover/pipeline/config/listing.hpp"

#include <set>

#include "bubblecover/pipeline/config/installation.hpp"
#include "bubblecover/pipeline/config/reference.hpp"
#include "bubblecover/pipeline/config/sections.hpp"
#include "bubblecover/stages/baseline/baseline.hpp"
#include "bubblecover/stages/cover/cover.hpp"
#include "bubblecover/stages/custom/custom.hpp"

namespace bubblecover {
namespace {

void list_options(const OptionSet& options, const std::string& prefix, Json& listed) {
  for (const Option& option : options.options()) {
    if (option.declare_variant) continue;
    listed[prefix + option.name] = {{"value", option.rule},
                                    {"default", option.section ? Json() : option.value()},
                                    {"meaning", option.meaning}};
    if (option.section) list_options(*option.section, prefix + option.name + ".", listed);
  }
}

Json listing_of(const OptionSet& options) {
  Json listed = Json::object();
  list_options(options, "", listed);
  return listed;
}

template <class Stage>
Json list_stage(const std::string& key) {
  Stage stage;
  OptionSet options;
  stage.declare(options);
  Json kind{{"key", key}, {"types", Json::object()}, {"options", listing_of(options)}};
  const Option& selector = options.options().front();
  for (const auto& [name, summary] : selector.variants) {
    kind["types"][name] = {{"summary", summary},
                           {"options", listing_of(variant_options(selector, name))}};
  }
  return kind;
}

Json list_readers() {
  Json kind = list_stage<IngestStage>("ingest.format");
  const std::vector<std::string> names = map_formats();
  const std::vector<std::string> summaries = map_format_summaries();
  for (std::size_t i = 0; i < names.size(); ++i)
    kind["types"][names[i]] = {{"summary", summaries[i]}, {"options", Json::object()}};
  kind["options"].erase("format");
  return kind;
}

std::set<std::string> list_files(const std::filesystem::path& folder,
                                 const std::set<std::string>& extensions) {
  std::set<std::string> paths;
  std::error_code ignored;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder, ignored)) {
    if (extensions.contains(file.path().extension())) paths.insert(file.path());
  }
  return paths;
}

}  // namespace

Json list_methods() {
  return {{"readers", list_readers()},
          {"fields", list_stage<FitStage>("fit.type")},
          {"samplers", list_stage<CoverStage>("cover.type")},
          {"baselines", list_stage<BaselinePlanner>("baseline.type")},
          {"planners", list_stage<CustomPlanner>("custom.type")},
          {"configs", list_files(bundled_configs(), {".json"})},
          {"robots", list_files(bundled_robots(), {".urdf", ".srdf", ".yaml"})}};
}

const char* section_of_planner_type(const std::string& type) {
  if (list_stage<BaselinePlanner>("")["types"].contains(type)) return "baseline";
  return list_stage<CustomPlanner>("")["types"].contains(type) ? "custom" : "cover";
}

}  // namespace bubblecover
