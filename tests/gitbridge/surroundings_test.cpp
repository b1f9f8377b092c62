// Unusual processes, settings, servers and file systems.
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>

#include <doctest/doctest.h>

#include "gitbridge/repo/libgit2_id.hpp"
#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

/// Runs the executable after some commands of the shell.
Outcome stoa_after(const ScratchRepo& repo, const std::string& commands, const Arguments& arguments) {
  return repo.run(
      joined({"bash", "-c", commands + R"(; exec "$0" "$@")", required_variable("STOA")}, arguments));
}

int calls_before_refusal = 0;

int refuse_one_call() { return calls_before_refusal-- == 0 ? EBADF : 0; }

bool is_locked(const fs::path& file) {
  const disk::Descriptor other(::open(file.c_str(), O_RDONLY | O_CLOEXEC));
  return ::flock(other.number(), LOCK_EX | LOCK_NB) != 0;
}

}  // namespace

TEST_SUITE("surroundings") {
  TEST_CASE("a stray file among the refs is a warning, and a ref to a missing commit an error") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    repo.write({{".git/refs/heads/desktop.ini", "[.ShellClassInfo]\n"},
                {".git/refs/tags/empty", ""},
                {".git/refs/a copy", "x"}});
    for (const Arguments& arguments : std::vector<Arguments>{{"grep"},
                                                             {"grep"},
                                                             {"grep", "--author=One"},
                                                             {"grep", "--branches"},
                                                             {"log", "--oneline"},
                                                             {"log", "--oneline", "--graph"}}) {
      const Outcome outcome = repo.stoa(joined(arguments, {"needle"}));
      CHECK(lines_of(outcome.output).size() == 1);
      CHECK(contains(outcome.errors, "refs/heads/desktop.ini"));
    }
    repo.write({{".git/refs/heads/lost", std::string(40, '1') + '\n'}});
    CHECK(contains(refusal_of(repo, {"grep", "needle"}), "refs/heads/lost"));
    CHECK(contains(refusal_of(repo, {"log", "--graph", "needle"}), "refs/heads/lost"));
  }

  TEST_CASE("a push is searched in its quarantine, and nothing of it is stored") {
    ScratchRepo repo;
    repo.commit({{"a", "fine\n"}});
    ScratchRepo server = repo.clone("server.git", {"--bare"});
    write_file(server.path() / "hooks/pre-receive", "#!/bin/sh\nread old new ref\n'" +
                                                        required_variable("STOA") +
                                                        "' grep KEY_1 $new --not --all\n[ $? = 1 ]\n");
    fs::permissions(server.path() / "hooks/pre-receive", fs::perms::owner_all);
    repo.commit({{"key", "KEY_1x7q\n"}});
    for (int attempt = 0; attempt < 2; ++attempt) {
      const Outcome push = repo.run({"git", "push", server.path(), "main"});
      CHECK(push.status != 0);
      CHECK(contains(push.errors, ":key:1:0:KEY_1x7q"));
      CHECK(status_of(server).number("blobs") == 1);
    }
    CHECK(fs::status(server.path() / "stoa/manifest.stoa").permissions() ==
          fs::status(server.path() / "HEAD").permissions());
  }

  TEST_CASE("there may be more packs than file descriptors") {
    ScratchRepo repo;
    std::string stream;
    for (int number = 1; number <= 100; ++number) {
      stream += "commit refs/heads/main\ncommitter A <a> " + std::to_string(number) +
                " +0000\ndata 1\nc\nM 644 inline f\ndata <<E\nneedle " + std::to_string(number) +
                "\nE\ncheckpoint\n";
    }
    repo.git({"-c", "fastimport.unpackLimit=0", "fast-import", "--quiet"}, stream);
    CHECK(lines_of(stoa_after(repo, "ulimit -n 64", {"grep", "needle"}).output).size() == 100);
  }

  TEST_CASE("what a parent process leaves behind does no harm") {
    ScratchRepo repo;
    std::string deep;
    for (int level = 0; level < 1500; ++level) deep += "d/";
    repo.load({{"main", {}, {{deep + "f", "needle\n"}}}});
    repo.git({"config", "stoa.indexDir", "elsewhere"});
    for (const char* commands :
         {"trap '' CHLD", "export GIT_CONFIG=/dev/null", "exec <&- 2>&-", "ulimit -s 256"}) {
      CAPTURE(commands);
      CHECK(lines_of(stoa_after(repo, commands, {"grep", "needle"}).output).size() == 1);
      CHECK(fs::remove_all(repo.path() / ".git/elsewhere") > 0);
    }
  }

  TEST_CASE("sizes and paths in settings mean what they mean to git") {
    ScratchRepo repo;
    repo.commit({{"small", std::string(1024, 'x')}, {"large", std::string(1025, 'x')}});
    for (const char* size : {"0x400", "02000", "1K", " +1024", "0x1k"}) {
      repo.git({"config", "stoa.maxFileSize", size});
      REQUIRE(repo.git({"config", "--type=int", "stoa.maxFileSize"}) == "1024");
      CHECK(summary_of(repo, {"needle"}).number("unsearched.too_large") == 1);
    }
    repo.git({"config", "stoa.indexDir", "%(prefix)/../../../../../.." + (repo.home() / "index").string()});
    CHECK(status_of(repo).text("folder") == (repo.home() / "index").string());
  }

  TEST_CASE("a bare repository that git refuses is refused, even with an index") {
    ScratchRepo origin;
    origin.commit({{"a", "needle\n"}});
    const ScratchRepo bare = origin.clone("bare.git", {"--bare"});
    origin.git({"config", "--global", "safe.bareRepository", "explicit"});
    CHECK(contains(refusal_of(bare, {"grep", "needle"}), "safe.bareRepository"));
    CHECK_FALSE(fs::exists(bare.path() / "stoa"));
    for (int run = 0; run < 2; ++run)
      CHECK(bare.stoa({"grep", "needle"}, {.environment = {{"GIT_DIR", bare.path()}}}).status == 0);
    CHECK(contains(refusal_of(bare, {"grep", "needle"}), "safe.bareRepository"));
  }

  // Only root can give a repository away. For anyone else, the owner is that user.
  TEST_CASE("all that a search writes belongs to the repository's owner") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    repo.git({"config", "--global", "safe.directory", "*"});
    const uid_t owner = ::geteuid() == 0 ? 12345 : ::geteuid();
    REQUIRE(repo.run({"chown", "-R", std::to_string(owner), "."}).status == 0);
    REQUIRE(repo.stoa({"grep", "needle"}).status == 0);
    CHECK(repo.run({"find", ".git/stoa", "!", "-uid", std::to_string(owner)}).output == "");
  }

  TEST_CASE("refs in a store that is not understood are asked for every time") {
    for (const std::string way : {"GIT_REFERENCE_BACKEND", "extensions.refStorage", "extensions.future"}) {
      CAPTURE(way);
      ScratchRepo repo;
      ScratchRepo elsewhere = repo.beside("elsewhere");
      elsewhere.commit({{"a", "needle\n"}});
      write_file(repo.path() / ".git/objects/info/alternates", (elsewhere.path() / ".git/objects").string());
      // A wrapper stands in for a newer git.
      const std::string setting = way.starts_with("GIT") ? "" : "-c " + way + "=files://elsewhere";
      if (setting.empty()) repo.environment()[way] = "files://elsewhere";
      wrap_git(repo,
               "unset GIT_REFERENCE_BACKEND\nexec git " + setting + R"( --git-dir=../elsewhere/.git "$@")");
      for (int run = 0; run < 2; ++run) CHECK(grep_rows(repo, {"needle"}).size() == 1);
      elsewhere.commit({{"b", "needle\n"}});
      CHECK_FALSE(status_of(repo).flag("up_to_date"));
      CHECK(grep_rows(repo, {"needle"}).size() == 3);
    }
  }

  TEST_CASE("settings under a condition or in a place that is not understood are not taken for unchanged") {
    for (const bool by_condition : {false, true}) {
      CAPTURE(by_condition);
      ScratchRepo repo;
      repo.commit({{"a", "needle\n"}});
      if (by_condition) {
        repo.git({"config", "includeIf.worktree:/somewhere.path", "nothing"});
        wrap_git(repo, R"(exec git $(test -e ../changed && echo -c stoa.maxFileSize=1) "$@")");
      } else {
        repo.environment().erase("GIT_CONFIG_NOSYSTEM");
        wrap_git(repo, "GIT_CONFIG_SYSTEM='" + (repo.home() / "changed").string() + R"(' exec git "$@")");
      }
      for (int run = 0; run < 2; ++run) CHECK(grep_rows(repo, {"needle"}).size() == 1);
      write_file(repo.home() / "changed", "[stoa]\nmaxFileSize = 1\n");
      CHECK(grep_rows(repo, {"needle"}).empty());
    }
  }

  TEST_CASE("a writer who may not lock a file exclusively still keeps all others out") {
    const TemporaryFolder folder;
    write_file(folder.path() / "lock", "");
    calls_before_refusal = 2;  // It fails to create the file, opens it, and asks for the lock.
    disk::set_fault_hook(refuse_one_call);
    const disk::Lock held =
        disk::lock(folder.path() / "lock", folder.path() / "guests", {}, [] { FAIL("it waited"); });
    disk::set_fault_hook(nullptr);
    CHECK(is_locked(folder.path() / "lock"));
    CHECK(is_locked(folder.path() / "guests"));
    CHECK((fs::status(folder.path() / "guests").permissions() & fs::perms::others_write) != fs::perms::none);
  }

  TEST_CASE("an id for a libgit2 that knows several hashes says that it is SHA-1") {
    struct TypedId {
      unsigned char type;
      unsigned char id[32];
    };
    const auto name = git::as_libgit2_id<TypedId>(git::ObjectId::from_bytes(std::string(20, 'x')));
    CHECK(name.type == 1);
    CHECK(name.id[19] == 'x');
    CHECK(name.id[20] == 0);
  }

  TEST_CASE("authors go through the mailmap as in git log, wherever that is kept") {
    ScratchRepo repo;
    repo.commit({{".mailmap",
                  "# A <no> <one@x>\nProper <ONE@x>\n<new@x> <two@x>\nBoth <both@x> <three@x> # note\n"
                  "Named <named@x> special <three@x>\n<first@x> <one@x>\n"},
                 {"a", "needle\n"}});
    for (const char* author : {"a <one@x>", "b <Two@x>", "c <three@x>", "Special <three@x>", "d <four@x>"})
      repo.commit({}, {std::string("--author=") + author});
    const auto check = [](ScratchRepo& in) {
      std::string authors;
      for (const Record& commit : records_in(in.stoa({"grep", "--json", "needle"}).output, "commit"))
        authors += commit.text("author") + ' ' + commit.text("mapped_author") + ' ' +
                   commit.text("mapped_email") + '\n';
      CHECK(authors == in.git({"log", "--format=%an %aN %aE"}) + '\n');
    };
    check(repo);
    ScratchRepo bare = repo.clone("bare", {"--bare"});
    check(bare);
    write_file(repo.home() / "people", "Fourth <four@x>\n");
    repo.git({"config", "mailmap.file", "~/people"});
    repo.git({"config", "mailmap.blob", "HEAD:.mailmap"});
    repo.write({{".mailmap", std::nullopt}});
    check(repo);
    CHECK(contains(repo.stoa({"grep", "--spans", "needle", "--author=Fourth"}).output, "Author One"));
  }
}

}  // namespace stoa::test
