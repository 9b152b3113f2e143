#include "bubblecover/pipeline/cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cerrno>
#include <cmath>
#include <cstring>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/text.hpp"
#include "bubblecover/pipeline/output/text_table.hpp"
#include "bubblecover/pipeline/store/atomic_file.hpp"

namespace bubblecover::cli {

void note(const std::string& line) { std::cerr << printable(line) + '\n'; }

void note_warnings(const std::string& line) {
  if (line.starts_with("warning")) note(line);
}

void print_json(const Json& value) { std::cout << compact(value) << '\n'; }

void write_output(const std::filesystem::path& path, const std::filesystem::path& results,
                  const std::function<void(std::ostream&)>& write) {
  if (exists(path) && equivalent(results, path))
    throw InputError("--out names the results themselves, which that would destroy");
  // A pipe or a device must not be replaced, and a link must stay one.
  std::optional<AtomicFile> file;
  if (!exists(path) || is_regular_file(symlink_status(path))) file.emplace(path);
  std::ofstream out(file ? file->temporary() : path, std::ios::binary);
  if (out) write(out);
  out.close();
  if (!out)
    throw std::runtime_error(
        fmt::format("cannot write {}: {}", path.string(), std::strerror(errno)));
  if (file) file->commit();
}

std::vector<double> parse_position(std::string_view text, std::string_view flag) {
  std::vector<double> position;
  for (const std::string_view piece : split(text, ',')) {
    position.push_back(parse_number(trim(piece)).value_or(NAN));
    if (std::isfinite(position.back())) continue;
    throw InputError(
        fmt::format("{} is \"{}\"; it must be finite numbers between commas, such as 1.5,-2", flag,
                    excerpt(text)));
  }
  return position;
}

void check_dimension(const std::vector<double>& position, std::string_view flag, int dimension) {
  if (std::ssize(position) == dimension) return;
  throw InputError(fmt::format("{} {} has {} coordinate{}, but the map is {}D", flag,
                               describe_position(position), position.size(),
                               position.size() == 1 ? "" : "s", dimension));
}

std::string describe_position(const std::vector<double>& position) {
  return fmt::format("({})", fmt::join(position, ", "));
}

}  // namespace bubblecover::cli
