#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace bubblecover {

/// share/bubblecover, in the build folder or wherever the library is installed.
std::filesystem::path data_folder();

inline std::filesystem::path bundled_configs() { return data_folder() / "configs"; }
inline std::filesystem::path bundled_robots() { return bundled_configs() / "robots"; }

/// `name` if that is a file, and else the bundled config of that name, such as "demo", if any.
std::filesystem::path find_config(const std::string& name);

/// How this process was started, for the commands that start another.
struct Launch {
  /// The command line that starts this program again.
  std::vector<std::string> command;
  /// The path of the Python interpreter, if this process is one.
  std::string python;
};

Launch& launch();

}  // namespace bubblecover
