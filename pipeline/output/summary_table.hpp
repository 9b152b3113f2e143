#pragma once

#include <string>
#include <vector>

#include "bubblecover/pipeline/output/tally.hpp"

namespace bubblecover {

/// The table that `run` prints. Columns that would say nothing are left out.
class SummaryTable {
 public:
  void add(std::string environment, std::string planner, Tally tally);

  /// The lines in the order in which they were added, and notes that explain the columns.
  std::string text() const;

 private:
  std::vector<std::vector<std::string>> lines_;
  bool has_unsafe_path_ = false;
  bool has_shared_cover_ = false;
};

/// "99.9%". It is rounded down, so that 100.0% means all.
std::string format_rate(std::int64_t count, std::int64_t total);

}  // namespace bubblecover
