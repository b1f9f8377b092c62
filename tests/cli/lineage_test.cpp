// That a line has one past: through copies, splits, formatters, returns and the work tree.
#include <filesystem>
#include <set>

#include "tests/cli/story_checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

constexpr const char* invoice_line = "  invoice.total = add_postage(invoice.net, destination_zone);\n";

std::vector<Strings> all_stories(const ScratchRepo& repo, const std::string& snippet,
                                 const Strings& commits) {
  std::vector<Strings> all;
  for (const Record& story : records_in(output_of(repo, {"grep", "--story", "--json", snippet}), "story"))
    all.push_back(events_of(story, commits));
  return all;
}

TEST_CASE("a copy shares the past of its original, and then goes its own way") {
  ScratchRepo repo;
  const std::string text = filler("a") + invoice_line;
  const Strings commits = {
      repo.commit({{"one", text}}), repo.commit({{"two", text}}),
      repo.commit(
          {{"two", filler("a") + "  invoice.total = add_postage(invoice.gross, destination_zone);\n"}}),
      repo.commit({{"one", filler("a")}})};
  const Strings original = {"added 0 one", "removed 3 one"};
  const Strings copy = {"added 0 one", "moved 1 two", "edited 2 two"};
  CHECK(events_of(story_of(repo, {"story", "one:41", commits[2]}), commits) == original);
  const Record told = story_of(repo, {"story", "two:41"});
  CHECK(events_of(told, commits) == copy);
  CHECK(told.flag("events.1.copy"));
  CHECK(told.flag("in_head"));
  CHECK((all_stories(repo, "add_postage", commits) == std::vector{original, copy}));
}

TEST_CASE("a file that splits in two gives its past to both halves, and is renamed to one") {
  ScratchRepo repo;
  const std::string text = filler("a") + invoice_line;
  const std::string first = repo.commit({{"net.c", text}});
  repo.commit(
      {{"net.c", std::nullopt}, {"posix/net.c", text + "// POSIX\n"}, {"win/net.c", text + "// Windows\n"}});
  const Record one = story_of(repo, {"story", "posix/net.c:41"});
  const Record other = story_of(repo, {"story", "win/net.c:41"});
  CHECK(one.text("events.0.commit") == first);
  CHECK(other.text("events.0.commit") == first);
  CHECK(one.has("events.1.copy") != other.has("events.1.copy"));
}

TEST_CASE("no number of files ends a story") {
  ScratchRepo repo;
  Files before = {{"whole", ""}};
  Files after = {{"whole", std::nullopt}};
  for (int number = 0; number < 300; ++number) {
    const std::string tag = std::to_string(number);
    *before["whole"] += filler("part" + tag, 5);
    after["parts/" + tag] = filler("part" + tag, 5);
    // These change their names and half of their lines.
    before["old/" + tag] = filler("kept" + tag, 6) + filler("lost" + tag, 6);
    after["old/" + tag] = std::nullopt;
    after["new/x" + std::to_string(number * 7 % 300)] =
        filler("kept" + tag, 6) + "}\n" + filler("fresh" + tag, 6);
  }
  const Strings commits = repo.load({{"main", {}, before}, {"main", {0}, after}});
  for (const std::string path : {"parts/0", "parts/177", "new/x5", "new/x299"})
    CHECK(events_of(story_of(repo, {"story", path + ":3", "main"}), commits).back() == "moved 1 " + path);
  CHECK(events_of(story_of(repo, {"story", "whole:1000", "main~"}), commits) ==
        Strings{"added 0 whole", "moved 1 parts/199"});
}

TEST_CASE("a formatter that breaks or joins lines gives birth to none") {
  ScratchRepo repo;
  const std::string joined_text = filler("a") + "ship(parcel.weight, carrier_for(zone), insured);\n";
  const Strings commits = {
      repo.commit({{"a.js", joined_text}}),
      repo.commit(
          {{"a.js", filler("a") + "ship(\n  parcel.weight,\n  carrier_for(zone),\n  insured,\n);\n"}}),
      repo.commit({{"a.js", joined_text}})};
  const Strings life = {"added 0 a.js", "reformatted 1 a.js", "reformatted 2 a.js"};
  CHECK(events_of(story_of(repo, {"story", "a.js:43", commits[1]}), commits) == life);
  CHECK(all_stories(repo, "carrier_for", commits) == std::vector<Strings>{life});
  CHECK(blamed_commits(repo, {"-L41,45", commits[1], "a.js"}) == Strings(5, commits[0]));
}

