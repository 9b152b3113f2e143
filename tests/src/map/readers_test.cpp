#include <gtest/gtest.h>

#include <bit>

#include "bubblecover/io/text.hpp"
#include "bubblecover/map/query_table.hpp"
#include "bubblecover/map/read_map.hpp"
#include "bubblecover/stages/ingest/readers.hpp"
#include "support/brute_force.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

using test::brute_force_distance;
using test::complains;

struct BadInput {
  std::string bytes;
  std::string message;
};

MapFile parse(const std::string& bytes, ReadOptions options = {}) {
  options.free_space = FreeSpace::everywhere;
  return parse_map("f", bytes, options);
}

template <int Dim>
Map<Dim> parse_as(const std::string& bytes) {
  return std::get<Map<Dim>>(parse(bytes).map);
}

void expect_errors(const std::vector<BadInput>& inputs) {
  for (const BadInput& input : inputs) {
    EXPECT_TRUE(complains(input.message, [&] { parse(input.bytes); }));
  }
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string scene_with(const std::string& obstacles) {
  return R"({"bounds": {"min": [-9, -9, -9], "max": [9, 9, 9]}, "obstacles": [)" + obstacles + "]}";
}

TEST(Scene, ShapesHaveTheSizeAndPoseWritten) {
  const auto at = [](const std::string& obstacle, const Point<3>& point) {
    return brute_force_distance(parse_as<3>(scene_with(obstacle)), point);
  };
  EXPECT_NEAR(at(R"({"type": "box", "min": [1, 1, 1], "max": [2, 3, 4]})", {0, 2, 2}), 1, 1e-12);
  EXPECT_NEAR(at(R"({"type": "box", "center": [0, 0, 0], "size": [4, 1, 1], "yaw_degrees": 45})",
                 {2, 2, 0}),
              std::sqrt(8) - 2, 1e-12);
  EXPECT_EQ(at(R"({"type": "sphere", "center": [1, 0, 0], "radius": 2})", {4, 0, 0}), 1);
  const std::string cylinder =
      R"({"type": "cylinder", "center": [0, 0, 0], "radius": 1, "height": 4)";
  EXPECT_NEAR(at(cylinder + "}", {0, 0, 3}), 1, 1e-12);
  EXPECT_NEAR(at(cylinder + R"(, "axis": [5, 0, 0]})", {0, 0, 3}), 2, 1e-12);
}

TEST(Scene, ErrorsNameTheKey) {
  expect_errors(
      {{scene_with(R"({"type": "boks"})"), R"(f: obstacles[0].type is "boks")"},
       {scene_with(R"({"type": "sphere", "center": [0, 0], "radius": 1})"), "list of 3 numbers"},
       {scene_with(R"({"type": "sphere", "center": [0, 0, 0], "radius": 0})"), "radius is 0"},
       {scene_with(R"({"type": "sphere", "centre": [0, 0, 0]})"), R"(did you mean "center"?)"},
       {scene_with(R"({"type": "box", "min": [0, 0, 0], "max": [1, 0, 1]})"), "be above min"},
       {R"({"obstacles": []})", R"(needs the key "bounds")"},
       {R"({"bounds": {"min": [0], "max": [1]}, "obstacles": []})", "2 or 3 coordinates"}});
}

constexpr const char* l_shaped_plan = R"({"verts": [[0,0], [4,0], [4,2], [2,2], [2,4], [0,4]]})";

TEST(HouseExpo, OnlyTheInsideOfThePlanIsFree) {
  const Map<2> map = parse_as<2>(l_shaped_plan);
  EXPECT_EQ(brute_force_distance(map, {3, 1.5}), 0.5);
  EXPECT_EQ(brute_force_distance(map, {3, 3}), 0);
}

TEST(HouseExpo, ErrorsNameTheKey) {
  expect_errors({{R"({"verts": [[0, 0], [1, 1]]})", "at least 3 corners"},
                 {R"({"verts": [[0, 0], [1], [2, 2]]})", "f: verts[1] is [1]"},
                 {R"({"verts": [[0, 0], [1, 0], [2, 0]]})", "leaves no room to move"},
                 {R"({"verts": [[0, 0], [1e200, 0], [0, 1]]})", "reaches beyond"}});
}

TEST(ReadMap, DetectsTheFormatFromTheContentsInAnyEncoding) {
  std::string utf16 = "\xff\xfe";
  for (const char letter : std::string(l_shaped_plan)) utf16 += {letter, '\0'};
  EXPECT_EQ(parse(utf16).format, "house_expo");
  EXPECT_EQ(parse("\xef\xbb\xbf// note\r\n" + scene_with("")).format, "scene");
}

TEST(ReadMap, ExplainsWhyAFileIsNotAMap) {
  expect_errors({{"\n", "f: the file is empty"},
                 {"OFF\n8 6 0", R"(xyz); it starts with "OFF")"},
                 {"P5 1 1 255 a", "give the YAML file"},
                 {"version 1\n", "give it as queries.path"},
                 {R"({"vertices": )", "not valid JSON"}});
}

TEST(ReadMap, GivenBoundsReplaceTheMapsOwnIfTheirDimensionFits) {
  ReadOptions options;
  options.bounds = {{-1, -2}, {3, 5}};
  EXPECT_TRUE(std::get<Map<2>>(parse(l_shaped_plan, options).map).bounds.max == (Point<2>{3, 5}));
  EXPECT_TRUE(
      complains("the map is 3D, but bounds has 2", [&] { parse(scene_with(""), options); }));
}

// Mixed types, with properties and an element that the reader has to step over.
std::string ply_header(const std::string& encoding) {
  return "ply\nformat " + encoding +
         " 1.0\ncomment a wedge\nelement vertex 4\nproperty float x\nproperty uchar red\n"
         "property double y\nproperty short z\nelement edge 1\nproperty list uchar int ends\n"
         "element face 2\nproperty list uchar uint vertex_indices\nend_header\n";
}

constexpr std::array<std::array<double, 3>, 4> wedge{
    {{0, 0, 0}, {1.5, 0, 0}, {0, 2.25, 0}, {0, 0, -3}}};

std::string ascii_wedge() {
  return ply_header("ascii") +
         "0 13 0 0\n1.5 13 0 0\n0 13 2.25 0\n0 13 0 -3\n1 3\n3 0 1 2\n3 0 1 3";
}

std::string binary_wedge(bool big_endian) {
  std::string bytes = ply_header(big_endian ? "binary_big_endian" : "binary_little_endian");
  const auto put = [&](std::uint64_t bits, int size) {
    for (int i = 0; i < size; ++i) {
      bytes += static_cast<char>(bits >> 8 * (big_endian ? size - 1 - i : i));
    }
  };
  for (const auto& [x, y, z] : wedge) {
    put(std::bit_cast<std::uint32_t>(static_cast<float>(x)), 4);
    put('\r', 1);
    put(std::bit_cast<std::uint64_t>(y), 8);
    put(static_cast<std::int64_t>(z), 2);
  }
  for (const auto& list : {std::vector{3}, {0, 1, 2}, {0, 1, 3}}) {
    put(list.size(), 1);
    for (const int number : list) put(number, 4);
  }
  return bytes;
}

TEST(Ply, EveryEncodingGivesTheSameMesh) {
  const auto corner = [](int i) { return Point<3>(wedge[i]); };
  const std::vector<Facet<3>> expected{{corner(0), corner(1), corner(2)},
                                       {corner(0), corner(1), corner(3)}};
  std::string windows;
  for (const char c : ascii_wedge()) windows += c == '\n' ? "\r\n" : std::string(1, c);
  for (const std::string& bytes :
       {ascii_wedge(), windows, binary_wedge(false), binary_wedge(true),
        replaced(binary_wedge(false), "end_header\n", "end_header\r\n")}) {
    EXPECT_TRUE(parse_as<3>(bytes).facets == expected);
  }
}

std::string ascii_ply(int vertices, int faces, const std::string& rows) {
  return "ply\nformat ascii 1.0\nelement vertex " + std::to_string(vertices) +
         "\nproperty float x\nproperty float y\nproperty float z\nelement face " +
         std::to_string(faces) + "\nproperty list uchar int vertex_index\nend_header\n" + rows;
}

TEST(Ply, AQuadIsCoveredExactlyEvenIfItIsNotConvex) {
  for (const char* face : {"4 0 1 2 3", "4 1 2 3 0", "4 2 1 0 3", "4 3 2 1 0"}) {
    const Map<3> map =
        parse_as<3>(ascii_ply(4, 1, std::string("0 0 0\n4 0 0\n1 1 1\n0 4 4\n") + face));
    double area = 0;
    for (const auto& [a, b, c] : map.facets) area += norm(cross(b - a, c - a)) / 2;
    EXPECT_NEAR(area, 4 * std::numbers::sqrt2, 1e-12) << face;
  }
}

TEST(Ply, AFileWithoutFacesIsACloudOfItsFinitePoints) {
  const MapFile file = parse(ascii_ply(3, 0, "0 0 0\nnan nan nan\n1 2 3\n"));
  EXPECT_TRUE(std::get<Map<3>>(file.map).points == (std::vector<Point<3>>{{0, 0, 0}, {1, 2, 3}}));
  EXPECT_EQ(file.warnings, std::vector<std::string>{"dropped 1 points that are not finite"});
}

TEST(Ply, ACloudAtOneHeightIs2D) {
  EXPECT_EQ(parse_as<2>(ascii_ply(2, 0, "0 0 7\n1 2 7\n")).points.size(), 2);
}

TEST(Ply, ErrorsNameTheLine) {
  const std::string good = ascii_wedge();
  expect_errors({{replaced(good, "float x", "real x"), R"(f:5: "property real x" is not)"},
                 {replaced(good, "float x", "float u"), "need the properties x and y"},
                 {replaced(good, "1.5", "1,5"), R"(f:15: "1,5" is not a number)"},
                 {replaced(good, "1.5", "1.5 0"), "f:15: the row does not have as many"},
                 {replaced(good, "1.5 13", "1.5"), "f:15: the row does not have as many"},
                 {replaced(good, "1.5", "nan"), "vertex 1 is not finite"},
                 {replaced(good, "0 1 3", "0 1 4"), "f:20: a vertex number is 4"},
                 {replaced(good, "face 2", "face 1"), "more rows than its header says"},
                 {replaced(good, "face 2", "face 3"), "the file ends before"},
                 {replaced(good, "vertex 4", "vertex 4000000000"), "more than the file holds"},
                 {ascii_ply(0, 0, ""), "has no vertices"}});
}

TEST(Ply, ABinaryFileTruncatedAnywhereIsRejected) {
  const std::string bytes = binary_wedge(false);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_TRUE(complains("f:", [&] { parse(bytes.substr(0, size)); })) << size;
  }
}

