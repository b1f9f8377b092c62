// A graph in two layers answers as the whole graph does, however the recent one came about.
#include <algorithm>
#include <random>
#include <set>

#include <doctest/doctest.h>

#include "gitbridge/history/ancestry.hpp"
#include "gitbridge/history/merge_bases.hpp"
#include "gitbridge/history/state_writer.hpp"

namespace stoa::test {
namespace {

using git::CommitId;

/// Commits with dates that often tie or run backwards, under refs that come, go and change their order.
class ChangingGraph {
 public:
  explicit ChangingGraph(std::uint32_t seed) : random_(seed), dates_(1 + seed % 4 * 15) {}

  void change(std::size_t commits) {
    git::StateDraft draft = state.draft();
    for (std::size_t added = 0; added < commits; ++added) add_commit(draft.graph);
    for (std::size_t moves = below(4); moves > 0; --moves) move_a_tip();
    draft.tips = tips;
    state = write_state(std::move(draft), {}, {.recent_commits = 1000},
                        [](const std::string& bytes) { return std::make_unique<const CheckedFile>(bytes); });
  }

  std::uint32_t below(std::size_t end) { return static_cast<std::uint32_t>(random_() % end); }
  CommitId any_commit() { return CommitId{below(whole.size())}; }

  git::CommitGraph whole;
  std::vector<CommitId> tips;
  git::State state;

 private:
  void add_commit(git::CommitGraph& recent) {
    std::vector<CommitId> parents;
    for (std::size_t count = whole.size() == 0 || below(30) == 0 ? 0 : 1 + below(7) / 4 + below(12) / 11;
         count > 0; --count)
      parents.push_back(below(5) == 0 ? any_commit()
                                      : CommitId{whole.size() - 1 - below(std::min(whole.size(), 4U))});
    const std::int64_t time = whole.size() * dates_ / 40 + below(below(8) == 0 ? dates_ : 2);
    if (!parents.empty() && below(8) > 0) std::erase(tips, parents.front());
    tips.insert(tips.begin() + below(tips.size() + 1), CommitId{whole.size()});
    whole.add(parents, time);
    recent.add(parents, time);
  }

  void move_a_tip() {
    const CommitId commit = tips.empty() || below(2) == 0 ? any_commit() : tips[below(tips.size())];
    if (std::erase(tips, commit) == 0 || below(2) == 0)
      tips.insert(tips.begin() + below(tips.size() + 1), commit);
  }

