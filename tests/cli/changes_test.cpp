// What counts as a change, and whose it is: at merges, around versions that were not searched, and in ranges.
#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

using Told = std::vector<std::string>;

constexpr const char* lfs_pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:aaaa\nsize 50\n";

std::string as_binary(const std::string& text) { return std::string("\0\n", 2) + text; }

/// Asks about one history, and names each commit by its place in the list.
struct Asker {
  explicit Asker(const PlannedHistory& history) : commits(repo.load(history)) {}

  std::string number_of(const std::string& commit) const {
    return std::to_string(std::ranges::find(commits, commit) - commits.begin());
  }
  std::vector<Record> ask(const std::string& type, const Arguments& arguments) const {
    const Outcome outcome = repo.stoa(joined({"grep", "--json"}, arguments));
    REQUIRE_MESSAGE(outcome.status < 2, outcome.errors);
    return records_in(outcome.output, type);
  }
  /// Returns "COMMIT PATH TEXT" for each row.
  Told rows(const Arguments& arguments) const {
    Told told;
    for (const Record& row : ask("match", arguments))
      told.push_back(number_of(row.text("commit")) + ' ' + row.path() + ' ' + row.text("text"));
    return told;
  }
  /// Returns "COMMIT MATCHES" for each change.
  Told trend(const Arguments& arguments) const {
    Told told;
    for (const Record& count : ask("count", joined({"--trend"}, arguments)))
      told.push_back(number_of(count.text("commit")) + ' ' + count.text("matches"));
    return told;
  }
  /// Returns "TEXT +COMMIT -COMMIT" for each span, and "HEAD" after one that HEAD has.
  Told spans(const Arguments& arguments) const {
    Told told;
    for (const Record& span : ask("span", joined({"--spans"}, arguments))) {
      std::string& line = told.emplace_back(span.text("text"));
      for (const std::string& commit : span.list("added")) line += " +" + number_of(commit);
      for (const std::string& commit : span.list("removed")) line += " -" + number_of(commit);
      if (span.flag("in_head")) line += " HEAD";
    }
    return told;
  }
  /// Returns "TEXT KIND COMMIT KIND COMMIT" for each story.
  Told stories(const Arguments& arguments) const {
    Told told;
    for (const Record& story : ask("story", joined({"--story"}, arguments))) {
      std::string& line = told.emplace_back(story.text("text"));
      for (std::size_t next = 0; story.has("events." + std::to_string(next) + ".kind"); ++next) {
        const std::string event = "events." + std::to_string(next) + '.';
        line += ' ' + story.text(event + "kind") + ' ' + number_of(story.text(event + "commit"));
      }
    }
    return told;
  }

  ScratchRepo repo;
  std::vector<std::string> commits;
};

PlannedHistory one_after_another(const std::vector<Files>& changes) {
  PlannedHistory history;
  for (const Files& files : changes) {
    history.push_back({"main", {}, files});
    if (history.size() > 1) history.back().parents = {history.size() - 2};
  }
  return history;
}

/// Commit 3 merges commit 2 into commit 1, and both come from commit 0.
PlannedHistory one_merge(const Files& base, const Files& ours, const Files& theirs, const Files& merged) {
  return {{"main", {}, base}, {"main", {0}, ours}, {"side", {0}, theirs}, {"main", {1, 2}, merged}};
}

/// How many lines have each text with "on" in it, by path.
using LinesByPath = std::map<std::string, std::map<std::string, int>>;

LinesByPath lines_with_on(const Tree& tree) {
  LinesByPath counts;
  for (const auto& [path, text] : tree) {
    for (const std::string& line : lines_of(text)) {
      if (contains(line, "on")) ++counts[line][path];
    }
  }
  return counts;
}

/// Returns the rows of a commit by the definitions. For one that is no merge, all of `earlier` are its
/// parent.
std::set<std::string> rows_by_definition(std::size_t commit, const Tree& tree,
                                         const std::array<Tree, 3>& earlier, int sign) {
  std::array counts{lines_with_on(earlier[0]), lines_with_on(earlier[1]), lines_with_on(earlier[2]),
                    lines_with_on(tree)};
  LinesByPath excess;
  for (const LinesByPath& some : std::array(counts)) {
    for (const auto& [text, paths] : some) {
      for (const auto& [path, unused] : paths) {
        const int base = counts[0][text][path];
        const int ours = counts[1][text][path] - base;
        const int theirs = counts[2][text][path] - base;
        const int own = counts[3][text][path] - base;
        const int both = ours + theirs;
        const int once = ours * theirs <= 0 ? both
                         : ours > 0         ? std::max(ours, theirs)
                                            : std::min(ours, theirs);
        excess[text][path] = own - std::clamp(own, std::min(once, both), std::max(once, both));
      }
    }
  }
  std::set<std::string> rows;
  for (const auto& [text, paths] : excess) {
    int in_all = 0;
    for (const auto& [path, lines] : paths) in_all += lines;
    for (const auto& [path, lines] : paths) {
      if (sign * in_all > 0 && sign * lines > 0)
        rows.insert(std::to_string(commit).append(" ").append(path).append(" ").append(text));
    }
  }
  return rows;
}