#ifdef BUBBLECOVER_WITH_MATIO
struct Matrix {
  std::string name;
  std::uint32_t rows;
  std::vector<double> by_column;
};

// An uncompressed MAT-file of level 5, in this machine's byte order.
std::string mat_file(const std::vector<Matrix>& matrices) {
  const auto raw = []<class T>(const std::vector<T>& values) {
    return std::string(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T));
  };
  const auto element = [&](std::uint32_t type, const std::string& body) {
    return raw(std::vector{type, static_cast<std::uint32_t>(body.size())}) + body +
           std::string((8 - body.size() % 8) % 8, '\0');
  };
  std::string bytes = "MATLAB 5.0 MAT-file";
  bytes.resize(124, ' ');
  bytes += raw(std::vector<std::uint16_t>{0x0100, 0x4d49});
  for (const auto& [name, rows, values] : matrices) {
    const auto columns = static_cast<std::uint32_t>(values.size() / rows);
    bytes += element(14, element(6, raw(std::vector{6, 0})) +
                             element(5, raw(std::vector{rows, columns})) + element(1, name) +
                             element(9, raw(values)));
  }
  return bytes;
}

std::vector<Matrix> two_scans() {
  return {{"poses", 2, {0, 10, 0, 20, 0, std::numbers::pi}},
          {"ranges", 2, {1, 3, 2, NAN}},
          {"thetas", 1, {0, std::numbers::pi / 2}}};
}

