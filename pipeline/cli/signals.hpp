#pragma once

#include <atomic>

namespace bubblecover::cli {

/// While this object exists, Ctrl-C, SIGTERM and SIGHUP set a flag instead of ending the process. A
/// second Ctrl-C does end it.
class StopSignals {
 public:
  StopSignals();
  ~StopSignals();
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;

  static std::atomic<bool>& flag();
};

}  // namespace bubblecover::cli
