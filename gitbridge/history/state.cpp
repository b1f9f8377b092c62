#include "gitbridge/history/state.hpp"

#include <algorithm>
#include <utility>

namespace stoa::git {
namespace {

ObjectId read_id(ByteReader& in) { return ObjectId::from_bytes(in.text()); }

/// Returns a copy of the column. Throws Error (damaged_index) if an id is not below `commits`.
std::vector<CommitId> commits_in(const Column<CommitId>& column, std::uint32_t commits) {
  std::vector<CommitId> ids = column.all();
  if (std::ranges::any_of(ids, [&](CommitId id) { return raw(id) >= commits; }))
    throw_damaged("a commit is unknown");
  return ids;
}

Rewrites read_rewrites(const Section& section, const State::Header& header) {
  Rewrites rewrites{.shallow = header.shallow != 0};
  ByteReader in(section.bytes());
  for (std::uint32_t left = in.at_end() ? 0 : in.count(); left > 0; --left) {
    const ObjectId replaced = read_id(in);
    rewrites.replacements[replaced] = read_id(in);
  }
  while (!in.at_end()) {
    std::vector<ObjectId>& parents = rewrites.grafts[read_id(in)];
    for (std::uint32_t left = in.count(); left > 0; --left) parents.push_back(read_id(in));
  }
  return rewrites;
}

}  // namespace

std::string encoded(const Rewrites& rewrites) {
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

std::string encoded(std::span<const MissingTree> trees) {
  ByteWriter out;
  for (const auto& [commit, tree] : trees) {
    out.number(raw(commit));
    out.text(tree.bytes());
  }
  return out.bytes();
}

std::vector<MissingTree> read_missing_trees(const Section& section, std::uint32_t commits) {
  std::vector<MissingTree> trees;
  for (ByteReader in(section.bytes()); !in.at_end();) {
    const CommitId commit{in.number32()};
    if (raw(commit) >= commits) throw_damaged("a commit is unknown");
    trees.push_back({commit, read_id(in)});
  }
  return trees;
}

StateLayer::StateLayer(SectionReader& sections)
    : graph(sections),
      blobs(sections.next()),
      tips(sections.next()),
      odd_blobs(sections.next()),
      blind_transitions(sections) {}

std::vector<CommitId> StateLayer::read_tips() const { return commits_in(tips, graph.end()); }

FrozenState::FrozenState(std::shared_ptr<const CheckedFile> stored) : file(std::move(stored)) {
  SectionReader sections(*file);
  static_cast<StateLayer&>(*this) = StateLayer(sections);
  date_order = FrozenOrder(sections);
  walk_order = FrozenOrder(sections);
  kinds = Column<std::uint32_t>(sections.next())[0];
  if (date_order.ranks.size() != graph.end() || walk_order.ranks.size() != graph.end())
    throw_damaged("the tables of commits differ in size");
}

void StateDraft::thaw() {
  if (!frozen.file) return;
  CommitGraph whole = frozen.graph.load();
  whole.append(graph);
  graph = std::move(whole);
  std::vector<BlobState> all = blobs.frozen.all();
  for (const auto& [blob, state] : blobs.changed) all[raw(blob)] = state;
  all.insert(all.end(), blobs.recent.begin(), blobs.recent.end());
  blobs = {.recent = std::move(all)};
  frozen = {};
}

State::State(FrozenState frozen, std::shared_ptr<const CheckedFile> recent)
    : frozen_(std::move(frozen)), file_(std::move(recent)) {
  SectionReader sections(*file_);
  recent_ = StateLayer(sections);
  graph_ = Graph(frozen_.graph, recent_.graph);
  date_order_ = Order(frozen_.date_order, sections);
  walk_order_ = Order(frozen_.walk_order, sections);
  changed_blobs_ = Column<ChangedBlob>(sections.next());
  stale_ = Column<CommitId>(sections.next());
  rewrites_ = sections.next();
  missing_trees_ = sections.next();
  header_ = Column<Header>(sections.next())[0];
  attribute_files_ = Column<AttributeFile>(sections.next());
}

BlobState State::blob(BlobId blob) const {
  if (raw(blob) >= frozen_.blobs.size()) return recent_.blobs[raw(blob) - frozen_.blobs.size()];
  const std::uint32_t changed = changed_blobs_.lower_bound(blob, &ChangedBlob::blob);
  if (changed < changed_blobs_.size() && changed_blobs_[changed].blob == blob)
    return changed_blobs_[changed].state;
  return frozen_.blobs[raw(blob)];
}

std::vector<OddBlob> State::odd_blobs() const {
  std::vector<OddBlob> all = frozen_.odd_blobs.all();
  for (const OddBlob odd : recent_.odd_blobs.slice(0, recent_.odd_blobs.size())) all.push_back(odd);
  return all;
}

std::vector<Transition> State::blind_transitions_at(PathId path) const {
  std::vector<Transition> transitions;
  frozen_.blind_transitions.at(path, transitions);
  recent_.blind_transitions.at(path, transitions);
  return transitions;
}

std::vector<Transition> State::blind_transitions_in(CommitId commit) const {
  std::vector<Transition> transitions;
  const StateLayer& layer = raw(commit) < frozen_.graph.end() ? frozen_ : recent_;
  layer.blind_transitions.in(commit, transitions);
  return transitions;
}

Rewrites State::rewrites() const { return read_rewrites(rewrites_, header_); }

std::vector<CommitId> State::stale() const { return commits_in(stale_, graph_.size()); }

std::vector<MissingTree> State::missing_trees() const {
  return read_missing_trees(missing_trees_, graph_.size());
}

StateDraft State::draft() const {
  StateDraft draft{.frozen = frozen_,
                   .graph = recent_.graph.load(),
                   .blobs = {.frozen = frozen_.blobs, .recent = recent_.blobs.all()},
                   .tips = tips(),
                   .max_file_size = header_.max_file_size,
                   .rewrites = rewrites(),
                   .missing_trees = missing_trees(),
                   .stale = stale(),
                   .attribute_files = attribute_files()};
  recent_.blind_transitions.all(draft.blind_transitions);
  for (const ChangedBlob changed : changed_blobs_.all()) {
    if (raw(changed.blob) >= frozen_.blobs.size()) throw_damaged("a blob is unknown");
    draft.blobs.changed[changed.blob] = changed.state;
  }
  return draft;
}

StateDraft read_unlayered_state(const CheckedFile& file) {
  // docs/format.md lists the twelve sections. Numbers 3 to 5 hold the preorder and the date order, which are
  // worked out anew when the draft is written.
  const std::vector<Section> sections = file.sections();
  if (sections.size() < 12) throw_damaged("a section is missing");
  const Column<std::int64_t> times(sections[2]);
  const State::Header header = Column<State::Header>(sections[11])[0];
  StateDraft draft{.graph = {0, Column<std::uint32_t>(sections[0]).all(),
                             commits_in(Column<CommitId>(sections[1]), times.size()), times.all()},
                   .blobs = {.recent = Column<BlobState>(sections[6]).all()},
                   .tips = commits_in(Column<CommitId>(sections[7]), times.size()),
                   .max_file_size = header.max_file_size,
                   .rewrites = read_rewrites(sections[9], header),
                   .missing_trees = read_missing_trees(sections[10], times.size()),
                   .stale = commits_in(Column<CommitId>(sections[8]), times.size())};
  draft.graph.check();
  return draft;
}

}  // namespace stoa::git