MapFile read_mat(const std::string& bytes) {
  return read_map(test::TemporaryFile("scans.mat", bytes).path(), with_all_readers());
}

TEST(MatScans, ReturnsLieAlongTheirBeamsFromALaserAheadOfThePose) {
  const auto points = std::get<Map<2>>(read_mat(mat_file(two_scans())).map).points;
  const std::vector<Point<2>> expected{{1.08, 0}, {0.08, 2}, {6.92, 20}};
  ASSERT_EQ(points.size(), expected.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    EXPECT_LT(distance(points[i], expected[i]), 1e-12);
}

TEST(MatScans, ErrorsNameTheVariable) {
  std::vector<Matrix> scans = two_scans();
  const std::string whole = mat_file(scans);
  EXPECT_TRUE(complains("cut short", [&] { read_mat(whole.substr(0, whole.size() - 8)); }));
  scans[1].rows = 1;
  EXPECT_TRUE(complains("poses is 2x3, ranges 1x4", [&] { read_mat(mat_file(scans)); }));
  scans.pop_back();
  EXPECT_TRUE(complains(R"(no variable "thetas")", [&] { read_mat(mat_file(scans)); }));
}
#endif

std::vector<ListedQuery> read_table(const std::string& text, int dimension = 2) {
  return parse_query_table(decode_text(text, "q.csv"), "q.csv", dimension);
}

TEST(QueryTable, ReadsWhatScriptsAndSpreadsheetsWrite) {
  const char* const spreadsheet =
      "\xef\xbb\xbfMy queries\r\n\r\nStart X (m);Start Y (m);Goal X;Goal Y\r\n1,5;2;-3;4\r\n;;;";
  for (const char* text :
       {"start_x,start_y,goal_x,goal_y\n1.5,2,-3,4\n", "1.5 2 -3 4",
        "# start_x start_y goal_x goal_y\n# first try\n1.5e0 2 -3 4\n",
        "id,goal_x,goal_y,start_x,start_y,optimal_length\na,-3,4,1.5,2,n/a\n", spreadsheet}) {
    const auto queries = read_table(text);
    ASSERT_EQ(queries.size(), 1) << text;
    EXPECT_TRUE(queries[0].query.start == (Point<any_dimension>{1.5, 2})) << text;
    EXPECT_TRUE(queries[0].query.goal == (Point<any_dimension>{-3, 4})) << text;
    EXPECT_FALSE(queries[0].optimal_length) << text;
  }
}

TEST(QueryTable, Reads3DPairsWithTheirOptimalLength) {
  const ListedQuery listed = read_table("1,2,3,4,5,6,7.5\n", 3).at(0);
  EXPECT_TRUE(listed.query.goal == (Point<any_dimension>{4, 5, 6}));
  EXPECT_EQ(listed.optimal_length, 7.5);
}

TEST(QueryTable, ErrorsNameTheLine) {
  const std::string header = "start_x,start_y,goal_x,goal_y\n";
  for (const BadInput& input : std::vector<BadInput>{
           {"", "the file is empty"},
           {header, "lists no queries"},
           {header + "1,2,3,4\n1,2,3\n", "q.csv:3: goal_y is missing"},
           {header + "1,2,3,inf\n", R"(q.csv:2: goal_y is "inf")"},
           {header + "1,2,3,4\n#DIV/0!,2,3,4\n", R"(q.csv:3: start_x is "#DIV/0!")"},
           {header + "1,2,3,4\n#N/A,2,3,4\n", R"(q.csv:3: start_x is "#N/A")"},
           {header + "1,5,2,5,3,5,4,5\n", "the row has 8 cells"},
           {header + "\"1,234\",2.5,3,4\n", "could be decimal or separate thousands"},
           {"start_x,start_y,goal_x\n1,2,3\n", "there is no column goal_y"},
           {"start_x,start_y,start_z\n1,2,3\n", "the queries are 3D, but the map is 2D"},
           {"x0,x1,y0,y1\n1,2,3,4\n", "found no header"}}) {
    EXPECT_TRUE(complains(input.message, [&] { read_table(input.bytes); }));
  }
}

}  // namespace
}  // namespace bubblecover
