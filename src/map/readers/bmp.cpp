#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/map/readers/image.hpp"

namespace bubblecover::detail {
namespace {

class BmpImage final : public Image {
 public:
  explicit BmpImage(const Source& source) : source_(source), first_pixel_(number(10, 4)) {
    // The oldest header has shorter fields and no compression.
    const std::size_t header_size = number(14, 4);
    const bool is_old = header_size == 12;
    if (!is_old && header_size < 40) source.fail_at(14, "not a known kind of BMP header");
    const std::int64_t columns = signed_number(18, is_old ? 2 : 4);
    const std::int64_t rows = is_old ? signed_number(20, 2) : signed_number(22, 4);
    if (columns < 1 || rows == 0 || std::max(columns, std::abs(rows)) > 100'000'000)
      source.fail_at(18, fmt::format("the image claims {} x {} pixels", columns, rows));
    width = static_cast<int>(columns);
    height = static_cast<int>(std::abs(rows));
    is_top_down_ = rows < 0;
    source.options.limits.check_cells(static_cast<double>(width) * height, source.name);
    bits_ = number(is_old ? 24 : 28, 2);
    row_size_ = (std::size_t{bits_} * width + 31) / 32 * 4;

    const std::uint32_t compression = is_old ? 0 : number(30, 4);
    const bool is_rle = (compression == 1 && bits_ == 8) || (compression == 2 && bits_ == 4);
    const bool has_masks = (compression == 3 || compression == 6) && (bits_ == 16 || bits_ == 32);
    if (std::ranges::count(std::array{1U, 2U, 4U, 8U, 16U, 24U, 32U}, bits_) == 0 ||
        (compression != 0 && !is_rle && !has_masks)) {
      source.fail(fmt::format("a BMP of {} bits with compression {} is not read; save it as PNG",
                              bits_, compression));
    }
    if (bits_ <= 8) read_palette(14 + header_size, is_old ? 3 : 4, is_old ? 0 : number(46, 4));
    if (bits_ == 16) masks_ = {0x7C00, 0x3E0, 0x1F, 0};
    const int mask_count = compression == 6 || header_size >= 56 ? 4 : 3;
    for (int i = 0; has_masks && i < mask_count; ++i) masks_[i] = number(54 + 4 * i, 4);
    channels = masks_[3] == 0 ? 3 : 4;
    if (is_rle) {
      decode_rle();
    } else {
      number(first_pixel_ + (height - 1) * row_size_ + (std::size_t{bits_} * width - 1) / 8, 1);
    }
  }

  void read_row(std::span<std::uint16_t> samples) override {
    const std::size_t row = is_top_down_ ? rows_read_ : height - 1 - rows_read_;
    ++rows_read_;
    for (std::size_t x = 0; x < samples.size() / channels; ++x) {
      const std::uint32_t colour = colour_at(row, x);
      for (int channel = 0; channel < channels; ++channel) {
        const std::uint64_t mask = masks_[channel];
        samples[x * channels + channel] = mask == 0 ? 0 : ((colour & mask) * 255 + mask / 2) / mask;
      }
    }
  }

 private:
  std::uint32_t number(std::size_t at, std::size_t size) const {
    if (at + size > source_.bytes.size())
      source_.fail_at(source_.bytes.size(), "not a whole BMP image: the file is cut short");
    return load_count(&source_.bytes[at], size);
  }

  std::int32_t signed_number(std::size_t at, std::size_t size) const {
    return static_cast<std::int32_t>(number(at, size));
  }

  void read_palette(std::size_t start, std::size_t entry_size, std::uint32_t stated) {
    const std::size_t capacity = (std::max(first_pixel_, start) - start) / entry_size;
    const auto count =
        std::min<std::size_t>({stated == 0 ? capacity : stated, capacity, 1U << bits_});
    for (std::size_t i = 0; i < count; ++i) palette_.push_back(number(start + i * entry_size, 3));
  }

  // The first pixel is in a byte's highest bits.
  unsigned packed_index(std::size_t start, std::size_t x) const {
    return number(start + x * bits_ / 8, 1) >> (8 - bits_ - x * bits_ % 8) & ((1U << bits_) - 1);
  }

  std::uint32_t colour_at(std::size_t row, std::size_t x) const {
    const std::size_t start = first_pixel_ + row * row_size_;
    if (bits_ > 8) return number(start + x * bits_ / 8, bits_ / 8);
    const unsigned index = unpacked_.empty() ? packed_index(start, x) : unpacked_[row * width + x];
    if (index >= palette_.size())
      source_.fail(fmt::format("a pixel has colour {} of a palette of {}", index, palette_.size()));
    return palette_[index];
  }

  // Each pair of bytes is a count and a value. A count of 0 makes the value a command.
  void decode_rle() {
    enum Command : std::uint8_t { end_of_row, end_of_image, skip };
    source_.options.limits.check_bytes(static_cast<double>(width) * height, source_.name);
    unpacked_.resize(static_cast<std::size_t>(width) * height);
    std::size_t x = 0;
    const auto put = [&](std::size_t row, unsigned index) {
      // Writers pad rows to whole words, so pixels beyond the width are ignored.
      if (std::cmp_less(x++, width)) unpacked_[row * width + x - 1] = index;
    };
    for (std::size_t at = first_pixel_, row = 0; std::cmp_less(row, height); at += 2) {
      const std::uint32_t count = number(at, 1);
      const std::uint32_t value = number(at + 1, 1);
      if (count > 0) {
        for (std::uint32_t i = 0; i < count; ++i) put(row, packed_index(at + 1, i % (8 / bits_)));
      } else if (value == end_of_row) {
        x = 0;
        ++row;
      } else if (value == end_of_image) {
        return;
      } else if (value == skip) {
        at += 2;
        x += number(at, 1);
        row += number(at + 1, 1);
      } else {
        for (std::uint32_t i = 0; i < value; ++i) put(row, packed_index(at + 2, i));
        at += (value * bits_ + 15) / 16 * 2;
      }
    }
  }

  const Source& source_;
  std::size_t first_pixel_;
  std::size_t row_size_ = 0;
  std::size_t rows_read_ = 0;
  std::uint32_t bits_ = 0;
  bool is_top_down_ = false;
  /// The bits of red, green, blue and alpha.
  std::array<std::uint32_t, 4> masks_{0xFF0000, 0xFF00, 0xFF, 0};
  std::vector<std::uint32_t> palette_;
  std::vector<std::uint8_t> unpacked_;
};

}  // namespace

std::unique_ptr<Image> open_bmp(const Source& source) { return std::make_unique<BmpImage>(source); }

}  // namespace bubblecover::detail
