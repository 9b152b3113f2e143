#include "bubblecover/pipeline/output/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace bubblecover {
namespace {

std::string describe_time(double seconds) {
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  const std::int64_t whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
}

int terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string describe_progress(std::int64_t done, std::int64_t total, double seconds) {
  std::string text = fmt::format("{}/{} trials, {}%", done, total, 100 * done / total);
  if (done == 0) return text;
  const double rate = static_cast<double>(done) / seconds;
  text += fmt::format(", {:.{}f}/s, ", rate, rate < 10 ? 2 : 0);
  if (done == total) return text + "took " + describe_time(seconds);
  return text + describe_time(static_cast<double>(total - done) / rate) + " left";
}

Progress::Progress(std::int64_t total) : total_(total), on_terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  show();
  if (on_terminal_) std::fputc('\n', stderr);
}

void Progress::update(std::int64_t done) {
  done_ = done;
  const double now = running_.seconds();
  if (!on_terminal_ && (now < next_line_ || done == total_)) return;
  // The interval grows, so that the log of a long job stays short.
  next_line_ = now + std::clamp(now / 2, 2.0, 60.0);
  show();
}

void Progress::show() const {
  std::string line = describe_progress(done_, total_, running_.seconds());
  if (on_terminal_) {
    const int columns = terminal_columns();
    const std::int64_t width = std::clamp(columns - 58, 5, 40);
    const std::string filled(width * done_ / total_, '#');
    line = fmt::format("[{:-<{}}] {}", filled, width, line);
    line = fmt::format("\r{:.{}}\x1b[K", line, columns - 1);
  } else {
    line += '\n';
  }
  std::fputs(line.c_str(), stderr);
}

}  // namespace bubblecover
