#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/output/python.hpp"
#include "bubblecover/pipeline/store/results_file.hpp"

namespace bubblecover::cli {

int report(const ReportArguments& arguments) {
  const std::filesystem::path results = absolute(ResultsFile(arguments.folder).path());
  const std::filesystem::path out = arguments.out.empty()
                                        ? results.parent_path() / "report"
                                        : std::filesystem::absolute(arguments.out);
  const int status =
      run_python_module("bubblecover.report", {results.string(), "--out", out.string()});
  return status == exit_done || status == exit_bad_input ? status : exit_failed;
}

}  // namespace bubblecover::cli
