#include "bubblecover/pipeline/output/summary_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "bubblecover/pipeline/output/text_table.hpp"

namespace bubblecover {
namespace {

using Cells = std::vector<std::string>;

std::string format_median(Tally::Sample& values, int decimals) {
  return values.empty() ? "-" : fmt::format("{:.{}f}", median(values), decimals);
}

std::string list_failures(const Tally& tally) {
  Cells causes;
  if (tally.solved > tally.safe)
    causes.push_back(fmt::format("{} too close", tally.solved - tally.safe));
  for (const auto& [name, count] : tally.failures)
    causes.push_back(fmt::format("{} {}", count, name));
  return fmt::format("{}", fmt::join(causes, ", "));
}

void drop_column(std::vector<Cells>& lines, std::string_view heading) {
  const auto column = std::ranges::find(lines.front(), heading) - lines.front().begin();
  for (Cells& line : lines) line.erase(line.begin() + column);
}

}  // namespace

std::string format_rate(std::int64_t count, std::int64_t total) {
  const std::int64_t per_mille = 1000 * count / total;
  return fmt::format("{}.{}%", per_mille / 10, per_mille % 10);
}

void SummaryTable::add(std::string environment, std::string planner, Tally tally) {
  const bool shares = tally.seconds_shared > 0 || tally.shared_bytes > 0;
  has_shared_cover_ |= shares;
  has_unsafe_path_ |= tally.solved > tally.safe;
  lines_.push_back(
      {std::move(environment), std::move(planner), std::to_string(tally.trials),
       format_rate(tally.safe, tally.trials), format_rate(tally.solved, tally.trials),
       format_median(tally.queries, 0), format_median(tally.milliseconds, 3),
       shares ? fmt::format("{:.1f}", 1000 * tally.seconds_shared) : "-",
       shares ? fmt::format("{:.3f}", static_cast<double>(tally.shared_bytes) / 1e6) : "-",
       format_median(tally.lengths, 3), format_median(tally.lengths_over_optimum, 3),
       tally.solved > 0 ? fmt::format("{:.2g}", tally.least_clearance) : "-",
       list_failures(tally)});
}

std::string SummaryTable::text() const {
  std::vector<Cells> lines{{"environment", "planner", "trials", "safe", "solved", "queries", "ms",
                            "build ms", "MB", "length", "/optimum", "clearance", "not safe"}};
  lines.insert(lines.end(), lines_.begin(), lines_.end());
  std::string notes =
      "Medians of all trials; one that is not safe counts as infinite. Clearance is the least, in "
      "m.\n";
  if (has_unsafe_path_) {
    notes +=
        "Safe is below solved where paths came closer to an obstacle than the robot's radius; "
        "fit.margin helps.\n";
  } else {
    drop_column(lines, "solved");
  }
  if (has_shared_cover_) {
    notes += "Build ms and MB are for the cover that all queries share; ms does not include it.\n";
  } else {
    drop_column(lines, "build ms");
    drop_column(lines, "MB");
  }
  return format_table(lines, 2) + notes;
}

}  // namespace bubblecover
