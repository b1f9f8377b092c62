// Which repositories a search of many finds.
#include "tests/cli/checks.hpp"

namespace stoa::test {

namespace {

void add_submodule_with(ScratchRepo& repo, const Arguments& arguments) {
  repo.git(joined({"-c", "protocol.file.allow=always", "submodule", "add", "-q"}, arguments));
}

TEST_CASE("--repos-under finds bare repositories, and those inside the one that it starts from") {
  ScratchRepo top;
  const std::string commit = top.commit({{"a", "needle\n"}});
  top.git({"clone", "-q", "--bare", ".", "mirrors/bare.git"});
  top.git({"clone", "-q", ".", "nested"});
  const std::string row = ':' + commit + ":a\n";
  CHECK(output_of(top, {"grep", "-l", "needle", "--repos-under", "."}) ==
        '.' + row + "mirrors/bare.git" + row + "nested" + row);
}

TEST_CASE("a submodule that is only staged is searched") {
  ScratchRepo repo;
  repo.commit({{"a", "x\n"}});
  ScratchRepo library = repo.beside("library");
  const std::string commit = library.commit({{"l", "needle\n"}});
  // Added from a clone that is in place, it leaves nothing in .git/modules.
  repo.git({"clone", "-q", library.path().string(), "lib"});
  add_submodule_with(repo, {library.path().string(), "lib"});
  CHECK(output_of(repo, {"grep", "-l", "--recurse-submodules", "needle"}) == "lib:" + commit + ":l\n");
}

TEST_CASE("a submodule is searched after another has taken its path, and from a linked work tree") {
  ScratchRepo repo;
  ScratchRepo first = repo.beside("first");
  const std::string of_first = first.commit({{"f", "needle\n"}});
  ScratchRepo second = repo.beside("second");
  const std::string of_second = second.commit({{"s", "needle\n"}});
  add_submodule_with(repo, {first.path().string(), "lib"});
  repo.commit({});
  repo.git({"rm", "-qf", "lib"});
  add_submodule_with(repo, {"--name", "second", second.path().string(), "lib"});
  repo.commit({});
  repo.git({"worktree", "add", "-q", "--detach", "../linked"});
  for (const char* folder : {".", "../linked"}) {
    CAPTURE(folder);
    const std::string rows =
        output_of(repo, {"grep", "-l", "--recurse-submodules", "needle"}, {.folder = folder});
    CHECK(lines_of(rows).size() == 2);
    CHECK_HAS(rows, of_first + ":f\n");
    CHECK_HAS(rows, of_second + ":s\n");
  }
}

}  // namespace

}  // namespace stoa::test
