#include "cli/views/no_match.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <vector>

#include <stoa/error.hpp>

#include "base/strings.hpp"
#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "cli/output/figures.hpp"
#include "gitbridge/query/search.hpp"
#include "gitbridge/text/unicode_forms.hpp"

namespace stoa::cli {
namespace {

/// No further variant is started after this.
constexpr std::chrono::seconds patience{1};

enum class Tried { always, if_no_other_matched };

struct Variant {
  std::string change;  ///< Such as "with -i".
  git::Query query;
  Tried when = Tried::always;
};

/// The legacy encodings that are likely for the characters up to `last`, and after those of the entry before.
struct Script {
  char32_t last;
  std::string_view encodings;
};
constexpr std::array<Script, 11> scripts{
    {{0x17F, "CP1250 ISO-8859-2 CP1254 CP1257 CP1258 ISO-8859-15 CP850 MACINTOSH"},
     {0x36F, "CP1258"},
     {0x3FF, "CP1253 ISO-8859-7"},
     {0x58F, "CP1251 KOI8-R KOI8-U CP866 ISO-8859-5"},
     {0x5FF, "CP1255"},
     {0xDFF, "CP1256"},
     {0xE7F, "CP874"},
     {0x1EFF, "CP1258"},
     {0xABFF, "CP932 GBK EUC-JP BIG5 ISO-2022-JP"},
     {0xD7FF, "CP949"},
     {0x10FFFF, "CP932 GBK"}}};

/// Returns the legacy encodings in which the first snippet may have been saved. Its highest letter tells the
/// script.
std::vector<std::string_view> likely_encodings(const Pattern& pattern) {
  char32_t highest = 0;
  for (const char32_t code : utf8::decode_all(pattern.snippets.front())) {
    if (code < utf8::first_stray && is_word_character(code)) highest = std::max(highest, code);
  }
  if (highest < 0x80) return {};
  return split(
      std::ranges::find_if(scripts, [&](const Script& script) { return highest <= script.last; })->encodings,
      ' ');
}

bool looks_like_expression(std::string_view snippet) {
  constexpr std::array signs{".*",  ".+",   "\\b",  "\\d",  "\\s", "\\w", "\\.",
                             "\\(", "[0-9", "[a-z", "[A-Z", "]+",  "]{",  "|"};
  return snippet.starts_with('^') || snippet.ends_with('$') ||
         std::ranges::any_of(signs,
                             [&](const char* sign) { return snippet.find(sign) != std::string_view::npos; });
}

/// Returns the snippets without the lines at their ends that are empty or hold only white space.
std::vector<std::string> without_blank_last_lines(std::vector<std::string> snippets) {
  for (std::string& snippet : snippets) {
    std::size_t text_end = snippet.size();
    while (text_end > 0 && is_space(utf8::decode_before(snippet, text_end).code))
      text_end -= utf8::decode_before(snippet, text_end).size;
    // A snippet that is all blank stays, as nothing would be left of it.
    if (text_end > 0) snippet.resize(std::min(snippet.find_first_of("\r\n", text_end), snippet.size()));
  }
  return snippets;
}

std::vector<Variant> variants_of(const git::Query& query) {
  const Pattern& pattern = query.pattern;
  const bool literal = pattern.syntax == Pattern::Syntax::literal;
  std::vector<Variant> variants;
  // Adds a copy of the query, and returns it to be changed.
  const auto add = [&](std::string change, Tried when = Tried::always) -> git::Query& {
    return variants.emplace_back(Variant{std::move(change), query, when}).query;
  };
  if (auto shorter = without_blank_last_lines(pattern.snippets); shorter != pattern.snippets)
    add("without the blank lines at the end of the snippet").pattern.snippets = std::move(shorter);
  for (Respelling& other : other_unicode_forms(pattern.snippets))
    add(std::move(other.change)).pattern.snippets = std::move(other.texts);
  if (!pattern.ignore_case) add("with -i").pattern.ignore_case = true;
  if (pattern.whole_words) add("without -w").pattern.whole_words = false;
  if (pattern.exact) add("without --exact").pattern.exact = false;
  if (literal) add("with --ignore-space").pattern.syntax = Pattern::Syntax::ignore_space;
  if (literal && std::ranges::any_of(pattern.snippets, looks_like_expression))
    add("with -E, as an expression").pattern.syntax = Pattern::Syntax::regex;
  if (pattern.syntax == Pattern::Syntax::regex && !pattern.multi_line)
    add("with -U, across lines").pattern.multi_line = true;
  if (query.all_match) add("without --all-match").all_match = false;
  if (pattern.syntax == Pattern::Syntax::regex)
    add("with -F, as literal text").pattern.syntax = Pattern::Syntax::literal;
  for (const std::string_view encoding : likely_encodings(pattern))
    add("with --encoding=" + std::string(encoding)).encoding = encoding;
  if (literal && !pattern.ignore_case) {
    Pattern& relaxed = add("with -i --ignore-space", Tried::if_no_other_matched).pattern;
    relaxed.syntax = Pattern::Syntax::ignore_space;
    relaxed.ignore_case = true;
  }
  // With one error allowed, a shorter snippet would match nearly anywhere.
  const auto is_long = [](const std::string& snippet) { return snippet.size() >= 8; };
  if (literal && std::ranges::all_of(pattern.snippets, is_long)) {
    Pattern& near = add("with --fuzzy 1", Tried::if_no_other_matched).pattern;
    near.syntax = Pattern::Syntax::fuzzy;
    near.errors = 1;
  }
  return variants;
}

bool finds(const git::Query& query, const git::ScopedSnapshot& scoped) {
  try {
    const std::unique_ptr<Matcher> matcher = compile(query.pattern);
    return git::Search(scoped, query, *matcher).any();
  } catch (const Error& error) {
    if (error.code() == ErrorCode::damaged_index) throw;
    return false;  // The snippet is no expression, or this system lacks the encoding.
  }
}

bool has_filters(const git::Scope& scope) {
  return !scope.authors.empty() || !scope.messages.empty() || scope.since || scope.until || scope.no_walk ||
         scope.first_parent;
}

std::string listed(std::string_view heading, const std::vector<std::string>& items) {
  std::string text;
  for (const std::string& item : items) text += "    " + item + '\n';
  return items.empty() ? "" : "  " + std::string(heading) + '\n' + text;
}

/// Runs trials until the time is up, and notes which of them match and which were not tried.
class Trials {
 public:
  /// Runs a trial, which returns whether there is a match, or nothing if it had to give up.
  template <class Trial>
  void run(const std::string& change, const Trial& trial) {
    if (std::chrono::steady_clock::now() >= deadline_) {
      untried.push_back(change);
      return;
    }
    const std::optional<bool> found = trial();
    if (!found.has_value()) {
      untried.push_back(change);
    } else if (*found) {
      matching.push_back(change);
    }
  }

