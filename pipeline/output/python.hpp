#pragma once

#include <string>
#include <vector>

namespace bubblecover {

/// Runs a module of the Python package, and returns its exit status. Throws std::runtime_error,
/// saying how to install the package, if no interpreter has it.
int run_python_module(const std::string& module, const std::vector<std::string>& arguments);

}  // namespace bubblecover
