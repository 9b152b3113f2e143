#include "bubblecover/pipeline/output/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover {
namespace {

// Single precision holds every digit that is shown, at half the memory.
using Sample = std::vector<float>;

std::string median(Sample& values, int decimals) {
  if (values.empty()) return "-";
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  const double below = values.size() % 2 == 1 ? *middle : *std::max_element(values.begin(), middle);
  return fmt::format("{:.{}f}", (below + *middle) / 2, decimals);
}

class Series {
 public:
  bool empty() const { return milliseconds_.empty(); }

  void add(const Outcome& outcome, double optimal_length) {
    queries_.push_back(static_cast<float>(outcome.field_queries));
    milliseconds_.push_back(static_cast<float>(1000 * outcome.seconds));
    if (outcome.status != status::solved) {
      ++failures_[outcome.status];
      return;
    }
    lengths_.push_back(static_cast<float>(outcome.length));
    if (optimal_length > 0) ratios_.push_back(static_cast<float>(outcome.length / optimal_length));
    clearance_ = std::min(clearance_, outcome.min_clearance);
  }

  std::vector<std::string> cells(const Manifest& manifest, const Trial& trial) {
    std::vector<std::string> failures;
    for (const auto& [name, count] : failures_)
      failures.push_back(fmt::format("{} {}", count, name));
    // Rounded down, so that 100% means all.
    const std::size_t per_mille = 1000 * lengths_.size() / milliseconds_.size();
    return {manifest.environments[trial.environment].label(),
            manifest.planners[trial.planner].label(),
            std::to_string(milliseconds_.size()),
            fmt::format("{}.{}%", per_mille / 10, per_mille % 10),
            median(queries_, 0),
            median(milliseconds_, 3),
            median(lengths_, 3),
            median(ratios_, 3),
            lengths_.empty() ? "-" : fmt::format("{:.2g}", clearance_),
            fmt::format("{}", fmt::join(failures, ", "))};
  }

 private:
  Sample queries_;
  Sample milliseconds_;
  Sample lengths_;
  Sample ratios_;
  double clearance_ = HUGE_VAL;
  std::map<std::string, std::int64_t> failures_;
};

}  // namespace

std::string summarize(const ResultsFile& results) {
  const Manifest& manifest = results.manifest();
  std::vector<std::vector<std::string>> lines{{"environment", "planner", "trials", "solved",
                                               "queries", "ms", "length", "/optimum", "clearance",
                                               "unsolved"}};
  Series series;
  Trial last;
  const auto close_series = [&] {
    if (!series.empty()) lines.push_back(series.cells(manifest, last));
    series = {};
  };
  results.for_each_block(/*with_arrays=*/false, [&](const Rows& rows) {
    for (std::size_t i = 0; i < rows.trials.size(); ++i) {
      const Trial& trial = rows.trials[i];
      if (!trial.is_in_series_of(last)) close_series();
      series.add(rows.outcomes[i],
                 manifest.environments[trial.environment].optimal_lengths[trial.query]);
      last = trial;
    }
  });
  close_series();
  return format_table(lines, 2) +
         "Medians: queries and ms of all trials, lengths of the solved. Clearance is the least, in "
         "m.\n";
}

}  // namespace bubblecover
