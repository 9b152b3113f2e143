#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "bubblecover/io/json.hpp"

namespace bubblecover {

/// Written by the build. `sources` is a digest of the program's source files, so two builds with
/// the same one are the same program, with or without git.
namespace build {
extern const char* const version;
extern const char* const commit;
extern const char* const sources;
extern const char* const compiler;
}  // namespace build

/// Describes this run: version, commit, sources, compiler, host, cpu, simd and threads.
Json provenance(int threads);

/// The same keys for several runs together. Differing texts are listed, and threads is the maximum.
Json joint_provenance(const std::vector<Json>& runs);

/// Numbers distinct runs in the order in which they are met.
class RunList {
 public:
  std::int64_t number_of(const Json& run);
  std::vector<Json> all() const;

 private:
  /// By the run's JSON text.
  std::map<std::string, std::int64_t> numbers_;
};

/// ISO 8601, in UTC.
std::string current_time();

}  // namespace bubblecover
