#include "bubblecover/io/detail/isolated.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <memory>
#include <optional>
#include <system_error>

#include "bubblecover/io/error.hpp"

namespace bubblecover::detail {
namespace {

using Stream = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void lower_limit(decltype(RLIMIT_AS) resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

void limit_resources(std::size_t size, const InputLimits& limits) {
  // The slowest of these libraries reads tens of megabytes a second.
  lower_limit(RLIMIT_CPU, 20 + size / 100'000);
  lower_limit(RLIMIT_CORE, 0);
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  lower_limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + 2 * limits.bytes + (1U << 28U));
  // Silences the libraries, since the caller reports any error itself.
  const int dev_null = open("/dev/null", O_WRONLY);
  dup2(dev_null, STDOUT_FILENO);
  dup2(dev_null, STDERR_FILENO);
}

// Appends one more buffer: the error message, or an empty string on success.
ByteBuffers read_or_report_error(std::string_view name, const std::function<ByteBuffers()>& read) {
  try {
    ByteBuffers buffers = read();
    buffers.emplace_back();
    return buffers;
  } catch (const InputError& error) {
    return {error.what()};
  } catch (const std::bad_alloc&) {
    return {fmt::format("{}: the file is damaged, or needs more memory than limits.bytes allows",
                        name)};
  } catch (const std::exception& error) {
    return {fmt::format("{}: the file is damaged: {}", name, error.what())};
  } catch (...) {
    return {fmt::format("{}: the file is damaged", name)};
  }
}

void send(const ByteBuffers& buffers, std::FILE* pipe) {
  const auto put = [&](std::size_t size) { std::fwrite(&size, sizeof size, 1, pipe); };
  put(buffers.size());
  for (const std::string& buffer : buffers) {
    put(buffer.size());
    std::fwrite(buffer.data(), 1, buffer.size(), pipe);
  }
  std::fflush(pipe);
}

std::optional<ByteBuffers> receive(std::FILE* pipe) {
  std::size_t size = 0;
  const auto take_size = [&] { return std::fread(&size, sizeof size, 1, pipe) == 1; };
  if (!take_size()) return std::nullopt;
  ByteBuffers buffers(size);
  for (std::string& buffer : buffers) {
    if (!take_size()) return std::nullopt;
    buffer.resize(size);
    if (std::fread(buffer.data(), 1, size, pipe) != size) return std::nullopt;
  }
  return buffers;
}

}  // namespace

ByteBuffers read_isolated(std::string_view name, std::size_t size, const InputLimits& limits,
                          const std::function<ByteBuffers()>& read) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot open a pipe");
  }
  Stream from_child(fdopen(ends[0], "rb"), std::fclose);
  Stream to_parent(fdopen(ends[1], "wb"), std::fclose);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a reader");
  if (child == 0) {
    from_child.reset();
    limit_resources(size, limits);
    send(read_or_report_error(name, read), to_parent.get());
    _exit(0);
  }
  to_parent.reset();
  std::optional<ByteBuffers> buffers = receive(from_child.get());
  int wait_status = 0;
  while (waitpid(child, &wait_status, 0) < 0 && errno == EINTR) {
  }
  if (!buffers) {
    const int signal = WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0;
    if (signal == SIGKILL) throw std::bad_alloc();
    throw InputError(fmt::format("{}: the file is damaged: the library that reads it {}", name,
                                 signal == SIGXCPU ? "does not finish" : "gave up"));
  }
  if (!buffers->back().empty()) throw InputError(buffers->back());
  buffers->pop_back();
  return std::move(*buffers);
}

}  // namespace bubblecover::detail
