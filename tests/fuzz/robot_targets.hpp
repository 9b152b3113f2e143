#pragma once

#include <filesystem>

// Each reads the file as one of a robot's, with the bundled arm for the others. They throw
// InputError for a bad file, and std::logic_error for an unsound result.
namespace bubblecover::test {

void fuzz_urdf(const std::filesystem::path& file);
void fuzz_srdf(const std::filesystem::path& file);
void fuzz_joint_limits(const std::filesystem::path& file);
void fuzz_moveit_scene(const std::filesystem::path& file);
void fuzz_moveit_request(const std::filesystem::path& file);

}  // namespace bubblecover::test
