#pragma once

#include <filesystem>
#include <string_view>

namespace bubblecover {

/// A file that appears whole under its name or not at all, however the process ends. Failures throw
/// std::runtime_error with the name and the system's reason.
class AtomicFile {
 public:
  /// Makes the folder if need be, and starts the file under a temporary name there.
  explicit AtomicFile(std::filesystem::path path, std::string_view bytes = {});
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;

  /// The temporary file, for callers that write more to it before `commit`.
  const std::filesystem::path& temporary() const { return temporary_; }

  /// Syncs the file and gives it its name.
  void commit();
  /// The same with another name in the same folder, for a name that follows from the contents.
  void commit_as(const std::string& name);

  [[noreturn]] void fail(std::string_view reason) const;

 private:
  std::filesystem::path path_;
  std::filesystem::path temporary_;
};

/// Removes the temporary files that killed processes left in `folder` a day or more ago.
void remove_abandoned_files(const std::filesystem::path& folder);

}  // namespace bubblecover
