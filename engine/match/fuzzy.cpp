// Matches within N edits. Cut a snippet into N + 1 pieces, and any match keeps one of them whole. The pieces
// are the prefilter, and in the text each occurrence of one tells, to within N characters, where a match may
// start. For N = 1, buffer_size gives buffe and r_size, and bufer_size still holds the second. Each
// occurrence of a piece costs one check of the 2N + 1 starts that it allows.
//
// Many near matches surround one occurrence, and choose() keeps the best: fewest errors, then leftmost,
// then shortest. A match that holds a better one can never win, since whatever beats the inner one overlaps
// and beats the outer one too. So for each start, find() reports a longer match only if it has fewer
// errors.
#include <algorithm>
#include <cassert>
#include <iterator>
#include <map>
#include <numeric>
#include <utility>

#include <stoa/error.hpp>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "engine/match/edit_distance.hpp"
#include "engine/match/matchers.hpp"
#include "engine/match/needles.hpp"
#include "engine/match/normal_form.hpp"
#include "engine/match/prefilters.hpp"

namespace stoa {
namespace {

/// With pieces of one character, half the snippet could be wrong and nearly every line would match.
constexpr std::size_t shortest_piece = 2;
/// Confirming one occurrence takes about N³ steps.
constexpr std::uint32_t error_limit = 100;

/// Where a piece lies, in characters.
struct Origin {
  std::size_t snippet = 0;
  std::size_t offset = 0;
};
using Pieces = std::map<std::string, std::vector<Origin>>;

/// The characters from `first` to `last` of a text, at which a snippet's matches may start.
struct Starts {
  std::size_t snippet = 0;
  std::size_t first = 0;
  std::size_t last = 0;

  auto operator<=>(const Starts&) const = default;
};

/// Returns where `count` pieces begin, and where the last ends. They get equal shares of the characters that
/// are not white space, if there are enough: a piece of indentation would be found everywhere.
std::vector<std::size_t> cuts_in(std::u32string_view snippet, std::size_t count) {
  std::vector<std::size_t> visible;
  for (std::size_t at = 0; at < snippet.size(); ++at) {
    if (!is_space(snippet[at])) visible.push_back(at);
  }
  std::vector<std::size_t> cuts{0};
  for (std::size_t k = 1; k < count; ++k) {
    cuts.push_back(visible.size() >= count ? visible[visible.size() * k / count]
                                           : snippet.size() * k / count);
  }
  cuts.push_back(snippet.size());
  return cuts;
}

/// Trying several ways to cut takes room and look-ups, and is done for up to this many characters in all.
constexpr std::size_t most_cut_in_several_ways = 2048;

/// Returns the even way to cut, and with `several` also some that move all cuts one way, or away from the
/// middle or toward it. Any way serves as a prefilter, and the search takes the one whose pieces are rarest.
std::vector<std::vector<std::size_t>> ways_to_cut(std::u32string_view snippet, std::size_t count,
                                                  bool several) {
  constexpr std::size_t always_rare_enough = 64;
  std::vector<std::vector<std::size_t>> ways = {cuts_in(snippet, count)};
  if (!several || snippet.size() / count > always_rare_enough) return ways;
  // The cuts move by so many twelfths of a piece.
  for (const int twelfths : {2, -2, 4, -4, 1, -1, 6, -6}) {
    const std::ptrdiff_t shift = twelfths * static_cast<std::ptrdiff_t>(snippet.size() / count) / 12;
    for (const bool mirrored : {false, true}) {
      std::vector<std::size_t> cuts = ways.front();
      for (std::size_t k = 1; k < count; ++k)
        cuts[k] += static_cast<std::size_t>(mirrored && 2 * k > count ? -shift : shift);
      const bool rises = std::adjacent_find(cuts.begin(), cuts.end(), std::greater_equal<>()) == cuts.end();
      if (rises && std::ranges::find(ways, cuts) == ways.end()) ways.push_back(std::move(cuts));
    }
  }
  return ways;
}

Pieces pieces_of(const std::vector<std::u32string>& snippets, std::uint32_t errors) {
  Pieces pieces;
  for (std::size_t snippet = 0; snippet < snippets.size(); ++snippet) {
    const std::vector<std::size_t> cuts = cuts_in(snippets[snippet], errors + 1);
    for (std::size_t k = 0; k <= errors; ++k) {
      std::string piece;
      for (std::size_t at = cuts[k]; at < cuts[k + 1]; ++at) utf8::append(piece, snippets[snippet][at]);
      pieces[piece].push_back({snippet, cuts[k]});
    }
  }
  return pieces;
}

std::vector<std::string> texts_of(const Pieces& pieces) {
  std::vector<std::string> texts;
  for (const auto& piece : pieces) texts.push_back(piece.first);
  return texts;
}

/// Sorts the ranges of starts, and joins those whose matches could overlap.
void join(std::vector<Starts>& all, const std::vector<std::u32string>& snippets) {
  std::sort(all.begin(), all.end());
  std::vector<Starts> apart;
  for (const Starts& starts : all) {
    if (!apart.empty() && apart.back().snippet == starts.snippet &&
        starts.first <= apart.back().last + snippets[starts.snippet].size()) {
      apart.back().last = std::max(apart.back().last, starts.last);
    } else {
      apart.push_back(starts);
    }
  }
  all = std::move(apart);
}

/// Lines as characters of the normal form. They are decoded only once a piece has been found.
struct Haystack {
  std::string_view lines;
  NormalText normal;
  std::u32string characters;
  std::vector<Offset> offsets;  ///< Each character starts here in the normal text. One more is its end.

