// The command `files`.
#include <map>
#include <set>

#include "tests/cli/checks.hpp"
#include "tests/support/random_history.hpp"
#include "tests/support/records.hpp"

namespace stoa::test {
namespace {

/// By listing the tree of every commit.
std::string newest_holders(ScratchRepo& repo, const Arguments& revisions, const std::string& part) {
  std::string rows;
  std::set<std::string> seen;
  for (const std::string& commit : lines_of(repo.git(joined({"rev-list", "--date-order"}, revisions)))) {
    for (const std::string& path : lines_of(repo.git({"ls-tree", "-r", "--name-only", commit}))) {
      if (contains(path, part) && seen.insert(path).second)
        rows.append(commit).append(":").append(path) += '\n';
    }
  }
  return rows;
}

TEST_CASE("files lists each path with the newest commit that has it") {
  ScratchRepo repo;
  const PlannedHistory history = random_history(41, 40);
  const std::vector<std::string> names = repo.load(history);
  CHECK(output_of(repo, {"files"}) == newest_holders(repo, {"--all"}, ""));
  CHECK(output_of(repo, {"files", "-i", "RC/"}) == newest_holders(repo, {"--all"}, "rc/"));
  CHECK(output_of(repo, {"files", "-i", "*.C", "--revision", "b5..b20"}) ==
        newest_holders(repo, {"b5..b20"}, ".c"));
  CHECK(output_of(repo, {"files", "--", "src"}) == newest_holders(repo, {"--all"}, "src/"));
  CHECK_LACKS(output_of(repo, {"files", "c", ":!src"}), "src/");
  CHECK(lines_of(output_of(repo, {"files", "--limit=2", "-z"}), '\0').size() == 2);
  CHECK(repo.stoa({"files", "absent"}).status == 1);

  const std::vector<Tree> trees = trees_of(history);
  const std::vector<Record> files = records_in(output_of(repo, {"files", "--json"}), "file");
  CHECK(files.size() > 4);
  for (const Record& file : files) {
    std::set<std::string> added;
    std::set<std::string> removed;
    for (std::size_t commit = 0; commit < history.size(); ++commit) {
      std::size_t holders = 0;
      for (const std::size_t parent : history[commit].parents) holders += trees[parent].count(file.path());
      const bool has_it = trees[commit].contains(file.path());
      if (has_it && holders == 0) added.insert(names[commit]);
      if (!has_it && holders > 0 && holders == history[commit].parents.size()) removed.insert(names[commit]);
    }
    const std::vector<std::string> said_added = file.list("added");
    CHECK(std::set(said_added.begin(), said_added.end()) == added);
    for (const std::string& commit : removed) CHECK_HAS(file.text("removed"), commit);
  }
}

TEST_CASE("files says what a file was renamed to, and gives a command that brings it back") {
  ScratchRepo repo;
  const Files odd = {{"img/it's a [logo].png", std::string("\0png", 4)},
                     {"img/\x1b\xFFlogo", "escape\n"},
                     {":logo", "colon\n"},
                     {"plain/logo", "plain\n"}};
  repo.commit(odd);
  repo.commit({{"old.c", filler("a")}, {"src/keep", "x\n"}});
  Files gone = {{"old.c", std::nullopt}, {"new.c", filler("a") + "more\n"}};
  for (const auto& [path, content] : odd) gone[path] = std::nullopt;
  const std::string remover = repo.commit(gone);
  const Record old = only_record(output_of(repo, {"files", "--json", "--deleted", ".c"}), "file");
  CHECK(old.text("renamed_to") == "new.c");
  CHECK(old.list("removed") == std::vector{remover});
  CHECK_FALSE(old.flag("in_head"));
  CHECK_HAS(output_of(repo, {"files", "old"}, plain_terminal()), "old.c  renamed to new.c\n");

  Launch in_folder = plain_terminal();
  in_folder.folder = "src";
  const std::string view = output_of(repo, {"files", "logo"}, in_folder);
  CHECK_LACKS(view, "\x1b");
  for (const std::string& line : lines_of(view)) {
    if (line.starts_with("  get it"))
      CHECK(repo.run({"bash", "-c", line.substr(8)}, {.folder = "src"}).errors == "");
  }
  for (const auto& [path, content] : odd) CHECK(read_file(repo.path() / path) == content);
}

}  // namespace
}  // namespace stoa::test
