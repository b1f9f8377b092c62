#include "gitbridge/lineage/fit.hpp"

#include <algorithm>
#include <optional>
#include <string>

#include "gitbridge/history/intervals.hpp"

namespace stoa::git {
namespace {

// docs/performance.md says how these were chosen.
constexpr float least_likeness = 0.2F;
constexpr float passing_mark = 0.6F;
constexpr float share_of_long_line = 0.8F;
constexpr float weight_of_half_share = 1.5F;
constexpr float for_one_block = 0.05F;
constexpr float for_lone_lines_of_block = 0.1F;
constexpr float for_other_file = -0.08F;
constexpr float for_same_subject = 0.08F;
constexpr float for_renamed_subject = 0.15F;
constexpr float for_other_subject = -0.1F;
constexpr float for_one_assignment = -0.3F;
/// A line as light as `break;` leaves its place only with neighbours that are this alike.
constexpr float least_neighbours_of_idiom = 0.5F;
constexpr float share_in_other_function = 0.5F;
/// A line has a companion on its way to another file if one this near, and of this weight, is as alike there.
constexpr std::uint32_t furthest_companion = 4;
constexpr float lightest_companion = 3;
constexpr float least_share_of_companion = 0.7F;
constexpr float least_share_of_plain_edit = 0.5F;
constexpr float lightest_lone_line = 4.5F;
/// How far a mean leans to its more favourable side: to the lighter line, or the likelier neighbours.
constexpr float leaning = 0.3F;

constexpr std::size_t longest_read_line = 1000;

std::string_view text_of(const UnpairedLine& line, std::uint32_t number) {
  return line.file().line(number).substr(0, longest_read_line);
}

/// Returns the changes around a line that only a few blank lines and braces part from each other.
LineBlock changed_block_of(const UnpairedLine& line) {
  constexpr std::uint32_t most_parting_lines = 4;
  constexpr std::ptrdiff_t most_changes = 32;
  const std::vector<LineBlock>& changes = line.pair->changes();
  const auto joins_next = [&](const LineBlock* change) {
    const Interval between{(*change)[new_side].end, change[1][new_side].begin};
    if (between.size() > most_parting_lines) return false;
    for (std::uint32_t number = between.begin; number < between.end; ++number) {
      if (!line.pair->half(new_side).lines->is_trivial(number)) return false;
    }
    return true;
  };
  const LineBlock* own = line.pair->change_at(line.side, line.line);
  const LineBlock* first = own;
  const LineBlock* last = own;
  while (first != changes.data() && own - first < most_changes && joins_next(first - 1)) --first;
  while (last != &changes.back() && last - own < most_changes && joins_next(last)) ++last;
  return {
      {{(*first)[old_side].begin, (*last)[old_side].end}, {(*first)[new_side].begin, (*last)[new_side].end}}};
}

float fit_of_places(const UnpairedLine& one, const UnpairedLine& other) {
  if (one.pair != other.pair) return for_other_file;
  const LineBlock block = changed_block_of(one);
  if (!block[other.side].contains(other.line)) return 0;
  return for_one_block +
         for_lone_lines_of_block * 2 / static_cast<float>(block[old_side].size() + block[new_side].size());
}

/// Returns whether the function around a line starts within the same changed block.
bool has_changed_heading(const UnpairedLine& line) {
  constexpr std::uint32_t furthest_heading = 200;
  const std::uint32_t first =
      std::max(changed_block_of(line)[line.side].begin, line.line - std::min(line.line, furthest_heading));
  unsigned indentation = indentation_of(text_of(line, line.line));
  for (std::uint32_t number = line.line; number > first && indentation > 0;) {
    --number;
    const std::string_view text = text_of(line, number);
    if (line.file().is_trivial(number) || indentation_of(text) >= indentation) continue;
    indentation = indentation_of(text);
    if (text.find('(') != std::string_view::npos && !starts_with_control_word(text)) return true;
  }
  return false;
}

/// The tokens of more and more lines in one direction.
class Neighbours {
 public:
  Neighbours(const UnpairedLine& line, int direction)
      : line_(line), step_(static_cast<std::uint32_t>(direction)) {}

