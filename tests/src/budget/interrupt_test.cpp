#include "bubblecover/budget/interrupt.hpp"

#include <gtest/gtest.h>

#include <thread>

namespace bubblecover {
namespace {

TEST(InterruptScope, APauseSuspendsTheTimeLimitButNotARequestToStop) {
  std::atomic<bool> stop = false;
  const InterruptScope scope(&stop, /*seconds=*/0);
  {
    const InterruptScope::Pause pause;
    { const InterruptScope::Pause nested; }
    EXPECT_NO_THROW(InterruptScope::poll(1));
    stop = true;
    EXPECT_THROW(InterruptScope::poll(1), Interrupted);
    stop = false;
  }
  EXPECT_THROW(InterruptScope::poll(1), Interrupted);
}

TEST(InterruptScope, TheTimeOfAPauseDoesNotCountAfterwards) {
  const InterruptScope scope(nullptr, /*seconds=*/0.25);
  {
    const InterruptScope::Pause pause;
    std::this_thread::sleep_for(std::chrono::milliseconds(260));
  }
  EXPECT_GE(scope.seconds_paused(), 0.26);
  EXPECT_NO_THROW(InterruptScope::poll(1));
}

}  // namespace
}  // namespace bubblecover
