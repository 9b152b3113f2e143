#include "bubblecover/pipeline/config/installation.hpp"

#include <dlfcn.h>

namespace bubblecover {
namespace {

std::filesystem::path find_data_folder() {
  // Locate it from this library's path, since the executable may be a user's own.
  static const char in_this_library = 0;
  Dl_info library{};
  dladdr(&in_this_library, &library);
  const auto folder = std::filesystem::weakly_canonical(library.dli_fname).parent_path();
  // The library is in either lib/ or a subfolder such as lib/x86_64-linux-gnu/.
  const auto one_up = folder.parent_path() / "share/bubblecover";
  const auto two_up = folder.parent_path().parent_path() / "share/bubblecover";
  return !exists(one_up) && exists(two_up) ? two_up : one_up;
}

}  // namespace

std::filesystem::path data_folder() {
  static const std::filesystem::path folder = find_data_folder();
  return folder;
}

std::filesystem::path find_config(const std::string& name) {
  std::filesystem::path path = name;
  std::error_code ignored;
  if (exists(path, ignored) && !is_directory(path, ignored)) return path;
  const std::filesystem::path bundled = bundled_configs() / (name + ".json");
  return path.is_relative() && exists(bundled, ignored) ? bundled : path;
}

Launch& launch() {
  static Launch current{{std::filesystem::read_symlink("/proc/self/exe")}, ""};
  return current;
}

}  // namespace bubblecover
