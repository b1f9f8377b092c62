// The options of grep that come from git grep, git log and ripgrep.
#include <algorithm>
#include <set>

#include "tests/cli/checks.hpp"
#include "tests/support/oracle.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

using Lines = std::set<std::string>;

/// COMMIT:PATH:LINE of each row, as git grep starts its own.
Lines places_of(const Rows& rows) {
  Lines places;
  for (const Row& row : rows) places.insert(row.commit + ':' + row.path + ':' + std::to_string(row.line));
  return places;
}

Lines places_by_git(ScratchRepo& repo, const Arguments& words) {
  Lines places;
  const Arguments command =
      joined(joined({"git", "grep", "-nIFz"}, words), lines_of(repo.git({"rev-list", "--all"})));
  for (const std::string& row : lines_of(repo.run(command).output)) {
    const std::vector<std::string> fields = lines_of(row, '\0');
    places.insert(fields.at(0) + ':' + fields.at(1));
  }
  return places;
}

Lines paths_with(const ScratchRepo& repo, const Arguments& words) {
  Lines paths;
  for (const Row& row : grep_rows(repo, words)) paths.insert(row.path);
  return paths;
}

TEST_CASE("--and, --not, --all-match and --max-count choose the lines that git grep does") {
  ScratchRepo repo;
  repo.load(random_history(31, 40));
  for (const Arguments& words :
       std::vector<Arguments>{{"-e", "non", "--and", "-e", "y += 2"},
                              {"-e", "while", "--and", "--not", "-e", "no"},
                              {"--not", "-e", "on", "--and", "-e", "while (", "--or", "-e", "oo"},
                              {"--all-match", "-e", "nnn", "-e", "y += 2;no"},
                              {"--all-match", "-e", "non", "--and", "-e", "while", "-e", "2;y"},
                              {"-m2", "-e", "non"},
                              {"-m1", "-i", "-e", "ON", "--and", "--not", "-e", "Y"}}) {
    INFO(command_line(words));
    const Lines want = places_by_git(repo, words);
    CHECK(want.size() > 5);
    CHECK((places_of(grep_rows(repo, words)) == want));
    for (const char* form : {"--story", "--spans", "--refs", "--added", "-c"})
      output_of(repo, joined({"grep", form}, words));
    CHECK(!records_in(output_of(repo, joined({"grep", "--story", "--json"}, words)), "story").empty());
  }
  CHECK(grep_rows(repo, {"--all-match", "-e", "on", "-e", "absent"}).empty());
  CHECK(repo.stoa({"grep", "-m0", "on"}).status == 1);
  for (const std::string& row : lines_of(output_of(repo, {"grep", "-c", "-m1", "n"})))
    CHECK(row.ends_with(":1"));
  for (const auto& [form, type] : {std::pair("--spans", "span"), std::pair("--story", "story")}) {
    std::multiset<std::string> paths;
    for (const Record& record : records_in(output_of(repo, {"grep", form, "--json", "-m1", "n"}), type))
      paths.insert(record.path());
    CHECK(paths.size() > 1);
    CHECK(std::ranges::adjacent_find(paths) == paths.end());
  }
  CHECK_HAS(complaint_of(repo, {"grep", "--and", "-e", "a"}), "--and must follow -e");
  CHECK_HAS(complaint_of(repo, {"grep", "-e", "a", "--and", "b"}), "--and must be followed by -e");
}

TEST_CASE("a denied snippet counts in any encoding") {
  ScratchRepo repo;
  repo.commit({{"utf8", "prix du café\n"}, {"ansi", "prix du caf\xE9\n"}, {"other", "prix du th\xE9\n"}});
  CHECK(paths_with(repo, {"-e", "prix", "--and", "--not", "-e", "café"}) == Lines{"other"});
  CHECK(paths_with(repo, {"-P", "prix du (?!café)"}) == Lines{"other"});
  CHECK(paths_with(repo, {"--all-match", "-e", "prix", "-e", "café"}) == Lines{"ansi", "utf8"});
  CHECK(paths_with(repo, {"-UE", "café\\s"}) == Lines{"ansi", "utf8"});
}

TEST_CASE("-P means what PCRE2 means") {
  ScratchRepo repo;
  repo.commit({{"utf8", "key=sécret;\n"},
               {"ansi", "key=s\xE9ret;\n"},
               {"crlf", "[user]\r\nname=Ann\r\n"},
               {"feed", "form\ffeed xx\n"}});
  CHECK(paths_with(repo, {"-P", R"(key=\K\S+;)"}) == Lines{"ansi", "utf8"});
  CHECK(paths_with(repo, {"-UP", R"(\]\n\Kname=[^\r\n]*$)"}) == Lines{"crlf"});
  CHECK(paths_with(repo, {"-P", R"(form\vfeed)"}) == Lines{"feed"});
  CHECK(paths_with(repo, {"-P", "-e", "(absent)", "-e", "(x)(?1)"}) == Lines{"feed"});
  CHECK(paths_with(repo, {"-wP", R"((*UCP)s\wcret)"}) == Lines{"utf8"});
}

