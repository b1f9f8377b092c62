// What is read and compared by the stored alignments, against the whole texts and the whole graph.
#include <algorithm>
#include <random>
#include <set>

#include <doctest/doctest.h>

#include "gitbridge/history/landings.hpp"
#include "gitbridge/lineage/tracker.hpp"
#include "tests/gitbridge/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// Checks that lines which are read in windows are those of the text, and that each pair of lines is equal.
void check_pair(const git::FilePair& pair, const git::CommonParts& parts,
                const std::array<std::string, 2>& texts, std::mt19937& random) {
  const std::array<Lines, 2> lines = {lines_of(texts[0]), lines_of(texts[1])};
  for (const git::Side side : {git::old_side, git::new_side}) {
    Offset begin = 0;
    for (std::uint32_t line = 0; line < lines[side].size(); ++line) {
      const std::optional<std::uint32_t> partner = pair.partner(side, line);
      const git::Passage passage{line, begin, begin + static_cast<Offset>(lines[side][line].size()) + 1};
      begin = passage.end;
      if (const std::optional<git::Passage> carried = parts.carry(side, passage)) {
        REQUIRE(partner == carried->line);
        REQUIRE(texts[git::opposite(side)].substr(carried->begin, lines[side][line].size()) ==
                lines[side][line]);
      }
      if (!partner) continue;
      REQUIRE(pair.partner(git::opposite(side), *partner) == line);
      REQUIRE(git::key_without_space(lines[git::opposite(side)].at(*partner)) ==
              git::key_without_space(lines[side][line]));
    }
    for (int round = 0; round < 4; ++round) {
      const auto line = static_cast<std::uint32_t>(random() % (lines[side].size() + 2));
      REQUIRE(pair.half(side).lines->has(line) == (line < lines[side].size()));
      if (line < lines[side].size()) REQUIRE(pair.half(side).lines->line(line) == lines[side][line]);
    }
  }
}

TEST_CASE("stands, windows and common parts agree with the whole history") {
  std::size_t parts_seen = 0;
  for (const std::uint32_t seed : {1, 2, 3}) {
    INFO("seed ", seed);
    ScratchRepo repo;
    const PlannedHistory history = random_history(seed, 60);
    const std::vector<Tree> trees = trees_of(history);
    // The later commits lie in the recent layer of the graph.
    const Lines names = repo.load(history);
    for (std::size_t commit = 57; commit < names.size(); ++commit)
      repo.git({"branch", "-D", history[commit].branch});
    REQUIRE(repo.stoa({"index"}).status == 0);
    for (std::size_t commit = 57; commit < names.size(); ++commit)
      repo.git({"branch", history[commit].branch, names[commit]});
    const Inside inside(repo);
    git::Repository repository = git::Repository::discover();
    const git::RepositoryIndex index(repository, {});
    const git::ScopedSnapshot scoped = everything_in(index);
    const auto id_of = [&](std::size_t commit) {
      return index.snapshot().history.find_commit(*git::ObjectId::from_hex(names[commit])).value();
    };
    std::mt19937 random(seed);
    for (std::size_t commit = 0; commit < history.size(); ++commit) {
      for (const std::size_t parent : history[commit].parents) {
        for (const auto& [path, text] : trees[commit]) {
          git::Tracker tracker(scoped);
          const std::optional<git::LinePlace> old = tracker.file_in(id_of(parent), path);
          REQUIRE(old.has_value() == trees[parent].contains(path));
          if (!old || trees[parent].at(path) == text) continue;
          const git::BlobId now = tracker.file_in(id_of(commit), path).value().blob;
          const git::CommonParts parts(index.snapshot(), old->blob, now);
          parts_seen += parts.all().size();
          const git::FilePair pair({old->path, old->blob, tracker.reader().read(old->blob)},
                                   {old->path, now, tracker.reader().read(now)}, parts);
          check_pair(pair, parts, {trees[parent].at(path), text}, random);
        }
      }
    }

    std::vector<std::size_t> first_parents = {history.size() - 1};
    while (!history[first_parents.back()].parents.empty())
      first_parents.push_back(history[first_parents.back()].parents[0]);
    std::vector<std::optional<git::CommitId>> landings(history.size());
    for (const std::size_t landing : first_parents) {
      std::set<std::size_t> ancestors = {landing};
      for (std::size_t commit = landing + 1; commit > 0; --commit) {
        if (!ancestors.contains(commit - 1)) continue;
        ancestors.insert(history[commit - 1].parents.begin(), history[commit - 1].parents.end());
        landings[commit - 1] = id_of(landing);
      }
    }
    git::Landings all(scoped.graph(), id_of(history.size() - 1));
    for (std::size_t commit = 0; commit < history.size(); ++commit) {
      CHECK(all.of(id_of(commit)) == landings[commit]);
      CHECK(git::Landings(scoped.graph(), id_of(history.size() - 1)).of(id_of(commit)) == landings[commit]);
    }
  }
  CHECK(parts_seen > 100);
}

}  // namespace
}  // namespace stoa::test
