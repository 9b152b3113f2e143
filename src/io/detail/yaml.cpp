#include "bubblecover/io/detail/yaml.hpp"

#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <set>
#include <sstream>

#include "bubblecover/io/error.hpp"
#include "bubblecover/io/text.hpp"

namespace bubblecover::detail {

struct YamlNode {
  enum class Kind { null, scalar, list, map };
  Kind kind = Kind::null;
  int line = 0;
  std::string text{};
  /// A map's keys and values alternate.
  std::vector<const YamlNode*> children{};
  /// The number of nodes and of levels, with aliases expanded.
  double size = 1;
  int depth = 1;
};

struct Yaml::Document {
  std::string name;
  std::deque<YamlNode> nodes;
};

namespace {

using YamlKind = YamlNode::Kind;

// Faster than yaml-cpp's own tree, and it can limit the depth and what aliases expand to.
class YamlBuilder final : public YAML::EventHandler {
 public:
  YamlBuilder(std::deque<YamlNode>& nodes, const std::string& name, const InputLimits& limits,
              double max_size)
      : nodes_(nodes), name_(name), limits_(limits), max_size_(max_size) {}

  const YamlNode* root() const { return root_; }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override { anchors_.clear(); }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(YamlKind::null, mark, anchor);
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!anchors_.contains(anchor)) fail(mark.line + 1, "an alias refers to itself");
    attach(*anchors_[anchor]);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    open(YamlKind::scalar, mark, anchor).text = value;
    close();
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(YamlKind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(YamlKind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override {
    merge_keys(*open_.back().first);
    close();
  }

  [[noreturn]] void fail(int line, std::string_view message) const {
    throw InputError(fmt::format("{}:{}: {}", name_, line, message));
  }

 private:
  YamlNode& open(YamlKind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    YamlNode& node = nodes_.emplace_back(YamlNode{kind, mark.line + 1});
    check_size(node);
    open_.emplace_back(&node, anchor);
    return node;
  }

  void close() {
    const auto [node, anchor] = open_.back();
    open_.pop_back();
    if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
    attach(*node);
  }

  void check_size(const YamlNode& node) const {
    if (std::ssize(open_) + node.depth > limits_.json_depth)
      fail(node.line, fmt::format("nested deeper than limits.json_depth, {}", limits_.json_depth));
    // On some broken text yaml-cpp reports empty nodes without end.
    if (std::max(node.size, static_cast<double>(nodes_.size())) > max_size_)
      fail(node.line, "not valid YAML, or its aliases expand to too much");
  }

  void attach(const YamlNode& node) {
    check_size(node);
    if (open_.empty()) {
      if (node.kind == YamlKind::null) return;
      if (root_ != nullptr) fail(node.line, "a second document starts; keep one in each file");
      root_ = &node;
      return;
    }
    YamlNode& parent = *open_.back().first;
    parent.children.push_back(&node);
    parent.size += node.size;
    parent.depth = std::max(parent.depth, node.depth + 1);
    if (parent.size > max_size_) check_size(parent);
  }

  // Refuses repeated keys, and expands "<<".
  void merge_keys(YamlNode& map) const {
    std::set<std::string_view> keys;
    std::vector<const YamlNode*> merged;
    std::vector<const YamlNode*> own;
    for (std::size_t i = 0; i + 1 < map.children.size(); i += 2) {
      const YamlNode* key = map.children[i];
      const YamlNode* value = map.children[i + 1];
      if (!keys.insert(key->text).second)
        fail(key->line, fmt::format("the key \"{}\" appears twice", excerpt(key->text)));
      if (key->text != "<<") {
        own.insert(own.end(), {key, value});
      } else {
        merged = value->kind == YamlKind::list ? value->children : std::vector{value};
      }
    }
    for (const YamlNode* other : merged) {
      if (other->kind != YamlKind::map) fail(map.line, "<< must be given maps");
      for (std::size_t i = 0; i < other->children.size(); i += 2) {
        if (keys.insert(other->children[i]->text).second)
          own.insert(own.end(), {other->children[i], other->children[i + 1]});
      }
    }
    map.children = std::move(own);
  }

  std::deque<YamlNode>& nodes_;
  const std::string& name_;
  const InputLimits& limits_;
  double max_size_;
  std::vector<std::pair<YamlNode*, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, const YamlNode*> anchors_;
  const YamlNode* root_ = nullptr;
};

bool is_unset_node(const YamlNode& node) {
  if (node.kind == YamlKind::scalar)
    return node.text.empty() || parse_number(node.text) == 0 || lower_case(node.text) == "false";
  if (node.kind == YamlKind::list) return node.children.empty();
  for (std::size_t i = 1; i < node.children.size(); i += 2) {
    if (!is_unset_node(*node.children[i])) return false;
  }
  return true;
}

}  // namespace

// Between brackets, yaml-cpp 0.6 fills the memory at a colon that ends the text or a list.
std::string for_yaml_cpp(std::string_view text) {
  std::string safe(text);
  if (safe.ends_with(':')) safe += '\n';
#ifdef BUBBLECOVER_OLD_YAML_CPP
  // Its mark for the end of the text.
  std::ranges::replace(safe, '\x04', ' ');
  for (std::size_t at = 0; (at = safe.find(":]", at)) != std::string::npos;) safe.insert(++at, " ");
#endif
  return safe;
}

Yaml Yaml::parse(std::string_view text, std::string name, const InputLimits& limits) {
  const auto document = std::make_shared<Document>();
  document->name = std::move(name);
  YamlBuilder builder(document->nodes, document->name, limits,
                      1e4 + 10 * static_cast<double>(text.size()));
  try {
    std::istringstream stream(for_yaml_cpp(text));
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    builder.fail(error.mark.line + 1, "not valid YAML: " + excerpt(error.msg));
  }
  if (builder.root() == nullptr) builder.fail(1, "the file is empty");
  Yaml top;
  top.document_ = document;
  return top.child(builder.root(), "");
}

Yaml Yaml::child(const YamlNode* node, std::string key) const {
  Yaml place;
  place.document_ = document_;
  place.node_ = node;
  place.key_ = std::move(key);
  place.line_ = node == nullptr || node->kind == YamlKind::null ? line_ : node->line;
  return place;
}

Yaml::operator bool() const { return node_ != nullptr && node_->kind != YamlKind::null; }
bool Yaml::is_list() const { return *this && node_->kind == YamlKind::list; }
bool Yaml::is_unset() const { return !*this || is_unset_node(*node_); }

Yaml Yaml::operator[](std::string_view key) const {
  if (*this && node_->kind != YamlKind::map) fail("must be a map of keys and values");
  for (std::size_t i = 0; *this && i < node_->children.size(); i += 2) {
    if (node_->children[i]->text == key) return child(node_->children[i + 1], std::string(key));
  }
  return child(nullptr, std::string(key));
}

Yaml Yaml::at(std::string_view key) const {
  Yaml member = (*this)[key];
  if (!member) fail(fmt::format("needs the key \"{}\"", key));
  return member;
}

std::vector<Yaml> Yaml::elements() const {
  if (!*this) return {};
  if (!is_list()) fail("must be a list");
  std::vector<Yaml> all;
  all.reserve(node_->children.size());
  for (const YamlNode* node : node_->children)
    all.push_back(child(node, fmt::format("{}[{}]", key_, all.size())));
  return all;
}

std::vector<Yaml> Yaml::members() const {
  if (*this && node_->kind != YamlKind::map) fail("must be a map of keys and values");
  std::vector<Yaml> all;
  for (std::size_t i = 0; *this && i < node_->children.size(); i += 2)
    all.push_back(child(node_->children[i + 1], node_->children[i]->text));
  return all;
}

void Yaml::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const Yaml& member : members()) {
    if (std::ranges::count(keys, member.key_) > 0 || member.is_unset()) continue;
    const std::vector<std::string> known(keys.begin(), keys.end());
    member.fail("is not a key that can be honoured here; " + suggest(member.key_, known));
  }
}

std::string Yaml::text() const {
  if (*this && node_->kind != YamlKind::scalar) fail("must be a single value");
  return *this ? node_->text : "";
}

bool Yaml::flag() const {
  const std::string word = lower_case(text());
  if (word == "true" || word == "1" || word == "yes" || word == "on") return true;
  if (word == "false" || word == "0" || word == "no" || word == "off" || !*this) return false;
  fail(fmt::format("is \"{}\"; it must be true or false", excerpt(word)));
}

double Yaml::number() const {
  const double value = parse_number(text()).value_or(NAN);
  if (std::isfinite(value)) return value;
  if (text() == "...") fail("was cut short; give `ros2 topic echo` the flag --full-length");
  fail(fmt::format("is \"{}\"; it must be a finite number", excerpt(text())));
}

std::vector<double> Yaml::numbers() const {
  std::vector<double> values;
  for (const Yaml& element : elements()) values.push_back(element.number());
  return values;
}

void Yaml::fail(std::string_view message) const {
  throw InputError(fmt::format("{}:{}: {} {}", document_->name, line_,
                               key_.empty() ? "the document" : excerpt(key_), message));
}

}  // namespace bubblecover::detail
