#include <fmt/format.h>

#include <iostream>

#include "bubblecover/baseline/baseline.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/listing.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover::cli {
namespace {

void print_options(const Json& options) {
  for (const auto& [name, option] : options.items()) {
    const Json& default_value = option["default"];
    std::cout << printable(
                     fmt::format("    {}{} ({})", name,
                                 default_value.is_null() ? "" : " = " + compact(default_value),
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
  Json all = list_methods();
  if (!arguments.kind.empty()) all = Json{{arguments.kind, all[arguments.kind]}};
  if (all.contains("baselines") && !baselines_available())
    log_line("warning: this build lacks OMPL, so it cannot run the baselines");
  if (arguments.json) {
    print_json(all);
    return exit_done;
  }
  for (const auto& [title, kind] : all.items()) {
    if (!kind.is_object()) continue;
    if (!kind["types"].empty()) {
      print_kind(title, kind);
    } else if (!arguments.kind.empty()) {
      log_line("this program has no " + title + " registered");
    }
  }
  if (arguments.kind.empty()) std::cout << "bundled configs and scenes\n";
  for (const Json& path : all.value("configs", Json::array())) std::cout << printable(path) << '\n';
  if (arguments.kind.empty()) std::cout << "\nthe bundled robot, its cell and its requests\n";
  for (const Json& path : all.value("robots", Json::array())) std::cout << printable(path) << '\n';
  return exit_done;
}

}  // namespace bubblecover::cli
