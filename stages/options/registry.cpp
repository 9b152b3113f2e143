#include "bubblecover/stages/options/registry.hpp"

#include "bubblecover/io/file.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {

std::string program_revision() {
  static const std::string revision =
      Digest().add_bytes(read_file("/proc/self/exe")).hex().substr(0, 16);
  return revision;
}

}  // namespace bubblecover
