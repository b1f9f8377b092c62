#include "engine/load/grower.hpp"

#include <utility>

#include "engine/segment/segment_writer.hpp"

namespace stoa {

std::uint32_t Grower::add(Draft draft) {
  std::vector<AlignmentTree::Common> runs;
  bool shares_older_leaves = false;
  for (const StoredRun& run : draft.runs) {
    const bool is_here = tree_.holds(run.parent) && !shares_older_leaves_[raw(run.parent) - raw(first_)];
    shares_older_leaves = shares_older_leaves || !is_here;
    const bool asks_tree = is_here && !run.ends_text;
    runs.push_back({run, asks_tree ? 0 : run.length - run.shared, asks_tree});
  }
  tree_.add(draft.text->bytes(), runs);
  shares_older_leaves_.push_back(shares_older_leaves);
  text_bytes_ += draft.text->size();
  const std::uint32_t chain = needs_checkpoint(draft.text->size(), draft.chain) ? 0 : draft.chain;
  drafts_.push_back(std::move(draft));
  return chain;
}

void Grower::take_ownership_from_tree(VersionId version, Draft& draft) const {
  const std::span<const AlignmentTree::Common> runs = tree_.runs_of(version);
  for (std::size_t number = 0; number < runs.size(); ++number)
    draft.runs[number].shared = runs[number].length - runs[number].owned;
}

std::string Grower::finish() && {
  tree_.settle();
  SegmentWriter writer(first_, tree_.trie().depth_limit());
  for (Draft& draft : drafts_) {
    take_ownership_from_tree(writer.next_id(), draft);
    writer.add(*draft.text, std::move(draft.runs), draft.chain, draft.label);
  }
  return std::move(writer).finish();
}

}  // namespace stoa
