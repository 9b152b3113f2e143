#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <set>

#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/cli/installation.hpp"
#include "bubblecover/pipeline/config/reference.hpp"
#include "bubblecover/pipeline/config/sections.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {
namespace {

void list_options(const OptionSet& options, const std::string& prefix, Json& listed) {
  for (const Option& option : options.options()) {
    if (!option.variants.empty()) continue;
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

std::set<std::string> list_configs() {
  std::set<std::string> paths;
  std::error_code absent;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(bundled_configs(), absent)) {
    if (file.path().extension() == ".json") paths.insert(file.path());
  }
  return paths;
}

void print_options(const Json& options) {
  for (const auto& [name, option] : options.items()) {
    const Json& fallback = option["default"];
    std::cout << printable(fmt::format("    {}{} ({})", name,
                                       fallback.is_null() ? "" : " = " + compact(fallback),
                                       option["value"].get<std::string>()))
              << "\n        " << printable(option["meaning"]) << '\n';
  }
}

void print_kind(const std::string& title, const Json& kind) {
  std::cout << fmt::format("{}, chosen by {}\n", title, kind["key"].get<std::string>());
  for (const auto& [name, type] : kind["types"].items()) {
    std::cout << printable(fmt::format("  {}: {}", name, type["summary"].get<std::string>()))
              << '\n';
    print_options(type["options"]);
  }
  if (!kind["options"].empty()) std::cout << "  Each also takes:\n";
  print_options(kind["options"]);
  std::cout << '\n';
}

}  // namespace

int list(const ListArguments& arguments) {
  Json all{{"readers", list_readers()},
           {"fields", list_stage<FitStage>("fit.type")},
           {"samplers", list_stage<CoverStage>("cover.type")},
           {"baselines", list_stage<BaselineStage>("baseline.type")},
           {"configs", list_configs()}};
  if (!arguments.kind.empty()) all = Json{{arguments.kind, all[arguments.kind]}};
  if (all.contains("baselines") && !baselines_available())
    note("warning: this build lacks OMPL, so it cannot run the baselines");
  if (arguments.json) {
    print_json(all);
    return exit_done;
  }
  for (const auto& [title, kind] : all.items()) {
    if (kind.is_object()) print_kind(title, kind);
  }
  if (arguments.kind.empty()) std::cout << "bundled configs and scenes\n";
  for (const Json& path : all.value("configs", Json::array())) std::cout << printable(path) << '\n';
  return exit_done;
}

}  // namespace bubblecover::cli