TEST_CASE("a file that comes back keeps its lines, and a line that is typed again does not") {
  ScratchRepo repo;
  const Strings commits = {
      repo.commit({{"src/a.c", filler("a") + invoice_line}, {"b.c", filler("b") + invoice_line}}),
      repo.commit({{"src/a.c", std::nullopt}, {"b.c", filler("b")}}),
      repo.commit({{"lib/a.c", "// Moved here.\n" + filler("a") + invoice_line}}),
      repo.commit({{"b.c", invoice_line + filler("b")}})};
  CHECK(events_of(story_of(repo, {"story", "lib/a.c:42"}), commits) ==
        Strings{"added 0 src/a.c", "removed 1 src/a.c", "added 2 lib/a.c"});
  CHECK(birth_of(repo, {"lib/a.c:1"}) == commits[2]);
  CHECK(birth_of(repo, {"b.c:1"}) == commits[3]);
}

TEST_CASE("a revert of a removal goes on with the story") {
  ScratchRepo repo;
  const Strings commits = {repo.commit({{"a", filler("a") + invoice_line}}),
                           repo.commit({{"a", filler("a")}}),
                           repo.commit({{"a", filler("a") + invoice_line}})};
  for (const std::string& commit : {commits[0], commits[2]})
    CHECK(events_of(story_of(repo, {"story", "a:41", commit}), commits) ==
          Strings{"added 0 a", "removed 1 a", "added 2 a"});
}

TEST_CASE("a lone line changes files only if no other file has it") {
  const auto is_followed = [](const std::string& line, const std::string& onlooker) {
    ScratchRepo repo;
    const std::string first =
        repo.commit({{"a", line + filler("a")}, {"b", filler("b")}, {"c", onlooker + filler("c")}});
    repo.commit({{"a", filler("a")}, {"b", line + filler("b")}});
    return birth_of(repo, {"b:1"}) == first;
  };
  CHECK(is_followed(invoice_line, ""));
  CHECK_FALSE(is_followed(invoice_line, invoice_line));
  CHECK_FALSE(is_followed("from billing.postage import add_postage\n", ""));
  CHECK_FALSE(is_followed("  return nullptr;\n", ""));
}

TEST_CASE("a match over several lines has an event whenever one of them changes") {
  ScratchRepo repo;
  const auto text = [](const std::string& end) {
    return filler("a") + "if (is_late(order))\n  refund(order" + end + ");\n";
  };
  const Strings commits = {repo.commit({{"a", text("")}}), repo.commit({{"a", text(", twice")}}),
                           repo.commit({{"a", text(",  twice")}})};
  CHECK(all_stories(repo, "is_late(order))\n  refund(", commits) ==
        std::vector<Strings>{Strings{"added 0 a", "edited 1 a", "reformatted 2 a"}});
}

TEST_CASE("committed lines are found wherever the work tree has them") {
  ScratchRepo repo;
  ScratchRepo library = repo.beside("library");
  const std::string inner = library.commit({{"core.c", invoice_line}});
  repo.git({"-c", "protocol.file.allow=always", "submodule", "add", "-q", library.path(), "ext"});
  repo.git({"config", "filter.shout.clean", "tr A-Z a-z"});
  repo.git({"config", "filter.shout.smudge", "tr a-z A-Z"});
  const std::string first = repo.commit(
      {{".gitattributes", "id.c ident\nloud filter=shout\nold.txt working-tree-encoding=ISO-8859-1\n"},
       {"real/a.c", invoice_line},
       {"id.c", "// $Id$\n"},
       {"loud", "HELLO\n"},
       {"old.txt", "caf\xe9\n"},
       {"staged.c", filler("s")}});
  std::filesystem::create_directory_symlink("real", repo.path() / "link");
  repo.write({{"id.c", std::nullopt}});
  repo.git({"checkout", "id.c"});
  repo.git({"mv", "staged.c", "renamed.c"});
  for (const std::string path : {"link/a.c", "id.c", "loud", "old.txt", "renamed.c"}) {
    CHECK(birth_of(repo, {path + ":1"}) == first);
    CHECK(blamed_commits(repo, {path}).at(0) == first);
  }
  CHECK(birth_of(repo, {"ext/core.c:1"}) == inner);
  CHECK(only_record(output_of(repo, {"blame", "--json", "ext/core.c"}), "summary").text("repo") == "ext");
}

