// The stories of functions and ranges, and whole functions around matches.
#include "tests/cli/story_checks.hpp"

namespace stoa::test {
namespace {

std::string go_function(const std::string& name, const std::string& more = "") {
  return "func " + name + "(queue *Queue, limit int) error {\n\tbatch := queue.take(limit)\n" + more +
         "\tfor _, job := range batch {\n\t\tjob.finish(queue.clock.now())\n\t}\n\treturn queue.flush()\n}\n";
}

constexpr const char* bystander = "\nfunc size(queue *Queue) int {\n\treturn len(queue.waiting)\n}\n";

TEST_CASE("a function is followed through edits, a move and a rename, however it is asked for") {
  ScratchRepo repo;
  const std::string more = "\tsort.Sort(batch)\n";
  const Strings commits = {
      repo.commit({{"a.go", go_function("drain") + bystander}, {"b.go", "package b\n"}}),
      repo.commit({{"a.go", go_function("drain") + bystander + "// The end.\n"}}),
      repo.commit({{"a.go", go_function("drain", more) + bystander}}, {"-m", "Old jobs starved."}),
      repo.commit({{"a.go", bystander}, {"b.go", "package b\n" + go_function("drain", more)}}),
      repo.commit({{"b.go", "package b\n" + go_function("runAll", more)}}),
      repo.commit({{"b.go", "package b\n" + go_function("runAll", ' ' + more)}})};
  const Strings life = {"added 0 a.go", "edited 2 a.go", "moved 3 b.go", "edited 4 b.go",
                        "reformatted 5 b.go"};
  for (const Arguments& target : {Arguments{"b.go:runAll"},
                                  {"-W", "b.go:5"},
                                  {"b.go:2,9"},
                                  {"b.go:2,+8"},
                                  {"a.go:drain"},
                                  {"b.go:drain"}}) {
    const Record story = story_of(repo, joined({"story"}, target));
    CHECK(events_of(story, commits) == life);
    CHECK(story.number("events.0.end_line") == 7);
    CHECK(story.number("end_line") == 9);
  }
  CHECK(story_of(repo, {"story", "-p", "b.go:runAll"}).text("events.1.patch") ==
        "@@ -1,5 +1,6 @@\n func drain(queue *Queue, limit int) error {\n \tbatch := "
        "queue.take(limit)\n+\tsort.Sort(batch)\n"
        " \tfor _, job := range batch {\n \t\tjob.finish(queue.clock.now())\n \t}\n");
  const std::string shown = output_of(repo, {"story", "-p", "--why", "b.go:runAll"}, plain_terminal());
  CHECK(shown.starts_with("b.go:2,9  in HEAD"));
  CHECK_HAS(shown, "\n    Old jobs starved.\n");
  CHECK_LACKS(shown, "waiting");
}

TEST_CASE("both sides of a merge are in a function's story, and the merge only if it writes something") {
  const auto text = [](const std::string& top, const std::string& middle, const std::string& bottom) {
    return "def run():\n    begin(" + top + ")\n    a = 1\n    b = 2\n" + middle + "    c = 3\n    finish(" +
           bottom + ")\n";
  };
  for (const std::string own : {"", "    mend_conflict()\n"}) {
    ScratchRepo repo;
    const Strings commits = repo.load({{"main", {}, {{"a.py", text("", "", "")}}},
                                       {"side", {0}, {{"a.py", text("early", "", "")}}},
                                       {"main", {0}, {{"a.py", text("", "", "late")}}},
                                       {"main", {2, 1}, {{"a.py", text("early", own, "late")}}}});
    Strings life = {"added 0 a.py", "edited 1 a.py", "edited 2 a.py"};
    if (!own.empty()) life.emplace_back("edited 3 a.py");
    for (const std::string& commit : {commits[0], commits[3]})
      CHECK(events_of(story_of(repo, {"story", "a.py:run", commit}), commits) == life);
  }
}

TEST_CASE("a function that only grows at its end has an event") {
  ScratchRepo repo;
  const std::string start = filler("a") + "def tidy(folder):\n    remove_empty_files(folder)\n";
  const Strings commits = {repo.commit({{"a.py", start}}),
                           repo.commit({{"a.py", start + "\n    folder.touch()\n"}})};
  CHECK(events_of(story_of(repo, {"story", "a.py:tidy"}), commits) ==
        Strings{"added 0 a.py", "edited 1 a.py"});
}

TEST_CASE("several functions of one name are all told, and a qualifier chooses") {
  ScratchRepo repo;
  repo.commit({{"a.cpp", "struct A {\n  int get() { return 1; }\n};\nint B::get() {\n  return 2;\n}\n"}});
  CHECK(records_in(output_of(repo, {"story", "--json", "a.cpp:get"}), "story").size() == 2);
  CHECK(story_of(repo, {"story", "a.cpp:A.get"}).number("newest.line") == 2);
  CHECK(story_of(repo, {"story", "a.cpp:B::get"}).number("newest.line") == 4);
}

TEST_CASE("a range has the commits that write between its lines, and follows those that move away") {
  ScratchRepo repo;
  const Strings commits = {
      repo.commit({{"a", filler("x", 3) + filler("y", 3) + filler("z", 3)}, {"b", filler("b")}}),
      repo.commit({{"a", "top\n" + filler("x", 3) + filler("y", 3) + filler("z", 3)}}),
      repo.commit({{"a", "top\n" + filler("x", 3) + "between\n" + filler("y", 3) + filler("z", 3)}}),
      repo.commit({{"a", "top\n" + filler("x", 3) + "between\n" + filler("z", 3)},
                   {"b", filler("b") + filler("y", 3)}}),
      repo.commit({{"b", filler("b")}})};
  CHECK(events_of(story_of(repo, {"story", "a:1,6", commits[0]}), commits) ==
        Strings{"added 0 a", "edited 2 a", "edited 3 a", "moved 3 b", "removed 4 b"});
}

TEST_CASE("where no function can be told, that is said, and a range is suggested") {
  ScratchRepo repo;
  repo.commit({{"notes.txt", "needle() {\n}\n"}, {"a.c", "int x;\n"}});
  for (const Arguments& target : {Arguments{"notes.txt:needle"}, {"-W", "notes.txt:1"}, {"-W", "a.c:1"}})
    CHECK_HAS(complaint_of(repo, joined({"story"}, target)), ":FIRST,LAST");
  const Outcome absent = repo.stoa({"story", "a.c:never"});
  CHECK(absent.status == 1);
  CHECK_HAS(absent.errors, "a.c:FIRST,LAST");
  CHECK_HAS(repo.stoa({"grep", "-W", "needle"}).errors, "cannot tell where the functions are");
  CHECK_HAS(complaint_of(repo, {"story", "a.c:2,1"}), "PATH:FIRST,LAST");
}

TEST_CASE("grep shows the whole function around a match, and takes only commits with a message") {
  ScratchRepo repo;
  const std::string first = repo.commit({{"a.go", go_function("drain") + bystander}});
  const std::string gone = repo.commit({{"a.go", bystander}}, {"-m", "Closes JOB-4"});
  const Strings rows = lines_of(output_of(repo, {"grep", "-W", "finish"}));
  REQUIRE(rows.size() == 7);
  CHECK(rows[0] == first + ":a.go-1-0-func drain(queue *Queue, limit int) error {");
  const Record match = only_record(output_of(repo, {"grep", "--json", "-W", "finish"}), "match");
  CHECK(match.list("before").size() + match.list("after").size() == 6);
  const Strings shown = lines_of(output_of(repo, {"grep", "--removed", "-W", "finish"}, plain_terminal()));
  REQUIRE(shown.size() == 9);
  CHECK(shown[0].starts_with(gone.substr(0, 7)));
  CHECK(shown[5] == "  -     4          job.finish(queue.clock.now())");
  CHECK(output_of(repo, {"grep", "-l", "--grep=JOB-[0-9]", "waiting"}) == gone + ":a.go\n");
}

}  // namespace
}  // namespace stoa::test