/// Returns the base and the two sides of a commit, unless it is a merge that the plain rule does not cover:
/// one of more parents or bases, or one in which a side may have renamed a file.
std::optional<std::array<Tree, 3>> plain_sides_of(Asker& asker, const std::vector<std::size_t>& parents,
                                                  const std::vector<Tree>& trees) {
  if (parents.empty()) return std::array<Tree, 3>();
  if (parents.size() == 1) return std::array{trees[parents[0]], trees[parents[0]], trees[parents[0]]};
  if (parents.size() > 2) return std::nullopt;
  const Told bases =
      lines_of(asker.repo.git({"merge-base", "--all", asker.commits[parents[0]], asker.commits[parents[1]]}));
  if (bases.size() > 1) return std::nullopt;
  std::array sides{trees[std::stoul(asker.number_of(bases.front()))], trees[parents[0]], trees[parents[1]]};
  for (const auto& [path, text] : sides[0]) {
    if (!sides[1].contains(path) || !sides[2].contains(path)) return std::nullopt;
  }
  return sides;
}

TEST_CASE("added and removed rows are the difference from the parent, or from a clean merge") {
  for (const std::uint32_t seed : {33, 34, 35}) {
    const PlannedHistory history = random_history(seed, 60);
    const std::vector<Tree> trees = trees_of(history);
    Asker asker(history);
    std::map<std::size_t, std::array<Tree, 3>> judged;
    for (std::size_t commit = 0; commit < history.size(); ++commit) {
      if (const auto sides = plain_sides_of(asker, history[commit].parents, trees)) judged[commit] = *sides;
    }
    REQUIRE(std::ranges::count_if(
                judged, [&](const auto& one) { return history[one.first].parents.size() == 2; }) > 2);
    for (const int sign : {1, -1}) {
      std::set<std::string> want;
      for (const auto& [commit, sides] : judged)
        want.merge(rows_by_definition(commit, trees[commit], sides, sign));
      const std::string option = sign > 0 ? "--added" : "--removed";
      const Told of_all = asker.rows({option, "on"});
      for (const auto& [commit, sides] : judged) {
        if (history[commit].parents.size() < 2) continue;
        Told own = of_all;
        std::erase_if(own, [number = commit](const std::string& row) { return std::stoul(row) != number; });
        CHECK(asker.rows({option, "on", asker.commits[commit] + "^!"}) == own);
      }
      for (const Arguments& paths : {Arguments(), Arguments{"--", "src"}}) {
        std::set<std::string> got;
        for (const std::string& row : asker.rows(joined({option, "on"}, paths))) {
          if (judged.contains(std::stoul(row))) got.insert(row);
        }
        CHECK(got.size() > 5);
        CHECK((got == want));
        std::erase_if(want, [](const std::string& row) { return !contains(row, " src/"); });
      }
    }
  }
}

