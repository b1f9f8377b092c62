#include "gitbridge/trace/spaced_trace.hpp"

#include <algorithm>

#include "base/unicode.hpp"
#include "base/utf8.hpp"
#include "gitbridge/diff/file_reader.hpp"
#include "gitbridge/overview/overview.hpp"
#include "gitbridge/query/search.hpp"

namespace stoa::git {
namespace {

constexpr std::size_t longest_snippet = 1 << 20;

/// What a line has besides white space.
struct VisiblePart {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t characters = 0;
  std::size_t length = 0;  // In bytes, with one for the space after each token.
};

VisiblePart visible_part_of(std::string_view line) {
  VisiblePart part;
  for (std::size_t at = 0; at < line.size();) {
    const utf8::Character next = utf8::decode(line, at);
    if (!is_space(next.code)) {
      if (part.characters == 0) part.begin = at;
      part.length += next.size + (part.characters == 0 || part.end < at ? 1 : 0);
      part.end = at + next.size;
      ++part.characters;
    }
    at += next.size;
  }
  return part;
}

/// Returns the largest count up to `most` that passes a test which all smaller ones pass, in few tests if it
/// is small.
template <class Test>
std::size_t furthest_passing(std::size_t most, Test passes) {
  std::size_t known = 0;
  std::size_t step = 1;
  for (; known + step <= most && passes(known + step); step *= 2) known += step;
  for (step /= 2; step > 0; step /= 2) {
    if (known + step <= most && passes(known + step)) known += step;
  }
  return known;
}

class SpacedTrace {
 public:
  SpacedTrace(const ScopedSnapshot& scoped, std::string_view text) : scoped_(scoped), text_(text) {
    std::uint32_t number = 0;
    for (std::size_t start = 0; start < text.size(); ++number) {
      const std::string_view line = text.substr(start, text.find('\n', start) - start);
      const VisiblePart part = visible_part_of(line);
      if (part.characters > 0)
        lines_.push_back({{start + part.begin, start + part.end, part.characters, part.length}, number});
      start += line.size() + 1;
    }
  }

  // A stretch ends in a line only if the shortest that could end there occurs.
  std::vector<TracedStretch> run(std::uint32_t min_length) const {
    std::vector<TracedStretch> stretches;
    for (std::size_t last = 0; last < lines_.size(); ++last) {
      std::size_t first = last;
      std::size_t length = lines_[last].length;
      for (; length <= min_length && first > 0; --first) length += lines_[first - 1].length;
      if (length <= min_length || !occurs(first, last)) continue;
      first -= furthest_passing(first, [&](std::size_t more) { return occurs(first - more, last); });
      last += furthest_passing(lines_.size() - 1 - last,
                               [&](std::size_t more) { return occurs(first, last + more); });
      stretches.push_back(placed(first, last));
    }
    return stretches;
  }

 private:
  struct Line : VisiblePart {
    std::uint32_t number;
  };

  template <class Ask>
  auto search(std::size_t first, std::size_t last, Ask ask) const {
    const std::string snippet(text_.substr(lines_[first].begin, lines_[last].end - lines_[first].begin));
    const Query query{.pattern = {.snippets = {snippet}, .syntax = Pattern::Syntax::ignore_space}};
    const std::unique_ptr<Matcher> matcher = compile(query.pattern);
    Search search(scoped_, query, *matcher);
    return ask(search);
  }

  bool occurs(std::size_t first, std::size_t last) const {
    return lines_[last].end - lines_[first].begin <= longest_snippet &&
           search(first, last, [](Search& search) { return search.any(); });
  }

  TracedStretch placed(std::size_t first, std::size_t last) const {
    return search(first, last, [&](Search& search) {
      const std::optional<ShownLine> oldest = first_match(search.history(), MatchCounts(search.history()));
      if (!oldest) throw_damaged("a file's changes do not add up");
      FileReader reader(scoped_.snapshot(), search.blobs().searcher(), search.blobs().encodings());
      return TracedStretch{static_cast<std::uint32_t>(lines_[first].begin),
                           static_cast<std::uint32_t>(lines_[last].end - lines_[first].begin),
                           oldest->commit,
                           oldest->path,
                           oldest->text.offset,
                           oldest->text.line,
                           lines_there(first, last, *reader.read(oldest->blob), oldest->text)};
    });
  }

  /// Returns, for each of these lines of the text, the file's line in which it starts. Both have the same
  /// characters besides white space, so those are counted off.
  std::vector<std::uint32_t> lines_there(std::size_t first, std::size_t last, const FileLines& file,
                                         const Occurrence& match) const {
    std::uint32_t there = std::min(match.line, file.size()) - 1;
    const std::string_view start = file.line(there);
    std::size_t reached =
        visible_part_of(start.substr(std::min<std::size_t>(match.column - 1, start.size()))).characters;
    std::size_t passed = 0;
    std::vector<std::uint32_t> numbers;
    for (const Line& line : std::span(lines_).subspan(first, last + 1 - first)) {
      for (; reached <= passed && there + 1 < file.size(); ++there)
        reached += visible_part_of(file.line(there + 1)).characters;
      numbers.resize(line.number - lines_[first].number + 1, there + 1);
      passed += line.characters;
    }
    return numbers;
  }

  const ScopedSnapshot& scoped_;
  std::string_view text_;
  std::vector<Line> lines_;  // But for the blank ones.
};

}  // namespace

std::vector<TracedStretch> trace_ignoring_space(const ScopedSnapshot& scoped, std::string_view text,
                                                std::uint32_t min_length) {
  check_trace(text, min_length);
  return SpacedTrace(scoped, text).run(min_length);
}

}  // namespace stoa::git
