// The numbers and names that sum up a search: those of spans, of refs and of the overview.
#include "tests/cli/numbered_history.hpp"

namespace stoa::test {

namespace {

TEST_CASE("spans count each match of a line, and are truncated if the limit leaves out a whole file") {
  const NumberedHistory history({{"main", {}, {{"a", "needle needle\nneedle needle\n"}, {"b", "needle\n"}}},
                                 {"main", {0}, {{"a", "needle needle\n"}}}});
  const Arguments spans = {"grep", "--spans", "needle"};
  CHECK(history.ask(spans, "span", {"path", "commits", "matches"}) == Answers{"a 2 6", "b 2 2"});
  CHECK(history.ask(joined(spans, {"--limit=1"}), "summary", {"matches", "truncated"}) == Answers{"6 true"});
  CHECK(history.ask(joined(spans, {"--limit=2"}), "summary", {"matches", "truncated"}) == Answers{"8 false"});
}

// From 2,000 matching versions on, several threads each sort some of them by path.
TEST_CASE("spans and trends lose no version when threads share the work") {
  constexpr std::size_t commits = 293;
  constexpr std::size_t files = 7;
  PlannedHistory plan;
  for (std::size_t commit = 0; commit < commits; ++commit) {
    plan.push_back({"main", {}, {}});
    if (commit > 0) plan.back().parents = {commit - 1};
    for (std::size_t file = 0; file < files; ++file)
      plan.back().files[std::to_string(file)] = "needle\n" + std::to_string(commit * files + file);
  }
  const NumberedHistory history(plan);
  CHECK(history.ask({"grep", "--spans", "needle"}, "span", {"commits", "added", "removed"}) ==
        Answers(files, "293 [0] []"));
  CHECK(history.ask({"grep", "--trend", "needle"}, "count", {"commit", "matches"}) == Answers{"0 7"});
}

TEST_CASE("--refs with --reflog counts each stash with its untracked files") {
  ScratchRepo repo;
  repo.commit({{"a", "x\n"}});
  for (const Files& work :
       {Files{{"untracked", "needle\n"}}, Files{{"a", "y\n"}}, Files{{"a", "needle\n"}}}) {
    repo.write(work);
    repo.git({"stash", "-q", "-u"});
  }
  CHECK(output_of(repo, {"grep", "--refs", "--reflog", "needle"}) == "refs/stash\nstash@{0}\nstash@{2}\n");
}

TEST_CASE("--refs keeps to a range, and an --exclude holds only for the next group of refs") {
  NumberedHistory history({{"old", {}, {{"a", "needle\n"}}}, {"main", {0}, {{"b", "x\n"}}}});
  CHECK(output_of(history.repo, {"grep", "--refs", "needle", "old..main"}) == "refs/heads/main\n");
  history.repo.git({"tag", "older", "old"});
  CHECK(output_of(history.repo, {"grep", "--refs", "needle", "--exclude=old*", "--branches", "--tags"}) ==
        "refs/heads/main\nrefs/tags/older\n");
}

TEST_CASE("the overview does not call a commit the first if its parent has a match") {
  const NumberedHistory history({{"main", {}, {{"a", "needle\n"}}}, {"main", {0}, {{"b", "x\n"}}}});
  CHECK(output_of(history.repo, {"grep", "--story", "needle", "main^!"})
            .starts_with("Already in " + history.commits[1].substr(0, 7)));
}

}  // namespace

}  // namespace stoa::test