TEST_CASE("a merge neither adds nor removes what a side did") {
  const std::string kept = filler("a");
  const std::string with_line = kept + "TODO\n";
  const std::vector<PlannedHistory> clean = {
      one_merge({{"a", kept}}, {{"b", "TODO\n"}}, {{"c", "TODO\n"}}, {{"c", "TODO\n"}}),
      one_merge({{"a", kept}}, {{"a", with_line}}, {{"a", "TODO\n" + kept}}, {{"a", "TODO\n" + with_line}}),
      one_merge({{"a", kept}}, {{"a", with_line}}, {{"a", with_line}}, {}),
      one_merge({{"a", "TODO\n" + with_line}}, {{"a", with_line}}, {{"a", "TODO\n" + kept}}, {{"a", kept}}),
      one_merge({{"a", with_line}}, {{"a", std::nullopt}, {"b", with_line}}, {{"a", kept}}, {{"b", kept}}),
      one_merge({{"a", kept}}, {{"a", std::nullopt}, {"b", kept}}, {{"a", with_line}}, {{"b", with_line}}),
      one_merge({{"a", kept}}, {{"a", std::nullopt}, {"b", with_line}}, {{"a", with_line}}, {}),
      // Both sides remove the first line, or add it, and one also does the opposite further down.
      one_merge({{"a", "TODO\n" + kept}}, {{"a", with_line}}, {{"a", kept}}, {}),
      one_merge({{"a", with_line}}, {{"a", "TODO\n" + with_line}}, {{"a", "TODO\n" + kept}},
                {{"a", "TODO\n" + kept}}),
      {{"main", {}, {{"a", "TODO\n"}}},
       {"other", {}, {{"b", "TODO\n"}}},
       {"main", {0}, {{"c", kept}}},
       {"main", {2, 1}, {{"part/b", "TODO\n"}}}}};
  for (std::size_t number = 0; number < clean.size(); ++number) {
    CAPTURE(number);
    const Asker asker(clean[number]);
    CHECK(asker.rows({"--added", "TODO", "main^!"}) == Told());
    CHECK(asker.rows({"--removed", "TODO", "main^!"}) == Told());
  }
}

TEST_CASE("an octopus, a merge with two bases and a stash add and remove only what is their own") {
  Asker asker({{"main", {}, {{"a", "TODO old\n"}}},
               {"one", {0}, {{"a", ""}}},
               {"two", {0}, {{"b", "TODO\n"}}},
               {"three", {0}, {{"c", "TODO\n"}}},
               {"one", {1, 2}, {{"b", "TODO\n"}}},
               {"two", {2, 1}, {{"a", ""}}},
               {"one", {4}, {{"b", ""}}},
               {"two", {5, 6}, {{"b", ""}}},
               {"main", {0, 7, 3}, {{"a", ""}, {"b", ""}, {"d", "TODO own\n"}}}});
  asker.repo.git({"checkout", "-q", "-f", "main"});
  asker.repo.write({{"untracked", "TODO later\n"}});
  asker.repo.git({"stash", "-q", "-u"});
  CHECK(asker.rows({"--added", "TODO", "main"}) ==
        Told{"8 d TODO own", "3 c TODO", "2 b TODO", "0 a TODO old"});
  CHECK(asker.rows({"--removed", "TODO"}) == Told{"8 c TODO", "6 b TODO", "1 a TODO old"});
}

TEST_CASE("a merge removes what it drops, from the parent that had it, and adds what it brings back") {
  const Asker drops(one_merge({{"a", ""}}, {{"a", "TODO ours\n"}}, {{"a", "\nTODO theirs\n"}}, {{"a", ""}}));
  const std::vector<Record> rows = drops.ask("match", {"--removed", "TODO"});
  REQUIRE(rows.size() == 2);
  for (const std::size_t side : {1, 2}) {
    CHECK(rows[side - 1].text("commit") == drops.commits[3]);
    CHECK(rows[side - 1].text("parent") == drops.commits[side]);
    CHECK(rows[side - 1].number("line") == side);
  }
  CHECK(output_of(drops.repo, {"grep", "--removed", "-c", "TODO"}) == drops.commits[3] + ":a:2\n");
  CHECK_HAS(output_of(drops.repo, {"grep", "--removed", "theirs"}, plain_terminal()),
            "- " + drops.commits[2].substr(0, 7) + ":a:2: TODO theirs");
  CHECK(drops.rows({"--removed", "TODO", "--first-parent", "main"}) == Told{"3 a TODO ours"});

  const Asker ignores(one_merge({{"a", "TODO\n"}}, {{"b", "x\n"}}, {{"a", ""}}, {}));
  CHECK(ignores.rows({"--added", "TODO", "main^!"}) == Told{"3 a TODO"});
  const std::string text = filler("a") + "TODO\n";
  const Asker renames(one_merge({{"a", text}}, {{"a", std::nullopt}, {"b", text}}, {{"a", filler("a")}}, {}));
  CHECK(renames.rows({"--added", "TODO", "main^!"}) == Told{"3 b TODO"});
}

