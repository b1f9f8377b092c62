// An index that a release wrote must work in every later one. fixtures/README.md says how these were made.
#include <doctest/doctest.h>

#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

/// Parts of the edited lines start at shared leaves, and cross the stored forks.
void check_every_part_of(const std::string& patches, ScratchRepo& repo) {
  const Oracle oracle(repo);
  const Inside inside(repo);
  git::Repository repository = git::Repository::discover();
  git::RepositoryIndex index(repository, {.update = false});
  std::size_t found = 0;
  for (const std::string& line : lines_of(patches)) {
    for (std::size_t start = 1; line.starts_with("+ ") && start < line.size(); ++start) {
      const Rows rows = sorted(rows_from(index, line.substr(start)));
      CHECK(difference(rows, oracle.rows(line.substr(start))) == "");
      found += rows.size();
    }
  }
  CHECK(found > 0);
}

}  // namespace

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
    check_every_part_of(repo.git({"log", "--all", "-p", "-U1", "--format=", "--diff-filter=MR", "--", "src"}),
                        repo);
    const std::string stories = repo.stoa({"grep", "--no-update", "--story", "--json", "needle"}).output;
    CHECK(contains(stories, R"("kind":"moved")"));
    CHECK(grep_rows(repo, {"--no-update", "--author=.", "needle"}).size() == oracle.rows("needle").size());
    CHECK(status_of(repo).flag("up_to_date"));
    CHECK(repo.stoa({"verify"}).status == 0);
    CHECK(index_files(repo) == files);
    for (const std::string snippet :
         {"needle", "open(path, m", "open(path, flags, mode);\n  needle", "t", "merge only"}) {
      REQUIRE_FALSE(oracle.rows(snippet).empty());
      CHECK(difference(grep_rows(repo, {"-e", snippet}), oracle.rows(snippet)) == "");
    }
    CHECK(grep_rows(repo, {"café"}).size() == 8);
    CHECK(repo.stoa({"grep", "--story", "--json", "needle"}).output == stories);
    CHECK(repo.stoa({"verify"}).status == 0);
    // An older format is rebuilt by the first search that may update.
    CHECK((index_files(repo) == files) == (format == git::Manifest::newest_format));

    repo.git({"reset", "-q", "--hard"});
    repo.commit({{"src/b.c", read_file(repo.path() / "src/b.c") + "needle();\n"}});
    CHECK(rows_agree(repo, "needle") > oracle.rows("needle").size());
  }
}

}  // namespace stoa::test
