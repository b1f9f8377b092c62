#include "engine/load/grower.hpp"

#include <cassert>
#include <utility>

namespace stoa {

std::uint32_t Grower::add(Draft draft) {
  const RunsOf open = [this](VersionId version) {
    return tree_.holds(version) ? &drafts_[raw(version) - raw(first_)].runs : nullptr;
  };
  std::vector<AlignmentTree::Common> runs;
  for (StoredRun& run : draft.runs) {
    const std::optional<Offset> least_owned =
        trimmer_ != nullptr ? trimmer_->trim(draft.text->bytes(), run, open, older_forks_) : std::nullopt;
    runs.push_back({run, /*owned=*/least_owned.value_or(run.length - run.shared),
                    /*asks_tree=*/least_owned.has_value()});
  }
  take_ownership_from_tree(tree_.add(draft.text->bytes(), runs), draft);
  text_bytes_ += draft.text->size();
  const std::uint32_t chain = needs_checkpoint(draft.text->size(), draft.chain) ? 0 : draft.chain;
  drafts_.push_back(std::move(draft));
  return chain;
}

void Grower::take_ownership_from_tree(VersionId version, Draft& draft) const {
  assert(tree_.runs_of(version).size() == draft.runs.size());
  const std::span<const AlignmentTree::Common> runs = tree_.runs_of(version);
  const Offset depth_limit = tree_.trie().depth_limit();
  for (std::size_t number = 0; number < runs.size(); ++number) {
    StoredRun& run = draft.runs[number];
    const Offset owned = runs[number].owned;
    run.shared =
        is_worth_trimming(run, owned, depth_limit) ? run.length - owned : safely_shared(run, depth_limit);
  }
}

std::string Grower::finish() && {
  assert(!drafts_.empty());
  // Later versions can make an earlier one own more, so all ownership is read again from the settled tree.
  tree_.settle();
  for (std::uint32_t number = 0; number < drafts_.size(); ++number)
    take_ownership_from_tree(tree_.id_of(number), drafts_[number]);
  std::string trimmed = write(older_forks_);

  // What a leaf costs depends on how it compresses, so a few forks can outweigh what they save.
  bool is_trimmed = false;
  for (Draft& draft : drafts_) {
    for (StoredRun& run : draft.runs) {
      const Offset safe = safely_shared(run, tree_.trie().depth_limit());
      is_trimmed = is_trimmed || run.shared != safe;
      run.shared = safe;
    }
  }
  if (!is_trimmed) return trimmed;
  std::string untrimmed = write({});
  return untrimmed.size() < trimmed.size() ? std::move(untrimmed) : std::move(trimmed);
}

std::string Grower::write(std::span<const Fork> older_forks) const {
  SegmentWriter writer(first_, tree_.trie().depth_limit());
  for (const Draft& draft : drafts_) writer.add(*draft.text, draft.runs, draft.chain, draft.label);
  for (const Fork fork : older_forks) writer.add_older_fork(fork);
  return std::move(writer).finish();
}

}  // namespace stoa
