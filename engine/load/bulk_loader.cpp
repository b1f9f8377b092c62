#include "engine/load/bulk_loader.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "engine/tunables.hpp"

namespace stoa {

std::uint32_t BulkLoader::add(const Draft& draft) {
  std::vector<StoredRun> runs = copies_.fill_gaps(*draft.text, draft.runs);
  std::uint32_t chain = draft.chain;
  for (const StoredRun& run : runs) {
    if (writer_.holds(run.parent)) chain = std::max(chain, writer_.layout(run.parent).chain + 1);
  }
  const VersionId id = writer_.next_id();
  writer_.add(*draft.text, std::move(runs), chain, draft.label);
  copies_.learn(id, *draft.text);
  return writer_.layout(id).chain;
}

std::size_t BulkLoader::size() const {
  return std::max(writer_.leaf_text_bytes(), writer_.stored_text().size() / 4);
}

std::string BulkLoader::finish() && {
  static std::mutex huge_segment;
  std::unique_lock turn(huge_segment, std::defer_lock);
  if (writer_.leaf_text_bytes() > tunables::huge_segment_bytes) turn.lock();
  return std::move(writer_).finish();
}

}  // namespace stoa
