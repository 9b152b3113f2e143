#include "bubblecover/pipeline/store/results_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/store/experiment_file.hpp"
#include "bubblecover/pipeline/store/outcome_columns.hpp"
#include "bubblecover/pipeline/store/trial_table.hpp"

namespace bubblecover {
namespace {

namespace fs = std::filesystem;

fs::path locate(const fs::path& given) {
  if (!exists(given)) throw InputError(given.string() + ": no such folder or file");
  if (!is_directory(given)) return given;
  const Folder folder{given};
  if (exists(folder.results())) return folder.results();
  throw InputError(fmt::format("{}: there is no results.h5; {}", given.string(),
                               exists(folder.experiment())
                                   ? "finish the run, or see `bubblecover status` and `merge`"
                                   : "give the folder that `bubblecover run` wrote"));
}

template <class Read>
auto with_path_in_errors(const fs::path& path, Read read) {
  try {
    return read();
  } catch (const InputError&) {
    throw;
  } catch (const std::exception& error) {
    throw InputError(
        fmt::format("{}: not a readable results file: {}", path.string(), error.what()));
  }
}

std::vector<Trial> read_trials(const Group& group, std::size_t first, std::size_t count,
                               const Manifest& manifest) {
  const auto read = [&](const char* name) { return group.read_as<Integers>(name, first, count); };
  const Integers environments = read("environment_index");
  const Integers planners = read("planner_index");
  const Integers queries = read("query");
  const Integers repeats = read("repeat");
  std::vector<Trial> trials;
  for (std::size_t i = 0; i < count; ++i) {
    const Trial trial{static_cast<std::size_t>(environments[i]),
                      static_cast<std::size_t>(planners[i]), queries[i], repeats[i]};
    if (trial.environment >= manifest.environments.size() ||
        trial.planner >= manifest.planners.size() || trial.query < 0 ||
        trial.query >= manifest.environments[trial.environment].queries()) {
      throw Hdf5Error(fmt::format("row {} is not a trial of its experiment", first + i));
    }
    trials.push_back(trial);
  }
  return trials;
}

}  // namespace

ResultsFile::ResultsFile(const fs::path& path)
    : path_(locate(path)),
      root_(with_path_in_errors(path_, [this] { return Group::open(path_); })) {
  with_path_in_errors(path_, [this] {
    check_format(root_, path_);
    manifest_ = read_manifest(root_);
    size_ = root_.group("trials").rows("status");
  });
}

std::vector<std::string> ResultsFile::warnings() const {
  return with_path_in_errors(path_, [this] {
    return root_.attribute("warnings").is_null() ? Texts()
                                                 : root_.json_attribute("warnings").get<Texts>();
  });
}

Rows ResultsFile::read(std::size_t first, std::size_t count, bool with_arrays) const {
  return with_path_in_errors(path_, [&] {
    const Group trials = root_.group("trials");
    Rows rows{{}, read_trials(trials, first, count, manifest_), std::vector<Outcome>(count)};
    for (const std::string& name : trials.names())
      rows.columns.push_back(trials.read(name, first, count));
    read_outcome_columns(trials, first, rows.outcomes, rows.columns);
    // Format version 1 lacks it.
    if (!trials.has("safe"))
      rows.columns.push_back(safety_column(manifest_, rows.trials, rows.outcomes));
    if (with_arrays) read_arrays(root_, first, rows.outcomes);
    return rows;
  });
}

std::size_t ResultsFile::rows_with_arrays() const {
  const std::uintmax_t bytes_per_row = file_size(path_) / std::max<std::size_t>(size_, 1);
  return std::clamp<std::size_t>(8'000'000 / (bytes_per_row + 1), 1, max_block_rows);
}

}  // namespace bubblecover
