#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/store/column.hpp"

namespace bubblecover {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// How a dataset is written: all at once, or by adding rows.
enum class Storage { whole, growing, growing_compressed };

/// A group of an HDF5 file, which stays open as long as any of its groups. Files are never locked,
/// since nothing changes one under its final name. Only one thread at a time may use HDF5.
class Group {
 public:
  static Group create_in_memory();
  static Group open(const std::filesystem::path& path);
  static Group open_to_write(const std::filesystem::path& path);
  static Group open_bytes(std::string_view bytes);

  /// The whole file.
  std::string bytes() const;
  std::size_t file_size() const;
  /// Writes out all that is buffered, so that a full disk is reported.
  void flush() const;

  Group add_group(const std::string& name) const;
  Group group(const std::string& name) const;
  bool has(const std::string& name) const;
  /// In the order of creation.
  std::vector<std::string> names() const;

  /// Sets an attribute to a number or to text. Any other value is stored as JSON text.
  void set(const std::string& name, const Json& value) const;
  void set_numbers(const std::string& name, std::span<const double> values) const;
  /// A number or text; null if there is no such attribute.
  Json attribute(const std::string& name) const;
  /// An attribute that holds JSON text.
  Json json_attribute(const std::string& name) const;

  /// A growing dataset is created by the first call. Its text is always compressed.
  void write(const Column& column, Storage storage = Storage::whole) const;
  void append(const Column& column) const { write(column, Storage::growing_compressed); }
  /// `Value` is double or uint8_t. The first dimension follows from `inner_shape` and the size.
  template <class Value>
  void write_array(const std::string& name, const std::vector<Value>& values,
                   std::vector<std::size_t> inner_shape) const;

  /// The size of a dataset's first dimension.
  std::size_t rows(const std::string& name) const;
  /// Rows of a dataset, flattened. Units and description are left empty.
  Column read(const std::string& name, std::size_t first, std::size_t count) const;

  template <class Values>
  Values read_as(const std::string& name, std::size_t first, std::size_t count) const {
    Column column = read(name, first, count);
    if (auto* values = std::get_if<Values>(&column.values)) return std::move(*values);
    throw Hdf5Error("the dataset " + name + " has the wrong type");
  }
  template <class Values>
  Values read_all(const std::string& name) const {
    return read_as<Values>(name, 0, rows(name));
  }

  class Handle;

 private:
  explicit Group(std::int64_t id);

  std::shared_ptr<Handle> handle_;
};

}  // namespace bubblecover
