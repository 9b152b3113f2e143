#include "bubblecover/map/readers/ros_yaml.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>

#include "bubblecover/io/detail/yaml.hpp"
#include "bubblecover/io/table.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {
namespace {

class YamlKeys {
 public:
  explicit YamlKeys(const Source& source) : source_(source) {
    YAML::Node root;
    try {
      root = YAML::Load(for_yaml_cpp(source.bytes));
    } catch (const YAML::Exception& error) {
      fail(error.mark, "not valid YAML: " + excerpt(error.msg));
    }
    if (!root.IsMap()) source.fail("a ROS map is YAML with keys such as image and resolution");
    for (const auto& entry : root) {
      const std::string key = lower_case(entry.first.Scalar());
      if (values_.emplace(key, Value{entry.second, entry.first.Mark()}).second) continue;
      fail(entry.first.Mark(), fmt::format("the key \"{}\" appears twice", excerpt(key)));
    }
  }

  bool has(const std::string& key) const { return values_.contains(key); }

  const YAML::Node& at(const std::string& key) const {
    if (!has(key)) source_.fail(fmt::format("a ROS map needs the key \"{}\"", key));
    return values_.at(key).node;
  }

  double number(const std::string& key, double low, double high, std::string_view rule) const {
    const auto value = cell_number(at(key).Scalar());
    if (!value || *value < low || *value > high) must(key, rule);
    return *value;
  }

  /// In lower case.
  std::string choice(const std::string& key, std::initializer_list<std::string_view> names) const {
    std::string word = lower_case(at(key).Scalar());
    if (std::ranges::count(names, word) == 0)
      must(key, fmt::format("one of {}", fmt::join(names.begin(), names.end(), ", ")));
    return word;
  }

  [[noreturn]] void must(const std::string& key, std::string_view rule) const {
    const std::string value =
        at(key).IsScalar() ? fmt::format(" is \"{}\"; it", excerpt(at(key).Scalar())) : "";
    fail(values_.at(key).mark, fmt::format("{}{} must be {}", key, value, rule));
  }

 private:
  struct Value {
    YAML::Node node;
    YAML::Mark mark;
  };

  [[noreturn]] void fail(const YAML::Mark& mark, std::string_view message) const {
    throw InputError(fmt::format("{}:{}: {}", source_.name, mark.line + 1, message));
  }

  const Source& source_;
  std::map<std::string, Value> values_;
};

void read_origin(const YamlKeys& keys, RosYaml& yaml, std::vector<std::string>& warnings) {
  constexpr std::string_view rule = "[x, y, yaw]: three finite numbers, with decimal points";
  const YAML::Node& origin = keys.at("origin");
  if (!origin.IsSequence() || origin.size() != 3) keys.must("origin", rule);
  const auto number = [&](int i) {
    const auto value = cell_number(origin[i].Scalar());
    if (!value) keys.must("origin", rule);
    return *value;
  };
  yaml.origin = {number(0), number(1)};
  // map_saver writes this for a map whose orientation was never set.
  if (lower_case(origin[2].Scalar()).ends_with("nan")) {
    warnings.emplace_back("the origin's yaw is not a number, and is taken as 0");
  } else {
    yaml.yaw = number(2);
  }
}

}  // namespace

RosYaml parse_ros_yaml(const Source& source, std::vector<std::string>& warnings) {
  const YamlKeys keys(source);
  RosYaml yaml;
  yaml.image = keys.at("image").Scalar();
  if (yaml.image.empty()) keys.must("image", "the name of a file");
  yaml.resolution = keys.number("resolution", 1e-9, 1e9, "a number of metres above 0");
  read_origin(keys, yaml, warnings);
  const std::string negate = keys.choice("negate", {"0", "1", "false", "true"});
  yaml.negate = negate == "1" || negate == "true";
  yaml.occupied_thresh = keys.number("occupied_thresh", 0, 1, "a number from 0 to 1");
  yaml.free_thresh =
      keys.number("free_thresh", 0, yaml.occupied_thresh, "a number from 0 to occupied_thresh");
  yaml.is_raw = keys.has("mode") && keys.choice("mode", {"trinary", "scale", "raw"}) == "raw";
  return yaml;
}

}  // namespace bubblecover::detail
