#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// An image decoder. It works row by row, so that a large image need not fit in memory. Throws
/// InputError if the file is damaged.
class Image {
 public:
  virtual ~Image() = default;

  /// Fills `width * channels` samples, from the top row down.
  virtual void read_row(std::span<std::uint16_t> samples) = 0;

  int width = 0;
  int height = 0;
  /// 1 for grey, 2 for grey and alpha, 3 for RGB and 4 for RGBA.
  int channels = 1;
  unsigned white = 255;
};

inline bool is_png(std::string_view bytes) { return bytes.starts_with("\x89PNG"); }

/// PBM, PGM or PPM, as text or binary.
inline bool is_pnm(std::string_view bytes) {
  return bytes.size() > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6' &&
         std::string_view(" \t\r\n#").find(bytes[2]) != std::string_view::npos;
}

inline bool is_jpeg(std::string_view bytes) { return bytes.starts_with("\xFF\xD8\xFF"); }

/// Also checks for zero bytes in the size of the DIB header, which rules out text that starts with
/// "BM".
inline bool is_bmp(std::string_view bytes) {
  return bytes.starts_with("BM") && bytes.size() > 18 && bytes[15] == 0 && bytes[16] == 0;
}

inline bool is_image(std::string_view bytes) {
  return is_png(bytes) || is_pnm(bytes) || is_jpeg(bytes) || is_bmp(bytes);
}

/// The source must outlive the image.
std::unique_ptr<Image> open_png(const Source& source);
std::unique_ptr<Image> open_pnm(const Source& source);
std::unique_ptr<Image> open_jpeg(const Source& source);
std::unique_ptr<Image> open_bmp(const Source& source);

}  // namespace bubblecover::detail
