#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {

InterruptScope*& InterruptScope::current() {
  thread_local InterruptScope* scope = nullptr;
  return scope;
}

bool InterruptScope::is_due() {
  constexpr double seconds_between_questions = 0.05;
  if (stop_ != nullptr && *stop_) return true;
  if (!seconds_ && !should_stop_) return false;
  const double passed = std::chrono::duration<double>(Clock::now() - began_).count();
  if (seconds_) return passed >= *seconds_;
  if (passed < last_asked_ + seconds_between_questions) return false;
  last_asked_ = passed;
  return should_stop_();
}

}  // namespace bubblecover