  const Tokens& with_more(int count) {
    for (; steps_left_ > 0 && count > 0 && line_.line + step_ != UINT32_MAX; --steps_left_) {
      line_.line += step_;
      // A line that both sides have is read from only one of them.
      const std::optional<std::uint32_t> partner =
          line_.side == old_side ? line_.pair->partner(old_side, line_.line) : std::nullopt;
      const bool is_shared = partner && line_.pair->half(new_side).lines;
      const UnpairedLine read = is_shared ? UnpairedLine{line_.pair, new_side, *partner} : line_;
      if (!read.file().has(read.line)) break;
      if (read.file().is_trivial(read.line)) continue;
      tokens_.add(read.tokens());
      --count;
    }
    return tokens_;
  }

 private:
  UnpairedLine line_;
  std::uint32_t step_;
  int steps_left_ = 40;
  Tokens tokens_;
};

float likeness_of(const Tokens& one, const Tokens& other) {
  const float weight =
      (1 - leaning) * (one.weight() + other.weight()) / 2 + leaning * std::min(one.weight(), other.weight());
  return weight > 0 ? weight_in_common(one, other) / weight : 0;
}

/// A line with those that it is wrapped onto, if any: while it ends in an operator, or a bracket is open.
std::optional<Tokens> statement_at(const UnpairedLine& line) {
  constexpr std::uint32_t most_lines = 4;
  std::string text;
  for (std::uint32_t next = line.line; next < line.line + most_lines && line.file().has(next); ++next) {
    text.append(text_of(line, next)) += ' ';
    const std::size_t last = text.find_last_not_of(" \t\r");
    const bool goes_on = last != std::string::npos && text.find_last_of("=+&|\\") == last;
    if (goes_on || std::ranges::count(text, '(') > std::ranges::count(text, ')')) continue;
    if (next == line.line) return std::nullopt;
    break;
  }
  return Tokens(text);
}

std::size_t find_word(std::string_view text, std::string_view word) {
  for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || !is_word_byte(text[at - 1])) && (end == text.size() || !is_word_byte(text[end])))
      return at;
  }
  return std::string_view::npos;
}

/// The tokens of a few other unpaired lines that use a word, without that word.
std::vector<Tokens> uses_of(const UnpairedLine& line, std::string_view word) {
  constexpr std::size_t most_uses = 6;
  constexpr std::ptrdiff_t most_looked_at = 200;
  const std::vector<std::uint32_t>& unpaired = line.pair->unpaired(line.side);
  const auto own = std::ranges::lower_bound(unpaired, line.line);
  std::vector<Tokens> uses;
  for (auto next = own - std::min(own - unpaired.begin(), most_looked_at / 2);
       next != unpaired.end() && next - own < most_looked_at && uses.size() < most_uses; ++next) {
    const std::string_view text = text_of(line, *next);
    const std::size_t at = find_word(text, word);
    if (next != own && at != std::string_view::npos)
      uses.emplace_back(std::string(text.substr(0, at)) + ' ' + std::string(text.substr(at + word.size())));
  }
  return uses;
}

/// Whether some other line changes from the one word to the other, and in little else.
bool is_renamed(const UnpairedLine& one, std::string_view word, const UnpairedLine& other,
                std::string_view to) {
  constexpr float least_share = 0.85F;
  const std::vector<Tokens> own = uses_of(one, word);
  return !own.empty() && std::ranges::any_of(uses_of(other, to), [&](const Tokens& use) {
    return std::ranges::any_of(own,
                               [&](const Tokens& old) { return share_in_common(old, use) >= least_share; });
  });
}

float fit_of_subjects(const UnpairedLine& one, Subject own, const UnpairedLine& other, Subject others) {
  if (own.word == others.word) return own.word.empty() ? 0 : for_same_subject;
  const bool is_rename =
      !own.word.empty() && !others.word.empty() && is_renamed(one, own.word, other, others.word);
  return (is_rename ? for_renamed_subject : for_other_subject) +
         (own.is_assigned != others.is_assigned ? for_one_assignment : 0);
}

}  // namespace

