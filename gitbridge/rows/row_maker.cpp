#include "gitbridge/rows/row_maker.hpp"

#include <algorithm>
#include <utility>

namespace stoa::git {
namespace {

Quota quota_for(const RowSink& sink) {
  if (sink.need() == RowSink::Need::names) return Quota::one_match();
  if (sink.need() == RowSink::Need::counts) return {.per_line = 1};
  // One more than it will take tells the sink that something was held back.
  return {.per_line =
              static_cast<std::uint32_t>(std::min<std::uint64_t>(sink.most_rows(), UINT32_MAX - 1) + 1)};
}

}  // namespace

RowMaker::RowMaker(const Snapshot& snapshot, BlobSearch& search, RowSink& sink,
                   std::size_t occurrences_in_part)
    : snapshot_(snapshot),
      search_(search),
      sink_(sink),
      needs_text_(sink.need() != RowSink::Need::counts && sink.need() != RowSink::Need::names),
      quota_(quota_for(sink)),
      occurrences_in_part_(sink.need() == RowSink::Need::parts ? occurrences_in_part : SIZE_MAX) {}

bool RowMaker::make_and_send(CommitId commit, const CommittedFile& file, std::uint32_t number,
                             RowCache& cache) {
  const History& history = snapshot_.history;
  const auto without_rows = [&] {
    return RowCache::Entry{
        {std::string(history.name_of(file.path)), file.path, file.blob, history.name_of(file.blob)}};
  };
  RowCache::Entry entry = without_rows();
  bool is_whole = true;
  const auto take = [&](const Occurrences& hits) {
    add_hits(hits, entry);
    if (entry.rows.occurrences.size() < occurrences_in_part_) return true;
    is_whole = false;
    const bool goes_on = deliver(commit, entry.rows);
    entry = without_rows();
    return goes_on;
  };
  if (const auto remembered = hits_.find(file.blob); remembered != hits_.end()) {
    if (!take(remembered->second)) return false;
  } else {
    bytes_read_ += snapshot_.state.blob(file.blob).size();
    if (!search_.reader().hits_in_parts(file.blob, file.path, quota_, take)) return false;
  }
  if (!deliver(commit, entry.rows)) return false;
  if (is_whole) cache.offer(number, std::move(entry));
  return true;
}

// The hits of one line come together.
void RowMaker::add_hits(const Occurrences& hits, RowCache::Entry& entry) const {
  FileMatches& rows = entry.rows;
  if (needs_text_ && rows.occurrences.empty()) rows.occurrences.reserve(hits.size());
  for (std::size_t next = 0; next < hits.size(); ++next) {
    if (next == 0 || hits[next].line != hits[next - 1].line) ++rows.matching_lines;
    if (!needs_text_ && !rows.occurrences.empty()) continue;
    rows.occurrences.push_back(hits[next]);
    entry.bytes += sizeof(Occurrence) + sizeof(MatchDetails) + hits[next].details->excerpt.size();
  }
  // Counts need no text, and it would keep that of all the other hits alive.
  if (!needs_text_ && !rows.occurrences.empty()) rows.occurrences.front() = {};
}

}  // namespace stoa::git
