#pragma once

#include <vector>

#include "bubblecover/pipeline/store/inventory.hpp"

namespace bubblecover {

/// Reads the trials of an inventory in the order of the results, in memory that does not grow with
/// their number. It follows them if another process compacts their parts meanwhile.
class PartReader {
 public:
  struct Window {
    std::vector<Trial> trials;
    /// The `run` of each is an index into `runs`.
    std::vector<Outcome> outcomes;
    std::vector<Json> runs;
  };

  PartReader(const Manifest& manifest, const Inventory& inventory);

  bool done() const { return end_ == manifest_.trials(); }
  /// The next consecutive rows, without those that are missing. Throws Hdf5Error if parts are gone.
  Window next();

 private:
  bool overlaps_window(const Inventory::MatchingBlock& match) const;
  void advance();
  Window read() const;
  void gather(const Part& part, const Inventory::MatchingBlock& match, Window& window) const;

  const Manifest& manifest_;
  const Inventory& requested_;
  /// A copy that is scanned again when parts move. It may have more trials than `requested_`.
  Inventory latest_;
  /// The rows of the latest window.
  std::int64_t first_ = 0;
  std::int64_t end_ = 0;
};

}  // namespace bubblecover
