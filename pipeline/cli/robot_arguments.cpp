#include "bubblecover/pipeline/cli/robot_arguments.hpp"

#include <fmt/format.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/installation.hpp"

namespace bubblecover::cli {
namespace {

// Empty if there is none. A file of the user's takes precedence.
std::filesystem::path bundled_robot_file(const std::string& name, const char* extension) {
  std::error_code ignored;
  std::filesystem::path file = bundled_robots() / (name + extension);
  const bool is_own =
      std::filesystem::is_regular_file(name, ignored) || name.find('/') != std::string::npos;
  return is_own || !is_regular_file(file, ignored) ? std::filesystem::path() : file;
}

}  // namespace

bool names_robot(const std::string& name) {
  const std::string extension = lower_case(std::filesystem::path(name).extension().string());
  if (extension == ".urdf" || extension == ".xacro") return true;
  if (extension != ".xml") return !bundled_robot_file(name, ".urdf").empty();
  std::string start(4096, '\0');
  std::ifstream(name, std::ios::binary).read(start.data(), std::ssize(start));
  return start.find("<robot") != std::string::npos;
}

void add_robot_options(const RobotArguments& arguments, Json& flat) {
  if (arguments.urdf.empty()) return;
  if (flat.contains("robot_radius"))
    throw InputError("--radius is for a ball; a robot from a URDF takes --padding");
  Json robot{{"urdf", arguments.urdf}};
  if (std::filesystem::path urdf = bundled_robot_file(arguments.urdf, ".urdf"); !urdf.empty()) {
    log_line(fmt::format("{} is the bundled robot {}", arguments.urdf, urdf.string()));
    robot["urdf"] = urdf.string();
    robot["srdf"] = urdf.replace_extension(".srdf").string();
    robot["joint_limits"] = urdf.replace_filename("joint_limits.yaml").string();
  }
  if (!arguments.srdf.empty()) robot["srdf"] = arguments.srdf;
  if (!arguments.joint_limits.empty()) robot["joint_limits"] = arguments.joint_limits;
  if (!arguments.group.empty()) robot["group"] = arguments.group;
  if (arguments.padding) robot["padding"] = *arguments.padding;
  flat["robot"] = std::move(robot);
  if (arguments.request.empty()) return;
  const std::filesystem::path request = bundled_robot_file(arguments.request, ".yaml");
  flat["queries"] = {{"path", request.empty() ? arguments.request : request.string()}};
}

}  // namespace bubblecover::cli
