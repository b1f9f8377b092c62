#include "gitbridge/repo/glob.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace stoa::git {
namespace {

using Bytes = std::bitset<256>;
using namespace std::string_view_literals;

/// Each class as pairs of a first and a last byte.
constexpr std::array<std::pair<std::string_view, std::string_view>, 12> named_classes{{
    {"alnum", "09AZaz"},
    {"alpha", "AZaz"},
    {"blank", "\t\t  "},
    {"cntrl", "\0\x1F\x7F\x7F"sv},
    {"digit", "09"},
    {"graph", "!~"},
    {"lower", "az"},
    {"print", " ~"},
    {"punct", "!/:@[`{~"},
    {"space", "\t\n\r\r  "},
    {"upper", "AZ"},
    {"xdigit", "09AFaf"},
}};

Bytes range(unsigned char first, unsigned char last) {
  Bytes bytes;
  for (unsigned byte = first; byte <= last; ++byte) bytes.set(byte);
  return bytes;
}

Bytes in_both_cases(const Bytes& bytes) {
  constexpr std::size_t distance = 'a' - 'A';
  return bytes | (bytes & range('A', 'Z')) << distance | (bytes & range('a', 'z')) >> distance;
}

bool take(std::string_view& rest, std::string_view text) {
  if (!rest.starts_with(text)) return false;
  rest.remove_prefix(text.size());
  return true;
}

/// Takes one byte from `rest`, which a backslash may quote. Returns nothing at the end of the pattern.
std::optional<char> take_byte(std::string_view& rest) {
  take(rest, "\\");
  if (rest.empty()) return std::nullopt;
  const char byte = rest.front();
  rest.remove_prefix(1);
  return byte;
}

std::optional<Bytes> named_class(std::string_view name) {
  for (const auto& [known, pairs] : named_classes) {
    if (known != name) continue;
    Bytes bytes;
    for (std::size_t at = 0; at < pairs.size(); at += 2) bytes |= range(pairs[at], pairs[at + 1]);
    return bytes;
  }
  return std::nullopt;
}

/// Takes a byte, a range or a named class from between brackets. Returns nothing if it is malformed.
std::optional<Bytes> take_member(std::string_view& rest) {
  const std::size_t close = rest.find(']');
  if (rest.starts_with("[:") && close != std::string_view::npos && close > 2 && rest[close - 1] == ':') {
    const std::string_view name = rest.substr(2, close - 3);
    rest.remove_prefix(close + 1);
    return named_class(name);
  }
  const std::optional<char> first = take_byte(rest);
  const std::optional<char> last = !rest.starts_with("-]") && take(rest, "-") ? take_byte(rest) : first;
  if (!first || !last) return std::nullopt;
  return range(*first, *first) | range(*first, *last);
}

/// Takes what follows an opening bracket, and returns the bytes that it matches: none if it is malformed.
Bytes take_class(std::string_view& rest, bool ignore_case) {
  const bool negated = take(rest, "!") || take(rest, "^");
  Bytes bytes;
  do {
    const std::optional<Bytes> member = take_member(rest);
    if (!member) return {};
    bytes |= ignore_case ? in_both_cases(*member) : *member;
  } while (!take(rest, "]"));
  return negated ? ~bytes : bytes;
}

}  // namespace

Glob::Glob(std::string_view pattern, Options options) {
  const Bytes wild = options.by_folders ? ~range('/', '/') : ~Bytes();
  for (std::string_view rest = pattern; !rest.empty();) {
    if (rest.starts_with('*')) {
      const bool starts_part =
          rest.size() == pattern.size() || pattern[pattern.size() - rest.size() - 1] == '/';
      const std::size_t stars = std::min(rest.find_first_not_of('*'), rest.size());
      rest.remove_prefix(stars);
      // Only `**` as a whole part of the path may match slashes.
      const bool deep = options.by_folders && starts_part && stars > 1;
      if (deep && take(rest, "/")) {
        items_.push_back({~Bytes(), Count::whole_folders});
      } else {
        items_.push_back({deep && (rest.empty() || rest.starts_with("\\/")) ? ~Bytes() : wild, Count::any});
      }
    } else if (take(rest, "?")) {
      items_.push_back({wild});
    } else if (take(rest, "[")) {
      items_.push_back({take_class(rest, options.ignore_case) & wild});
    } else {
      const std::optional<char> byte = take_byte(rest);
      const Bytes bytes = byte ? range(*byte, *byte) : Bytes();
      items_.push_back({options.ignore_case ? in_both_cases(bytes) : bytes});
    }
  }
}

bool Glob::matches(std::string_view text) const {
  // For each size, whether the items so far match that much of the text.
  std::vector<char> matched(text.size() + 1, 0);
  matched[0] = 1;
  for (const Item& item : items_) {
    // The table is updated in place, so these keep what it said before this item: of the size one less, and
    // of any smaller size.
    bool shorter_matched = matched[0] != 0;
    bool any_matched = shorter_matched;
    if (item.count == Count::one) matched[0] = 0;
    for (std::size_t size = 1; size <= text.size(); ++size) {
      const bool was_matched = matched[size] != 0;
      const bool fits = item.bytes[static_cast<unsigned char>(text[size - 1])];
      bool now = shorter_matched && fits;
      if (item.count == Count::any) now = was_matched || (fits && matched[size - 1] != 0);
      if (item.count == Count::whole_folders) now = was_matched || (any_matched && text[size - 1] == '/');
      matched[size] = static_cast<char>(now);
      shorter_matched = was_matched;
      any_matched = any_matched || was_matched;
    }
    if (!any_matched) return false;
  }
  return matched.back() != 0;
}

}  // namespace stoa::git
