// --refs, --trend and stories on random histories with merges, against brute force.
#include <algorithm>
#include <random>
#include <set>
#include <utility>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

/// A random history, of which each commit is also a branch.
struct Sample {
  explicit Sample(std::uint32_t seed)
      : history(random_history(seed, 50)), trees(trees_of(history)), commits(repo.load(history)) {
    repo.git({"symbolic-ref", "HEAD", "refs/heads/b49"});
  }

  std::vector<Record> ask(const std::string& type, const Arguments& arguments) const {
    const Outcome outcome = repo.stoa(joined({"grep", "--json"}, arguments));
    REQUIRE_MESSAGE(outcome.status < 2, outcome.errors);
    return records_in(outcome.output, type);
  }
  std::size_t number_of(const std::string& commit) const {
    return static_cast<std::size_t>(std::ranges::find(commits, commit) - commits.begin());
  }

  ScratchRepo repo;
  PlannedHistory history;
  std::vector<Tree> trees;
  std::vector<std::string> commits;
};

std::size_t matches_of(const std::string& snippet, const Tree& tree) {
  std::size_t matches = 0;
  for (const auto& [path, text] : tree) {
    for (std::size_t at = text.find(snippet); at != std::string::npos; at = text.find(snippet, at + 1))
      ++matches;
  }
  return matches;
}

/// Checks that each event's line is where it says, and returns their paths and texts.
std::set<std::pair<std::string, std::string>> lines_in_events(const Sample& sample,
                                                              const std::vector<Record>& stories) {
  std::set<std::pair<std::string, std::string>> lines;
  for (const Record& story : stories) {
    std::size_t last = 0;
    for (std::size_t next = 0; story.has("events." + std::to_string(next) + ".kind"); ++next) {
      const std::string event = "events." + std::to_string(next) + '.';
      const std::size_t holder =
          sample.number_of(story.text(event + (story.has(event + "parent") ? "parent" : "commit")));
      const std::string& path = story.text(event + "path");
      REQUIRE(lines_of(sample.trees.at(holder).at(path)).at(story.number(event + "line") - 1) ==
              story.text(event + "text"));
      REQUIRE(std::exchange(last, sample.number_of(story.text(event + "commit"))) <=
              sample.number_of(story.text(event + "commit")));
      lines.emplace(path, story.text(event + "text"));
    }
    REQUIRE(story.text("events.0.kind") == "added");
    REQUIRE(story.flag("in_head") == (story.text("newest.commit") == sample.commits.back()));
  }
  return lines;
}

TEST_CASE("the refs that match and the trend are those of the trees") {
  for (const std::uint32_t seed : {31, 32}) {
    Sample sample(seed);
    for (const std::string snippet : {"nonn", "2;on", "{\n}\nw"}) {
      std::vector<std::string> want;
      for (std::size_t commit = 0; commit < sample.trees.size(); ++commit) {
        if (const std::size_t matches = matches_of(snippet, sample.trees[commit]))
          want.push_back("refs/heads/b" + std::to_string(commit) + ' ' + std::to_string(matches));
      }
      std::vector<std::string> got;
      for (const Record& ref : sample.ask("ref", {"--refs", snippet}))
        got.push_back(ref.text("ref") + ' ' + ref.text("matches"));
      CHECK(got == want);
      CHECK_FALSE(got.empty());

      want.clear();
      for (std::size_t commit = 45;; commit = sample.history[commit].parents.front()) {
        const std::vector<std::size_t>& parents = sample.history[commit].parents;
        const std::size_t matches = matches_of(snippet, sample.trees[commit]);
        if (matches != (parents.empty() ? 0 : matches_of(snippet, sample.trees[parents.front()])))
          want.insert(want.begin(), sample.commits[commit] + ":2020-09-13:" + std::to_string(matches));
        if (parents.empty()) break;
      }
      CHECK(lines_of(sample.repo.stoa({"grep", "--trend", snippet, "b45"}).output) == want);
    }
  }
}

