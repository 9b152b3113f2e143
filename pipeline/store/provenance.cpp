#include "bubblecover/pipeline/store/provenance.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/utsname.h>

#include <array>
#include <ctime>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "bubblecover/geometry/simd.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

std::string cpu_name(const utsname& system) {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return system.machine;
}

}  // namespace

Json provenance(int threads) {
  utsname system{};
  uname(&system);
  return {{"version", build::version},   {"commit", build::commit}, {"sources", build::sources},
          {"compiler", build::compiler}, {"host", system.nodename}, {"cpu", cpu_name(system)},
          {"simd", simd_target()},       {"threads", threads}};
}

Json joint_provenance(const std::vector<Json>& runs) {
  Json joint = runs.front();
  for (const auto& [key, value] : joint.items()) {
    std::set<std::string> texts;
    for (const Json& run : runs) {
      const Json own = run.value(key, value);
      if (own.is_string()) texts.insert(own.get<std::string>());
      value = std::max(value, own);
    }
    if (!texts.empty()) value = fmt::format("{}", fmt::join(texts, ", "));
  }
  return joint;
}

std::int64_t RunList::number_of(const Json& run) {
  return numbers_.try_emplace(compact(run), std::ssize(numbers_)).first->second;
}

std::vector<Json> RunList::all() const {
  std::vector<Json> runs(numbers_.size());
  for (const auto& [text, number] : numbers_) runs[number] = Json::parse(text);
  return runs;
}

std::string current_time() {
  const std::time_t now = std::time(nullptr);
  std::tm utc{};
  gmtime_r(&now, &utc);
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%FT%TZ", &utc)};
}

}  // namespace bubblecover
