#include <algorithm>

#include "tests/cli/checks.hpp"

namespace stoa::test {
namespace {

std::size_t characters_in(std::string_view line) {
  return static_cast<std::size_t>(
      std::ranges::count_if(line, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

TEST_CASE("spans show who added and removed each line, and when it lived") {
  ScratchRepo repo;
  std::vector<std::string> ids = repo.load({{"main", {}, {{"a.c", "top\n"}}},
                                            {"main", {0}, {{"a.c", "top\n\tneedle(1);\nend\n"}}},
                                            {"main", {1}, {{"b", "other\n"}}},
                                            {"main", {2}, {{"a.c", "needle(2);\n"}}}});
  for (std::string& id : ids) id.resize(7);
  const std::string view = output_of(repo, {"grep", "--spans", "needle"}, plain_terminal());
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
  for (const char* form : {"--story", "--spans", "--each"}) {
    CHECK_HAS(output_of(repo, {"grep", form, "--fuzzy=1", "nedle(2);"}, plain_terminal()),
              "(2);  (1 error)\n");
  }
}

TEST_CASE("views fit the terminal, with the match in sight") {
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
    for (const char* form : {"--story", "--spans", "--added"}) {
      const std::string view = output_of(repo, {"grep", form, "needle", "--", "a"}, plain_terminal(columns));
      CHECK_HAS(view, "aaa needle zzz");
      std::size_t widest = 0;
      for (const std::string& line : lines_of(view)) widest = std::max(widest, characters_in(line));
      CHECK(widest == columns);
    }
  }
  const std::string wide =
      lines_of(output_of(repo, {"grep", "--spans", "needle", "--", "wide"}, plain_terminal())).at(1);
  CHECK(characters_in(wide) == 15 + 32 + 1);
}

TEST_CASE("a story calls a change of white space what its record calls it, within the terminal's width") {
  ScratchRepo repo;
  repo.commit({{"a", "needle(a, b);\n"}});
  const std::string commit = repo.commit({{"a", "\tneedle(a, b);\n"}}, {"-m", std::string(200, 's')});
  const std::string view = output_of(repo, {"story", "a:1"}, plain_terminal());
  CHECK_HAS(view, "\n  reformatted " + commit.substr(0, 7) + ' ');
  for (const std::string& line : lines_of(view)) CHECK(characters_in(line) <= 80);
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
  repo.git({"tag", "t\xc2\x9b" + right_to_left});
  repo.write({{"pasted", line}});
  for (const Arguments& arguments : std::vector<Arguments>{{"grep", "-B1", "needle"},
                                                           {"grep", "-B1", "--each", "needle"},
                                                           {"grep", "-lz", "needle"},
                                                           {"grep", "--spans", "needle"},
                                                           {"grep", "--refs", "needle"},
                                                           {"grep", "--trend", "needle"},
                                                           {"grep", "--added", "needle"},
                                                           {"story", "p" + nasty + ":2"},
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
    return lines_of(output_of(repo, joined({"grep", "--spans", "needle"}, options), plain_terminal())).at(0);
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
  CHECK(repo.run({"git", "stoa", "grep", "--spans", "needle"}, through_git).output.starts_with("own:a\n"));

  repo.environment()["GIT_PAGER"] = "echo started";
  CHECK(repo.stoa({"grep", "absent"}, plain_terminal()).output == "");
  repo.git({"config", "pager.stoa", "false"});
  CHECK(first_line() == "a");
}

TEST_CASE("finding nothing names the variants that do match, and what was left out") {
  ScratchRepo repo;
  repo.commit({{"a", "Needle(a, b)\n"},
               {"ru", "\xEF\xF0\xE8\xE2\xE5\xF2"},
               {"binary", std::string(1, '\0')},
               {"e\u0301te\u0301", "caf\u00e9 \u1112\u1161\u11ab\nlast line\nof all"}});
  for (const char* text : {"older stash\n", "newer\n"}) {
    repo.write({{"a", text}});
    repo.git({"stash", "-q"});
  }
  const auto ways_out = [&](const Arguments& arguments) {
    const Outcome outcome = repo.stoa(joined({"grep"}, arguments), plain_terminal());
    CHECK(outcome.status == 1);
    CHECK_HAS(outcome.errors, "uncommitted work (git grep) and commit messages");
    CHECK_HAS(outcome.errors, "1 binary file version");
    std::string ways;
    for (const std::string& line : lines_of(outcome.errors)) {
      if (line.starts_with("    with")) ways += line.substr(3);
    }
    return ways;
  };
  CHECK(ways_out({"needle"}) == " with -i");
  CHECK(ways_out({"N.*e"}) == " with -E, as an expression");
  CHECK(ways_out({"-E", "Needle(a, b)"}) == " with -F, as literal text");
  CHECK(ways_out({"Needle(a,b)"}) == " with --ignore-space");
  CHECK(ways_out({"needle(a,b)"}) == " with -i --ignore-space");
  CHECK(ways_out({"Nedle(a, b)"}) == " with --fuzzy 1");
  CHECK(ways_out({"-w", "Need"}) == " without -w");
  CHECK(ways_out({"привет"}) == " with --encoding=CP1251");
  CHECK(ways_out({"cafe\u0301"}) == " with composed characters (Unicode's NFC)");
  CHECK(ways_out({"\ud55c"}) == " with decomposed characters (Unicode's NFD)");
  CHECK_HAS(repo.stoa({"files", "\u00e9t\u00e9"}, plain_terminal()).errors, "there is one with decomposed");
  for (const char* snippet : {"of all\n", "last line\r\n\r\n", "last line\n \t\n\u00a0"})
    CHECK(ways_out({snippet}) == " without the blank lines at the end of the snippet with --ignore-space");
  CHECK(ways_out({"Needle", "--", "b"}) == " without the paths");
  CHECK(ways_out({"Needle", "--author=Nobody"}) == " without the revisions and filters");
  CHECK(ways_out({"older stash"}) ==
        " with --reflog, in an older stash or a commit that only a reflog reaches");
  CHECK(ways_out({"nowhere at all"}) == "");
  CHECK(repo.stoa({"grep", "--no-update", "--reflog", "older stash"}).status ==
        1);  // The glance stored nothing.
}

TEST_CASE("the help's search for a leaked key finds one in a dropped stash") {
  ScratchRepo repo;
  repo.commit({{"a", "nothing\n"}});
  repo.write({{"a", "AKIA0123456789ABCDEF\n"}});
  repo.git({"stash", "-q"});
  repo.git({"stash", "drop", "-q"});
  CHECK_HAS(output_of(repo, {"grep", "--help"}), "grep -E 'AKIA[0-9A-Z]{16}' --lost");
  CHECK_HAS(output_of(repo, {"grep", "-E", "AKIA[0-9A-Z]{16}", "--lost"}), ":AKIA0123");
  CHECK_HAS(repo.stoa({"grep", "AKIA", "--reflog"}, plain_terminal()).errors, "dropped stashes (--lost)");
}

TEST_CASE("a snippet file that ends in what cannot be seen earns a warning, also in a pipe") {
  ScratchRepo repo;
  repo.commit({{"a", "one \ntwo\nthree\n"}});
  const auto warning = [&](const std::string& saved, const Arguments& options = {}) {
    repo.write({{"saved", saved}});
    return repo.stoa(joined({"grep", "--snippet-file", "saved"}, options)).errors;
  };
  for (const char* saved : {"three\n\n", "two\r\n  \r\n", "two \n"}) {
    CHECK_HAS(warning(saved), "'saved' ends in blank lines or white space");
    CHECK(warning(saved, {"--ignore-space"}) == "");
  }
  CHECK_HAS(warning("two\rthree\r"), "a CR alone");
  CHECK(warning("one \r\ntwo\r\n") == "");
}

TEST_CASE("what means something else in git grep earns a warning, and keeps its meaning") {
  ScratchRepo repo;
  repo.commit({{"a", "<a> b{,2}\n  c\n"}});
  const auto warning = [&](const Arguments& arguments, const std::string& input = {}) {
    const Outcome outcome = repo.stoa(joined({"grep"}, arguments), {.input = input});
    CHECK(outcome.status == 0);
    return outcome.errors;
  };
  CHECK_HAS(warning({"-E", R"(\<a\>)"}), R"(use \b or -w)");
  CHECK_HAS(warning({"-E", "b{,2}"}), "use {0,N}");
  CHECK_HAS(warning({"-E", "(?s)a.*b"}), "within one line");
  CHECK_HAS(warning({"-f", "-"}, "absent\n  \n"), "only white space");
  for (const char* lines : {"absent \nc\n", "c\r\nabsent\t\r\n", "c\nabsent\u00a0"}) {
    CHECK_HAS(warning({"-f", "-"}, lines), "ends in white space");
    CHECK(warning({"--ignore-space", "-f", "-"}, lines) == "");
  }
  CHECK(warning({"-f", "-"}, "  c\r\n\r\n<a> b\r\n") == "");
  CHECK_HAS(warning({"-f", "-"}, "absent\rmissing\nc"), "a CR alone");
  CHECK_HAS(warning({"--all", "-e", "a", "--not", "-e", "b"}), "--not excludes revisions");
  CHECK(warning({"-E", R"(\ba\b)"}) == "");
}

}  // namespace
}  // namespace stoa::test
