#include "bubblecover/stages/ingest/hdf5_array.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hdf5.h>

#include <algorithm>
#include <memory>

#include "bubblecover/io/detail/isolated.hpp"
#include "bubblecover/io/detail/scalar.hpp"
#include "bubblecover/io/error.hpp"

// Everything here except `read_hdf5_array` runs in a child process, so HDF5 handles are left for
// its exit to close.
namespace bubblecover {
namespace {

using detail::ByteBuffers;
using detail::ScalarType;
using detail::to_bytes;

std::vector<std::size_t> shape_of(hid_t dataset) {
  std::vector<hsize_t> sides(H5S_MAX_RANK);
  sides.resize(
      std::max(H5Sget_simple_extent_dims(H5Dget_space(dataset), sides.data(), nullptr), 0));
  return {sides.begin(), sides.end()};
}

struct Listing {
  std::vector<std::string> grids;
  /// Objects that this HDF5 cannot open.
  std::vector<std::string> unreadable;
};

Listing list_grids(hid_t file) {
  Listing names;
  const auto add_name = [](hid_t group, const char* name, const H5L_info_t* link, void* list) {
    const hid_t dataset = link->type == H5L_TYPE_HARD ? H5Dopen2(group, name, H5P_DEFAULT) : -1;
    const std::size_t rank = dataset < 0 ? 0 : shape_of(dataset).size();
    Listing& found = *static_cast<Listing*>(list);
    if (rank == 2 || rank == 3) found.grids.emplace_back(name);
    if (link->type == H5L_TYPE_HARD && dataset < 0 && H5Oopen(group, name, H5P_DEFAULT) < 0)
      found.unreadable.emplace_back(name);
    return 0;
  };
  H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, add_name, &names);
  return names;
}

class ArrayImport {
 public:
  ArrayImport(const std::filesystem::path& path, const ReadOptions& options)
      : name_(path.string()), options_(options) {
    // Locks fail on many cluster file systems.
    setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
    file_ = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
    if (file_ < 0)
      fail("cannot open it as HDF5: it is cut short, damaged or gzipped, or needs a newer HDF5");
    const std::string& wanted = options.array.dataset;
    const auto [grids, unreadable] = list_grids(file_);
    // Fail rather than fall back on a readable grid, which may not be the one that the user meant.
    for (const std::string& name : unreadable) {
      if (!wanted.empty() && wanted != name && wanted != "/" + name) continue;
      fail(fmt::format(
          "the dataset {} needs a newer HDF5 than this program's {}.{}, or is damaged; "
          "save it with h5py's libver=\"earliest\"{}",
          name, H5_VERS_MAJOR, H5_VERS_MINOR, grids.empty() ? "" : ", or set dataset to another"));
    }
    if (grids.empty()) fail("the file has no dataset of 2 or 3 dimensions");
    if (!wanted.empty() || grids.size() == 1)
      dataset_ = H5Dopen2(file_, (wanted.empty() ? grids[0] : wanted).c_str(), H5P_DEFAULT);
    if (dataset_ < 0) fail(fmt::format("set dataset to one of {}", fmt::join(grids, ", ")));
  }

  /// The shape, the type, the cell size, the origin, the data and a warning.
  ByteBuffers read() const {
    const std::vector<std::size_t> shape = shape_of(dataset_);
    const auto [type, in_memory] = element_type();
    double count = 1;
    for (const std::size_t side : shape) count *= static_cast<double>(side);
    options_.limits.check_cells(count, name_);
    options_.limits.check_bytes(count * static_cast<double>(type.bytes), name_);
    // HDF5 would return zeros, which mean free space.
    if (H5Dget_storage_size(dataset_) == 0) fail("the dataset is empty, or was never written");
    ByteBuffers buffers{to_bytes(shape), to_bytes(std::vector{type}),
                        to_bytes(numbers({"cell_size", "resolution"})),
                        to_bytes(numbers({"origin"}))};
    std::string& data = buffers.emplace_back(static_cast<std::size_t>(count) * type.bytes, '\0');
    if (H5Dread(dataset_, in_memory, H5S_ALL, H5S_ALL, H5P_DEFAULT, data.data()) < 0) {
      fail(
          "cannot read the dataset: it is damaged, or needs a filter other than gzip, such as lzf");
    }
    buffers.emplace_back(has_gaps(shape)
                             ? "parts of the dataset were never written, and read as its fill value"
                             : "");
    return buffers;
  }

