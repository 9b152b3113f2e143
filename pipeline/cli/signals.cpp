#include "bubblecover/pipeline/cli/signals.hpp"

#include <array>
#include <csignal>

namespace bubblecover::cli {
namespace {

using Action = struct sigaction;

constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};

std::atomic<bool> stop_requested = false;
std::array<Action, stop_signals.size()> former_actions;

}  // namespace

StopSignals::StopSignals() {
  stop_requested = false;
  for (std::size_t i = 0; i < stop_signals.size(); ++i) {
    sigaction(stop_signals[i], nullptr, &former_actions[i]);
    // Keep ignoring SIGHUP under nohup.
    if (stop_signals[i] == SIGHUP && former_actions[i].sa_handler == SIG_IGN) continue;
    Action action{};
    action.sa_handler = [](int /*signal*/) { stop_requested = true; };
    action.sa_flags = static_cast<int>(SA_RESTART | (stop_signals[i] == SIGINT ? SA_RESETHAND : 0));
    sigaction(stop_signals[i], &action, nullptr);
  }
}

StopSignals::~StopSignals() {
  for (std::size_t i = 0; i < stop_signals.size(); ++i) {
    sigaction(stop_signals[i], &former_actions[i], nullptr);
  }
}

std::atomic<bool>& StopSignals::flag() { return stop_requested; }

}  // namespace bubblecover::cli
