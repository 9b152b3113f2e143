#include "bubblecover/pipeline/store/field_cache.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

// A file is the field's bytes, followed by their SHA-256.
constexpr std::size_t checksum_size = 64;

// The bytes are a raw memory image, so the file name depends on the build too.
std::filesystem::path field_file(const std::filesystem::path& folder, const std::string& key) {
  return folder / fmt::format("{:.32}.field",
                              Digest().add(key).add(build::sources).add(build::compiler).hex());
}

std::string read_field_file(const std::filesystem::path& path) {
  std::string bytes = read_file(path, {.bytes = std::numeric_limits<std::int64_t>::max()});
  const std::size_t size = bytes.size() - std::min(bytes.size(), checksum_size);
  const std::string checksum = bytes.substr(size);
  bytes.resize(size);
  if (Digest().add_bytes(bytes).hex() != checksum) throw InputError(path.string() + " is damaged");
  return bytes;
}

}  // namespace

FieldCache folder_cache(const std::filesystem::path& folder, const Log& log) {
  const auto load = [=](const std::string& key) {
    const std::filesystem::path path = field_file(folder, key);
    try {
      std::error_code ignored;
      return exists(path, ignored) ? read_field_file(path) : "";
    } catch (const InputError& error) {
      log(fmt::format("warning: {}; the field is fitted again", error.what()));
      return std::string();
    }
  };
  const auto store = [=](const std::string& key, std::string bytes) {
    bytes += Digest().add_bytes(bytes).hex();
    try {
      AtomicFile(field_file(folder, key), bytes).commit();
      remove_abandoned_files(folder);
    } catch (const std::runtime_error& error) {
      log(fmt::format("warning: the field is not cached: {}", error.what()));
    }
  };
  return {load, store};
}

}  // namespace bubblecover