 private:
  [[noreturn]] void fail(std::string_view message) const {
    throw InputError(fmt::format("{}: {}", name_, message));
  }

  bool has_gaps(const std::vector<std::size_t>& shape) const {
    std::vector<hsize_t> chunk(H5S_MAX_RANK);
    if (H5Pget_chunk(H5Dget_create_plist(dataset_), H5S_MAX_RANK, chunk.data()) < 0) return false;
    hsize_t needed = 1;
    for (std::size_t i = 0; i < shape.size(); ++i) needed *= (shape[i] + chunk[i] - 1) / chunk[i];
    hsize_t written = needed;
    H5Dget_num_chunks(dataset_, H5Dget_space(dataset_), &written);
    return written < needed;
  }

  // h5py stores booleans as an enumeration.
  std::pair<ScalarType, hid_t> element_type() const {
    const hid_t stored = H5Dget_type(dataset_);
    const H5T_class_t kind = H5Tget_class(stored);
    const std::size_t bytes = H5Tget_size(stored);
    using enum ScalarType::Kind;
    if (kind == H5T_FLOAT && bytes <= 4) return {{real, 4}, H5T_IEEE_F32LE};
    if (kind == H5T_FLOAT) return {{real, 8}, H5T_IEEE_F64LE};
    if (kind != H5T_INTEGER && kind != H5T_ENUM)
      fail("the dataset must hold booleans, integers or floats");
    if (bytes > 1) return {{signed_integer, 4}, H5T_STD_I32LE};
    if (H5Tget_sign(stored) == H5T_SGN_NONE) return {{unsigned_integer, 1}, H5T_STD_U8LE};
    return {{signed_integer, 1}, H5T_STD_I8LE};
  }

  // The values of the first attribute named in `keys`. Empty if there is none.
  std::vector<double> numbers(std::initializer_list<const char*> keys) const {
    for (const hid_t owner : {dataset_, file_}) {
      for (const char* key : keys) {
        if (H5Aexists(owner, key) <= 0) continue;
        const hid_t attribute = H5Aopen(owner, key, H5P_DEFAULT);
        const hssize_t size = H5Sget_simple_extent_npoints(H5Aget_space(attribute));
        std::vector<double> values(3);
        if (size < 1 || size > 3 || H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()) < 0) {
          fail(fmt::format("the attribute {} must be 1 to 3 numbers", key));
        }
        values.resize(size);
        return values;
      }
    }
    return {};
  }

  std::string name_;
  const ReadOptions& options_;
  hid_t file_ = -1;
  hid_t dataset_ = -1;
};

}  // namespace

NumberArray read_hdf5_array(const std::filesystem::path& path, const ReadOptions& options) {
  using detail::from_bytes;
  ByteBuffers buffers = detail::read_isolated(path.native(), file_size(path), options.limits,
                                              [&] { return ArrayImport(path, options).read(); });
  const ScalarType type = from_bytes<ScalarType>(buffers[1])[0];
  NumberArray array;
  array.shape = from_bytes<std::size_t>(buffers[0]);
  array.is_single_precision = type.is_single_precision();
  array.is_real = type.kind == ScalarType::Kind::real;
  for (const double side : from_bytes<double>(buffers[2])) {
    if (side != array.cell_size.value_or(side))
      throw InputError(path.string() + ": the cells must be as long on every axis");
    array.cell_size = side;
  }
  array.origin = from_bytes<double>(buffers[3]);
  if (!buffers[5].empty()) array.warnings.push_back(buffers[5]);
  array.at = [type,
              data = std::make_shared<std::string>(std::move(buffers[4]))](std::size_t place) {
    return detail::load_scalar(&(*data)[place * type.bytes], type);
  };
  return array;
}

}  // namespace bubblecover
