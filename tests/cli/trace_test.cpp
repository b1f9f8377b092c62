#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

TEST_CASE("trace names the origins of a text") {
  ScratchRepo repo;
  const std::string first = "first line of the oldest file\nsecond line of it\n";
  const std::string second = "a line from another file, which came later";
  const std::string old = repo.commit({{"old.c", "top!" + first}});
  const std::string head = repo.commit({{"old.c", std::nullopt}, {"new.c", '\n' + second + '!'}});
  const std::string text = first + "@@@\n@" + second + '\n';
  repo.write({{"pasted", text}});

  const std::string rows = old + ":old.c:1:4:0:48\n" + head + ":new.c:2:1:53:42\n";
  CHECK(output_of(repo, {"trace", "pasted"}) == rows);
  CHECK(output_of(repo, {"trace", "-"}, {.input = "\xef\xbb\xbf" + text}) == rows);
  CHECK(output_of(repo, {"trace", "--each", "pasted"}, plain_terminal()) == rows);
  CHECK(output_of(repo, {"trace", "--min-length", "43", "pasted"}) == lines_of(rows)[0] + '\n');
  CHECK(output_of(repo, {"trace", "pasted", "HEAD~"}) == lines_of(rows)[0] + '\n');
  CHECK(output_of(repo, {"trace", "pasted", "--", "new.c"}) == lines_of(rows)[1] + '\n');

  const Record summary = only_record(output_of(repo, {"trace", "--json", "pasted"}), "summary");
  CHECK(summary.number("matches") == 2);
  CHECK(summary.number("found_bytes") == 90);
  CHECK(summary.number("query_bytes") == text.size());

  const std::string view = output_of(repo, {"trace", "pasted"}, plain_terminal());
  const std::vector<std::string> lines = lines_of(view);
  REQUIRE(lines.size() == 10);
  CHECK(lines[1] == old.substr(0, 7) + " old.c:2   2 │ second line of it");
  CHECK(lines[2] == "                  3 │ @@@");
  CHECK(lines[3] == head.substr(0, 7) + " new.c:2 ~ 4 │ @" + second);
  CHECK(lines[5] == old.substr(0, 7) + " 2020-09-13 Author One: change");
  CHECK(lines[8] == "Found 93% of the text: 90 of 96 bytes, in 2 stretches.");
  CHECK(output_of(repo, {"trace", "--annotate", "pasted"}) == view);

  const Launch runs_on{.input = first + "unknown, but for its end\n" + second};
  repo.commit({{"other.c", "end\n" + second}});
  CHECK_HAS(output_of(repo, {"trace", "--annotate", "-"}, runs_on), "\n                    3 │ unknown");

  const Outcome nothing = repo.stoa({"trace", "--min-length=99", "pasted"}, plain_terminal());
  CHECK(nothing.status == 1);
  CHECK(nothing.output == "");
  CHECK_HAS(nothing.errors, "--min-length");
  CHECK_HAS(complaint_of(repo, {"trace", "-"}), "empty");
}

TEST_CASE("trace passes over a file that is in the index, once the size limit is lowered below it") {
  const std::string line = "a line that is long enough to be traced to its origin";
  ScratchRepo repo;
  repo.commit({{"large", filler("a") + line}});
  const std::string later = repo.commit({{"small", line}});
  output_of(repo, {"index", "-q"});
  repo.git({"config", "stoa.maxFileSize", "100"});
  CHECK(repo.stoa({"trace", "-"}, {.input = line}).output == later + ":small:1:0:0:53\n");
}

TEST_CASE("trace --ignore-space gives two stretches in full where they overlap") {
  const std::string shared = "the second line, which is in both of the files\n";
  const std::string first = "the first line, which only the one file has got\n" + shared;
  const std::string second = shared + "the third line, which only the other file has\n";
  ScratchRepo repo;
  const std::string commit = repo.commit({{"one", first}, {"other", second}});
  CHECK(output_of(repo, {"trace", "--ignore-space", "-"}, {.input = first + second.substr(shared.size())}) ==
        commit + ":one:1:0:0:94\n" + commit + ":other:1:0:48:92\n");
}

}  // namespace
}  // namespace stoa::test
