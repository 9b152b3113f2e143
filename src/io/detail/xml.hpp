#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace bubblecover::detail {

/// A parsed XML file. Errors are thrown as InputErrors that name the file, the line and the
/// element.
class XmlFile {
 public:
  /// `text` is decoded already.
  XmlFile(std::string_view text, std::string name);

  pugi::xml_node root() const { return document_.document_element(); }
  const std::string& name() const { return name_; }

  [[noreturn]] void fail(pugi::xml_node element, std::string_view message) const;

  /// The element's text, trimmed and without comments. Empty if there is no such element.
  static std::string text_of(pugi::xml_node element);

  /// The finite numbers that make up its text.
  std::vector<double> numbers(pugi::xml_node element) const;
  /// Requires as many numbers as `defaults` has. Returns `defaults` if the element is missing or
  /// empty.
  std::vector<double> numbers(pugi::xml_node element, std::vector<double> defaults) const;

 private:
  std::size_t line_at(std::ptrdiff_t offset) const;

  std::string name_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
};

}  // namespace bubblecover::detail
