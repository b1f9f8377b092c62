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
#include "gitbridge/overview/ref_names.hpp"

namespace stoa::cli {
namespace {

using Names = std::vector<std::string>;
using Refs = std::span<const git::RefMatches>;

constexpr std::size_t label_width = 11;

struct RefLists {
  Names tags;  // Ranges too.
  std::size_t matching_tags = 0;
  std::size_t all_tags = 0;
  Names branches;
  Names stashes;
  Names others;
};

/// Returns the refs with v2.0 after v2.0-rc1, so that a range ends in a release.
std::vector<git::RefMatches> with_releases_last(Refs sorted) {
  std::vector<git::RefMatches> refs(sorted.begin(), sorted.end());
  for (auto release = refs.begin(); release != refs.end();) {
    const std::string start = release->name + '-';
    const auto end = std::find_if(release + 1, refs.end(),
                                  [&](const git::RefMatches& ref) { return !ref.name.starts_with(start); });
    if (release->name.starts_with(git::tag_prefix)) std::rotate(release, release + 1, end);
    release = end;
  }
  return refs;
}

RefLists lists_of(Refs sorted, const Appearance& appearance) {
  const std::vector<git::RefMatches> refs = with_releases_last(sorted);
  const auto is_tag = [](const git::RefMatches& ref) { return ref.name.starts_with(git::tag_prefix); };
  const auto name_of = [&](const git::RefMatches& ref) { return appearance.flat(git::short_name(ref.name)); };
  RefLists lists{.all_tags = static_cast<std::size_t>(std::ranges::count_if(refs, is_tag))};
  for (std::size_t next = 0; next < refs.size(); ++next) {
    const git::RefMatches& ref = refs[next];
    if (ref.matches == 0) continue;
    if (is_tag(ref)) {
      const std::size_t first = next;
      while (next + 1 < refs.size() && is_tag(refs[next + 1]) && refs[next + 1].matches > 0) ++next;
      lists.tags.push_back(name_of(ref) +
                           (next == first ? "" : (next == first + 1 ? ", " : " to ") + name_of(refs[next])));
      lists.matching_tags += next + 1 - first;
    } else if (ref.name.starts_with(git::branch_prefix) || ref.name.starts_with(git::remote_prefix)) {
      lists.branches.push_back(name_of(ref));
    } else if (ref.name.starts_with("stash@")) {
      lists.stashes.push_back(name_of(ref));
    } else {
      lists.others.push_back(name_of(ref));
    }
  }
  if (!lists.tags.empty())
    lists.tags.front().insert(0, grouped(lists.matching_tags) + " of " + grouped(lists.all_tags) + ": ");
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

/// Returns the label and the names on one line, with as many of the first as fit beside the last.
std::string abridged(const std::string& label, const Names& names, const Appearance& appearance) {
  constexpr std::size_t widest = 200;
  const std::size_t room = std::min(appearance.width() - label_width, widest);
  if (names.empty()) return labelled(label, "none", appearance);
  std::string line = names.front();
  for (std::size_t next = 1; next < names.size(); ++next) {
    const std::size_t left = names.size() - 1 - next;
    // Room must stay for the last name, after its comma or after a note such as ", (123 more), ".
    const std::size_t rest = left == 0 ? 0 : width_of(names.back()) + (left > 1 ? 15 : 2);
    if (left > 0 && width_of(line) + 2 + width_of(names[next]) + rest > room) {
      line += ", (" + grouped(left) + " more), " + names.back();
      break;
    }
    line += ", " + names[next];
  }
  return labelled(label, appearance.cut(line, room), appearance);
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
