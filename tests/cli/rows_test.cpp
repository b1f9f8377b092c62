#include <csignal>

#include "tests/cli/checks.hpp"

namespace stoa::test {
namespace {

using namespace std::string_literals;

TEST_CASE("each form of row") {
  ScratchRepo repo;
  const std::string old = repo.commit({{"a.c", "one\n  pin(); pin();\n"}});
  const std::string head = repo.commit({{"a.c", "é pin\npin\n"}, {"b", "none\n"}});
  const std::string newest = head + ":a.c:1:3:é pin\n" + head + ":a.c:2:7:pin\n";
  const std::string oldest = old + ":a.c:2:6:  pin(); pin();\n" + old + ":a.c:2:13:  pin(); pin();\n";

  CHECK(output_of(repo, {"grep", "pin"}) == newest + oldest);
  CHECK(output_of(repo, {"grep", "--spans", "--each", "pin"}) == newest + oldest);
  CHECK(output_of(repo, {"grep", "--vimgrep", "é pin"}) == head + ":a.c:1:1:é pin\n");
  CHECK(output_of(repo, {"grep", "-l", "pin"}) == head + ":a.c\n" + old + ":a.c\n");
  CHECK(output_of(repo, {"grep", "--name-only", "--limit=1", "pin"}) == head + ":a.c\n");
  CHECK(output_of(repo, {"grep", "-c", "pin"}) == head + ":a.c:2\n" + old + ":a.c:1\n");
  CHECK(output_of(repo, {"grep", "-z", "one", "main~"}) == old + ":a.c\0001\0000\0one\n"s);
  CHECK(output_of(repo, {"grep", "-lz", "pin"}) == head + ":a.c\0"s + old + ":a.c\0"s);
  CHECK(output_of(repo, {"grep", "-cz", "none"}) == head + ":b\0001\n"s);
  CHECK(output_of(repo, {"grep", "--limit", "3", "pin"}) == newest + lines_of(oldest)[0] + '\n');
  CHECK(output_of(repo, {"grep", "-l", "--abbrev", "none"}) == head.substr(0, 7) + ":b\n");
  CHECK(output_of(repo, {"grep", "-l", "--abbrev=12", "none"}) == head.substr(0, 12) + ":b\n");
  CHECK(output_of(repo, {"grep", "--fuzzy=1", "pin(); pan();"}) == lines_of(oldest)[0] + '\n');
  CHECK(output_of(repo, {"grep", "-q", "pin"}) == "");

  for (const Arguments& form : std::vector<Arguments>{{}, {"-q"}, {"-c"}, {"--spans"}}) {
    const Outcome outcome = repo.stoa(joined({"grep", "absent"}, form));
    CHECK(outcome.status == 1);
    CHECK(outcome.output + outcome.errors == "");
  }
}

TEST_CASE("context rows join into groups") {
  ScratchRepo repo;
  const std::string head = repo.commit({{"a", "1\nx\n3\nx\n5\n6\n7\n8\nx x"}, {"b", "x\n2\n"}});
  const auto rows = [&](const Arguments& arguments) {
    std::string text;
    for (const std::string& row : lines_of(output_of(repo, joined({"grep"}, arguments)))) {
      text += (row.starts_with(head + ':') ? row.substr(head.size() + 1) : '[' + row + ']') + '|';
    }
    return text;
  };
  CHECK(rows({"-C1", "x"}) ==
        "a-1-0-1|a:2:2:x|a-3-4-3|a:4:6:x|a-5-8-5|[--]|a-8-14-8|a:9:16:x x|a:9:18:x x|[--]|b:1:0:x|b-2-2-2|");
  CHECK(rows({"-B9", "-A0", "-C5", "3"}) == "a-1-0-1|a-2-2-x|a:3:4:3|");
  CHECK(rows({"-A1", "5\n6"}) == "a:5:8:5|a-6-10-6|a-7-12-7|");
  CHECK(rows({"-A1", "--limit=1", "x"}) == "a:2:2:x|a-3-4-3|");
  CHECK(rows({"-B1", "--vimgrep", "6"}) == "a-5-1-5|a:6:1:6|");
}

TEST_CASE("paths are quoted as git quotes them") {
  ScratchRepo repo;
  Files files;
  for (const char* name : {"café", "tab\there", "q\"\\", "\x01\x7f\xff", "new\nline", "a: b"})
    files[name] = "pin\n";
  const std::string head = repo.commit(files);
  for (const char* setting : {"true", "false"}) {
    repo.git({"config", "core.quotePath", setting});
    CHECK(output_of(repo, {"grep", "-l", "pin"}) == repo.git({"grep", "-l", "pin", head}) + '\n');
  }
  CHECK(output_of(repo, {"grep", "-lz", "pin"}) == repo.git({"grep", "-lz", "pin", head}));
}

TEST_CASE("long answers") {
  ScratchRepo repo;
  const std::vector<std::string> commits =
      repo.load({{"main", {}, {{"a", std::string(40'000, 'x')}}}, {"main", {0}, {{"b", "y"}}}});

  SUBCASE("are whole, though one file's rows outgrow every buffer") {
    const std::vector<std::string> rows = lines_of(output_of(repo, {"grep", "x"}));
    REQUIRE(rows.size() == 80'000);
    std::size_t in_place = 0;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      in_place +=
          rows[k].starts_with(commits[1 - k / 40'000] + ":a:1:" + std::to_string(k % 40'000) + ":x") ? 1 : 0;
    }
    CHECK(in_place == rows.size());
  }
  SUBCASE("end in silence when the reader goes") {
    Process search = repo.start_stoa({"grep", "x"});
    CHECK(search.read_line().starts_with(commits[1]));
    search.close_output();
    const Outcome outcome = search.wait();
    CHECK(outcome.status == 128 + SIGPIPE);
    CHECK(outcome.errors == "");
  }
  SUBCASE("end in silence even if SIGPIPE is ignored") {
    const Outcome outcome =
        repo.run({"sh", "-c", "trap '' PIPE; \"$0\" grep x | head -c 1", required_variable("STOA")});
    CHECK(outcome.output.size() == 1);
    CHECK(outcome.errors == "");
  }
  SUBCASE("fail aloud when the disk is full") {
    const Outcome outcome = repo.run({"sh", "-c", "\"$0\" grep y >/dev/full", required_variable("STOA")});
    CHECK(outcome.status == 2);
    CHECK_HAS(outcome.errors, "cannot write the output");
  }
}

}  // namespace
}  // namespace stoa::test
