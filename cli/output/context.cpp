#include "cli/output/context.hpp"

#include <algorithm>

namespace stoa::cli {

LineRange lines_around(std::span<const git::TextLine> lines, const git::Occurrence& occurrence,
                       Context context) {
  const std::size_t own = occurrence.line - 1;
  std::size_t end = own + 1;
  if (context.after > 0) {
    while (end < lines.size() && lines[end].offset < occurrence.offset + occurrence.length) ++end;
  }
  return {own - std::min<std::size_t>(own, context.before), std::min(end + context.after, lines.size())};
}

Surroundings surroundings_of(std::span<const git::TextLine> lines, const git::Occurrence& occurrence,
                             Context context) {
  const LineRange range = lines_around(lines, occurrence, context);
  Surroundings surroundings;
  for (std::size_t k = range.first; k < range.end; ++k) {
    if (k + 1 < occurrence.line) surroundings.before.push_back(lines[k]);
    if (k + 1 > occurrence.line) surroundings.after.push_back(lines[k]);
  }
  return surroundings;
}

std::vector<Surroundings> surroundings_of(git::Search& search, std::span<const git::Span> spans,
                                          Context context) {
  std::vector<Surroundings> found(spans.size());
  std::vector<git::TextLine> lines;
  for (std::size_t k = 0; context.wanted() && k < spans.size(); ++k) {
    const git::Span& span = spans[k];
    if (k == 0 || span.newest_blob != spans[k - 1].newest_blob || span.path_id != spans[k - 1].path_id)
      lines = search.lines_of(span.newest_blob, span.path_id);
    found[k] = surroundings_of(lines, span.newest, context);
  }
  return found;
}

}  // namespace stoa::cli
