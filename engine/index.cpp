#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>
#include <stoa/index.hpp>

#include "engine/match/pattern.hpp"
#include "engine/search/search.hpp"
#include "engine/tree/grower.hpp"
#include "engine/tunables.hpp"

namespace stoa {

struct Index::State {
  Offset depth_limit = 0;
  Forest forest;
  std::optional<Grower> grower;
  std::vector<Version> growing;

  Version version(VersionId id) const {
    if (id < forest.end()) return TextReader(forest).version(id);
    if (raw(id) - raw(forest.end()) >= growing.size())
      throw Error(ErrorCode::usage, "there is no such version");
    return growing[raw(id) - raw(forest.end())];
  }

  void store() {
    if (!grower) return;
    forest.add(
        std::make_shared<const Segment>(std::make_unique<const CheckedFile>(std::move(*grower).finish())));
    grower.reset();
    growing.clear();
  }
};

Index::Index() : Index(tunables::depth_limit) {}

Index::Index(Offset depth_limit) : state_(std::make_unique<State>()) {
  if (depth_limit == 0) throw Error(ErrorCode::usage, "the depth limit must be at least 1");
  state_->depth_limit = depth_limit;
}

Index::Index(Index&& other) noexcept = default;
Index& Index::operator=(Index&& other) noexcept = default;
Index::~Index() = default;

VersionId Index::add(std::string text, const Alignment& alignment) {
  Addition addition{.text = Text::of(std::move(text))};
  for (const Run& run : alignment) {
    if (std::ranges::find(addition.parents, run.parent, &Version::id) == addition.parents.end()) {
      addition.parents.push_back(state_->version(run.parent));
    }
  }
  addition.alignment = normalize(addition.text->bytes(), addition.parent_texts(), alignment);
  if (!state_->grower) state_->grower.emplace(state_->forest.end(), state_->depth_limit);
  return state_->growing.emplace_back(state_->grower->add(addition)).id;
}

std::vector<Position> Index::find(std::string_view pattern) {
  struct Collector : HitSink {
    bool take(VersionId version, std::vector<Hit>&& hits) override {
      for (const Hit& hit : hits) positions.push_back({version, hit.offset});
      return true;
    }
    std::vector<Position> positions;
  } collector;
  const std::unique_ptr<Matcher> matcher = compile({.snippets = {std::string(pattern)}, .exact = true});
  state_->store();
  TextReader reader(state_->forest);
  search(reader, *matcher, find_candidates(state_->forest, matcher->prefilter()), collector);
  return std::move(collector.positions);
}

std::string Index::text(VersionId version) { return std::string(state_->version(version).text->bytes()); }

std::uint64_t Index::leaves() {
  state_->store();
  std::uint64_t leaves = 0;
  for (const auto& segment : state_->forest.segments()) leaves += segment->header().leaves;
  return leaves;
}

}  // namespace stoa
