#pragma once

#include <string>
#include <vector>

namespace bubblecover {

struct ProcessResult {
  /// As a shell gives it: 127 if the program was not found, 128 and up after a signal.
  int status = 0;
  std::string output;
};

enum class Capture { nothing, output, output_and_errors };

/// Runs a program from the PATH, with no shell, and waits for it. It does not get the
/// variables whose NAME=VALUE begins with one of `hidden`.
ProcessResult run_process(const std::vector<std::string>& command, Capture capture,
                          const std::vector<std::string>& hidden = {});

}  // namespace bubblecover
