// An index that a release wrote must work in every later one. fixtures/README.md says how these were made.
#include <doctest/doctest.h>

#include "tests/gitbridge/checks.hpp"

namespace stoa::test {

TEST_CASE("the golden index of every format gives whole answers") {
  namespace fs = std::filesystem;
  const fs::path fixtures = required_variable("STOA_FIXTURES");
  for (std::uint32_t format = 1; format <= git::Manifest::newest_format; ++format) {
    CAPTURE(format);
    ScratchRepo repo;
    repo.git({"fast-import", "--quiet"}, read_file(fixtures / "history.fast-import"));
    fs::copy(fixtures / ("index-" + std::to_string(format)), repo.path() / ".git/stoa");
    const std::vector<fs::path> files = index_files(repo);
    const Oracle oracle(repo);
    CHECK(difference(grep_rows(repo, {"--no-update", "needle"}), oracle.rows("needle")) == "");
    CHECK(status_of(repo).flag("up_to_date"));
    CHECK(repo.stoa({"verify"}).status == 0);
    CHECK(index_files(repo) == files);
    for (const std::string snippet :
         {"needle", "open(path, m", "open(path, flags, mode);\n  needle", "t", "merge only"}) {
      REQUIRE_FALSE(oracle.rows(snippet).empty());
      CHECK(difference(grep_rows(repo, {"-e", snippet}), oracle.rows(snippet)) == "");
    }
    CHECK(grep_rows(repo, {"café"}).size() == 8);
    CHECK(repo.stoa({"verify"}).status == 0);
    // An older format is rebuilt by the first search that may update.
    CHECK((index_files(repo) == files) == (format == git::Manifest::newest_format));

    repo.git({"reset", "-q", "--hard"});
    repo.commit({{"src/b.c", read_file(repo.path() / "src/b.c") + "needle();\n"}});
    CHECK(rows_agree(repo, "needle") > oracle.rows("needle").size());
  }
}

}  // namespace stoa::test