TEST_CASE("during a merge, the lines of both sides are committed") {
  ScratchRepo repo;
  const std::string base = repo.commit({{"a", "top\n"}});
  const std::string ours = repo.commit({{"a", "top\nours\n"}});
  repo.git({"checkout", "-qb", "other", base});
  const std::string theirs = repo.commit({{"a", "top\ntheirs\n"}});
  repo.git({"checkout", "-q", "main"});
  CHECK(repo.run({"git", "merge", "other"}).status == 1);
  CHECK(blamed_commits(repo, {"a"}) == Strings{base, "null", ours, "null", theirs, "null"});
}

TEST_CASE("of a line that is edited but not committed, the story of what it was is told") {
  ScratchRepo repo;
  const std::string first = repo.commit({{"a", filler("a") + invoice_line}});
  const std::string edited = filler("a") + "  invoice.total = add_postage(invoice.net, zone);\n";
  const Outcome outcome = repo.stoa({"story", "--json", "--contents", "-", "a:41"}, {.input = edited});
  CHECK(outcome.status == 1);
  CHECK_HAS(outcome.errors, "not committed");
  CHECK(only_record(outcome.output, "story").text("events.0.commit") == first);
}

TEST_CASE("the tags of a story leave out the releases that lack its line, and origin/HEAD is no branch") {
  ScratchRepo repo;
  int version = 0;
  for (const bool has_line : {true, false, true, true, true}) {
    repo.commit({{"a", filler("a") + (has_line ? invoice_line : "")}, {"b", std::to_string(++version)}});
    repo.git({"tag", 'v' + std::to_string(version)});
  }
  repo.git({"symbolic-ref", "refs/remotes/origin/HEAD", "refs/heads/main"});
  CHECK_HAS(output_of(repo, {"story", "a:41"}), "a  in HEAD; tags v1, v3 to v5\n");
  CHECK(story_of(repo, {"story", "a:41"}).text("releases.1.first") == "v3");
  CHECK_HAS(output_of(repo, {"grep", "--story", "invoice"}), "Branches   main\n");
  repo.git({"tag", std::string(60, 'n')});
  CHECK_HAS(output_of(repo, {"story", "a:41"}, plain_terminal(60)), "tags v1, (2 more)\n");
  CHECK_LACKS(output_of(repo, {"grep", "--story", "--json", "invoice"}), "origin/HEAD");
}

TEST_CASE("in random histories, story and blame name the same births, and no two stories end in one line") {
  for (const std::uint32_t seed : {1, 2, 3}) {
    INFO("seed ", seed);
    ScratchRepo repo;
    const PlannedHistory history = random_history(seed, 30);
    const Strings commits = repo.load(history);
    repo.git({"update-ref", "refs/heads/main", commits.back()});
    const Tree tree = trees_of(history).back();
    REQUIRE(!tree.empty());
    std::size_t matching_lines = 0;
    for (const auto& [path, text] : tree) {
      const Strings lines = lines_of(text);
      const Strings births = blamed_commits(repo, {"--born", "main", "--", path});
      REQUIRE(births.size() == lines.size());
      for (std::size_t line = 0; line < lines.size(); line += 3) {
        const Record story = story_of(repo, {"story", path + ':' + std::to_string(line + 1), "main"});
        CHECK(story.text("events.0.commit") == births[line]);
        CHECK(story.path() + ':' + story.text("newest.line") == path + ':' + std::to_string(line + 1));
      }
      matching_lines +=
          std::ranges::count_if(lines, [](const std::string& line) { return contains(line, "y += 2"); });
    }
    Strings ends;
    for (const Record& story :
         records_in(output_of(repo, {"grep", "--story", "--json", "y += 2"}), "story")) {
      if (story.flag("in_head")) ends.push_back(story.path() + ':' + story.text("newest.line"));
    }
    CHECK(ends.size() == matching_lines);
    CHECK(std::set(ends.begin(), ends.end()).size() == matching_lines);
  }
}

}  // namespace
}  // namespace stoa::test
