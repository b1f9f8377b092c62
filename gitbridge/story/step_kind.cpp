#include "gitbridge/story/step_kind.hpp"

#include <unordered_set>

#include "gitbridge/diff/wrapping.hpp"

namespace stoa::git {
namespace {

/// The lines of a place that are not blank.
struct Words {
  Words(const FileLines& file, const LinePlace& place)
      : text(without_wrapping(file, {place.line, place.end()})) {
    for (std::uint32_t line = place.line; line < place.end(); ++line) {
      if (file.key(line) == blank_key) continue;
      keys.push_back(file.key(line));
      line_sizes.push_back(without_wrapping(file, {line, line + 1}).size());
    }
  }

  std::string text;
  std::vector<std::uint64_t> keys;
  std::vector<std::size_t> line_sizes;
};

}  // namespace

bool have_same_words(const LinePlace& one, const LinePlace& other, FileReader& reader) {
  if (!reader.can_read(one.blob) || !reader.can_read(other.blob)) return false;
  const Words own(*reader.read(one.blob), one);
  const Words others(*reader.read(other.blob), other);
  // Commas and the marks of comments count, unless the lines are broken in other places.
  return own.keys == others.keys || (own.text == others.text && own.line_sizes != others.line_sizes);
}

bool has_own_lines(const LinePlace& merged, std::span<const SteppedLine> earlier, FileReader& reader) {
  std::unordered_set<std::uint64_t> known;
  for (const LinePlace& place : earlier) {
    const std::shared_ptr<const FileLines> file = reader.read(place.blob);
    for (std::uint32_t line = place.line; line < place.end(); ++line) known.insert(file->key(line));
  }
  const std::shared_ptr<const FileLines> file = reader.read(merged.blob);
  for (std::uint32_t line = merged.line; line < merged.end(); ++line) {
    if (!file->is_trivial(line) && !known.contains(file->key(line))) return true;
  }
  return false;
}

}  // namespace stoa::git
