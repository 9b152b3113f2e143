#pragma once

#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "bubblecover/io/limits.hpp"

namespace bubblecover::detail {

struct YamlNode;

/// Decoded `text` in a form on which every version of yaml-cpp comes to an end.
std::string for_yaml_cpp(std::string_view text);

/// A place in a YAML document, which may be absent. Errors are thrown as InputErrors that name the
/// file, the line and the key.
class Yaml {
 public:
  /// `text` is decoded already, and holds one document.
  static Yaml parse(std::string_view text, std::string name, const InputLimits& limits);

  /// False if it is absent or null.
  explicit operator bool() const;
  bool is_list() const;
  /// Whether it holds nothing but zeros, false and empty text, as an unset field of a ROS message.
  bool is_unset() const;
  const std::string& key() const { return key_; }

  /// A map's member, which may be absent.
  Yaml operator[](std::string_view key) const;
  /// A member that must be there.
  Yaml at(std::string_view key) const;
  /// Of a list and of a map. Both are empty if it is absent.
  std::vector<Yaml> elements() const;
  std::vector<Yaml> members() const;
  /// Refuses other members, unless they are unset.
  void allow_only(std::initializer_list<std::string_view> keys) const;

  /// Empty if it is absent.
  std::string text() const;
  /// False if it is absent.
  bool flag() const;
  /// A finite number.
  double number() const;
  double number_or(double fallback) const { return *this ? number() : fallback; }
  std::vector<double> numbers() const;

  [[noreturn]] void fail(std::string_view message) const;

 private:
  struct Document;
  Yaml child(const YamlNode* node, std::string key) const;

  std::shared_ptr<const Document> document_;
  const YamlNode* node_ = nullptr;
  std::string key_;
  int line_ = 1;
};

}  // namespace bubblecover::detail
