#include "bubblecover/pipeline/store/part.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/store/format.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"
#include "bubblecover/stages/options/digest.hpp"

namespace bubblecover {
namespace {

constexpr std::size_t name_digits = 24;

std::string name_for(Digest& checksum) { return checksum.hex().substr(0, name_digits) + ".h5"; }

bool is_part(const std::filesystem::path& path) {
  const std::string stem = path.stem().string();
  return path.extension() == ".h5" && stem.size() == name_digits &&
         stem.find_first_not_of("0123456789abcdef") == std::string::npos;
}

// The file name that follows from the file's checksum. A small file's bytes are also returned in
// `contents`, to save reading it again.
std::string name_by_contents(const std::filesystem::path& path, std::string& contents) {
  const auto fail = [&] {
    // NFS gives ESTALE for a file that another host has removed.
    if (errno == ENOENT || errno == ESTALE) throw PartRemoved();
    throw InputError(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  };
  const auto close = [](std::FILE* open) { std::fclose(open); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rbe"), close);
  if (!file) fail();
  Digest checksum;
  std::array<char, 65536> buffer;
  std::error_code unknown;
  const std::uintmax_t bytes = file_size(path, unknown);
  const bool is_small = !unknown && bytes <= 2 * part_block_bytes;
  if (is_small) contents.reserve(bytes);
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    checksum.add_bytes({buffer.data(), size});
    if (is_small) contents.append(buffer.data(), size);
  }
  if (std::ferror(file.get()) != 0) fail();
  return name_for(checksum);
}

Group open_part(const std::filesystem::path& path, bool verify) {
  std::string contents;
  // The checksum comes first, since HDF5 may crash on a damaged file.
  if (verify && name_by_contents(path, contents) != path.filename())
    throw Hdf5Error("its checksum does not match");
  try {
    return contents.empty() ? Group::open(path) : Group::open_bytes(contents);
  } catch (const Hdf5Error&) {
    if (!exists(path)) throw PartRemoved();
    throw;
  }
}

template <class Values, class Row, class Member>
void write_member(const Group& group, const char* name, std::span<const Row> rows, Member member,
                  Storage storage) {
  Values values;
  values.reserve(rows.size());
  for (const Row& row : rows)
    values.push_back(static_cast<typename Values::value_type>(row.*member));
  group.write({name, "", "", std::move(values)}, storage);
}

template <class Values, class Row, class Value>
void read_member(const Group& group, const char* name, std::size_t first, std::vector<Row>& rows,
                 Value Row::*member) {
  auto values = group.read_as<Values>(name, first, rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    rows[i].*member = static_cast<Value>(std::move(values[i]));
}

// Rows with the columns that only parts have.
template <class Row>
std::vector<Row> read_bookkeeping(const Group& trials, std::size_t first, std::size_t count) {
  std::vector<Row> rows(count);
  if (trials.has("run")) read_member<Integers>(trials, "run", first, rows, &Row::run);
  read_member<Integers>(trials, "saved", first, rows, &Row::saved);
  read_member<Reals>(trials, "exceeded_limit", first, rows, &Row::exceeded_limit);
  return rows;
}

Group find_or_add(const Group& parent, const char* name) {
  return parent.has(name) ? parent.group(name) : parent.add_group(name);
}

}  // namespace

PartBuilder::PartBuilder(std::filesystem::path folder, PartHeader header)
    : folder_(std::move(folder)), header_(std::move(header)) {}

Group PartBuilder::new_file() const {
  Group file = Group::create_in_memory();
  file.set("format_version", format_version);
  file.set("provenance", joint_provenance(header_.runs));
  if (header_.runs.size() > 1) file.set("runs", Json(header_.runs));
  return file;
}

void PartBuilder::write_block(const Group& file, std::span<const TrialKey> keys,
                              std::span<const Outcome> outcomes, Storage storage) const {
  const Group ids = find_or_add(file, "keys");
  write_member<Integers>(ids, "environment", keys, &TrialKey::environment, storage);
  write_member<Integers>(ids, "planner", keys, &TrialKey::planner, storage);
  write_member<Integers>(ids, "query", keys, &TrialKey::query, storage);
  write_member<Integers>(ids, "repeat", keys, &TrialKey::repeat, storage);
  const Group trials = find_or_add(file, "trials");
  for (Column& column : outcome_columns(outcomes, header_.explores, header_.message_width)) {
    column.description.clear();
    trials.write(column, storage);
  }
  write_member<Integers>(trials, "saved", outcomes, &Outcome::saved, storage);
  write_member<Reals>(trials, "exceeded_limit", outcomes, &Outcome::exceeded_limit, storage);
  if (header_.runs.size() > 1)
    write_member<Integers>(trials, "run", outcomes, &Outcome::run, storage);
  for (const Arrays which : header_.arrays) write_arrays(file, which, outcomes, storage);
}

void PartBuilder::add(std::span<const TrialKey> keys, std::span<const Outcome> outcomes) {
  if (!file_) {
    temporary_.emplace(folder_ / "compacted part", new_file().bytes());
    file_ = Group::open_to_write(temporary_->temporary());
  }
  write_block(*file_, keys, outcomes, Storage::growing);
  std::int64_t bytes = 0;
  for (const Outcome& outcome : outcomes) bytes += static_cast<std::int64_t>(bytes_of(outcome));
  const Group blocks = find_or_add(*file_, "blocks");
  blocks.write({"rows", "", "", Integers{std::ssize(keys)}}, Storage::growing);
  blocks.write({"bytes", "", "", Integers{bytes}}, Storage::growing);
}

std::filesystem::path PartBuilder::finish(std::span<const TrialKey> keys,
                                          std::span<const Outcome> outcomes,
                                          const Texts& replaced) {
  // Storing these names changes the checksum, so the new part never gets the name of one that is
  // about to be removed.
  const Column names{"replaced", "", "", replaced};
  if (!file_) {
    const Group file = new_file();
    if (!replaced.empty()) file.write(names);
    write_block(file, keys, outcomes, Storage::whole);
    const std::string bytes = file.bytes();
    std::filesystem::path path = folder_ / name_for(Digest().add_bytes(bytes));
    AtomicFile(path, bytes).commit();
    return path;
  }
  add(keys, outcomes);
  file_->write(names);
  file_->flush();
  file_.reset();
  // Read it back, since closing reports no failure and the parts that it replaces are about to be
  // removed.
  if (Part(temporary_->temporary(), /*verify=*/false).blocks().back().count != keys.size())
    temporary_->fail("it does not read back");
  std::string unused;
  const std::string name = name_by_contents(temporary_->temporary(), unused);
  temporary_->commit_as(name);
  return folder_ / name;
}

std::filesystem::path write_part(const std::filesystem::path& folder,
                                 std::span<const TrialKey> keys, std::span<const Outcome> outcomes,
                                 const Json& provenance) {
  PartHeader header;
  header.runs.push_back(provenance);
  for (const Outcome& outcome : outcomes) {
    header.explores = header.explores || outcome.scans > 0;
    for (const Arrays which : all_arrays) {
      if (has_arrays(outcome, which)) header.arrays.insert(which);
    }
  }
  return PartBuilder(folder, std::move(header)).finish(keys, outcomes);
}

std::set<std::filesystem::path> list_parts(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> parts;
  if (!is_directory(folder)) return parts;
  // List twice: during a compaction, one listing may miss both the old parts and the new one.
  for (int listing = 0; listing < 2; ++listing) {
    for (const std::filesystem::path& path : std::filesystem::directory_iterator(folder)) {
      if (is_part(path)) parts.insert(path);
    }
  }
  return parts;
}

Part::Part(const std::filesystem::path& path, bool verify) : file_(open_part(path, verify)) {
  check_format(file_, path);
  if (file_.attribute("runs").is_null())
    runs_.push_back(file_.json_attribute("provenance"));
  else
    runs_ = file_.json_attribute("runs").get<std::vector<Json>>();
}

PartHeader Part::header() const {
  PartHeader header;
  header.runs = runs();
  for (const Arrays which : all_arrays) {
    if (file_.has(group_name(which))) header.arrays.insert(which);
  }
  const Group trials = file_.group("trials");
  header.explores = trials.has("scans");
  header.message_width = trials.read("message", 0, 1).width;
  return header;
}

Texts Part::replaced() const {
  return file_.has("replaced") ? file_.read_all<Texts>("replaced") : Texts();
}

std::vector<PartBlock> Part::blocks() const {
  if (!file_.has("blocks"))
    return {{0, file_.group("keys").rows("repeat"), static_cast<double>(file_.file_size())}};
  const Group group = file_.group("blocks");
  std::vector<PartBlock> all(group.rows("rows"));
  read_member<Integers>(group, "rows", 0, all, &PartBlock::count);
  read_member<Integers>(group, "bytes", 0, all, &PartBlock::bytes);
  for (std::size_t i = 1; i < all.size(); ++i) all[i].first = all[i - 1].first + all[i - 1].count;
  return all;
}

std::vector<TrialKey> Part::keys(std::size_t first, std::size_t count) const {
  const Group ids = file_.group("keys");
  std::vector<TrialKey> rows(count);
  read_member<Integers>(ids, "environment", first, rows, &TrialKey::environment);
  read_member<Integers>(ids, "planner", first, rows, &TrialKey::planner);
  read_member<Integers>(ids, "query", first, rows, &TrialKey::query);
  read_member<Integers>(ids, "repeat", first, rows, &TrialKey::repeat);
  return rows;
}

std::vector<Outcome> Part::outcomes(std::size_t first, std::size_t count) const {
  const Group trials = file_.group("trials");
  std::vector<Outcome> rows = read_bookkeeping<Outcome>(trials, first, count);
  read_outcome_columns(trials, first, rows);
  read_arrays(file_, first, rows);
  return rows;
}

std::vector<OutcomeSummary> Part::summaries(std::size_t first, std::size_t count) const {
  const Group trials = file_.group("trials");
  std::vector<OutcomeSummary> rows = read_bookkeeping<OutcomeSummary>(trials, first, count);
  read_member<Texts>(trials, "status", first, rows, &OutcomeSummary::status);
  read_member<Texts>(trials, "message", first, rows, &OutcomeSummary::message);
  return rows;
}

}  // namespace bubblecover
