#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "bubblecover/stages/options/options.hpp"

namespace bubblecover {

/// A checksum of the running program's file.
std::string program_revision();

/// What a sampler and a fitter have in common.
class Method {
 public:
  virtual ~Method() = default;
  /// Its own options.
  virtual void declare(OptionSet& options) = 0;

 private:
  template <class Kind>
  friend class Registry;
  std::string revision_;
};

/// The methods that a stage's "type" can name. Add to a registry before any config is read.
template <class Kind>
class Registry {
 public:
  using Factory = std::function<std::shared_ptr<Kind>()>;

  /// `revision` identifies the method's code. It is part of each trial's identity, so results from
  /// other code are not reused. Adding a name again replaces the method, unless it is built in,
  /// which an empty revision marks.
  void add(const std::string& name, Factory factory, std::string summary = "",
           std::string revision = program_revision()) {
    // A config may be in any letter case, and is read as lower case.
    if (name.empty() || std::ranges::any_of(name, [](char c) { return c >= 'A' && c <= 'Z'; }))
      throw std::invalid_argument("the type \"" + name + "\" must be a name in lower case");
    Entry entry{name, std::move(factory), std::move(summary), std::move(revision)};
    const auto found = std::ranges::find(entries_, name, &Entry::name);
    if (found == entries_.end()) return entries_.push_back(std::move(entry));
    if (found->revision.empty())
      throw std::invalid_argument("the type \"" + name + "\" is built in; choose another name");
    *found = std::move(entry);
  }

  /// Declares the option "type", which makes `method` and brings that method's options.
  Option& declare(OptionSet& options, std::string& type, std::shared_ptr<Kind>& method,
                  std::string meaning) const {
    std::vector<NamedType> variants;
    for (const Entry& entry : entries_) variants.push_back({entry.name, entry.summary});
    return options.variant("type", type, variants, std::move(meaning), [&, this](OptionSet& own) {
      const Entry& entry = *std::ranges::find(entries_, type, &Entry::name);
      method = entry.factory();
      method->declare(own);
      if (entry.revision.empty()) return;
      method->revision_ = entry.revision;
      own.text("revision", method->revision_,
               "Stands for the method's code. Trials of another revision are not reused.");
    });
  }

 private:
  struct Entry {
    std::string name;
    Factory factory;
    std::string summary;
    std::string revision;
  };

  std::vector<Entry> entries_;
};

}  // namespace bubblecover
