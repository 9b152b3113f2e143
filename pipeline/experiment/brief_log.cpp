#include "bubblecover/pipeline/experiment/brief_log.hpp"

#include <fmt/format.h>

namespace bubblecover {
namespace {

constexpr std::size_t max_logged_maps = 10;
constexpr std::size_t max_logged_warnings = 10;
constexpr double seconds_between_progress = 5;

}  // namespace

BriefLog::BriefLog(Log log, std::size_t maps)
    : log_(std::move(log)), is_brief_(maps > max_logged_maps) {}

void BriefLog::add(const std::string& line) {
  if (!is_brief_ || (line.starts_with("warning: ") && ++warnings_ <= max_logged_warnings))
    log_(line);
}

Log BriefLog::as_log() {
  return [this](const std::string& line) { add(line); };
}

void BriefLog::progress(std::size_t done, std::size_t total, const char* what) {
  if (!is_brief_ || since_progress_.seconds() < seconds_between_progress) return;
  log_(fmt::format("{}/{} {}", done, total, what));
  since_progress_ = Stopwatch();
}

void BriefLog::finish() const {
  if (warnings_ > max_logged_warnings)
    log_(fmt::format("warning: {} more warnings are not shown", warnings_ - max_logged_warnings));
}

}  // namespace bubblecover
