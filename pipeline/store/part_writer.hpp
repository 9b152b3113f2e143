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

/// Saves finished trials as parts every few seconds and compacts them, on a thread of its own,
/// which is the only one to use HDF5 while it lives. It holds up the workers rather than let
/// unsaved trials pile up.
class PartWriter {
 public:
  /// Calls `report_progress` about ten times a second with the number of trials added. Sets `stop`
  /// if it cannot save.
  PartWriter(std::filesystem::path folder, const Manifest& manifest, Json provenance,
             std::atomic<bool>& stop, std::function<void(std::int64_t)> report_progress, Log warn);
  ~PartWriter();

  /// For any thread.
  void add(const Trial& trial, Outcome outcome);

  /// Saves the rest, and returns the number of trials saved in all. Throws what kept it from
  /// saving.
  std::int64_t finish();

 private:
  struct Batch {
    std::vector<std::pair<std::int64_t, Outcome>> rows;
    std::size_t bytes = 0;
  };

  void write_loop();
  void save(Batch batch);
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
