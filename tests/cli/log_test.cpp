#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// Returns whether git printed anything.
bool check_against_git(const ScratchRepo& repo, const std::string& snippet, const Arguments& options,
                       const Arguments& revisions = {}, const Arguments& paths = {},
                       const Launch& launch = {}) {
  const Arguments scope = joined(joined(revisions, {"--"}), paths);
  Arguments by_git{"git", "log", "--full-history", "--no-textconv", "-S" + snippet};
  if (revisions.empty()) by_git.emplace_back("--all");
  const Outcome want = repo.run(joined(joined(by_git, options), scope), launch);
  const Arguments arguments = joined(joined({"log", "-e", snippet}, options), scope);
  const Outcome got = repo.stoa(arguments, launch);
  INFO(command_line(arguments));
  REQUIRE(want.errors == "");
  CHECK(got.errors == "");
  CHECK(got.output == want.output);
  CHECK(got.status == (want.output.empty() ? 1 : 0));
  return !want.output.empty();
}

TEST_CASE("log prints git's bytes") {
  ScratchRepo repo;
  const PlannedHistory history = random_history(7, 50);
  repo.load(history);
  repo.git({"checkout", "-q", "b49"});
  const std::string common = "while (n) {";

  std::size_t found = 0;
  for (const std::string& snippet : random_snippets(7, history, 8)) {
    found += check_against_git(repo, snippet, {"--oneline"}) ? 1 : 0;
    check_against_git(repo, snippet, {"-m", "-C", "-B", "--raw"});
  }
  CHECK(found > 4);
  CHECK_FALSE(check_against_git(repo, "absent", {"-p"}));
  CHECK_FALSE(check_against_git(repo, common, {"--author", "Nobody"}));
  CHECK_FALSE(check_against_git(repo, common, {"-n0"}));

  for (const Arguments& options : std::vector<Arguments>{{},
                                                         {"-pwU1"},
                                                         {"--stat", "--stat-width", "50", "--date", "iso"},
                                                         {"--format=%h %p %d", "--reverse"},
                                                         {"-n", "3"},
                                                         {"-4", "--name-status"},
                                                         {"--skip", "7", "-n2"},
                                                         {"--reverse", "--max-count=9"},
                                                         {"--author", "One", "--grep=chan", "--no-merges"},
                                                         {"--since=1600001500", "--until", "1600002500"},
                                                         {"--topo-order"},
                                                         {"--date-order"},
                                                         {"--author-date-order"},
                                                         {"--cc"}}) {
    CHECK(check_against_git(repo, common, options));
  }
  CHECK(check_against_git(repo, common, {"--first-parent", "-p"}, {"HEAD"}));
  CHECK(check_against_git(repo, common, {"--ancestry-path"}, {"b20..b49"}));
  CHECK(check_against_git(repo, common, {}, {"b40", "b30", "^b10"}));
  CHECK(check_against_git(repo, common, {}, {"--exclude=b4*", "--branches", "--not", "b12"}));
  CHECK(check_against_git(repo, common, {"--stat"}, {}, {"src", ":!*.c"}));
  CHECK(check_against_git(repo, common, {"--full-diff", "--raw"}, {}, {"a"}));
  CHECK(check_against_git(repo, common, {"--oneline"}, {}, {}, {.terminal_columns = 80}));
  CHECK(output_of(repo, {"log", "-S", common}) == output_of(repo, {"log", common}));
}

TEST_CASE("log reaches lost commits only when asked") {
  ScratchRepo repo;
  repo.commit({{"a", "base\n"}});
  const std::string lost = repo.commit({{"a", "needle\n"}});
  repo.git({"reset", "-q", "--hard", "HEAD~"});
  CHECK(check_against_git(repo, "needle", {}, {lost}));
  CHECK(check_against_git(repo, "needle", {"--reflog"}));
  CHECK_FALSE(check_against_git(repo, "needle", {}));
}

TEST_CASE("log refuses what it cannot honour") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  for (const char* option :
       {"--graph", "--follow", "-g", "-Gx", "-pi", "--format=%S", "--diff-merges=remerge"}) {
    CHECK_HAS(complaint_of(repo, {"log", option, "needle"}), "cannot honour");
  }
  CHECK_HAS(complaint_of(repo, {"log", "--parents", "needle", "a"}), "cannot honour");
  CHECK_HAS(complaint_of(repo, {"log", "--mistake", "needle"}), "--mistake");
  CHECK_HAS(complaint_of(repo, {"log", "--mistake", "absent"}), "--mistake");
  CHECK_HAS(complaint_of(repo, {"log", "needle", "--author"}), "needs a value");
  CHECK_HAS(complaint_of(repo, {"log", "-n", "few", "needle"}), "whole number");
  CHECK_HAS(complaint_of(repo, {"log", "needle", "nowhere"}), "nowhere");
  CHECK_HAS(complaint_of(repo, {"log", "-ea", "-eb"}), "one snippet");
  CHECK_HAS(complaint_of(repo, {"log", ""}), "empty");
  CHECK_HAS(complaint_of(repo, {"log", "--snippet-file", "-"}, {.input = std::string(1 << 17, 'x')}),
            "command line");
}

}  // namespace
}  // namespace stoa::test
