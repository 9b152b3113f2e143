#include "bubblecover/io/file.hpp"

#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <memory>
#include <system_error>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover {
namespace {

using Chunk = std::array<char, 65536>;

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

// Passes each decompressed piece to `take`. The input may be several gzip files concatenated.
template <class Take>
void inflate_all(std::string_view bytes, std::string_view name, Take take) {
  z_stream stream{};
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> guard(&stream, inflateEnd);
  Chunk chunk;
  for (std::size_t used = 0;;) {
    const std::string_view input = bytes.substr(used, chunk.size());
    stream.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream.avail_in = static_cast<uInt>(input.size());
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    used += input.size() - stream.avail_in;
    take(std::string_view(chunk.data(), chunk.size() - stream.avail_out));
    if (status == Z_OK) continue;
    if (status == Z_STREAM_END && is_gzip(bytes.substr(used))) {
      inflateReset(&stream);
      continue;
    }
    // Tape archives pad with zeros.
    if (status == Z_STREAM_END && bytes.find_first_not_of('\0', used) == std::string::npos) return;
    throw InputError(fmt::format("{}: byte {}: the gzip data is {}", name, used,
                                 status == Z_BUF_ERROR ? "cut short" : "damaged"));
  }
}

}  // namespace

std::string read_file(const std::filesystem::path& path, const InputLimits& limits) {
  std::string bytes;
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) {
    limits.check_bytes(static_cast<double>(size), path.native());
    bytes.reserve(size);
  }
  std::ifstream file(path, std::ios::binary);
  Chunk chunk;
  while (file.read(chunk.data(), chunk.size()) || file.gcount() > 0) {
    limits.check_bytes(static_cast<double>(bytes.size() + file.gcount()), path.native());
    bytes.append(chunk.data(), file.gcount());
  }
  if (!file.eof()) {
    const std::string reason = std::generic_category().message(errno);
    throw InputError(fmt::format("{}: cannot read the file: {}", path.string(), reason));
  }
  return bytes;
}

std::string unzip(std::string bytes, std::string_view name, const InputLimits& limits) {
  if (!is_gzip(bytes)) return bytes;
  // The size that gzip records cannot be trusted, so a first pass only counts.
  std::size_t size = 0;
  inflate_all(bytes, name, [&](std::string_view piece) {
    size += piece.size();
    limits.check_bytes(static_cast<double>(size), name);
  });
  std::string contents;
  contents.reserve(size);
  inflate_all(bytes, name, [&](std::string_view piece) { contents += piece; });
  return contents;
}

std::string read_text(const std::filesystem::path& path, const InputLimits& limits) {
  return decode_text(unzip(read_file(path, limits), path.native(), limits), path.native());
}

}  // namespace bubblecover
