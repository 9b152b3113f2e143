#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>

namespace bubblecover {

/// What a planner has spent so far.
struct Effort {
  std::int64_t field_queries = 0;
  std::int64_t iterations = 0;
  std::int64_t bubbles = 0;
  /// Calls to the field, each of one or more queries.
  std::int64_t field_calls = 0;
};

/// Thrown out of a planner that an `InterruptScope` ends.
class Interrupted : public std::runtime_error {
 public:
  Interrupted() : std::runtime_error("planning was interrupted") {}
};

/// While this object exists, planners on this thread throw `Interrupted` soon after `stop` is set
/// or `seconds` have passed. Unlike a budget, it leaves no result.
class InterruptScope {
 public:
  InterruptScope(const std::atomic<bool>* stop, std::optional<double> seconds)
      : stop_(stop), seconds_(seconds), outer_(std::exchange(current(), this)) {}
  /// For a caller that must poll for a stop request. `should_stop` is called on this thread, about
  /// twenty times a second.
  explicit InterruptScope(std::function<bool()> should_stop)
      : InterruptScope(nullptr, std::nullopt) {
    should_stop_ = std::move(should_stop);
  }
  ~InterruptScope() { current() = outer_; }
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

  /// While this object exists, the time limit of this thread's scope stands still; a request to
  /// stop is still obeyed. It is for work that many trials share.
  class Pause {
   public:
    Pause();
    ~Pause();
    Pause(const Pause&) = delete;
    Pause& operator=(const Pause&) = delete;

   private:
    /// Null if there is no scope, or it is paused already.
    InterruptScope* scope_;
    std::chrono::steady_clock::time_point began_;
  };

  /// The time spent in pauses that have ended.
  double seconds_paused() const { return seconds_paused_; }

  /// The last value passed to `note` on this thread.
  const Effort& effort() const { return effort_; }

  /// Whether this thread has an InterruptScope.
  static bool is_active() { return current() != nullptr; }

  static void note(const Effort& effort) {
    if (InterruptScope* scope = current()) scope->effort_ = effort;
  }

  /// Call this in a planner's loop; it throws Interrupted when it is time to stop. Reading the
  /// clock costs about as much as a field query, so only one call in `every` checks.
  static void poll(unsigned every = 64) {
    if (InterruptScope* scope = current()) scope->count_poll(every);
  }

  /// `note` and `poll`, a little quicker.
  static void note_and_poll(const Effort& effort) {
    if (InterruptScope* scope = current()) {
      scope->effort_ = effort;
      scope->count_poll(64);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  void count_poll(unsigned every) {
    if (++polls_ % every == 0 && is_due()) throw Interrupted();
  }

  // Not inline, since each shared library might then get one of its own.
  static InterruptScope*& current();

  bool is_due();

  const std::atomic<bool>* stop_;
  std::optional<double> seconds_;
  std::function<bool()> should_stop_;
  double last_check_ = 0;
  InterruptScope* outer_;
  Clock::time_point began_ = Clock::now();
  unsigned polls_ = 0;
  Effort effort_;
  bool is_paused_ = false;
  double seconds_paused_ = 0;
};

}  // namespace bubblecover
