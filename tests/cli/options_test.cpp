#include <utility>
#include <vector>

#include "tests/cli/checks.hpp"
#include "tests/support/oracle.hpp"

namespace stoa::test {
namespace {

TEST_CASE("a mistake is named, with the likeliest correction") {
  const ScratchRepo repo;
  const std::vector<std::pair<Arguments, std::string>> mistakes{
      {{}, "no command"},
      {{"gerp", "x"}, "did you mean 'grep'?"},
      {{"parse_header"}, "git stoa grep SNIPPET"},
      {{"-i", "grep", "x"}, "options follow the command"},
      {{"-C"}, "-C needs a value"},
      {{"-C", "nowhere", "status"}, "cannot change to 'nowhere'"},
      {{"help", "trcae"}, "did you mean 'trace'?"},
      {{"grep"}, "no snippet"},
      {{"grep", ""}, "empty"},
      {{"grep", "--jso", "x"}, "did you mean '--json'?"},
      {{"grep", "--ignore-csae", "x"}, "did you mean '--ignore-case'?"},
      {{"grep", "--no-such-thing=1", "x"}, "unknown option '--no-such-thing'"},
      {{"grep", "-iy", "x"}, "put -e before"},
      {{"grep", "-verbose", "x"}, "put -e before"},
      {{"grep", "-iv", "x"}, "'-v' is an option of git grep"},
      {{"grep", "--max-depth=1", "x"}, "'--max-depth' is an option of git grep"},
      {{"grep", "--stat", "x"}, "'--stat' is an option of git log"},
      {{"grep", "x", "-ie"}, "-e needs a value"},
      {{"grep", "x", "--limit"}, "--limit needs a value"},
      {{"grep", "--limit", "-1", "x"}, "whole number"},
      {{"grep", "--limit=99999999999999999999", "x"}, "whole number"},
      {{"grep", "--abbrev=2", "x"}, "from 4 to 64"},
      {{"grep", "--color=sometimes", "x"}, "always, never or auto"},
      {{"grep", "--exact=yes", "x"}, "--exact"},
      {{"grep", "-E", "--fuzzy", "1", "x"}, "cannot be used together"},
      {{"grep", "--spans", "-z", "x"}, "cannot be used together"},
      {{"grep", "-E", "open("}, "missing )"},
      {{"grep", "-f", "absent"}, "cannot read 'absent'"},
      {{"grep", "--snippet-file", "."}, "cannot read '.'"},
      {{"grep", "-f", "-"}, "holds no snippet"},
      {{"index", "main"}, "takes no argument"},
      {{"index", "--threads", "many"}, "whole number"},
      {{"trace"}, "no file"},
      {{"\033[2J"}, "\\x1b[2J"},
  };
  for (const auto& mistake : mistakes) {
    const std::string complaint = complaint_of(repo, mistake.first);
    CHECK_HAS(complaint, mistake.second);
  }
  CHECK_FALSE(std::filesystem::exists(repo.path() / ".git/stoa"));
  CHECK_HAS(complaint_of(repo, {"grep", "x"}, {.folder = ".."}), "repository");
}

TEST_CASE("words are read as git reads them") {
  ScratchRepo repo;
  const std::string head = repo.commit({{"a", "one\nrun --json -- Always\nthree\n"}});
  const auto row = [&](int offset) {
    return head + ":a:2:" + std::to_string(offset) + ":run --json -- Always\n";
  };

  CHECK(output_of(repo, {"grep", "-e", "--json"}) == row(8));
  CHECK(output_of(repo, {"grep", "-ie", "--JSON"}) == row(8));
  CHECK(output_of(repo, {"grep", "-e--json"}) == row(8));
  CHECK(output_of(repo, {"grep", "-e", "--", "--", "a"}) == row(8) + row(15));
  CHECK(output_of(repo, {"grep", "--", "--json", "main", "--", "a"}) == row(8));
  CHECK(output_of(repo, {"grep", "ALWAYS", "-iw"}) == row(18));
  CHECK(output_of(repo, {"grep", "-nFIHr", "--all", "--full-name", "--no-textconv", "run"}) == row(4));
  CHECK(output_of(repo, {"grep", "-E", "-F", "-e", "r.n", "-e", "run"}) == row(4));
  CHECK(output_of(repo, {"-C", "..", "-C", "", "-C", "repo", "grep", "run"}) == row(4));
  CHECK_HAS(output_of(repo, {"grep", "-i", "--color", "always"}), "\033[1;31mAlways\033[m");
  CHECK(output_of(repo, {"grep", "-1", "run"}) == output_of(repo, {"grep", "-iC1", "RUN"}));

  repo.write({{"list", "three\r\n\nrun\n"}});
  CHECK(grep_rows(repo, {"-f", "list", "-e", "one"}).size() == 3);
  CHECK(grep_rows(repo, {"--snippet-file", "-"}, {.input = "Always\nthree\n"}).size() == 1);
}

TEST_CASE("operands are revisions, then paths") {
  ScratchRepo repo;
  repo.commit({{"src/a.c", "needle\n"}, {"doc/b.md", "needle\n"}});
  repo.git({"tag", "v1"});
  repo.git({"checkout", "-q", "-b", "side"});
  repo.commit({{"side", "needle\n"}});
  repo.git({"checkout", "-q", "--detach"});
  repo.commit({{"loose", "needle\n"}});

  for (const Arguments& revisions : std::vector<Arguments>{{"--all", "^main"},
                                                           {"--branches"},
                                                           {"--branches=s*"},
                                                           {"--tags"},
                                                           {"--all", "--not", "--branches"}}) {
    INFO(command_line(revisions));
    CHECK(difference(grep_rows(repo, joined({"needle"}, revisions)),
                     Oracle(repo, revisions).rows("needle")) == "");
  }
  CHECK(grep_rows(repo, {"needle", "main", "src"}).size() == 1);
  CHECK(grep_rows(repo, {"needle", "*.md", "loose"}).size() == 4);
  CHECK(grep_rows(repo, {"needle", "side", "--"}).size() == 5);
  CHECK_HAS(complaint_of(repo, {"grep", "needle", "side"}), "both a revision and a path");
  CHECK_HAS(complaint_of(repo, {"grep", "needle", "nowhere"}), "nowhere");
  CHECK_HAS(complaint_of(repo, {"grep", "needle", "--remotes"}), "no ref matches --remotes");
}

}  // namespace
}  // namespace stoa::test