  /// Returns the index of the character at a byte offset of the normal text.
  std::size_t character_at(std::size_t offset) {
    if (offsets.empty()) decode();
    if (characters.size() == normal.text().size()) return offset;
    return static_cast<std::size_t>(std::ranges::lower_bound(offsets, offset) - offsets.begin());
  }

  void decode() {
    const std::string_view text = normal.text();
    characters.resize(utf8::ascii_prefix(text));
    std::copy_n(text.begin(), characters.size(), characters.begin());
    offsets.resize(characters.size() + 1);
    std::iota(offsets.begin(), offsets.end(), 0);
    while (offsets.back() < text.size()) {
      const utf8::Character next = utf8::decode(text, offsets.back());
      characters += next.code;
      offsets.push_back(offsets.back() + next.size);
    }
  }
};

class FuzzyMatcher final : public Matcher {
 public:
  FuzzyMatcher(std::vector<std::u32string> snippets, const Pieces& pieces, NormalForm form,
               const Pattern& pattern)
      : snippets_(std::move(snippets)),
        pieces_(texts_of(pieces)),
        form_(form),
        errors_(pattern.errors),
        whole_words_(pattern.whole_words) {
    for (const auto& piece : pieces) origins_.push_back(piece.second);
    for (const std::u32string& snippet : snippets_) {
      reach_.lines =
          std::max(reach_.lines, static_cast<std::uint32_t>(std::ranges::count(snippet, U'\n')) + errors_);
    }
  }

  Prefilter prefilter() const override {
    std::size_t characters = 0;
    for (const std::u32string& snippet : snippets_) characters += snippet.size();
    std::vector<Prefilter> snippet_prefilters;
    for (const std::u32string_view snippet : snippets_) {
      std::vector<Prefilter> ways;
      for (const std::vector<std::size_t>& cuts :
           ways_to_cut(snippet, errors_ + 1, characters <= most_cut_in_several_ways)) {
        std::vector<Prefilter> pieces;
        for (std::size_t k = 0; k <= errors_; ++k)
          pieces.push_back(prefilter_for(snippet.substr(cuts[k], cuts[k + 1] - cuts[k]), form_));
        ways.push_back(any_of(std::move(pieces)));
      }
      snippet_prefilters.push_back(all_of(std::move(ways)));
    }
    return any_of(std::move(snippet_prefilters));
  }

  Reach reach() const override { return reach_; }

  void find(std::string_view lines, MatchList& matches) const override {
    Haystack haystack{lines, {lines, form_}};
    std::vector<Starts> candidates;
    std::size_t room = 4096;
    pieces_.find(haystack.normal.text(), [&](std::size_t piece, std::size_t offset) {
      const std::size_t at = haystack.character_at(offset);
      for (const Origin& origin : origins_[piece]) {
        if (at + errors_ < origin.offset) continue;
        const std::size_t first = at - std::min(at, origin.offset + errors_);
        candidates.push_back({origin.snippet, first, std::min(at, at + errors_ - origin.offset)});
      }
      // A repetitive text has a piece at nearly every position, so the list is joined whenever it has
      // doubled.
      if (candidates.size() < room) return;
      join(candidates, snippets_);
      room = std::max(room, 2 * candidates.size());
    });
    join(candidates, snippets_);
    std::ranges::stable_sort(candidates, {}, &Starts::first);
    for (const Starts& starts : candidates) confirm(haystack, starts, matches);
  }

