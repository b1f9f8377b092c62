// Every kind of repository that git can read.
#include <sys/stat.h>
#include <unistd.h>

#include <doctest/doctest.h>

#include "tests/gitbridge/checks.hpp"

namespace stoa::test {
namespace {

namespace fs = std::filesystem;

void two_commits(ScratchRepo& repo) {
  repo.commit({{"src/a", "old needle\n"}});
  repo.commit({{"src/a", "a new needle\n"}, {"b", "needle\n"}});
}

std::size_t missing(const ScratchRepo& repo) {
  return summary_of(repo, {"needle"}).number("unsearched.missing");
}

mode_t mode_of(const fs::path& path) { return static_cast<mode_t>(fs::status(path).permissions()) & 0777; }

/// Root may write anywhere, so it runs the executable without that right.
Outcome stoa_without_privileges(const ScratchRepo& repo, const Arguments& arguments) {
  Arguments command = {required_variable("STOA")};
  if (::geteuid() == 0) command = joined({"setpriv", "--inh-caps=-all", "--bounding-set=-all"}, command);
  return repo.run(joined(command, arguments));
}

}  // namespace

TEST_SUITE("repositories") {
  TEST_CASE("a repository is found from wherever git finds it") {
    ScratchRepo repo;
    two_commits(repo);
    CHECK(rows_agree(repo.clone("bare", {"--bare"}), "needle") == 3);
    const std::string git_dir = repo.path() / ".git";
    for (const Launch& launch : std::vector<Launch>{
             {.folder = "src"},
             {.folder = ".git/refs"},
             {.folder = "..", .environment = {{"GIT_DIR", git_dir}}},
             {.folder = "src", .environment = {{"GIT_DIR", "../.git"}, {"GIT_WORK_TREE", ".."}}},
             {.environment = {{"GIT_COMMON_DIR", git_dir}}}}) {
      CHECK(rows_agree(repo, "needle", launch) == 3);
    }
    CHECK(grep_rows(repo, {"needle", "--", "a"},
                    {.folder = "src", .environment = {{"GIT_DIR", git_dir}, {"GIT_WORK_TREE", ".."}}})
              .size() == 2);
    CHECK(contains(refusal_of(repo, {"grep", "x"},
                              {.folder = "src", .environment = {{"GIT_CEILING_DIRECTORIES", repo.path()}}}),
                   "not a git repository"));

    fs::rename(repo.path() / ".git/objects", repo.home() / "objects");
    repo.environment()["GIT_OBJECT_DIRECTORY"] = repo.home() / "objects";
    repo.commit({{"c", "needle\n"}});
    CHECK(rows_agree(repo, "needle") == 6);
  }

  TEST_CASE("worktrees share one index, and each one's HEAD and own refs count") {
    ScratchRepo repo;
    two_commits(repo);
    repo.git({"worktree", "add", "-q", "--detach", "../linked"});
    ScratchRepo linked = repo.beside("linked");
    CHECK(rows_agree(repo, "needle") == 3);
    linked.commit({{"c", "needle\n"}});
    CHECK(rows_agree(repo, "needle") == 6);
    linked.git({"update-ref", "refs/worktree/mine", "HEAD"});
    linked.git({"checkout", "-q", "HEAD~"});
    CHECK(rows_agree(linked, "needle") == 6);
    CHECK(rows_agree(repo, "needle") == 3);
    CHECK_FALSE(fs::exists(repo.path() / ".git/worktrees/linked/stoa"));
  }

  TEST_CASE("a submodule is counted from outside, and is a repository from inside") {
    ScratchRepo repo;
    ScratchRepo library = repo.beside("library");
    two_commits(library);
    const std::string pointer =
        "version https://git-lfs.github.com/spec/v1\noid sha256:" + std::string(64, '0') + "\nsize 9\n";
    repo.commit({{"a", "needle\n"}, {"big.psd", pointer}});
    repo.git({"-c", "protocol.file.allow=always", "submodule", "add", "-q", library.path(), "vendor"});
    repo.commit({});
    CHECK(rows_agree(repo, "needle") == 2);
    CHECK(rows_agree(repo, "oid sha256") == 2);
    CHECK(summary_of(repo, {"needle"}).number("unsearched.submodules") == 1);
    CHECK(summary_of(repo, {"needle"}).number("unsearched.lfs") == 1);
    CHECK(difference(grep_rows(repo, {"needle"}, {.folder = "vendor/src"}), Oracle(library).rows("needle")) ==
          "");
  }

  TEST_CASE("alternates are followed, nested, relative or quoted") {
    ScratchRepo first;
    two_commits(first);
    ScratchRepo second = first.beside("se\"cond");
    ScratchRepo third = first.beside("third");
    write_file(second.path() / ".git/objects/info/alternates",
               "../../../" + first.path().filename().string() + "/.git/objects\n");
    write_file(third.path() / ".git/objects/info/alternates",
               "# a comment\n\"../../../se\\\"cond/.git/obj\\145cts\"\n");
    third.git({"update-ref", "refs/heads/main", first.git({"rev-parse", "HEAD"})});
    CHECK(rows_agree(third, "needle") == 3);

    fs::remove(third.path() / ".git/objects/info/alternates");
    third.environment()["GIT_ALTERNATE_OBJECT_DIRECTORIES"] =
        "/nowhere:" + (first.path() / ".git/objects").string();
    REQUIRE(third.stoa({"index", "--rebuild"}).status == 0);
    CHECK(rows_agree(third, "needle") == 3);
  }

  TEST_CASE("a partial clone says what it lacks, never fetches, and picks up what arrives") {
    for (const std::string format : {"sha1", "sha256"}) {
      for (const std::string filter : {"blob:none", "tree:0"}) {
        CAPTURE(format);
        CAPTURE(filter);
        ScratchRepo origin({"--object-format=" + format});
        two_commits(origin);
        ScratchRepo repo = origin.clone("clone", {"--filter=" + filter});
        const std::string objects = repo.git({"count-objects", "-v"});
        CHECK(grep_rows(repo, {"needle"}).size() == 2);
        CHECK(missing(repo) == 1);
        CHECK(contains(repo.stoa({"grep", "needle"}).errors, "missing"));
        CHECK(contains(repo.stoa({"log", "needle"}).errors,
                       filter == "tree:0" ? "left out 1 commit" : "left out 2 commits"));
        CHECK(repo.git({"count-objects", "-v"}) == objects);
        repo.git({"show", "HEAD~:src/a"});
        CHECK(difference(grep_rows(repo, {"needle"}), Oracle(origin).rows("needle")) == "");
        CHECK(missing(repo) == 0);
        CHECK(repo.stoa({"verify"}).status == 0);
      }
    }
  }

  TEST_CASE("a sparse checkout is searched whole") {
    ScratchRepo origin;
    two_commits(origin);
    ScratchRepo repo = origin.clone("clone", {"--sparse"});
    repo.git({"sparse-checkout", "set", "--sparse-index", "elsewhere"});
    REQUIRE_FALSE(fs::exists(repo.path() / "src"));
    CHECK(rows_agree(repo, "needle") == 3);
  }

  TEST_CASE("SHA-256 ids are printed whole") {
    ScratchRepo repo({"--object-format=sha256"});
    two_commits(repo);
    CHECK(rows_agree(repo, "needle") == 3);
    repo.commit({{"b", std::nullopt}});
    CHECK(rows_agree(repo, "needle") == 4);
    CHECK(records_in(repo.stoa({"grep", "--json", "new needle"}).output, "match").front().text("blob") ==
          repo.git({"rev-parse", "HEAD:src/a"}));
  }

  // Not every git can write a reftable, so a wrapper stands in for one: the real refs lie where only it
  // looks.
  TEST_CASE("refs that only git can read are taken from git") {
    ScratchRepo repo;
    ScratchRepo hidden = repo.beside("hidden");
    two_commits(hidden);
    write_file(repo.path() / ".git/HEAD", "ref: refs/heads/.invalid\n");
    write_file(repo.path() / ".git/reftable/tables.list", "first.ref\n");
    write_file(repo.path() / ".git/objects/info/alternates", (hidden.path() / ".git/objects").string());
    wrap_git(repo, R"(exec git --git-dir=../hidden/.git "$@")");
    CHECK(grep_rows(repo, {"needle"}).size() == 3);
    hidden.commit({{"c", "needle\n"}});
    write_file(repo.path() / ".git/reftable/tables.list", "first.ref\nsecond.ref\n");
    CHECK(difference(grep_rows(repo, {"needle"}), Oracle(hidden).rows("needle")) == "");
    CHECK(records_in(repo.stoa({"grep", "--json", "--spans", "new needle"}).output, "span")
              .front()
              .flag("in_head"));
  }

  TEST_CASE("odd refs do no harm") {
    ScratchRepo repo;
    two_commits(repo);
    repo.git({"tag", "blob", "HEAD:b"});
    repo.git({"tag", "-a", "-m", "a tree", "tree", "HEAD:src"});
    repo.git({"tag", "-a", "-m", "a tag of a tag", "twice", "tree"});
    repo.git({"tag", "-a", "-m", "a commit", "v1"});
    repo.git({"tag", "-a", "-m", "a tag of that", "v1-signed", "v1"});
    CHECK(summary_of(repo, {"needle"}).number("unsearched.refs") == 3);
    repo.git({"tag", "-d", "twice"});
    CHECK(status_of(repo).number("unsearched.refs") == 2);
    repo.git({"symbolic-ref", "refs/heads/dangling", "refs/heads/nowhere"});
    repo.git({"symbolic-ref", "HEAD", "refs/heads/unborn"});
    CHECK(rows_agree(repo, "needle") == 3);
    CHECK_FALSE(records_in(repo.stoa({"grep", "--json", "--spans", "needle"}).output, "span")
                    .front()
                    .flag("in_head"));
  }

  TEST_CASE("a repository that cannot be written gets its index in the cache") {
    ScratchRepo repo;
    two_commits(repo);
    fs::permissions(repo.path() / ".git", fs::perms::owner_write, fs::perm_options::remove);
    const Outcome outcome = stoa_without_privileges(repo, {"grep", "--json", "needle"});
    fs::permissions(repo.path() / ".git", fs::perms::owner_write, fs::perm_options::add);
    CHECK(difference(rows_in(outcome.output), Oracle(repo).rows("needle")) == "");
    CHECK_FALSE(fs::exists(repo.path() / ".git/stoa"));
    CHECK_FALSE(fs::is_empty(repo.home() / ".cache/git-stoa"));
  }

  TEST_CASE("a current index of format 2 serves as it is where nothing can be written") {
    const fs::path fixtures = required_variable("STOA_FIXTURES");
    ScratchRepo repo;
    repo.git({"fast-import", "--quiet"}, read_file(fixtures / "history.fast-import"));
    const fs::path folder = repo.path() / ".git/stoa";
    fs::copy(fixtures / "index-2", folder);
    write_file(repo.home() / ".cache", "This file keeps a folder from being made.");
    fs::permissions(folder, fs::perms::owner_write, fs::perm_options::remove);
    const Outcome outcome = stoa_without_privileges(repo, {"grep", "--json", "needle"});
    fs::permissions(folder, fs::perms::owner_write, fs::perm_options::add);
    REQUIRE_MESSAGE(outcome.status == 0, outcome.errors);
    CHECK(difference(rows_in(outcome.output), Oracle(repo).rows("needle")) == "");
  }

  TEST_CASE("stoa.indexDir moves the index, and other files there are left alone") {
    ScratchRepo repo;
    two_commits(repo);
    write_file(repo.home() / "indexes/1", "mine");
    repo.git({"config", "stoa.indexDir", "~/indexes/"});
    CHECK(rows_agree(repo, "needle") == 3);
    CHECK(repo.stoa({"gc"}).status == 0);
    CHECK_FALSE(fs::exists(repo.path() / ".git/stoa"));
    CHECK(fs::exists(repo.home() / "indexes/manifest.stoa"));
    CHECK(read_file(repo.home() / "indexes/1") == "mine");
  }

  TEST_CASE("repositories that share a global stoa.indexDir keep apart") {
    ScratchRepo repo;
    ScratchRepo other = repo.beside("other");
    two_commits(repo);
    other.commit({{"c", "needle\n"}});
    repo.git({"config", "--global", "stoa.indexDir", "~/indexes"});
    CHECK(rows_agree(repo, "needle") == 3);
    CHECK(other.stoa({"gc"}).status == 0);
    CHECK(grep_rows(repo, {"--no-update", "needle"}).size() == 3);
    CHECK(grep_rows(other, {"--no-update", "needle"}).size() == 1);
  }

  TEST_CASE("gc erases an index that was left behind, or says that it cannot") {
    ScratchRepo repo;
    two_commits(repo);
    REQUIRE(repo.stoa({"index"}).status == 0);
    repo.git({"config", "stoa.indexDir", "moved"});
    fs::permissions(repo.path() / ".git/stoa", fs::perms::owner_write, fs::perm_options::remove);
    CHECK(contains(stoa_without_privileges(repo, {"gc"}).errors, ".git/stoa"));
    fs::permissions(repo.path() / ".git/stoa", fs::perms::owner_write, fs::perm_options::add);
    CHECK(repo.stoa({"gc"}).status == 0);
    CHECK(index_files(repo).empty());
  }

  TEST_CASE("an update closes old index files when the repository has been closed") {
    ScratchRepo repo;
    repo.commit({{"a", filler("a", 2000)}});
    REQUIRE(repo.stoa({"index"}).status == 0);
    fs::permissions(repo.path() / ".git/objects", fs::perms::owner_all);
    repo.git({"config", "diff.secret.textconv", "decrypt hunter2"});
    repo.commit({{"b", "needle\n"}});
    CHECK(rows_agree(repo, "needle") == 1);
    for (const fs::path& file : index_files(repo)) {
      CHECK(mode_of(file) == 0600);
      CHECK_FALSE(contains(read_file(file), "hunter2"));
    }
  }

  TEST_CASE("a repository that git refuses for its owner is refused, even with an index") {
    ScratchRepo repo;
    two_commits(repo);
    REQUIRE(repo.stoa({"index"}).status == 0);
    Launch as_stranger;
    if (::geteuid() == 0) {
      REQUIRE(::chown(repo.path().c_str(), 12345, 12345) == 0);
    } else {
      as_stranger.environment = {{"GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"}};
    }
    CHECK(contains(refusal_of(repo, {"grep", "needle"}, as_stranger), "safe.directory"));
    repo.git({"config", "--global", "safe.directory", "*"});
    CHECK(rows_agree(repo, "needle", as_stranger) == 3);
  }

  TEST_CASE("index files follow core.sharedRepository, and are no more readable than the objects") {
    const mode_t old_mask = ::umask(022);
    const auto modes_with = [](const std::string& shared, mode_t objects,
                               const std::string& folder = ".git/stoa") {
      ScratchRepo repo({"--shared=" + shared});
      two_commits(repo);
      ::chmod((repo.path() / ".git/objects").c_str(), objects);
      repo.git({"config", "stoa.indexDir", repo.path() / folder});
      REQUIRE(repo.stoa({"index"}).status == 0);
      for (const auto& file : fs::directory_iterator(repo.path() / folder))
        CHECK(mode_of(file) == (mode_of(repo.path() / folder) & 0666));
      return mode_of(repo.path() / folder);
    };
    CHECK(modes_with("umask", 0755) == 0755);
    CHECK(modes_with("group", 0775) == 0775);
    CHECK(modes_with("0640", 0755) == 0750);
    CHECK(modes_with("umask", 0700) == 0700);
    CHECK(modes_with("all", 0770, "../outside") == 0770);
    ::umask(old_mask);
  }

  TEST_CASE("malformed commits and trees are read as git reads them") {
    ScratchRepo repo;
    const std::string blob = store_object(repo, "blob", "needle\n");
    const std::string folder = store_object(repo, "tree", tree_entry("100664", "f", blob));
    const std::string tree =
        store_object(repo, "tree", tree_entry("040000", "d", folder) + tree_entry("120777", "link", blob));
    std::string commit;
    for (const std::string rest : {"", "author nobody\ncommitter nobody\n\nodd",
                                   "author A <a> yesterday\ncommitter A <a> 99999999999999999999 +9\n\n",
                                   "author <> -5 -0130\ncommitter A <a> 5 +0000\n\nx"}) {
      commit = store_object(
          repo, "commit",
          "tree " + tree + "\n" + (commit.empty() ? "" : "parent " + commit + "\n") + rest + "\n");
    }
    write_file(repo.path() / ".git/refs/heads/main", commit + "\n");
    CHECK(rows_agree(repo, "needle") == 8);
  }

  TEST_CASE("authors and subjects in other encodings are printed as UTF-8") {
    ScratchRepo repo;
    repo.commit({{"a", "needle\n"}});
    const std::string header = "tree " + repo.git({"rev-parse", "HEAD^{tree}"}) +
                               "\nauthor \xf0\xc5\xd4\xd2 <p@example.org> 1600000000 -0330\n" +
                               "committer A <a> 1600000000 +0000\nencoding KOI8-R\n";
    repo.git(
        {"update-ref", "HEAD", store_object(repo, "commit", header + "\n\xc4\xc1\nnext line\n\nbody\n")});
    const Record commit = only_record(repo.stoa({"grep", "--json", "needle"}).output, "commit");
    CHECK(commit.text("author") == "Петр");
    CHECK(commit.text("subject") == "да next line");
    CHECK(commit.text("date") == repo.git({"log", "--format=%aI"}));
  }
}

}  // namespace stoa::test
