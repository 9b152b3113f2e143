#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/readers/image.hpp"

namespace bubblecover::detail {
namespace {

class PnmImage final : public Image {
 public:
  explicit PnmImage(const Source& source) : source_(source), bytes_(source.bytes) {
    const int kind = bytes_[1] - '1';
    is_text_ = kind < 3;
    is_bitmap_ = kind % 3 == 0;
    channels = kind % 3 == 2 ? 3 : 1;
    width = next_number("the width", 1, 100'000'000);
    height = next_number("the height", 1, 100'000'000);
    white = is_bitmap_ ? 1 : next_number("the greatest value", 1, 65535);

    const std::size_t samples = static_cast<std::size_t>(width) * channels;
    row_size_ = is_bitmap_ ? (samples + 7) / 8 : samples * (white > 255 ? 2 : 1);
    const std::size_t least = 1 + (is_text_ ? samples : row_size_) * height;
    if (bytes_.size() - position_ < least) {
      source.fail_at(
          bytes_.size(),
          fmt::format("the file ends, but its header claims {} x {} pixels", width, height));
    }
    // One blank ends the header, or two if it was written on Windows.
    const bool windows =
        bytes_.substr(position_).starts_with("\r\n") && bytes_.size() - position_ > least;
    if (!is_text_) position_ += windows ? 2 : 1;
  }

  void read_row(std::span<std::uint16_t> samples) override {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const unsigned value = is_text_ ? next_text_sample() : binary_sample(i);
      if (value > white)
        source_.fail_at(position_,
                        fmt::format("a pixel is {}, above the header's {}", value, white));
      // In a bitmap 1 is black.
      samples[i] = is_bitmap_ ? 1 - value : value;
    }
    if (!is_text_) position_ += row_size_;
    if (++rows_read_ == height) source_.check_ends_at(position_);
  }

 private:
  unsigned binary_sample(std::size_t i) const {
    const auto byte = [&](std::size_t at) {
      return unsigned{static_cast<unsigned char>(bytes_[position_ + at])};
    };
    if (is_bitmap_) return byte(i / 8) >> (7 - i % 8) & 1U;
    return white > 255 ? byte(2 * i) << 8U | byte(2 * i + 1) : byte(i);
  }

  // A bitmap's digits need nothing between them.
  unsigned next_text_sample() { return next_number("a pixel", 0, 65535, is_bitmap_ ? 1 : 20); }

  int next_number(std::string_view what, int low, int high, std::size_t longest = 20) {
    constexpr std::string_view blanks = " \t\r\n\v\f";
    while (true) {
      position_ = std::min(bytes_.find_first_not_of(blanks, position_), bytes_.size());
      if (position_ == bytes_.size())
        source_.fail_at(position_, fmt::format("the file ends before {}", what));
      if (bytes_[position_] != '#') break;
      position_ = bytes_.find_first_of("\r\n", position_);
    }
    const std::string_view word = bytes_.substr(position_, longest);
    int number = -1;
    const char* end = std::from_chars(word.data(), word.data() + word.size(), number).ptr;
    if (number < low || number > high) {
      source_.fail_at(position_,
                      fmt::format("{} is \"{}\"; it must be a whole number from {} to {}", what,
                                  excerpt(word.substr(0, word.find_first_of(blanks))), low, high));
    }
    position_ += end - word.data();
    return number;
  }

  const Source& source_;
  std::string_view bytes_;
  std::size_t position_ = 2;
  std::size_t row_size_ = 0;
  int rows_read_ = 0;
  bool is_text_ = false;
  bool is_bitmap_ = false;
};

}  // namespace

std::unique_ptr<Image> open_pnm(const Source& source) { return std::make_unique<PnmImage>(source); }

}  // namespace bubblecover::detail
