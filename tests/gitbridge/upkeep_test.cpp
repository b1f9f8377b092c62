// However history changes, an updated index answers as a new one would.
#include <doctest/doctest.h>

#include "tests/gitbridge/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

/// How many commits an update had to read.
std::uint64_t commits_read(ScratchRepo& repo) {
  const Inside inside(repo);
  git::Repository repository = git::Repository::discover();
  return git::RepositoryIndex(repository, {}).commits_added();
}

/// Whether any version in the index has this text, reachable or not.
bool index_holds(ScratchRepo& repo, const std::string& text) {
  const Inside inside(repo);
  git::Repository repository = git::Repository::discover();
  const git::RepositoryIndex index(repository, {.update = false});
  Searcher searcher(index.snapshot().segments);
  bool found = false;
  for (const VersionId version : searcher.versions_with({})) {
    found = found || contains(searcher.text(version)->bytes(), text);
  }
  return found;
}

std::vector<std::string> growing_file(ScratchRepo& repo, int commits) {
  std::vector<std::string> ids;
  for (int number = 0; number < commits; ++number)
    ids.push_back(repo.commit({{"a", filler("a", number) + "needle\n"}}));
  return ids;
}

}  // namespace

TEST_SUITE("upkeep") {
  TEST_CASE("a history that arrives commit by commit stays exact, in few files") {
    ScratchRepo repo;
    ScratchRepo source = repo.beside("source");
    const PlannedHistory history = random_history(7, 40);
    const std::vector<std::string> commits = source.load(history);
    write_file(repo.path() / ".git/objects/info/alternates", (source.path() / ".git/objects").string());
    for (std::size_t number = 0; number < commits.size(); ++number) {
      write_file(repo.path() / ".git/refs/heads" / history[number].branch, commits[number] + "\n");
      REQUIRE(commits_read(repo) == 1);
    }
    const Oracle oracle(repo);
    for (const std::string& snippet : random_snippets(7, history, 25)) {
      CHECK(difference(grep_rows(repo, {"-e", snippet}), oracle.rows(snippet)) == "");
    }
    CHECK(status_of(repo).number("segments") <= 6);
    CHECK(index_files(repo).size() <= 14);
    CHECK(repo.stoa({"verify"}).status == 0);
  }

  TEST_CASE("a backlog that is loaded in bulk gives the same rows on any number of threads") {
    ScratchRepo repo;
    const PlannedHistory history = random_history(8, 900);
    repo.load(history);
    const Oracle oracle(repo);
    for (const std::string threads : {"1", "5"}) {
      REQUIRE(repo.stoa({"index", "--rebuild", "--threads", threads}).status == 0);
      REQUIRE(status_of(repo).number("blobs") > 1000);
      for (const std::string& snippet : random_snippets(8, history, 40)) {
        if (snippet.size() > 30)
          CHECK(difference(grep_rows(repo, {"-e", snippet}), oracle.rows(snippet)) == "");
      }
    }
    CHECK(repo.stoa({"verify"}).status == 0);
  }

  TEST_CASE("an update adds leaves for its edit only, across a rename too") {
    ScratchRepo repo;
    repo.commit({{"old/a.c", filler("a", 500)}, {"old/b.c", filler("b", 500)}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    const std::size_t leaves = status_of(repo).number("leaves");
    repo.commit({{"old/a.c", std::nullopt},
                 {"old/b.c", std::nullopt},
                 {"new/y.c", filler("a", 500) + "needle"},
                 {"new/x.c", "needle" + filler("b", 500)}});
    CHECK(rows_agree(repo, "needle") == 2);
    CHECK(status_of(repo).number("leaves") < leaves + 50);
  }

  TEST_CASE("an update owns only the repeated suffix before its edit, as the stored tree has it") {
    ScratchRepo repo;
    const auto file = [](const std::string& value) {
      return filler("a", 200) + "other_total = 1;\nthe grand sum = " + value + ";\n" + filler("b", 200);
    };
    repo.commit({{"a.c", file("2")}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    const std::size_t leaves = status_of(repo).number("leaves");
    repo.commit({{"a.c", file("7")}});
    CHECK(rows_agree(repo, "grand sum = 7") == 1);
    CHECK(rows_agree(repo, "m = 7;") == 1);
    CHECK(status_of(repo).number("segments") == 2);
    CHECK(status_of(repo).number("leaves") == leaves + std::string_view(" = 7").size());
  }

  TEST_CASE("amending, rebasing, deleting branches and pruning cost only what changed") {
    ScratchRepo repo;
    const std::vector<std::string> commits = growing_file(repo, 5);
    repo.git({"checkout", "-q", "-b", "topic", commits[1]});
    repo.commit({{"b", "needle on a topic\n"}, {"c.bin", std::string("\0binary", 7)}});
    CHECK(commits_read(repo) == 6);
    repo.commit({{"b", "needle amended\n"}}, {"--amend"});
    CHECK(commits_read(repo) == 1);
    CHECK(rows_agree(repo, "on a topic") == 0);
    repo.git({"rebase", "-q", "main"});
    CHECK(commits_read(repo) == 1);
    CHECK(rows_agree(repo, "needle") == 7);
    CHECK(summary_of(repo, {"x"}).number("unsearched.binary") == 1);

    repo.git({"checkout", "-q", "main"});
    repo.git({"branch", "-D", "topic"});
    repo.git({"reflog", "expire", "--expire=now", "--all"});
    repo.git({"gc", "-q", "--prune=now"});
    CHECK(commits_read(repo) == 0);
    CHECK(rows_agree(repo, "needle") == 5);
    CHECK(summary_of(repo, {"x"}).number("unsearched.binary") == 0);
    CHECK(status_of(repo).number("commits") == 5);
    CHECK(repo.stoa({"verify"}).status == 0);
  }

  TEST_CASE("a forced fetch with older dates is noticed, and --no-update says when it is behind") {
    ScratchRepo origin;
    const std::vector<std::string> commits = growing_file(origin, 3);
    ScratchRepo repo = origin.clone("clone", {"--mirror"});
    CHECK(rows_agree(repo, "needle") == 3);
    origin.git({"reset", "-q", "--hard", commits[0]});
    origin.shift_clock(-100'000'000);
    origin.commit({{"a", "an old needle\n"}});
    repo.git({"fetch", "-q"});
    const Outcome behind = repo.stoa({"grep", "--no-update", "old needle"});
    CHECK(behind.status == 1);
    CHECK(contains(behind.errors, "behind"));
    CHECK(rows_agree(repo, "needle") == 2);
  }

  TEST_CASE("a ref that is rewritten in place with its old time stamp is noticed") {
    ScratchRepo repo;
    const std::vector<std::string> commits = growing_file(repo, 2);
    CHECK(rows_agree(repo, "needle") == 2);
    const std::filesystem::path ref = repo.path() / ".git/refs/heads/main";
    const auto time = std::filesystem::last_write_time(ref);
    write_file(ref, commits[0] + "\n");
    std::filesystem::last_write_time(ref, time);
    CHECK(rows_agree(repo, "needle") == 1);
  }

  TEST_CASE("a search of a current index runs no git") {
    ScratchRepo repo;
    growing_file(repo, 2);
    repo.git({"worktree", "add", "-q", "--detach", "../linked"});
    for (const std::string folder : {".", "../linked"}) {
      REQUIRE(repo.stoa({"index"}, {.folder = folder}).status == 0);
      for (const std::string form : {"--each", "--json", "--spans", "-q"}) {
        CHECK(repo.stoa({"grep", form, "needle"}, {.folder = folder, .environment = {{"PATH", "/nowhere"}}})
                  .status == 0);
      }
    }
  }

  TEST_CASE("deepening reads the new commits and the old boundary") {
    ScratchRepo origin;
    growing_file(origin, 8);
    ScratchRepo repo = origin.clone("clone", {"--depth=3"});
    CHECK(rows_agree(repo, "needle") == 3);
    CHECK(summary_of(repo, {"needle"}).flag("shallow"));
    repo.git({"fetch", "-q", "--deepen=2"});
    CHECK(commits_read(repo) == 3);
    CHECK(rows_agree(repo, "needle") == 5);
    repo.git({"fetch", "-q", "--depth=1"});
    CHECK(rows_agree(repo, "needle") == 1);
    repo.git({"reflog", "expire", "--expire=now", "--all"});
    repo.git({"gc", "-q", "--prune=now"});
    CHECK(rows_agree(repo, "needle") == 1);
    repo.git({"fetch", "-q", "--unshallow"});
    CHECK(rows_agree(repo, "needle") == 8);
    CHECK_FALSE(summary_of(repo, {"needle"}).flag("shallow"));
    CHECK(repo.stoa({"verify"}).status == 0);
  }

  TEST_CASE("replace refs and grafts count as they come and go") {
    ScratchRepo repo;
    const std::vector<std::string> commits = growing_file(repo, 6);
    const std::string other =
        repo.git({"commit-tree", "-m", "other", "-p", commits[0], commits[5] + "^{tree}"});
    CHECK(commits_read(repo) == 6);
    repo.git({"replace", commits[2], other});
    CHECK(commits_read(repo) == 3);
    CHECK(rows_agree(repo, "a_4 ") == 3);
    CHECK(difference(grep_rows(repo, {"a_4 "}, {.environment = {{"GIT_NO_REPLACE_OBJECTS", "1"}}}),
                     sorted({{commits[5], "a", filler("a", 4).size() + 4, 4, 5},
                             {other, "a", filler("a", 4).size() + 4, 4, 5}})) == "");
    repo.git({"replace", "-d", commits[2]});
    CHECK(rows_agree(repo, "a_4 ") == 1);

    write_file(repo.path() / ".git/info/grafts", commits[4] + " " + commits[0] + "\n");
    CHECK(rows_agree(repo, "needle") == 3);
    write_file(repo.path() / ".git/info/grafts", commits[1] + " " + commits[4] + "\n");
    CHECK(contains(refusal_of(repo, {"grep", "needle"}), "own ancestor"));
    std::filesystem::remove(repo.path() / ".git/info/grafts");

    repo.git({"replace", repo.git({"rev-parse", "HEAD:a"}), store_object(repo, "blob", "a replaced blob\n")});
    CHECK(grep_rows(repo, {"replaced blob"}) == Rows{{commits[5], "a", 2, 13, 1}});
    CHECK(repo.stoa({"verify"}).status == 0);
  }

  TEST_CASE("changed settings count, wherever they are set") {
    ScratchRepo repo;
    repo.commit({{"big", filler("b", 100) + "needle"}, {"small", "needle"}});
    const auto too_large = [&](const Launch& launch = {}) {
      const Outcome outcome = repo.stoa({"grep", "--json", "needle"}, launch);
      const std::size_t count = only_record(outcome.output, "summary").number("unsearched.too_large");
      CHECK(rows_in(outcome.output).size() == 2 - count);
      CHECK(outcome.errors.empty() == (count == 0));
      return count;
    };
    repo.git({"config", "--global", "stoa.maxFileSize", "1k"});
    CHECK(too_large() == 1);
    repo.git({"config", "include.path", "more"});
    CHECK(too_large() == 1);
    write_file(repo.path() / ".git/more", "[stoa]\nmaxFileSize = 1m\n");
    CHECK(too_large() == 0);
    CHECK(too_large({.environment = {{"GIT_CONFIG_PARAMETERS", "'stoa.maxFileSize=1'"},
                                     {"GIT_CONFIG_COUNT", "0"}}}) == 2);
    CHECK(too_large() == 0);
    write_file(repo.path() / ".git/more", "[stoa]\nmaxFileSize = lots\n");
    CHECK(contains(refusal_of(repo, {"grep", "needle"}), "lots"));
  }

  TEST_CASE("reflogs and revisions that no ref reaches are searched only when asked for") {
    ScratchRepo repo;
    repo.commit({{"a", "base\n"}});
    const std::string lost = repo.commit({{"a", "needle lost\n"}});
    repo.git({"reset", "-q", "--hard", "HEAD~"});
    for (const std::string text : {"needle stashed\n", "newer stash\n"}) {
      repo.write({{"a", text}});
      repo.git({"stash", "-q"});
    }
    CHECK(rows_agree(repo, "needle") == 0);
    CHECK(contains(repo.stoa({"grep", "--no-update", "needle", lost}).errors, "behind"));
    CHECK(grep_rows(repo, {"needle", lost}) == Rows{{lost, "a", 0, 6, 1}});
    const Rows all = grep_rows(repo, {"--reflog", "needle"});
    CHECK(all.size() == 2);
    CHECK(difference(all, Oracle(repo, {"--all", "--reflog"}).rows("needle")) == "");
    CHECK(rows_agree(repo, "needle") == 0);
  }

  TEST_CASE("a commit that no ref reaches is read again if it was replaced since it was last asked for") {
    ScratchRepo repo;
    repo.commit({{"a", "base\n"}});
    const std::string lost = repo.commit({{"a", "old needle\n"}});
    const std::string other = repo.commit({{"a", "a new needle\n"}}, {"--amend"});
    CHECK(grep_rows(repo, {"needle", lost}) == Rows{{lost, "a", 4, 6, 1}});
    repo.git({"replace", lost, other});
    REQUIRE(repo.stoa({"index"}).status == 0);
    CHECK(grep_rows(repo, {"needle", lost}) == Rows{{lost, "a", 6, 6, 1}});
  }

  TEST_CASE("a file keeps its encoding when its segment is merged with a later one") {
    ScratchRepo repo;
    repo.commit({{"legacy", "caf\xE9"},
                 {"wide", std::string("\xFF\xFE"
                                      "c\0a\0f\0\xE9\0",
                                      10)}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.commit({{"a", filler("a")}});
    CHECK(shown(repo, {"café", "HEAD^!"}) == Lines{"legacy 0+4 1:1 café", "wide 2+8 1:1 café"});
    CHECK(status_of(repo).number("segments") == 1);
  }

  TEST_CASE("a binary version that comes with an update removes no line") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.commit({{"a", std::string("\0needle\n", 8)}});
    CHECK(only_record(repo.stoa({"grep", "--json", "--spans", "needle"}).output, "span").list("removed") ==
          Lines());
  }

  TEST_CASE("one commit of a submodule counts as unsearched at each of its paths") {
    ScratchRepo repo;
    const std::string commit = repo.commit({{"a", "needle\n"}});
    for (const char* path : {"one", "two"})
      repo.git({"update-index", "--add", "--cacheinfo", "160000", commit, path});
    repo.git({"commit", "-qm", "submodules"});
    CHECK(summary_of(repo, {"needle"}).number("unsearched.submodules") == 2);
  }

  TEST_CASE("an update that reads only the changed refs drops a stale warning, and keeps the mailmap") {
    ScratchRepo origin;
    origin.commit({{"a", "needle\n"}, {".mailmap", "Proper <one@example.org>\n"}});
    ScratchRepo repo = origin.clone("bare", {"--bare"});
    repo.git({"branch", "gone"});
    repo.write({{"refs/heads/desktop.ini", "[.ShellClassInfo]\n"}});
    CHECK(contains(repo.stoa({"grep", "needle"}).errors, "desktop.ini"));
    repo.write({{"refs/heads/desktop.ini", std::nullopt}});
    CHECK(repo.stoa({"grep", "needle"}).errors == "");
    repo.write({{"refs/heads/gone", std::nullopt}});
    CHECK(only_record(repo.stoa({"grep", "--json", "needle"}).output, "commit").text("mapped_author") ==
          "Proper");
  }

  TEST_CASE("a symbolic ref moves with its target") {
    ScratchRepo origin;
    origin.commit({{"a", "needle\n"}});
    ScratchRepo repo = origin.clone("clone");
    const Arguments refs = {"grep", "--refs", "needle"};
    CHECK(lines_of(repo.stoa(refs).output).size() == 3);
    origin.commit({{"a", "gone\n"}});
    repo.git({"fetch", "-q"});
    CHECK(repo.stoa(refs).output == "refs/heads/main\n");
  }

  TEST_CASE("a tag of a blob no longer counts as unsearched once it names a commit") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    repo.git({"tag", "key", "HEAD:a"});
    CHECK(summary_of(repo, {"needle"}).number("unsearched.refs") == 1);
    repo.git({"tag", "-f", "key", "HEAD"});
    CHECK(summary_of(repo, {"needle"}).number("unsearched.refs") == 0);
  }

  TEST_CASE("gc erases the text of purged commits, and keeps what was copied from it") {
    ScratchRepo repo;
    repo.commit({{"a", filler("a")}});
    repo.commit({{"a", filler("a") + "password = hunter2\n" + filler("kept")}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.commit({{"a", filler("a") + "password = ?\n" + filler("kept")}}, {"--amend"});
    CHECK(rows_agree(repo, "hunter2") == 0);
    REQUIRE(index_holds(repo, "hunter2"));
    const std::vector<std::filesystem::path> before = index_files(repo);

    REQUIRE(repo.stoa({"gc"}).status == 0);
    CHECK_FALSE(index_holds(repo, "hunter2"));
    for (const std::filesystem::path& file : before)
      CHECK(std::filesystem::exists(file) == (file.stem() == "manifest"));
    CHECK(status_of(repo).number("segments") == 1);
    CHECK(rows_agree(repo, "kept_7 ") == 1);
  }
}

}  // namespace stoa::test
