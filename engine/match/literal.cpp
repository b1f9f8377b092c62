// Literal snippets, whatever they ignore: the text is brought to the snippets' normal form, and searched as
// bytes.
//
// One rare kind of snippet has no normal form: that with a CR of its own before a line break or at its end.
// Such a CR may match the first half of a CRLF, which the normal form drops. These snippets are compared with
// the text directly, at every position.
#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/needles.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/prefilters.hpp"

namespace stoa {
namespace {

NormalForm form_for(const Pattern& pattern) {
  if (pattern.syntax == Pattern::Syntax::ignore_space) {
    return {.fold_case = pattern.ignore_case, .squeeze_space = true};
  }
  const auto has_line_break = [](const std::string& snippet) {
    return snippet.find('\n') != std::string::npos;
  };
  return {.fold_case = pattern.ignore_case,
          .plain_line_breaks = !pattern.exact && std::ranges::any_of(pattern.snippets, has_line_break)};
}

/// Returns the reach of one snippet, which must be in normal form.
Reach reach_of(std::string_view normal, NormalForm form) {
  if (!form.squeeze_space) {
    return {.lines = static_cast<std::uint32_t>(std::count(normal.begin(), normal.end() - 1, '\n'))};
  }
  const std::u32string codes = utf8::decode_all(normal);
  // White space cannot part a single word, so that stays within one line.
  if (std::ranges::all_of(codes, is_word_character)) return {};
  Reach reach;
  for (const char32_t code : codes) {
    if (code == ' ') continue;
    const char32_t longest = form.fold_case ? case_variants(code).back() : code;
    reach.solid_bytes += static_cast<std::uint32_t>(utf8::encode(longest).size());
  }
  return reach;
}

/// Returns the end of a match at `at`, if there is one. Each LF of the snippet matches LF or CRLF.
std::optional<std::size_t> compare_directly(std::string_view snippet, std::string_view text, std::size_t at) {
  if (text[at] == '\n' && at > 0 && text[at - 1] == '\r') return std::nullopt;
  for (const char byte : snippet) {
    if (byte == '\n' && text.substr(at).starts_with('\r')) ++at;
    if (at == text.size() || text[at] != byte) return std::nullopt;
    ++at;
  }
  return at;
}

class LiteralMatcher final : public Matcher {
 public:
  LiteralMatcher(std::vector<std::string> normal, std::vector<std::string> with_own_cr, NormalForm form,
                 bool whole_words)
      : needles_(std::move(normal)),
        with_own_cr_(std::move(with_own_cr)),
        form_(form),
        whole_words_(whole_words) {
    for_each_snippet([&](const std::string& snippet) {
      const Reach own = reach_of(snippet, form_);
      reach_ = {std::max(reach_.lines, own.lines), std::max(reach_.solid_bytes, own.solid_bytes)};
    });
  }

  Prefilter prefilter() const override {
    std::vector<Prefilter> prefilters;
    for_each_snippet([&](const std::string& snippet) {
      prefilters.push_back(prefilter_for(utf8::decode_all(snippet), form_));
    });
    return any_of(std::move(prefilters));
  }

  Reach reach() const override { return reach_; }

  std::string_view literal() const override {
    if (form_.fold_case || form_.squeeze_space || whole_words_ || needles_.all().size() != 1 ||
        !with_own_cr_.empty())
      return {};
    const std::string_view bytes = needles_.all().front();
    return bytes.find('\n') == std::string_view::npos ? bytes : std::string_view();
  }

  void find(std::string_view lines, MatchList& matches) const override {
    if (with_own_cr_.empty()) return find_normal(lines, matches);
    // A list with a quota needs its matches in order, so those of the two searches are sorted first.
    MatchList both(lines);
    find_normal(lines, both);
    find_directly(lines, both);
    for (const Match& match : std::move(both).take()) matches.add(match);
  }

 private:
  void find_normal(std::string_view lines, MatchList& matches) const {
    const NormalText normal(lines, form_);
    needles_.find(normal.text(), [&](std::size_t needle, std::size_t at) {
      report(lines, normal, at, at + needles_.all()[needle].size(), matches);
    });
  }

  template <typename Visit>
  void for_each_snippet(const Visit& visit) const {
    std::ranges::for_each(needles_.all(), visit);
    std::ranges::for_each(with_own_cr_, visit);
  }

  void find_directly(std::string_view lines, MatchList& matches) const {
    const NormalText folded(lines, {.fold_case = form_.fold_case});
    for (const std::string& snippet : with_own_cr_) {
      for (std::size_t at = 0; at < folded.text().size(); ++at) {
        if (const auto end = compare_directly(snippet, folded.text(), at))
          report(lines, folded, at, *end, matches);
      }
    }
  }

  void report(std::string_view lines, const NormalText& normal, std::size_t begin, std::size_t end,
              MatchList& matches) const {
    // A snippet that is not UTF-8 can match part of a character, which has no place in the source once that
    // is rewritten.
    const bool by_characters = form_.fold_case || form_.squeeze_space;
    if (by_characters &&
        !(is_between_characters(normal.text(), begin) && is_between_characters(normal.text(), end))) {
      return;
    }
    const Match match = normal.in_source(begin, end);
    if (!whole_words_ || is_whole_word(lines, match.offset, match.offset + match.length)) matches.add(match);
  }

  Needles needles_;
  std::vector<std::string> with_own_cr_;
  NormalForm form_;
  bool whole_words_;
  Reach reach_;
};

}  // namespace

std::unique_ptr<Matcher> literal_matcher(const Pattern& pattern) {
  const NormalForm form = form_for(pattern);
  std::vector<std::string> ordinary;
  std::vector<std::string> with_own_cr;
  for (const std::string& snippet : pattern.snippets) {
    std::string normal = in_normal_form(snippet, form);
    if (normal.empty()) {
      throw Error(ErrorCode::bad_pattern,
                  "the snippet is only white space, so ignoring that leaves nothing to search for");
    }
    const bool has_own_cr = normal.ends_with('\r') || normal.find("\r\n") != std::string::npos;
    if (form.plain_line_breaks && has_own_cr) {
      with_own_cr.push_back(std::move(normal));
    } else {
      ordinary.push_back(std::move(normal));
    }
  }
  return std::make_unique<LiteralMatcher>(std::move(ordinary), std::move(with_own_cr), form,
                                          pattern.whole_words);
}

}  // namespace stoa
