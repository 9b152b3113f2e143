#pragma once

#include <cstdint>
#include <string>

#include "bubblecover/budget/stopwatch.hpp"

namespace bubblecover {

/// "1200/5000 trials, 24%, 310/s, 12 s left".
std::string describe_progress(std::int64_t done, std::int64_t total, double seconds);

/// Progress on standard error: a bar on a terminal, and elsewhere a plain line now and then.
class Progress {
 public:
  explicit Progress(std::int64_t total);
  /// Prints the final count.
  ~Progress();

  void update(std::int64_t done);

 private:
  void show() const;

  std::int64_t total_;
  std::int64_t done_ = 0;
  bool on_terminal_;
  Stopwatch running_;
  double next_line_ = 2;
};

}  // namespace bubblecover
