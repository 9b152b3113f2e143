#include "bubblecover/geometry/simd.hpp"

#include <hwy/highway.h>

#include <cstdint>
#include <stdexcept>

namespace bubblecover {
namespace {

// Read once, since Highway reports only the chosen target after use_simd_target().
const std::vector<std::int64_t>& available_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : available_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

std::string simd_target() { return hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()); }

void use_simd_target(const std::string& name) {
  for (const std::int64_t target : available_targets()) {
    if (name != hwy::TargetName(target)) continue;
    hwy::SetSupportedTargetsForTest(target);
    return;
  }
  throw std::invalid_argument("this machine has no SIMD target named " + name);
}

}  // namespace bubblecover
