#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace bubblecover::detail {

/// Reads text line by line. Errors are thrown as InputErrors that name the file and the line.
class Lines {
 public:
  /// Both must outlive the object.
  Lines(std::string_view text, std::string_view name) : text_(text), name_(name) {}

  /// Moves to the next line that is not blank. False at the end.
  bool next();
  /// The same, skipping lines that start with "#" too.
  bool next_uncommented();

  /// Trimmed.
  std::string_view line() const { return line_; }
  std::string_view untrimmed() const { return untrimmed_; }
  /// Counting from 1.
  std::size_t number() const { return number_; }
  /// The line's pieces between white space, valid until the next call.
  const std::vector<std::string_view>& words();
  /// The offset of the first byte after the line.
  std::size_t position() const { return position_; }

  /// "FILE:LINE".
  std::string place() const;
  [[noreturn]] void fail(std::string_view message) const;

  /// Each parses `word`, or fails with a message that refers to it as `what`.
  double number(std::string_view word, std::string_view what) const;
  double finite_number(std::string_view word, std::string_view what) const;
  std::int64_t whole_number(std::string_view word, std::string_view what, std::int64_t low,
                            std::int64_t high) const;

 private:
  std::string_view text_;
  std::string_view name_;
  std::size_t position_ = 0;
  std::size_t number_ = 0;
  std::string_view untrimmed_;
  std::string_view line_;
  std::vector<std::string_view> words_;
};

}  // namespace bubblecover::detail