TEST_CASE("a match over several lines changes with any of them") {
  const Asker asker(one_after_another({{{"key", "BEGIN\naa\nbb\nEND\n"}},
                                       {{"key", "BEGIN\nbb\naa\nEND\n"}},
                                       {{"key", "top\r\nBEGIN\r\nbb\r\naa\r\nEND\r\nbottom"}},
                                       {{"key", "BEGIN\nbb\naa\nEND of it\n"}},
                                       {{"key", std::nullopt}, {"moved", "\nBEGIN\nbb\naa\nEND of it"}}}));
  for (const char* expression : {"BEGIN\\n[a-z\\n]+END", "(?s)BEGIN.*?END"}) {
    CHECK(asker.rows({"--added", "-UE", expression}) == Told{"3 key BEGIN", "1 key BEGIN", "0 key BEGIN"});
    CHECK(asker.rows({"--removed", "-UE", expression}) == Told{"3 key BEGIN", "1 key BEGIN"});
  }
  CHECK(asker.rows({"--added", "aa\nEND"}) == Told{"3 key aa", "1 key aa"});
  CHECK(asker.rows({"--added", "aa\n"}) == Told{"0 key aa"});
}

TEST_CASE("a version that was not searched changes nothing") {
  const std::string large = "needle one\n" + filler("a");
  for (const std::string& hidden : {as_binary("needle one\n"), std::string(lfs_pointer), large}) {
    CAPTURE(hidden);
    Asker asker(one_after_another({{{"a", "needle one\n"}},
                                   {{"a", hidden}},
                                   {{"a", hidden + '\n'}},
                                   {{"a", "needle one\nneedle two\n"}},
                                   {{"a", hidden}},
                                   {{"a", std::nullopt}, {"b", hidden}},
                                   {{"b", std::nullopt}}}));
    asker.repo.git({"config", "stoa.maxFileSize", "500"});
    CHECK(asker.trend({"needle"}) == Told{"0 1", "3 2", "6 0"});
    CHECK(asker.rows({"--added", "needle"}) == Told{"3 a needle two", "0 a needle one"});
    CHECK(asker.rows({"--removed", "needle"}) == Told());
    CHECK(asker.spans({"two"}) == Told{"needle two +3"});
    CHECK(asker.stories({"two"}) == Told{"needle two added 3"});
    CHECK(asker.ask("overview", {"--story", "two"}).at(0).text("last_removal") == "null");
    CHECK_HAS(asker.repo.stoa({"grep", "--trend", "needle"}, plain_terminal()).output,
              "An unsearched version counts");
  }
}

TEST_CASE("a merge removes nothing from a version that was not searched") {
  const Asker asker(one_merge({{"a", "needle\n"}}, {{"a", lfs_pointer}}, {{"a", "needle\nneedle\n"}}, {}));
  CHECK(asker.rows({"--removed", "needle"}) == Told());
}

TEST_CASE("the text of an LFS pointer comes and goes like any other") {
  const Asker asker(one_after_another({{{"a", lfs_pointer + std::string("first\n")}}, {{"a", lfs_pointer}}}));
  CHECK(asker.spans({"first"}) == Told{"first +0 -1"});
  CHECK(asker.rows({"--removed", "first"}) == Told{"1 a first"});
  CHECK(asker.trend({"first"}) == Told{"0 1", "1 0"});
}

TEST_CASE("a byte-order mark is no change of a line") {
  for (const std::string& rest : {std::string(), std::string(2000, 'x'), std::string("\nlegacy \xE9")}) {
    const std::string text = "needle" + rest + '\n';
    const Asker asker(one_after_another({{{"a", text}}, {{"a", "\xEF\xBB\xBF" + text}}, {{"a", text}}}));
    const std::string shown = text.substr(0, std::min<std::size_t>(text.find('\n'), 500));
    CHECK(asker.rows({"--added", "needle"}) == Told{"0 a " + shown});
    CHECK(asker.rows({"--removed", "needle"}) == Told());
    CHECK(asker.spans({"needle"}) == Told{shown + " +0 HEAD"});
    CHECK(asker.stories({"needle"}) == Told{shown + " added 0 reformatted 1 reformatted 2"});
  }
}

TEST_CASE("--all-match chooses files, and makes no old line new") {
  const Asker asker(one_after_another({{{"a", "alpha\nalpha early\n"}, {"b", "alpha alone\n"}},
                                       {{"a", "alpha\n"}},
                                       {{"a", "alpha\nbeta\n"}},
                                       {{"a", "alpha\n"}}}));
  const Arguments both = {"--all-match", "-e", "alpha", "-e", "beta"};
  CHECK(asker.rows(joined({"--added"}, both)) == Told{"2 a beta"});
  CHECK(asker.rows(joined({"--removed"}, both)) == Told{"3 a beta"});
  CHECK(asker.spans(both) == Told{"alpha +0 HEAD", "beta +2 -3"});
  CHECK(asker.stories(both) == Told{"alpha added 0", "beta added 2 removed 3"});
  CHECK(asker.trend(both) == Told{"2 2", "3 0"});
}

