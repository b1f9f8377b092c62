// blame against git's, against histories whose truth is known, and as a terminal shows it.
#include <map>
#include <random>
#include <utility>

#include "tests/cli/story_checks.hpp"

namespace stoa::test {
namespace {

/// A history in which each line knows the commits that wrote it and last edited it.
class KnownHistory {
 public:
  struct Line {
    std::string words;
    std::size_t born = 0;
    std::size_t edited = 0;
    std::string indentation;
  };
  using File = std::vector<Line>;

  explicit KnownHistory(std::uint32_t seed) : random_(seed) {
    for (const char* path : {"a", "b", "c"}) files[path] = fresh_lines(60);
    commit("main", {}, {});
    while (commits.size() < 40) {
      const std::size_t base = commits.size() - 1;
      const std::map<std::string, File> before = files;
      const bool has_side = pick(4) == 0;
      if (has_side) {
        // Each side edits its own end of one file, so that they merge cleanly.
        File& file = files.begin()->second;
        edit(file.front());
        commit("side", {base}, before);
        const Line from_side = std::exchange(file.front(), before.begin()->second.front());
        edit(file.back());
        commit("main", {base}, before);
        const std::map<std::string, File> ours = files;
        file.front() = from_side;
        commit("main", {base + 2, base + 1}, ours);
      } else {
        change_something();
        commit("main", {base}, before);
      }
    }
  }

  std::map<std::string, File> files;
  PlannedHistory commits;

 private:
  std::size_t pick(std::size_t count) { return random_() % count; }
  std::string word() {
    std::string letters;
    while (letters.size() < 6) letters += static_cast<char>('a' + pick(26));
    return letters;
  }
  File fresh_lines(std::size_t count) {
    File lines(count);
    for (Line& line : lines) {
      line = {word(), commits.size(), commits.size()};
      for (const char* sign : {" = ", "(", ", ", ", ", ", "}) line.words += sign + word();
    }
    return lines;
  }
  void edit(Line& line) {
    line.words += ", " + word();
    line.edited = commits.size();
  }

  void change_something() {
    const auto chosen = std::next(files.begin(), static_cast<std::ptrdiff_t>(pick(files.size())));
    File& file = chosen->second;
    const auto at = file.begin() + static_cast<std::ptrdiff_t>(pick(file.size() - 5));
    File moved(at, at + 4);
    switch (pick(6)) {
      case 0:
        return edit(*at);
      case 1:
        return static_cast<void>(at->indentation += "  ");
      case 2:
        return static_cast<void>(file.erase(at, at + 2));
      case 3:
        files[word()] = file;
        return static_cast<void>(files.erase(chosen));
      case 4:
        file.erase(at, at + 4);
        break;
      default:
        moved = fresh_lines(3);
    }
    File& target = std::next(files.begin(), static_cast<std::ptrdiff_t>(pick(files.size())))->second;
    target.insert(target.begin() + static_cast<std::ptrdiff_t>(pick(target.size())), moved.begin(),
                  moved.end());
  }

  void commit(const std::string& branch, std::vector<std::size_t> parents,
              const std::map<std::string, File>& before) {
    Files changes;
    for (const auto& [path, file] : before) changes[path] = std::nullopt;
    for (const auto& [path, file] : files) {
      std::string& text = changes[path].emplace();
      for (const Line& line : file) text += line.indentation + line.words + ");\n";
    }
    commits.push_back({branch, std::move(parents), changes});
  }

