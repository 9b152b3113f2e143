#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {

InterruptScope*& InterruptScope::current() {
  thread_local InterruptScope* scope = nullptr;
  return scope;
}

InterruptScope::Pause::Pause() : scope_(current()), began_(Clock::now()) {
  if (scope_ != nullptr && std::exchange(scope_->is_paused_, true)) scope_ = nullptr;
}

InterruptScope::Pause::~Pause() {
  if (scope_ == nullptr) return;
  scope_->is_paused_ = false;
  scope_->seconds_paused_ += std::chrono::duration<double>(Clock::now() - began_).count();
}

bool InterruptScope::is_due() {
  constexpr double seconds_between_checks = 0.05;
  if (stop_ != nullptr && *stop_) return true;
  if (!seconds_ && !should_stop_) return false;
  const double passed = std::chrono::duration<double>(Clock::now() - began_).count();
  if (seconds_) return !is_paused_ && passed - seconds_paused_ >= *seconds_;
  if (passed < last_check_ + seconds_between_checks) return false;
  last_check_ = passed;
  return should_stop_();
}

}  // namespace bubblecover
