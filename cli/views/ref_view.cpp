// First      1a2b3c4d 2019-03-01 An Author: Add the check
//            src/server.c:120
// Last gone  5e6f7a8b 2021-07-19 Another: Drop the check
// HEAD       no match
// Tags       23 of 140: v1.0 to v1.9, v2.0-rc1
// Branches   stable, origin/stable
#include "cli/views/ref_view.hpp"

#include <algorithm>
#include <vector>

#include "cli/output/figures.hpp"
#include "cli/terminal/screen.hpp"
#include "cli/views/commit_line.hpp"
#include "cli/views/excerpt.hpp"
#include "cli/views/name_list.hpp"
#include "gitbridge/overview/ref_names.hpp"

namespace stoa::cli {
namespace {

using Names = std::vector<std::string>;
using Refs = std::span<const git::RefMatches>;

constexpr std::size_t label_width = 11;

struct RefLists {
  Names tags;  // Ranges too.
  std::size_t all_tags = 0;
  Names branches;
  Names stashes;
  Names others;
};

RefLists lists_of(Refs refs, const Appearance& appearance) {
  const auto name_of = [&](const git::RefMatches& ref) { return appearance.flat(git::short_name(ref.name)); };
  RefLists lists;
  Names tags;
  std::vector<std::uint32_t> matching_tags;
  for (const git::RefMatches& ref : refs) {
    if (ref.name.starts_with(git::tag_prefix)) {
      if (ref.matches > 0) matching_tags.push_back(static_cast<std::uint32_t>(tags.size()));
      tags.emplace_back(git::short_name(ref.name));
    } else if (ref.matches == 0 || git::is_remote_head(ref.name)) {
      continue;
    } else if (ref.name.starts_with(git::branch_prefix) || ref.name.starts_with(git::remote_prefix)) {
      lists.branches.push_back(name_of(ref));
    } else if (ref.name.starts_with("stash@")) {
      lists.stashes.push_back(name_of(ref));
    } else {
      lists.others.push_back(name_of(ref));
    }
  }
  lists.all_tags = tags.size();
  lists.tags = names_of(git::Releases(std::move(tags)).ranges_of(matching_tags), appearance);
  if (!lists.tags.empty())
    lists.tags.front().insert(0, grouped(matching_tags.size()) + " of " + grouped(lists.all_tags) + ": ");
  return lists;
}

std::string labelled(const std::string& label, const std::string& text, const Appearance& appearance) {
  return appearance.palette().faint(padded(label, label_width)) + text + '\n';
}

/// Returns the label and all names, on as many lines as they take.
std::string wrapped(const std::string& label, const Names& names, const Appearance& appearance) {
  Names lines;
  for (const std::string& name : names) {
    if (!lines.empty()) lines.back() += ',';
    if (lines.empty() || label_width + width_of(lines.back()) + width_of(name) + 2 > appearance.width()) {
      lines.push_back(name);
    } else {
      lines.back() += ' ' + name;
    }
  }
  std::string text;
  for (const std::string& line : lines) text += labelled(text.empty() ? label : "", line, appearance);
  return text;
}

std::string abridged(const std::string& label, const Names& names, const Appearance& appearance) {
  return labelled(label,
                  names.empty() ? "none" : abridged_list(names, appearance.width() - label_width, appearance),
                  appearance);
}

}  // namespace

std::string ref_view(Refs refs, const Appearance& appearance) {
  const RefLists lists = lists_of(refs, appearance);
  return wrapped("Tags", lists.tags, appearance) + wrapped("Branches", lists.branches, appearance) +
         wrapped("Stashes", lists.stashes, appearance) + wrapped("Others", lists.others, appearance);
}

std::string overview_view(const git::Overview& overview, const Appearance& appearance) {
  const Palette& palette = appearance.palette();
  const std::size_t room = appearance.width() - label_width;
  const std::string place = appearance.cut_start(
      appearance.path(overview.first.path) + ':' + std::to_string(overview.first.text.line), room - room / 4);
  std::string text = labelled(overview.first_is_new ? "First" : "Already in",
                              commit_line(overview.first.commit, room, appearance), appearance) +
                     labelled("",
                              palette.path(place) + ": " +
                                  highlighted(overview.first.text, room - width_of(place) - 2, appearance),
                              appearance);
  if (overview.last_removal)
    text += labelled("Last gone", commit_line(*overview.last_removal, room, appearance), appearance);
  const git::MatchCount& head = overview.in_head;
  text += labelled("HEAD",
                   head.matches == 0
                       ? palette.removed("no match")
                       : palette.added(counted(head.matches, "match") + " in " + counted(head.files, "file")),
                   appearance);
  const RefLists lists = lists_of(overview.refs, appearance);
  if (lists.all_tags > 0) text += abridged("Tags", lists.tags, appearance);
  text += abridged("Branches", lists.branches, appearance);
  if (!lists.stashes.empty()) text += abridged("Stashes", lists.stashes, appearance);
  return text;
}

}  // namespace stoa::cli
