#include <png.h>

#include <algorithm>
#include <csetjmp>
#include <vector>

#include "bubblecover/map/readers/image.hpp"

namespace bubblecover::detail {
namespace {

// libpng's simpler interface converts gamma, which would move greys across the thresholds.
class PngImage final : public Image {
 public:
  explicit PngImage(const Source& source)
      : source_(source),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error,
                                    [](png_structp, const char*) {})),
        info_(png_create_info_struct(png_)) {}
  PngImage(const PngImage&) = delete;
  PngImage& operator=(const PngImage&) = delete;
  ~PngImage() override { png_destroy_read_struct(&png_, &info_, nullptr); }

  void read_header() {
    int passes = 1;
    guarded([&] {
      png_set_read_fn(png_, this, on_read);
      // Text and colour profiles say nothing about occupancy, and can be huge once unpacked.
      png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
      png_read_info(png_, info_);
      png_set_expand(png_);
      passes = png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    width = static_cast<int>(png_get_image_width(png_, info_));
    height = static_cast<int>(png_get_image_height(png_, info_));
    channels = png_get_channels(png_, info_);
    white = png_get_bit_depth(png_, info_) == 16 ? 65535 : 255;
    row_size_ = png_get_rowbytes(png_, info_);
    source_.options.limits.check_cells(static_cast<double>(width) * height, source_.name);
    is_interlaced_ = passes > 1;
    if (!is_interlaced_) return pixels_.resize(row_size_);

    source_.options.limits.check_bytes(static_cast<double>(row_size_) * height, source_.name);
    pixels_.resize(row_size_ * height);
    for (int row = 0; row < passes * height; ++row) decode_row(&pixels_[row % height * row_size_]);
  }

  void read_row(std::span<std::uint16_t> samples) override {
    png_byte* row = &pixels_[is_interlaced_ ? rows_read_ * row_size_ : 0];
    if (!is_interlaced_) decode_row(row);
    for (std::size_t i = 0; i < samples.size(); ++i) {
      samples[i] = white == 255 ? row[i] : png_get_uint_16(&row[2 * i]);
    }
    // The last checksum comes after the last row.
    if (++rows_read_ == height) guarded([&] { png_read_end(png_, nullptr); });
  }

 private:
  void decode_row(png_byte* row) {
    guarded([&] { png_read_row(png_, row, nullptr); });
  }

  // libpng reports errors by longjmp, which skips destructors, so `work` must not own resources.
  template <class Work>
  void guarded(Work work) {
    // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp)
    if (setjmp(png_jmpbuf(png_)) != 0) source_.fail_at(position_, error_message_);
    work();
  }

  static void on_error(png_structp png, const char* message) {
    static_cast<PngImage*>(png_get_error_ptr(png))->error_message_ =
        std::string("not a whole PNG image: ") + message;
    png_longjmp(png, 1);
  }

  static void on_read(png_structp png, png_byte* data, std::size_t size) {
    auto& image = *static_cast<PngImage*>(png_get_io_ptr(png));
    const std::string_view bytes = image.source_.bytes.substr(image.position_, size);
    image.position_ += bytes.size();
    if (bytes.size() < size) png_error(png, "the file is cut short");
    std::ranges::copy(bytes, data);
  }

  const Source& source_;
  std::string error_message_;
  png_structp png_;
  png_infop info_;
  std::size_t position_ = 0;
  std::size_t row_size_ = 0;
  int rows_read_ = 0;
  bool is_interlaced_ = false;
  std::vector<png_byte> pixels_;
};

}  // namespace

std::unique_ptr<Image> open_png(const Source& source) {
  auto image = std::make_unique<PngImage>(source);
  image->read_header();
  return image;
}

}  // namespace bubblecover::detail
