// Help, the man page and the completions, in the programs that read them.
#include "tests/cli/checks.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

const Arguments all_commands{"grep",  "files",  "story",  "log", "trace", "web",
                             "index", "status", "verify", "gc",  "help"};

fs::path generated(const char* name) {
  return fs::path(required_variable("STOA")).parent_path() / "manual" / name;
}
fs::path source(const char* name) { return fs::path(required_variable("STOA_SOURCE")) / name; }

/// With a branch and a file to complete, and with git-stoa on the PATH.
ScratchRepo repo_for_shells() {
  ScratchRepo repo;
  repo.commit({{"notes.txt", "x"}});
  repo.git({"branch", "feature"});
  repo.environment()["PATH"].insert(0, fs::path(required_variable("STOA")).parent_path().string() + ':');
  return repo;
}

std::vector<std::string> lines_from(const ScratchRepo& repo, const Arguments& command) {
  const Outcome outcome = repo.run(command);
  INFO(command[0], " printed ", outcome.output);
  CHECK(outcome.errors == "");
  REQUIRE(outcome.status == 0);
  return lines_of(outcome.output);
}

TEST_CASE("help needs no repository, and fits 80 columns") {
  const ScratchRepo repo;
  const Launch outside{.folder = ".."};
  const std::string general = output_of(repo, {"--help"}, outside);
  CHECK(output_of(repo, {"help"}, outside) == general);
  CHECK_HAS(general, "Examples:");
  CHECK(output_of(repo, {"--version"}, outside).starts_with("git-stoa 1."));
  for (const std::string& command : all_commands) {
    CHECK_HAS(general, "\n  " + command + ' ');
    const std::string help = output_of(repo, {"help", command}, outside);
    CHECK(help.starts_with("Usage: git stoa " + command));
    CHECK(output_of(repo, {command, "--help"}, outside) == help);
    const std::string brief = output_of(repo, {command, "-h"}, outside);
    CHECK_HAS(brief, "--help");
    CHECK(lines_of(brief).size() < 55);
    for (const std::string& line : lines_of(std::string(general).append(help).append(brief)))
      CHECK_MESSAGE(line.size() < 80, line);
  }
}

TEST_CASE("man shows every option and example that help does") {
  const ScratchRepo repo;
  const Outcome page =
      repo.run({"man", "--warnings", "-l", generated("git-stoa.1")}, {.environment = {{"MANWIDTH", "200"}}});
  REQUIRE(page.status == 0);
  CHECK(page.errors == "");
  std::size_t entries = 0;
  for (const std::string& command : all_commands) {
    for (const std::string& line : lines_of(output_of(repo, {"help", command}))) {
      if (!line.starts_with("  -") && !line.starts_with("      --") && !line.starts_with("  git stoa"))
        continue;
      const std::string entry = line.substr(line.find_first_not_of(' '));
      CHECK_MESSAGE(contains(page.output, entry.substr(0, entry.find("  "))), entry);
      ++entries;
    }
  }
  CHECK(entries > 100);
}

TEST_CASE("bash completes") {
  ScratchRepo repo = repo_for_shells();
  repo.git({"branch", "odd$(id)"});
  for (const std::string program : {"git-stoa", "git stoa"}) {
    CHECK(lines_from(repo,
                     {"bash", source("tests/cli/complete.bash"), generated("git-stoa"), program + " g",
                      program + " -C . grep --ign", program + " grep --color=a", program + " log x main..f",
                      program + " grep x od", program + " grep -f ", program + " grep x -- "}) ==
          Arguments{"grep gc", "--ignore-case --ignore-space", "always auto", "main..feature", "odd$(id)", "",
                    ""});
  }
}

TEST_CASE("zsh completes") {
  const ScratchRepo repo = repo_for_shells();
  Arguments command{"zsh", "-f", source("tests/cli/complete.zsh"), generated("")};
  Arguments completed;
  for (const std::string program : {"git-stoa ", "git stoa "}) {
    for (const char* typed :
         {"ver", "grep --ignore-s", "grep --color=ne", "log x main..f", "grep x -- no", "trace no"}) {
      command.push_back(program + typed);
    }
    for (const char* line : {"verify ", "grep --ignore-space ", "grep --color=never ", "log x main..feature ",
                             "grep x -- notes.txt ", "trace notes.txt "}) {
      completed.push_back(program + line);
    }
  }
  CHECK(lines_from(repo, command) == completed);
}

TEST_CASE("fish completes") {
  const ScratchRepo repo = repo_for_shells();
  write_file(repo.home() / ".config/fish/completions/git-stoa.fish", read_file(generated("git-stoa.fish")));
  write_file(repo.home() / ".config/fish/conf.d/git-stoa.fish",
             read_file(source("cli/manual/templates/after_git.fish")));
  const std::string script = "for line in $argv; echo (complete -C $line | string split -f1 \\t); end";
  for (const std::string program : {"git-stoa", "git stoa"}) {
    CHECK(lines_from(repo, {"fish", "-c", script, program + " ver", program + " grep --ignore-s",
                            program + " grep --color=ne", program + " log x main..f",
                            program + " grep x -- no", program + " grep -f no"}) ==
          Arguments{"verify", "--ignore-space", "--color=never", "main..feature", "notes.txt", "notes.txt"});
  }
}

}  // namespace
}  // namespace stoa::test
