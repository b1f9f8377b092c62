#include "engine/load/grower.hpp"

#include <utility>

#include "engine/segment/segment_writer.hpp"

namespace stoa {
namespace {

std::string_view common(const Text& text, const StoredRun& run) {
  return text.bytes().substr(run.offset, run.length);
}

Offset owned(const StoredRun& run) { return run.length - run.shared; }

}  // namespace

// The depth of a leaf in an older segment is not known here, so a edit that may share one keeps L - 1 bytes.
bool Grower::has_all_leaves_here(VersionId version) const {
  return version >= first_ && !members_[raw(version) - raw(first_)].shares_older_leaves;
}

std::uint32_t Grower::add(Draft draft) {
  Member member{draft.text, std::move(draft.runs), draft.chain, draft.label};
  last_edits_.assign(member.runs.size(), {});

  // Step A: find αᵃ before every edit, then insert the suffixes that start in αᵃδ.
  for (std::size_t edit = 0; edit < member.runs.size(); ++edit) {
    StoredRun& run = member.runs[edit];
    member.shares_older_leaves = member.shares_older_leaves || !has_all_leaves_here(run.parent);
    if (can_trim(run)) run.shared = run.length - tree_.repeated_suffix(common(*member.text, run), 0);
    last_edits_[edit].repeated_in_parent = owned(run);
  }
  insert_edits(member);

  // Step B: find α* in the tree as it is now, then insert the longer suffixes.
  for (std::size_t edit = 0; edit < member.runs.size(); ++edit) {
    const StoredRun& run = member.runs[edit];
    last_edits_[edit].repeated_suffix =
        can_trim(run) ? tree_.repeated_suffix(common(*member.text, run), owned(run)) : owned(run);
  }
  for (std::size_t edit = 0; edit < member.runs.size(); ++edit) {
    own(member, member.runs[edit], last_edits_[edit].repeated_suffix);
  }

  // Step C: the kept runs put (β/δ) on the terminal arcs of all other positions.
  text_bytes_ += member.text->size();
  members_.push_back(std::move(member));
  return needs_checkpoint(draft.text->size(), draft.chain) ? 0 : draft.chain;
}

void Grower::insert_edits(Member& member) {
  for (const Stretch stretch : Layout{.size = member.text->size(), .runs = member.runs}.stretches()) {
    tree_.insert(member.text->bytes(), stretch.begin, stretch.end);
  }
}

void Grower::own(const Member& member, StoredRun& run, Offset length) {
  tree_.insert(member.text->bytes(), run.end() - length, run.offset + run.shared);
  run.shared = run.length - length;
}

void Grower::settle() {
  for (std::size_t settled_leaves = 0; settled_leaves != tree_.leaves();) {
    settled_leaves = tree_.leaves();
    for (Member& member : members_) {
      for (StoredRun& run : member.runs) {
        if (can_trim(run)) own(member, run, tree_.any_repeated_suffix(common(*member.text, run), owned(run)));
      }
    }
  }
}

std::string Grower::finish() && {
  settle();
  SegmentWriter writer(first_, depth_limit_);
  for (Member& member : members_)
    writer.add(*member.text, std::move(member.runs), member.chain, member.label);
  return std::move(writer).finish();
}

}  // namespace stoa
