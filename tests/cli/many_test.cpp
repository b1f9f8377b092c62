// Submodules, and many repositories at once.
#include <csignal>

#include "tests/cli/checks.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

std::string with_name(const std::string& name, const std::string& rows) {
  std::string named;
  for (const std::string& row : lines_of(rows)) named.append(name).append(":").append(row) += '\n';
  return named;
}

void add_submodule(ScratchRepo& repo, const ScratchRepo& submodule, const std::string& path) {
  repo.git({"-c", "protocol.file.allow=always", "submodule", "add", "-q", submodule.path().string(), path});
  repo.git({"commit", "-qm", "submodule"});
}

TEST_CASE("no progress follows the first record of the last repository") {
  const ScratchRepo outside;
  fs::create_directories(outside.home() / "org");
  std::string text;
  for (int line = 0; line < 5000; ++line) text += "needle" + std::string(300, '.') + '\n';
  outside.beside("org/a").commit({{"f", text}});
  // The slow reader holds the answer up until more progress is due.
  const std::string script =
      "\"$0\" grep --json --progress needle --repos-under ../org | "
      "(head -c 100000 >/dev/null; sleep 0.3; cat)";
  const std::string output = outside.run({"sh", "-c", script, required_variable("STOA")}).output;
  CHECK_HAS(output, R"("type":"summary")");
  CHECK(!contains(output, R"("type":"progress")"));
}

TEST_CASE("many repositories answer as each does alone, in a fixed order") {
  const ScratchRepo outside;
  fs::create_directories(outside.home() / "org/team");
  std::vector<std::pair<std::string, ScratchRepo>> repos;
  for (const std::string name : {"org/a", "org/b", "org/c", "org/team/d", "org/z"}) {
    ScratchRepo repo = outside.beside(name);
    // The first two print more than a socket holds.
    std::string text = name == "org/c" ? "nothing\n" : "needle one\nneedle two\n";
    for (int line = 0; name < "org/c" && line < 3000; ++line) text += std::string(300, '.') + "needle\n";
    for (int commit = 0; commit < (name == "org/a" ? 3 : 2); ++commit)
      repo.commit({{"f", text + std::to_string(commit)}});
    repos.emplace_back(name, repo);
  }
  repos[4].second.git({"worktree", "add", "-q", "--detach", "../zz"});
  const Launch above{.folder = ".."};
  CHECK(output_of(outside, {"status", "--repos-under", "org"}, above)
            .starts_with("org/a: no index yet\norg/b: "));
  CHECK(output_of(outside, {"index", "--repos-under", "org/"}, above)
            .starts_with("org/a: added 3 commits; up to date"));
  for (const Arguments& words : std::vector<Arguments>{{"grep", "needle"},
                                                       {"grep", "-c", "needle", "HEAD^!"},
                                                       {"grep", "--refs", "needle"},
                                                       {"grep", "--trend", "needle"},
                                                       {"files", "f"}}) {
    std::string want;
    for (const auto& [name, repo] : repos) want += with_name(name, repo.stoa(words).output);
    CHECK((output_of(outside, joined(words, {"--repos-under", "org"}), above) == want));
  }
  const Arguments small = {"grep",  "needle t", "--repo",     "org/z",  "--repo",
                           "org/c", "--repo",   "org/team/d", "--repo", "org/a"};
  const std::vector<std::string> rows = lines_of(output_of(outside, small, above));
  REQUIRE(rows.size() == 7);
  CHECK(rows.front().starts_with("org/z:"));
  for (std::size_t limit = 1; limit <= rows.size(); ++limit) {
    const Arguments limited = joined(small, {"--limit", std::to_string(limit)});
    CHECK(lines_of(output_of(outside, limited, above)) ==
          std::vector(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(limit)));
    CHECK(records_in(output_of(outside, joined(limited, {"--json"}), above)).back().flag("truncated") ==
          (limit < rows.size()));
  }
  for (const Record& record : records_in(
           output_of(outside, {"grep", "--json", "needle", "--repos-under", "."}, {.folder = "../org"})))
    REQUIRE(record.text("repo").size() <= std::string("team/d").size());
  CHECK(output_of(outside, {"grep", "-q", "-f", "-", "--repos-under", "org"},
                  {.input = "needle two\n", .folder = ".."}) == "");

  Launch terminal = plain_terminal();
  terminal.folder = "..";
  const std::string view = outside.stoa(small, terminal).output;
  CHECK_HAS(view, "\n\n══ org/team/d ══\n");
  CHECK_LACKS(view, "org/c");
  terminal.errors_to_output = true;
  CHECK_HAS(outside.stoa({"grep", "absent", "--repos-under", "org"}, terminal).output,
            "no match in 5 repositories");

  Process reader = outside.start_stoa({"grep", "needle", "--repos-under", "org"}, above);
  CHECK(reader.read_line().starts_with("org/a:"));
  reader.close_output();
  CHECK(reader.wait().status == 128 + SIGPIPE);
}

