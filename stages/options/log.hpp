#pragma once

#include <functional>
#include <string>

namespace bubblecover {

/// Receives one line for the user. A warning begins with "warning: ".
using Log = std::function<void(const std::string&)>;

}  // namespace bubblecover
