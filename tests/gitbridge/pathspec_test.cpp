#include "gitbridge/scope/pathspec.hpp"

#include <algorithm>
#include <cstdlib>
#include <random>

#include <doctest/doctest.h>
#include <stoa/error.hpp>

#include "tests/support/scratch_repo.hpp"

namespace stoa::git {
namespace {

using Strings = std::vector<std::string>;

const std::string& pick(std::mt19937& random, const Strings& choices) {
  return choices[random() % choices.size()];
}

/// Sets a variable of this process for a while.
class Variable {
 public:
  explicit Variable(const char* name) : name_(name) { setenv(name_, "1", 1); }
  Variable(const Variable&) = delete;
  Variable& operator=(const Variable&) = delete;
  ~Variable() { unsetenv(name_); }

 private:
  const char* name_;
};

/// One commit of awkward paths, for git and a Pathspec to select from.
class Paths {
 public:
  Paths() {
    test::Files files;
    for (const std::string folder : {"", "a/", "A/", "a/b/", "a/b/a/", "ab/", "c*/", "b/a/"}) {
      for (const std::string name : {"a.c", "B.c", "ba", "[a]", "*", "é", "-1"})
        files.emplace(folder + name, "x");
    }
    repo_.load({{"main", {}, files}});
    for (const auto& file : files) paths_.push_back(file.first);
    std::filesystem::create_directories(root() / "a/b");
    std::filesystem::create_directories(root() / "c*");
  }

  const std::filesystem::path& root() const { return repo_.path(); }

  /// Requires that both refuse or both select the same paths, and returns how many.
  std::size_t compare(const Strings& specs, const std::string& prefix = "",
                      const test::Environment& variables = {}) const {
    std::string shown;
    for (const std::string& spec : specs) shown += spec + ' ';
    INFO("in '", prefix, "': ", shown);
    const test::Outcome git =
        repo_.run(test::joined({"git", "log", "--format=", "--name-only", "-z", "main", "--"}, specs),
                  {.folder = prefix, .environment = variables});
    if (git.status != 0) {
      REQUIRE_THROWS_AS(Pathspec(specs, prefix, root()), Error);
      return 0;
    }
    const Pathspec pathspec(specs, prefix, root());
    std::string selected;
    for (const std::string& path : paths_) {
      if (pathspec.matches(path)) selected += path + '\n';
      if (pathspec.matches_everything()) REQUIRE(pathspec.matches(path));
    }
    std::string expected = git.output;
    std::ranges::replace(expected, '\0', '\n');
    REQUIRE(selected == expected);
    return static_cast<std::size_t>(std::ranges::count(selected, '\n'));
  }

 private:
  test::ScratchRepo repo_;
  Strings paths_;
};

TEST_SUITE("pathspec") {
  TEST_CASE("generated pathspecs select what git selects") {
    const Strings magics{"",
                         "",
                         "",
                         ":/",
                         ":!",
                         ":^/",
                         ":(glob)",
                         ":(glob)",
                         ":(icase)",
                         ":(literal)",
                         ":(glob,icase)",
                         ":(exclude,glob)",
                         ":(top,glob)"};
    const Strings parts{
        "a",  "a",   "A",   "b",   "*",     "*",      "**",  "**", "..",           ".",     "a*",  "?",
        "??", "*.c", "b.c", "[a]", "[!a]*", "[a-b]a", "\\*", "*a", "[[:upper:]]*", "[]-]1", "a**", ""};
    const Paths paths;
    std::mt19937 random(1);
    int rounds_with_paths = 0;
    for (int round = 0; round < 250; ++round) {
      Strings specs(1 + random() % 2);
      for (std::string& spec : specs) {
        spec = pick(random, magics) + pick(random, parts);
        for (auto left = random() % 3; left > 0; --left) spec += '/' + pick(random, parts);
      }
      rounds_with_paths += paths.compare(specs, pick(random, {"", "", "a/", "a/b/"})) > 0 ? 1 : 0;
    }
    CHECK(rounds_with_paths > 80);
  }

  TEST_CASE("odd and malformed pathspecs") {
    const Paths paths;
    for (const std::string spec :
         {"", ":", "::ba", ":!", ":/:a", ":-1", ":(", ":()ba", ":(nope)a", ":(glob,literal)a", "../..", "ba/",
          "[a", "a\\", "[[:nope:]]*", "[[:a]a]", "[b-a]a", "/"}) {
      paths.compare({spec}, "a/");
    }
    CHECK(paths.compare({"*.c"}, "c*/") == 2);
    CHECK(paths.compare({":!ba"}, "a/") == 55);
    CHECK_THROWS_WITH_AS(Pathspec({":(attr:text)"}, "", ""),
                         doctest::Contains("'attr' magic is not supported"), Error);
  }

  TEST_CASE("absolute paths, also through a symbolic link") {
    const Paths paths;
    const std::filesystem::path link = paths.root().parent_path() / "link";
    std::filesystem::create_directory_symlink(paths.root(), link);
    CHECK(paths.compare({paths.root() / "b/../ab/*.c"}, "a/") == 2);
    CHECK(paths.compare({link / "ab"}) == 7);
    CHECK(paths.compare({paths.root()}, "a/") == 56);
    CHECK(paths.compare({paths.root().parent_path()}) == 0);
  }

  TEST_CASE("the environment sets magic for all") {
    const Paths paths;
    for (const char* name :
         {"GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS"}) {
      const Variable variable(name);
      for (const std::string spec : {"a/*", ":(glob)a/*", ":(literal)a/*", "b.C"})
        paths.compare({spec}, "", {{name, "1"}});
    }
    const Variable glob("GIT_GLOB_PATHSPECS");
    const Variable no_glob("GIT_NOGLOB_PATHSPECS");
    CHECK_THROWS_AS(Pathspec({"a"}, "", ""), Error);
  }

  TEST_CASE("without a pathspec, any folder gives the whole repository") {
    CHECK(Pathspec({}, "a/", "").matches_everything());
    CHECK(Pathspec({}, "a/", "").matches("b"));
    CHECK(Pathspec({".."}, "a/", "").matches_everything());
    CHECK_FALSE(Pathspec({"."}, "a/", "").matches_everything());
  }

  TEST_CASE("many stars take no exponential time") {
    std::string stars;
    for (int k = 0; k < 50; ++k) stars += "*a";
    CHECK_FALSE(Pathspec({stars + "b"}, "", "").matches(std::string(1000, 'a')));
  }
}

}  // namespace
}  // namespace stoa::git
