// What a story says of histories whose truth is known, and how a terminal shows it.
#include <algorithm>

#include "tests/cli/story_checks.hpp"

namespace stoa::test {
namespace {

std::string function_with(const std::string& statement, const std::string& indent = "  ") {
  return "int fetch_quota(struct account *owner) {\n" + indent + "audit(owner, \"quota was asked for\");\n" +
         indent + statement + '\n' + indent + "return remaining;\n}\n";
}

constexpr const char* first_text = "int remaining = owner->allowance - spent(owner);";
constexpr const char* later_text = "long remaining = owner->allowance - spent(owner, today);";

Strings a_whole_life(ScratchRepo& repo) {
  std::string windows;
  for (const std::string& line : lines_of(function_with(later_text, "\t"))) windows += line + "\r\n";
  return {repo.commit({{"a.c", filler("a") + function_with(first_text)}, {"b.c", filler("b")}}),
          repo.commit({{"a.c", std::nullopt}, {"src/a.c", filler("a", 41) + function_with(first_text)}}),
          repo.commit({{"src/a.c", filler("a") + function_with(first_text, "\t")}}),
          repo.commit({{"src/a.c", filler("a") + function_with(later_text, "\t")}}),
          repo.commit({{"src/a.c", filler("a") + windows}}),
          repo.commit({{"src/a.c", filler("a")}, {"b.c", windows + filler("b")}}),
          repo.commit({{"b.c", filler("b")}})};
}

TEST_CASE("a line is followed through a rename, reformatting, an edit and a move") {
  ScratchRepo repo;
  const Strings commits = a_whole_life(repo);
  const Strings life = {"added 0 a.c",      "moved 1 src/a.c",       "reformatted 2 src/a.c",
                        "edited 3 src/a.c", "reformatted 4 src/a.c", "moved 5 b.c",
                        "removed 6 b.c"};
  CHECK(events_of(story_of(repo, {"grep", "--story", "allowance"}), commits) == life);
  CHECK(events_of(
            only_record(output_of(repo, {"grep", "--json", "--story", "allowance", "--", "b.c"}), "story"),
            commits) == life);
  CHECK(events_of(story_of(repo, {"story", "a.c:43", commits[2]}, {.folder = "src"}), commits) == life);
  CHECK(events_of(story_of(repo, {"story", ":/b.c:3", "HEAD~"}, {.folder = "src"}), commits) == life);
  CHECK(story_of(repo, {"grep", "--story", "today"}).text("events.0.was") == '\t' + std::string(first_text));
  CHECK(story_of(repo, {"grep", "--story", "(owner);"}).text("events.3.became") ==
        '\t' + std::string(later_text));
}

TEST_CASE("a copy, a stranger and an equal line each have their own story") {
  ScratchRepo repo;
  const std::string copy = "int remaining_days = owner->allowance - elapsed(owner);\n  ";
  const Strings commits = {
      repo.commit({{"a", filler("a") + function_with(first_text) + "// FIXME close the socket\n"}}),
      repo.commit({{"a", filler("a") + function_with(copy + later_text)}, {"b", "puts(\"FIXME\");\n"}}),
      repo.commit({{"a", "  return remaining;\n" + filler("a") + function_with(copy + later_text)}}),
      repo.commit({{"a", "  return remaining;\n" + filler("a")}})};
  const auto stories = [&](const std::string& snippet) {
    std::vector<Strings> all;
    for (const Record& story : records_in(output_of(repo, {"grep", "--story", "--json", snippet}), "story"))
      all.push_back(events_of(story, commits));
    return all;
  };
  CHECK((stories("allowance") ==
         std::vector<Strings>{{"added 0 a", "edited 1 a", "removed 3 a"}, {"added 1 a", "removed 3 a"}}));
  CHECK((stories("FIXME") == std::vector<Strings>{{"added 0 a", "removed 1 a"}, {"added 1 b"}}));
  CHECK((stories("return remaining") == std::vector<Strings>{{"added 0 a", "removed 3 a"}, {"added 2 a"}}));
}

TEST_CASE("a merge moves a line that one side adds to a file that the other renames") {
  const std::string before = filler("a");
  const std::string after = before + function_with(first_text);
  for (const bool renames_first : {true, false}) {
    ScratchRepo repo;
    const Strings commits =
        repo.load({{"main", {}, {{"old", before}}},
                   {"adds", {0}, {{"old", after}}},
                   {"renames", {0}, {{"old", std::nullopt}, {"new", before}}},
                   {"main",
                    renames_first ? std::vector<std::size_t>{2, 1} : std::vector<std::size_t>{1, 2},
                    {{"old", std::nullopt}, {"new", after}}}});
    for (const Arguments& question :
         {Arguments{"grep", "--story", "allowance"}, Arguments{"story", "new:43", "main"}})
      CHECK(events_of(story_of(repo, question), commits) == Strings{"added 1 old", "moved 3 new"});
  }
}

TEST_CASE("a merge that takes another history in as a folder moves its lines") {
  ScratchRepo repo;
  const Strings commits = repo.load({{"main", {}, {{"own", filler("a")}}},
                                     {"other", {}, {{"tool", function_with(first_text)}}},
                                     {"main", {0, 1}, {{"part/tool", function_with(first_text)}}}});
  CHECK(events_of(story_of(repo, {"story", "tool:3", "other"}), commits) ==
        Strings{"added 1 tool", "moved 2 part/tool"});
}

TEST_CASE("a version that was not searched ends no story") {
  ScratchRepo repo;
  const Strings commits = {repo.commit({{"a", "needle\n"}}),
                           repo.commit({{"a", std::string("\0needle\n", 8)}})};
  CHECK(events_of(story_of(repo, {"grep", "--story", "needle"}), commits) == Strings{"added 0 a"});
  CHECK(events_of(story_of(repo, {"story", "a:1", "HEAD~"}), commits) == Strings{"added 0 a"});
  CHECK(repo.stoa({"grep", "--removed", "needle"}).status == 1);
  CHECK_LACKS(output_of(repo, {"grep", "--story", "needle"}), "Last gone");
  CHECK_HAS(complaint_of(repo, {"story", "a:1"}), "was not searched");
}

TEST_CASE("a story goes on through a change of encoding") {
  ScratchRepo repo;
  const Strings commits = {repo.commit({{"a", "top\ncaf\xe9 needle\n"}}),
                           repo.commit({{"a", "top\ncaf\xc3\xa9 needle\n"}}),
                           repo.commit({{"a", std::string("\xff\xfe"
                                                          "c\0a\0f\0\xe9\0 \0n\0e\0e\0d\0l\0e\0\n\0",
                                                          26)}})};
  const Record story = story_of(repo, {"story", "a:1"});
  CHECK(story.text("events.0.commit") == commits[0]);
  CHECK(story.text("events.0.text") == "café needle");
  CHECK(story.text("text") == "café needle");
}

TEST_CASE("story counts lines in the work tree, and names a mistake") {
  ScratchRepo repo;
  const std::string commit = repo.commit({{"a", "one\ntwo\n"}});
  repo.write({{"a", "new\r\n one\r\ntwo\r\n"}, {"untracked", "text\n"}});
  CHECK(story_of(repo, {"story", (repo.path() / "a:3").native()}).text("events.0.commit") == commit);
  for (const std::string place : {"a:1", "a:2", "untracked:1"}) {
    const Outcome outcome = repo.stoa({"story", place});
    CHECK(contains(outcome.output, "added") == (place == "a:2"));
    CHECK(outcome.status == 1);
    CHECK_HAS(outcome.errors, "not committed");
  }
  for (const auto& mistake :
       std::vector<std::pair<Arguments, std::string>>{{{"a"}, "PATH:LINE"},
                                                      {{"a:0"}, "counted from 1"},
                                                      {{"a:99999999999"}, "counted from 1"},
                                                      {{"a:4"}, "has 3 lines"},
                                                      {{"a:3", "HEAD"}, "has 2 lines"},
                                                      {{"b:1"}, "no file 'b'"},
                                                      {{"b:1", "HEAD"}, "no file 'b'"},
                                                      {{"../a:1"}, "outside"},
                                                      {{"a:1", "HEAD:a"}, "one commit"},
                                                      {{"a:1", "HEAD", "HEAD"}, "one revision"}})
    CHECK_HAS(complaint_of(repo, joined({"story"}, mistake.first)), mistake.second);
}

TEST_CASE("a terminal gets an overview, then code before the rest, with equal lines and long lives folded") {
  ScratchRepo repo;
  Strings ids = {repo.commit({{"CHANGES", "allowance is new\n"}})};
  std::ranges::copy(a_whole_life(repo), std::back_inserter(ids));
  const std::string thrice = "check allowance\ncheck allowance\ncheck allowance\n";
  repo.commit({{"t/1", "check allowance\n"}, {"t/2", ' ' + thrice}, {"t/3", thrice + thrice}});
  for (const std::size_t number : {1, 2, 3})
    repo.git({"tag", "v1." + std::to_string(number + 7), ids[number]});
  for (std::string& id : ids) id = id.substr(0, 7) + " 2020-09-13 Author One: change";
  const Strings lines = lines_of(output_of(repo, {"grep", "allowance"}, plain_terminal()));
  REQUIRE(lines.size() == 25);
  CHECK(Strings(lines.begin(), lines.begin() + 16) ==
        Strings{"First      " + ids[0], "           CHANGES:1: allowance is new",
                "HEAD       11 matches in 4 files", "Tags       3 of 3: v1.8 to v1.10", "Branches   main", "",
                "b.c  not in HEAD; tags v1.8 to v1.10", "     3: " + std::string(later_text),
                "  added    " + ids[1], "           a.c: " + std::string(first_text), "  moved    " + ids[2],
                "           to src/a.c", "           reformatted 2 times, edited once, 2020-09-13",
                "  moved    " + ids[6], "           to b.c", "  removed  " + ids[7]});
  CHECK(lines[17] == "t/1  in HEAD; in no tag");
  CHECK(lines[20] == "           and 9 equal lines in 2 files, in 2 still in HEAD");
  CHECK(lines[22].starts_with("CHANGES"));
  CHECK_HAS(output_of(repo, {"grep", "spent("}, plain_terminal()), "Last gone  " + ids[7]);
  CHECK(output_of(repo, {"grep", "--refs", "spent("}, plain_terminal()) ==
        "Tags       3 of 3: v1.8 to v1.10\n");
  CHECK_HAS(output_of(repo, {"grep", "--trend", "allowance"}, plain_terminal()),
            "11 matches in 4 files after 4 changes");
  CHECK_HAS(output_of(repo, {"grep", "--removed", "today"}, plain_terminal()),
            ids[7] + "\n  - b.c:3: long remaining");
  CHECK_HAS(repo.stoa({"grep", "--refs", "--branches", "spent("}, plain_terminal()).errors,
            "occurs in the history");
}

TEST_CASE("of the lines of one commit a declaration comes first, and a range of tags ends in a release") {
  ScratchRepo repo;
  repo.commit({{"a.py", "from b import fetch\nprint(fetch())\n"}, {"b.py", "# fetch it\ndef fetch():\n"}});
  for (const char* tag : {"v1-rc1", "v1-rc2", "v1"}) repo.git({"tag", tag});
  const Strings lines = lines_of(output_of(repo, {"grep", "--story", "fetch"}));
  CHECK(lines.at(1) == "           b.py:2: def fetch():");
  CHECK(lines.at(3) == "Tags       3 of 3: v1-rc1 to v1");
  CHECK(lines.at(7) == "     2: def fetch():");
}

TEST_CASE("trace gives each line its own birth, however it is spaced") {
  ScratchRepo repo;
  const std::string born = repo.commit({{"a", filler("a") + function_with(first_text)}});
  const std::string last =
      repo.commit({{"a", function_with(later_text + std::string("\n\n  refresh_cache(remaining);"))}});
  const std::string plain = read_file(repo.path() / "a");
  const std::string rows = born + ":a:41:1\n" + born + ":a:42:2\n" + born + ":a:43:3\n" + last + ":a:5:5\n" +
                           born + ":a:44:6\n" + born + ":a:45:7\n";
  CHECK(output_of(repo, {"trace", "--lines", "-"}, {.input = plain}) == rows);
  std::string respaced;
  for (const char byte : plain) respaced += byte == ' ' ? "\xc2\xa0\t" : std::string(1, byte);
  CHECK(output_of(repo, {"trace", "--lines", "--ignore-space", "-"}, {.input = respaced}) == rows);
  CHECK(repo.stoa({"trace", "--lines", "-"}, {.input = respaced}).status == 1);
  const std::string wrapped =
      "unknown\nint fetch_quota(\n struct account *owner) { audit(owner,\n\"quota was asked for\");\n";
  CHECK(output_of(repo, {"trace", "--ignore-space", "-"}, {.input = wrapped})
            .ends_with(":8:" + std::to_string(wrapped.size() - 9) + '\n'));
  CHECK(output_of(repo, {"trace", "--lines", "--ignore-space", "-"}, {.input = wrapped}) ==
        born + ":a:41:2\n" + born + ":a:41:3\n" + born + ":a:42:4\n");
}

}  // namespace
}  // namespace stoa::test