FitScale::Traits& FitScale::traits_of(const UnpairedLine& line) {
  const auto [known, is_new] = traits_.try_emplace({line.pair, line.side, line.line});
  if (is_new) known->second = {statement_at(line), subject_of(text_of(line, line.line))};
  return known->second;
}

float FitScale::likeness_of_neighbours(const UnpairedLine& one, const UnpairedLine& other) {
  const auto neighbours_of = [&](const UnpairedLine& line) -> const std::array<Tokens, 4>& {
    std::optional<std::array<Tokens, 4>>& known = traits_of(line).neighbours;
    if (known) return *known;
    Neighbours above(line, -1);
    Neighbours below(line, 1);
    return known.emplace(
        std::array{above.with_more(3), above.with_more(3), below.with_more(3), below.with_more(3)});
  };
  const std::array<Tokens, 4>& own = neighbours_of(one);
  const std::array<Tokens, 4>& others = neighbours_of(other);
  const float above = (share_in_common(own[0], others[0]) + share_in_common(own[1], others[1])) / 2;
  const float below = (share_in_common(own[2], others[2]) + share_in_common(own[3], others[3])) / 2;
  return (1 - leaning) * (above + below) / 2 + leaning * std::max(above, below);
}

float FitScale::fit_of(const UnpairedLine& one, const UnpairedLine& other) {
  const std::optional<Tokens>& own_statement = traits_of(one).statement;
  const std::optional<Tokens>& other_statement = traits_of(other).statement;
  const float own = std::max(likeness_of(one.tokens(), other.tokens()),
                             likeness_of(own_statement ? *own_statement : one.tokens(),
                                         other_statement ? *other_statement : other.tokens()));
  if (own < least_likeness) return 0;
  const float weight = (one.tokens().weight() + other.tokens().weight()) / 2;
  const float share = share_of_long_line * weight / (weight + weight_of_half_share);
  const float alone = share * own + fit_of_places(one, other) +
                      fit_of_subjects(one, traits_of(one).subject, other, traits_of(other).subject) -
                      passing_mark;
  if (alone + (1 - share) <= 0) return 0;
  const float neighbours = likeness_of_neighbours(one, other);
  if (weight < lightest_companion && neighbours < least_neighbours_of_idiom && fit_of_places(one, other) <= 0)
    return 0;
  const float fit = alone + (1 - share) * neighbours;
  // A line that stays in its function beats one that goes into a new one, but that still beats none.
  const bool changes_function =
      fit > 0 && one.pair == other.pair && has_changed_heading(one) != has_changed_heading(other);
  return changes_function ? fit * share_in_other_function : fit;
}

bool is_plainly_edited(const UnpairedLine& line) {
  const LineBlock& change = *line.pair->change_at(line.side, line.line);
  const Side other = opposite(line.side);
  if (change[line.side].size() != change[other].size()) return false;
  const UnpairedLine opposite_line{line.pair, other,
                                   change[other].begin + (line.line - change[line.side].begin)};
  return share_in_common(line.tokens(), opposite_line.tokens()) >= least_share_of_plain_edit;
}

bool moves_with_neighbours(const UnpairedLine& one, const UnpairedLine& other) {
  const auto neighbours_of = [](const UnpairedLine& line) {
    std::vector<const Tokens*> neighbours;
    for (std::uint32_t number = line.line - std::min(line.line, furthest_companion);
         number <= line.line + furthest_companion; ++number) {
      if (number == line.line || line.pair->change_at(line.side, number) == nullptr) continue;
      if (line.file().tokens(number).weight() >= lightest_companion && !is_import(text_of(line, number)))
        neighbours.push_back(&line.file().tokens(number));
    }
    return neighbours;
  };
  const std::vector<const Tokens*> others = neighbours_of(other);
  return std::ranges::any_of(neighbours_of(one), [&](const Tokens* own) {
    return std::ranges::any_of(others, [&](const Tokens* theirs) {
      return share_in_common(*own, *theirs) >= least_share_of_companion;
    });
  });
}

bool says_enough_alone(const UnpairedLine& line) {
  return line.tokens().weight() >= lightest_lone_line && !is_import(text_of(line, line.line));
}

}  // namespace stoa::git
