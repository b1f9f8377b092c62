// What --lost makes of a history that is partly pruned, or long.
#include <filesystem>

#include "tests/cli/checks.hpp"

namespace stoa::test {

namespace {

TEST_CASE("--lost searches the sound parent of a merge whose other parent git has pruned") {
  ScratchRepo repo;
  repo.commit({{"a", "base\n"}});
  repo.git({"checkout", "-q", "--detach"});
  const std::string pruned = repo.commit({{"pruned", "needle\n"}});
  repo.git({"checkout", "-q", "--detach", "main"});
  const std::string sound = repo.commit({{"sound", "needle\n"}});
  repo.git({"merge", "-q", "--no-edit", pruned});
  repo.commit({{"later", "needle\n"}});
  repo.git({"checkout", "-q", "main"});
  repo.git({"reflog", "expire", "--expire=now", "--all"});
  std::filesystem::remove(repo.path() / ".git/objects" / pruned.substr(0, 2) / pruned.substr(2));
  const Outcome outcome = repo.stoa({"grep", "-l", "--lost", "needle"});
  CHECK(outcome.output == sound + ":sound\n");
  CHECK_HAS(outcome.errors, "not searched: 2 lost commits");
}

TEST_CASE("--lost finds every commit, though git's list of objects is longer than a pipe holds") {
  PlannedHistory history = {{"gone", {}, {{"a", "needle\n"}}}};
  while (history.size() < 1500) history.push_back({"gone", {history.size() - 1}, {}});
  ScratchRepo repo;
  repo.load(history);
  repo.git({"branch", "-D", "gone"});
  CHECK(lines_of(output_of(repo, {"grep", "-l", "--lost", "needle"})).size() == history.size());
}

}  // namespace

}  // namespace stoa::test