  bool chooses() const override { return true; }

  // Those with the fewest errors come first, and each further number of errors fills the gaps, from the left.
  void choose(std::vector<Match>& matches) const override {
    std::vector<Match> kept;
    for (std::uint32_t errors = 0; errors <= errors_; ++errors) {
      const std::size_t better = kept.size();
      std::size_t rival = 0;
      Offset covered = 0;
      for (const Match& match : matches) {
        if (match.errors != errors || match.offset < covered) continue;
        while (rival < better && kept[rival].offset + kept[rival].length <= match.offset) ++rival;
        if (rival < better && kept[rival].offset < match.offset + match.length) continue;
        kept.push_back(match);
        covered = match.offset + match.length;
      }
      std::inplace_merge(kept.begin(), kept.begin() + static_cast<std::ptrdiff_t>(better), kept.end());
    }
    matches = std::move(kept);
  }

 private:
  /// Adds the matches that begin at any of `starts`.
  void confirm(const Haystack& haystack, const Starts& starts, MatchList& matches) const {
    const std::u32string_view snippet = snippets_[starts.snippet];
    const std::u32string_view text =
        std::u32string_view(haystack.characters)
            .substr(starts.first, starts.last - starts.first + snippet.size() + errors_);
    if (!may_hold_near_match(snippet, text, errors_)) return;
    NearPrefixFinder near(snippet, text, errors_);
    for (std::size_t start = starts.first; start <= starts.last; ++start) {
      std::uint32_t to_beat = errors_ + 1;
      bool wants_more = true;
      for (const NearPrefix& prefix : near.from(start - starts.first)) {
        if (prefix.errors >= to_beat) continue;
        Match match =
            haystack.normal.in_source(haystack.offsets[start], haystack.offsets[start + prefix.size]);
        if (whole_words_ && !is_whole_word(haystack.lines, match.offset, match.offset + match.length))
          continue;
        match.errors = prefix.errors;
        to_beat = prefix.errors;
        wants_more = matches.add(match);
      }
      // The quota of this line is used up, so the rest of it is skipped.
      if (!wants_more) start = starts.first + std::min(text.find(U'\n', start - starts.first), text.size());
    }
  }

  std::vector<std::u32string> snippets_;
  Needles pieces_;
  std::vector<std::vector<Origin>> origins_;  ///< For each piece, it lists where the snippets have it.
  NormalForm form_;
  std::uint32_t errors_;
  bool whole_words_;
  Reach reach_;
};

/// Throws Error (bad_pattern or limit) if a snippet of this length cannot be searched for with so many
/// errors.
void check_errors(std::uint32_t errors, std::size_t shortest_snippet) {
  const std::size_t bearable = std::max<std::size_t>(shortest_snippet / shortest_piece, 1) - 1;
  const std::size_t most = std::min<std::size_t>(bearable, error_limit);
  if (errors <= most) return;
  const std::string asked = "allowing " + std::to_string(errors) + (errors == 1 ? " error" : " errors");
  const std::string way_out = "; allow " + std::to_string(most) + (most > 0 ? " or fewer" : "");
  if (errors <= bearable) throw Error(ErrorCode::limit, asked + " is past the limit" + way_out);
  throw Error(ErrorCode::bad_pattern, asked + " would match nearly everything for a snippet of length " +
                                          std::to_string(shortest_snippet) + way_out +
                                          ", or use a longer snippet");
}

}  // namespace

std::unique_ptr<Matcher> fuzzy_matcher(const Pattern& pattern) {
  assert(!pattern.snippets.empty());
  const NormalForm form{.fold_case = pattern.ignore_case, .plain_line_breaks = !pattern.exact};
  std::vector<std::u32string> snippets;
  for (const std::string& snippet : pattern.snippets)
    snippets.push_back(utf8::decode_all(in_normal_form(snippet, form)));
  check_errors(pattern.errors, std::ranges::min_element(snippets, {}, std::ranges::size)->size());
  const Pieces pieces = pieces_of(snippets, pattern.errors);
  return std::make_unique<FuzzyMatcher>(std::move(snippets), pieces, form, pattern);
}

}  // namespace stoa
