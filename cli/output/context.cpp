#include "cli/output/context.hpp"

#include <algorithm>
#include <map>

namespace stoa::cli {
namespace {

/// A span does not name its blob, but the rows do. It stops them once it has met every span.
class SurroundingsFinder final : public git::RowSink {
 public:
  SurroundingsFinder(git::Search& search, std::span<const git::Span> spans, Context context)
      : search_(&search), spans_(spans), context_(context), found_(spans.size()) {
    for (std::size_t k = 0; k < spans.size(); ++k)
      sought_[{spans[k].newest_commit, spans[k].path}].push_back(k);
  }

  bool take(git::CommitId commit, git::FileMatches& file) override {
    if (const auto place = sought_.extract({commit, file.path})) {
      const std::vector<git::TextLine> lines = search_->lines_of(file.blob);
      for (const std::size_t k : place.mapped())
        found_[k] = surroundings_of(lines, spans_[k].newest, context_);
    }
    return !sought_.empty();
  }

  std::vector<Surroundings> result() && { return std::move(found_); }

 private:
  git::Search* search_;
  std::span<const git::Span> spans_;
  Context context_;
  std::map<std::pair<git::CommitId, std::string_view>, std::vector<std::size_t>> sought_;
  std::vector<Surroundings> found_;
};

}  // namespace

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
    if (k + 1 != occurrence.line)
      (k + 1 < occurrence.line ? surroundings.before : surroundings.after).push_back(lines[k]);
  }
  return surroundings;
}

std::vector<Surroundings> surroundings_of(git::Search& search, std::span<const git::Span> spans,
                                          Context context) {
  if (!context.wanted() || spans.empty()) return std::vector<Surroundings>(spans.size());
  SurroundingsFinder finder(search, spans, context);
  search.rows(finder);
  return std::move(finder).result();
}

}  // namespace stoa::cli
