#include "bubblecover/pipeline/output/joint_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/output/export.hpp"

namespace bubblecover {
namespace {

constexpr std::int64_t nanoseconds_per_second = 1'000'000'000;

// In whole nanoseconds, as ROS has them, and strictly ascending, as its controllers demand. The
// last is the end rounded up, where the trajectory is at its goal.
std::vector<std::int64_t> sample_nanoseconds(const Trajectory& trajectory, double rate) {
  if (duration(trajectory) > 2e9)
    throw InputError("the trajectory lasts longer than a ROS duration can be; raise its limits");
  const double end = std::ceil(duration(trajectory) * nanoseconds_per_second);
  const double step = std::max(1.0, nanoseconds_per_second / rate);
  std::vector<std::int64_t> times;
  double time = 0;
  while (time < end) {
    times.push_back(static_cast<std::int64_t>(time));
    time = std::round(static_cast<double>(times.size()) * step);
  }
  times.push_back(static_cast<std::int64_t>(end));
  return times;
}

double in_seconds(std::int64_t nanoseconds) {
  return static_cast<double>(nanoseconds) / nanoseconds_per_second;
}

// Without a point, YAML reads 1e-05 as text, and ROS 2 refuses a whole number for a float.
std::string as_float(double number) {
  std::string text = fmt::to_string(number + 0.0);
  if (text.find('.') == std::string::npos) text.insert(std::min(text.find('e'), text.size()), ".0");
  return text;
}

std::string as_floats(const std::vector<double>& numbers) {
  std::vector<std::string> texts(numbers.size());
  std::ranges::transform(numbers, texts.begin(), as_float);
  return fmt::format("[{}]", fmt::join(texts, ", "));
}

std::string as_ros_time(std::int64_t nanoseconds, int ros_version) {
  return fmt::format(R"({{"{}": {}, "{}": {}}})", ros_version == 1 ? "secs" : "sec",
                     nanoseconds / nanoseconds_per_second, ros_version == 1 ? "nsecs" : "nanosec",
                     nanoseconds % nanoseconds_per_second);
}

}  // namespace

void write_joint_csv(const Trajectory& trajectory, std::span<const JointLabel> joints, double rate,
                     std::ostream& out) {
  out << 't';
  for (const char* suffix : {"", "_velocity", "_acceleration"}) {
    for (const JointLabel& joint : joints) out << ',' << csv_cell(joint.name + suffix);
  }
  for (const std::int64_t time : sample_nanoseconds(trajectory, rate)) {
    out << fmt::format("\n{}", in_seconds(time));
    for (int derivative = 0; derivative < 3; ++derivative) {
      for (const double value : evaluate(trajectory, in_seconds(time), derivative))
        out << fmt::format(",{}", value + 0.0);
    }
  }
  out << '\n';
}

void write_joint_trajectory(const Trajectory& trajectory, std::span<const JointLabel> joints,
                            double rate, int ros_version, std::ostream& out) {
  std::vector<std::string> names;
  for (const JointLabel& joint : joints) names.push_back(compact(joint.name));
  // A stamp of zero means that the motion starts when the message arrives.
  out << fmt::format(R"({{"header": {{"stamp": {}, "frame_id": ""}},)", as_ros_time(0, ros_version))
      << fmt::format("\n \"joint_names\": [{}],\n \"points\": [", fmt::join(names, ", "));
  const char* separator = "\n";
  for (const std::int64_t time : sample_nanoseconds(trajectory, rate)) {
    const auto values = [&](int derivative) {
      return as_floats(evaluate(trajectory, in_seconds(time), derivative));
    };
    out << std::exchange(separator, ",\n")
        << fmt::format(R"(  {{"positions": {}, "velocities": {}, "accelerations": {}, )"
                       R"("effort": [], "time_from_start": {}}})",
                       values(0), values(1), values(2), as_ros_time(time, ros_version));
  }
  out << "\n ]}\n";
}

}  // namespace bubblecover