TEST_CASE("a repository that fails is named, and the others still answer") {
  ScratchRepo outer;
  outer.commit({{"f", "needle\n"}});
  ScratchRepo good = outer.beside("good");
  const std::string head = good.commit({{"f", "needle\n"}});
  fs::create_directories(outer.path() / "hollow/.git");
  const Outcome outcome =
      outer.stoa({"grep", "-l", "needle", "--repo", "hollow", "--repo", "absent", "--repo", "../good"},
                 {.environment = {{"GIT_DIR", (outer.path() / ".git").string()}}});
  CHECK(outcome.status == 2);
  CHECK(outcome.output == "../good:" + head + ":f\n");
  CHECK_HAS(outcome.errors, "git-stoa: hollow: not a git repository");
  CHECK_HAS(outcome.errors, "git-stoa: absent: cannot change to that folder");
  CHECK(only_record(outer.stoa({"status", "--json", "--repo", "hollow"}).output, "error").text("repo") ==
        "hollow");
  fs::create_directories(outer.home() / "empty");
  CHECK_HAS(complaint_of(outer, {"grep", "x", "--repos-under", "../empty"}), "no repository under");

  wrap_git(outer, "case $PWD in */good) ;; *) kill -9 $PPID ;; esac; git \"$@\"");
  const Outcome killed =
      outer.stoa({"grep", "-l", "needle", "--repo", ".", "--repo", ".", "--repo", "../good"});
  CHECK(killed.status == 2);
  CHECK(killed.output == outcome.output);
  CHECK_HAS(killed.errors, ".: the process that searched it was killed");
}

TEST_CASE(
    "under safe.bareRepository=explicit, --repo may name a bare repository, and no search may find one") {
  ScratchRepo repo;
  const std::string row = "../srv/bare.git:" + repo.commit({{"gone", "needle\n"}}) + ":gone\n";
  repo.commit({{"gone", std::nullopt}});
  repo.git({"clone", "-q", "--bare", ".", "../srv/bare.git"});
  repo.git({"config", "--global", "safe.bareRepository", "explicit"});
  const Arguments named = {"--repo", "../srv/bare.git"};
  const Arguments found = {"--repos-under", "../srv"};
  const Arguments grep = {"grep", "-l", "needle"};
  // The second round meets the index of the first.
  for (int round = 0; round < 2; ++round) {
    CHECK_HAS(complaint_of(repo, joined(grep, found)), "safe.bareRepository");
    for (const Arguments& more : std::vector<Arguments>{{}, {"main"}, {"--lost"}, {"--recurse-submodules"}})
      CHECK(output_of(repo, joined(joined(grep, named), more)) == row);
  }
  CHECK_HAS(output_of(repo, joined({"status"}, named)), "up to date");
  const Outcome both = repo.stoa(joined(joined(joined(grep, named), named), found));
  CHECK(both.output == row + row);
  CHECK(both.status == 2);
  const std::string view = output_of(repo, joined({"files"}, named), plain_terminal());
  CHECK(repo.run({"sh", "-c", view.substr(view.find("get it") + 6)}).output == "needle\n");
  CHECK_HAS(
      complaint_of(repo, joined(grep, named), {.environment = {{"GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"}}}),
      "dubious ownership");
}

