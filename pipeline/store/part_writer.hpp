#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <filesystem>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "bubblecover/pipeline/store/compaction.hpp"

namespace bubblecover {

/// Saves finished trials as parts every few seconds and compacts them, on a background thread. No
/// other thread may use HDF5 meanwhile. `add` blocks while too many trials are unsaved.
class PartWriter {
 public:
  /// Calls `report_progress` about ten times a second with the number of trials added. Sets `stop`
  /// if it cannot save.
  PartWriter(std::filesystem::path folder, const Manifest& manifest, Json provenance,
             std::atomic<bool>& stop, std::function<void(std::int64_t)> report_progress, Log warn);
  ~PartWriter();

  /// Thread-safe.
  void add(const Trial& trial, Outcome outcome);

  /// Saves the remaining trials, and returns the total saved. Rethrows any failure to save.
  std::int64_t finish();

 private:
  struct Batch {
    std::vector<std::int64_t> rows;
    std::vector<Outcome> outcomes;
    std::size_t bytes = 0;
  };

  void write_loop();
  void save(Batch& batch);
  void close();

  std::filesystem::path folder_;
  const Manifest& manifest_;
  Json provenance_;
  std::atomic<bool>& stop_;
  std::function<void(std::int64_t)> report_progress_;
  RunCompactor compactor_;

  std::mutex mutex_;
  std::condition_variable changed_;
  Batch pending_;
  std::int64_t added_ = 0;
  bool closing_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace bubblecover
