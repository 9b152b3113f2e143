#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <vector>

#include "bubblecover/map/readers/image.hpp"

// It needs FILE and size_t to be declared already.
#include <jpeglib.h>

namespace bubblecover::detail {
namespace {

class JpegImage final : public Image {
 public:
  explicit JpegImage(const Source& source) : source_(source) {
    decoder_.err = jpeg_std_error(&errors_);
    decoder_.client_data = this;
    errors_.error_exit = on_error;
    // Warnings count as errors, since after one libjpeg fills the missing pixels with grey.
    errors_.emit_message = [](j_common_ptr decoder, int level) {
      if (level < 0) on_error(decoder);
    };
  }
  JpegImage(const JpegImage&) = delete;
  JpegImage& operator=(const JpegImage&) = delete;
  ~JpegImage() override { jpeg_destroy_decompress(&decoder_); }

  void read_header() {
    guarded([&] {
      jpeg_create_decompress(&decoder_);
      jpeg_mem_src(&decoder_, reinterpret_cast<const unsigned char*>(source_.bytes.data()),
                   source_.bytes.size());
      jpeg_read_header(&decoder_, TRUE);
    });
    width = static_cast<int>(decoder_.image_width);
    height = static_cast<int>(decoder_.image_height);
    channels = decoder_.num_components;
    if (channels != 1 && channels != 3) source_.fail("a JPEG map must be grey or RGB, not CMYK");
    source_.options.limits.check_cells(static_cast<double>(width) * height, source_.name);
    row_.resize(static_cast<std::size_t>(width) * channels);
    guarded([&] { jpeg_start_decompress(&decoder_); });
  }

  void read_row(std::span<std::uint16_t> samples) override {
    JSAMPROW row = row_.data();
    guarded([&] { jpeg_read_scanlines(&decoder_, &row, 1); });
    std::ranges::copy(row_, samples.begin());
  }

 private:
  // libjpeg reports errors by longjmp, which skips destructors, so `work` must not own resources.
  template <class Work>
  void guarded(Work work) {
    // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp)
    if (setjmp(jump_buffer_) != 0)
      source_.fail(std::string("not a whole JPEG image: ") + message_.data());
    work();
  }

  static void on_error(j_common_ptr decoder) {
    auto& image = *static_cast<JpegImage*>(decoder->client_data);
    decoder->err->format_message(decoder, image.message_.data());
    std::longjmp(image.jump_buffer_, 1);  // NOLINT(modernize-avoid-setjmp-longjmp)
  }

  const Source& source_;
  jpeg_decompress_struct decoder_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf jump_buffer_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
  std::vector<JSAMPLE> row_;
};

}  // namespace

std::unique_ptr<Image> open_jpeg(const Source& source) {
  auto image = std::make_unique<JpegImage>(source);
  image->read_header();
  return image;
}

}  // namespace bubblecover::detail
