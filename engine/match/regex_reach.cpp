#include "engine/match/regex_reach.hpp"

#include <algorithm>
#include <map>

#include "engine/match/expression.hpp"

namespace stoa {
namespace {

using Characters = std::bitset<128>;
using TokenKind = RegexToken::Kind;

/// A repetition with more hops than this counts as a loop.
constexpr std::uint64_t most_repeated_hops = 64;

/// What is known of a token or a group, with any repetition of it.
struct Piece {
  std::uint64_t hops = 0;
  Characters characters;
  bool is_open = false;

  void add(const Piece& next) {
    hops += next.hops;
    characters |= next.characters;
    is_open |= next.is_open;
  }
};

bool has_all_printable(const Characters& characters) {
  for (std::size_t code = ' '; code <= '~'; ++code) {
    if (!characters[code]) return false;
  }
  return true;
}

class ReachReader {
 public:
  RegexReach read(const std::vector<RegexToken>& tokens) && {
    for (const RegexToken& token : tokens) take(token);
    end_piece();
    reach_.hops = static_cast<std::uint32_t>(groups_.front().hops);
    reach_.is_open = groups_.front().is_open;
    return std::move(reach_);
  }

 private:
  void take(const RegexToken& token) {
    // A repetition may follow flags, and then applies to what stands before them.
    if (token.kind != TokenKind::repetition && token.kind != TokenKind::inert) end_piece();
    if (token.kind == TokenKind::inert && groups_.size() == 1) flags_ += token.source;
    source_ += token.source;
    if (token.kind == TokenKind::character) {
      last_.characters = characters_of(token);
      last_.hops = last_.characters['\n'] ? 1 : 0;
    } else if (token.kind == TokenKind::repetition) {
      repeat(token.most);
    } else if (token.kind == TokenKind::open) {
      groups_.emplace_back();
    } else if (token.kind == TokenKind::close) {
      last_ = groups_.back();
      groups_.pop_back();
    } else if (token.kind == TokenKind::bar && groups_.size() == 1) {
      is_in_head_ = true;
    }
  }

  /// Adds the last piece to its group. Outside all groups, the piece joins the head unless an open loop has
  /// ended that. Its flags join in any case, as they hold for later alternatives.
  void end_piece() {
    groups_.back().add(last_);
    if (groups_.size() == 1) {
      is_in_head_ &= !last_.is_open;
      reach_.head += is_in_head_ ? source_ : flags_;
      source_.clear();
      flags_.clear();
    }
    last_ = {};
  }

  void repeat(std::uint32_t most) {
    if (last_.hops * most <= most_repeated_hops) {
      last_.hops *= most;
      return;
    }
    last_.hops = 1;
    if (has_all_printable(last_.characters)) {
      last_.is_open = true;
    } else {
      reach_.passable |= last_.characters;
    }
  }

  /// Returns the ASCII characters that a token matches, by asking RE2 about each.
  Characters characters_of(const RegexToken& token) {
    const std::string source = std::string("(?") + (token.ignore_case ? "i" : "") +
                               (token.dot_matches_all ? "s" : "") + ':' + token.source + ')';
    const auto [known, is_new] = known_.try_emplace(source);
    if (!is_new) return known->second;
    const Expression expression(source, Lines::many);
    for (std::size_t code = 0; code < known->second.size(); ++code)
      known->second[code] = expression.find_at(std::string(1, static_cast<char>(code)), 0).has_value();
    return known->second;
  }

  RegexReach reach_;
  std::vector<Piece> groups_ = {{}};
  Piece last_;
  std::string source_;  // This is the piece at hand, outside all groups.
  std::string flags_;   // These flags among it outlast it.
  bool is_in_head_ = true;
  std::map<std::string, Characters> known_;
};

}  // namespace

bool RegexReach::stops_loops(std::string_view line) const {
  return std::ranges::any_of(line, [&](unsigned char byte) {
    return byte < passable.size() && !passable[byte] && byte != '\n' && byte != '\r';
  });
}

RegexReach reach_of_regex(const std::vector<RegexToken>& tokens) { return ReachReader().read(tokens); }

std::vector<RegexToken> partial(std::vector<RegexToken> tokens) {
  for (RegexToken& token : tokens) {
    if (token.kind == TokenKind::character || token.kind == TokenKind::assertion)
      token.source = "(?:" + token.source + "|\\z)";
  }
  return tokens;
}

std::vector<RegexToken> minding_carriage_returns(std::vector<RegexToken> tokens) {
  for (RegexToken& token : tokens) {
    if (token.matches_only_bare_line_feed()) token.source = R"((?:\r\n|)" + token.source + ')';
    if (token.source == "$") token.source = R"((?:\r??$))";
  }
  return tokens;
}

}  // namespace stoa
