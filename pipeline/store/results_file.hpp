#pragma once

#include <filesystem>
#include <vector>

#include "bubblecover/pipeline/experiment/manifest.hpp"
#include "bubblecover/pipeline/store/hdf5.hpp"

namespace bubblecover {

/// Consecutive rows of a result.
struct Rows {
  std::vector<Column> columns;
  std::vector<Trial> trials;
  /// With the arrays that were saved for every trial.
  std::vector<Outcome> outcomes;
};

/// A results.h5, read a few rows at a time.
class ResultsFile {
 public:
  /// Takes an output folder or the file itself. Throws InputError if it cannot be read.
  explicit ResultsFile(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }
  const Group& root() const { return root_; }
  const Manifest& manifest() const { return manifest_; }
  std::size_t size() const { return size_; }

  /// Warnings about the results, each a sentence without a final full stop.
  std::vector<std::string> warnings() const;

  Rows read(std::size_t first, std::size_t count, bool with_arrays) const;

  /// Calls `visit(rows)` for all rows in order.
  template <class Visit>
  void for_each_block(bool with_arrays, Visit visit) const {
    for_each_block(0, size_, with_arrays, visit);
  }

  /// The same for `count` rows from `first`.
  template <class Visit>
  void for_each_block(std::size_t first, std::size_t count, bool with_arrays, Visit visit) const {
    const std::size_t block = with_arrays ? rows_with_arrays() : max_block_rows;
    for (const std::size_t end = first + count; first < end; first += block) {
      visit(read(first, std::min(block, end - first), with_arrays));
    }
  }

 private:
  static constexpr std::size_t max_block_rows = 16'384;

  std::size_t rows_with_arrays() const;

  std::filesystem::path path_;
  Group root_;
  Manifest manifest_;
  std::size_t size_ = 0;
};

}  // namespace bubblecover
