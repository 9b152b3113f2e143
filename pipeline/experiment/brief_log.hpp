#pragma once

#include <cstddef>
#include <string>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/stages/options/log.hpp"

namespace bubblecover {

/// Keeps the messages about a study of many maps short enough to read. With few maps it passes on
/// every line. With many it passes on only the first warnings, and shows the progress instead.
class BriefLog {
 public:
  BriefLog(Log log, std::size_t maps);

  bool is_brief() const { return is_brief_; }
  void add(const std::string& line);
  /// Valid while this object lives.
  Log as_log();
  /// Says, every few seconds, that `done` of `total` `what` are done.
  void progress(std::size_t done, std::size_t total, const char* what);
  /// Says how many warnings were left out.
  void finish() const;

 private:
  Log log_;
  bool is_brief_;
  std::size_t warnings_ = 0;
  Stopwatch since_progress_;
};

}  // namespace bubblecover
