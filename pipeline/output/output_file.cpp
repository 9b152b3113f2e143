#include "bubblecover/pipeline/output/output_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"

namespace bubblecover {

void write_output(const std::filesystem::path& path, const std::filesystem::path& results,
                  const std::function<void(std::ostream&)>& write) {
  if (exists(path) && equivalent(results, path))
    throw InputError("--out names the results themselves, which that would destroy");
  // A pipe or a device must not be replaced, and a link must stay one.
  std::optional<AtomicFile> file;
  if (!exists(path) || is_regular_file(symlink_status(path))) file.emplace(path);
  std::ofstream out(file ? file->temporary() : path, std::ios::binary);
  if (out) write(out);
  out.close();
  if (!out)
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", path.string(), std::strerror(errno)));
  if (file) file->commit();
}

}  // namespace bubblecover
