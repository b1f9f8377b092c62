#include "engine/load/copy_finder.hpp"

#include <utility>

#include "base/strings.hpp"
#include "engine/align/gram.hpp"
#include "engine/tunables.hpp"

namespace stoa {
namespace {

constexpr std::size_t most_sources = std::size_t{1} << 19;

/// The start of the first line after `position`, or `end`.
Offset next_line(std::string_view text, Offset position, Offset end) {
  const std::size_t found = text.substr(0, end).find('\n', position);
  return found == std::string_view::npos ? end : static_cast<Offset>(found + 1);
}

}  // namespace

std::vector<Link> CopyFinder::fill_gaps(const Text& text, const std::vector<Link>& links) const {
  std::vector<Link> filled;
  filled.reserve(links.size());
  Offset reached = 0;
  for (const Link& link : links) {
    fill_gap(text, {reached, link.offset}, filled);
    filled.push_back(link);
    reached = link.end();
  }
  fill_gap(text, {reached, text.size()}, filled);
  return filled;
}

void CopyFinder::fill_gap(const Text& text, Stretch gap, std::vector<Link>& links) const {
  for (Offset position = gap.begin;
       gap.end - gap.begin >= tunables::shortest_copy && position + gram_size <= gap.end;) {
    const std::optional<Link> copy =
        text.starts_line(position) ? copy_through(text, position, gap) : std::nullopt;
    if (copy) {
      links.push_back(*copy);
      position = gap.begin = copy->end();
    } else {
      position = next_line(text.bytes(), position, gap.end);
    }
  }
}

std::optional<Link> CopyFinder::copy_through(const Text& text, Offset position, Stretch gap) const {
  const std::string_view bytes = text.bytes();
  const std::uint32_t hash = gram_hash(&bytes[position]);
  const Source& source = sources_[hash & (sources_.size() - 1)];
  if (source.hash != hash || source.line == UINT32_MAX) return std::nullopt;

  const Layout& layout = writer_.layout(source.version);
  const Window& window = *first_ending_after(layout.windows, source.offset);
  const std::string_view stored = writer_.stored_text().substr(window.stored, window.length);
  const Offset within = source.offset - window.offset;
  const Offset ahead = common_prefix(bytes.substr(position, gap.end - position), stored.substr(within));
  const Offset behind =
      common_suffix(bytes.substr(gap.begin, position - gap.begin), stored.substr(0, within));
  if (ahead + behind < tunables::shortest_copy) return std::nullopt;

  Link link{{position - behind, ahead + behind, source.version, source.offset - behind}};
  link.line_shift = static_cast<std::int32_t>(text.line_at(position) - source.line);
  link.starts_line = text.starts_line(link.offset) &&
                     (link.parent_offset == 0 || (within > behind && stored[within - behind - 1] == '\n'));
  link.ends_text = link.end() == text.size() && link.parent_offset + link.length == layout.size;
  link.shared = safely_shared(link, writer_.header().depth_limit);
  return link;
}

void CopyFinder::learn(VersionId version, const Text& text) {
  for (const Window& window : writer_.layout(version).windows) {
    Offset position = window.offset == 0 ? 0 : next_line(text.bytes(), window.offset, window.end());
    if (window.length < tunables::shortest_copy) continue;
    for (std::uint32_t line = text.line_at(position); position + gram_size <= window.end(); ++line) {
      remember({gram_hash(&text.bytes()[position]), version, position, line});
      position = next_line(text.bytes(), position, window.end());
    }
  }
}

void CopyFinder::remember(const Source& source) {
  if (2 * ++remembered_ > sources_.size() && sources_.size() < most_sources) {
    for (const Source& old : std::exchange(sources_, std::vector<Source>(8 * sources_.size()))) {
      if (old.line != UINT32_MAX) sources_[old.hash & (sources_.size() - 1)] = old;
    }
  }
  sources_[source.hash & (sources_.size() - 1)] = source;
}

}  // namespace stoa