  std::mt19937 random_;
};

TEST_CASE("blame finds the truth through edits, moves, renames, indentation and merges") {
  for (const std::uint32_t seed : {1, 2, 3, 4}) {
    INFO("seed ", seed);
    const KnownHistory history(seed);
    ScratchRepo repo;
    const Strings commits = repo.load(history.commits);
    for (const auto& [path, file] : history.files) {
      Strings born;
      Strings edited;
      for (const KnownHistory::Line& line : file) {
        born.push_back(commits[line.born]);
        edited.push_back(commits[line.edited]);
      }
      CHECK(blamed_commits(repo, {"--born", "main", "--", path}) == born);
      CHECK(blamed_commits(repo, {"main", "--", path}) == edited);
    }
  }
}

TEST_CASE("in a pipe, blame prints what git does") {
  ScratchRepo repo;
  const std::string middle = "int twice(int n)\n{\n\treturn 2 * n;\n}\n";
  repo.commit({{"ä b.c", filler("a", 8)}, {".mailmap", "Zoë Mapped <zoe@example.org> <two@example.org>\n"}});
  repo.commit({{"ä b.c", filler("a", 8) + middle}},
              {"--author=Two <two@example.org>", "--date=2021-02-03T04:05:06-03:30"});
  repo.commit({{"ä b.c", std::nullopt}, {"c.c", filler("a", 8) + middle + "no line break"}});
  for (const Arguments& form : std::vector<Arguments>{{},
                                                      {"-s"},
                                                      {"-l", "-b"},
                                                      {"-e", "-n", "-f"},
                                                      {"-t", "--root"},
                                                      {"-c"},
                                                      {"--abbrev=10"},
                                                      {"--date=short"},
                                                      {"--date=rfc"},
                                                      {"--date", "default"},
                                                      {"--date=iso-strict"},
                                                      {"--date=unix"},
                                                      {"-p"},
                                                      {"--line-porcelain"},
                                                      {"-wM", "-C", "-C40"},
                                                      {"-L3"},
                                                      {"-L,2", "-L", "9,+2"},
                                                      {"-L5,-2"},
                                                      {"-L/twice/,/^}/"},
                                                      {"-L12,99"},
                                                      {"--first-parent"}}) {
    const Arguments arguments = joined(joined({"blame"}, form), {"HEAD", "--", "c.c"});
    CHECK(output_of(repo, arguments) == repo.git(arguments) + '\n');
  }
  CHECK(output_of(repo, {"blame", "--incremental", "c.c"}) ==
        repo.git({"blame", "--incremental", "c.c"}) + '\n');
  CHECK(output_of(repo, {"blame", "-L:twice", "c.c"}) == output_of(repo, {"blame", "-L9,12", "c.c"}));
}

TEST_CASE("a new function takes the first line that it has in common with the next") {
  ScratchRepo repo;
  const std::string next = "/**\n * The old one.\n */\nvoid old_one(void);\n" + filler("b");
  const std::string first = repo.commit({{"a.h", filler("a") + '\n' + next}});
  const std::string added =
      repo.commit({{"a.h", filler("a") + "\n/**\n * The new one.\n */\nvoid new_one(void);\n\n" + next}});
  CHECK(blamed_commits(repo, {"-L41,47", "a.h"}) == Strings{first, added, added, added, added, added, first});
  CHECK(birth_of(repo, {"a.h:42"}) == added);
}

TEST_CASE("blame passes over the commits that it is told to") {
  ScratchRepo repo;
  const std::string first = repo.commit({{"a.py", "greet('you', 'me')\n"}});
  const std::string quotes = repo.commit({{"a.py", "greet(\n  \"you\",\n  \"me\")\nwholly_new()\n"}});
  const Strings ignoring = {first, first, first, quotes};
  const Strings plain(4, quotes);
  CHECK(blamed_commits(repo, {"a.py"}) == plain);
  CHECK(blamed_commits(repo, {"--ignore-rev", "HEAD", "a.py"}) == ignoring);
  repo.commit({{".git-blame-ignore-revs", quotes + "  # Quotes\n"}, {"none", "\n"}, {"bad", "HEAD\n"}});
  CHECK(blamed_commits(repo, {"a.py"}) == ignoring);
  CHECK(blamed_commits(repo.clone("bare", {"--bare"}), {"a.py"}) == ignoring);
  CHECK(blamed_commits(repo, {"--ignore-revs-file=", "a.py"}) == plain);
  repo.git({"config", "blame.ignoreRevsFile", "none"});
  CHECK(blamed_commits(repo, {"a.py"}) == plain);
  CHECK(blamed_commits(repo, {"--ignore-revs-file", ".git-blame-ignore-revs", "a.py"}) == ignoring);
  CHECK_HAS(complaint_of(repo, {"blame", "--ignore-revs-file=bad", "a.py"}), "whole commit ids");
  CHECK_HAS(complaint_of(repo, {"blame", "--ignore-revs-file=absent", "a.py"}), "cannot read");
}

TEST_CASE("a terminal gets the lines under their commits, and no control characters") {
  ScratchRepo repo;
  const std::string first = repo.commit({{"a", "one\n\ntwo\x1b[31m\n"}});
  repo.write({{"a", "one\nnew\n\ntwo\x1b[31m\n"}});
  repo.git({"commit", "-qam", std::string(90, 'x') + " (#12)"});
  const std::string second = repo.git({"rev-parse", "--short=7", "HEAD"});
  repo.write({{"a", "one\nnew\n\ntwo\x1b[31m\nunsaved\n"}});
  const std::string heading = first.substr(0, 7) + " 2020-09-13 Author O…: change";
  CHECK(lines_of(output_of(repo, {"blame", "a"}, plain_terminal(50))) ==
        Strings{heading, "1 │ one", second + " 2020-09-13 Author O…: xxxxxxxxxxxxx… (#12)", "2 │ new", "3",
                heading, "4 │ two\\x1b[31m", "not committed", "5 │ unsaved"});
  for (const char* form : {"-s", "-p"})
    CHECK_LACKS(output_of(repo, {"blame", form, "a"}, plain_terminal()), "\x1b");
  CHECK_HAS(output_of(repo, {"blame", "--color", "a"}, plain_terminal()), "\x1b[1;31m2 │");
}

TEST_CASE("blame counts the lines of each author") {
  ScratchRepo repo;
  repo.commit({{"src/a", "one\n\ntwo\n"}, {"logo", std::string(2, '\0')}});
  repo.commit({{"src/b", "three\n"}, {"notes", "four\nfive\n"}},
              {"--author=Two <two@example.org>", "--date=2022-01-02T03:04:05Z"});
  CHECK(output_of(repo, {"blame", "--authors", "src"}) ==
        "2:2020-09-13:Author One <one@example.org>\n1:2022-01-02:Two <two@example.org>\n");
  const Outcome all = repo.stoa({"blame", "--authors"});
  CHECK(all.output.starts_with("3:2022-01-02:Two"));
  CHECK_HAS(all.errors, "not counted: 1 file");
  CHECK(repo.stoa({"blame", "--authors", "HEAD~", "--", "notes"}).status == 1);
}

TEST_CASE("blame names a mistake") {
  ScratchRepo repo;
  repo.commit({{"a", "one\n"}, {"empty", ""}, {"logo", std::string(2, '\0')}});
  repo.write({{"untracked", "text\n"}});
  CHECK(output_of(repo, {"blame", "empty"}).empty());
  for (const auto& mistake :
       std::vector<std::pair<Arguments, std::string>>{{{}, "one path"},
                                                      {{"absent"}, "no file"},
                                                      {{"untracked"}, "does not track"},
                                                      {{"logo"}, "was not searched"},
                                                      {{"-L2", "a"}, "only 1 line"},
                                                      {{"-L0", "a"}, "count from 1"},
                                                      {{"-L1,x", "a"}, "FIRST,LAST"},
                                                      {{"-L/two/", "a"}, "matches no line"},
                                                      {{"-L/\\(/", "a"}, "bad expression"},
                                                      {{"HEAD..HEAD", "a"}, "one commit"},
                                                      {{"--reverse", "a"}, "--reverse"},
                                                      {{"--encoding=latin1", "a"}, "UTF-8"}})
    CHECK_HAS(complaint_of(repo, joined({"blame"}, mistake.first)), mistake.second);
}

TEST_CASE("a commit has the pull request of its own message or of its merge, and links without a password") {
  ScratchRepo repo;
  repo.git({"remote", "add", "origin", "https://someone:hunter2@git.example.org/team/shop.git"});
  repo.commit({{"a", "needle 0\n"}});
  repo.git({"checkout", "-qb", "topic"});
  const std::string merged = repo.commit({{"b", "needle 1\n"}});
  repo.git({"checkout", "-q", "main"});
  repo.git({"merge", "-q", "--no-ff", "-m", "Merge branch 'topic' into 'main'", "-m",
            "See merge request team/shop!31", "topic"});
  const auto commits = [&] { return records_in(output_of(repo, {"grep", "--json", "needle"}), "commit"); };
  CHECK(commits().at(1).number("pull") == 31);
  CHECK_FALSE(commits().at(1).has("url"));
  CHECK_FALSE(commits().at(2).has("pull"));
  repo.git({"config", "stoa.forge", "gitlab"});
  CHECK(commits().at(1).text("url") == "https://git.example.org/team/shop/-/commit/" + merged);
  CHECK(commits().at(1).text("pull_url") == "https://git.example.org/team/shop/-/merge_requests/31");
  CHECK(repo.run({"grep", "-rq", "hunter2", ".git/stoa"}).status == 1);
}

}  // namespace
}  // namespace stoa::test