TEST_CASE("--recurse-submodules adds the whole history of each that is present") {
  ScratchRepo repo;
  ScratchRepo inner = repo.beside("inner");
  const std::string deepest = inner.commit({{"i.c", "needle\n"}});
  ScratchRepo library = repo.beside("library");
  const std::string old = library.commit({{"src/l.c", "needle\n"}});
  library.commit({{"src/l.c", "gone\n"}});
  add_submodule(library, inner, "inner");
  add_submodule(repo, library, "deps/lib");
  const std::string top = repo.commit({{"a", "needle\n"}});
  const Arguments grep = {"grep", "-l", "--recurse-submodules", "needle"};
  const std::string own = ".:" + top + ":a\n";
  const std::string of_library = "deps/lib:" + old + ":src/l.c\n";
  const Outcome partly = repo.stoa(grep);
  CHECK(partly.output == own + of_library);
  CHECK(partly.status == 0);
  CHECK_HAS(partly.errors, "deps/lib/inner: this submodule is not present");

  repo.git({"-c", "protocol.file.allow=always", "submodule", "update", "-q", "--init", "--recursive"});
  const std::string all = own + of_library + "deps/lib/inner:" + deepest + ":i.c\n";
  CHECK(output_of(repo, grep) == all);
  CHECK(output_of(repo, joined(grep, {"HEAD^!"})) == all);
  CHECK(output_of(repo, joined(grep, {"--", "lib/src"}), {.folder = "deps"}) == of_library);
  CHECK(lines_of(output_of(repo, {"files", "--recurse-submodules", "lib/inner/"})).size() == 1);
  CHECK(lines_of(output_of(repo, {"status", "--recurse-submodules"})).size() == 3);
  CHECK_HAS(output_of(repo, joined(grep, {"--repo", repo.path().string()})),
            repo.path().string() + "/deps/lib/inner:");

  repo.git({"rm", "-qf", "deps/lib"});
  repo.git({"commit", "-qm", "do without"});
  CHECK_HAS(output_of(repo, grep), all.substr(own.size()));
  fs::remove_all(repo.path() / ".git/modules");
  CHECK_HAS(repo.stoa(grep).errors, "deps/lib: this submodule is not present");
}

TEST_CASE("a submodule is known by its name, wherever it has stood") {
  ScratchRepo repo;
  ScratchRepo library = repo.beside("library");
  const std::string file = ':' + library.commit({{"l.c", "needle\n"}}) + ":l.c\n";
  repo.commit({{".gitmodules", "[broken\n"}});
  repo.commit({{".gitmodules", ""}});
  repo.git({"-c", "protocol.file.allow=always", "submodule", "add", "-q", "--name", "the.lib",
            library.path().string(), "old"});
  repo.commit({});
  repo.git({"mv", "old", "new"});
  repo.commit({});
  const Arguments grep = {"grep", "-l", "--recurse-submodules", "needle"};
  for (const Arguments& step :
       std::vector<Arguments>{{"status"}, {"submodule", "deinit", "-q", "-f", "new"}, {"rm", "-qf", "new"}}) {
    INFO(step.front());
    repo.git(step);
    repo.commit({{"step", step.front()}});
    CHECK(output_of(repo, grep) == "new" + file);
    for (const char* path : {"new", "old/l.c"})
      CHECK(output_of(repo, joined(grep, {"--", path})) == "new" + file);
    CHECK(repo.stoa(joined(grep, {"--", ":!new"})).output == "");
  }
  CHECK(output_of(repo, {"files", "--recurse-submodules", "old/l"}) == "new" + file);

  // Another takes its place, and is then missed, though the first is still there.
  ScratchRepo other = repo.beside("other");
  const std::string second = "new:" + other.commit({{"o.c", "needle\n"}}) + ":o.c\n";
  add_submodule(repo, other, "new");
  CHECK(output_of(repo, joined(grep, {"--", "new"})) == ".git/modules/the.lib" + file + second);
  repo.git({"submodule", "deinit", "-q", "-f", "new"});
  fs::remove_all(repo.path() / ".git/modules/new");
  const Outcome partly = repo.stoa(grep);
  CHECK(partly.output == ".git/modules/the.lib" + file);
  CHECK(partly.errors.starts_with("git-stoa: new: this submodule is not present"));
  CHECK(lines_of(partly.errors).size() == 1);
}

}  // namespace
}  // namespace stoa::test
