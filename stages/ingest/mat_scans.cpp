#include "bubblecover/stages/ingest/mat_scans.hpp"

#include <fmt/format.h>

#include "bubblecover/io/error.hpp"

#ifdef BUBBLECOVER_WITH_MATIO

#include <matio.h>

#include <cmath>
#include <memory>

#include "bubblecover/io/detail/isolated.hpp"
#include "bubblecover/io/file.hpp"

namespace bubblecover {
namespace {

using detail::ByteBuffers;
using detail::from_bytes;
using detail::to_bytes;

struct Matrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> values;
};

// matio reports damage only to its log, and hands back the variable regardless.
bool damaged = false;

// The message is const from matio 1.5.27 on.
template <class Text>
void note_damage(int level, Text* /*message*/) {
  if (level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL ||
      level == MATIO_LOG_LEVEL_WARNING) {
    damaged = true;
  }
}

// matio does not notice if the last variable is cut short. In a file of level 5, each variable
// follows a tag of its type and its size.
bool is_truncated(std::string_view bytes) {
  constexpr std::size_t header_size = 128;
  constexpr std::size_t tag_size = 8;
  const bool little_endian = bytes.substr(0, header_size).ends_with("IM");
  std::size_t position = header_size;
  while (position + tag_size <= bytes.size()) {
    std::size_t size = 0;
    for (std::size_t i = 0; i < 4; ++i) {
      const char byte = bytes[position + (little_endian ? 7 - i : 4 + i)];
      size = size << 8U | static_cast<unsigned char>(byte);
    }
    position += tag_size + size;
  }
  return position > bytes.size();
}

Matrix read_matrix(mat_t* file, const char* variable, const std::string& name) {
  const std::unique_ptr<matvar_t, decltype(&Mat_VarFree)> read(Mat_VarRead(file, variable),
                                                               Mat_VarFree);
  if (damaged) {
    throw InputError(fmt::format("{}: the file is cut short or damaged at \"{}\"", name, variable));
  }
  if (!read) {
    throw InputError(
        fmt::format("{}: there is no variable \"{}\"; laser scans need poses, ranges and thetas",
                    name, variable));
  }
  const bool is_double = read->class_type == MAT_C_DOUBLE;
  if (read->rank != 2 || read->isComplex != 0 || read->data == nullptr ||
      (!is_double && read->class_type != MAT_C_SINGLE)) {
    throw InputError(
        fmt::format("{}: \"{}\" must be a matrix of real doubles or singles", name, variable));
  }
  Matrix matrix{read->dims[0], read->dims[1], {}};
  const auto copy = [&](const auto* data) {
    matrix.values.assign(data, data + matrix.rows * matrix.columns);
  };
  if (is_double) {
    copy(static_cast<const double*>(read->data));
  } else {
    copy(static_cast<const float*>(read->data));
  }
  return matrix;
}

// The values of poses, ranges and thetas, by column.
ByteBuffers import_matrices(const std::string& name, const InputLimits& limits) {
  Mat_LogInitFunc("bubblecover", note_damage);
  const std::unique_ptr<mat_t, decltype(&Mat_Close)> file(Mat_Open(name.c_str(), MAT_ACC_RDONLY),
                                                          Mat_Close);
  if (!file)
    throw InputError(name + ": not a MATLAB file, or one that is gzipped or has a damaged header");
  if (Mat_GetVersion(file.get()) == MAT_FT_MAT5 && is_truncated(read_file(name, limits))) {
    throw InputError(name + ": the file is cut short");
  }
  const Matrix poses = read_matrix(file.get(), "poses", name);
  const Matrix ranges = read_matrix(file.get(), "ranges", name);
  const Matrix thetas = read_matrix(file.get(), "thetas", name);
  if (poses.columns != 3 || ranges.rows != poses.rows || ranges.columns != thetas.values.size()) {
    throw InputError(fmt::format(
        "{}: poses is {}x{}, ranges {}x{} and thetas {}x{}; they must be Nx3, NxM and 1xM", name,
        poses.rows, poses.columns, ranges.rows, ranges.columns, thetas.rows, thetas.columns));
  }
  limits.check_points(static_cast<double>(ranges.values.size()), name);
  return {to_bytes(poses.values), to_bytes(ranges.values), to_bytes(thetas.values)};
}

}  // namespace

std::vector<LaserScan> read_mat_scans(const std::filesystem::path& path,
                                      const ReadOptions& options) {
  const ByteBuffers buffers =
      detail::read_isolated(path.native(), file_size(path), options.limits,
                            [&] { return import_matrices(path, options.limits); });
  const auto poses = from_bytes<double>(buffers[0]);
  const auto ranges = from_bytes<double>(buffers[1]);
  const auto thetas = from_bytes<double>(buffers[2]);
  const std::size_t count = poses.size() / 3;
  std::vector<LaserScan> scans;
  for (std::size_t i = 0; i < count; ++i) {
    LaserScan& scan =
        scans.emplace_back(LaserScan{{poses[i], poses[count + i]}, poses[2 * count + i], {}});
    for (std::size_t beam = 0; beam < thetas.size(); ++beam)
      scan.beams.push_back({thetas[beam], ranges[beam * count + i]});
  }
  return scans;
}

}  // namespace bubblecover

#else

std::vector<bubblecover::LaserScan> bubblecover::read_mat_scans(const std::filesystem::path& path,
                                                                const ReadOptions& /*options*/) {
  throw InputError(
      fmt::format("{}: this build cannot read the format; install libmatio-dev and configure with "
                  "-DBUBBLECOVER_WITH_MATIO=ON",
                  path.string()));
}

#endif
