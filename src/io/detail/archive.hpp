#pragma once

#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

// Serialises objects as their raw bytes, for a cache that only the same build reads. A class that
// is not plain data lists its members in `template <class Archive> void archive(Archive&)`.
namespace bubblecover::detail {

class ArchiveWriter {
 public:
  template <class... Values>
  void operator()(const Values&... values) {
    (put(values), ...);
  }

  std::string bytes;

 private:
  template <class Value>
  void put(const Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    } else {
      // archive() is not const, because reading uses it too.
      const_cast<Value&>(value).archive(*this);
    }
  }

  template <class Plain>
  void put(const std::vector<Plain>& values) {
    put(values.size());
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Plain));
  }

  template <class Value>
  void put(const std::optional<Value>& value) {
    put(value.has_value());
    if (value) put(*value);
  }
};

class ArchiveReader {
 public:
  explicit ArchiveReader(std::string_view bytes) : bytes_(bytes) {}

  template <class... Values>
  void operator()(Values&... values) {
    (take(values), ...);
  }

 private:
  void copy_to(void* target, std::size_t size) {
    if (size > bytes_.size()) throw std::invalid_argument("the saved bytes end too soon");
    if (size > 0) std::memcpy(target, bytes_.data(), size);
    bytes_.remove_prefix(size);
  }

  template <class Value>
  void take(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      copy_to(&value, sizeof value);
    } else {
      value.archive(*this);
    }
  }

  template <class Plain>
  void take(std::vector<Plain>& values) {
    static_assert(std::is_trivially_copyable_v<Plain>);
    std::size_t size = 0;
    take(size);
    values.resize(size);
    copy_to(values.data(), size * sizeof(Plain));
  }

  template <class Value>
  void take(std::optional<Value>& value) {
    bool present = false;
    take(present);
    if (present) take(value.emplace());
  }

  std::string_view bytes_;
};

}  // namespace bubblecover::detail
