#include "bubblecover/pipeline/store/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <random>
#include <stdexcept>

namespace bubblecover {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view temporary_suffix = ".bubblecover-tmp";

// These return errno, or 0.

int write_new_file(const fs::path& path, std::string_view bytes) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  int error = 0;
  while (error == 0 && !bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written >= 0) bytes.remove_prefix(written);
    if (written < 0 && errno != EINTR) error = errno;
  }
  return close(file) != 0 && error == 0 ? errno : error;
}

int sync_to_disk(const fs::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return errno;
  // Some file systems cannot sync.
  const int error = fsync(file) != 0 && errno != EINVAL ? errno : 0;
  close(file);
  return error;
}

fs::path folder_of(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

}  // namespace

AtomicFile::AtomicFile(fs::path path, std::string_view bytes) : path_(std::move(path)) {
  std::error_code error;
  fs::create_directories(folder_of(path_), error);
  if (error) fail(error.message());
  // A random name, since process ids are not unique across the hosts that share a folder.
  std::random_device entropy;
  temporary_ =
      folder_of(path_) / fmt::format(".{:08x}{:08x}{}", entropy(), entropy(), temporary_suffix);
  if (const int code = write_new_file(temporary_, bytes); code != 0) {
    fs::remove(temporary_, error);
    fail(std::strerror(code));
  }
}

AtomicFile::~AtomicFile() {
  std::error_code ignored;
  fs::remove(temporary_, ignored);
}

void AtomicFile::commit() {
  if (const int code = sync_to_disk(temporary_); code != 0) fail(std::strerror(code));
  std::error_code error;
  fs::rename(temporary_, path_, error);
  if (error) fail(error.message());
  sync_to_disk(folder_of(path_));
}

void AtomicFile::commit_as(const std::string& name) {
  path_.replace_filename(name);
  commit();
}

void AtomicFile::fail(std::string_view reason) const {
  throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), reason));
}

void remove_abandoned_files(const fs::path& folder) {
  std::error_code error;
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(24);
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (entry.path().extension() != temporary_suffix) continue;
    if (entry.last_write_time(error) < long_ago && !error) fs::remove(entry.path(), error);
  }
}

}  // namespace bubblecover
