#include "bubblecover/pipeline/output/picture.hpp"

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/python.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"

namespace bubblecover {
namespace {

// The module reads the data from a temporary file, and overwrites that with the picture.
void draw_in_python(const std::string& module, const std::filesystem::path& path, const Json& data,
                    std::vector<std::string> arguments) {
  AtomicFile file(path, compact(data));
  arguments.insert(arguments.begin(), {file.temporary().string(), picture_format(path)});
  if (run_python_module(module, arguments) != 0) file.fail("the picture could not be drawn");
  file.commit();
}

}  // namespace

std::string picture_format(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension == ".png" || extension == ".pdf" || extension == ".svg") return extension.substr(1);
  throw InputError("--picture is " + path.string() + "; its name must end in .png, .pdf or .svg");
}

void save_picture(const std::filesystem::path& path, const Json& data) {
  draw_in_python("bubblecover._picture", path, data, {});
}

void save_trial_picture(const std::filesystem::path& path, const std::filesystem::path& results,
                        const Json& trial) {
  draw_in_python("bubblecover.report._trial_picture", path, trial, {absolute(results)});
}

}  // namespace bubblecover