  std::mt19937 random_;
  std::uint32_t dates_;
};

void check_ranges(ChangingGraph& graph, const std::vector<CommitId>& listed) {
  const git::Order& order = graph.state.date_order();
  std::vector<std::uint32_t> ranks(graph.whole.size(), git::unranked);
  for (std::uint32_t rank = 0; rank < listed.size(); ++rank)
    ranks[graph.state.graph().preorder(listed[rank])] = rank;
  for (int trial = 0; trial < 8; ++trial) {
    const std::uint32_t begin = graph.below(ranks.size());
    const git::Interval range{begin, begin + 1 + graph.below(ranks.size() - begin)};
    std::set<std::uint32_t> within(ranks.begin() + range.begin, ranks.begin() + range.end);
    within.erase(git::unranked);
    REQUIRE(order.rank_at(begin) == ranks[begin]);
    REQUIRE(order.count(range) == within.size());
    REQUIRE(order.newest(range) == (within.empty() ? git::unranked : *within.begin()));
    REQUIRE(order.oldest(range) == (within.empty() ? std::nullopt : std::optional(*within.rbegin())));
    std::uint64_t timeline = 0;
    for (const std::uint32_t rank : within) {
      const std::uint32_t preorder = graph.state.graph().preorder(listed[rank]);
      timeline |= order.timeline({{preorder, preorder + 1}});
    }
    REQUIRE(order.timeline({range}) == timeline);
  }
}

std::set<CommitId> merge_bases_by_definition(const git::CommitGraph& graph, git::CommitPair pair) {
  const std::vector<bool> one = graph.reachable({&pair.first, 1});
  const std::vector<bool> other = graph.reachable({&pair.second, 1});
  std::set<CommitId> common;
  for (std::uint32_t commit = 0; commit < graph.size(); ++commit) {
    if (one[commit] && other[commit]) common.insert(CommitId{commit});
  }
  for (const CommitId commit : std::set(common)) {
    for (const CommitId parent : graph.parents(commit)) common.erase(parent);
  }
  return common;
}

}  // namespace

TEST_SUITE("layers") {
  TEST_CASE("patched orders equal those of the whole graph") {
    for (std::uint32_t seed = 0; seed < 120; ++seed) {
      CAPTURE(seed);
      ChangingGraph graph(seed);
      graph.change(seed % 10 == 0 ? 600 : 1 + seed);
      const CheckedFile* frozen = graph.state.frozen_file();
      for (int round = 0; round < 8; ++round) {
        graph.change(graph.below(4));
        REQUIRE(graph.state.frozen_file() == frozen);
        const std::vector<CommitId> by_date =
            graph.whole.date_order(graph.tips, graph.whole.reachable(graph.tips));
        REQUIRE(graph.state.date_order().all() == by_date);
        REQUIRE(graph.state.walk_order().all() == graph.whole.walk_order(graph.tips, /*first_parent=*/false));
        check_ranges(graph, by_date);
      }
    }
  }

  TEST_CASE(
      "a subtree holds the first-parent descendants in both layers, and a large recent layer is frozen") {
    ChangingGraph graph(1);
    graph.change(100);
    for (const std::size_t more : {40, 1000}) {
      graph.change(more);
      const git::Graph& stored = graph.state.graph();
      CHECK(stored.frozen().end() == (more == 40 ? 100 : 1140));
      for (int trial = 0; trial < 40; ++trial) {
        const CommitId commit = graph.any_commit();
        const std::vector<bool> above = graph.whole.reachable({&commit, 1}, /*first_parent=*/true);
        for (CommitId other{}; raw(other) < stored.size(); other = successor(other))
          REQUIRE(stored.subtree(other).contains(stored.preorder(commit)) == above[raw(other)]);
      }
    }
  }

  TEST_CASE("the ancestors of a tip and the descendants of a commit are those that a walk reaches") {
    ChangingGraph graph(2);
    graph.change(600);
    graph.change(60);
    const git::Graph& stored = graph.state.graph();
    for (int trial = 0; trial < 20; ++trial) {
      const CommitId tip = graph.any_commit();
      const std::vector<bool> below = graph.whole.reachable({&tip, 1});
      git::Ancestry asked_often(stored, tip);
      for (CommitId commit{}; raw(commit) < stored.size(); commit = successor(commit))
        REQUIRE(asked_often.has(commit) == below[raw(commit)]);
      for (int round = 0; round < 20; ++round) {
        const CommitId commit = graph.any_commit();
        REQUIRE(git::Ancestry(stored, tip).has(commit) == below[raw(commit)]);
        REQUIRE(contains(stored.descendants(commit), stored.preorder(tip)) == below[raw(commit)]);
      }
    }
  }

  // A merge of segments gives their blobs other version numbers, whichever layer has them.
  TEST_CASE("a change to a frozen blob lasts through later updates, and through a new frozen layer") {
    const auto written = [](git::StateDraft draft) {
      return write_state(std::move(draft), {}, {.recent_commits = 1000},
                         [](const std::string& bytes) { return std::make_unique<const CheckedFile>(bytes); });
    };
    const auto text = [](std::uint32_t version) {
      return git::BlobState(git::BlobKind::utf8, 10, VersionId{version});
    };
    const auto versions_in = [](const git::State& state) {
      std::vector<std::uint32_t> versions;
      for (git::BlobId blob{}; raw(blob) < state.blobs(); blob = successor(blob))
        versions.push_back(raw(state.blob(blob).version()));
      return versions;
    };
    git::StateDraft draft = git::State().draft();
    draft.blobs.recent = {text(0), text(1), text(2), text(3)};
    const git::State first = written(draft);

    draft = first.draft();
    draft.blobs.set(git::BlobId{1}, text(3));
    draft.blobs.set(git::BlobId{3}, text(1));
    const git::State second = written(draft);
    REQUIRE(second.frozen_file() == first.frozen_file());
    CHECK(versions_in(second) == std::vector<std::uint32_t>{0, 3, 2, 1});

    draft = second.draft();
    draft.blobs.recent.push_back(text(0));
    draft.blobs.set(git::BlobId{0}, text(4));
    const git::State third = written(draft);
    CHECK(versions_in(third) == std::vector<std::uint32_t>{4, 3, 2, 1, 0});

    draft = third.draft();
    draft.thaw();
    const git::State fourth = written(draft);
    REQUIRE(fourth.frozen_file() != first.frozen_file());
    CHECK(versions_in(fourth) == versions_in(third));
  }

  TEST_CASE("merge bases are the common ancestors that lie below no other") {
    for (std::uint32_t seed = 0; seed < 4; ++seed) {
      ChangingGraph graph(seed);
      graph.change(120);
      graph.change(30);
      std::vector<git::CommitPair> pairs;
      while (pairs.size() < 150) pairs.emplace_back(graph.any_commit(), graph.any_commit());
      std::vector<std::set<CommitId>> found(pairs.size());
      git::MergeBaseWalk(graph.state.graph()).run(pairs, [&](std::size_t pair, CommitId base) {
        found[pair].insert(base);
      });
      for (std::size_t pair = 0; pair < pairs.size(); ++pair)
        REQUIRE(found[pair] == merge_bases_by_definition(graph.whole, pairs[pair]));
    }
  }
}

}  // namespace stoa::test
