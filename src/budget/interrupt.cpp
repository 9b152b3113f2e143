#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {

InterruptScope*& InterruptScope::current() {
  thread_local InterruptScope* scope = nullptr;
  return scope;
}

bool InterruptScope::is_due() {
  constexpr double seconds_between_checks = 0.05;
  if (stop_ != nullptr && *stop_) return true;
  if (!seconds_ && !should_stop_) return false;
  const double passed = std::chrono::duration<double>(Clock::now() - began_).count();
  if (seconds_) return passed >= *seconds_;
  if (passed < last_check_ + seconds_between_checks) return false;
  last_check_ = passed;
  return should_stop_();
}

}  // namespace bubblecover
