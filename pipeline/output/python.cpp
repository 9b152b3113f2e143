#include "bubblecover/pipeline/output/python.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "bubblecover/io/process.hpp"
#include "bubblecover/pipeline/config/installation.hpp"

namespace bubblecover {
namespace {

std::vector<std::string> interpreters() {
  const char* chosen = std::getenv("BUBBLECOVER_PYTHON");
  if (chosen != nullptr && *chosen != '\0') return {chosen};
  if (!launch().python.empty()) return {launch().python};
  // A checkout's venv, the user's python3, and the system's, for which the Debian package installs
  // dependencies.
  return {(data_folder() / "../../venv/bin/python").lexically_normal(), "python3",
          "/usr/bin/python3"};
}

std::vector<std::string> command_for(const std::string& python, const std::string& code) {
  // On sys.path, the bundled package's folder replaces the working folder. OpenBLAS would start a
  // thread for each of the machine's cores, whatever the job was given.
  return {python, "-Bc",
          "import os, sys; os.environ.setdefault('OPENBLAS_NUM_THREADS', '1'); "
          "sys.path = [sys.argv.pop(1), *filter(None, sys.path)]; " +
              code,
          data_folder() / "python"};
}

}  // namespace

int run_python_module(const std::string& module, const std::vector<std::string>& arguments) {
  const std::string has_all =
      "from importlib.util import find_spec; sys.exit(not all(map(find_spec, "
      "'bubblecover numpy scipy h5py pandas matplotlib plotly'.split())))";
  for (const std::string& python : interpreters()) {
    if (run_process(command_for(python, has_all), Capture::output_and_errors).status != 0) continue;
    std::vector<std::string> command = command_for(
        python, fmt::format("import runpy; runpy.run_module('{}', run_name='__main__')", module));
    command.insert(command.end(), arguments.begin(), arguments.end());
    return run_process(command, Capture::nothing).status;
  }
  throw std::runtime_error(fmt::format(
      "{} lacks Python packages that this command needs. In a checkout run tools/setup, and else: "
      "pip install numpy scipy h5py pandas matplotlib plotly. BUBBLECOVER_PYTHON chooses the "
      "interpreter",
      interpreters().back()));
}

}  // namespace bubblecover
