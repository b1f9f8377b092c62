#include <algorithm>
#include <map>
#include <utility>

#include <stoa/builder.hpp>
#include <stoa/error.hpp>
#include <stoa/index.hpp>

#include "engine/match/matchers.hpp"
#include "engine/tree/graphviz.hpp"
#include "engine/tree/occurrences.hpp"
#include "engine/tunables.hpp"

namespace stoa {

struct Index::State {
  explicit State(Offset depth_limit) : tree(VersionId{0}, depth_limit, AlignmentTree::Bytes::copied) {}

  AlignmentTree tree;
};

Index::Index() : Index(BuildOptions().depth_limit) {}

Index::Index(Offset depth_limit) {
  if (depth_limit == 0) throw Error(ErrorCode::usage, "the depth limit must be at least 1");
  state_ = std::make_unique<State>(depth_limit);
}

Index::Index(Index&& other) noexcept = default;
Index& Index::operator=(Index&& other) noexcept = default;
Index::~Index() = default;

VersionId Index::add(std::string text, const Alignment& alignment) {
  const std::shared_ptr<const Text> added = Text::of(std::move(text));
  std::map<VersionId, std::string> parent_texts;
  std::vector<Parent> parents;
  for (const Run& run : alignment) {
    if (parent_texts.contains(run.parent)) continue;
    parent_texts[run.parent] = this->text(run.parent);
    parents.push_back({run.parent, parent_texts[run.parent]});
  }
  std::vector<AlignmentTree::Common> runs;
  for (const Run& run : normalize(added->bytes(), parents, alignment)) {
    const bool ends_both =
        run.end() == added->size() && run.parent_offset + run.length == parent_texts[run.parent].size();
    runs.push_back({run, /*owned=*/0, /*asks_tree=*/!ends_both});
  }
  const VersionId id = state_->tree.add(added->bytes(), runs);
  state_->tree.settle();
  return id;
}

std::vector<Position> Index::find(std::string_view pattern) {
  check_snippet(pattern);
  std::vector<Position> positions;
  for (const auto [string, position] : occurrences(state_->tree, pattern))
    positions.push_back({state_->tree.id_of(string), position});
  std::ranges::sort(positions);
  return positions;
}

std::string Index::text(VersionId version) {
  if (!state_->tree.holds(version)) throw Error(ErrorCode::usage, "there is no such version");
  const Rope& text = state_->tree.text(version);
  return text.bytes(0, text.size());
}

std::uint64_t Index::leaves() { return state_->tree.trie().leaves(); }

std::string Index::graphviz() const { return graphviz_of(state_->tree); }

}  // namespace stoa