  std::vector<std::string> matching;
  std::vector<std::string> untried;

 private:
  std::chrono::steady_clock::time_point deadline_ = std::chrono::steady_clock::now() + patience;
};

void try_other_scopes(const git::Query& query, const git::Scope& scope, const git::ScopedSnapshot& scoped,
                      Trials& trials) {
  const auto finds_in = [&](const git::Scope& other) {
    return finds(query, {scoped.repository(), scoped.snapshot(),
                         git::resolve(other, scoped.repository(), scoped.snapshot().history)});
  };
  const bool has_revisions = !scope.revisions.empty() || has_filters(scope);
  const std::size_t before = trials.matching.size();
  git::Scope all_paths = scope;
  all_paths.pathspecs.clear();
  if (!scope.pathspecs.empty()) trials.run("without the paths", [&] { return finds_in(all_paths); });
  if (has_revisions)
    trials.run("without the revisions and filters", [&] { return finds_in({.pathspecs = scope.pathspecs}); });
  if (has_revisions && !scope.pathspecs.empty() && trials.matching.size() == before)
    trials.run("without the revisions, filters and paths", [&] { return finds_in({}); });
  // The glance at the reflogs knows nothing of revisions, filters or --all-match.
  if (scope.reflog || scope.lost || query.all_match || has_revisions) return;
  trials.run("with --reflog, in an older stash or a commit that only a reflog reaches", [&] {
    const std::unique_ptr<Matcher> matcher = compile(query.pattern);
    return git::Search(scoped, query, *matcher).any_in_reflogs();
  });
}

}  // namespace

std::vector<Respelling> other_unicode_forms(const std::vector<std::string>& texts) {
  std::vector<Respelling> forms = {
      {"with composed characters (Unicode's NFC)", git::in_unicode_form(texts, git::UnicodeForm::composed)},
      {"with decomposed characters (Unicode's NFD)",
       git::in_unicode_form(texts, git::UnicodeForm::decomposed)}};
  std::erase_if(forms, [&](const Respelling& form) { return form.texts == texts; });
  return forms;
}

std::string explain_no_match(const git::Query& query, const git::Scope& scope,
                             const git::ScopedSnapshot& scoped, const git::Status& status) {
  Trials trials;
  try_other_scopes(query, scope, scoped, trials);
  for (const Variant& variant : variants_of(query)) {
    if (variant.when == Tried::always || trials.matching.empty())
      trials.run(variant.change, [&] { return finds(variant.query, scoped); });
  }
  return "no match\n" + listed("There is one:", trials.matching) +
         listed("There was no time to try:", trials.untried) + what_was_left_out(scope, query.binary, status);
}

std::string what_was_left_out(const git::Scope& scope, bool searched_binary, const git::Status& status) {
  std::vector<std::string> items = {"uncommitted work (git grep) and commit messages (git log --grep)"};
  const auto add = [&](std::uint64_t count, std::string_view noun, std::string_view rest) {
    if (count > 0) items.push_back(counted(count, noun).append(rest));
  };
  if (!scope.lost)
    items.emplace_back(scope.reflog ? "commits that nothing reaches, such as dropped stashes (--lost)"
                                    : "what only reflogs reach (--reflog), and dropped stashes too (--lost)");
  if (!status.up_to_date) items.emplace_back("commits that the index lacks (leave out --no-update)");
  if (status.shallow) items.emplace_back("history before this shallow clone's (git fetch --unshallow)");
  const git::Unsearched& unsearched = status.unsearched;
  add(searched_binary ? 0 : unsearched.binary, "binary file version", " (grep -a)");
  add(unsearched.too_large, "file version", " over stoa.maxFileSize");
  add(unsearched.missing, "object", " missing from this clone");
  add(unsearched.lfs, "file version", " in LFS");
  add(unsearched.submodules, "submodule", " (--recurse-submodules)");
  add(unsearched.refs, "ref", " to a tree or a blob");
  return listed("Not searched:", items);
}

}  // namespace stoa::cli