TEST_CASE("-o gives the whole match") {
  ScratchRepo repo;
  const std::string key(900, 'k');
  const std::string head = repo.commit({{"a", "x f(1,\r\n  2) y\nid=" + key + "\n"}, {"b", "id=caf\xE9"}});
  CHECK(output_of(repo, {"grep", "-oUE", R"(f\([^)]*\))"}) ==
        head + ":a:1:2:f(1,\n" + head + ":a-2-8-  2)\n");
  CHECK(output_of(repo, {"grep", "-oP", R"(id=\K.+)", "-C1"}) ==
        head + ":a:3:18:" + key + '\n' + head + ":b:1:3:café\n");
  CHECK(only_record(output_of(repo, {"grep", "--json", "-oUE", R"(f\([^)]*\))"}), "match")
            .text("matched_text") == "f(1,\r\n  2)");
}

TEST_CASE("--smart-case minds capitals, but not those of an expression's syntax") {
  ScratchRepo repo;
  repo.commit({{"upper", "Éa b\n"}, {"lower", "éa b\n"}});
  CHECK(paths_with(repo, {"--smart-case", "éa"}).size() == 2);
  CHECK(paths_with(repo, {"--smart-case", "Éa"}) == Lines{"upper"});
  CHECK(paths_with(repo, {"--smart-case", "-E", R"(é\S\P{Lu})"}).size() == 2);
  CHECK(paths_with(repo, {"--smart-case", "-P", "(?<Name>é)(*PRUNE)a"}).size() == 2);
  CHECK(paths_with(repo, {"--smart-case", "-E", "[É]a"}) == Lines{"upper"});
  CHECK(paths_with(repo, {"--smart-case", "-i", "Éa"}).size() == 2);
  CHECK(paths_with(repo, {"-i", "--smart-case", "Éa"}).size() == 1);
}

TEST_CASE("--exclude leaves out the refs that git does") {
  ScratchRepo repo;
  repo.load(random_history(32, 30));
  for (const Arguments& refs : std::vector<Arguments>{{"--exclude=refs/heads/b2*", "--all"},
                                                      {"--exclude=b[12]?", "--exclude=b9", "--branches"}})
    CHECK(difference(grep_rows(repo, joined({"non"}, refs)), Oracle(repo, refs).rows("non")) == "");
  CHECK(grep_rows(repo, {"non", "--exclude=*/b2*"}) == grep_rows(repo, {"non", "--exclude=*/b2*", "--all"}));
  CHECK(output_of(repo, {"grep", "--refs", "n", "--exclude=*/b??", "--exclude=*/b[0-7]"}) ==
        "refs/heads/b8\nrefs/heads/b9\n");
  CHECK_HAS(complaint_of(repo, {"grep", "a", "--all", "--exclude=b1"}), "must come before --all");
}

TEST_CASE("--lost finds what nothing reaches, and owns up to what git has pruned") {
  ScratchRepo repo;
  repo.commit({{"a", "base\n"}});
  CHECK(paths_with(repo, {"--lost", "base"}) == Lines{"a"});
  const std::string pruned = repo.commit({{"b", "work one\n"}});
  repo.commit({{"b", "work two\n"}});
  repo.git({"reset", "-q", "--hard", "HEAD~2"});
  repo.write({{"a", "work stashed\n"}, {"untracked", "work untracked\n"}});
  repo.git({"stash", "-qu"});
  repo.git({"stash", "drop", "-q"});
  repo.git({"reflog", "expire", "--expire=now", "--all"});
  CHECK(paths_with(repo, {"--reflog", "work"}).empty());
  CHECK(paths_with(repo, {"--lost", "work"}) == Lines{"a", "b", "untracked"});
  CHECK(paths_with(repo, {"--lost", "work", "main", "--", "b"}) == Lines{"b"});
  CHECK(paths_with(repo, {"work"}).empty());
  CHECK_HAS(output_of(repo, {"files", "--lost", "untr"}), ":untracked");
  for (const char* option : {"--no-merges", "--graph"})
    CHECK_HAS(output_of(repo, {"log", "--lost", "work one", "--format=%H", option}), pruned);

  std::filesystem::remove(repo.path() / ".git/objects" / pruned.substr(0, 2) / pruned.substr(2));
  const Outcome outcome = repo.stoa({"grep", "-l", "--lost", "work"});
  CHECK(lines_of(outcome.output).size() == 2);
  CHECK_HAS(outcome.errors, "not searched: 1 lost commit");
}

TEST_CASE("--follow searches the names that a file had before") {
  ScratchRepo repo;
  const std::string text = filler("a") + "needle\n";
  repo.commit({{"first.c", text}, {"other.c", "needle\n"}});
  repo.commit({{"first.c", std::nullopt}, {"src/second*.c", text + "more\n"}});
  const std::string before = repo.commit({{"src/second.c", "needle\n"}});
  repo.commit({{"src/second*.c", std::nullopt}, {"src/third.c", text}});
  const Lines all = {"first.c", "src/second*.c", "src/third.c"};
  CHECK(paths_with(repo, {"--follow", "needle", "--", "src/third.c"}) == all);
  CHECK(paths_with(repo, {"--follow", "needle", before, "--", "src/third.c"}).size() == 2);
  CHECK(only_record(output_of(repo, {"grep", "--follow", "--story", "--json", "needle", "third.c"},
                              {.folder = "src"}),
                    "story")
            .text("events.0.path") == "first.c");
  CHECK_HAS(complaint_of(repo, {"grep", "--follow", "needle"}), "one file");
  CHECK_HAS(complaint_of(repo, {"grep", "--follow", "needle", "--", "src"}), "no commit has one at 'src'");
}

}  // namespace
}  // namespace stoa::test
