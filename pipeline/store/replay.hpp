#pragma once

#include <string>
#include <vector>

#include "bubblecover/pipeline/store/results_file.hpp"
#include "bubblecover/stages/options/log.hpp"

namespace bubblecover {

/// The row of a trial, given as a number or a trial_id. Throws InputError if there is none.
std::size_t find_row(const ResultsFile& results, const std::string& trial);

/// Runs a stored trial again, and keeps its cover and trajectory. `overrides` say where its files
/// have moved to. Throws InputError if they are missing or have changed.
Outcome run_again(const ResultsFile& results, const Trial& trial,
                  const std::vector<std::string>& overrides, const Log& log);

/// The key and both values for each value that differs in the replay, apart from the timings.
std::vector<Texts> list_differences(const Json& stored, const Json& replayed);

}  // namespace bubblecover
