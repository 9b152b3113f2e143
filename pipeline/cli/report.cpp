#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/experiment/threads.hpp"
#include "bubblecover/pipeline/output/python.hpp"
#include "bubblecover/pipeline/store/results_file.hpp"

namespace bubblecover::cli {
namespace {

std::string checked_results_path(const std::string& folder) {
  return absolute(ResultsFile(folder).path());
}

int run_analysis(const std::string& module, const std::vector<std::string>& words) {
  const int status = run_python_module(module, words);
  return status == exit_done || status == exit_bad_input ? status : exit_failed;
}

}  // namespace

int report(const ReportArguments& arguments) {
  std::vector<std::string> words;
  words.reserve(arguments.folders.size());
  for (const std::string& folder : arguments.folders) words.push_back(checked_results_path(folder));
  // Each value is joined to its flag, since it may begin with a dash.
  if (!arguments.out.empty())
    words.push_back("--out=" + std::filesystem::absolute(arguments.out).string());
  for (const std::string& key : arguments.by) words.push_back("--by=" + key);
  for (const std::string& condition : arguments.where) words.push_back("--where=" + condition);
  if (arguments.reference) words.push_back("--reference=" + *arguments.reference);
  words.push_back("--threads=" + std::to_string(arguments.threads.value_or(available_threads())));
  return run_analysis("bubblecover.report", words);
}

int compare(const CompareArguments& arguments) {
  std::vector<std::string> words{checked_results_path(arguments.before),
                                 checked_results_path(arguments.after)};
  if (arguments.json) words.emplace_back("--json");
  return run_analysis("bubblecover.report._compare_command", words);
}

}  // namespace bubblecover::cli
