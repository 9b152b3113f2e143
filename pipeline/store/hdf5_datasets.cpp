#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <nlohmann/json.hpp>
#include <numeric>

#include "bubblecover/pipeline/store/hdf5_handle.hpp"

namespace bubblecover {
namespace {

using Handle = Group::Handle;

constexpr hsize_t min_chunk_rows = 1024;
constexpr hsize_t max_chunk_rows = 16'384;
// Of the values in both Integers and Reals.
constexpr std::size_t number_bytes = 8;

template <class Value>
hid_t number_type() {
  if constexpr (std::is_same_v<Value, double>) return H5T_NATIVE_DOUBLE;
  return std::is_same_v<Value, std::int64_t> ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT8;
}

hid_t new_type(const Column& column) {
  if (const auto* texts = std::get_if<Texts>(&column.values)) {
    std::size_t width = std::max<std::size_t>(column.width, 1);
    for (const std::string& text : *texts) width = std::max(width, text.size());
    return text_type(width);
  }
  const bool real = std::holds_alternative<Reals>(column.values);
  return H5Tcopy(real ? number_type<double>() : number_type<std::int64_t>());
}

const void* data_of(const Column& column) {
  return std::visit([](const auto& all) -> const void* { return all.data(); }, column.values);
}

// Many columns hold one number throughout. It becomes the dataset's fill value, which HDF5 gives
// for rows that were never written, so those need not be stored or compressed.
bool is_long_and_constant(const Column& column) {
  if (column.size() < min_chunk_rows || std::holds_alternative<Texts>(column.values)) return false;
  const auto* bytes = static_cast<const char*>(data_of(column));
  return std::memcmp(bytes, bytes + number_bytes, (column.size() - 1) * number_bytes) == 0;
}

bool equals_fill_value(hid_t dataset, hid_t type, const Column& column) {
  if (!is_long_and_constant(column)) return false;
  const Handle creation(H5Dget_create_plist(dataset));
  H5D_fill_value_t kind = H5D_FILL_VALUE_UNDEFINED;
  checked(H5Pfill_value_defined(creation, &kind));
  if (kind != H5D_FILL_VALUE_USER_DEFINED) return false;
  std::array<char, number_bytes> fill{};
  checked(H5Pget_fill_value(creation, type, fill.data()));
  return std::memcmp(fill.data(), data_of(column), fill.size()) == 0;
}

hid_t new_dataset(hid_t group, const Column& column, hid_t space, hid_t creation) {
  const Handle type(new_type(column));
  if (is_long_and_constant(column)) checked(H5Pset_fill_value(creation, type, data_of(column)));
  const hid_t dataset = checked(
      H5Dcreate2(group, column.name.c_str(), type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
  if (!column.description.empty()) {
    set_attribute(dataset, "units", column.units);
    set_attribute(dataset, "description", column.description);
  }
  return dataset;
}

// Deflate is built into every HDF5 reader.
void compress(hid_t creation, const std::vector<hsize_t>& chunk) {
  checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
  checked(H5Pset_shuffle(creation));
  if (H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) checked(H5Pset_deflate(creation, 1));
}

std::vector<hsize_t> shape_of(hid_t dataset) {
  const Handle space(H5Dget_space(dataset));
  std::vector<hsize_t> shape(checked(H5Sget_simple_extent_ndims(space)));
  if (shape.empty()) throw Hdf5Error("a dataset has no rows");
  checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
  return shape;
}

// Some rows of a dataset, in the file and in memory.
struct Selection {
  Selection(hid_t dataset, hsize_t first, hsize_t count)
      : in_file(H5Dget_space(dataset)), in_memory(H5Screate(H5S_SIMPLE)) {
    std::vector<hsize_t> shape = shape_of(dataset);
    if (first > shape[0] || count > shape[0] - first) throw Hdf5Error("a dataset is too short");
    std::vector<hsize_t> start(shape.size());
    start[0] = first;
    shape[0] = count;
    checked(
        H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start.data(), nullptr, shape.data(), nullptr));
    checked(H5Sset_extent_simple(in_memory, static_cast<int>(shape.size()), shape.data(), nullptr));
    size = H5Sget_simple_extent_npoints(in_memory);
  }

  Handle in_file;
  Handle in_memory;
  std::size_t size = 0;
};

void write_rows(hid_t dataset, hsize_t first, const Column& column) {
  if (column.size() == 0) return;
  const Selection rows(dataset, first, column.size());
  const Handle type(H5Dget_type(dataset));
  if (equals_fill_value(dataset, type, column)) return;
  const void* data = data_of(column);
  std::string padded;
  if (const auto* texts = std::get_if<Texts>(&column.values)) {
    const std::size_t width = H5Tget_size(type);
    padded.resize(width * texts->size());
    for (std::size_t i = 0; i < texts->size(); ++i) {
      if ((*texts)[i].size() > width) throw Hdf5Error("text is too long for " + column.name);
      (*texts)[i].copy(&padded[i * width], width);
    }
    data = padded.data();
  }
  checked(H5Dwrite(dataset, type, rows.in_memory, rows.in_file, H5P_DEFAULT, data));
}

template <class Values>
Values read_values(hid_t dataset, const Selection& rows, hid_t type, std::size_t per_row) {
  Values values(rows.size * per_row, 0);
  if (values.empty()) return values;
  checked(H5Dread(dataset, type, rows.in_memory, rows.in_file, H5P_DEFAULT, values.data()));
  return values;
}

}  // namespace

void Group::write(const Column& column, Storage storage) const {
  if (storage == Storage::whole) {
    const hsize_t size = column.size();
    const Handle space(H5Screate_simple(1, &size, nullptr));
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    return write_rows(Handle(new_dataset(*handle_, column, space, creation)), 0, column);
  }
  if (!has(column.name)) {
    const hsize_t none = 0;
    const hsize_t unlimited = H5S_UNLIMITED;
    const Handle space(H5Screate_simple(1, &none, &unlimited));
    const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    const auto chunk = std::clamp<hsize_t>(column.size(), min_chunk_rows, max_chunk_rows);
    checked(H5Pset_chunk(creation, 1, &chunk));
    if (storage == Storage::growing_compressed || std::holds_alternative<Texts>(column.values))
      compress(creation, {chunk});
    const Handle created(new_dataset(*handle_, column, space, creation));
  }
  const Handle dataset(H5Dopen2(*handle_, column.name.c_str(), H5P_DEFAULT));
  const hsize_t before = shape_of(dataset)[0];
  const hsize_t after = before + column.size();
  checked(H5Dset_extent(dataset, &after));
  write_rows(dataset, before, column);
  // Closing would flush too, but could not report a failure.
  checked(H5Dflush(dataset));
}

template <class Value>
void Group::write_array(const std::string& name, const std::vector<Value>& values,
                        std::vector<std::size_t> inner_shape) const {
  const hsize_t per_row =
      std::accumulate(inner_shape.begin(), inner_shape.end(), hsize_t{1}, std::multiplies());
  std::vector<hsize_t> shape{values.size() / per_row};
  shape.insert(shape.end(), inner_shape.begin(), inner_shape.end());
  const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  shape[0] = std::min(shape[0], max_chunk_rows);
  if (values.size() > 1024) compress(creation, shape);
  const Handle dataset(H5Dcreate2(*handle_, name.c_str(), number_type<Value>(), space, H5P_DEFAULT,
                                  creation, H5P_DEFAULT));
  if (values.empty()) return;
  checked(H5Dwrite(dataset, number_type<Value>(), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

template void Group::write_array(const std::string&, const std::vector<double>&,
                                 std::vector<std::size_t>) const;
template void Group::write_array(const std::string&, const std::vector<std::uint8_t>&,
                                 std::vector<std::size_t>) const;

std::size_t Group::rows(const std::string& name) const {
  return shape_of(Handle(H5Dopen2(*handle_, name.c_str(), H5P_DEFAULT)))[0];
}

Column Group::read(const std::string& name, std::size_t first, std::size_t count) const {
  const Handle dataset(H5Dopen2(*handle_, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Dget_type(dataset));
  const Selection selection(dataset, first, count);
  Column column;
  column.name = name;
  if (H5Tget_class(type) == H5T_INTEGER) {
    column.values = read_values<Integers>(dataset, selection, H5T_NATIVE_INT64, 1);
  } else if (H5Tget_class(type) == H5T_FLOAT) {
    column.values = read_values<Reals>(dataset, selection, H5T_NATIVE_DOUBLE, 1);
  } else if (H5Tget_class(type) == H5T_STRING && H5Tis_variable_str(type) == 0) {
    column.width = H5Tget_size(type);
    const auto padded = read_values<std::string>(dataset, selection, type, column.width);
    Texts& texts = column.values.emplace<Texts>();
    for (std::size_t at = 0; at < padded.size(); at += column.width) {
      texts.emplace_back(&padded[at], strnlen(&padded[at], column.width));
    }
  } else {
    throw Hdf5Error("the dataset " + name + " holds neither numbers nor text of fixed width");
  }
  return column;
}

}  // namespace bubblecover
