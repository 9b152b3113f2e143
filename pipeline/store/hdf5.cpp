#include "bubblecover/pipeline/store/hdf5.hpp"

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/store/hdf5_handle.hpp"

namespace bubblecover {
namespace {

using Handle = Group::Handle;

constexpr unsigned keep_order = H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED;

hid_t new_access_list() {
  // HDF5's own clean-up at exit crashes on a file that a full disk kept it from closing.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const hid_t list = checked(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  H5Pset_file_locking(list, false, false);
#else
  setenv("HDF5_USE_FILE_LOCKING", "FALSE", 0);
#endif
  return list;
}

// HDF5 tells files in memory apart by name.
std::string name_in_memory(hid_t access) {
  static std::uint64_t files = 0;
  checked(H5Pset_fapl_core(access, std::size_t{1} << 16U, false));
  return "bubblecover in memory " + std::to_string(++files);
}

void write_attribute(hid_t owner, const std::string& name, hid_t type, hid_t space,
                     const void* data) {
  if (checked(H5Aexists(owner, name.c_str())) > 0) checked(H5Adelete(owner, name.c_str()));
  const Handle attribute(H5Acreate2(owner, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(attribute, type, data));
}

}  // namespace

void throw_hdf5_error() {
  std::string reason = "HDF5 failed";
  const auto take_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, take_innermost, &reason);
  // For a failed system call, keep only the system's message, without buffer addresses and sizes.
  constexpr std::string_view lead = "error message = '";
  if (const std::size_t at = reason.find(lead); at != std::string::npos) {
    reason.erase(0, at + lead.size());
    reason.resize(std::min(reason.find('\''), reason.size()));
  }
  throw Hdf5Error(reason);
}

hid_t text_type(std::size_t width) {
  const hid_t type = checked(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, width);
  H5Tset_cset(type, H5T_CSET_UTF8);
  if (width != H5T_VARIABLE) H5Tset_strpad(type, H5T_STR_NULLPAD);
  return type;
}

void set_attribute(hid_t owner, const std::string& name, const Json& value) {
  const Handle scalar(H5Screate(H5S_SCALAR));
  if (value.is_number_integer()) {
    const std::int64_t number = value;
    write_attribute(owner, name, H5T_NATIVE_INT64, scalar, &number);
  } else if (value.is_number()) {
    const double number = value;
    write_attribute(owner, name, H5T_NATIVE_DOUBLE, scalar, &number);
  } else {
    const std::string text = value.is_string() ? value.get<std::string>() : compact(value);
    const char* pointer = text.c_str();
    write_attribute(owner, name, Handle(text_type(H5T_VARIABLE)), scalar,
                    static_cast<const void*>(&pointer));
  }
}

Group::Group(std::int64_t id) : handle_(std::make_shared<Handle>(id)) {}

Group Group::create_in_memory() {
  const Handle access(new_access_list());
  return Group(H5Fcreate(name_in_memory(access).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

Group Group::open(const std::filesystem::path& path) {
  const Handle access(new_access_list());
  // HDF5 refuses to open a file both with and without locks, unless by different drivers. A
  // script may have it open in h5py, with the default driver.
  checked(H5Pset_fapl_stdio(access));
  return Group(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
}

Group Group::open_to_write(const std::filesystem::path& path) {
  const Handle access(new_access_list());
  return Group(H5Fopen(path.c_str(), H5F_ACC_RDWR, access));
}

Group Group::open_bytes(std::string_view bytes) {
  if (bytes.empty()) throw Hdf5Error("the file is empty");
  const Handle access(new_access_list());
  const std::string name = name_in_memory(access);
  checked(H5Pset_file_image(access, const_cast<char*>(bytes.data()), bytes.size()));
  return Group(H5Fopen(name.c_str(), H5F_ACC_RDONLY, access));
}

std::string Group::bytes() const {
  flush();
  const Handle file(H5Iget_file_id(*handle_));
  std::string image(checked(H5Fget_file_image(file, nullptr, 0)), '\0');
  checked(H5Fget_file_image(file, image.data(), image.size()));
  return image;
}

std::size_t Group::file_size() const {
  hsize_t size = 0;
  checked(H5Fget_filesize(Handle(H5Iget_file_id(*handle_)), &size));
  return size;
}

void Group::flush() const { checked(H5Fflush(*handle_, H5F_SCOPE_GLOBAL)); }

Group Group::add_group(const std::string& name) const {
  const Handle creation(H5Pcreate(H5P_GROUP_CREATE));
  checked(H5Pset_link_creation_order(creation, keep_order));
  return Group(H5Gcreate2(*handle_, name.c_str(), H5P_DEFAULT, creation, H5P_DEFAULT));
}

Group Group::group(const std::string& name) const {
  return Group(H5Gopen2(*handle_, name.c_str(), H5P_DEFAULT));
}

bool Group::has(const std::string& name) const {
  return checked(H5Lexists(*handle_, name.c_str(), H5P_DEFAULT)) > 0;
}

std::vector<std::string> Group::names() const {
  std::vector<std::string> found;
  const auto add = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  checked(H5Literate(*handle_, H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, add, &found));
  return found;
}

void Group::set(const std::string& name, const Json& value) const {
  set_attribute(*handle_, name, value);
}

void Group::set_numbers(const std::string& name, std::span<const double> values) const {
  const hsize_t size = values.size();
  const Handle space(H5Screate_simple(1, &size, nullptr));
  write_attribute(*handle_, name, H5T_NATIVE_DOUBLE, space, values.data());
}

Json Group::attribute(const std::string& name) const {
  if (checked(H5Aexists(*handle_, name.c_str())) == 0) return {};
  const Handle found(H5Aopen(*handle_, name.c_str(), H5P_DEFAULT));
  const Handle type(H5Aget_type(found));
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(found))) != 1) {
    throw Hdf5Error("the attribute " + name + " is not a single value");
  }
  const auto read_number = [&](auto number, hid_t as) {
    checked(H5Aread(found, as, &number));
    return Json(number);
  };
  if (H5Tget_class(type) == H5T_INTEGER) return read_number(std::int64_t{0}, H5T_NATIVE_INT64);
  if (H5Tget_class(type) == H5T_FLOAT) return read_number(0.0, H5T_NATIVE_DOUBLE);
  char* text = nullptr;
  checked(H5Aread(found, Handle(text_type(H5T_VARIABLE)), static_cast<void*>(&text)));
  const std::unique_ptr<char, herr_t (*)(void*)> owner(text, H5free_memory);
  return text != nullptr ? text : "";
}

Json Group::json_attribute(const std::string& name) const {
  const Json text = attribute(name);
  Json value = Json::parse(text.is_string() ? text.get<std::string>() : "", nullptr, false);
  if (value.is_discarded()) throw Hdf5Error("the attribute " + name + " is missing or not JSON");
  return value;
}

}  // namespace bubblecover
