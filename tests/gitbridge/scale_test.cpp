// What keeps a large history quick, tried on small ones: layers, the table of refs, notes and many segments.
#include <algorithm>
#include <random>

#include <doctest/doctest.h>
#include <stoa/error.hpp>

#include "base/checked_file.hpp"
#include "tests/gitbridge/checks.hpp"
#include "tests/support/random_history.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

/// Keeps what the index folder holds at each step of an update, as a kill would leave it.
class FolderCopier : public git::Progress {
 public:
  explicit FolderCopier(const ScratchRepo& repo) : repo_(repo) {}

  void advance(Phase /*phase*/, std::uint64_t /*done*/, std::uint64_t /*total*/) override {
    const fs::path folder = repo_.path() / ".git/stoa";
    const auto files = std::distance(fs::directory_iterator(folder), fs::directory_iterator());
    if (std::exchange(files_, files) == files) return;
    copies.push_back(repo_.home() / ("killed" + std::to_string(copies.size())));
    fs::copy(folder, copies.back());
  }
  void notice(std::string_view /*message*/) override {}

  std::vector<fs::path> copies;

 private:
  const ScratchRepo& repo_;
  std::ptrdiff_t files_ = 0;
};

/// Over a megabyte of new text in each of some files, and then many small commits.
PlannedHistory history_of_several_segments() {
  PlannedHistory history = random_history(21, 600);
  std::mt19937 random(1);
  for (int file = 0; file < 3; ++file) {
    std::string text = "needle\n";
    while (text.size() < 1'300'000) text += std::to_string(random()) + (random() % 4 == 0 ? "\n" : " ");
    history.back().files["large" + std::to_string(file)] = text;
  }
  return history;
}

/// Builds a first index, and returns copies of what a kill at each of its steps would have left.
std::vector<fs::path> killed_first_indexes(ScratchRepo& repo) {
  FolderCopier copier(repo);
  const Inside inside(repo);
  git::Repository repository = git::Repository::discover();
  const git::RepositoryIndex index(repository,
                                   {.updating = {.threads = 1, .note_interval = {}}, .progress = &copier});
  return copier.copies;
}

void put_in_place_of_index(const ScratchRepo& repo, const fs::path& copy) {
  fs::remove_all(repo.path() / ".git/stoa");
  fs::copy(copy, repo.path() / ".git/stoa");
}

std::size_t most_blobs_to_read(const std::string& progress) {
  std::size_t most = 0;
  for (const Record& record : records_in(progress, "progress")) {
    if (record.text("phase") == "blobs" && record.has("total")) most = std::max(most, record.number("total"));
  }
  return most;
}

std::vector<std::string> refs_in_index(ScratchRepo& repo) {
  const Inside inside(repo);
  git::Repository repository = git::Repository::discover();
  const git::RepositoryIndex index(repository, {});
  std::vector<std::string> lines;
  for (const git::NamedCommit& ref : index.refs("refs/"))
    lines.push_back(ref.name + ' ' + index.name_of(ref.commit).hex());
  return lines;
}

}  // namespace

