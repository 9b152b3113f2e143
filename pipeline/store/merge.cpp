#include "bubblecover/pipeline/store/merge.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/pipeline/store/outcome_columns.hpp"
#include "bubblecover/pipeline/store/part_reader.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"
#include "bubblecover/pipeline/store/timing_check.hpp"
#include "bubblecover/pipeline/store/trial_table.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

namespace fs = std::filesystem;

constexpr Storage compressed = Storage::growing_compressed;

class Merger {
 public:
  Merger(Group file, const Manifest& manifest, const Inventory& inventory)
      : file_(std::move(file)),
        trials_(file_.add_group("trials")),
        examples_(file_.add_group("examples")),
        provenance_(file_.add_group("provenance")),
        manifest_(manifest),
        table_(manifest, inventory.longest_message()) {
    for (const EnvironmentEntry& entry : manifest.environments) {
      saved_ |= entry.saved;
      with_area_ = with_area_ || entry.options["metrics"].contains("reachable_area");
    }
  }

  void add(PartReader::Window window) {
    auto& [trials, outcomes, runs] = window;
    for (const Column& column : table_.columns(trials, outcomes)) trials_.append(column);
    write_runs(window);
    for (std::size_t i = 0; i < trials.size(); ++i) timings_.add(trials[i], outcomes[i]);
    write_examples(trials, outcomes);
    write_saved(trials, outcomes);
    written_ += std::ssize(trials);
  }

  void finish() const {
    const std::vector<Json> runs = runs_.all();
    const Json joint = joint_provenance(runs);
    for (const auto& [key, value] : joint.items()) file_.set(key, value);
    file_.set("runs", Json(runs));
    // The experiment file already holds the maps' warnings, except in format version 1.
    Json warnings =
        file_.attribute("warnings").is_null() ? Json::array() : file_.json_attribute("warnings");
    for (const std::string& warning : timings_.warnings(manifest_, runs))
      warnings.push_back(warning);
    file_.set("warnings", warnings);
    file_.set("missing_trials", manifest_.trials() - written_);
  }

 private:
  void write_runs(const PartReader::Window& window) {
    Integers numbers(window.runs.size(), -1);
    Integers column;
    for (const Outcome& outcome : window.outcomes) {
      std::int64_t& number = numbers[outcome.run];
      if (number < 0) number = runs_.number_of(window.runs[outcome.run]);
      column.push_back(number);
    }
    provenance_.append({"run", "1", "For each row of /trials, its place in the root attribute runs",
                        std::move(column)});
  }

  void write_examples(std::span<const Trial> trials, std::span<const Outcome> outcomes) const {
    Integers rows;
    std::vector<Outcome> examples;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if ((manifest_.arrays_to_save(trials[i]) & outcomes[i].saved & saved_example) == 0) continue;
      rows.push_back(written_ + static_cast<std::int64_t>(i));
      examples.push_back(outcomes[i]);
    }
    if (examples.empty() && examples_.has("rows")) return;
    examples_.append({"rows", "1", "The row in /trials of each example", std::move(rows)});
    write_arrays(examples_, Arrays::trajectories, examples, compressed, manifest_.length_unit());
    write_covers(examples_, examples);
  }

  void write_covers(const Group& parent, std::span<const Outcome> outcomes) const {
    write_arrays(parent, Arrays::covers, outcomes, compressed, manifest_.length_unit());
    if (manifest_.explores()) write_arrays(parent, Arrays::explorations, outcomes, compressed);
  }

  // A part may hold more than this config asks for.
  void write_saved(std::span<const Trial> trials, std::span<Outcome> outcomes) const {
    for (std::size_t i = 0; i < trials.size(); ++i) {
      const Saved wanted = manifest_.arrays_to_save(trials[i]);
      Outcome& outcome = outcomes[i];
      if ((wanted & saved_trajectory) == 0) outcome.durations = outcome.control_points = Reals();
      if ((wanted & saved_cover) == 0) outcome.drop_cover();
    }
    if ((saved_ & saved_trajectory) != 0)
      write_arrays(file_, Arrays::trajectories, outcomes, compressed, manifest_.length_unit());
    if ((saved_ & saved_cover) != 0) write_covers(file_, outcomes);
    if (with_area_) write_arrays(file_, Arrays::reachable_area, outcomes, compressed);
  }

  Group file_;
  Group trials_;
  Group examples_;
  Group provenance_;
  const Manifest& manifest_;
  TrialTable table_;
  RunList runs_;
  TimingCheck timings_;
  Saved saved_ = 0;
  bool with_area_ = false;
  std::int64_t written_ = 0;
};

std::string digest_of_contents(const Manifest& manifest, const Inventory& inventory) {
  Digest digest;
  digest.add(manifest.digest());
  for (const Inventory::MatchingBlock& match : inventory.blocks())
    digest.add(match.path.filename().string());
  return digest.hex().substr(0, 16);
}

// Null if the file is missing or unreadable.
Json stored_attribute(const fs::path& path, const char* name) {
  try {
    return exists(path) ? Group::open(path).attribute(name) : Json();
  } catch (const Hdf5Error&) {
    return {};
  }
}

void keep_previous(const Folder& folder, const std::string& new_contents) {
  const fs::path old = folder.results();
  if (!exists(old) || stored_attribute(old, "missing_trials") > 0) return;
  const Json contents = stored_attribute(old, "contents");
  if (contents == new_contents) return;
  // The name comes from a file, so it is hashed rather than trusted.
  const std::string name =
      Digest().add(contents.is_null() ? current_time() : contents.dump()).hex();
  const fs::path kept = folder.previous() / fmt::format("results-{:.16}.h5", name);
  create_directories(folder.previous());
  std::error_code error;
  create_hard_link(old, kept, error);
  if (error && !exists(kept)) rename(old, kept);
}

}  // namespace

void merge_parts(const Folder& folder, std::string_view experiment_bytes, const Manifest& manifest,
                 const Inventory& inventory) {
  check_folder_format(folder);
  const std::string contents = digest_of_contents(manifest, inventory);
  AtomicFile results(folder.results(), experiment_bytes);
  try {
    const Group file = Group::open_to_write(results.temporary());
    file.set("format_version", format_version);
    file.set("created", current_time());
    file.set("contents", contents);
    Merger merger(file, manifest, inventory);
    for (PartReader reader(manifest, inventory); !reader.done();) merger.add(reader.next());
    merger.finish();
    file.flush();
  } catch (const Hdf5Error& error) {
    results.fail(error.what());
  }
  keep_previous(folder, contents);
  results.commit();
}

bool is_merged(const Folder& folder, const Manifest& manifest, const Inventory& inventory) {
  return stored_attribute(folder.results(), "contents") == digest_of_contents(manifest, inventory);
}

void check_folder_format(const Folder& folder) {
  for (const fs::path& path : {folder.results(), folder.experiment()}) {
    const Json version = stored_attribute(path, "format_version");
    if (version.is_number() && version > format_version) check_format(Group::open(path), path);
  }
}

}  // namespace bubblecover