TEST_CASE("with -a, a range of commits has the answers that text would give") {
  const PlannedHistory text = random_history(41, 30);
  PlannedHistory binary = text;
  for (PlannedCommit& commit : binary) {
    for (auto& [path, content] : commit.files)
      content = content ? std::optional(as_binary(*content)) : content;
  }
  std::array askers{Asker(text), Asker(binary)};
  for (Asker& asker : askers) {
    asker.repo.git({"symbolic-ref", "HEAD", "refs/heads/b29"});
    asker.repo.git({"tag", "v1", "b28"});
  }
  for (const Arguments& scope : std::vector<Arguments>{{"b12..b20"}, {"b9"}, {"--no-walk", "b17"}}) {
    CAPTURE(scope.front());
    const Arguments search = joined({"-a", "nonn"}, scope);
    CHECK(askers[1].rows(joined({"--added"}, search)) == askers[0].rows(joined({"--added"}, search)));
    CHECK(askers[1].rows(joined({"--removed"}, search)) == askers[0].rows(joined({"--removed"}, search)));
    CHECK(askers[1].trend(search) == askers[0].trend(search));
    CHECK(askers[1].spans(search) == askers[0].spans(search));
    const Record got = askers[1].ask("overview", joined({"--story"}, search)).at(0);
    const Record want = askers[0].ask("overview", joined({"--story"}, search)).at(0);
    for (const char* field : {"head_matches", "tags", "branches"}) CHECK(got.text(field) == want.text(field));
    CHECK(askers[1].repo.stoa(joined({"log", "--format=%H"}, search)).output ==
          askers[1]
              .repo.run(joined({"git", "log", "--full-history", "--format=%H", "-a", "-Snonn"}, scope))
              .output);
  }
}

TEST_CASE("with -a, a binary version ends a story, and one that git has pruned is passed over") {
  Asker asker({{"main", {}, {{"a", as_binary("needle\n")}}},
               {"main", {0}, {{"a", as_binary("")}}},
               {"gone", {1}, {{"a", as_binary("needle too\n")}}}});
  output_of(asker.repo, {"index", "-q"});
  asker.repo.git({"branch", "-D", "gone"});
  asker.repo.git({"reflog", "expire", "--expire=now", "--all"});
  asker.repo.git({"gc", "-q", "--prune=now"});
  CHECK(asker.stories({"-a", "needle", "main"}) == Told{"needle added 0 removed 1"});
}

TEST_CASE("a search of an old revision still knows what HEAD and the refs have") {
  const PlannedHistory history = random_history(42, 30);
  const std::vector<Tree> trees = trees_of(history);
  Asker asker(history);
  asker.repo.git({"symbolic-ref", "HEAD", "refs/heads/b20"});
  // Most commits lose their branches, and one gets a tag only after it is indexed.
  for (int commit = 0; commit < 29; ++commit) {
    if (commit % 10 != 0) asker.repo.git({"branch", "-D", 'b' + std::to_string(commit)});
  }
  output_of(asker.repo, {"index", "-q"});
  asker.repo.git({"tag", "late", asker.commits[15]});
  const Record all = asker.ask("overview", {"--story", "on"}).at(0);
  const Record some = asker.ask("overview", {"--story", "on", "b10"}).at(0);
  for (const char* field : {"head_matches", "tags", "branches"}) CHECK(some.text(field) == all.text(field));
  CHECK(some.list("tags") == Told{"late"});
  const std::vector<Record> spans = asker.ask("span", {"--spans", "on", "b10"});
  REQUIRE(spans.size() > 5);
  for (const Record& span : spans) {
    const auto file = trees[20].find(span.path());
    CHECK(span.flag("in_head") ==
          (file != trees[20].end() && std::ranges::count(lines_of(file->second), span.text("text")) > 0));
  }
}

TEST_CASE("stories are truncated only if the limit held one back") {
  const Asker asker(one_after_another({{{"a", "needle 1\nneedle 2\n"}, {"b", "needle 3\nneedle 4\n"}}}));
  const auto is_truncated = [&](const Arguments& options) {
    return asker.ask("summary", joined({"--story", "needle"}, options)).at(0).flag("truncated");
  };
  CHECK(is_truncated({"-m1", "--limit", "1"}));
  CHECK_FALSE(is_truncated({"-m1", "--limit", "2"}));
  CHECK(is_truncated({"--limit", "3"}));
  CHECK_FALSE(is_truncated({"--limit", "4"}));
}

}  // namespace
}  // namespace stoa::test
