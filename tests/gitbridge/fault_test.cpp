// Whatever goes wrong with the index's files, an answer is right or is refused.
#include <cerrno>
#include <csignal>
#include <random>

#include <doctest/doctest.h>
#include <stoa/error.hpp>

#include "gitbridge/store/transaction.hpp"
#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

int calls_left = 0;
bool stays_broken = false;

int fail_in_turn() { return --calls_left == -1 || (calls_left < 0 && stays_broken) ? ENOSPC : 0; }

Rows stored_rows(const git::IndexOptions& options) {
  git::Repository repository = git::Repository::discover();
  git::RepositoryIndex index(repository, options);
  index.snapshot().verify_checksums();
  if (options.update) {
    const auto files = std::distance(fs::directory_iterator(index.folder()), fs::directory_iterator());
    const std::size_t manifest_and_lock = 2;
    CHECK(static_cast<std::size_t>(files) ==
          index.snapshot().files().size() + index.snapshot().segments.all().size() + manifest_and_lock);
  }
  return sorted(rows_from(index, "needle"));
}

/// Fails each call of an update in turn, and returns how many there are.
int break_every_call(ScratchRepo& repo, const git::IndexOptions& options, const Rows& before,
                     const Rows& after) {
  const fs::path folder = repo.path() / ".git/stoa";
  const Inside inside(repo);
  fs::copy(folder, repo.home() / "saved", fs::copy_options::recursive | fs::copy_options::overwrite_existing);
  for (int call = 0;; ++call) {
    CAPTURE(call);
    fs::remove_all(folder);
    fs::copy(repo.home() / "saved", folder);
    calls_left = call;
    disk::set_fault_hook(fail_in_turn);
    bool failed = false;
    try {
      git::Repository repository = git::Repository::discover();
      const git::RepositoryIndex index(repository, options);
    } catch (const Error& error) {
      failed = true;
      CHECK(error.code() == ErrorCode::io);
    }
    disk::set_fault_hook(nullptr);
    const Rows left = stored_rows({.update = false});
    REQUIRE((left == after || (failed && left == before)));
    if (calls_left >= 0) return call;
    if (left == before || stays_broken) REQUIRE(stored_rows({.rebuild = left == after}) == after);
  }
}

struct Silence : git::Progress {
  void advance(Phase /*phase*/, std::uint64_t /*done*/, std::uint64_t /*total*/) override {}
  void notice(std::string_view /*message*/) override {}
};

}  // namespace

TEST_SUITE("faults") {
  TEST_CASE("a failure at any call leaves the last good index, and no litter for long") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n" + filler("a", 5)}});
    const Rows before = grep_rows(repo, {"needle"});
    repo.commit({{"b", "needle\n" + filler("b", 5)}});
    const Rows after = Oracle(repo).rows("needle");
    // When all later calls fail too, nothing is cleaned up: that is what a kill leaves.
    for (const bool killed : {false, true}) {
      stays_broken = killed;
      CHECK(break_every_call(repo, {}, before, after) > 60);
      fs::remove_all(repo.path() / ".git/stoa");
      fs::copy(repo.home() / "saved", repo.path() / ".git/stoa");
    }
    CHECK(break_every_call(repo, {.rebuild = true}, before, after) > 30);
  }

  TEST_CASE("a write that the system refuses is reported, and loses nothing") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.commit({{"b", filler("b", 3000)}});
    const Outcome full = repo.run({"sh", "-c", "ulimit -f 8; exec \"$0\" index", required_variable("STOA")});
    CHECK(full.status == 2);
    CHECK(contains(full.errors, "File too large"));
    CHECK(grep_rows(repo, {"--no-update", "needle"}).size() == 1);
    CHECK(rows_agree(repo, "needle") == 2);
  }

  TEST_CASE("a flipped bit or a lost tail is noticed, and mended when that is allowed") {
    ScratchRepo repo;
    for (int number = 0; number < 4; ++number) repo.commit({{"a", filler("a", 600 + number) + "needle\n"}});
    const Rows want = grep_rows(repo, {"needle"});
    std::mt19937 random(1);
    for (std::size_t round = 0; round < 24; ++round) {
      const std::vector<fs::path> files = index_files(repo);
      const fs::path& file = files[round % files.size()];
      std::string bytes = read_file(file);
      const std::size_t at = random() % bytes.size();
      bytes[at] = static_cast<char>(bytes[at] ^ (1 << (random() % 8)));
      if (round % 3 == 0) bytes.resize(at);
      write_file(file, bytes);
      CAPTURE(file);
      CHECK(contains(refusal_of(repo, {"verify"}), "--rebuild"));
      const Outcome unmended = repo.stoa({"grep", "--json", "--no-update", "needle"});
      CHECK(
          (unmended.status == 2 ? contains(unmended.errors, "--rebuild") : rows_in(unmended.output) == want));
      CHECK(grep_rows(repo, {"needle"}) == want);
      REQUIRE(repo.stoa({"index", "--rebuild"}).status == 0);
    }
    fs::remove(index_files(repo).front());
    CHECK(grep_rows(repo, {"needle"}) == want);
  }

  TEST_CASE("searches run beside a writer, and a second writer waits") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    Silence silence;
    std::optional<git::Transaction> writing(std::in_place, repo.path() / ".git/stoa",
                                            disk::Access{0600, 0700}, silence);
    Process second = repo.start_stoa({"index", "--rebuild", "--json", "--progress"});
    CHECK(contains(second.read_line(), "waiting"));
    CHECK(rows_agree(repo, "needle") == 1);
    writing.reset();
    CHECK(second.wait().status == 0);
  }

  TEST_CASE("searches stay right while writers replace the index and are killed") {
    ScratchRepo repo;
    PlannedHistory history;
    for (std::size_t number = 0; number < 60; ++number) {
      history.push_back(
          {"main", {}, {{"f" + std::to_string(number % 9), filler("t" + std::to_string(number))}}});
      if (number > 0) history.back().parents = {number - 1};
    }
    repo.load(history);
    const Rows want = Oracle(repo).rows("t50_5 ");
    for (int round = 0; round < 6; ++round) {
      Process killed = repo.start_stoa({"index", "--rebuild", "--json", "--progress"});
      Process writer = repo.start_stoa({"gc"});
      Process search = repo.start_stoa({"grep", "--json", "t50_5 "});
      for (int line = 0; line < round; ++line) killed.read_line();
      killed.send_signal(SIGKILL);
      CHECK(grep_rows(repo, {"t50_5 "}) == want);
      CHECK(rows_in(search.wait().output) == want);
      CHECK(writer.wait().status == 0);
    }
  }

  TEST_CASE("a corrupt or absent commit is an error that names the way out") {
    ScratchRepo repo;
    const std::string first = repo.commit({{"a", "needle\n"}});
    repo.commit({{"b", "needle\n"}});
    const fs::path object = repo.path() / ".git/objects" / first.substr(0, 2) / first.substr(2);
    fs::remove(object);
    CHECK(contains(refusal_of(repo, {"grep", "needle"}), "git fsck"));
    write_file(object, "not zlib at all");
    CHECK(contains(refusal_of(repo, {"grep", "needle"}), "git fsck"));
  }
}

}  // namespace stoa::test
