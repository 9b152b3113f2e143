#include "bubblecover/pipeline/output/picture.hpp"

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/python.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"

namespace bubblecover {

std::string picture_format(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".png" || extension == ".pdf" || extension == ".svg") return extension.substr(1);
  throw InputError("--picture is " + path.string() + "; its name must end in .png, .pdf or .svg");
}

void save_picture(const std::filesystem::path& path, const Json& data) {
  AtomicFile file(path, compact(data));
  if (run_python_module("bubblecover._picture", {file.temporary(), picture_format(path)}) != 0) {
    file.fail("the picture could not be drawn");
  }
  file.commit();
}

}  // namespace bubblecover