TEST_SUITE("scale") {
  TEST_CASE("spans and log on a recent layer are those of a new index") {
    ScratchRepo repo;
    ScratchRepo source = repo.beside("source");
    const PlannedHistory history = random_history(17, 70);
    const std::vector<std::string> commits = source.load(history);
    write_file(repo.path() / ".git/objects/info/alternates", (source.path() / ".git/objects").string());
    for (std::size_t number = 0; number < commits.size(); ++number) {
      write_file(repo.path() / ".git/refs/heads" / history[number].branch, commits[number] + "\n");
      if (number >= 30 && number % 6 == 0) REQUIRE(repo.stoa({"index"}).status == 0);
    }
    fs::remove(repo.path() / ".git/refs/heads" / history.back().branch);
    const auto answers = [&] {
      return std::vector{repo.stoa({"grep", "--json", "--spans", "on"}).output,
                         repo.stoa({"grep", "--spans", "--limit=9", "while"}).output,
                         repo.stoa({"log", "--oneline", "while (n)"}).output};
    };
    const std::vector<std::string> layered = answers();
    CHECK(std::ranges::none_of(layered, &std::string::empty));
    REQUIRE(repo.stoa({"index", "--rebuild"}).status == 0);
    CHECK(layered == answers());
  }

  TEST_CASE("the refs are git's after any change to their files") {
    ScratchRepo repo;
    const std::vector<std::string> commits = repo.load(random_history(3, 12));
    std::mt19937 random(5);
    for (int round = 0; round < 40; ++round) {
      const std::string& commit = commits[random() % commits.size()];
      const std::string name = "b" + std::to_string(random() % 14);
      const std::vector<Arguments> changes = {
          {"update-ref", "refs/heads/" + name, commit},
          {"update-ref", "-d", "refs/heads/" + name},
          {"update-ref", "-d", "refs/heads/" + name},
          {"tag", "-fam", "message", name, commit},
          {"symbolic-ref", "refs/remotes/origin/HEAD", "refs/heads/" + name},
          {"update-ref", "--no-deref", "HEAD", commit},
          {"pack-refs", "--all"}};
      const Arguments& change = changes[random() % changes.size()];
      CAPTURE(round);
      repo.git(change);
      std::vector<std::string> want;
      for (const std::string& line :
           lines_of(repo.git({"for-each-ref", "--format=%(refname) %(*objectname)%(objectname)"})))
        want.push_back(line.substr(0, line.find(' ') + 41));
      REQUIRE(refs_in_index(repo) == want);
      REQUIRE(status_of(repo).text("commits") == repo.git({"rev-list", "--all", "--count"}));
    }
  }

  TEST_CASE("a first index that is killed goes on, even if the refs have moved since") {
    ScratchRepo repo;
    repo.load(history_of_several_segments());
    const std::vector<fs::path> copies = killed_first_indexes(repo);
    const std::size_t blobs = status_of(repo).number("blobs");
    Rows want = grep_rows(repo, {"needle"});
    REQUIRE(want.size() == 3);
    REQUIRE(copies.size() > 5);
    std::vector<std::size_t> left;
    for (const fs::path& copy : copies) {
      if (left.size() == 2) want.push_back({repo.commit({{"late", "needle"}}), "late", 0, 6, 1});
      if (left.size() == 3) repo.git({"branch", "-D", "b3"});
      put_in_place_of_index(repo, copy);
      const Outcome resumed = repo.stoa({"index", "--json", "--progress", "--threads=2"});
      REQUIRE(resumed.status == 0);
      left.push_back(most_blobs_to_read(resumed.output));
      CHECK(grep_rows(repo, {"needle"}) == sorted(want));
      CHECK(std::ranges::none_of(
          index_files(repo), [](const fs::path& file) { return contains(file.stem().native(), "note"); }));
    }
    CHECK(repo.stoa({"verify"}).status == 0);
    CHECK(left.front() == blobs);
    CHECK(left.back() < blobs / 2);
  }

  TEST_CASE("a first index that goes on remembers encodings, attributes and the trees that are missing") {
    ScratchRepo origin;
    origin.commit({{"early", "café\n"}});
    origin.commit({{"early", std::nullopt},
                   {"wide", std::string("\xFF\xFE"
                                        "c\0a\0f\0\xE9\0",
                                        10)},
                   {"dos", "caf\x82\n"},
                   {".gitattributes", "dos encoding=CP850\n"}});
    ScratchRepo repo = origin.clone("clone", {"--filter=tree:0"});
    // Without this copy, only the committed attributes can name the encoding.
    repo.write({{".gitattributes", std::nullopt}});
    const std::vector<fs::path> copies = killed_first_indexes(repo);
    REQUIRE(copies.size() > 1);
    for (const fs::path& copy : copies) {
      put_in_place_of_index(repo, copy);
      CHECK(shown(repo, {"café"}) == Lines{"dos 0+4 1:1 café", "wide 2+8 1:1 café"});
      CHECK(summary_of(repo, {"café"}).number("unsearched.missing") == 1);
    }
  }

  TEST_CASE("a first index that was killed starts again if the size limit or a graft has changed") {
    ScratchRepo repo;
    repo.commit({{"large", filler("a") + "needle\n"}});
    const std::string head = repo.commit({{"small", "needle\n"}});
    repo.git({"config", "stoa.maxFileSize", "100"});
    const std::vector<fs::path> copies = killed_first_indexes(repo);
    REQUIRE(copies.size() > 1);

    put_in_place_of_index(repo, copies.back());
    repo.git({"config", "stoa.maxFileSize", "1m"});
    CHECK(rows_agree(repo, "needle") == 3);

    put_in_place_of_index(repo, copies.back());
    repo.git({"config", "stoa.maxFileSize", "100"});
    write_file(repo.path() / ".git/info/grafts", head + '\n');
    CHECK(grep_rows(repo, {"needle"}) == Rows{{head, "small", 0, 6, 1}});
    CHECK(status_of(repo).number("commits") == 1);
  }

  TEST_CASE("an update that changes the order of too many commits for a patch is still exact") {
    ScratchRepo repo;
    PlannedHistory history = {{"main", {}, {{"a", "needle\n"}}}};
    while (history.size() < 30) history.push_back({"gone", {history.size() - 1}, {}});
    repo.load(history);
    CHECK(rows_agree(repo, "needle") == 30);
    repo.git({"branch", "-D", "gone"});
    {
      const Inside inside(repo);
      git::Repository repository = git::Repository::discover();
      const git::RepositoryIndex index(repository, {.updating = {.recent_commits = 2}});
    }
    CHECK(rows_agree(repo, "needle") == 1);
  }

  TEST_CASE("there may be more segments than file descriptors") {
    ScratchRepo repo;
    const std::vector<std::string> commits = [&] {
      PlannedHistory history = {{"other", {}, {{"a", "needle"}}}};
      for (std::size_t number = 1; number < 50; ++number)
        history.push_back({"other", {number - 1}, {{"a", filler("a", static_cast<int>(number)) + "needle"}}});
      return repo.load(history);
    }();
    for (const std::string& commit : commits) {
      write_file(repo.path() / ".git/refs/heads/other", commit + "\n");
      const Inside inside(repo);
      git::Repository repository = git::Repository::discover();
      const git::RepositoryIndex index(repository, {.updating = {.merges = false}});
    }
    REQUIRE(status_of(repo).number("segments") == 50);
    const Outcome outcome =
        repo.run({"sh", "-c", "ulimit -n 32; exec \"$0\" grep --json needle", required_variable("STOA")});
    CHECK(outcome.errors == "");
    CHECK(rows_in(outcome.output).size() == 50);
  }

  TEST_CASE("a copied index serves another clone, which reads only what it lacks") {
    ScratchRepo origin;
    origin.commit({{"a", "needle\n"}});
    origin.git({"checkout", "-q", "-b", "private"});
    origin.commit({{"b", "needle, not pushed\n"}});
    origin.git({"checkout", "-q", "main"});
    REQUIRE(origin.stoa({"index"}).status == 0);
    ScratchRepo clone = origin.clone("clone", {"--single-branch"});
    clone.commit({{"c", "needle of my own\n"}});
    fs::copy(origin.path() / ".git/stoa", clone.path() / ".git/stoa");
    CHECK(only_record(clone.stoa({"index", "--json"}).output, "status").number("commits_added") == 1);
    CHECK(rows_agree(clone, "needle") == 3);
    CHECK(clone.stoa({"verify"}).status == 0);
  }

  TEST_CASE("a flipped bit in a large file is noticed by whatever reads it, and by verifying") {
    CheckedFileWriter writer;
    writer.add(std::string(std::size_t{1} << 20, 'x'));
    const std::string sound = std::move(writer).finish();
    CHECK_NOTHROW(CheckedFile(sound).verify());
    for (const std::size_t at : {std::size_t{5000}, (std::size_t{1} << 20) + 100, sound.size() - 100}) {
      std::string bytes = sound;
      bytes[at] ^= 4;
      const CheckedFile file(bytes);
      CHECK_THROWS_AS(file.verify(), Error);
      if (at != 5000) continue;
      CHECK_THROWS_AS(file.sections().at(0).bytes(4600, 10), Error);
      CHECK(file.sections().at(0).bytes(4590, 10) == "xxxxxxxxxx");
    }
  }

  TEST_CASE("a line is one span, whether its bytes are UTF-8 or not") {
    ScratchRepo repo;
    const std::string first = repo.commit({{"a", "caf\xe9 needle\n"}});
    repo.commit({{"a", "caf\xc3\xa9 needle\n"}});
    const Record span = only_record(repo.stoa({"grep", "--json", "--spans", "needle"}).output, "span");
    CHECK(span.list("added") == std::vector{first});
    CHECK(span.number("commits") == 2);
  }
}

}  // namespace stoa::test
