#include "gitbridge/pickaxe/posix_matcher.hpp"

#include <algorithm>
#include <array>

#include <re2/re2.h>
#include <stoa/error.hpp>

namespace stoa::git {
namespace {

std::unique_ptr<RE2> program_for_bytes(const std::string& source) {
  RE2::Options options(RE2::Latin1);
  options.set_log_errors(false);
  // Counted repeats can make a program far larger than RE2's default allows.
  options.set_max_mem(std::int64_t{128} << 20);
  return std::make_unique<RE2>(source, options);
}

bool matches_some_submodule(const WidenedExpression& expression) {
  const std::unique_ptr<RE2> program = program_for_bytes(expression.with_any_digit);
  // An id of SHA-1 has 40 digits, and one of SHA-256 has 64.
  return !program->ok() || std::ranges::any_of(std::array{40, 64}, [&](int digits) {
    return RE2::PartialMatch("Subproject commit " + std::string(digits, WidenedExpression::any_digit),
                             *program);
  });
}

}  // namespace

PosixMatcher::PosixMatcher() = default;

PosixMatcher::~PosixMatcher() = default;

std::unique_ptr<PosixMatcher> PosixMatcher::of(const WidenedExpression& expression, bool every_line) {
  std::unique_ptr<PosixMatcher> matcher(new PosixMatcher);
  try {
    matcher->prefilter_ =
        compile({.snippets = {expression.outline}, .syntax = Pattern::Syntax::regex})->prefilter();
  } catch (const Error&) {
    return nullptr;
  }
  matcher->program_ = program_for_bytes(every_line ? "(?m)^" : expression.bytes);
  if (every_line) return matcher;
  if (!matcher->program_->ok() || RE2::PartialMatch("", *matcher->program_)) return nullptr;
  matcher->may_match_submodule_ = matches_some_submodule(expression);
  return matcher;
}

void PosixMatcher::find(std::string_view lines, MatchList& matches) const {
  // The last LF ends a line, and starts no empty one that could match.
  if (lines.ends_with('\n')) lines.remove_suffix(1);
  re2::StringPiece found;
  for (std::size_t from = 0; from <= lines.size();) {
    if (!program_->Match({lines.data(), lines.size()}, from, lines.size(), RE2::UNANCHORED, &found, 1)) break;
    const auto begin = static_cast<std::size_t>(found.data() - lines.data());
    matches.add({static_cast<Offset>(lines.substr(0, begin).rfind('\n') + 1)});
    from = std::min(lines.find('\n', begin), lines.size()) + 1;
  }
}

}  // namespace stoa::git
