#include "gitbridge/history/state.hpp"

#include <algorithm>
#include <cassert>

namespace stoa::git {
namespace {

ObjectId read_id(ByteReader& in) { return ObjectId::from_bytes(in.text()); }

std::string bytes_of(const Rewrites& rewrites) {
  ByteWriter out;
  out.number(rewrites.replacements.size());
  for (const auto& [replaced, replacement] : rewrites.replacements) {
    out.text(replaced.bytes());
    out.text(replacement.bytes());
  }
  for (const auto& [commit, parents] : rewrites.grafts) {
    out.text(commit.bytes());
    out.number(parents.size());
    for (const ObjectId& parent : parents) out.text(parent.bytes());
  }
  return out.bytes();
}

}  // namespace

std::string StateDraft::write(const std::vector<CommitId>& order, const UnsearchedObjects& unsearched) const {
  assert(order.size() <= graph.size());
  const std::vector<Interval> subtrees = graph.subtrees();
  std::vector<std::uint32_t> ranks(graph.size(), State::unranked);
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) ranks[subtrees[raw(order[rank])].begin] = rank;
  State::Header header{max_file_size, unsearched, rewrites.shallow};
  for (const BlobState blob : blobs) header.kinds |= 1U << raw(blob.kind());
  header.lacks_objects = !missing_trees.empty() || (header.kinds >> raw(BlobKind::missing) & 1) != 0;
  ByteWriter missing;
  for (const auto& [commit, tree] : missing_trees) {
    missing.number(raw(commit));
    missing.text(tree.bytes());
  }

  CheckedFileWriter file;
  file.add(graph.parent_starts);
  file.add(graph.parent_list);
  file.add(graph.times);
  file.add(subtrees);
  file.add(order);
  file.add(ranks);
  file.add(blobs);
  file.add(tips);
  file.add(stale);
  file.add(bytes_of(rewrites));
  file.add(missing.bytes());
  file.add(std::vector{header});
  file.add(attribute_files);
  return std::move(file).finish();
}

State::State(std::shared_ptr<const CheckedFile> file) : file_(std::move(file)) {
  SectionReader sections(*file_);
  parent_starts_ = Column<std::uint32_t>(sections.next());
  parent_list_ = Column<CommitId>(sections.next());
  times_ = Column<std::int64_t>(sections.next());
  subtrees_ = Column<Interval>(sections.next());
  ranked_ = Column<CommitId>(sections.next());
  ranks_ = Column<std::uint32_t>(sections.next());
  blobs_ = Column<BlobState>(sections.next());
  tips_ = Column<CommitId>(sections.next());
  stale_ = Column<CommitId>(sections.next());
  rewrites_ = sections.next();
  missing_trees_ = sections.next();
  header_ = Column<Header>(sections.next())[0];
  if (!sections.at_end()) attribute_files_ = Column<AttributeFile>(sections.next());
  if (times_.size() != commits() || ranks_.size() != commits() || parent_starts_.size() != commits() + 1 ||
      ranked_.size() > commits()) {
    throw_damaged("the tables of commits differ in size");
  }
}

Interval State::subtree(CommitId commit) const {
  const Interval interval = subtrees_[raw(commit)];
  if (interval.begin >= interval.end || interval.end > commits())
    throw_damaged("a commit has no preorder number");
  return interval;
}

std::vector<CommitId> State::commits_in(const Column<CommitId>& column) const {
  std::vector<CommitId> ids = column.all();
  if (std::ranges::any_of(ids, [&](CommitId id) { return raw(id) >= commits(); }))
    throw_damaged("a commit is unknown");
  return ids;
}

CommitGraph State::graph() const {
  if (!file_) return {};
  CommitGraph graph{parent_starts_.all(), commits_in(parent_list_), times_.all()};
  if (!std::ranges::is_sorted(graph.parent_starts) ||
      graph.parent_starts.back() != graph.parent_list.size()) {
    throw_damaged("the table of parents makes no sense");
  }
  return graph;
}

std::vector<CommitId> State::tips() const { return commits_in(tips_); }

std::vector<CommitId> State::stale() const { return commits_in(stale_); }

Rewrites State::rewrites() const {
  Rewrites rewrites{.shallow = header_.shallow != 0};
  if (!file_) return rewrites;
  ByteReader in(rewrites_.bytes());
  for (std::uint32_t left = in.count(); left > 0; --left) {
    const ObjectId replaced = read_id(in);
    rewrites.replacements[replaced] = read_id(in);
  }
  while (!in.at_end()) {
    std::vector<ObjectId>& parents = rewrites.grafts[read_id(in)];
    for (std::uint32_t left = in.count(); left > 0; --left) parents.push_back(read_id(in));
  }
  return rewrites;
}

std::vector<MissingTree> State::missing_trees() const {
  std::vector<MissingTree> trees;
  for (ByteReader in(missing_trees_.bytes()); !in.at_end();) {
    const CommitId commit{in.number32()};
    if (raw(commit) >= commits()) throw_damaged("a commit is unknown");
    trees.emplace_back(commit, read_id(in));
  }
  return trees;
}

StateDraft State::draft() const {
  return {graph(),    tips(),          blobs_.all(), header_.max_file_size,
          rewrites(), missing_trees(), stale(),      attribute_files()};
}

}  // namespace stoa::git
