#pragma once

#include <memory>

#include <stoa/matcher.hpp>

#include "dialects/posix_syntax.hpp"

namespace re2 {
class RE2;
}

namespace stoa::git {

/// Gives an empty match at the start of each line that a widened expression matches.
class PosixMatcher final : public Matcher {
 public:
  /// Returns a matcher for the expression, or null if RE2 refuses it or it matches every line. With
  /// `every_line`, all lines match, so that only the prefilter chooses among the versions.
  static std::unique_ptr<PosixMatcher> of(const WidenedExpression& expression, bool every_line);
  ~PosixMatcher() override;

  Prefilter prefilter() const override { return prefilter_; }
  Reach reach() const override { return {}; }
  void find(std::string_view lines, MatchList& matches) const override;

  /// Returns whether it may match the line that git shows as the content of a submodule.
  bool may_match_submodule() const { return may_match_submodule_; }

 private:
  PosixMatcher();

  Prefilter prefilter_;
  std::unique_ptr<re2::RE2> program_;
  bool may_match_submodule_ = true;
};

}  // namespace stoa::git
