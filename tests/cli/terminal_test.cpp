#include <algorithm>

#include "tests/cli/checks.hpp"

namespace stoa::test {
namespace {

std::size_t characters_in(std::string_view line) {
  return static_cast<std::size_t>(
      std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

TEST_CASE("a terminal gets spans") {
  ScratchRepo repo;
  std::vector<std::string> ids = repo.load({{"main", {}, {{"a.c", "top\n"}}},
                                            {"main", {0}, {{"a.c", "top\n\tneedle(1);\nend\n"}}},
                                            {"main", {1}, {{"b", "other\n"}}},
                                            {"main", {2}, {{"a.c", "needle(2);\n"}}}});
  for (std::string& id : ids) id.resize(7);
  const std::string view = output_of(repo, {"grep", "needle"}, plain_terminal());
  const std::vector<std::string> lines = lines_of(view);
  REQUIRE(lines.size() == 13);
  CHECK(lines[0] == "a.c");
  CHECK(lines[1] == "     1: needle(2);");
  CHECK(lines[2] == "        + " + ids[3] + " 2020-09-13 Author One: change");
  CHECK(lines[3] == "        = still in HEAD");
  CHECK(lines[6] == "     2: needle(1);");
  CHECK(lines[7].starts_with("        + " + ids[1]));
  CHECK(lines[8].starts_with("        - " + ids[3]));
  CHECK(lines[9].starts_with("        ····■"));
  CHECK(lines[9].ends_with("···· 2 commits, last " + ids[2] + ":a.c offset 5"));
  CHECK(lines[11] == "2 lines in 1 file, 1 still in HEAD; 3 matches in 3 commits.");
  CHECK_HAS(lines[12], "--each");

  CHECK(output_of(repo, {"grep", "--spans", "needle"}) == view);
  CHECK(output_of(repo, {"grep", "--each", "needle"}, plain_terminal()) ==
        output_of(repo, {"grep", "needle"}));
  CHECK_HAS(output_of(repo, {"grep", "--spans", "-C1", "(1)"}),
            "     1- top\n     2:     needle(1);\n     3- end\n");
  CHECK_HAS(output_of(repo, {"grep", "--spans", "--limit=1", "needle"}), "--limit left more out");
  CHECK_HAS(output_of(repo, {"grep", "--spans", "needle"}, {.environment = {{"LC_ALL", "C"}}}), "....#");
  for (const char* form : {"--spans", "--each"}) {
    CHECK_HAS(output_of(repo, {"grep", form, "--fuzzy=1", "nedle(2);"}, plain_terminal()),
              "(2);  (1 error)\n");
  }
}

TEST_CASE("spans fit the terminal, with the match in sight") {
  ScratchRepo repo;
  repo.commit({{"a", std::string(150, 'a') + " needle " + std::string(150, 'z')},
               {"wide", "needle " +
                            [] {
                              std::string text;
                              while (text.size() < 300) text += "漢";
                              return text;
                            }()}},
              {"-m", std::string(200, 's'), "--author", std::string(90, 'w') + " <w@example.org>"});
  for (const unsigned short columns : {60, 80, 160}) {
    const std::string view = output_of(repo, {"grep", "needle", "--", "a"}, plain_terminal(columns));
    CHECK_HAS(view, "aaa needle zzz");
    std::size_t widest = 0;
    for (const std::string& line : lines_of(view)) widest = std::max(widest, characters_in(line));
    CHECK(widest == columns);
  }
  const std::string wide =
      lines_of(output_of(repo, {"grep", "needle", "--", "wide"}, plain_terminal())).at(1);
  CHECK(characters_in(wide) == 15 + 32 + 1);
}

TEST_CASE("nothing from a repository controls the terminal") {
  ScratchRepo repo;
  repo.git({"config", "core.quotePath", "false"});
  const std::string right_to_left{'\xe2', '\x80', '\xae'};
  const std::string nasty = "\033]0;x\007\xc2\x9b" + right_to_left + '\x7f';
  const std::string line = nasty + "needle" + nasty + '\n';
  repo.commit({{"p" + nasty, nasty + '\n' + line}});
  repo.git(
      {"commit", "-q", "--amend", "-m", "s" + nasty + "s", "--author", "a" + nasty + "a <a@example.org>"});
  repo.write({{"pasted", line}});
  for (const Arguments& arguments : std::vector<Arguments>{{"grep", "-B1", "needle"},
                                                           {"grep", "-B1", "--each", "needle"},
                                                           {"grep", "-lz", "needle"},
                                                           {"grep", "--json", "needle"},
                                                           {"trace", "--min-length=9", "pasted"}}) {
    const std::string shown = output_of(repo, arguments, plain_terminal(300));
    for (const char* control : {"\033", "\007", "\xc2\x9b", right_to_left.c_str(), "\x7f"})
      CHECK_LACKS(shown, control);
    CHECK_HAS(shown, "\\u009b\\u202e");
  }
  CHECK_HAS(output_of(repo, {"grep", "needle"}), line);
}

TEST_CASE("colour follows the options, then git's settings, then the terminal") {
  ScratchRepo repo;
  repo.commit({{"a", "a needle\n"}});
  const Launch terminal{.terminal_columns = 80};
  const auto coloured = [&](const Arguments& options, const Launch& launch) {
    return contains(output_of(repo, joined({"grep", "needle"}, options), launch), "a \033[1;31mneedle\033[m");
  };
  CHECK(coloured({}, terminal));
  CHECK(coloured({"--color=always"}, plain_terminal()));
  CHECK_FALSE(coloured({}, {}));
  CHECK_FALSE(coloured({}, plain_terminal()));
  CHECK_FALSE(coloured({"--no-color"}, terminal));
  CHECK_FALSE(coloured({}, {.environment = {{"TERM", "dumb"}}, .terminal_columns = 80}));

  repo.git({"config", "color.ui", "false"});
  CHECK_FALSE(coloured({}, terminal));
  CHECK(coloured({"--color=auto"}, terminal));
  repo.git({"config", "color.grep", "always"});
  CHECK(coloured({}, {}));
  CHECK_LACKS(output_of(repo, {"grep", "--json", "needle"}), "\033");
  repo.git({"config", "color.grep.match", "blue ul"});
  CHECK_HAS(output_of(repo, {"grep", "needle"}), "\033[4;34mneedle");
}

TEST_CASE("the pager is git's") {
  ScratchRepo repo;
  repo.commit({{"a", "needle\n"}});
  const auto first_line = [&](const Arguments& options = {}) {
    return lines_of(output_of(repo, joined({"grep", "needle"}, options), plain_terminal())).at(0);
  };
  repo.environment()["PAGER"] = "sed s/^/$LESS:/";
  CHECK(first_line() == "FRX:a");
  CHECK(first_line({"--no-pager"}) == "a");
  CHECK_LACKS(output_of(repo, {"grep", "needle"}), "FRX");
  repo.git({"config", "core.pager", "sed s/^/core:/"});
  CHECK(first_line() == "core:a");
  repo.git({"config", "pager.stoa", "sed s/^/own:/"});
  CHECK(first_line() == "own:a");

  Launch through_git = plain_terminal();
  through_git.errors_to_output = true;
  through_git.environment["GIT_EXEC_PATH"] = std::filesystem::path(required_variable("STOA")).parent_path();
  CHECK(repo.run({"git", "stoa", "grep", "needle"}, through_git).output.starts_with("own:a\n"));

  repo.environment()["GIT_PAGER"] = "echo started";
  CHECK(repo.stoa({"grep", "absent"}, plain_terminal()).output == "");
  repo.git({"config", "pager.stoa", "false"});
  CHECK(first_line() == "a");
}

TEST_CASE("finding nothing earns one line of advice") {
  ScratchRepo repo;
  repo.commit({{"a", "Needle\n"}});
  const auto hint = [&](const Arguments& arguments) {
    const Outcome outcome = repo.stoa(joined({"grep"}, arguments), plain_terminal());
    CHECK(outcome.status == 1);
    CHECK(lines_of(outcome.errors).size() == 1);
    return outcome.errors;
  };
  CHECK_HAS(hint({"needle"}), "try -i");
  CHECK_HAS(hint({"N.*e"}), "add -E");
  CHECK_HAS(hint({"if (a)"}), "--ignore-space");
  CHECK_HAS(hint({"-i", "needless"}), "--fuzzy 1");
  CHECK_HAS(hint({"Needle", "--", "b"}), "without the paths");
  CHECK_HAS(hint({"Needle", "--author=Nobody"}), "every commit");
}

}  // namespace
}  // namespace stoa::test
