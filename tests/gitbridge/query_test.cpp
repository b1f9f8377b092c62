// Rows, scopes, spans and traces on random histories, against git and brute force.
#include <algorithm>
#include <map>
#include <random>
#include <set>

#include <doctest/doctest.h>

#include "gitbridge/query/search.hpp"
#include "gitbridge/trace/trace.hpp"
#include "tests/gitbridge/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

using Commits = std::set<std::size_t>;

/// A random history in which every commit has a file with one "everywhere" in it.
PlannedHistory marked_history(std::uint32_t seed, std::size_t commits) {
  PlannedHistory history = random_history(seed, commits);
  history.front().files["mark"] = "everywhere";
  return history;
}

std::vector<std::string> commits_in(const std::string& rows) {
  std::vector<std::string> commits;
  for (const std::string& row : lines_of(rows)) commits.push_back(row.substr(0, row.find(':')));
  return commits;
}

/// The merge bases of each two parents of each merge, as git finds them.
using MergeBases = std::map<std::pair<std::size_t, std::size_t>, Commits>;

MergeBases merge_bases_of(ScratchRepo& repo, const PlannedHistory& history,
                          const std::vector<std::string>& ids) {
  MergeBases bases;
  for (const PlannedCommit& commit : history) {
    for (const std::size_t one : commit.parents) {
      for (const std::size_t other : commit.parents) {
        if (one >= other) continue;
        for (const std::string& id : lines_of(repo.git({"merge-base", "--all", ids[one], ids[other]})))
          bases[{one, other}].insert(static_cast<std::size_t>(std::ranges::find(ids, id) - ids.begin()));
      }
    }
  }
  return bases;
}

/// Who adds and removes a line that the commits `holders` have, by the definitions.
std::pair<Commits, Commits> turns_of(const PlannedHistory& history, const MergeBases& bases,
                                     const Commits& holders) {
  Commits added;
  Commits removed;
  for (std::size_t commit = 0; commit < history.size(); ++commit) {
    const std::vector<std::size_t>& parents = history[commit].parents;
    const auto holds = [&](std::size_t other) { return holders.contains(other); };
    const auto is_dropped_here = [&](std::size_t holder) {
      return holds(holder) && std::ranges::none_of(parents, [&](std::size_t other) {
               return !holds(other) && std::ranges::any_of(bases.at(std::minmax(holder, other)), holds);
             });
    };
    if (holds(commit) && std::ranges::none_of(parents, holds)) added.insert(commit);
    if (!holds(commit) && std::ranges::any_of(parents, is_dropped_here)) removed.insert(commit);
  }
  return {added, removed};
}

/// The stretches of `text` that some file holds and that lie inside no longer one, as "BEGIN+LENGTH".
std::vector<std::string> longest_stretches(const std::string& text, const std::set<std::string>& files,
                                           std::size_t shortest) {
  std::vector<std::string> found;
  for (std::size_t begin = 0, end = 0; begin < text.size(); ++begin) {
    const std::size_t reached = end = std::max(begin, end);
    const auto holds_more = [&](const std::string& file) {
      return contains(file, text.substr(begin, end + 1 - begin));
    };
    while (end < text.size() && std::ranges::any_of(files, holds_more)) ++end;
    if (end > reached && end - begin >= shortest)
      found.push_back(std::to_string(begin) + '+' + std::to_string(end - begin));
  }
  return found;
}

std::vector<std::string> removers(const ScratchRepo& repo, const Arguments& arguments) {
  return only_record(repo.stoa(joined({"grep", "--json", "--spans"}, arguments)).output, "span")
      .list("removed");
}

}  // namespace

