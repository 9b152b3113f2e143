#include "bubblecover/pipeline/output/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "bubblecover/pipeline/output/summary_table.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t max_listed_files = 10;
constexpr std::size_t hardest_files = 3;

struct FileRate {
  std::string path;
  std::int64_t safe = 0;
  std::int64_t trials = 0;

  double rate() const { return static_cast<double>(safe) / static_cast<double>(trials); }
};

/// Environments that differ only in the path of their map, or else of their queries.
struct Pool {
  std::string label;
  bool is_of_maps = false;
  std::vector<FileRate> files{};
  /// By planner. Empty for a pool of one.
  std::map<std::size_t, Tally> totals{};

  bool lists_files() const { return files.size() <= max_listed_files; }
  std::string total_label() const {
    return fmt::format("{}, all {} {}", label, files.size(), is_of_maps ? "maps" : "query files");
  }
};

class Summary {
 public:
  explicit Summary(const Manifest& manifest) : manifest_(manifest) {
    std::map<std::string, std::size_t> pool_numbers;
    for (const EnvironmentEntry& environment : manifest.environments) {
      Entry common{environment.name, environment.swept, {}};
      const bool is_of_maps = common.swept.contains("ingest.path");
      const char* key = is_of_maps ? "ingest.path" : "queries.path";
      const std::string path = as_text(common.swept.value(key, Json("")));
      common.swept.erase(key);
      const auto [entry, is_new] =
          pool_numbers.emplace(compact(Json::array({common.name, common.swept})), pools_.size());
      if (is_new) pools_.push_back({common.label(), is_of_maps});
      std::vector<FileRate>& files = pools_[entry->second].files;
      places_.emplace_back(entry->second, files.size());
      files.push_back({path});
    }
  }

  /// Trials come in the order of their rows.
  void add(const Trial& trial, const Outcome& outcome) {
    if (!trial.is_in_series_of(last_)) close_series();
    last_ = trial;
    const EnvironmentEntry& environment = manifest_.environments[trial.environment];
    series_.add(outcome, environment, trial.query);
    Pool& pool = pools_[places_[trial.environment].first];
    if (pool.files.size() > 1) pool.totals[trial.planner].add(outcome, environment, trial.query);
  }

  std::string finish() {
    close_series();
    std::string notes;
    for (Pool& pool : pools_) {
      for (auto& [planner, total] : pool.totals)
        table_.add(pool.total_label(), manifest_.planners[planner].label(), std::move(total));
      if (!pool.lists_files()) notes += name_hardest_files(pool);
    }
    if (!std::ranges::all_of(pools_, &Pool::lists_files))
      notes += "`bubblecover report` has the figures for each file.\n";
    return table_.text() + notes;
  }

 private:
  void close_series() {
    if (series_.trials == 0) return;
    const auto [number, place] = places_[last_.environment];
    Pool& pool = pools_[number];
    pool.files[place].safe += series_.safe;
    pool.files[place].trials += series_.trials;
    if (pool.lists_files()) {
      table_.add(manifest_.environments[last_.environment].label(),
                 manifest_.planners[last_.planner].label(), std::move(series_));
    }
    series_ = {};
  }

  static std::string name_hardest_files(const Pool& pool) {
    std::vector<FileRate> files = pool.files;
    std::erase_if(files, [](const FileRate& file) { return file.safe == file.trials; });
    if (files.empty()) return "";
    std::ranges::stable_sort(files, {}, &FileRate::rate);
    files.resize(std::min(files.size(), hardest_files));
    std::vector<std::string> names;
    for (const FileRate& file : files)
      names.push_back(fmt::format("{} {}", file.path, format_rate(file.safe, file.trials)));
    return printable(
               fmt::format("Least safe success in {}: {}", pool.label, fmt::join(names, ", "))) +
           '\n';
  }

  const Manifest& manifest_;
  std::vector<Pool> pools_;
  /// For each environment, its pool and its place among the pool's files.
  std::vector<std::pair<std::size_t, std::size_t>> places_;
  SummaryTable table_;
  Tally series_;
  Trial last_;
};

}  // namespace

std::string summarize(const ResultsFile& results) {
  Summary summary(results.manifest());
  results.for_each_block(/*with_arrays=*/false, [&](const Rows& rows) {
    for (std::size_t i = 0; i < rows.trials.size(); ++i)
      summary.add(rows.trials[i], rows.outcomes[i]);
  });
  return summary.finish();
}

}  // namespace bubblecover
