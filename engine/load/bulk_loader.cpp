#include "engine/load/bulk_loader.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "engine/tunables.hpp"

namespace stoa {

std::uint32_t BulkLoader::add(const Draft& draft) {
  std::vector<StoredRun> runs = copies_.fill_gaps(*draft.text, draft.runs);
  if (trimmer_ != nullptr) trim_against_stored(*draft.text, runs);
  // The copies that were just found can name parents with longer chains than the draft knew.
  std::uint32_t chain = draft.chain;
  for (const StoredRun& run : runs) {
    if (writer_.holds(run.parent)) chain = std::max(chain, writer_.layout(run.parent).chain + 1);
  }
  const VersionId id = writer_.next_id();
  writer_.add(*draft.text, std::move(runs), chain, draft.label);
  copies_.learn(id, *draft.text);
  return writer_.layout(id).chain;
}

void BulkLoader::trim_against_stored(const Text& text, std::vector<StoredRun>& runs) {
  const RunsOf open = [this](VersionId version) { return writer_.runs_of(version); };
  std::vector<Fork> forks;
  for (StoredRun& run : runs) trimmer_->trim(text.bytes(), run, open, forks);
  for (const Fork fork : forks) writer_.add_older_fork(fork);
}

std::size_t BulkLoader::size() const {
  return std::max(writer_.leaf_text().size(), writer_.stored_text().size() / 4);
}

std::string BulkLoader::finish() && {
  // Sorting takes several times the leaf text in memory, so only one thread at a time sorts a huge one.
  static std::mutex huge_segment;
  std::unique_lock one_at_a_time(huge_segment, std::defer_lock);
  if (writer_.leaf_text().size() > tunables::huge_segment_bytes) one_at_a_time.lock();
  if (trimmer_ != nullptr) trim_by_sorting(writer_);
  return std::move(writer_).finish();
}

}  // namespace stoa
