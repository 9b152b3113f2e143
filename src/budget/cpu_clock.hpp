#pragma once

#include <algorithm>
#include <ctime>

namespace bubblecover {

/// The CPU time that this thread has used. It is a system call of about a microsecond, so read it
/// outside the span that the wall clock measures.
inline double thread_cpu_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// The CPU time since the reading `began`, of a span that took `wall_seconds`. One thread cannot
/// have used more than that, so any excess is the cost of the readings.
inline double cpu_seconds_since(double began, double wall_seconds) {
  return std::min(thread_cpu_seconds() - began, wall_seconds);
}

}  // namespace bubblecover
