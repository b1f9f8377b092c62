#include "cli/output/context.hpp"

#include <algorithm>
#include <utility>

#include "cli/output/output.hpp"

namespace stoa::cli {

FileContext::FileContext(git::Search& search, git::BlobId blob, git::PathId path, std::string_view name,
                         Context context)
    : context_(context) {
  if (context.wanted()) lines_ = search.lines_of(blob, path);
  if (!context.function) return;
  std::string text;
  for (const git::TextLine& line : lines_) text.append(line.text) += '\n';
  const git::FileLines file(Text::of(std::move(text)));
  static bool has_told = false;
  if (const git::Language* language = git::language_of(name, file)) {
    outline_.emplace(file, *language);
  } else if (!std::exchange(has_told, true)) {
    tell("cannot tell where the functions are in files such as '" + std::string(name) +
         "'; -C N shows lines around their matches");
  }
}

LineRange FileContext::lines_around(const git::Occurrence& occurrence) const {
  const std::size_t own = occurrence.line - 1;
  std::size_t end = own + 1;
  if (context_.after > 0 || context_.function) {
    while (end < lines_.size() && lines_[end].offset < occurrence.offset + occurrence.length) ++end;
  }
  LineRange range{own - std::min<std::size_t>(own, context_.before),
                  std::min(end + context_.after, lines_.size())};
  if (const git::Definition* function = outline_ ? outline_->around(occurrence.line - 1) : nullptr)
    range = {std::min<std::size_t>(range.first, function->lines.begin),
             std::max<std::size_t>(range.end, function->lines.end)};
  return range;
}

Surroundings FileContext::surroundings_of(const git::Occurrence& occurrence) const {
  const LineRange range = lines_around(occurrence);
  Surroundings surroundings;
  for (std::size_t k = range.first; k < range.end; ++k) {
    if (k + 1 < occurrence.line) surroundings.before.push_back(lines_[k]);
    if (k + 1 > occurrence.line) surroundings.after.push_back(lines_[k]);
  }
  return surroundings;
}

void FileContext::show(std::span<const git::Occurrence> occurrences,
                       const std::function<void(const git::Occurrence&)>& show_match,
                       const std::function<void(std::size_t)>& show_line,
                       const std::function<void()>& begin_group) const {
  // A later match may lie in a function around that of an earlier one, and then its lines start first.
  std::vector<LineRange> ranges;
  for (const git::Occurrence& occurrence : occurrences) ranges.push_back(lines_around(occurrence));
  for (std::size_t next = ranges.size(); next > 1; --next)
    ranges[next - 2].first = std::min(ranges[next - 2].first, ranges[next - 1].first);
  LineRange due;  // These lines of the open group are not yet shown.
  const auto show_due_before = [&](std::size_t end) {
    for (; due.first < std::min(end, due.end); ++due.first) show_line(due.first);
  };
  for (std::size_t next = 0; next < occurrences.size(); ++next) {
    if (due.end == 0 || ranges[next].first > due.end) {
      show_due_before(due.end);
      begin_group();
      due.first = ranges[next].first;
    }
    due.end = std::max(due.end, ranges[next].end);
    show_due_before(occurrences[next].line - 1);
    show_match(occurrences[next]);
    due.first = occurrences[next].line;
  }
  show_due_before(due.end);
}

std::vector<Surroundings> surroundings_of(git::Search& search, std::span<const git::Span> spans,
                                          Context context) {
  std::vector<Surroundings> found(spans.size());
  std::optional<FileContext> file;
  for (std::size_t k = 0; context.wanted() && k < spans.size(); ++k) {
    const git::Span& span = spans[k];
    if (!file || span.newest_blob != spans[k - 1].newest_blob || span.path_id != spans[k - 1].path_id)
      file.emplace(search, span.newest_blob, span.path_id, span.path, context);
    found[k] = file->surroundings_of(span.newest);
  }
  return found;
}

}  // namespace stoa::cli