TEST_CASE("refs come in git's order of versions, and options narrow them") {
  ScratchRepo repo;
  const std::string commit = repo.commit({{"a", "needle\n"}});
  std::mt19937 random(1);
  std::set<std::string> names = {"v1.0", "v1.0-rc1", "old/v1"};
  while (names.size() < 300) {
    std::string name = "v";
    for (std::size_t size = 1 + random() % 5; size > 0; --size) name += "00019-a"[random() % 7];
    names.insert(name);
  }
  std::string updates;
  for (const std::string& name : names)
    updates.append("create refs/tags/").append(name).append(" ").append(commit) += '\n';
  repo.git({"update-ref", "--stdin"}, updates);
  for (int round = 0; round < 2; ++round) {
    CHECK(output_of(repo, {"grep", "--refs", "needle"}) ==
          repo.git({"for-each-ref", "--sort=version:refname", "--format=%(refname)"}) + '\n');
    repo.git({"config", "versionsort.suffix", "-rc"});
  }
  repo.git({"branch", "late"});
  CHECK(output_of(repo, {"grep", "--refs", "--branches", "--tags=old", "needle"}) ==
        "refs/heads/late\nrefs/heads/main\nrefs/tags/old/v1\n");
  CHECK(repo.stoa({"grep", "-q", "--refs", "--remotes", "needle"}).status == 1);
}

TEST_CASE("a name that is both a tag and a branch earns git's warning, once, in every command") {
  ScratchRepo repo;
  repo.commit({{"a", filler("a") + "needle\n"}});
  repo.git({"tag", "main"});
  repo.commit({{"b", "needle\n"}});
  for (const Arguments& words : std::vector<Arguments>{{"grep", "needle", "main"},
                                                       {"grep", "needle", "main...HEAD"},
                                                       {"grep", "needle", "--author=Author", "HEAD", "^main"},
                                                       {"grep", "needle", "main", "--repo", "."},
                                                       {"log", "needle", "main"},
                                                       {"log", "needle", "--since=2001-01-01", "main"},
                                                       {"log", "needle", "--graph", "main"},
                                                       {"story", "a:1", "main"},
                                                       {"files", "--revision", "main"},
                                                       {"trace", "a", "main"}}) {
    INFO(command_line(words));
    const Outcome outcome = repo.stoa(words);
    CHECK(outcome.status == 0);
    CHECK_HAS(outcome.errors, "warning: refname 'main' is ambiguous.");
    CHECK(lines_of(outcome.errors).size() == 1);
  }
  CHECK(lines_of(output_of(repo, {"grep", "needle", "refs/heads/main"})).size() == 3);
  repo.git({"config", "core.warnAmbiguousRefs", "false"});
  CHECK(lines_of(output_of(repo, {"grep", "needle", "main"})).size() == 1);
}

TEST_CASE("stories lose no span, and their events are true") {
  for (const std::uint32_t seed : {36, 37, 38}) {
    const Sample sample(seed);
    for (const Arguments& search : std::vector<Arguments>{{"on"},
                                                          {"while"},
                                                          {"{\nn"},
                                                          {"on", "b30..b45"},
                                                          {"on", "--first-parent", "b49"},
                                                          {"no", "--", "src"}}) {
      INFO(seed, " ", command_line(search));
      const auto told = lines_in_events(sample, sample.ask("story", joined({"--story"}, search)));
      const std::vector<Record> spans = sample.ask("span", joined({"--spans"}, search));
      REQUIRE(spans.size() > 5);
      for (const Record& span : spans) REQUIRE(told.contains({span.path(), span.text("text")}));
    }
  }
}

TEST_CASE("the story of any line holds that line") {
  const Sample sample(39);
  std::mt19937 random(39);
  for (int round = 0; round < 40; ++round) {
    const std::size_t commit = random() % sample.trees.size();
    const Tree& tree = sample.trees[commit];
    const auto& [path, text] = *std::next(tree.begin(), static_cast<std::ptrdiff_t>(random() % tree.size()));
    const std::vector<std::string> lines = lines_of(text);
    const std::size_t line = random() % lines.size();
    const std::string output = output_of(
        sample.repo, {"story", "--json", path + ':' + std::to_string(line + 1), sample.commits[commit]});
    REQUIRE(lines_in_events(sample, {only_record(output, "story")}).contains({path, lines[line]}));
  }
}

}  // namespace
}  // namespace stoa::test
