#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "bubblecover/io/detail/yaml.hpp"
#include "bubblecover/io/file.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/io/table.hpp"
#include "bubblecover/io/text.hpp"
#include "support/files.hpp"

namespace bubblecover {
namespace {

using namespace std::string_literals;
using test::complains;
using Words = std::vector<std::string>;

TEST(Yaml, AStrayColonBetweenBracketsIsAnErrorAndNoEndlessLoop) {
  for (const char* text : {"a: [{b: 1, c:", "a: {b: [:]", "a: [:\x04"}) {
    EXPECT_THROW(detail::Yaml::parse(text, "f.yaml", {}), InputError) << text;
  }
}

TEST(Text, EveryUnicodeEncodingDecodesToUtf8) {
  for (const std::string& bytes :
       {"aé\n"s, "\xef\xbb\xbf"s + "aé\r\n", "aé\r\x1a"s, "\xff\xfe"s + "a\0\xe9\0\n\0"s,
        "\xfe\xff\0a\0\xe9\0\n"s, "a\0\xe9\0\r\0\n\0"s, "\0a\0\xe9\0\n"s,
        "\xff\xfe\0\0a\0\0\0\xe9\0\0\0\n\0\0\0"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "aé\n");
  }
}

TEST(Text, Utf16CutShortIsReportedWithItsByte) {
  EXPECT_TRUE(
      complains("f: broken UTF-16LE text at byte 4", [] { decode_text("\xff\xfex\0y"s, "f"); }));
}

TEST(Text, AFileThatCannotBeReadIsReportedWithTheReason) {
  EXPECT_TRUE(complains("No such file", [] { read_file(test::source_file("absent")); }));
  EXPECT_TRUE(complains("Is a directory", [] { read_file(test::source_file("tests")); }));
}

TEST(Text, ParseNumberRejectsTrailingText) {
  EXPECT_EQ(parse_number("+1.5e2"), 150);
  EXPECT_EQ(parse_number("\u22120.25"), -0.25);
  EXPECT_EQ(parse_number(".5"), 0.5);
  for (const char* text : {"", "+", "+-1", "1.5m", "1 2", "1,5"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
}

TEST(Text, TrimRemovesNoBreakSpaces) {
  EXPECT_EQ(trim(" \u00a0\ta b\u00a0\r\n"), "a b");
  EXPECT_EQ(trim(" \n"), "");
}

TEST(Text, AnExcerptIsOneShortLineOfWholeCharacters) {
  EXPECT_EQ(excerpt("a\nb"), "a b");
  EXPECT_EQ(excerpt(std::string(59, 'x') + "éé"), std::string(59, 'x') + "...");
}

TEST(Text, SuggestsACloseNameOrElseListsAll) {
  const Words known{"min_radius", "overlap"};
  EXPECT_EQ(suggest("min_raduis", known), R"(did you mean "min_radius"?)");
  EXPECT_EQ(suggest("speed", known), "the choices are min_radius, overlap");
}

TEST(Table, FindsItsDelimiter) {
  for (const char* text : {"1.5,2,3", "1.5, 2, 3,,", "1,5;2;3", "1.5\t2\t3", " 1.5   2 3",
                           "1.5|2|3", R"("1,5","2","3")"}) {
    const Words cells = parse_table(text, "f").rows.at(0).cells;
    ASSERT_EQ(cells.size(), 3) << text;
    EXPECT_EQ(cell_number(cells[0]), 1.5) << text;
  }
}

TEST(Table, QuotedCellsMayHoldDelimitersAndLineEnds) {
  const Table table = parse_table("1,\"a,\"\"b\"\"\nc\"\n\n2,3\n", "f");
  ASSERT_EQ(table.rows.size(), 2);
  EXPECT_EQ(table.rows[0].cells, (Words{"1", "a,\"b\"\nc"}));
  EXPECT_EQ(table.rows[1].line, 4);
  EXPECT_TRUE(complains("f:2: a quote opens", [] { parse_table("1,2\n3,\"4\n", "f"); }));
}

TEST(Json, AllowsComments) {
  EXPECT_EQ(parse_json("// note\n{\"a\": /* two */ 2}", "f").at("a").get<int>(), 2);
}

TEST(Json, BrokenTextIsReportedWithItsCause) {
  for (const auto& fault : std::vector<std::pair<std::string, std::string>>{
           {" ", "f: the file is empty"},
           {"{\n\"a\" 1}", "f: not valid JSON: line 2"},
           {"[1,\n]", "line 2, column 1: remove the comma before this bracket"},
           {R"({"a": 1, "a": 2})", R"(the key "a" appears twice)"},
           {"[\"caf\xe9\"]", "save the file as UTF-8"},
           {"[1e999]", "overflow"},
           {std::string(1000, '['), "nested more than 64"}}) {
    EXPECT_TRUE(complains(fault.second, [&] { parse_json(fault.first, "f"); }));
  }
}

TEST(JsonCursor, NamesTheFileTheKeyAndTheRule) {
  const Json document = parse_json(R"({"list": [{"size": -1}]})", "f");
  const JsonCursor item = JsonCursor(document, "f").at("list").elements().at(0);
  EXPECT_TRUE(complains("f: list[0].size is -1; it must be above 0",
                        [&] { item.at("size").positive_number(); }));
  EXPECT_TRUE(complains(R"(f: list[0] needs the key "type")", [&] { item.at("type"); }));
  EXPECT_TRUE(complains(R"(has no option "size"; did you mean "sizes"?)",
                        [&] { item.allow_only(Words{"sizes"}); }));
}

}  // namespace
}  // namespace bubblecover