TEST_SUITE("queries") {
  TEST_CASE("rows are the same whether hits are kept, read again or scanned for") {
    ScratchRepo repo;
    const PlannedHistory history = random_history(11, 70);
    repo.load(history);
    const Oracle oracle(repo);
    const std::vector<std::string> order =
        lines_of(repo.git({"log", "--all", "--date-order", "--format=%H"}));
    const Inside inside(repo);
    git::Repository repository = git::Repository::discover();
    git::RepositoryIndex index(repository, {});
    for (const std::string& snippet : random_snippets(11, history, 12)) {
      Rows want = oracle.rows(snippet);
      std::ranges::stable_sort(want, {},
                               [&](const Row& row) { return std::ranges::find(order, row.commit); });
      CAPTURE(snippet);
      CHECK(difference(rows_from(index, snippet), want) == "");
      for (const git::RowBudget& budget :
           std::vector<git::RowBudget>{{},
                                       {.many_candidates = 0, .read_bytes = 1'000'000},
                                       {.many_candidates = 0, .read_bytes = 3000, .read_bytes_per_row = 0},
                                       {.few_rows = UINT64_MAX, .many_candidates_for_few_rows = 0},
                                       {.read_bytes_per_row = 0,
                                       .few_rows = UINT64_MAX,
                                       .many_candidates_for_few_rows = 0,
                                       .read_bytes_per_candidate_for_few_rows = 20},
                                       {.many_candidates = 0, .large_blob = 300, .occurrences_in_part = 2},
                                       {.hit_bytes = 2000, .row_bytes = 2000}}) {
        CHECK((rows_from(index, snippet, budget) == want));
      }
    }
  }

  TEST_CASE("revisions select the commits of git log, in its date order, whatever the clocks said") {
    ScratchRepo repo;
    const PlannedHistory history = marked_history(12, 40);
    const std::vector<std::string> loaded = repo.load(history);
    // The same graph with dates that tie and run backwards.
    std::mt19937 random(12);
    std::vector<std::string> commits;
    for (std::size_t number = 0; number < history.size(); ++number) {
      std::string text = "tree " + repo.git({"rev-parse", loaded[number] + "^{tree}"}) + "\n";
      for (const std::size_t parent : history[number].parents) text += "parent " + commits[parent] + "\n";
      const std::string who = (number % 3 == 0 ? " Ann <a> " : " Bob <b> ") +
                              std::to_string(1'500'000'000 + number / 3 + random() % 3) + " +0000\n";
      commits.push_back(store_object(
          repo, "commit", text.append("author").append(who).append("committer").append(who).append("\nc\n")));
      write_file(repo.path() / ".git/refs/heads" / history[number].branch, commits.back() + "\n");
    }
    repo.git({"tag", "-a", "-m", "v1", "v1", "b20"});
    repo.git({"tag", "-a", "-m", "a blob", "key", "b1:mark"});
    std::filesystem::remove_all(repo.path() / ".git/logs");
    for (const Arguments& scope : std::vector<Arguments>{{"--all"},
                                                         {"b39"},
                                                         {"v1"},
                                                         {"b10..b35"},
                                                         {"b30", "b33", "^v1"},
                                                         {"b28...b31"},
                                                         {"b37...b38"},
                                                         {"--tags"},
                                                         {"--all", "--not", "b9"},
                                                         {"--reflog", "b5"},
                                                         {"b25^!"},
                                                         {"b25^@"},
                                                         {"--first-parent", "b39"},
                                                         {"--first-parent", "--all"},
                                                         {"--no-walk", "b7", "b30"},
                                                         {"--no-walk", "b10..b35"},
                                                         {"b10..b35", "--no-walk"},
                                                         {"^b10", "--no-walk", "b35", "b20"},
                                                         {"b35", "--no-walk", "--not", "b10"},
                                                         {"--tags", "--no-walk"},
                                                         {"--author=Ann", "b39"},
                                                         {"--until=@1500000010", "--all"}}) {
      CAPTURE(scope.front());
      CHECK(commits_in(repo.stoa(joined({"grep", "everywhere"}, scope)).output) ==
            lines_of(repo.git(joined({"log", "--date-order", "--format=%H"}, scope))));
    }
    CHECK(contains(refusal_of(repo, {"grep", "x", "b1..nowhere"}), "nowhere"));
    for (const Arguments& scope : std::vector<Arguments>{
             {"b1:mark"}, {"b3", "key"}, {"--no-walk", "b1^{tree}"}, {"--author=Ann", "b3", "^b1:"}}) {
      CHECK(contains(refusal_of(repo, joined(joined({"grep", "x"}, scope), {"--"})),
                     "only commits have a history"));
    }
    CHECK(contains(refusal_of(repo, {"log", "--graph", "x", "b1^{tree}", "--"}), "names a tree"));
  }

  TEST_CASE("spans say who added and removed each line") {
    for (const std::uint32_t seed : {13, 14, 15}) {
      ScratchRepo repo;
      const PlannedHistory history = random_history(seed, 60);
      const std::vector<std::string> commits = repo.load(history);
      const std::vector<Tree> trees = trees_of(history);
      std::map<std::pair<std::string, std::string>, Commits> holders;
      for (std::size_t commit = 0; commit < trees.size(); ++commit) {
        for (const auto& [path, content] : trees[commit]) {
          for (const std::string& line : lines_of(content)) {
            if (contains(line, "on")) holders[{path, line}].insert(commit);
          }
        }
      }
      const auto numbers = [&](const std::vector<std::string>& ids) {
        Commits found;
        for (const std::string& id : ids)
          found.insert(static_cast<std::size_t>(std::ranges::find(commits, id) - commits.begin()));
        return found;
      };
      const MergeBases bases = merge_bases_of(repo, history, commits);
      repo.git({"symbolic-ref", "HEAD", "refs/heads/b50"});
      const std::vector<Record> spans =
          records_in(repo.stoa({"grep", "--json", "--spans", "on"}).output, "span");
      REQUIRE(spans.size() == holders.size());
      REQUIRE(spans.size() > 64);
      for (const Record& span : spans) {
        const Commits& file = holders.at({span.path(), span.text("text")});
        REQUIRE(span.number("commits") == file.size());
        REQUIRE(span.flag("in_head") == file.contains(50));
        REQUIRE(span.text("newest.commit") == commits[*file.rbegin()]);
        REQUIRE((std::pair(numbers(span.list("added")), numbers(span.list("removed"))) ==
                 turns_of(history, bases, file)));
      }
    }
  }

  TEST_CASE("a merge that brings in a removal is not the remover, but one that drops a line is") {
    ScratchRepo repo;
    const std::vector<std::string> commits = repo.load({{"main", {}, {{"a", "line one\n"}}},
                                                        {"side", {0}, {{"a", "line two\n"}}},
                                                        {"main", {0}, {{"b", "b\n"}}},
                                                        {"main", {2, 1}, {{"a", "\n"}}}});
    CHECK(removers(repo, {"line one"}) == std::vector{commits[1]});
    CHECK(removers(repo, {"line two"}) == std::vector{commits[3]});
  }

  TEST_CASE("a version that was not searched removes no line") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    repo.commit({{"a", "needle\n" + filler("a", 100)}});
    repo.commit({{"a", "needle\n\n"}});
    const std::string binary = repo.commit({{"a", std::string(1, '\0')}});
    repo.commit({{"a", "needle\n\n\n"}});
    const std::string remover = repo.commit({{"a", std::nullopt}});
    repo.git({"config", "stoa.maxFileSize", "1k"});
    CHECK(removers(repo, {"needle"}) == std::vector{remover});
    CHECK(removers(repo, {"-a", "needle"}) == std::vector{remover, binary});
  }

  TEST_CASE("a tree that a clone lacks removes no line") {
    ScratchRepo origin;
    const std::string first = origin.commit({{"d/a", "needle\n"}, {"b", "gone\n"}});
    const std::string second = origin.commit({{"d/other", "x\n"}, {"b", std::nullopt}});
    ScratchRepo repo = origin.clone("clone", {"--filter=tree:0", "--no-checkout"});
    repo.git({"archive", first});
    store_object(repo, "tree", origin.run({"git", "cat-file", "tree", second}).output);
    CHECK(removers(repo, {"needle"}).empty());
    CHECK(removers(repo, {"gone"}) == std::vector{second});
  }

  TEST_CASE("no stash removes its untracked files") {
    ScratchRepo repo;
    repo.commit({{"a", "a\n"}});
    for (const char* line : {"older\n", "newer\n"}) {
      repo.write({{"untracked", line}});
      repo.git({"stash", "-q", "-u"});
    }
    CHECK(removers(repo, {"newer"}).empty());
    CHECK(removers(repo, {"--reflog", "older"}).empty());
  }

  TEST_CASE("--tags may stand for more commits than a command line holds") {
    ScratchRepo repo;
    const std::string commit = repo.commit({{"a", "needle\n"}});
    std::string refs;
    for (int tag = 100'000; tag < 145'000; ++tag) refs += commit + " refs/tags/" + std::to_string(tag) + "\n";
    write_file(repo.path() / ".git/packed-refs", refs);
    CHECK(grep_rows(repo, {"needle", "--tags"}).size() == 1);
    CHECK(grep_rows(repo, {"needle", "--tags", "--no-walk"}).size() == 1);
  }

  TEST_CASE("a trace gives every longest stretch with its oldest preorder") {
    for (const std::uint32_t seed : {16, 17, 18, 19, 20, 21}) {
      ScratchRepo repo;
      const PlannedHistory history = random_history(seed, 40);
      const std::vector<std::string> commits = repo.load(history);
      const std::vector<Tree> trees = trees_of(history);
      std::set<std::string> files;
      for (const Tree& tree : trees) {
        for (const auto& [path, content] : tree) files.insert(content);
      }
      const Inside inside(repo);
      git::Repository repository = git::Repository::discover();
      git::RepositoryIndex index(repository, {});
      for (const std::uint32_t shortest : {9, 16, 25, 40}) {
        std::string text;
        for (const std::string& piece : random_snippets(seed * shortest, history, 8)) text += piece;
        std::vector<std::string> found;
        for (const git::TracedStretch& stretch : git::trace(everything_in(index), text, shortest)) {
          found.push_back(std::to_string(stretch.query_offset) + '+' + std::to_string(stretch.length));
          const std::string piece = text.substr(stretch.query_offset, stretch.length);
          const auto holds = [&](const auto& file) { return contains(file.second, piece); };
          const auto oldest =
              std::ranges::find_if(trees, [&](const Tree& tree) { return std::ranges::any_of(tree, holds); });
          REQUIRE(oldest != trees.end());
          CHECK(index.name_of(stretch.commit).hex() ==
                commits[static_cast<std::size_t>(oldest - trees.begin())]);
          CHECK(stretch.path == std::ranges::find_if(*oldest, holds)->first);
          CHECK(stretch.offset == oldest->at(stretch.path).find(piece));
        }
        REQUIRE_FALSE(found.empty());
        CHECK(found == longest_stretches(text, files, shortest));
      }
    }
  }

  TEST_CASE("a trace takes LF and CRLF for the same line break") {
    ScratchRepo repo;
    repo.commit({{"a", "top\nfirst line of it\r\nsecond line of it\nthird line of it\r\n"}});
    const std::string pasted = "first line of it\nsecond line of it\r\nthird line of it";
    const Record stretch =
        only_record(repo.stoa({"trace", "--json", "-"}, {.input = "@" + pasted + "@"}).output, "stretch");
    CHECK(stretch.number("length") == pasted.size());
    CHECK(stretch.number("offset") == 4);
  }
}

}  // namespace stoa::test
