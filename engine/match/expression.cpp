#include "engine/match/expression.hpp"

#include <array>
#include <utility>

#include <re2/re2.h>
#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"

namespace stoa {
namespace {

/// This bounds a program and its cached states. RE2 takes it only as needed, and is far slower once it runs
/// out.
constexpr std::int64_t memory_budget = std::int64_t{128} << 20;

/// This class is the opposite of is_word_character(). Like every class, it matches no stray byte.
constexpr const char* non_word = R"([^\pL\pM\p{Nd}_])";

std::unique_ptr<RE2> try_to_compile(const std::string& source, Lines lines) {
  RE2::Options options;
  options.set_log_errors(false);
  options.set_never_nl(lines == Lines::one);
  options.set_max_mem(memory_budget);
  return std::make_unique<RE2>(source, options);
}

std::string with_end(const std::string& source) { return "(" + source + ")(?:$|" + non_word + ")"; }

}  // namespace

Expression::Expression(const std::string& source, Lines lines) : program_(try_to_compile(source, lines)) {
  if (program_->error_code() == RE2::ErrorPatternTooLarge)
    throw Error(ErrorCode::limit, "the regular expression is too large for RE2; search for a part of it");
  if (!program_->ok()) throw Error(ErrorCode::bad_pattern, "bad regular expression: " + program_->error());
}

Expression::Expression(Expression&&) noexcept = default;
Expression& Expression::operator=(Expression&&) noexcept = default;
Expression::~Expression() = default;

bool Expression::is_valid(const std::string& source) {
  const RE2::ErrorCode code = try_to_compile(source, Lines::one)->error_code();
  return code == RE2::NoError || code == RE2::ErrorPatternTooLarge;
}

std::optional<Bounds> Expression::find(std::string_view text, std::size_t from, int group) const {
  return search(text, from, Start::at_or_after, group);
}

std::optional<Bounds> Expression::find_at(std::string_view text, std::size_t from, int group) const {
  return search(text, from, Start::exactly_at, group);
}

std::optional<Bounds> Expression::search(std::string_view text, std::size_t from, Start start,
                                         int group) const {
  std::array<re2::StringPiece, 2> groups;
  const RE2::Anchor where = start == Start::exactly_at ? RE2::ANCHOR_START : RE2::UNANCHORED;
  if (!program_->Match({text.data(), text.size()}, from, text.size(), where, groups.data(), group + 1))
    return std::nullopt;
  const auto begin = static_cast<std::size_t>(groups[group].data() - text.data());
  return Bounds{begin, begin + groups[group].size()};
}

WordFinder::WordFinder(std::string source, Lines lines)
    : source_(std::move(source)),
      lines_(lines),
      word_here_("(?m)" + with_end(source_), lines),
      next_word_(std::string("(?m)(?:^|") + non_word + ")" + with_end(source_), lines) {}

bool WordFinder::has_unspaced_script(std::string_view text) {
  for (std::size_t at = utf8::ascii_prefix(text); at < text.size();
       at += utf8::ascii_prefix(text.substr(at))) {
    const utf8::Character next = utf8::decode(text, at);
    if (is_unspaced(next.code)) return true;
    at += next.size;
  }
  return false;
}

std::optional<Bounds> WordFinder::find(std::string_view text, std::size_t from) const {
  // The character before a word that starts right here may belong to the match before.
  if (from > 0 && may_begin_word(text, from)) {
    if (const std::optional<Bounds> here = word_here_.find_at(text, from, /*group=*/1)) return here;
  }
  return next_word_.find(text, from, /*group=*/1);
}

std::optional<Bounds> WordFinder::find_among_scripts(std::string_view text, std::size_t from) const {
  std::call_once(compiled_, [&] {
    const std::string group = "(?m)(" + source_ + ")";
    const std::string ranges = unspaced_ranges() + "]";
    for (const std::string& source : {group, group + "[" + ranges, group + "[^" + ranges})
      for_scripts_.emplace_back(source, lines_);
  });
  const auto step = [&](std::size_t at) { return at + (at < text.size() ? utf8::decode(text, at).size : 1); };
  while (from <= text.size()) {
    const std::optional<Bounds> plain = for_scripts_[0].find(text, from);
    if (!plain) break;
    for (const Expression* expression : std::array<const Expression*, 4>{
             &word_here_, &for_scripts_[0], &for_scripts_[1], &for_scripts_[2]}) {
      const std::optional<Bounds> found = expression->find_at(text, plain->begin, /*group=*/1);
      if (found && !found->empty() && is_whole_word(text, found->begin, found->end)) return found;
    }
    from = step(plain->begin);
    while (from < text.size() && !may_begin_word(text, from)) from = step(from);
  }
  return std::nullopt;
}

}  // namespace stoa
