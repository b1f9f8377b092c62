#include <algorithm>
#include <optional>
#include <utility>

#include <stoa/error.hpp>
#include <stoa/index.hpp>
#include <stoa/matcher.hpp>
#include <stoa/search.hpp>

#include "base/ids.hpp"
#include "engine/load/grower.hpp"
#include "engine/tunables.hpp"

namespace stoa {

struct Index::State {
  Offset depth_limit = 0;
  SegmentSet segments;
  std::optional<Grower> grower;
  std::vector<Version> growing;

  Version version(VersionId id) const {
    if (id < segments.next_id()) return {id, Searcher(segments).text(id)};
    if (raw(id) - raw(segments.next_id()) >= growing.size())
      throw Error(ErrorCode::usage, "there is no such version");
    return growing[raw(id) - raw(segments.next_id())];
  }

  void store() {
    if (!grower) return;
    segments.add(Segment(std::move(*grower).finish()));
    grower.reset();
    growing.clear();
  }
};

Index::Index() : Index(BuildOptions().depth_limit) {}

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
  addition.alignment = alignment;
  Draft draft{addition.text, runs_of(addition, state_->depth_limit)};
  if (!state_->grower) state_->grower.emplace(state_->segments.next_id(), state_->depth_limit);
  state_->grower->add(std::move(draft));
  const VersionId id{raw(state_->segments.next_id()) + static_cast<std::uint32_t>(state_->growing.size())};
  state_->growing.push_back({id, addition.text});
  return id;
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
  Searcher(state_->segments).search(*matcher, collector);
  return std::move(collector.positions);
}

std::string Index::text(VersionId version) { return std::string(state_->version(version).text->bytes()); }

std::uint64_t Index::leaves() {
  state_->store();
  return state_->segments.figures().leaves;
}

}  // namespace stoa
