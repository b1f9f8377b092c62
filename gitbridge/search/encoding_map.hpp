// Which encoding a file is in besides UTF-8: the query's, else its `encoding` attribute, else stoa.encoding.
//
// Attributes change over time. A version takes those of the newest commit that has it, or else of the oldest.
// Where neither speaks of it, today's count, so that a new rule covers old files too. As in git,
// info/attributes goes before all of them, and core.attributesFile after.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <stoa/search.hpp>

#include "gitbridge/repo/attributes.hpp"
#include "gitbridge/scope/scoped_snapshot.hpp"
#include "gitbridge/text/encoding.hpp"

namespace stoa::git {

class EncodingMap {
 public:
  struct Choice {
    BlobReading reading;
    Encoding encoding;
  };

  /// The scope must outlive it. Throws Error (usage) if `named` or the setting is no known encoding.
  EncodingMap(const ScopedSnapshot& scoped, Searcher& searcher, const std::string& named);

  /// Returns all encodings that some file may have. Encoding::guessed() stands for none.
  const std::vector<Encoding>& all() const { return all_; }
  bool are_all_guessed() const { return all_.size() == 1 && all_.front() == guessed_; }
  /// Returns the names in attributes that are no known encoding. They count as no attribute.
  const std::vector<std::string>& unknown_names() const { return unknown_names_; }

  /// Returns the encoding of a file, which some commit must have.
  Encoding at(const CommittedFile& file) const;
  /// Returns the same for a blob at a path. Where the blob's encoding depends on its path, one outside the
  /// scope gets the guess.
  Encoding at(BlobId blob, PathId path) const;
  /// Returns a choice for each encoding that the blob has at some path of the scope.
  std::vector<Choice> of(BlobId blob) const;

 private:
  struct StoredRules {
    EncodingRules rules;
    std::vector<Interval> preorders;
  };

  void read_attributes(Searcher& searcher);
  void learn(const EncodingRules& rules);
  std::optional<std::string> in_commit(std::string_view path, std::uint32_t preorder,
                                       const EncodingRules* root = nullptr) const;
  bool is_named_by_some_commit(std::string_view path) const;
  std::optional<std::string> attribute_of(const CommittedFile& file) const;

  const ScopedSnapshot& scoped_;
  Encoding otherwise_;
  Encoding guessed_ = Encoding::guessed();
  std::vector<Encoding> all_;
  std::vector<std::string> unknown_names_;
  std::map<std::string, Encoding> by_name_;
  std::multimap<std::string, StoredRules, std::less<>> by_folder_;  // With a slash at its end.
  std::optional<EncodingRules> info_;                               // These are set if any attribute is.
  std::optional<EncodingRules> global_;
  std::optional<EncodingRules> in_work_tree_;  // At its root.
  std::uint32_t head_preorder_ = UINT32_MAX;
};

}  // namespace stoa::git
