#include "engine/tree/grower.hpp"

#include <utility>

#include "engine/segment/segment_writer.hpp"

namespace stoa {
namespace {

std::string_view common(const Text& text, const Link& link) {
  return text.bytes().substr(link.offset, link.length);
}

Offset owned(const Link& link) { return link.length - link.shared; }

}  // namespace

// The depth of a leaf in an older segment is not known here, so a run that may share one keeps L - 1 bytes.
bool Grower::has_all_leaves_here(VersionId version) const {
  return version >= first_ && !members_[raw(version) - raw(first_)].shares_older_leaves;
}

Version Grower::add(const Addition& addition) {
  Member member{addition.text, addition.links(depth_limit_), addition.chain(), addition.label};
  last_edits_.assign(member.links.size(), {});

  // Step A: find αᵃ before every edit, then insert the suffixes that start in αᵃδ.
  for (std::size_t run = 0; run < member.links.size(); ++run) {
    Link& link = member.links[run];
    member.shares_older_leaves = member.shares_older_leaves || !has_all_leaves_here(link.parent);
    if (can_trim(link)) link.shared = link.length - tree_.repeated_suffix(common(*member.text, link), 0);
    last_edits_[run].repeated_in_parent = owned(link);
  }
  insert_edits(member);

  // Step B: find α* in the tree as it is now, then insert the longer suffixes.
  for (std::size_t run = 0; run < member.links.size(); ++run) {
    const Link& link = member.links[run];
    last_edits_[run].repeated_suffix =
        can_trim(link) ? tree_.repeated_suffix(common(*member.text, link), owned(link)) : owned(link);
  }
  for (std::size_t run = 0; run < member.links.size(); ++run) {
    own(member, member.links[run], last_edits_[run].repeated_suffix);
  }

  // Step C: the kept links put (β/δ) on the terminal arcs of all other positions.
  Version version{VersionId{raw(first_) + static_cast<std::uint32_t>(members_.size())}, member.chain,
                  member.text};
  if (needs_checkpoint(member.text->size(), member.chain)) version.chain = 0;
  text_bytes_ += member.text->size();
  members_.push_back(std::move(member));
  return version;
}

void Grower::insert_edits(Member& member) {
  for (const Stretch stretch : Layout{.size = member.text->size(), .links = member.links}.stretches()) {
    tree_.insert(member.text->bytes(), stretch.begin, stretch.end);
  }
}

void Grower::own(const Member& member, Link& link, Offset length) {
  tree_.insert(member.text->bytes(), link.end() - length, link.offset + link.shared);
  link.shared = link.length - length;
}

void Grower::settle() {
  for (std::size_t settled_leaves = 0; settled_leaves != tree_.leaves();) {
    settled_leaves = tree_.leaves();
    for (Member& member : members_) {
      for (Link& link : member.links) {
        if (can_trim(link))
          own(member, link, tree_.any_repeated_suffix(common(*member.text, link), owned(link)));
      }
    }
  }
}

std::string Grower::finish() && {
  settle();
  SegmentWriter writer(first_, depth_limit_);
  for (Member& member : members_)
    writer.add(*member.text, std::move(member.links), member.chain, member.label);
  return std::move(writer).finish();
}

}  // namespace stoa
