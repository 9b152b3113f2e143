#include "bubblecover/pipeline/output/export.hpp"

#include <fmt/format.h>

#include <iostream>

#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/output/ompl_log.hpp"
#include "bubblecover/pipeline/output/output_file.hpp"

namespace bubblecover::cli {
namespace {

void export_log_folder(const ResultsFile& results, const std::filesystem::path& folder) {
  const OmplLogs logs(results);
  const auto& environments = results.manifest().environments;
  for (std::size_t i = 0; i < environments.size(); ++i) {
    const auto path = folder / fmt::format("{}_{}.log", i, file_name_for(environments[i].name));
    write_output(path, results.path(), [&](std::ostream& out) { logs.write(i, out); });
    std::cout << path.string() << '\n';
  }
}

}  // namespace

int export_results(const ExportArguments& arguments) {
  const ResultsFile results(arguments.folder);
  if (const Json missing = results.root().attribute("missing_trials"); missing > 0) {
    log_line(
        fmt::format("warning: these results are partial: {} trials are missing", missing.dump()));
  }
  const bool is_ompl = arguments.format == "ompl";
  if (is_ompl && (arguments.out.ends_with('/') || std::filesystem::is_directory(arguments.out))) {
    export_log_folder(results, arguments.out);
    return exit_done;
  }
  if (is_ompl && results.manifest().environments.size() > 1) {
    log_line(
        "a log is one experiment, so each planner is named after its environment too; --out "
        "FOLDER/ writes a log for each");
  }
  const auto write = [&](std::ostream& out) {
    if (is_ompl) return OmplLogs(results).write_all(out);
    (arguments.format == "csv" ? export_csv : export_jsonl)(results, out);
  };
  if (arguments.out.empty()) {
    write(std::cout);
  } else {
    write_output(arguments.out, results.path(), write);
  }
  return exit_done;
}

}  // namespace bubblecover::cli
