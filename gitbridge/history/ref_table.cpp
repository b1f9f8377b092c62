#include "gitbridge/history/ref_table.hpp"

#include <algorithm>

#include "base/ids.hpp"

namespace stoa::git {
namespace {

/// Collects tips in order, and keeps only the first mention of each commit.
class TipList {
 public:
  explicit TipList(const History& history) : history_(history), is_listed_(history.commits()) {}

  void add(CommitId commit) {
    if (commit == no_commit) return;
    if (raw(commit) >= is_listed_.size()) throw_damaged("a commit is unknown");
    if (!is_listed_[raw(commit)]) tips_.push_back(commit);
    is_listed_[raw(commit)] = true;
  }
  /// Adds the commit with this name, and returns its id. Returns `no_commit` if there is no name, or if the
  /// history lacks it.
  CommitId add(const std::optional<ObjectId>& name) {
    const CommitId commit = name ? history_.find_commit(*name).value_or(no_commit) : no_commit;
    lacks_one_ |= name && commit == no_commit;
    add(commit);
    return commit;
  }

  /// Adds the detached HEADs and returns all tips, or nothing if the history lacked any.
  std::optional<std::vector<CommitId>> with_heads(const RefFiles& files) && {
    for (const ObjectId& head : files.detached_heads) add(head);
    return lacks_one_ ? std::nullopt : std::optional(std::move(tips_));
  }

 private:
  const History& history_;
  std::vector<bool> is_listed_;
  std::vector<CommitId> tips_;
  bool lacks_one_ = false;
};

}  // namespace

std::string RefTable::write(std::span<const Ref> refs, const RefFiles& files, std::span<const CommitId> tips,
                            const History& history) {
  NameList names;
  std::vector<CommitId> commits;
  TipList list(history);
  for (const Ref& ref : refs) {
    names.add(ref.name);
    const CommitId commit = list.add(ref.commit);
    commits.push_back(commit);
  }
  const std::optional<std::vector<CommitId>> derived = std::move(list).with_heads(files);
  // Later updates derive the tips from this table, and search it by name. That is safe only if the same way
  // leads to git's own tips now.
  const bool is_understood =
      derived && std::ranges::equal(*derived, tips) && std::ranges::is_sorted(refs, {}, &Ref::name);
  ByteWriter loose;
  for (const auto& [name, hash] : files.loose) {
    loose.text(name);
    loose.word(hash);
  }
  CheckedFileWriter file;
  file.add(std::vector{is_understood ? files.frame : unknown_stamp});
  file.add(loose.bytes());
  names.write(file);
  file.add(commits);
  return std::move(file).finish();
}

RefTable::RefTable(std::unique_ptr<const CheckedFile> file) : file_(std::move(file)) {
  SectionReader sections(*file_);
  frame_ = Column<std::uint64_t>(sections.next())[0];
  loose_ = sections.next();
  names_ = NameTable(sections);
  commits_ = Column<CommitId>(sections.next());
}

std::optional<std::set<std::string>> RefTable::changed_in(const RefFiles& now) const {
  if (!fits(frame_, now.frame)) return std::nullopt;
  // A symbolic ref moves with its target, though its own file stays the same.
  std::set<std::string> changed(now.symbolic.begin(), now.symbolic.end());
  std::map<std::string, std::uint64_t> unseen = now.loose;
  for (ByteReader in(loose_.bytes()); !in.at_end();) {
    const std::string name(in.text());
    const auto hash = in.word<std::uint64_t>();
    const auto file = unseen.extract(name);
    if (!file || file.mapped() != hash) changed.insert(name);
  }
  // The files that are left are new.
  for (const auto& [name, hash] : unseen) changed.insert(name);
  // The manifest counts the refs that lead to no commit, and only a list of all refs renews that count.
  const auto was_odd = [&](const std::string& name) {
    const std::optional<std::uint32_t> number = names_.find(name);
    return number && commits_[*number] == no_commit;
  };
  return std::ranges::any_of(changed, was_odd) ? std::nullopt : std::optional(changed);
}

std::optional<std::vector<CommitId>> RefTable::tips(std::span<const Ref> changed, const RefFiles& now,
                                                    const History& history) const {
  TipList list(history);
  std::uint32_t next = 0;
  const auto add_up_to = [&](std::uint32_t end) {
    for (const CommitId commit : commits_.slice(next, end)) list.add(commit);
    next = end;
  };
  // Both lists are sorted by name, and are merged. A changed ref takes the place of its stored entry.
  for (const Ref& ref : changed) {
    add_up_to(partition_point(next, commits_.size(),
                              [&](std::uint32_t number) { return names_.name(number) < ref.name; }));
    if (next < commits_.size() && names_.name(next) == ref.name) ++next;
    list.add(ref.commit);
  }
  add_up_to(commits_.size());
  return std::move(list).with_heads(now);
}

std::vector<NamedCommit> RefTable::list(std::string_view prefix, std::span<const NamedCommit> changed) const {
  std::vector<NamedCommit> refs;
  const auto is_before = [&](std::uint32_t number) { return names_.name(number) < prefix; };
  for (std::uint32_t next = partition_point(0, commits_.size(), is_before); next < commits_.size(); ++next) {
    const std::string_view name = names_.name(next);
    if (!name.starts_with(prefix)) break;
    if (!std::ranges::binary_search(changed, name, std::less<>(), &NamedCommit::name))
      refs.push_back({std::string(name), commits_[next]});
  }
  const auto unchanged = std::ssize(refs);
  std::ranges::copy_if(changed, std::back_inserter(refs),
                       [&](const NamedCommit& ref) { return ref.name.starts_with(prefix); });
  std::ranges::inplace_merge(refs, refs.begin() + unchanged, {}, &NamedCommit::name);
  std::erase_if(refs, [](const NamedCommit& ref) { return ref.commit == no_commit; });
  return refs;
}

}  // namespace stoa::git
